//! The law of a sum on a grid, by fast Fourier transforms in a balanced tree.

use std::ops::RangeInclusive;

use realfft::RealFftPlanner;

use super::{Sum, Term};
use crate::model::decimal::{self, Ticks};

/// Probabilities of the cells from 0 up to a last one, beyond which they are dropped.
pub struct Histogram {
    pub masses: Vec<f64>,
    /// A bound on the sum of the masses' absolute errors.
    pub error: f64,
}

/// The risk of a sum whose delays all lie on a lattice: exact but for floating-point error.
pub(super) fn on_lattice(sum: &Sum, step: Ticks) -> RangeInclusive<f64> {
    let step_ms = decimal::from_ticks(step);
    risk(sum, (sum.room / step) as usize, |delay| (delay / step_ms).round())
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
    let histogram = |index: usize| {
        let term: &Term = &sum.terms[index];
        let cell = |delay: f64| cell_of(delay - term.min()) as usize;
        let mut masses = vec![0.0; cell(term.max()).min(last) + 1];
        for bin in term.bins {
            if let Some(mass) = masses.get_mut(cell(bin.delay)) {
                *mass += bin.count as f64;
            }
        }
        masses.iter_mut().for_each(|mass| *mass /= term.samples.total() as f64);
        masses
    };
    let law = convolve_all(sum.terms.len(), last, &histogram);
    let within: f64 = law.masses.chunks(1024).map(|chunk| chunk.iter().sum::<f64>()).sum();
    let error = law.error + 4096.0 * f64::EPSILON;
    1.0 - within - error..=1.0 - within + error
}

/// The law of the sum of `count` histograms, which are made as they are needed.
pub fn convolve_all(count: usize, last: usize, histogram: &dyn Fn(usize) -> Vec<f64>) -> Histogram {
    Tree { planner: RealFftPlanner::new(), last, histogram }.product(0, count)
}

struct Tree<'a> {
    planner: RealFftPlanner<f64>,
    last: usize,
    histogram: &'a dyn Fn(usize) -> Vec<f64>,
}

impl Tree<'_> {
    fn product(&mut self, from: usize, to: usize) -> Histogram {
        if to - from == 1 {
            return Histogram { masses: (self.histogram)(from), error: f64::EPSILON };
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
        // Higham, Accuracy and Stability of Numerical Algorithms, theorem 24.2, for three
        // transforms, with the 2-norm turned into a 1-norm.
        let rounding = 8.0 * f64::EPSILON * f64::from(power.ilog2()) * (size as f64).sqrt();
        let error =
            left.error + right.error + rounding * (norm(&left.masses) + norm(&right.masses));

        let forward = self.planner.plan_fft_forward(size);
        let [mut product, factor] = [left.masses, right.masses].map(|mut masses| {
            masses.resize(size, 0.0);
            let mut spectrum = forward.make_output_vec();
            forward.process(&mut masses, &mut spectrum).expect("the buffers have the planned size");
            spectrum
        });
        product.iter_mut().zip(factor).for_each(|(a, b)| *a *= b / size as f64);
        product[0].im = 0.0;
        product[size / 2].im = 0.0;
        let mut masses = vec![0.0; size];
        let inverse = self.planner.plan_fft_inverse(size);
        inverse.process(&mut product, &mut masses).expect("the buffers have the planned size");
        masses.truncate(length.min(self.last + 1));
        Histogram { masses, error }
    }
}
