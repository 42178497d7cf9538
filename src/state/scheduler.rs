//! What the workers do next, and every wait before it. Only what the open view shows is worked out.

use super::results::Inputs;
use super::worker_queue::Order;
use super::{Effect, Printing, Purpose, Role, State, Tab, WorkerKey};
use crate::job::{Job, Stage, Task};
use crate::model::{Dependence, Requirement, SegmentIndex, Selection};
use crate::worker::Request;

/// The frontier spans at least these targets.
pub const FRONTIER: [f64; 2] = [0.9, 0.9999];
/// Where it starts when no plan meets the target.
const LOWEST_FRONTIER: f64 = 0.5;
/// With more options than this, break-even prices wait for a click, and swaps for a pointer.
const FEW_OPTIONS: usize = 40;
/// One for the charts, and one for the assessment. Where those are lacking, the proof gets a head start.
const SPARE_CORES: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Timer {
    /// For data that comes at once, which a rehearsal would only take a core from.
    Rehearsal,
    /// For the proof of the solve with this number to have the cores to itself.
    HeadStart(u32),
    /// For a worker to notice that it is to stop.
    Leaving(WorkerKey),
}

impl Timer {
    pub fn milliseconds(self) -> u32 {
        match self {
            Self::Rehearsal => 300,
            Self::HeadStart(_) => 3000,
            Self::Leaving(_) => 2000,
        }
    }
}

impl State {
    pub(super) fn elapse(&mut self, timer: Timer) {
        match timer {
            Timer::Rehearsal if self.is_reading() || self.loaded.is_some() => {}
            Timer::Rehearsal => {
                let (purpose, request) = (Purpose::Rehearse, Request::Rehearse);
                self.pool.queue(Role::Rehearser).push(Order {
                    purpose,
                    request,
                    attachments: Vec::new(),
                });
            }
            Timer::HeadStart(solve) => _ = self.results.head_start.take_if(|own| *own == solve),
            Timer::Leaving(key) => self.pool.queue(key.role).let_go(key),
        }
    }

    /// For a solve that has just begun.
    pub(super) fn give_head_start(&mut self) {
        if self.pool.cores < self.pool.shares + SPARE_CORES {
            let solve = self.fresh_number();
            self.results.head_start = Some(solve);
            self.effects.push(Effect::Wait(Timer::HeadStart(solve)));
        }
    }

    pub(super) fn schedule(&mut self) {
        if self.is_reading() && self.is_on(|purpose| *purpose == Purpose::Rehearse) {
            self.pool.queue(Role::Rehearser).dismiss();
        }
        if let Some(inputs) = self.results.inputs.clone().filter(|_| self.results.refused.is_none())
        {
            self.order_details(&inputs);
            self.order_forecast(&inputs);
            if !self.results.stopped {
                self.note_end_of_search();
                self.order_assessment(&inputs);
                self.order_search(&inputs);
            }
        }
        if self.printing == Printing::Preparing && self.purposes().next().is_none() {
            self.printing = Printing::Yes;
            self.effects.push(Effect::Print);
        }
    }

    /// The report holds the plan, its evidence and its comparison.
    fn shows(&self, tab: Tab) -> bool {
        self.tab == tab || self.printing != Printing::No && !matches!(tab, Tab::Data | Tab::Method)
    }

    fn is_proof_alone(&self) -> bool {
        self.is_solving() && self.results.head_start.is_some()
    }

    fn has_few_options(&self) -> bool {
        self.overview().is_some_and(|overview| overview.options().nth(FEW_OPTIONS).is_none())
    }

    /// Quick questions go to the reader. Only the latest of each kind is remembered as asked.
    fn ask_once(&mut self, purpose: Purpose, inputs: &Inputs, task: Task) {
        self.ask_for(purpose, inputs.job(task));
    }

    fn ask_for(&mut self, purpose: Purpose, job: Job) {
        if !self.results.asked.contains(&purpose) {
            self.results.asked.retain(|known| !known.is_like(&purpose));
            self.results.asked.push(purpose.clone());
            self.ask(Role::Reader, purpose, job);
        }
    }

