//! The frontier of a problem with several cases, by one solve after another. A point's confidence is
//! that of the worst case among those whose target is varied.

use std::collections::VecDeque;

use super::{Band, Point};
use crate::analysis::CertifiedPlan;
use crate::confidence::certify::Effort;
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Plan};
use crate::numeric::tolerance::NEGLIGIBLE_RISK;
use crate::search::find;
use crate::search::optimum::just_under;

/// The first solves spread over this many parts of the band, so that a short time gives all of it.
const FIRST_PARTS: u32 = 8;
/// The most of the remaining time that one proof may take.
const PROOF_TIME: f64 = 0.25;

/// Risks that no solve has spoken for yet.
struct Gap {
    from: AllowedRisk,
    /// Another gap begins here, or the band ends.
    to: f64,
    near: Plan,
    /// Past the band's end, only plans that cost no more than this are of interest.
    last_cost: Option<f64>,
}

pub fn trace(
    instance: &Instance,
    band: Band,
    deadline: Deadline,
    report: &mut dyn FnMut(Point),
) -> bool {
    let at = |part: u32| band.at(f64::from(part) / f64::from(FIRST_PARTS));
    let first = |part: u32| Gap {
        from: at(part),
        to: at(part + 1).value,
        near: instance.cheapest_plan(),
        last_cost: None,
    };
    let (mut gaps, mut is_proven) = ((0..FIRST_PARTS).map(first).collect::<VecDeque<_>>(), true);
    while let Some(Gap { from, to, near, last_cost }) = gaps.pop_front() {
        if deadline.passed() {
            return false;
        }
        let asked = instance.with_allowed(from);
        let found = find::cheapest(&asked, &near, deadline, PROOF_TIME);
        let proven = found.is_proven(&asked);
        is_proven &= proven;
        let Some(plan) = found
            .plan
            .filter(|plan| last_cost.is_none_or(|cost| asked.just_below(asked.cost(plan)) < cost))
        else {
            continue;
        };
        let is_varied = |case| asked.varied().any(|own| own.case == case);
        let certified = CertifiedPlan::new(&asked, &plan, Effort::Report).by_worst_of(is_varied);
        let (risk, cost) = (1.0 - certified.main.confidence.high, certified.cost);
        report(Point {
            certified,
            proven,
            lower_bound: if proven { cost } else { found.lower_bound.min(cost) },
        });

        let (next, is_last) = (just_under(risk), to <= band.tightest.value);
        if next > to || is_last && risk > NEGLIGIBLE_RISK {
            let is_past = risk <= to;
            let from = AllowedRisk::new(if is_past { next } else { next.max(to) });
            gaps.push_back(Gap { from, to, near: plan, last_cost: is_past.then_some(cost) });
        }
    }
    is_proven
}
