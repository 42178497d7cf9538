//! Guaranteed bounds on the risk as a function of the time allowed.
//!
//! A [`Curve`] joins values on a grid with straight lines, and never lies above the falling
//! function that it stands for. Adding a delay shifts the curve's corners off the grid, where
//! straight lines would cut above them; so each convex corner is first lowered by half its second
//! difference. That costs an error of the order of the step squared, where rounding every sample
//! down costs a whole step.

mod law;

use std::ops::RangeInclusive;

pub use law::Law;

use crate::model::Samples;
use crate::numeric::simd::{self, BLOCK, Tap, WINDOW};

const F32_ROUNDING: f64 = f32::EPSILON as f64 / 2.0;

fn lowered(value: f64, allowance: f64) -> f64 {
    value - allowance * value.abs()
}

/// Which way a curve errs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Side {
    /// The curve lies below `risk(t)`.
    Lower,
    /// The curve lies below `−risk(−t)`, which falls too, so the same code bounds from above.
    Upper,
}

impl Side {
    pub fn sign(self) -> f64 {
        if self == Self::Lower { 1.0 } else { -1.0 }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Grid {
    /// In ms.
    pub step: f64,
    /// Every delay lies on a node, so only the nodes matter and corners need no lowering.
    pub on_lattice: bool,
    pub side: Side,
    /// No kernel on this grid spans more cells, give or take two.
    pub longest_kernel: usize,
}

impl Grid {
    /// Covers the relative rounding error of one convolution, its inputs' included.
    fn allowance(self) -> f64 {
        (BLOCK + self.longest_kernel / BLOCK + 16) as f64 * F32_ROUNDING
    }
}

/// One option's delays on a grid, each shared between two nodes so that its mean is kept.
#[derive(Debug, Clone)]
pub struct Kernel {
    first: i64,
    span: usize,
    taps: Vec<Tap>,
    /// What the packets that miss every limit add to a curve.
    lost: f32,
}

impl Kernel {
    /// Delays count from `origin`, plus `shift` cells. Those above `cutoff` count as lost.
    pub fn new(samples: &Samples, origin: f64, cutoff: f64, shift: f64, grid: Grid) -> Self {
        let bins = &samples.bins()[..samples.bins().partition_point(|bin| bin.delay <= cutoff)];
        let cells_per_ms = grid.side.sign() / grid.step;
        let shift = if grid.on_lattice { shift.floor() } else { shift };
        let position = |delay: f64| {
            let cells = (delay - origin) * cells_per_ms;
            shift + if grid.on_lattice { simd::nearest(cells) } else { cells }
        };
        let ends =
            [bins.first(), bins.last()].map(|bin| bin.map_or(0.0, |bin| position(bin.delay)));
        let first = ends[0].min(ends[1]).floor();
        let span = (ends[0].max(ends[1]) - first) as usize + 1;
        assert!(span <= grid.longest_kernel + 2, "the allowance for rounding rests on this span");
        let mut counts = vec![0.0; span + 1];
        let mut kept = 0;
        for bin in bins {
            let cells = position(bin.delay) - first;
            let (whole, count) = (cells as i32, bin.weight());
            let (cell, beyond) = (whole as usize, cells - f64::from(whole));
            counts[cell] += count * (1.0 - beyond);
            counts[cell + 1] += count * beyond;
            kept += bin.count;
        }
        let total = samples.total() as f64;
        let mut taps = Vec::with_capacity(counts.len().min(2 * bins.len()));
        for (cell, &count) in counts.iter().enumerate() {
            if count > 0.0 {
                taps.push(Tap { lead: (span - cell) as u32, weight: (count / total) as f32 });
            }
        }
        let lost =
            lowered(grid.side.sign() * (samples.total() - kept) as f64 / total, grid.allowance())
                as f32;
        Self { first: first as i64, span, taps, lost }
    }

    /// No delay lies before this node.
    pub fn first(&self) -> i64 {
        self.first
    }

    /// `ln E[exp(θ·delay)] / θ`, in cells, over the packets that arrive.
    pub fn tilted(&self, theta: f64) -> f64 {
        let least = self.taps.last().map_or(0, |tap| tap.lead);
        let term =
            |tap: &Tap| f64::from(tap.weight) * libm::exp(-theta * f64::from(tap.lead - least));
        let slowest = self.first as f64 + self.span as f64 - f64::from(least);
        slowest + libm::log(self.taps.iter().map(term).sum::<f64>().max(1e-300)) / theta
    }

    /// In cells.
    pub fn span(&self) -> usize {
        self.span
    }

    pub fn len(&self) -> usize {
        self.taps.len()
    }
}

/// Values at the nodes from `start` on. The first also holds to the left, the last to the right.
#[derive(Debug, Clone)]
pub struct Curve {
    start: i64,
    values: Vec<f32>,
}

/// A curve with its corners lowered, ready for any number of kernels.
#[derive(Debug, Clone)]
pub struct Prepared(Curve);

/// How much of a curve's flat ends may be cut off.
#[derive(Debug, Clone, Copy)]
pub struct Trim {
    /// As a share of the end's own value, or of `risk_scale` if that is larger.
    pub share: f32,
    pub risk_scale: f32,
}

impl Curve {
    /// The risk of a path with no segments.
    pub fn no_delay(side: Side) -> Self {
        let values = if side == Side::Lower { vec![1.0, 0.0] } else { vec![0.0, -1.0] };
        Self { start: -1, values }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Without spare capacity, for keeping.
    pub fn compacted(mut self) -> Self {
        self.values.shrink_to_fit();
        self
    }

    fn end(&self) -> i64 {
        self.start + self.len() as i64
    }

    fn node(&self, index: i64) -> f32 {
        self.values[(index - self.start).clamp(0, self.len() as i64 - 1) as usize]
    }

    /// The value at a position in cells.
    pub fn at(&self, position: f64) -> f64 {
        let position = position.clamp(self.start as f64, self.end() as f64);
        let (index, beyond) = (position.floor() as i64, position - position.floor());
        f64::from(self.node(index)) * (1.0 - beyond) + f64::from(self.node(index + 1)) * beyond
    }

    /// The last node above `level`: `None` if there is none, and infinity if all are.
    pub fn last_above(&self, level: f64) -> Option<f64> {
        match self.values.partition_point(|&value| f64::from(value) > level) {
            0 => None,
            all if all == self.len() => Some(f64::INFINITY),
            count => Some((self.start + count as i64 - 1) as f64),
        }
    }

    /// About where it falls to `level`.
    pub fn crossing(&self, level: f64) -> f64 {
        let Some(node) = self.last_above(level) else { return f64::NEG_INFINITY };
        let (high, low) = (self.at(node), self.at(node + 1.0));
        node + if high > low { (high - level) / (high - low) } else { 0.0 }
    }

    /// Whether, up to the node `end`, it is nowhere as much as `tolerance` below `other` delayed by `cells`.
    pub fn trails(&self, other: &Self, cells: i64, tolerance: f32, end: i64) -> bool {
        // Elsewhere one of the two is flat, and the ends of this range stand for all of it.
        let last = end.min(self.end());
        let first = (other.start + cells).min(last);
        (first..=last).rev().all(|node| other.node(node - cells) - self.node(node) < tolerance)
    }

    pub fn prepared(&self, grid: Grid) -> Prepared {
        let (first, last) = (self.values[0], self.values[self.len() - 1]);
        // The extra node on the left keeps the flat start when the next one has to drop.
        let padded = [&[first; 2][..], &self.values, &[last; 5]].concat();
        let cut = if grid.on_lattice { 0.0 } else { 0.500_001 };
        let mut values = simd::with_corners_cut(&padded, cut, grid.allowance() as f32);
        values.truncate(self.len() + 2);
        Prepared(Self { start: self.start - 1, values })
    }

    /// The same bound on a grid with twice the step.
    pub fn coarsened(&self) -> Self {
        let value = |index: i64| f64::from(self.node(index));
        let excess = |odd: i64| ((value(odd - 1) + value(odd + 1)) / 2.0 - value(odd)).max(0.0);
        let start = self.start.div_euclid(2) - 1;
        let values = (start..self.end().div_euclid(2) + 3).map(|i| {
            lowered(value(2 * i) - excess(2 * i - 1).max(excess(2 * i + 1)), 2.0 * F32_ROUNDING)
                as f32
        });
        let mut coarse = Self { start, values: values.collect() };
        coarse.make_falling();
        coarse
    }

    /// A curve below all of `curves`, of at most `longest` nodes.
    pub fn lowest(curves: &[&Self], longest: usize, trim: Trim) -> Self {
        let start = curves.iter().map(|curve| curve.start).min().unwrap_or(0);
        let end = curves.iter().map(|curve| curve.end()).max().unwrap_or(1);
        let mut values = vec![f32::INFINITY; ((end - start) as usize).min(longest)];
        for curve in curves {
            let cell = |node: i64| (node - start).min(values.len() as i64) as usize;
            let (from, to) = (cell(curve.start), cell(curve.end()));
            simd::cap(&mut values[..from], curve.values[0]);
            simd::take_lower(&mut values[from..to], &curve.values);
            simd::cap(&mut values[to..], curve.node(end));
        }
        values.push(curves.iter().map(|curve| curve.node(end)).fold(f32::INFINITY, f32::min));
        Self { start, values }.trimmed(trim)
    }

    /// Fills the dips that lowering leaves. The true function falls, so it is no lower than any
    /// later value; the node before a filled dip drops to keep the line below the new corner.
    fn make_falling(&mut self) {
        let (mut highest, mut in_dip) = (f32::NEG_INFINITY, false);
        for value in self.values.iter_mut().rev() {
            if *value < highest {
                (*value, in_dip) = (highest, true);
            } else if in_dip {
                (*value, highest, in_dip) = (highest, *value, false);
            } else {
                highest = *value;
            }
        }
    }

    fn trimmed(mut self, trim: Trim) -> Self {
        let slack = |end: f32| trim.share * end.abs().max(trim.risk_scale);
        let (first, last) = (self.values[0], self.values[self.len() - 1]);
        let keep = self.values.partition_point(|&value| value - last > slack(last));
        self.values.truncate(keep);
        self.values.push(last);
        let skip = self.values.partition_point(|&value| first - value <= slack(first)).max(1) - 1;
        self.values.drain(..skip);
        self.start += skip as i64;
        self
    }
}

impl Prepared {
    /// The curve after one more delay.
    pub fn delayed(&self, kernel: &Kernel, trim: Trim) -> Curve {
        self.delayed_within(kernel, trim, i64::MIN..=i64::MAX)
    }

    /// The same, but flat before these nodes, and some way past them as low as can be.
    pub fn delayed_within(&self, kernel: &Kernel, trim: Trim, nodes: RangeInclusive<i64>) -> Curve {
        let Curve { start, values: source } = &self.0;
        let (start, whole) = (start + kernel.first, source.len() + kernel.span);
        let length = nodes.end().saturating_sub(start - 2).clamp(1, whole as i64) as usize;
        let skipped = nodes.start().saturating_sub(start).clamp(0, length as i64 - 1) as usize;
        let mut padded = Vec::with_capacity(whole + kernel.span + WINDOW);
        padded.resize(kernel.span, source[0]);
        padded.extend_from_slice(source);
        padded.resize(whole + kernel.span + WINDOW, source[source.len() - 1]);

        let mut values = vec![kernel.lost; (length - skipped).next_multiple_of(WINDOW)];
        for (index, totals) in values.as_chunks_mut().0.iter_mut().enumerate() {
            for block in kernel.taps.chunks(BLOCK) {
                simd::add_weighted(totals, &padded[skipped + index * WINDOW..], block);
            }
        }
        if length < whole {
            // Only a lower curve is cut short, and no risk is below that of the lost packets.
            *values.last_mut().expect("it has a window") = kernel.lost;
        }
        let mut curve = Curve { start: start + skipped as i64, values };
        curve.make_falling();
        curve.trimmed(trim)
    }
}

#[cfg(test)]
mod tests;
