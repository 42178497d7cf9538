//! Orders what the results so far call for: charts, assessments, advice and the frontier.

use super::results::Inputs;
use super::{LaneId, Purpose, State};
use crate::job::{Stage, Task};
use crate::model::{Dependence, Plan, Requirement};
use crate::workbench::Query;

/// The frontier spans at least these targets.
pub const FRONTIER: [f64; 2] = [0.9, 0.9999];
/// Where it starts when no plan meets the target.
const LOWEST_FRONTIER: f64 = 0.5;

impl State {
    /// Whether `purpose` has not been ordered yet. Only the latest of its kind is remembered.
    fn is_new(&mut self, purpose: &Purpose) -> bool {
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
        self.order_details(inputs.requirement);
        if !self.results.stopped {
            if self.crew.solvers_are_idle() {
                self.order_next_search(&inputs);
            }
            self.order_assessment(&inputs);
        }
    }

    fn order_details(&mut self, requirement: Requirement) {
        if let Some(plan) =
            self.adopted().filter(|plan| self.is_new(&Purpose::RateShown(plan.clone())))
        {
            self.ask(
                LaneId::Desk,
                Purpose::RateShown(plan.clone()),
                Query::Rate { plans: vec![plan], requirement },
                Vec::new(),
            );
        }
        let Some(plan) = self.shown().map(|shown| shown.plan.clone()) else { return };
        if let Some(segment) =
            self.open_segment.filter(|&segment| self.is_new(&Purpose::Swaps(plan.clone(), segment)))
        {
            self.ask(
                LaneId::Desk,
                Purpose::Swaps(plan.clone(), segment),
                Query::Swaps { plan: plan.clone(), segment, requirement },
                Vec::new(),
            );
        }
        let may_start = !self.is_solving() || self.results.head_start.is_none();
        if may_start && self.is_new(&Purpose::Portray(plan.clone())) {
            self.ask(
                LaneId::Desk,
                Purpose::Portray(plan.clone()),
                Query::Portray { plan, requirement },
                Vec::new(),
            );
        }
        let log = self.results.solution.as_ref().map(|solution| &solution.log);
        let plans: Vec<Plan> =
            log.iter().flat_map(|log| log.shortlist.iter().chain(&log.enhanced)).cloned().collect();
        if !plans.is_empty() && !self.is_solving() && self.is_new(&Purpose::RateOthers) {
            self.ask(
                LaneId::Desk,
                Purpose::RateOthers,
                Query::Rate { plans, requirement },
                Vec::new(),
            );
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
        let cheapest = self.cheapest().map(|own| &own.plan);
        let lacks = |plan: &&Plan| {
            !self.results.assessments.contains_key(*plan)
                || Some(*plan) == cheapest && self.results.safest.is_none()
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
        let (purpose, find_safe) = (Purpose::Assess(plan.clone()), Some(&plan) == cheapest);
        // One that is under way gives way only to the plan on show, and only once that is final.
        let is_urgent = !self.is_solving() && self.assessment().is_none();
        let id = self.crew.assessing_lane();
        let is_in_the_way = |other: &Purpose| !is_urgent || !matches!(other, Purpose::Assess(_));
        if self.crew.lane(id).purposes().any(is_in_the_way) || !self.is_new(&purpose) {
            return;
        }
        self.crew.lane(id).cancel(|_| true);
        self.results.assessing = 0.0;
        let job = inputs.job(Task::Assess { plan, find_safe });
        self.ask(id, purpose, Query::Job(job), Vec::new());
    }

    fn order_next_search(&mut self, inputs: &Inputs) {
        let has_plan = self.cheapest().is_some();
        if !has_plan && self.is_new(&Purpose::Advise) {
            self.share_out(inputs.job(Task::Advise), 1, |_| Purpose::Advise);
        } else if !inputs.settings.constraints.is_empty()
            && self.results.free.is_none()
            && self.is_new(&Purpose::SolveFree(0))
        {
            self.results.free_tally = Some(self.solve(&inputs.unconstrained(), Purpose::SolveFree));
        } else if self.is_new(&Purpose::Frontier) {
            let target = inputs.requirement.target;
            let from = target.min(if has_plan { FRONTIER[0] } else { LOWEST_FRONTIER });
            let inputs = Inputs {
                requirement: Requirement { target: from, ..inputs.requirement }
                    .under(Dependence::Independent),
                ..inputs.clone()
            };
            self.share_out(
                inputs.job(Task::Frontier { to: target.max(FRONTIER[1]) }),
                self.crew.shares,
                |_| Purpose::Frontier,
            );
        }
    }
}
