//! The law of a sum on a grid, by fast Fourier transforms in a balanced tree.

use std::ops::RangeInclusive;

use super::sum::{Sum, Term};
use crate::model::AllowedRisk;
use crate::numeric::decimal::{self, Ticks};
use crate::numeric::fourier::{Complex64, RealTransform};

/// Sums are taken in blocks of this many cells, which limits their rounding error.
const BLOCK: usize = 1024;

/// Probabilities of a run of cells. The others are negligible, or past the last that matters.
struct Histogram {
    first: usize,
    masses: Vec<f64>,
    /// A bound on the sum of the absolute errors of all cells up to that last one.
    error: f64,
}

impl Histogram {
    /// Drops the cells past `last`, and at each end those that hold at most `negligible` in all.
    fn trimmed(mut self, last: usize, negligible: f64) -> Self {
        self.masses.truncate((last + 1).saturating_sub(self.first));
        let count_faint = |masses: &mut dyn Iterator<Item = &f64>| {
            let mut total = 0.0;
            let is_faint = |mass: &&f64| {
                total += mass.abs();
                total <= negligible
            };
            masses.take_while(is_faint).count()
        };
        let end = self.masses.len() - count_faint(&mut self.masses.iter().rev());
        let start = count_faint(&mut self.masses[..end].iter());
        let masses = if start < end { self.masses[start..end].to_vec() } else { vec![0.0] };
        Self { first: self.first + start, masses, error: self.error + 2.0 * negligible }
    }
}

/// A sum's law as those of its halves. Only single numbers are wanted of the last and largest
/// convolution, so it takes no transform.
pub(super) struct Halves {
    left: Histogram,
    /// With the chance of each cell or an earlier one.
    right: Histogram,
    last: usize,
    error: f64,
}

impl Halves {
    pub fn new(sum: &Sum, last: usize, cell_of: impl Fn(f64) -> f64) -> Self {
        let histogram = |index: usize| {
            let term: &Term = &sum.terms[index];
            let cell = |delay: f64| cell_of(delay - term.min()) as usize;
            let mut masses = vec![0.0; cell(term.max()).min(last) + 1];
            for bin in term.bins {
                if let Some(mass) = masses.get_mut(cell(bin.delay)) {
                    *mass += bin.weight();
                }
            }
            let total = term.samples.total() as f64;
            masses.iter_mut().for_each(|mass| *mass /= total);
            masses
        };
        let mut tree = Tree { transforms: Vec::new(), last, histogram: &histogram };
        let middle = sum.terms.len() / 2;
        let (left, mut right) = (tree.product(0, middle), tree.product(middle, sum.terms.len()));
        let mut before = 0.0;
        for block in right.masses.chunks_mut(BLOCK) {
            let mut sum = 0.0;
            for mass in block {
                sum += *mass;
                *mass = before + sum;
            }
            before += sum;
        }
        let blocks = last.min(left.masses.len() + right.masses.len()) / BLOCK;
        Self {
            error: left.error + right.error + (2 * BLOCK + blocks) as f64 * f64::EPSILON,
            left,
            right,
            last,
        }
    }

    /// Of taking more than this many cells.
    fn risk(&self, cells: usize) -> RangeInclusive<f64> {
        let Self { left, right, error, .. } = self;
        let right_within = |cell: usize| {
            let spare = cells.checked_sub(left.first + cell + right.first);
            spare.map_or(0.0, |spare| right.masses[spare.min(right.masses.len() - 1)])
        };
        let block_sum = |(index, block): (usize, &[f64])| -> f64 {
            block.iter().zip(index * BLOCK..).map(|(mass, cell)| mass * right_within(cell)).sum()
        };
        let risk = 1.0 - left.masses.chunks(BLOCK).enumerate().map(block_sum).sum::<f64>();
        risk - error..=risk + error
    }

    /// A cell that passes the test, where the one before it doesn't. One past the last if none does.
    fn first(&self, passes: impl Fn(RangeInclusive<f64>) -> bool) -> usize {
        let (mut low, mut high) = (0, self.last + 1);
        while low < high {
            let middle = (low + high) / 2;
            if passes(self.risk(middle)) { high = middle } else { low = middle + 1 }
        }
        high
    }

    /// Every earlier cell is sure to miss the target.
    pub fn first_unsure(&self, allowed: AllowedRisk) -> usize {
        self.first(|risk| *risk.start() <= allowed.value)
    }

    /// With room for the error of another transform, so that any can confirm it.
    pub fn first_sure(&self, allowed: AllowedRisk) -> Option<usize> {
        Some(self.first(|risk| risk.end() + 2.0 * self.error < allowed.value))
            .filter(|&cell| cell <= self.last)
    }
}

/// The risk of a sum whose delays all lie on a lattice: exact but for floating-point error.
pub(super) fn on_lattice(sum: &Sum, step: Ticks) -> RangeInclusive<f64> {
    let (step_ms, last) = (decimal::from_ticks(step), (sum.room / step) as usize);
    match super::long::whole_law(sum) {
        Some(law) => law.risk(last),
        None => risk(sum, last, |delay| (delay / step_ms).round()),
    }
}

/// Encloses the risk by rounding every delay down, and then up.
pub(super) fn rounded_both_ways(sum: &Sum, cells: usize) -> RangeInclusive<f64> {
    let (room, margin) = sum.room_with_margin();
    let (long_step, short_step) = ((room + margin) / cells as f64, (room - margin) / cells as f64);
    let optimistic = risk(sum, cells, |delay| (delay / long_step).floor());
    if short_step <= 0.0 {
        return *optimistic.start()..=1.0;
    }
    let pessimistic = risk(sum, cells, |delay| (delay / short_step).ceil());
    *optimistic.start()..=*pessimistic.end()
}

