//! The table of a planner who is blind to the delays of the choices that are made: it starts from
//! their curve, as if they came last on the path.

use std::collections::HashMap;

use super::grid::Threshold;
use super::layout::CaseTables;
use super::tables::{LONGEST_CURVE, PriceStep};
use crate::confidence::curve::{Curve, Kernel};
use crate::model::deadline::Deadline;
use crate::numeric::tolerance::TINY;
use crate::search::proof::{Choice, Order};

/// The most values in one table, and taps in the kernels that are kept.
const MOST_VALUES: usize = 4 << 20;
const MOST_TAPS: usize = 2 << 20;
/// A row leaves out the early nodes that the levels above it reach less often than this share of the
/// allowed risk, by Chernoff's bound at these multiples of the case's tilt.
const RARELY: f64 = 1e-3;
const TILTS: [f64; 3] = [1.0, 2.5, 6.0];

/// A level that is still to be decided.
pub struct Free {
    pub depth: usize,
    /// The positions of the children that it may take, rising.
    pub open: Vec<usize>,
}

impl Free {
    pub fn choices(&self) -> impl Iterator<Item = Choice> + Clone {
        self.open.iter().map(|&position| Choice { depth: self.depth, position })
    }
}

pub struct Planner<'a> {
    pub case: &'a CaseTables,
    deadline: Deadline<'a>,
    /// With each child's extra cost as delay, by price, depth and position.
    kernels: HashMap<(PriceStep, usize, usize), Priced>,
    taps: usize,
    /// Counts the convolutions.
    pub work: u64,
}

struct Priced {
    kernel: Kernel,
    /// At each of the planner's tilts.
    tilted: [f64; TILTS.len()],
}

/// One free level's curves.
pub struct NodeRow {
    /// For each open child. Empty where memory ran out.
    pub curves: Vec<Curve>,
    pub best: Curve,
    /// No later node is read.
    pub end: i64,
}

impl<'a> Planner<'a> {
    pub fn new(case: &'a CaseTables, deadline: Deadline<'a>) -> Self {
        Self { case, deadline, kernels: HashMap::new(), taps: 0, work: 0 }
    }

    /// For each level, the time that the planner needs once it has the reference plan's choice there.
    pub fn times_after_each(&mut self, order: &Order, threshold: Threshold) -> Option<Vec<f64>> {
        let CaseTables { grid, tables, .. } = self.case;
        let time = |taken: usize| {
            let others = order.levels.iter().enumerate().filter(|own| own.0 != taken);
            let free: Vec<Free> = others
                .map(|(depth, level)| Free { depth, open: (0..level.children.len()).collect() })
                .collect();
            let made =
                grid.after(&Curve::no_delay(grid.grid.side), Choice { depth: taken, position: 0 });
            let rows = self.table(&made, &free, tables.roots[0], &[threshold])?;
            Some(rows.first()?.best.crossing(threshold.allowed))
        };
        (0..order.len()).map(time).collect()
    }

    /// A row for each free level, to be read at these thresholds. `made` bounds the delay of the
    /// other levels' choices. Nothing if time is up.
    pub fn table(
        &mut self,
        made: &Curve,
        free: &[Free],
        price: PriceStep,
        thresholds: &[Threshold],
    ) -> Option<Vec<NodeRow>> {
        let (grid, tilt) = (&self.case.grid, self.tilt());
        self.keep_kernels(free, price)?;
        let priced = |free: &Free| -> Vec<&Priced> {
            free.open.iter().map(|&at| &self.kernels[&(price, free.depth, at)]).collect()
        };
        let cells = thresholds.iter().map(|own| own.cell.clamp(-1e15, 1e15));
        let earliest = cells.clone().fold(f64::MAX, f64::min);
        let mut end = cells.fold(f64::MIN, f64::max) as i64 + 2;
        let rarely =
            RARELY * thresholds.iter().map(|own| own.allowed).fold(1.0, f64::min).max(TINY);
        let mut reaches = TILTS.map(|multiple| -libm::log(rarely) / (multiple * tilt));
        let mut ranges = Vec::new();
        for above in free.iter().map(priced) {
            let reach = reaches.into_iter().fold(f64::MAX, f64::min);
            ranges.push((earliest - reach) as i64..=end);
            end += 2 - above.iter().map(|one| one.kernel.first()).min()?;
            for (index, reach) in reaches.iter_mut().enumerate() {
                *reach += above.iter().map(|one| one.tilted[index]).fold(f64::MIN, f64::max);
            }
        }

        let (mut rows, mut values) = (Vec::<NodeRow>::new(), 0);
        for (free, nodes) in free.iter().zip(ranges).rev() {
            if self.deadline.passed() {
                return None;
            }
            let below = rows.last().map_or(made, |row| &row.best).prepared(grid.grid);
            let delayed =
                |one: &Priced| below.delayed_within(&one.kernel, grid.trim, nodes.clone());
            let mut curves: Vec<Curve> = priced(free).into_iter().map(delayed).collect();
            let best = Curve::lowest(&curves.iter().collect::<Vec<_>>(), LONGEST_CURVE, grid.trim);
            self.work += curves.len() as u64;
            values += curves.iter().map(Curve::len).sum::<usize>();
            if values > MOST_VALUES {
                curves = Vec::new();
            }
            rows.push(NodeRow { curves, best, end: *nodes.end() });
        }
        rows.reverse();
        Some(rows)
    }

    /// Per cell.
    fn tilt(&self) -> f64 {
        self.case.grid.worth.tilt * self.case.grid.grid.step
    }

    fn keep_kernels(&mut self, free: &[Free], price: PriceStep) -> Option<()> {
        if self.taps > MOST_TAPS {
            self.kernels.clear();
            self.taps = 0;
        }
        let (CaseTables { grid, tables, .. }, tilt) = (self.case, self.tilt());
        let rate = tables.cells_per_cost(grid, price);
        for level in free {
            for choice in level.choices() {
                self.kernels.entry((price, choice.depth, choice.position)).or_insert_with(|| {
                    let kernel = grid.priced_kernel(choice, rate);
                    self.taps += kernel.len();
                    Priced { tilted: TILTS.map(|multiple| kernel.tilted(multiple * tilt)), kernel }
                });
            }
            (!self.deadline.passed()).then_some(())?;
        }
        Some(())
    }
}
