use super::{Curve, F32_ROUNDING, Grid};
use crate::numeric::simd::{self, DOT_LANES, dot};

/// A lower curve read as the law of a delay that is never slower than the true one.
pub struct Law {
    /// Each cell's probability, from the slowest cell to the fastest.
    masses: Vec<f32>,
    /// The curve in the same order: `tails[i]` lies beyond `masses[i]`.
    tails: Vec<f32>,
    slowest_node: i64,
    on_lattice: bool,
}

impl Law {
    pub fn new(curve: &Curve, grid: Grid) -> Self {
        let mut tails = curve.values.clone();
        tails.reverse();
        let masses = simd::differences(&tails);
        Self { masses, tails, slowest_node: curve.end() - 1, on_lattice: grid.on_lattice }
    }

    /// A lower bound on the risk that this delay and then `rest` take more than `position` cells.
    pub fn risk_with(&self, rest: &Curve, position: f64) -> f64 {
        let position = position.clamp(-1e15, 1e15);
        let first = position.floor() as i64 - self.slowest_node;
        let arriving = if self.on_lattice {
            self.dot(rest, first)
        } else {
            // The mean of a broken line over one cell is a quadratic blend of three nodes.
            let beyond = position - position.floor();
            let (early, late) = ((1.0 - beyond) * (1.0 - beyond) / 2.0, beyond * beyond / 2.0);
            early * self.dot(rest, first)
                + (1.0 - early - late) * self.dot(rest, first + 1)
                + late * self.dot(rest, first + 2)
        };
        let roundings = (self.masses.len() / DOT_LANES + 2 * DOT_LANES + 8) as f64;
        (f64::from(self.tails[0]) + arriving) * (1.0 - roundings * F32_ROUNDING)
    }

    /// The masses against `rest` from node `first` on.
    fn dot(&self, rest: &Curve, first: i64) -> f64 {
        let clamp = |node: i64| (node - first).clamp(0, self.masses.len() as i64) as usize;
        let (from, to) = (clamp(rest.start), clamp(rest.end()));
        let mass = |from: usize, to: usize| f64::from(self.tails[to]) - f64::from(self.tails[from]);
        let flat_ends = mass(0, from) * f64::from(rest.values[0])
            + mass(to, self.masses.len()) * f64::from(rest.node(rest.end()));
        if from == to {
            return flat_ends;
        }
        let values = &rest.values[(first + from as i64 - rest.start) as usize..][..to - from];
        flat_ends + f64::from(dot(&self.masses[from..to], values))
    }
}
