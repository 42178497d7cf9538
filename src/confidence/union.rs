//! The risk that holds however the segments' delays are paired: give each segment an allowance out
//! of the limit, and add up the chances of passing them.

use super::certify::Certificate;
use crate::model::{AllowedRisk, Samples};
use crate::numeric::decimal::{self, Ticks};
use crate::numeric::order::SharedSort;
use crate::numeric::tolerance::SAME_RISK;

/// The part of a risk by which a figure for reporting may be too high.
const REPORTING_TOLERANCE: f64 = 0.01;
/// About how many pairs of allowances one plan may take.
const MOST_PAIRS: usize = 4_000_000;

/// A delay that a segment may take, and its chance of taking longer.
#[derive(Debug, Clone, Copy)]
pub struct Allowance {
    pub delay: f64,
    pub risk: f64,
}

/// Those within the limit and `most_risk`, by rising delay.
pub fn allowances(samples: &Samples, limit: f64, most_risk: f64) -> Vec<Allowance> {
    let mut beyond = samples.lost();
    let from_slowest = samples.bins().iter().rev().map(|bin| {
        let risk = beyond as f64 / samples.total() as f64;
        beyond += bin.count;
        Allowance { delay: bin.delay, risk }
    });
    let within = from_slowest.take_while(|one| one.risk <= most_risk * (1.0 + SAME_RISK));
    let mut all: Vec<Allowance> = within.filter(|one| one.delay <= limit).collect();
    all.reverse();
    all
}

/// The risk that each ms from `from` to `to` takes away.
fn yield_per_ms(from: Allowance, to: Allowance) -> f64 {
    (from.risk - to.risk) / (to.delay - from.delay)
}

/// The allowances that are best at some price of time in risk.
pub fn hull(all: &[Allowance]) -> Vec<Allowance> {
    let mut hull: Vec<Allowance> = Vec::new();
    for &next in all {
        while matches!(hull[..], [.., a, b] if yield_per_ms(a, b) <= yield_per_ms(b, next)) {
            hull.pop();
        }
        hull.push(next);
    }
    hull
}

/// `risk` is guaranteed, and no choice of allowances gives less than `least`.
#[derive(Debug, Clone, Copy)]
struct Bound {
    least: f64,
    risk: f64,
}

/// Allowances for some of the segments.
#[derive(Clone, Copy, Default)]
struct Partial {
    /// Beyond their smallest allowances.
    spent: Ticks,
    risk: f64,
    /// What it adds to the relaxation's risk.
    excess: f64,
}

/// Spends `room` where it yields most. Returns the risk, and the yield at which the room ran out.
fn spend_greedily(lists: &[Vec<Allowance>], mut room: Ticks) -> (f64, f64) {
    let hulls: Vec<Vec<Allowance>> = lists.iter().map(|list| hull(list)).collect();
    let of_step =
        |&(part, from): &(usize, usize)| yield_per_ms(hulls[part][from], hulls[part][from + 1]);
    let of_part = |part: usize| (0..hulls[part].len() - 1).map(move |from| (part, from));
    let mut steps: Vec<(usize, usize)> = (0..hulls.len()).flat_map(of_part).collect();
    steps.sort_by_number(|step| -of_step(step));
    let (mut reached, mut price) = (vec![0; hulls.len()], None);
    for (part, from) in steps {
        if reached[part] != from {
            continue;
        }
        let [before, after] = [from, from + 1].map(|at| decimal::ticks(hulls[part][at].delay));
        if after - before <= room {
            (room, reached[part]) = (room - (after - before), from + 1);
        } else {
            price.get_or_insert(of_step(&(part, from)));
        }
    }
    (hulls.iter().zip(reached).map(|(hull, at)| hull[at].risk).sum(), price.unwrap_or(0.0))
}

