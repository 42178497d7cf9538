//! Exact counts of the combinations that meet the limit. Only these can settle a tie.

use std::ops::{AddAssign, Mul};

use num_bigint::BigUint;

use super::Certificate;
use super::sum::{Sum, Term};
use crate::model::AllowedRisk;
use crate::numeric::decimal::{self, Ticks};
use crate::numeric::order::SharedSort;

pub struct Unusable {
    pub certificate: Certificate,
    /// Any further miss would fail the target.
    pub leaves_no_room: bool,
}

/// The risk from the samples that the sum has left out.
pub fn unusable(sum: &Sum, allowed: AllowedRisk) -> Unusable {
    let share = left_out(&sum.terms);
    Unusable {
        leaves_no_room: share.compare(allowed).is_ge(),
        certificate: share.certificate(allowed),
    }
}

/// An exact ceiling on the risk, if the target is met even when one segment's slowest samples all
/// count as misses, and every other combination fits.
pub fn feasible_without_one_tail(sum: &Sum, allowed: AllowedRisk) -> Option<Certificate> {
    let overshoot = sum.overshoot();
    (0..sum.terms.len()).find_map(|index| {
        let mut terms = sum.terms.clone();
        let (bins, latest) = (terms[index].bins, decimal::ticks(terms[index].max()) - overshoot);
        let kept = bins.partition_point(|bin| decimal::ticks(bin.delay) <= latest);
        terms[index].bins = bins.get(..kept).filter(|bins| !bins.is_empty())?;
        Some(left_out(&terms).certificate(allowed)).filter(Certificate::is_feasible)
    })
}

fn left_out(terms: &[Term]) -> Share {
    let (mut fitting, mut all) = (BigUint::from(1_u8), BigUint::from(1_u8));
    for term in terms {
        if term.bins.len() < term.samples.bins().len() || term.samples.lost() > 0 {
            fitting *= term.bins.iter().map(|bin| bin.count).sum::<u64>();
            all *= term.samples.total();
        }
    }
    Share { missing: &all - fitting, all }
}

struct Share {
    missing: BigUint,
    all: BigUint,
}

impl Share {
    fn compare(&self, allowed: AllowedRisk) -> std::cmp::Ordering {
        (&self.missing * decimal::ONE as u128).cmp(&(&self.all * allowed.exact as u128))
    }

    fn certificate(&self, allowed: AllowedRisk) -> Certificate {
        let ticks = u128::try_from(&self.missing * decimal::ONE as u128 / &self.all);
        let risk = ticks.map_or(1.0, |ticks| decimal::from_ticks(ticks as Ticks));
        // A miss that is too rare for a tick is still a miss.
        let high = if self.missing.bits() > 0 { risk.max(decimal::from_ticks(1)) } else { 0.0 };
        Certificate { low: risk, high, meets: Some(self.compare(allowed).is_le()) }
    }
}

/// The terms in two halves with about as many partial sums each, and the work of listing them.
fn halves<'a>(sum: &'a Sum) -> ([Vec<&'a Term<'a>>; 2], f64) {
    let cells = sum.lattice_step.map_or(f64::INFINITY, |step| (sum.room / step + 1) as f64);
    let mut terms: Vec<&Term> = sum.terms.iter().collect();
    terms.sort_by_number(|term| -(term.bins.len() as f64));
    let (mut halves, mut sizes, mut work) = ([Vec::new(), Vec::new()], [1.0_f64; 2], 0.0);
    for term in terms {
        let smaller = usize::from(sizes[1] < sizes[0]);
        let pairs = sizes[smaller] * term.bins.len() as f64;
        work += pairs;
        sizes[smaller] = pairs.min(cells);
        halves[smaller].push(term);
    }
    (halves, work)
}

/// How many partial sums [`exactly`] would list, at most.
pub fn work(sum: &Sum) -> f64 {
    halves(sum).1
}

pub fn exactly(sum: &Sum, allowed: AllowedRisk) -> Certificate {
    let all: BigUint = sum.terms.iter().map(|term| BigUint::from(term.samples.total())).product();
    let fitting =
        if all.bits() < 128 { fitting::<u128>(sum).into() } else { fitting::<BigUint>(sum) };
    Share { missing: &all - fitting, all }.certificate(allowed)
}

trait Count: Clone + From<u64> + Mul<Output = Self> + for<'a> AddAssign<&'a Self> {}
impl Count for u128 {}
impl Count for BigUint {}

struct PartialSum<C> {
    delay: Ticks,
    ways: C,
}

/// Meets in the middle: each sum of one half against the sums of the other that still fit.
fn fitting<C: Count>(sum: &Sum) -> C {
    let [left, right] = halves(sum).0.map(|terms| partial_sums::<C>(&terms, sum.room));
    let mut right = right.iter().peekable();
    let (mut total, mut partners) = (C::from(0), C::from(0));
    for own in left.into_iter().rev() {
        while let Some(partner) = right.next_if(|other| own.delay + other.delay <= sum.room) {
            partners += &partner.ways;
        }
        total += &(own.ways * partners.clone());
    }
    total
}

/// Every distinct sum of these terms up to `room`, rising.
fn partial_sums<C: Count>(terms: &[&Term], room: Ticks) -> Vec<PartialSum<C>> {
    let mut sums = vec![PartialSum { delay: 0, ways: C::from(1) }];
    for term in terms {
        let origin = decimal::ticks(term.min());
        let mut next = Vec::new();
        for bin in term.bins {
            let delay = decimal::ticks(bin.delay) - origin;
            next.extend(sums.iter().take_while(|sum| sum.delay + delay <= room).map(|sum| {
                PartialSum { delay: sum.delay + delay, ways: sum.ways.clone() * C::from(bin.count) }
            }));
        }
        next.sort_unstable_by_key(|sum| sum.delay);
        next.dedup_by(|later, kept| {
            let same = later.delay == kept.delay;
            if same {
                kept.ways += &later.ways;
            }
            same
        });
        sums = next;
    }
    sums
}
