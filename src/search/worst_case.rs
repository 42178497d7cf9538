//! A plan's figures in the worst of the demands that are varied.

use crate::confidence::certify::{Certificate, Effort, certify};
use crate::confidence::quantile::{self, Bracket};
use crate::confidence::{judge, union};
use crate::constraint::Instance;
use crate::model::{AllowedRisk, CaseIndex, Demand};
use crate::numeric::tolerance::FINEST_DELAY;

#[derive(Debug, Clone, Copy)]
pub struct LeastLimit {
    pub bracket: Bracket,
    /// The case that needs it.
    pub case: CaseIndex,
}

/// The least limit at which each meets its target. `None` if one loses too many packets for any to do.
pub fn least_limit(instance: &Instance, plan: &[usize]) -> Option<LeastLimit> {
    let mut worst: Option<LeastLimit> = None;
    for demand in instance.varied() {
        let alone = instance.alone(demand);
        let own = alone.part_of(instance, plan);
        let is_within = |so_far: &LeastLimit| {
            judge(&alone.with_limit(so_far.bracket.meets), &own, Effort::Decide).is_feasible()
        };
        if !worst.as_ref().is_some_and(is_within) {
            worst =
                Some(LeastLimit { bracket: quantile::bracket(&alone, &own)?, case: demand.case });
        }
    }
    // Another case's delays may lie between the neighbours on this one's lattice.
    if let Some(LeastLimit { bracket, .. }) =
        worst.as_mut().filter(|own| own.bracket.is_tight && instance.varied().count() > 1)
    {
        bracket.misses = bracket.misses.map(|misses| misses.max(bracket.meets - FINEST_DELAY));
    }
    worst
}

/// The highest risk, each at its own limit, as closely as it can be known.
pub fn highest_risk(instance: &Instance, plan: &[usize]) -> Certificate {
    let risk = |Demand { limit, case, .. }| match instance.dependence.is_independent() {
        true => certify(&instance.parts(plan, case), limit, AllowedRisk::new(0.0), Effort::Report),
        false => union::closely(&instance.parts(plan, case), limit),
    };
    instance.varied().map(risk).fold(
        Certificate { low: 0.0, high: 0.0, meets: None },
        |worst, own| Certificate {
            low: worst.low.max(own.low),
            high: worst.high.max(own.high),
            meets: None,
        },
    )
}
