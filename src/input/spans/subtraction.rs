//! The delay that a farther point adds to a nearer one, from separate measurements of both.

use crate::model::{Basis, ModelError, Samples};
use crate::numeric::decimal;
use crate::numeric::fourier::{Complex64, complex_transform};

const CELLS: usize = 2048;
const ROUNDS: usize = 200;
/// The grid ends at this many times the 95th percentile, so that one stall doesn't make it coarse.
const REACH: f64 = 12.0;
/// Shares are counted in this many parts.
const PARTS: f64 = 1e12;
/// Keeps a cell that the fit has missed from taking all the weight.
const FLOOR: f64 = 1e-9;
/// Kolmogorov and Smirnov's one-sided factor at 1%, and a share for ordinary drift between runs.
const CHANCE: f64 = 1.52;
const DRIFT: f64 = 0.1;

/// Whether `far` is faster than `near` by more than chance, so that it can't be `near` and more.
pub fn contradicts(near: &Samples, far: &Samples) -> bool {
    let (mut nearer, mut near_count, mut far_count) = (near.bins().iter().peekable(), 0.0, 0.0);
    let lead = far.bins().iter().map(|bin| {
        far_count += bin.weight();
        while let Some(own) = nearer.next_if(|own| own.delay <= bin.delay) {
            near_count += own.weight();
        }
        far_count / far.total() as f64 - near_count / near.total() as f64
    });
    let noise = |own: &Samples| own.measured().map_or(0.0, |count| 1.0 / count as f64);
    lead.fold(0.0, f64::max) > DRIFT + CHANCE * (noise(near) + noise(far)).sqrt()
}

/// Of the packets that arrived. What they lack of 1 is past the grid.
fn shares(samples: &Samples, step: f64) -> Vec<f64> {
    let mut all = vec![0.0; CELLS];
    for bin in samples.bins() {
        if let Some(cell) = all.get_mut((bin.delay / step).round() as usize) {
            *cell += bin.weight() / (samples.total() - samples.lost()) as f64;
        }
    }
    all
}

/// By expectation-maximisation: the likeliest shares that, added to `near`, give `far`.
fn added_shares(near: &[f64], far: &[f64]) -> Vec<f64> {
    let transform = complex_transform(2 * CELLS);
    let spectrum = |values: &[f64]| {
        let mut all: Vec<Complex64> = values.iter().map(|&value| value.into()).collect();
        all.resize(2 * CELLS, Complex64::ZERO);
        transform.process(&mut all);
        all
    };
    let filtered = |values: &[f64], filter: &[Complex64]| -> Vec<f64> {
        let mut all = spectrum(values);
        all.iter_mut().zip(filter).for_each(|(own, other)| *own = (*own * other).conj());
        transform.process(&mut all);
        all[..CELLS].iter().map(|own| (own.re / (2 * CELLS) as f64).max(0.0)).collect()
    };
    let forwards = spectrum(near);
    let backwards: Vec<Complex64> = forwards.iter().map(Complex64::conj).collect();
    let (mut leaves_grid, mut left) = (vec![0.0; CELLS], 1.0);
    for (chance, own) in leaves_grid.iter_mut().rev().zip(near) {
        left -= own;
        *chance = left.max(0.0);
    }
    let missing = |all: &[f64]| (1.0 - all.iter().sum::<f64>()).max(0.0);
    let (mut added, mut off_grid) =
        (vec![1.0 / (CELLS + 1) as f64; CELLS], 1.0 / (CELLS + 1) as f64);
    for _ in 0..ROUNDS {
        let fit = filtered(&added, &forwards);
        let surprise = missing(far) / (missing(&fit) + FLOOR);
        let ratios: Vec<f64> =
            far.iter().zip(&fit).map(|(seen, own)| seen / (own + FLOOR)).collect();
        for ((share, support), leaves) in
            added.iter_mut().zip(filtered(&ratios, &backwards)).zip(&leaves_grid)
        {
            *share *= support + surprise * leaves;
        }
        let total = (added.iter().sum::<f64>() + off_grid * surprise).max(f64::MIN_POSITIVE);
        added.iter_mut().for_each(|share| *share /= total);
        off_grid *= surprise / total;
    }
    added
}

/// The delays that `far` has on top of `near`.
pub struct Added {
    /// A cell is this many units of this decimal place.
    units: f64,
    places: i32,
    shares: Vec<f64>,
}

