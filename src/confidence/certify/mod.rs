//! Guaranteed bounds on one plan's risk, by the cheapest method that settles the question.

mod certificate;
mod count;
mod enclose;
mod long;
mod sum;
pub mod transform;

pub use certificate::Certificate;
use certificate::Contradiction;
pub use long::around_least_limit;
use sum::Sum;

use crate::model::{AllowedRisk, Path, Samples};
use crate::numeric::decimal::{self, Ticks};

/// How hard to try.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Effort {
    /// Only methods that take microseconds. The verdict may stay open.
    Quick,
    /// Until it is known whether the plan meets the target.
    Decide,
    /// Until the risk is also known to a few parts in a thousand.
    Estimate,
    /// Exactly, wherever that is within reach.
    Report,
}

pub fn certify_plan(path: &Path, plan: &[usize], effort: Effort) -> Certificate {
    certify(&path.samples(plan), path.limit, path.allowed, effort)
}

/// Sizes at which each method takes over: partial sums to count, or cells of a grid.
const QUICK_COUNT: f64 = 8e3;
const FAIR_COUNT: f64 = 2e5;
const PATIENT_COUNT: f64 = 1e6;
const LARGEST_COUNT: f64 = 3e6;
const QUICK_CELLS: Ticks = 2048;
const LARGEST_CELLS: Ticks = 1 << 21;
const ROUNDED_CELLS: [usize; 2] = [1 << 17, 1 << 20];
const CURVE_NODES: [usize; 3] = [1024, 4096, 16384];

pub fn certify(
    parts: &[&Samples],
    limit: f64,
    allowed: AllowedRisk,
    effort: Effort,
) -> Certificate {
    let outcome = attempt(parts, limit, allowed, effort);
    debug_assert!(outcome.is_ok(), "two enclosures of one risk contradict each other");
    outcome.unwrap_or(Certificate { low: 0.0, high: 1.0, meets: None })
}

fn attempt(
    parts: &[&Samples],
    limit: f64,
    allowed: AllowedRisk,
    effort: Effort,
) -> Result<Certificate, Contradiction> {
    let Some(sum) = Sum::new(parts, limit) else {
        return Ok(Certificate { low: 1.0, high: 1.0, meets: Some(allowed.exact >= decimal::ONE) });
    };
    // Packets that are lost, or too slow by themselves, put a floor under the risk.
    let floor = count::unusable(&sum, allowed);
    if sum.always_fits() {
        return Ok(floor.certificate);
    }
    let meets = floor.leaves_no_room.then_some(false);
    let mut known = Certificate { low: floor.certificate.low, high: 1.0, meets };
    let settled = |known: &Certificate| {
        let width = (known.high - known.low) / known.low.max(allowed.scale());
        known.meets.is_some()
            && match effort {
                Effort::Quick | Effort::Decide => true,
                Effort::Estimate => width < 1e-2,
                Effort::Report => width < 2e-3,
            }
    };
    if settled(&known) {
        return Ok(known);
    }

    let counting = count::work(&sum);
    if counting <= QUICK_COUNT || effort == Effort::Report && counting <= FAIR_COUNT {
        return Ok(count::exactly(&sum, allowed));
    }
    let cells = sum.cells();
    let exact_at_once = cells <= if effort == Effort::Report { LARGEST_CELLS } else { QUICK_CELLS };
    if effort == Effort::Quick && !exact_at_once {
        return Ok(known);
    }
    // On a lattice the exact transform costs less than the finest curves.
    let curves = if exact_at_once {
        0
    } else if cells <= LARGEST_CELLS {
        if sum.is_long() { 1 } else { 2 }
    } else {
        3
    };
    for &nodes in &CURVE_NODES[..curves] {
        known.narrow(enclose::lowest_risk(&sum, nodes, allowed), 1.0, allowed)?;
        if !settled(&known) {
            known.narrow(0.0, enclose::highest_risk(&sum, nodes, allowed), allowed)?;
        }
        if settled(&known) {
            return Ok(known);
        }
    }
    if !exact_at_once && counting <= PATIENT_COUNT {
        return Ok(count::exactly(&sum, allowed));
    }
    if let Some(step) = sum.lattice_step.filter(|_| cells <= LARGEST_CELLS) {
        let (low, high) = transform::on_lattice(&sum, step).into_inner();
        known.narrow(low, high, allowed)?;
    } else {
        for cells in ROUNDED_CELLS {
            let (low, high) = transform::rounded_both_ways(&sum, cells).into_inner();
            known.narrow(low, high, allowed)?;
            if settled(&known) {
                break;
            }
        }
    }
    if known.meets.is_none() {
        // Such as one spike in 100 samples at 99%, where the spike fits once in a great while.
        if let Some(ceiling) = count::feasible_without_one_tail(&sum, allowed) {
            known.narrow(0.0, ceiling.high, allowed)?;
            known.meets = ceiling.meets;
        }
    }
    if !settled(&known) && effort != Effort::Quick && counting <= LARGEST_COUNT {
        return Ok(count::exactly(&sum, allowed));
    }
    Ok(known)
}

#[cfg(test)]
mod tests;
