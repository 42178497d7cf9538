use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Candidate, Shortlist};
use crate::confidence::{Convolution, Evaluator};
use crate::constraint::Instance;
use crate::model::Plan;
use crate::model::deadline::Deadline;

/// A cost, and the evaluations that it took to first reach it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Milestone {
    pub evaluations: u64,
    pub cost: f64,
}

type Listener<'a> = Box<dyn FnMut(Option<&Candidate>, u64) + 'a>;

/// Reads the clock about once a ms, since in a browser that takes as long as an evaluation.
struct Pace {
    has_passed: bool,
    last_look: f64,
    /// Evaluations between looks, and until the next.
    stride: u32,
    left: u32,
}

impl Pace {
    fn tick(&mut self, deadline: Deadline, on_look: impl FnOnce()) {
        self.left -= 1;
        if self.left == 0 {
            let now = deadline.now();
            self.stride = if now - self.last_look < 1e-3 { (2 * self.stride).min(16) } else { 1 };
            (self.has_passed, self.last_look, self.left) = (deadline.passed(), now, self.stride);
            on_look();
        }
    }
}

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
    /// One for each demand after the first.
    further: Vec<Convolution<'a>>,
    has_rules: bool,
    listener: Listener<'a>,
    pace: Pace,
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
            further: instance
                .demands()
                .skip(1)
                .map(|demand| Convolution::on(Cow::Owned(instance.path_of(demand))))
                .collect(),
            has_rules: instance.has_rules(),
            listener: Box::new(|_, _| ()),
            pace: Pace {
                has_passed: deadline.passed(),
                last_look: deadline.now(),
                stride: 1,
                left: 1,
            },
        }
    }

    pub fn convolving(instance: &'a Instance, deadline: Deadline<'a>) -> Self {
        Self::new(instance, Box::new(Convolution::new(instance)), deadline)
    }

    /// Every few evaluations, tells `listener` the cheapest feasible plan and the evaluations so far.
    pub fn watched_by(mut self, listener: impl FnMut(Option<&Candidate>, u64) + 'a) -> Self {
        self.listener = Box::new(listener);
        self
    }

    /// As of the last few evaluations.
    pub fn out_of_time(&self) -> bool {
        self.pace.has_passed
    }

    /// The risk under the requirement that the plan strains most, on the main one's scale, or 1 if
    /// it breaks a rule. `varying` names the segments that the next calls will change, which speeds those up.
    pub fn risk(&mut self, plan: &[usize], varying: &[usize]) -> f64 {
        if self.has_rules && self.instance.broken_rule(plan).is_some() {
            self.record(plan, 1.0);
            return 1.0;
        }
        let (mut risk, main) = (self.evaluator.risk(plan, varying), self.instance.allowed);
        for (evaluator, demand) in self.further.iter_mut().zip(self.instance.demands().skip(1)) {
            let own = evaluator.risk(plan, varying);
            let scaled = (own / demand.allowed.scale() * main.scale()).min(1.0);
            let meets = own <= demand.allowed.value;
            risk = risk.max(if meets {
                scaled.min(main.value)
            } else {
                scaled.max(main.value.next_up())
            });
        }
        self.record(plan, risk);
        risk
    }

    /// The main requirement's risk, uncounted.
    pub fn estimate(&mut self, plan: &[usize]) -> f64 {
        self.evaluator.risk(plan, &[0])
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
            }
            self.shortlist.offer(candidate);
        }
        self.pace.tick(self.deadline, || {
            (self.listener)(self.shortlist.cheapest.first(), self.evaluations)
        });
    }

    pub fn is_feasible(&mut self, plan: &[usize], varying: &[usize]) -> bool {
        self.risk(plan, varying) <= self.instance.allowed.value
    }

    /// The cheapest listed plan that the certifier confirms, within a budget.
    pub fn cheapest_certified(&self, budget: f64) -> Option<Plan> {
        let listed = self
            .shortlist
            .cheapest
            .iter()
            .chain(&self.shortlist.safest)
            .filter(|listed| listed.cost <= budget);
        let mut plans = listed.map(|listed| &listed.plan);
        plans.find(|plan| self.instance.accepts(plan) == Some(true)).cloned()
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
