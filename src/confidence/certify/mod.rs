//! Guaranteed bounds on one plan's risk, by the cheapest method that settles the question.

mod count;
mod enclose;
pub mod transform;

use std::ops::RangeInclusive;

use crate::model::decimal::{self, Ticks};
use crate::model::{AllowedRisk, Bin, Instance, Samples};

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

/// What is known for certain about a plan's risk.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Certificate {
    pub low: f64,
    pub high: f64,
    /// Whether the risk is at most the allowed one; `None` when it is too close to call.
    pub meets: Option<bool>,
}

impl Certificate {
    pub fn risk(&self) -> f64 {
        (self.low + self.high) / 2.0
    }

    pub fn is_feasible(&self) -> bool {
        self.meets == Some(true)
    }

    fn narrow(&mut self, low: f64, high: f64, allowed: AllowedRisk) {
        self.low = self.low.max(low);
        self.high = self.high.min(high).max(self.low);
        if self.high < allowed.value {
            self.meets = Some(true);
        } else if self.low > allowed.value {
            self.meets = Some(false);
        }
    }
}

pub fn certify_plan(instance: &Instance, plan: &[usize], effort: Effort) -> Certificate {
    certify(&instance.samples(plan), instance.limit, instance.allowed, effort)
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
    let Some(sum) = Sum::new(parts, limit) else {
        return Certificate { low: 1.0, high: 1.0, meets: Some(allowed.exact >= decimal::ONE) };
    };
    // Packets that are lost, or too slow by themselves, put a floor under the risk.
    let floor = count::unusable(&sum, allowed);
    if sum.always_fits() {
        return floor.certificate;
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
        return known;
    }

    let counting = count::work(&sum);
    if counting <= QUICK_COUNT || effort == Effort::Report && counting <= FAIR_COUNT {
        return count::exactly(&sum, allowed);
    }
    let cells = sum.lattice_step.map_or(Ticks::MAX, |step| sum.room / step);
    let exact_at_once = cells <= if effort == Effort::Report { LARGEST_CELLS } else { QUICK_CELLS };
    if effort == Effort::Quick && !exact_at_once {
        return known;
    }
    // On a lattice the exact transform costs less than the finest curves.
    let curves = if exact_at_once {
        0
    } else if cells <= LARGEST_CELLS {
        2
    } else {
        3
    };
    for &nodes in &CURVE_NODES[..curves] {
        known.narrow(enclose::lowest_risk(&sum, nodes, allowed), 1.0, allowed);
        if !settled(&known) {
            known.narrow(0.0, enclose::highest_risk(&sum, nodes, allowed), allowed);
        }
        if settled(&known) {
            return known;
        }
    }
    if !exact_at_once && counting <= PATIENT_COUNT {
        return count::exactly(&sum, allowed);
    }
    let mut narrow = |risk: RangeInclusive<f64>| {
        known.narrow(*risk.start(), *risk.end(), allowed);
        settled(&known)
    };
    match sum.lattice_step {
        Some(step) if cells <= LARGEST_CELLS => narrow(transform::on_lattice(&sum, step)),
        _ => ROUNDED_CELLS.iter().any(|&cells| narrow(transform::rounded_both_ways(&sum, cells))),
    };
    if known.meets.is_none() {
        // Such as one spike in 100 samples at 99%, where the spike fits once in a great while.
        if let Some(ceiling) = count::feasible_without_one_tail(&sum, allowed) {
            known.narrow(0.0, ceiling.high, allowed);
            known.meets = ceiling.meets;
        }
    }
    if !settled(&known) && effort != Effort::Quick && counting <= LARGEST_COUNT {
        return count::exactly(&sum, allowed);
    }
    known
}

/// One segment's delays, less those that miss the limit whatever the others do.
#[derive(Clone, Copy)]
struct Term<'a> {
    samples: &'a Samples,
    /// Not empty.
    bins: &'a [Bin],
}

impl Term<'_> {
    fn min(&self) -> f64 {
        self.bins[0].delay
    }

    fn max(&self) -> f64 {
        self.bins[self.bins.len() - 1].delay
    }
}

/// A sum of independent delays, each counted from its smallest, against what is left of a limit.
pub struct Sum<'a> {
    terms: Vec<Term<'a>>,
    limit: f64,
    room: Ticks,
    lattice_step: Option<Ticks>,
}

impl<'a> Sum<'a> {
    /// `None` if no combination meets the limit.
    fn new(parts: &[&'a Samples], limit: f64) -> Option<Self> {
        let mut room = decimal::ticks(limit);
        for part in parts {
            room -= decimal::ticks(part.bins().first()?.delay);
            if room < 0 {
                return None;
            }
        }
        let term = |&samples: &&'a Samples| {
            let latest = decimal::ticks(samples.min()) + room;
            let fits = |bin: &Bin| decimal::ticks(bin.delay) <= latest;
            let bins = samples.bins();
            let all_fit = bins.last().is_some_and(fits);
            Term { samples, bins: if all_fit { bins } else { &bins[..bins.partition_point(fits)] } }
        };
        let step =
            parts.iter().try_fold(0, |step, part| Some(decimal::gcd(part.lattice_step()?, step)));
        let lattice_step = step.filter(|&step| step > 0);
        Some(Self { terms: parts.iter().map(term).collect(), limit, room, lattice_step })
    }

    fn always_fits(&self) -> bool {
        self.overshoot() <= 0
    }

    /// How far the slowest combination is past the limit.
    fn overshoot(&self) -> Ticks {
        let spread = |term: &Term| decimal::ticks(term.max()) - decimal::ticks(term.min());
        self.terms.iter().map(spread).sum::<Ticks>() - self.room
    }

    /// The room in ms, and a margin that covers rounding in sums of `f64` delays.
    fn room_with_margin(&self) -> (f64, f64) {
        (decimal::from_ticks(self.room), self.limit * 1e-15 * (self.terms.len() + 4) as f64)
    }
}

#[cfg(test)]
mod tests;