/// Keeps, of partials by rising time, those that have less risk than the last kept: by at least
/// `grain`, or by more if they would be over `most`. Returns the most risk that this can cost.
fn thin(partials: &mut Vec<Partial>, grain: f64, most: usize) -> f64 {
    let mut keep_apart = |gap: f64| {
        let mut last = f64::INFINITY;
        partials.retain(|one| {
            let is_kept = one.risk < last - gap;
            last = if is_kept { one.risk } else { last };
            is_kept
        });
        (partials.len() > most).then(|| (partials[0].risk - last) / most as f64)
    };
    let forced = keep_apart(grain);
    forced.inspect(|&gap| _ = keep_apart(gap)).unwrap_or(0.0) + grain
}

/// Figures above `most_risk` only say that the truth is above it too. The best allowances are a
/// knapsack, in which the relaxation's price rules out most of them.
fn bound(parts: &[&Samples], limit: f64, most_risk: f64, tolerance: f64) -> Bound {
    let lists: Vec<_> = parts.iter().map(|part| allowances(part, limit, most_risk)).collect();
    let spend = |room: Ticks, list: &Vec<Allowance>| {
        Some(room - decimal::ticks(list.first()?.delay)).filter(|&room| room >= 0)
    };
    let Some(room) = lists.iter().try_fold(decimal::ticks(limit), spend) else {
        return Bound { least: 1.0, risk: 1.0 };
    };
    let (greedy, price) = spend_greedily(&lists, room);
    let priced =
        |list: &[Allowance], one: &Allowance| one.risk + price * (one.delay - list[0].delay);
    let best =
        |list: &Vec<Allowance>| list.iter().map(|one| priced(list, one)).fold(f64::MAX, f64::min);
    let bests: Vec<f64> = lists.iter().map(best).collect();
    let slack = SAME_RISK * (greedy + price * limit) * parts.len() as f64;
    let relaxed = bests.iter().sum::<f64>() - price * decimal::from_ticks(room) - slack;
    let to_beat = greedy.min(most_risk * (1.0 + SAME_RISK));
    if relaxed >= to_beat * (1.0 - tolerance) {
        return Bound { least: relaxed.clamp(0.0, 1.0), risk: greedy.min(1.0) };
    }

    let (gap, most) = (to_beat - relaxed + slack, (MOST_PAIRS / parts.len()).isqrt());
    let grain = tolerance * relaxed.max(0.0) / (2 * parts.len()) as f64;
    let (mut partials, mut error) = (vec![Partial::default()], 0.0);
    for (list, best) in lists.iter().zip(bests) {
        let origin = decimal::ticks(list[0].delay);
        let useful = list.iter().map(|one| (one, priced(list, one) - best));
        let own = useful.filter(|&(_, excess)| excess <= gap).map(|(one, excess)| Partial {
            spent: decimal::ticks(one.delay) - origin,
            risk: one.risk,
            excess,
        });
        let mut own: Vec<Partial> = own.collect();
        error += thin(&mut own, grain, most);
        let pairs = own.iter().flat_map(|a| {
            let joined = partials.iter().map(move |b| Partial {
                spent: a.spent + b.spent,
                risk: a.risk + b.risk,
                excess: a.excess + b.excess,
            });
            joined.filter(|sum| sum.spent <= room && sum.risk <= to_beat && sum.excess <= gap)
        });
        let mut joined: Vec<Partial> = pairs.collect();
        joined.sort_unstable_by(|a, b| a.spent.cmp(&b.spent).then(a.risk.total_cmp(&b.risk)));
        error += thin(&mut joined, grain, most);
        partials = joined;
    }
    let risk = partials.last().map_or(greedy, |best| best.risk.min(greedy)).min(1.0);
    // What thinning dropped may have lain just within `to_beat`, and its stand-in just beyond.
    let least = if error > 0.0 { (risk.min(to_beat) - error).max(relaxed) } else { risk };
    Bound { least: least.clamp(0.0, risk), risk }
}

