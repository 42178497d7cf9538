//! A limit to start from, for a user who has given none.

use super::plan_detail::delay_at;
use crate::compile;
use crate::confidence::certify::{Effort, certify};
use crate::model::settings::Settings;
use crate::model::{Item, Plan, Problem, Requirement, limits};
use crate::numeric::decimal;

/// A delay from a grid may lie this share above the true one.
const GRID_ERROR: f64 = 1e-3;

/// Between what the fastest and the cheapest plan need for 99% in their slowest case, in round digits.
pub fn suggest_limit(problem: &Problem) -> f64 {
    let usual = Requirement::new(0.0, Requirement::USUAL_TARGET).expect("it is in range");
    let instance = compile::instance(problem, usual, &Settings::default());
    let cases = || instance.demands().map(|demand| demand.case);
    let delay = |plan: &Plan| {
        cases()
            .map(|case| delay_at(&instance.parts(plan, case), usual.allowed().value))
            .fold(0.0, f64::max)
    };
    let tail = |item: &Item| {
        instance.laws(item).map(|law| law.1.quantile(0.995).unwrap_or(f64::MAX)).fold(0.0, f64::max)
    };
    let fastest =
        instance.plan_minimising(|decision, item| tail(&instance.decisions[decision][item]));
    let fast = delay(&fastest);
    let cheap = delay(&instance.cheapest_plan()).max(fast);
    let limit = (fast + 0.4 * (cheap - fast)).clamp(1e-6, limits::LONGEST_LIMIT_MS);
    let places = if cheap - fast > limit / 5.0 { 1 } else { 2 } - limit.log10().floor() as i32;
    let [lower, upper] = [1.0 - GRID_ERROR, 1.0].map(|share| {
        decimal::shift((decimal::shift(limit * share, places) - 1e-4).ceil(), -places)
    });
    let is_met = |case| {
        certify(&instance.parts(&fastest, case), lower, usual.allowed(), Effort::Quick)
            .is_feasible()
    };
    if lower < upper && cases().all(is_met) { lower } else { upper }
}
