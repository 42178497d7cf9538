//! The nearest figures that can be met, when those that were asked for can't.

use serde::{Deserialize, Serialize};

use super::advice::{Advice, advise, round_target};
use super::assess::{Assessment, Verdict};
use super::{CertifiedPlan, Standing};
use crate::confidence::certify::Effort;
use crate::confidence::quantile;
use crate::model::deadline::Deadline;
use crate::model::{Condition, Demand, Instance};
use crate::numeric::decimal::{self, four_digits};
use crate::search::find;

/// A target below this is no way out for anyone.
const LEAST_SAFE_TARGET: f64 = 0.5;

/// A requirement goes by its place, with the main one first.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Change {
    Limit(usize, f64),
    Target(usize, f64),
    Budget(f64),
}

impl Change {
    /// Up to a whole hundredth.
    pub fn budget(cost: f64) -> Self {
        Self::Budget(decimal::shift(decimal::shift(cost, 2).ceil(), -2))
    }
}

/// Changes that together leave a plan.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct WayOut(pub Vec<Change>);

fn from_advice(index: usize, demand: Demand, advice: &Advice) -> Vec<Change> {
    let target = advice.best_target.filter(|&target| target < demand.allowed.target());
    let limit = advice.least_limit_ms.filter(|&limit| limit > demand.limit);
    let limits = limit.map(|limit| Change::Limit(index, limit));
    limits.into_iter().chain(target.map(|target| Change::Target(index, target))).collect()
}

pub struct DeadEnd<'a> {
    /// It has no plan.
    pub instance: &'a Instance,
    /// A single change must be to one of these, if they are known.
    pub conflict: Option<&'a [Condition]>,
    /// For the main requirement, if it has been worked out.
    pub advice: Option<&'a Advice>,
    pub closest: Option<&'a [usize]>,
}

impl DeadEnd<'_> {
    /// Each single change that will do, or else several that let the closest plan through.
    pub fn ways_out(&self, deadline: Deadline) -> Vec<WayOut> {
        let (instance, mut changes) = (self.instance, Vec::new());
        let is_involved = |one: Condition| self.conflict.is_none_or(|all| all.contains(&one));
        let count = instance.demands().count();
        for (index, demand) in instance.demands().enumerate() {
            let others = instance.demands().enumerate().filter(|other| other.0 != index);
            let first =
                instance.with_demands([demand].into_iter().chain(others.map(|other| other.1)));
            let advice = match self.advice.filter(|_| index == 0) {
                Some(known) => Some(known.clone()),
                None if !is_involved(Condition::Requirement(index)) => None,
                None => advise(&first, deadline.part(1.0 / (count - index + 1) as f64)),
            };
            changes.extend(advice.iter().flat_map(|advice| from_advice(index, demand, advice)));
        }
        if instance.budget.is_finite() && is_involved(Condition::Budget) {
            let free = instance.without_budget().without_dominated();
            let found = find::cheapest(&free, &free.cheapest_plan(), deadline).plan;
            let cost = |plan: Vec<usize>| decimal::sum(free.items(&plan).map(|item| item.cost));
            changes.extend(found.map(cost).map(Change::budget));
        }
        match changes.is_empty() {
            true => self.for_closest().into_iter().collect(),
            false => changes.into_iter().map(|change| WayOut(vec![change])).collect(),
        }
    }

    fn for_closest(&self) -> Option<WayOut> {
        let instance = self.instance;
        let fallback = || {
            let free = instance.without_budget().with_demands([]);
            find::guess(&free, &free.cheapest_plan(), Deadline::never())
        };
        let obeying = self.closest.filter(|plan| instance.broken_rule(plan).is_none());
        let plan = &obeying.map(<[usize]>::to_vec).or_else(fallback)?;
        let mut changes = Vec::new();
        for (index, demand) in instance.demands().enumerate() {
            let standing =
                Standing::new(&instance.samples(plan), demand, instance.dependence, Effort::Report);
            if !standing.meets {
                let limit = quantile::bracket(&instance.with_demands([demand]), plan);
                changes.push(match limit {
                    Some(found) => Change::Limit(index, four_digits(found.meets, 0.0)),
                    None => {
                        Change::Target(index, round_target(standing.assured(instance.dependence))?)
                    }
                });
            }
        }
        let cost = CertifiedPlan::new(instance, plan, Effort::Quick).cost;
        changes.extend((cost > instance.budget).then(|| Change::budget(cost)));
        (!changes.is_empty()).then_some(WayOut(changes))
    }
}

impl Assessment {
    /// Looser limits, or lower targets, with which its plan would be safe.
    pub fn ways_to_safety(&self) -> Vec<WayOut> {
        let failing = self.outlooks.iter().enumerate().filter(|one| one.1.verdict != Verdict::Safe);
        let limits =
            failing.clone().map(|(index, one)| Some(Change::Limit(index, one.delay_high?)));
        let targets = failing.map(|(index, one)| {
            let target = round_target(one.low).filter(|&target| target >= LEAST_SAFE_TARGET);
            Some(Change::Target(index, target?))
        });
        let ways: [Option<Vec<Change>>; 2] = [limits.collect(), targets.collect()];
        ways.into_iter().flatten().filter(|all| !all.is_empty()).map(WayOut).collect()
    }
}
