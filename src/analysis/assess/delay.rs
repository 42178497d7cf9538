//! The delay that a plan meets at a given risk.

use crate::analysis::plan_detail::delay_at;
use crate::confidence::certify::Effort;
use crate::confidence::{judge, quantile};
use crate::constraint::Instance;
use crate::model::AllowedRisk;
use crate::numeric::decimal;
use crate::numeric::tolerance::SAME_DELAY;

/// With no more combinations than this, the exact delay is quick to find.
const FEW_COMBINATIONS: f64 = 1e5;
/// Each try moves twice as far as the last.
const MOST_TRIES: i32 = 12;

/// For an instance that has one plan. `None` if more than `allowed` of the packets are lost.
pub fn delay_within(single: &Instance, allowed: AllowedRisk) -> Option<f64> {
    let plan = &vec![0; single.len()];
    let parts = single.samples(plan);
    let combinations: f64 = parts.iter().map(|part| part.bins().len() as f64).product();
    if combinations <= FEW_COMBINATIONS || !single.dependence.is_independent() {
        return quantile::bracket(&single.with_allowed(allowed), plan).map(|found| found.meets);
    }
    let arriving: f64 = parts.iter().map(|part| 1.0 - part.lost_share()).product();
    (1.0 - arriving <= allowed.value).then(|| delay_at(&parts, allowed.value))
}

/// A limit of four digits, from `estimate` up, at which the one plan is certain to meet its target.
/// `own` turns such a limit into the instance's.
pub fn sure_limit(single: &Instance, estimate: f64, own: impl Fn(f64) -> f64) -> Option<f64> {
    let plan = &vec![0; single.len()];
    let moved =
        |tries| decimal::four_digits(estimate * (1.0 - SAME_DELAY), f64::from((1 << tries) - 1));
    (0..MOST_TRIES)
        .map(moved)
        .find(|&limit| judge(&single.with_limit(own(limit)), plan, Effort::Decide).is_feasible())
}
