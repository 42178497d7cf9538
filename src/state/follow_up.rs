//! Orders what the results so far call for: charts, assessments, advice and the frontier.

use super::results::{Breather, Inputs};
use super::{Effect, Purpose, Role, State, Timer};
use crate::job::{Stage, Task};
use crate::model::{Dependence, Requirement, Selection};

/// The frontier spans at least these targets.
pub const FRONTIER: [f64; 2] = [0.9, 0.9999];
/// With more options than this, break-even prices take long enough to wait for a click.
const PRICED_UNASKED: usize = 40;
/// Where it starts when no plan meets the target.
const LOWEST_FRONTIER: f64 = 0.5;

impl State {
    /// Whether `purpose` has not been ordered yet. Only the latest of its kind is remembered.
    pub(super) fn is_new(&mut self, purpose: &Purpose) -> bool {
        let is_new = !self.results.ordered.contains(purpose);
        self.results
            .ordered
            .retain(|known| std::mem::discriminant(known) != std::mem::discriminant(purpose));
        self.results.ordered.push(purpose.clone());
        is_new
    }

    /// Orders whatever the results so far call for.
    pub(super) fn follow_up(&mut self) {
        let Some(inputs) = self.results.inputs.clone().filter(|_| self.results.refused.is_none())
        else {
            return;
        };
        self.order_details(&inputs);
        if !self.results.stopped {
            // Where one worker must do both, only the verdict on show goes before the frontier.
            let is_judged = self.assessment().is_some();
            if !is_judged {
                self.order_assessment(&inputs);
            }
            if self.pool.solvers_are_idle() {
                self.order_next_search(&inputs);
            }
            if is_judged {
                self.order_assessment(&inputs);
            }
            self.order_review();
        }
    }

    fn ask_once(&mut self, purpose: Purpose, inputs: &Inputs, task: Task) {
        if self.is_new(&purpose) {
            self.ask(Role::Reader, purpose, inputs.job(task));
        }
    }

    fn order_details(&mut self, inputs: &Inputs) {
        if let Some(plan) = self.adopted() {
            self.ask_once(Purpose::CertifyShown(plan.clone()), inputs, Task::Certify(vec![plan]));
        }
        let Some(plan) = self.shown().map(|shown| shown.plan.clone()) else { return };
        if let Some(segment) = self.open_segment {
            self.ask_once(
                Purpose::Swaps(plan.clone(), segment),
                inputs,
                Task::Swaps(plan.clone(), segment),
            );
        }
        if !self.is_solving() || self.results.head_start.is_none() {
            self.ask_once(Purpose::Detail(plan.clone()), inputs, Task::Detail(plan));
        }
        let log = self.results.solution.as_ref().map(|solution| &solution.log);
        let plans: Vec<Selection> =
            log.iter().flat_map(|log| log.shortlist.iter().chain(&log.enhanced)).cloned().collect();
        if !plans.is_empty() && !self.is_solving() {
            self.ask_once(Purpose::CertifyOthers, inputs, Task::Certify(plans));
        }
    }

    /// The plan on show goes first, then the cheapest with its search for a safe plan, then
    /// DDALS's other outputs.
    fn order_assessment(&mut self, inputs: &Inputs) {
        let Some(solution) = self.results.solution.as_ref().filter(|solution| {
            solution.stage == Stage::Proving && self.results.head_start.is_none()
                || !self.is_solving()
        }) else {
            return;
        };
        let (cheapest, seeks_safe) = (self.cheapest().map(|own| &own.plan), self.has_cost_goal());
        let lacks = |plan: &&Selection| {
            !self.results.assessments.contains_key(*plan)
                || seeks_safe && Some(*plan) == cheapest && self.results.safest.is_none()
        };
        let (adopted, others) =
            (self.adopted(), solution.log.enhanced.iter().filter(|_| !self.is_solving()));
        let next = adopted
            .iter()
            .filter(lacks)
            .chain(cheapest.filter(lacks))
            .chain(others.filter(lacks))
            .next()
            .cloned();
        let Some(plan) = next else { return };
        let (purpose, find_safe) =
            (Purpose::Assess(plan.clone()), seeks_safe && Some(&plan) == cheapest);
        // One that is under way gives way only to the plan on show, and only once that is final.
        let is_urgent = !self.is_solving() && self.assessment().is_none();
        let id = self.pool.assessing_role();
        let is_in_the_way = |other: &Purpose| !is_urgent || !matches!(other, Purpose::Assess(_));
        if self.pool.queue(id).purposes().any(is_in_the_way) || !self.is_new(&purpose) {
            return;
        }
        self.pool.queue(id).cancel(|_| true);
        self.results.assessing = 0.0;
        let job = inputs.job(if find_safe {
            Task::ChooseSafe { cheapest: plan, solved: None }
        } else {
            Task::Assess(plan)
        });
        self.ask(id, purpose, job);
    }

    fn plan_to_price(&self) -> Option<Selection> {
        let is_wanted =
            self.results.wants_prices || self.overview()?.options().count() <= PRICED_UNASKED;
        Some(self.cheapest().filter(|_| is_wanted && self.has_cost_goal())?.plan.clone())
    }

    fn order_next_search(&mut self, inputs: &Inputs) {
        let has_plan = self.cheapest().is_some();
        if !has_plan && self.is_new(&Purpose::Advise) {
            self.share_out(inputs.job(Task::Advise), 1, |_| Purpose::Advise);
        } else if !inputs.settings.constraints.is_empty()
            && self.has_cost_goal()
            && self.results.free.is_none()
            && self.is_new(&Purpose::SolveFree(0))
        {
            self.results.free_tally = Some(self.solve(&inputs.unconstrained(), Purpose::SolveFree));
        } else if let Some(plan) = self.plan_to_price()
            && self.is_new(&Purpose::Rivals)
        {
            self.share_out(inputs.job(Task::Rivals(plan)), self.pool.shares, |_| Purpose::Rivals);
        } else if self.results.breather == Breather::Due {
            let number = self.fresh_number();
            self.results.breather = Breather::Running(number);
            self.effects.push(Effect::Wait(Timer::Breather(number)));
        } else if self.results.breather == Breather::Over && self.is_new(&Purpose::Frontier) {
            let target = inputs.requirement.target;
            let from = target.min(if has_plan { FRONTIER[0] } else { LOWEST_FRONTIER });
            let inputs = Inputs {
                requirement: Requirement {
                    target: from,
                    ..self.requirement().unwrap_or(inputs.requirement)
                }
                .under(Dependence::Independent),
                ..inputs.clone()
            };
            self.share_out(
                inputs.job(Task::Frontier { to: target.max(FRONTIER[1]) }),
                self.pool.shares,
                |_| Purpose::Frontier,
            );
        }
    }
}