/// Whether the guaranteed risk is within the allowed one; `None` when it is too close to call.
pub fn meets(parts: &[&Samples], limit: f64, allowed: AllowedRisk) -> Option<bool> {
    bound(parts, limit, allowed.value, 0.0).certificate(allowed).meets
}

impl Bound {
    fn certificate(self, allowed: AllowedRisk) -> Certificate {
        let is_within = |risk: f64| risk <= allowed.value * (1.0 + SAME_RISK);
        if is_within(self.risk) {
            let high = self.risk.min(allowed.value);
            return Certificate { low: self.least.min(high), high, meets: Some(true) };
        }
        let meets = (!is_within(self.least)).then_some(false);
        Certificate { low: self.least, high: self.risk, meets }
    }
}

/// As closely as the number of allowances lets it be known.
pub fn closely(parts: &[&Samples], limit: f64) -> Certificate {
    let Bound { least, risk } = bound(parts, limit, 1.0, 0.0);
    Certificate { low: least, high: risk, meets: None }
}

/// `high` is guaranteed, and the best allowances give no less than `low`.
pub fn certify(parts: &[&Samples], limit: f64, allowed: AllowedRisk) -> Certificate {
    let rough = bound(parts, limit, 1.0, REPORTING_TOLERANCE).certificate(allowed);
    if rough.meets.is_some() {
        return rough;
    }
    match bound(parts, limit, allowed.value, 0.0).certificate(allowed) {
        fine if fine.is_feasible() => fine,
        fine => Certificate { meets: fine.meets, ..rough },
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::testing::{enumerated_union_risk, lumpy_instance, seeded, smooth_instance};

    #[test]
    fn it_is_the_best_choice_of_allowances_and_decides_exactly() {
        let lumpy = seeded(400).map(|(_, mut rng)| lumpy_instance(&mut rng, 1));
        let mut met = 0;
        for (seed, instance) in
            lumpy.chain((0..20).map(|seed| smooth_instance(seed, 3))).enumerate()
        {
            let parts = instance.samples(&vec![0; instance.len()]);
            let limit = instance.limit * if seed < 400 { 1.0 } else { 0.45 };
            let truth = enumerated_union_risk(&parts, limit);
            let found = certify(&parts, limit, instance.allowed);
            assert!(found.low <= truth + 1e-12 && truth - 1e-12 <= found.high, "seed {seed}");
            assert!(found.high <= truth * 1.02 + 1e-12, "seed {seed}: {found:?}, {truth}");
            if truth > 0.0 && truth < 1.0 {
                met += 1;
                let decide = |risk| certify(&parts, limit, AllowedRisk::new(risk)).meets;
                assert_eq!(
                    [decide(truth), decide(truth * 0.9999)],
                    [Some(true), Some(false)],
                    "seed {seed}"
                );
            }
        }
        assert!(met > 80, "{met}");
    }

    #[test]
    fn no_pairing_of_the_samples_is_worse() {
        for (seed, mut rng) in seeded(200) {
            let mut columns: [Vec<f64>; 3] =
                [(); 3].map(|()| (0..20).map(|_| f64::from(rng.random_range(0..30))).collect());
            let parts = columns.clone().map(|column| Samples::new(column).unwrap());
            let guaranteed = certify(&parts.each_ref(), 70.0, AllowedRisk::new(0.1)).high;
            for column in &mut columns {
                column.sort_by(f64::total_cmp);
                column[rng.random_range(10..20)..].reverse();
            }
            let late = (0..20).filter(|&row| columns.iter().map(|c| c[row]).sum::<f64>() > 70.0);
            assert!(late.count() as f64 / 20.0 <= guaranteed + 1e-12, "seed {seed}");
        }
    }

    #[test]
    fn allowances_add_up_in_decimals() {
        let parts = [0.1, 0.2].map(|delay| Samples::new([delay]).unwrap());
        assert_eq!(meets(&parts.each_ref(), 0.3, AllowedRisk::new(0.0)), Some(true));
    }
}
