//! A plan's delays on a plain grid, for figures that need no certificate.

use crate::confidence::certify::transform::convolve_all;
use crate::model::Samples;
use crate::numeric::tolerance::{RISK_DUST, TINY};

const CELLS: usize = 4096;

pub struct Grid<'a> {
    parts: &'a [&'a Samples],
    /// The sum of the parts' smallest delays.
    pub base: f64,
    pub step: f64,
    pub last: usize,
}

impl<'a> Grid<'a> {
    /// `end` falls in the middle of the last cell.
    pub fn new(parts: &'a [&'a Samples], end: f64) -> Self {
        let base: f64 = parts.iter().map(|part| part.min()).sum();
        let last = CELLS.max(16 * parts.len());
        Self {
            parts,
            base,
            step: (end - base).max(end * 1e-9).max(TINY) / (last as f64 + 0.5),
            last,
        }
    }

    pub fn position(&self, part: usize, delay: f64) -> f64 {
        (delay - self.parts[part].min()) / self.step
    }

    pub fn histogram(&self, part: usize) -> Vec<f64> {
        let samples = self.parts[part];
        let mut masses =
            vec![0.0; (self.position(part, samples.max()) as usize).min(self.last) + 2];
        for bin in samples.bins() {
            let (position, share) =
                (self.position(part, bin.delay), bin.weight() / samples.total() as f64);
            if let Some([here, next, ..]) = masses.get_mut(position as usize..) {
                *here += share * (1.0 - position.fract());
                *next += share * position.fract();
            }
        }
        masses.truncate(self.last + 1);
        masses
    }

    fn joined(&self, laws: [&[f64]; 2]) -> Vec<f64> {
        convolve_all(2, self.last, &|index| laws[index].to_vec())
    }

    /// The chance of lying beyond each cell.
    pub fn tails(&self, masses: &[f64]) -> Vec<f64> {
        let mut beyond = 1.0;
        let tail = |cell: usize| {
            beyond -= masses.get(cell).unwrap_or(&0.0);
            if beyond < RISK_DUST { 0.0 } else { beyond }
        };
        (0..=self.last).map(tail).collect()
    }
}

/// Visits each part with the law of all the others. `outside` is the law of those beyond `range`.
pub fn leave_one_out(
    grid: &Grid,
    range: std::ops::Range<usize>,
    outside: &[f64],
    visit: &mut dyn FnMut(usize, &[f64]),
) {
    if range.len() == 1 {
        return visit(range.start, outside);
    }
    let middle = range.start + range.len() / 2;
    for (inner, other) in
        [(range.start..middle, middle..range.end), (middle..range.end, range.start..middle)]
    {
        let law =
            convolve_all(other.len(), grid.last, &|index| grid.histogram(other.start + index));
        leave_one_out(grid, inner, &grid.joined([outside, &law]), visit);
    }
}
