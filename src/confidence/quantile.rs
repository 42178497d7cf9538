//! The least limit at which a plan meets its target.

use super::certify::{Effort, around_least_limit, certify};
use super::union;
use crate::model::{Path, limits};
use crate::numeric::decimal::{self, Ticks};
use crate::numeric::tolerance::FINEST_DELAY;

/// Within this share of the delay, a verdict is worth long work only if a few more end the search.
const CLOSE: f64 = 1e-4;
const FEW_STEPS: Ticks = 64;

/// Neighbours on the path's lattice, unless the certifier can't tell what lies between them.
#[derive(Debug, Clone, Copy)]
pub struct Bracket {
    /// `None` if no plan can meet a lower limit.
    pub misses: Option<f64>,
    pub meets: f64,
    /// They are neighbours.
    pub is_tight: bool,
    /// They are further apart than the certifier could bring them in time.
    pub is_rough: bool,
}

/// `None` if the plan loses too many packets for any limit to do.
pub fn bracket(path: &Path, plan: &[usize]) -> Option<Bracket> {
    let (parts, finest) = (path.samples(plan), decimal::ticks(FINEST_DELAY));
    let longest = decimal::ticks(limits::LONGEST_LIMIT_MS);
    let add = |sum: Ticks, delay: f64| (sum + decimal::ticks(delay)).min(longest);
    let fastest = path.origins().into_iter().fold(0, add);
    let (base, step) = match path.lattice_step().filter(|&step| step >= finest) {
        Some(step) => (fastest, step),
        None => (fastest / finest * finest, finest),
    };
    let limit = |steps: Ticks| decimal::from_ticks((base + steps * step).min(longest));
    let meets = |steps: Ticks, effort| match path.dependence.is_independent() {
        true => certify(&parts, limit(steps), path.allowed, effort).meets,
        false => union::meets(&parts, limit(steps), path.allowed),
    };
    let slowest = parts.iter().map(|part| part.max()).fold(0, add);
    let (mut low, mut high) = (-1, (slowest - base).max(0) / step + 1);
    meets(high, Effort::Decide)?.then_some(())?;
    let around = path
        .dependence
        .is_independent()
        .then(|| around_least_limit(&parts, limit(high), path.allowed))
        .flatten();
    if let Some(around) = &around {
        (low, high) = (
            (around.misses - base).div_euclid(step).max(low),
            ((around.meets - base + step - 1) / step).min(high),
        );
    }
    let is_rough = around.is_some_and(|own| !own.is_exact);
    while high - low > 1 && !is_rough {
        let is_worth_work =
            high - low <= FEW_STEPS || limit(low.max(0)) < limit(high) * (1.0 - CLOSE);
        let effort = if is_worth_work { Effort::Decide } else { Effort::Quick };
        // A limit that is too close to call may have neighbours that are not.
        let mut probes =
            [2, 3, 1].into_iter().map(|quarters| (low + (high - low) * quarters / 4).max(low + 1));
        match probes.find_map(|steps| Some((steps, meets(steps, effort)?))) {
            Some((steps, true)) => high = steps,
            Some((steps, false)) => low = steps,
            None => break,
        }
    }
    Some(Bracket {
        misses: (low >= 0).then(|| limit(low)),
        meets: limit(high),
        is_tight: high - low == 1,
        is_rough,
    })
}
