use serde::{Deserialize, Serialize};

use super::{Candidate, Shortlist};
use crate::confidence::{Convolution, Evaluator};
use crate::deadline::Deadline;
use crate::model::Instance;

/// A cost, and the evaluations that it took to first reach it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Milestone {
    pub evaluations: u64,
    pub cost: f64,
}

type Listener<'a> = Box<dyn FnMut(&Candidate, u64) + 'a>;

/// A search's view of the evaluator. It counts evaluations and remembers the feasible plans.
pub struct Tester<'a> {
    pub instance: &'a Instance,
    pub deadline: Deadline<'a>,
    pub evaluations: u64,
    pub shortlist: Shortlist,
    pub milestones: Vec<Milestone>,
    /// The least risky plan tried, for when none is feasible.
    pub closest: Option<Candidate>,
    evaluator: Box<dyn Evaluator + 'a>,
    on_cheaper: Listener<'a>,
}

impl<'a> Tester<'a> {
    pub fn new(
        instance: &'a Instance,
        evaluator: Box<dyn Evaluator + 'a>,
        deadline: Deadline<'a>,
    ) -> Self {
        Self {
            instance,
            deadline,
            evaluations: 0,
            shortlist: Shortlist::default(),
            milestones: Vec::new(),
            closest: None,
            evaluator,
            on_cheaper: Box::new(|_, _| ()),
        }
    }

    pub fn convolving(instance: &'a Instance, deadline: Deadline<'a>) -> Self {
        Self::new(instance, Box::new(Convolution::new(instance)), deadline)
    }

    /// Calls `listener` with each feasible plan that is the cheapest so far, and the evaluations.
    pub fn on_cheaper(mut self, listener: impl FnMut(&Candidate, u64) + 'a) -> Self {
        self.on_cheaper = Box::new(listener);
        self
    }

    pub fn out_of_time(&self) -> bool {
        self.deadline.passed()
    }

    /// `varying` names the segments that the next calls will change, which speeds those up.
    pub fn risk(&mut self, plan: &[usize], varying: &[usize]) -> f64 {
        let risk = self.evaluator.risk(plan, varying);
        self.record(plan, risk);
        risk
    }

    /// Counts an evaluation that was made elsewhere.
    pub fn record(&mut self, plan: &[usize], risk: f64) {
        self.evaluations += 1;
        let candidate = || Candidate { plan: plan.to_vec(), cost: self.instance.cost(plan), risk };
        if self.closest.as_ref().is_none_or(|closest| risk < closest.risk) {
            self.closest = Some(candidate());
        }
        if risk <= self.instance.allowed.value {
            let candidate = candidate();
            if self.milestones.last().is_none_or(|last| candidate.cost < last.cost) {
                self.milestones
                    .push(Milestone { evaluations: self.evaluations, cost: candidate.cost });
                (self.on_cheaper)(&candidate, self.evaluations);
            }
            self.shortlist.offer(candidate);
        }
    }

    pub fn is_feasible(&mut self, plan: &[usize], varying: &[usize]) -> bool {
        self.risk(plan, varying) <= self.instance.allowed.value
    }

    /// Puts the first of `items` that is feasible into the plan. Returns whether one was.
    pub fn take_first_feasible(
        &mut self,
        plan: &mut [usize],
        segment: usize,
        items: &[usize],
    ) -> bool {
        let before = plan[segment];
        for &item in items {
            if self.out_of_time() {
                break;
            }
            plan[segment] = item;
            if self.is_feasible(plan, &[segment]) {
                return true;
            }
        }
        plan[segment] = before;
        false
    }
}