    fn order_details(&mut self, inputs: &Inputs) {
        if let Some(earlier) = self.recap.as_ref().and_then(|recap| recap.plan.clone()) {
            let (job, purpose) = (self.review_job(&earlier), Purpose::Earlier(Box::new(earlier)));
            job.into_iter().for_each(|job| self.ask_for(purpose.clone(), job));
        }
        if let Some(plan) = self.adopted() {
            self.ask_once(Purpose::CertifyShown(plan.clone()), inputs, Task::Certify(vec![plan]));
        }
        let Some(viewed) = self.viewed() else { return };
        let (plan, case) = (viewed.plan.clone(), viewed.case);
        let segments: Vec<SegmentIndex> = match self.has_few_options() {
            true => self.stops().to_vec(),
            false => self.exploring.segment().into_iter().collect(),
        };
        if self.shows(Tab::Plan) && segments.iter().any(|&segment| self.swaps(segment).is_none()) {
            let purpose = Purpose::Swaps(plan.clone(), segments.clone());
            self.ask_once(purpose, inputs, Task::Swaps(plan.clone(), segments));
        }
        if self.shows(Tab::Plan) && !self.is_proof_alone() {
            self.ask_once(Purpose::Split(viewed.clone()), inputs, Task::Split(plan.clone(), case));
        }
        if self.shows(Tab::Evidence) && !self.is_proof_alone() {
            self.ask_once(Purpose::Detail(viewed), inputs, Task::Detail(plan, case));
        }
        let log = self.results.solution.as_ref().filter(|_| !self.is_solving()).map(|own| &own.log);
        let others = log.and_then(|log| match self.tab {
            Tab::Compare => Some(log.shortlist.clone()),
            Tab::Method => Some(log.enhanced.clone()),
            _ => None,
        });
        if let Some(plans) = others.filter(|plans| !plans.is_empty()) {
            self.ask_once(Purpose::CertifyOthers(self.tab), inputs, Task::Certify(plans));
        }
    }

    /// The plan on show goes first, then the safe plan, then what the open view lists.
    fn wanted_assessment(&self) -> Option<Purpose> {
        let (results, solution) = (&self.results, self.results.solution.as_ref()?);
        let lacking = |plan: &Selection| {
            (!results.assessments.contains_key(plan)).then(|| Purpose::Assess(plan.clone()))
        };
        let shown = self.shown().filter(|shown| shown.is_feasible() || self.adopted().is_some());
        let first = shown.and_then(|shown| lacking(&shown.plan));
        if self.is_solving() {
            return first.filter(|_| solution.stage == Stage::Proving && !self.is_proof_alone());
        }
        let is_solved = results.safe.solution.is_some() || !self.has_stated_margin();
        let safe = (self.is_seeking_safe() && is_solved).then_some(Purpose::ChooseSafe);
        let is_compared = self.shows(Tab::Compare);
        let cheapest = self.cheapest().filter(|_| is_compared).and_then(|own| lacking(&own.plan));
        let reviews = self.unreviewed().filter(|_| is_compared);
        let listed = match self.tab {
            Tab::Compare => self.alternatives().map(|own| &own.plan).collect(),
            Tab::Method => solution.log.enhanced.iter().collect(),
            _ => Vec::new(),
        };
        let mut all = [first, safe, cheapest]
            .into_iter()
            .flatten()
            .chain(reviews)
            .chain(listed.into_iter().filter_map(lacking));
        all.find(|purpose| self.refusal_of(purpose).is_none())
    }

    fn order_assessment(&mut self, inputs: &Inputs) {
        let (Some(wanted), role) = (self.wanted_assessment(), self.pool.assessing_role()) else {
            return;
        };
        // One that is under way gives way only to the plan on show, and only once that is final.
        let is_urgent = !self.is_solving()
            && self.shown().is_some_and(|shown| wanted == Purpose::Assess(shown.plan.clone()));
        let is_in_the_way =
            |other: &Purpose| other.is_assessing() && (!is_urgent || *other == wanted);
        if self.is_on(is_in_the_way) {
            return;
        }
        let job = match &wanted {
            Purpose::Assess(plan) => Some(inputs.job(Task::Assess(plan.clone()))),
            Purpose::Review(scenario) => self.review_job(scenario),
            _ => self.cheapest().map(|own| {
                let solved = self.results.safe.solution.as_ref().and_then(|safe| safe.feasible());
                let solved = solved.map(|best| best.plan.clone());
                inputs.job(Task::ChooseSafe { cheapest: own.plan.clone(), solved })
            }),
        };
        self.pool.queue(role).cancel(Purpose::is_assessing);
        job.into_iter().for_each(|job| self.ask(role, wanted.clone(), job));
    }

