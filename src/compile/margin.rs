//! A stated margin as an ordinary problem, whose feasible plans are those that hold with it.

use std::sync::Arc;

use crate::confidence::sample_size::has_enough;
use crate::constraint::Instance;
use crate::model::{AllowedRisk, Demand, Item, Samples, Stress, limits};
use crate::numeric::decimal::{self, Ticks};

/// A margin's figures are whole numbers of these parts.
const PARTS: Ticks = 100_000;

fn in_parts(value: f64) -> Ticks {
    decimal::ticks(value) / (decimal::ONE / PARTS)
}

pub struct Stressed {
    pub instance: Instance,
    /// A delay with the margin is this many parts of the instance's.
    delay_parts: Ticks,
    /// A risk with the margin is this many times the instance's.
    pub misses: f64,
}

impl Stressed {
    pub fn new(instance: &Instance, Stress { slower, misses }: Stress) -> Self {
        let laws = || instance.decisions.iter().flatten().flat_map(|item| instance.laws(item));
        if laws().all(|(_, samples)| samples.is_quoted()) {
            return Self { instance: instance.clone(), delay_parts: PARTS, misses: 1.0 };
        }
        let (growth, times) = (PARTS + in_parts(slower), in_parts(misses));
        let loosest = instance.demands().map(|demand| demand.allowed.exact).max().unwrap_or(0);
        // Without quotes, a lower limit does what longer delays do, and copies no samples.
        let (laws, delay_parts) = match laws().any(|(_, samples)| samples.is_quoted()) {
            false => (instance.clone(), growth),
            true => {
                let laws = instance.with_samples(|samples| match samples.is_quoted() {
                    true => Arc::new(thinned(samples, loosest, times)),
                    false => Arc::new(samples.stretched(growth as f64 / PARTS as f64)),
                });
                (laws, PARTS)
            }
        };
        let mut stressed = Self { instance: laws, delay_parts, misses };
        let tightened = instance.demands().map(|demand| Demand {
            limit: stressed.own_delay(demand.limit),
            // Rounded up, so that 1 in 300 is a third of 1%.
            allowed: AllowedRisk::from_ticks((demand.allowed.exact * PARTS + times - 1) / times),
            ..demand
        });
        stressed.instance = stressed.instance.with_demands(tightened);
        stressed
    }

    /// The instance's delay that stands for one with the margin.
    pub fn own_delay(&self, delay: f64) -> f64 {
        let ticks = decimal::ticks(delay.min(limits::LONGEST_LIMIT_MS));
        decimal::from_ticks(ticks * PARTS / self.delay_parts)
    }

    pub fn delay_scale(&self) -> f64 {
        self.delay_parts as f64 / PARTS as f64
    }
}

/// The problem whose best plan is the best safe one. A segment in which no option has enough
/// samples keeps them all, and its plans then get the verdict that says so.
pub fn safe_plans(instance: &Instance, stress: Stress) -> Instance {
    Stressed::new(&well_measured(instance), stress).instance
}

pub fn well_measured(instance: &Instance) -> Instance {
    let mut strictest = vec![1.0_f64; instance.case_count()];
    for Demand { case, allowed, .. } in instance.demands() {
        strictest[case.0] = strictest[case.0].min(allowed.value);
    }
    let is_enough = |item: &&Item| {
        instance.laws(item).all(|(case, samples)| has_enough(samples, strictest[case.0]))
    };
    let filter = |items: &Vec<Item>| {
        let kept: Vec<Item> = items.iter().filter(is_enough).cloned().collect();
        if kept.is_empty() { items.clone() } else { kept }
    };
    instance.with_decisions(instance.decisions.iter().map(filter).collect())
}

/// A quote's own misses must not be multiplied along with the others. So the part of its tail that
/// a target could forgive is made that many times rarer.
fn thinned(quote: &Samples, forgiven: Ticks, times: Ticks) -> Samples {
    let total = Ticks::from(quote.total());
    let weight = times / decimal::gcd(times, PARTS);
    let new_total = total * weight.min(Ticks::from(limits::COUNT.most) / total);
    let (mut beyond, mut new_beyond) = (total, new_total);
    let bin = |(delay, count): (f64, u64)| {
        beyond -= Ticks::from(count);
        let kept = beyond * (new_total / total);
        let is_forgiven = beyond * decimal::ONE <= forgiven * total;
        let next = if is_forgiven { (kept * PARTS + times - 1) / times } else { kept };
        (delay, (std::mem::replace(&mut new_beyond, next) - next) as u64)
    };
    Samples::from_counts(quote.counts().map(bin)).expect("a quote's delays are valid")
}
