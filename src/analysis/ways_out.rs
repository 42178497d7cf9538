//! The nearest figures that can be met, when those that were asked for can't.

use serde::{Deserialize, Serialize};

use super::CaseStanding;
use super::advice::{Advice, advise, round_target};
use super::assess::{Assessment, Verdict};
use crate::confidence::certify::Effort;
use crate::confidence::quantile;
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{Condition, Demand, Stated};
use crate::numeric::decimal::{self, four_digits};
use crate::numeric::order::SharedSort;
use crate::search::find;

/// A target below this is no way out for anyone.
const LEAST_SAFE_TARGET: f64 = 0.5;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Change {
    Limit(Stated, f64),
    Target(Stated, f64),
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

fn from_advice(demand: Demand, advice: &Advice) -> Vec<Change> {
    let target = advice.best_target.filter(|&target| target < demand.allowed.target());
    let limit = advice.least_limit_ms.filter(|&limit| limit > demand.limit);
    let limits = limit.map(|limit| Change::Limit(demand.stated, limit));
    limits.into_iter().chain(target.map(|target| Change::Target(demand.stated, target))).collect()
}

impl WayOut {
    /// Where several cases change one figure, the loosest change serves them all.
    fn joining(changes: impl IntoIterator<Item = Change>) -> Option<Self> {
        let mut all: Vec<Change> = Vec::new();
        for change in changes {
            let loosest = |known: Change| match (known, change) {
                (Change::Limit(a, old), Change::Limit(b, new)) if a == b => {
                    Some(Change::Limit(a, old.max(new)))
                }
                (Change::Target(a, old), Change::Target(b, new)) if a == b => {
                    Some(Change::Target(a, old.min(new)))
                }
                _ => None,
            };
            match all.iter_mut().find_map(|known| Some((loosest(*known)?, known))) {
                Some((joined, known)) => *known = joined,
                None => all.push(change),
            }
        }
        (!all.is_empty()).then_some(Self(all))
    }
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
        let is_main = |own: &Demand| own.stated == Stated::Main && self.advice.is_some();
        let mut asked: Vec<Demand> =
            instance.demands().filter(|own| is_main(own) || is_involved(own.condition())).collect();
        asked.sort_short_by(|a, b| a.stated.cmp(&b.stated));
        asked.dedup_by_key(|own| own.stated);
        for (done, &demand) in asked.iter().enumerate() {
            let advice = match self.advice.filter(|_| is_main(&demand)) {
                Some(known) => Some(known.clone()),
                None if deadline.passed() => None,
                None => {
                    let time = deadline.part(1.0 / (asked.len() - done + 1) as f64);
                    advise(&instance.varying(|own| own.stated == demand.stated), time)
                }
            };
            changes.extend(advice.iter().flat_map(|advice| from_advice(demand, advice)));
        }
        if instance.budget().is_finite() && is_involved(Condition::Budget) {
            let free = instance.without_budget().without_dominated();
            let found = find::cheapest(&free, &free.cheapest_plan(), deadline, 1.0).plan;
            let cost = |plan: Vec<usize>| free.exact_cost(&plan);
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
        for demand in instance.demands() {
            let standing = CaseStanding::new(instance, plan, demand, Effort::Report).standing;
            if !standing.meets {
                let alone = instance.alone(demand);
                changes.push(match quantile::bracket(&alone, &alone.part_of(instance, plan)) {
                    Some(found) => Change::Limit(demand.stated, four_digits(found.meets, 0.0)),
                    None => Change::Target(
                        demand.stated,
                        round_target(standing.assured(instance.dependence))?,
                    ),
                });
            }
        }
        let cost = instance.exact_cost(plan);
        WayOut::joining(
            changes.into_iter().chain((cost > instance.budget()).then(|| Change::budget(cost))),
        )
    }
}

impl Assessment {
    /// Looser limits, or lower targets, with which its plan would be safe.
    pub fn ways_to_safety(&self) -> Vec<WayOut> {
        let failing = self.outlooks.iter().filter(|one| one.verdict != Verdict::Safe);
        let limits = failing.clone().map(|one| Some(Change::Limit(one.stated, one.delay_high?)));
        let targets = failing.map(|one| {
            let target = round_target(one.low).filter(|&target| target >= LEAST_SAFE_TARGET);
            Some(Change::Target(one.stated, target?))
        });
        let ways: [Option<Vec<Change>>; 2] = [limits.collect(), targets.collect()];
        ways.into_iter().flatten().filter_map(WayOut::joining).collect()
    }
}