pub fn subtract(near: &Samples, far: &Samples) -> Added {
    let end = far.quantile(0.95 * (1.0 - far.lost_share())).unwrap_or(0.0) * REACH;
    let least_step = end.min(far.max()).max(1e-6) / (CELLS - 2) as f64;
    let places = 1 - least_step.log10().floor() as i32;
    let units = decimal::shift(least_step, places).ceil();
    let step = decimal::shift(units, -places);
    Added { units, places, shares: added_shares(&shares(near, step), &shares(far, step)) }
}

/// `base`, with the delays and losses that `far` has on top of `near`.
pub fn estimate([base, near, far]: [&Samples; 3], added: &Added) -> Result<Samples, ModelError> {
    let delay = |cell: f64| decimal::shift(cell * added.units, -added.places);
    let (step, added) = (delay(1.0), &added.shares);
    let [arriving, near_arriving, far_arriving] =
        [base, near, far].map(|own| 1.0 - own.lost_share());
    let passing = (far_arriving / near_arriving.max(FLOOR)).min(1.0);

    let mut counts = Vec::new();
    let mut count = |delay: f64, share: f64| counts.push((delay, (share * PARTS).round() as u64));
    // Each stretch of the base's delays is added to the grid by itself, however far out it lies.
    let cell_of = |delay: f64| (delay / step).round().min(1e15) as u64;
    let stretch_of = |delay: f64| cell_of(delay) / CELLS as u64;
    for stretch in base.bins().chunk_by(|a, b| stretch_of(a.delay) == stretch_of(b.delay)) {
        let (first, mut sums) = (cell_of(stretch[0].delay), vec![0.0; 2 * CELLS]);
        for bins in stretch.chunk_by(|a, b| cell_of(a.delay) == cell_of(b.delay)) {
            let share =
                passing * bins.iter().map(|bin| bin.weight()).sum::<f64>() / base.total() as f64;
            let from = (cell_of(bins[0].delay) - first) as usize;
            sums[from..].iter_mut().zip(added).for_each(|(sum, own)| *sum += share * own);
        }
        (first..).zip(sums).for_each(|(cell, share)| count(delay(cell as f64), share));
    }
    // What is added past the grid counts as the slowest far packet.
    let off_grid = (1.0 - added.iter().sum::<f64>()).max(0.0);
    count(delay(((base.mean() + far.max()) / step).round()), arriving * passing * off_grid);
    count(f64::INFINITY, 1.0 - arriving * passing);

    let sources = [base, near, far].into_iter().filter(|own| !own.is_quoted());
    let scarcest = sources.map(Samples::measured).min().flatten();
    let fine = Samples::from_counts(counts)?;
    let counted = scarcest.map_or(Ok(fine.clone()), |count| coarsened(&fine, count))?;
    Ok(counted.with_measured(scarcest).with_basis(Basis::Estimated))
}

/// As this many packets, since a finer tail would claim more than was ever seen.
fn coarsened(law: &Samples, packets: u64) -> Result<Samples, ModelError> {
    let (mut share, mut placed) = (0.0, 0);
    Samples::from_counts(law.bins_and_lost().map(|bin| {
        share += bin.weight() / law.total() as f64;
        let reached = (share * packets as f64).round() as u64;
        (bin.delay, reached - std::mem::replace(&mut placed, reached))
    }))
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn a_rare_detour_and_losses_carry_over_to_another_radio() {
        for (seed, mut rng) in seeded(3) {
            let mut draw = |count: usize, radio: f64, is_far: bool| {
                let packet = |_| {
                    let added = match rng.random::<f64>() {
                        _ if !is_far => 0.0,
                        chance if chance < 0.01 => f64::INFINITY,
                        chance if chance < 0.09 => 25.0,
                        _ => 5.0,
                    };
                    radio * (1.0 + rng.random::<f64>()) + added
                };
                Samples::new((0..count).map(packet).collect::<Vec<_>>()).unwrap()
            };
            let (near, far) = (draw(4000, 6.0, false), draw(5000, 6.0, true));
            let (base, truth) = (draw(3000, 2.0, false), draw(50_000, 2.0, true));
            let found = estimate([&base, &near, &far], &subtract(&near, &far)).unwrap();
            for share in [0.5, 0.95, 0.98] {
                let ratio = found.quantile(share).unwrap() / truth.quantile(share).unwrap();
                assert!((0.95..1.06).contains(&ratio), "seed {seed}: {ratio} at {share}");
            }
            assert!((found.lost_share() - far.lost_share()).abs() < 1e-3, "seed {seed}");
            assert_eq!((found.total(), found.basis()), (3000, Basis::Estimated));
            assert!(contradicts(&far, &near) && !contradicts(&near, &far));
            assert!(!contradicts(&near, &draw(100, 6.0, false)), "seed {seed}");
        }
    }
}
