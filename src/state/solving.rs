//! Starts and stops searches, and takes in their results.

use super::results::{Breather, Inputs};
use super::worker_queue::Order;
use super::{Arrival, Check, Effect, Purpose, Role, State, Timer};
use crate::analysis::frontier;
use crate::job::{Job, Tally, Task, Update};
use crate::model::Selection;
use crate::model::settings::Settings;
use crate::numeric::order::SharedSort;
use crate::project::{Data, FileRef};
use crate::report::Names;
use crate::worker::{Reply, Request};

/// One for the charts, and one for the assessment. Where those are lacking, the proof gets a head start.
const SPARE_CORES: usize = 2;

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

    pub(super) fn solve(&mut self, inputs: &Inputs, purpose: fn(usize) -> Purpose) -> Tally {
        self.share_out(inputs.job(Task::Solve), self.pool.shares, purpose);
        Tally::default()
    }

    /// Starts the other shares of a proof, if the update calls for them.
    fn join_proof(&mut self, purpose: &Purpose, update: &Update) {
        let (Update::Shared { proof, count }, Some(inputs)) = (update, &self.results.inputs) else {
            return;
        };
        let task = Task::Prove(proof.clone());
        if matches!(purpose, Purpose::SolveFree(_)) {
            self.share_out(inputs.unconstrained().job(task), *count, Purpose::SolveFree);
        } else {
            self.share_out(inputs.job(task), *count, Purpose::Solve);
        }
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
        let is_crowded = loaded.overview.is_large() && self.pool.assessing_role() == Role::Assessor;
        if old.inputs.as_ref().is_some_and(|before| before.problem == inputs.problem) {
            self.results.reviews = old.reviews;
        }
        if let Some(before) =
            old.inputs.filter(|before| before.unconstrained() == inputs.unconstrained())
        {
            self.results.free = if before.settings.constraints.is_empty() {
                old.solution
                    .filter(|_| !old.cut_short && old.tally.is_some_and(|tally| tally.is_settled()))
            } else {
                old.free
            };
        }
        self.results.tally = Some(self.solve(&inputs, Purpose::Solve));
        self.results.inputs = Some(inputs);
        if self.pool.cores < self.pool.shares + SPARE_CORES {
            let solve = self.fresh_number();
            self.results.head_start = Some(solve);
            self.results.breather = if is_crowded { Breather::Due } else { Breather::Over };
            self.effects.push(Effect::Wait(Timer::HeadStart(solve)));
        }
    }

    pub(super) fn stop(&mut self) {
        self.results.cut_short |= self.is_solving()
            || self.results.tally.as_ref().is_some_and(|tally| !tally.is_settled())
                && self.results.refused.is_none();
        self.results.stopped = true;
        self.pool.cancel_long_work();
    }

    pub(super) fn adopt(&mut self, plan: Option<Selection>) {
        let is_own = |plan: &Selection| self.cheapest().is_some_and(|own| own.plan == *plan);
        let is_safest = |plan: &Selection| {
            self.results.safest.as_ref().is_some_and(|safest| safest.plan == *plan)
        };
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

    /// It resumes afterwards.
    pub(super) fn interrupt_frontier(&mut self) {
        if self.is_on(|purpose| *purpose == Purpose::Frontier) {
            self.pool.cancel_solvers();
            self.results.ordered.retain(|purpose| *purpose != Purpose::Frontier);
            self.results.frontier_ends.clear();
        }
    }

    /// From the start, since Stop may have cut them short.
    pub(super) fn work_out_prices(&mut self) {
        (self.results.wants_prices, self.results.stopped) = (true, false);
        self.results.rivals.clear();
        self.results.ordered.retain(|purpose| *purpose != Purpose::Rivals);
        self.interrupt_frontier();
    }

    pub(super) fn compare(&mut self) {
        let Some(inputs) = self.results.inputs.clone() else { return };
        self.results.trials.clear();
        // The times mean little while the frontier takes the same cores.
        self.interrupt_frontier();
        self.share_out(inputs.job(Task::Compare), self.pool.shares, |_| Purpose::Compare);
    }

    pub(super) fn check_against(&mut self, arrival: Arrival) {
        let Some((plan, requirement)) =
            self.shown().map(|shown| shown.plan.clone()).zip(self.requirement())
        else {
            return;
        };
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
                let requirements = [&[requirement][..], &self.work.saved.settings.also].concat();
                let data = Data { files, ..Data::default() };
                self.pool.reader.push(Order {
                    purpose: Purpose::Check(plan.clone()),
                    request: Request::Check { problem: loaded.id, plan, requirements, data },
                    attachments: loaded.problem.iter().cloned().chain(bytes).collect(),
                });
            }
        }
    }

    pub(super) fn hear_result(&mut self, purpose: Purpose, reply: Reply) {
        if let Reply::Update(update) = &reply {
            self.join_proof(&purpose, update);
        }
        let cheapest = self.cheapest().map(|own| own.plan.clone());
        let results = &mut self.results;
        match (purpose, reply) {
            (Purpose::Solve(_), Reply::Update(Update::Refused(reason))) => {
                results.refused = Some(reason)
            }
            (Purpose::Solve(share), Reply::Update(update)) => self.record_solve(share, update),
            (Purpose::SolveFree(share), Reply::Update(update)) => {
                let Some(tally) = &mut results.free_tally else { return };
                tally.record(share, update);
                if tally.is_settled() {
                    results.free = Some(tally.solution());
                    let unfinished = tally.unfinished();
                    self.cancel_unfinished(|purpose| matches!(purpose, Purpose::SolveFree(share) if unfinished.contains(share)));
                }
            }
            (Purpose::Review(scenario), Reply::Update(update)) => {
                self.hear_review(*scenario, update)
            }
            (_, Reply::Update(Update::Conflict(conditions))) => results.conflict = conditions,
            (_, Reply::Update(Update::Rival(rival))) => results.rivals.push(rival),
            (_, Reply::Update(Update::Advice(advice))) => results.advice = Some(advice),
            (_, Reply::Update(Update::Point(point))) => {
                frontier::merge(&mut results.frontier, point)
            }
            (Purpose::Frontier, Reply::Update(Update::Done { complete })) => {
                results.frontier_ends.push(complete)
            }
            (_, Reply::Update(Update::Trial(trial))) => {
                results.trials.push(trial);
                results.trials.sort_by_number(|trial| f64::from(trial.method as u8));
            }
            (_, Reply::Update(Update::Assessing(share))) => results.assessing = share,
            (Purpose::Assess(plan), Reply::Update(Update::Assessment(assessment))) => {
                drop(results.assessments.insert(plan, assessment))
            }
            (Purpose::Assess(from), Reply::Update(Update::Safest { certified, assessment }))
                if Some(&from) == cheapest.as_ref() =>
            {
                results.assessments.insert(certified.plan.clone(), assessment);
                results.safest = Some(certified);
            }
            (Purpose::Detail(plan), Reply::Update(Update::Detail(detail))) => {
                results.detail = Some((plan, detail))
            }
            (purpose, Reply::Update(Update::Swaps(swaps))) => {
                results.swaps = Some((purpose, swaps))
            }
            (_, Reply::Update(Update::Certified(plans))) => {
                for certified in plans {
                    // Only the closer rating has a guarantee under any dependence.
                    if certified.main.any_dependence.is_some()
                        || !results.certified.contains_key(&certified.plan)
                    {
                        results.certified.insert(certified.plan.clone(), certified);
                    }
                }
            }
            (Purpose::Check(plan), Reply::Checked(checked)) => {
                results.check = Some(Check { plan, outcome: Some(Ok(checked)) })
            }
            (Purpose::Check(plan), Reply::Refused(error)) => {
                results.check = Some(Check { plan, outcome: Some(Err(error)) })
            }
            (_, Reply::Refused(error)) => {
                self.stop();
                self.notice = Some(format!("A background worker could not go on. {error}"));
            }
            _ => {}
        }
    }

    fn record_solve(&mut self, share: usize, update: Update) {
        let Some(tally) = &mut self.results.tally else { return };
        tally.record(share, update);
        let solution = tally.solution();
        let plan =
            |solution: &crate::job::Solution| solution.best.as_ref().map(|best| best.plan.clone());
        if self.results.solution.as_ref().and_then(plan) != plan(&solution) {
            self.results.safest = None;
        }
        self.results.solution = Some(solution);
        let unfinished = if tally.is_settled() { tally.unfinished() } else { Vec::new() };
        self.cancel_unfinished(
            |purpose| matches!(purpose, Purpose::Solve(share) if unfinished.contains(share)),
        );
    }

    fn cancel_unfinished(&mut self, matches: impl Fn(&Purpose) -> bool) {
        self.pool.solvers.iter_mut().for_each(|queue| queue.cancel(&matches));
    }
}