    /// The solvers' next task after the solve itself, most wanted first.
    fn wanted_search(&self, inputs: &Inputs) -> Option<Purpose> {
        let (results, has_plan) = (&self.results, self.cheapest().is_some());
        let has_pins = !inputs.settings.constraints.is_empty() && self.has_cost_goal();
        let wants_prices =
            self.shows(Tab::Compare) && (results.wants_prices || self.has_few_options());
        let wants_terms = self.shows(Tab::Compare)
            && self.overview().is_some_and(|overview| overview.has_both_kinds);
        let is_comparing = self.tab == Tab::Compare && self.printing == Printing::No;
        let wanted = [
            (!has_plan).then_some(Purpose::Advise),
            (has_plan && self.has_stated_margin()).then_some(Purpose::SolveSafe(0)),
            (has_pins && results.free.solution.is_none() && self.tab == Tab::Plan)
                .then_some(Purpose::SolveFree(0)),
            self.priced_traffic().filter(|_| wants_terms).map(Purpose::Crossovers),
            self.priced_traffic().filter(|_| wants_prices).map(Purpose::Rivals),
            is_comparing.then_some(Purpose::Frontier),
            (self.tab == Tab::Method).then_some(Purpose::Trace),
            results.wants_comparison.then_some(Purpose::Compare),
        ];
        wanted.into_iter().flatten().find(|purpose| !results.ended.contains(purpose))
    }

    fn note_end_of_search(&mut self) {
        let pool = &self.pool;
        let has_ended = |running: &mut Purpose| !pool.purposes().any(|own| own.is_like(running));
        let ended = self.results.running.take_if(has_ended);
        self.results.ended.extend(ended);
    }

    /// A task that is no longer the most wanted gives way, and starts afresh when it is again.
    fn order_search(&mut self, inputs: &Inputs) {
        let wanted = self.wanted_search(inputs);
        if self.is_solving() || wanted == self.results.running {
            return;
        }
        if let Some(running) = std::mem::replace(&mut self.results.running, wanted.clone()) {
            self.cancel_solving(|purpose| purpose.is_like(&running));
        }
        let (Some(purpose), shares) = (wanted, self.pool.shares) else { return };
        let shown = self.shown().map(|shown| shown.plan.clone()).unwrap_or_default();
        let (job, count) = match purpose {
            Purpose::SolveSafe(_) | Purpose::SolveFree(_) => {
                return self.start_side_solve(&purpose, inputs);
            }
            Purpose::Advise => {
                let closest = self.results.solution.as_ref().and_then(|own| own.best.as_ref());
                (inputs.job(Task::Advise(closest.map(|best| best.plan.clone()))), 1)
            }
            Purpose::Rivals(traffic) => {
                self.results.rivals[traffic as usize].clear();
                (inputs.job(Task::Rivals(shown)).on(traffic), shares)
            }
            Purpose::Crossovers(traffic) => (inputs.job(Task::Crossovers(shown)).on(traffic), 1),
            Purpose::Frontier => {
                self.results.frontier.ends.clear();
                (self.frontier_job(inputs), shares)
            }
            Purpose::Compare => {
                self.results.trials.clear();
                (inputs.job(Task::Compare), shares)
            }
            _ => (inputs.job(Task::Trace), 1),
        };
        self.share_out(job, count, |_| purpose.clone());
    }

    fn frontier_job(&self, inputs: &Inputs) -> Job {
        let target = inputs.requirement.target;
        let from =
            target.min(if self.cheapest().is_some() { FRONTIER[0] } else { LOWEST_FRONTIER });
        let limit = self.charted_limit().unwrap_or(inputs.requirement.limit);
        let requirement = Requirement { limit, target: from, dependence: Dependence::Independent };
        Inputs { requirement, ..inputs.clone() }.job(Task::Frontier { to: target.max(FRONTIER[1]) })
    }
}