fn risk(sum: &Sum, last: usize, cell_of: impl Fn(f64) -> f64) -> RangeInclusive<f64> {
    Halves::new(sum, last, cell_of).risk(last)
}

/// The law, from cell 0 to at most `last`, of the sum of `count` histograms, which are made as they
/// are needed.
pub fn convolve_all(count: usize, last: usize, histogram: &dyn Fn(usize) -> Vec<f64>) -> Vec<f64> {
    let law = Tree { transforms: Vec::new(), last, histogram }.product(0, count);
    [vec![0.0; law.first.min(last)], law.masses].concat()
}

struct Tree<'a> {
    transforms: Vec<RealTransform>,
    last: usize,
    histogram: &'a dyn Fn(usize) -> Vec<f64>,
}

impl Tree<'_> {
    fn product(&mut self, from: usize, to: usize) -> Histogram {
        if to - from <= 1 {
            let masses = if to > from { (self.histogram)(from) } else { vec![1.0] };
            return Histogram { first: 0, masses, error: f64::EPSILON };
        }
        let middle = (from + to) / 2;
        let (left, right) = (self.product(from, middle), self.product(middle, to));
        self.convolve(left, right)
    }

    fn convolve(&mut self, left: Histogram, right: Histogram) -> Histogram {
        let length = left.masses.len() + right.masses.len() - 1;
        let power = length.next_power_of_two().max(8);
        let size = if power / 4 * 3 >= length { power / 4 * 3 } else { power };
        let norm = |masses: &[f64]| masses.iter().map(|mass| mass * mass).sum::<f64>().sqrt();
        // A radix-2 pass errs by at most 3.4 ε in the 2-norm (Higham, Accuracy and Stability of
        // Numerical Algorithms, theorem 24.2). Larger powers of two are such passes with some
        // twiddles exact, and so is the unpacking of a real transform. A radix-3 pass errs by
        // less than the two that `power` counts for it. Two transforms forth and one back come to
        // 5.1 ε a pass on the sum of the norms; the rest covers the product and the twiddles' angles.
        // The root turns the 2-norm into a 1-norm.
        let rounding = 8.0 * f64::EPSILON * f64::from(power.ilog2()) * (size as f64).sqrt();
        let rounding = rounding * (norm(&left.masses) + norm(&right.masses));
        let (first, error) = (left.first + right.first, left.error + right.error + rounding);

        let known = self.transforms.iter().position(|transform| transform.size() == size);
        let index = known.unwrap_or_else(|| {
            self.transforms.push(RealTransform::new(size));
            self.transforms.len() - 1
        });
        let transform = &mut self.transforms[index];
        let (mut masses, mut product) = (vec![0.0; size], transform.spectrum());
        let mut factor = product.clone();
        for (given, spectrum) in [(left.masses, &mut product), (right.masses, &mut factor)] {
            masses[..given.len()].copy_from_slice(&given);
            masses[given.len()..].fill(0.0);
            transform.forward(&masses, spectrum);
        }
        let scale = 1.0 / size as f64;
        product.iter_mut().zip(factor).for_each(|(a, b)| *a *= b * scale);
        // The Hartley transform is its own inverse, so one table of twiddles serves both ways.
        write_hartley(&product, &mut masses);
        transform.forward(&masses, &mut product);
        write_hartley(&product, &mut masses);
        masses.truncate(length);
        Histogram { first, masses, error }.trimmed(self.last, rounding / 16.0)
    }
}

/// From the first half of a real sequence's Fourier transform.
fn write_hartley(spectrum: &[Complex64], values: &mut [f64]) {
    let half = values.len() / 2;
    let (lower, upper) = values.split_at_mut(half);
    lower.iter_mut().zip(spectrum).for_each(|(value, z)| *value = z.re - z.im);
    upper.iter_mut().rev().zip(&spectrum[1..]).for_each(|(value, z)| *value = z.re + z.im);
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn the_rounding_bound_holds_against_exact_counts_at_every_kind_of_size() {
        let lengths = (2..13).flat_map(|power| [3 << (power - 2), 1 << power]);
        for ((seed, mut rng), length) in seeded(22).zip(lengths) {
            for density in [0.01, 1.0] {
                // Their totals are powers of two, so that shares and their products are exact.
                let counts = [(); 2].map(|()| {
                    let count = |_| {
                        if rng.random_bool(density) { rng.random_range(0..1_u64 << 12) } else { 0 }
                    };
                    let mut counts: Vec<u64> = (0..length).map(count).collect();
                    let total = counts.iter().sum::<u64>();
                    counts[length - 1] += (total + 1).next_power_of_two() - total;
                    counts
                });
                let totals = counts.each_ref().map(|counts| counts.iter().sum::<u64>() as f64);
                let shares = |index: usize| {
                    counts[index].iter().map(|&count| count as f64 / totals[index]).collect()
                };
                let law = Tree { transforms: Vec::new(), last: 2 * length, histogram: &shares }
                    .product(0, 2);
                let mut exact = vec![0; 2 * length - 1];
                for (start, count) in counts[0].iter().enumerate() {
                    exact[start..]
                        .iter_mut()
                        .zip(&counts[1])
                        .for_each(|(sum, other)| *sum += count * other);
                }
                let found = |cell: usize| {
                    cell.checked_sub(law.first).and_then(|at| law.masses.get(at)).unwrap_or(&0.0)
                };
                let errors = exact
                    .iter()
                    .enumerate()
                    .map(|(cell, &ways)| (found(cell) - ways as f64 / totals[0] / totals[1]).abs());
                let error: f64 = errors.sum();
                assert!(error <= law.error / 4.0, "seed {seed}: {error} against {}", law.error);
            }
        }
    }
}
