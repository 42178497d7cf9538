//! Branch and bound that proves a plan cheapest, or that there is none. `docs/design.md` explains
//! the bound.

mod descent;
mod levels;
mod tables;

use serde::{Deserialize, Serialize};

pub use descent::Found;
use descent::Quest;
use levels::Levels;
use tables::Tables;

use crate::deadline::Deadline;
use crate::model::{AllowedRisk, Instance};

/// One of `count` parts of a job, for threads or workers that never talk to each other.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Share {
    pub index: usize,
    pub count: usize,
}

impl Share {
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

/// What a proof reports as it goes.
pub enum Step {
    /// A feasible plan, cheaper than any before.
    Cheaper(Found),
    /// No feasible plan in this share costs less, apart from those reported.
    Bound(f64),
}

/// Nodes to spend on the whole gap before closing it from below, which yields bounds on the way.
const DIRECT_NODES: u64 = 1500;
/// How many times the work of one round the next should be.
const GROWTH: f64 = 4.0;

pub struct Prover<'a> {
    instance: &'a Instance,
    levels: Levels,
    tables: Tables,
    pub deadline: Deadline<'a>,
    pub nodes: u64,
}

impl<'a> Prover<'a> {
    /// `reference` is a plan like those sought. Any risk from the instance's upwards may be asked.
    pub fn new(instance: &'a Instance, reference: &[usize], deadline: Deadline<'a>) -> Self {
        let levels = Levels::new(instance, reference);
        Self { instance, tables: Tables::new(&levels), levels, deadline, nodes: 0 }
    }

    /// No plan within the allowed risk costs less. Infinite when there is no such plan.
    pub fn lower_bound(&mut self, allowed: AllowedRisk) -> f64 {
        let cheapest = self.instance.cost(&self.instance.cheapest_plan());
        self.tables.tune(&self.levels, allowed, self.deadline).max(cheapest)
    }

    /// Searches below the cost of a known feasible plan until that search is complete, or time is
    /// up. Returns the last bound, which equals the cheapest cost when the proof is whole.
    pub fn close_gap(
        &mut self,
        allowed: AllowedRisk,
        mut best: f64,
        share: Share,
        report: &mut dyn FnMut(Step),
    ) -> f64 {
        let mut bound = self.lower_bound(allowed).min(best);
        let mut stride = (best - bound) / 8.0;
        // A plan too close to call stands between the bound and anything dearer.
        let mut ceiling = f64::INFINITY;
        let (mut node_limit, mut last_work) = (DIRECT_NODES, f64::INFINITY);
        loop {
            let goal = self.instance.just_below(best);
            if bound > goal {
                bound = best;
            }
            report(Step::Bound(bound.min(ceiling)));
            if bound == best || self.deadline.passed() {
                return bound.min(ceiling);
            }
            let direct = node_limit == DIRECT_NODES;
            let budget = if direct || bound + 1.5 * stride >= goal { goal } else { bound + stride };
            let nodes_before = self.nodes;
            let quest = Quest { allowed, budget, share, node_limit, first_only: false };
            let outcome = self.search(quest, &mut |found| {
                best = found.cost;
                report(Step::Cheaper(found));
            });
            ceiling = ceiling.min(outcome.undecided_cost);
            if outcome.complete {
                bound = if budget == goal { best } else { budget.min(best) };
            }
            if !direct {
                let work = (self.nodes - nodes_before + 50) as f64;
                stride *=
                    (libm::log(GROWTH) / libm::log((work / last_work).max(1.01))).clamp(0.5, 1.5);
                last_work = work;
            }
            node_limit = u64::MAX;
        }
    }

    /// Looks for any plan within the allowed risk, whatever it costs.
    pub fn any_plan(&mut self, allowed: AllowedRisk) -> Existence {
        self.any_plan_within(allowed, f64::MAX)
    }

    pub fn any_plan_within(&mut self, allowed: AllowedRisk, budget: f64) -> Existence {
        let quest =
            Quest { allowed, budget, share: Share::WHOLE, node_limit: u64::MAX, first_only: true };
        let mut first = None;
        let outcome = self.search(quest, &mut |found| first = Some(found));
        match first {
            Some(found) => Existence::Found(found),
            None if outcome.complete && outcome.undecided_cost.is_infinite() => Existence::None,
            None => Existence::Unknown,
        }
    }
}

pub enum Existence {
    Found(Found),
    /// Proven.
    None,
    Unknown,
}

#[cfg(test)]
mod tests;
