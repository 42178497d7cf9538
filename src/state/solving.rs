//! Starts and stops searches.

use super::results::Inputs;
use super::worker_queue::Order;
use super::{Arrival, Check, Purpose, Role, State};
use crate::job::{Job, Tally, Task, Traffic, Update};
use crate::model::Selection;
use crate::model::settings::Settings;
use crate::project::{Batch, FileRef};
use crate::report::Names;
use crate::worker::Request;

impl State {
    fn inputs(&self) -> Option<Inputs> {
        let settings = Settings { assess: false, safe: false, ..self.work.saved.settings.clone() };
        Some(Inputs {
            problem: self.loaded.as_ref().filter(|_| !self.has_unread_edits())?.id,
            requirement: self.typed_requirement()?,
            settings,
        })
    }

    pub(super) fn ask(&mut self, role: Role, purpose: Purpose, job: Job) {
        let Some(loaded) = &self.loaded else { return };
        let (request, attachments) =
            (Request::Run { problem: loaded.id, job }, loaded.problem.iter().cloned().collect());
        self.pool.queue(role).push(Order { purpose, request, attachments });
    }

    /// Starts a job's shares, out of `count`, each on the solver with its index.
    pub(super) fn share_out(&mut self, job: Job, count: usize, purpose: impl Fn(usize) -> Purpose) {
        for job in job.shares(count) {
            let index = job.share.index;
            self.ask(Role::Solver(index), purpose(index), job);
        }
    }

    /// Starts a task of one of the three solves, which `like` tells apart.
    fn share_solve(&mut self, like: &Purpose, inputs: &Inputs, task: Task, count: usize) {
        match like {
            Purpose::SolveFree(_) => {
                self.share_out(inputs.unconstrained().job(task), count, Purpose::SolveFree)
            }
            Purpose::SolveSafe(_) => {
                self.share_out(inputs.job(task).on(Traffic::WithMargin), count, Purpose::SolveSafe)
            }
            _ => self.share_out(inputs.job(task), count, Purpose::Solve),
        }
    }

    pub(super) fn start_side_solve(&mut self, purpose: &Purpose, inputs: &Inputs) {
        let results = &mut self.results;
        *if *purpose == Purpose::SolveSafe(0) { &mut results.safe } else { &mut results.free } =
            Default::default();
        self.share_solve(purpose, inputs, Task::Solve, self.pool.shares);
    }

    pub(super) fn hear_solve(&mut self, purpose: &Purpose, share: usize, update: Update) {
        if let (Update::Shared { proof, count }, Some(inputs)) =
            (&update, self.results.inputs.clone())
        {
            self.share_solve(purpose, &inputs, Task::Prove(proof.clone()), *count);
        }
        let results = &mut self.results;
        let (tally, solution) = match purpose {
            Purpose::SolveFree(_) => (&mut results.free.tally, &mut results.free.solution),
            Purpose::SolveSafe(_) => (&mut results.safe.tally, &mut results.safe.solution),
            _ => (results.tally.get_or_insert_default(), &mut results.solution),
        };
        tally.record(share, update);
        if tally.is_settled() || matches!(purpose, Purpose::Solve(_)) {
            *solution = Some(tally.solution());
        }
        for share in if tally.is_settled() { tally.unfinished() } else { Vec::new() } {
            self.pool.queue(Role::Solver(share)).cancel(|other| other.is_like(purpose));
        }
    }

    pub(super) fn cancel_solving(&mut self, matches: impl Fn(&Purpose) -> bool) {
        self.pool.solvers.iter_mut().for_each(|queue| queue.cancel(&matches));
    }

    /// Throws away results for other inputs, and ends the work on them.
    pub(super) fn restart_if_stale(&mut self) {
        let inputs = self.inputs();
        if inputs == self.results.inputs {
            return;
        }
        self.pool.cancel_long_work();
        self.pool.reader.forget(|purpose| !purpose.is_about_files());
        let old = std::mem::take(&mut self.results);
        let Some((inputs, loaded)) = inputs.zip(self.loaded.as_ref()) else { return };
        self.pool.fit(&loaded.overview);

        if old.inputs.as_ref().is_some_and(|before| before.problem == inputs.problem) {
            self.results.reviews = old.reviews;
        }
        if let Some(before) =
            old.inputs.filter(|before| before.unconstrained() == inputs.unconstrained())
        {
            self.results.free.solution = if before.settings.constraints.is_empty() {
                old.solution
                    .filter(|_| !old.cut_short && old.tally.is_some_and(|tally| tally.is_settled()))
            } else {
                old.free.solution
            };
        }
        self.share_solve(&Purpose::Solve(0), &inputs, Task::Solve, self.pool.shares);
        (self.results.tally, self.results.inputs) = (Some(Tally::default()), Some(inputs));
        self.give_head_start();
    }

    pub(super) fn stop(&mut self) {
        self.results.cut_short |= self.is_solving()
            || self.results.tally.as_ref().is_some_and(|tally| !tally.is_settled())
                && self.results.refused.is_none();
        (self.results.stopped, self.results.running, self.results.wants_comparison) =
            (true, None, false);
        self.pool.cancel_long_work();
    }

    pub(super) fn adopt(&mut self, plan: Option<Selection>) {
        let is_own = |plan: &Selection| self.cheapest().is_some_and(|own| own.plan == *plan);
        let is_safest =
            |plan: &Selection| self.safe().is_some_and(|safe| safe.certified.plan == *plan);
        let plan = plan.filter(|plan| !is_own(plan));
        let safe = plan.as_ref().is_some_and(is_safest);
        let names = |plan: &Selection| {
            Some(self.overview()?.picks(plan).into_iter().map(|pick| pick.option).collect())
        };
        let adopted = plan.as_ref().filter(|_| !safe).and_then(names);
        if adopted.is_none() || adopted != self.work.saved.adopted {
            self.change(|saved| (saved.adopted, saved.settings.safe) = (adopted, safe));
        }
    }

    pub(super) fn work_out_prices(&mut self) {
        (self.results.wants_prices, self.results.stopped) = (true, false);
    }

    pub(super) fn compare(&mut self) {
        (self.results.wants_comparison, self.results.stopped) = (true, false);
        self.results.ended.retain(|purpose| *purpose != Purpose::Compare);
    }

    pub(super) fn check_against(&mut self, arrival: Arrival) {
        let Some(shown) = self.shown() else { return };
        let own = shown.cases.iter().filter_map(|own| self.requirement_in(own.case));
        let (plan, requirements) =
            (shown.plan.clone(), own.chain(self.work.saved.settings.also.clone()).collect());
        self.results.check = Some(Check { plan: plan.clone(), outcome: None });
        match arrival {
            Arrival::Coming => {}
            Arrival::Failed(error) => {
                self.results.check = Some(Check { plan, outcome: Some(Err(error)) })
            }
            Arrival::Files(incoming) => {
                let named = incoming
                    .into_iter()
                    .map(|file| (FileRef { id: self.fresh_id(), path: file.path }, file.bytes));
                let (files, bytes): (_, Vec<_>) = named.unzip();
                let Some(loaded) = &self.loaded else { return };
                let (batch, catalogue) =
                    (Batch::new(String::new(), files), self.work.catalogue.clone());
                self.pool.reader.push(Order {
                    purpose: Purpose::Check(plan.clone()),
                    request: Request::Check {
                        problem: loaded.id,
                        plan,
                        requirements,
                        batch,
                        catalogue,
                    },
                    attachments: loaded.problem.iter().cloned().chain(bytes).collect(),
                });
            }
        }
    }
}
