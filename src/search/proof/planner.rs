//! The table of a planner who is blind to the delays of the choices that are made: it starts from
//! their curve, as if they came last on the path.

use std::collections::BTreeMap;

use super::branch::{Branch, Free};
use super::levels::{Levels, Post};
use super::tables::{LONGEST_CURVE, Rung, Tables};
use crate::confidence::curve::{Curve, Kernel};
use crate::model::deadline::Deadline;

/// The most values in one table, and taps in the kernels that are kept.
const MOST_VALUES: usize = 4 << 20;
const MOST_TAPS: usize = 2 << 20;
/// A row leaves out the early nodes that the levels above it reach less often than this share of the
/// allowed risk, by Chernoff's bound at these multiples of the levels' tilt.
const RARELY: f64 = 1e-3;
const TILTS: [f64; 3] = [1.0, 2.5, 6.0];

pub struct Planner<'a> {
    pub levels: &'a Levels,
    pub tables: &'a Tables,
    deadline: Deadline<'a>,
    /// With each child's extra cost as delay, by price, depth and position.
    kernels: BTreeMap<(Rung, usize, usize), Priced>,
    taps: usize,
    /// Counts the convolutions.
    pub work: u64,
}

struct Priced {
    kernel: Kernel,
    /// At each of the planner's tilts.
    tilted: [f64; TILTS.len()],
}

pub struct Row {
    /// For each open child. Empty where memory ran out.
    pub curves: Vec<Curve>,
    pub best: Curve,
    /// No later node is read.
    pub end: i64,
}

impl<'a> Planner<'a> {
    pub fn new(levels: &'a Levels, tables: &'a Tables, deadline: Deadline<'a>) -> Self {
        Self { levels, tables, deadline, kernels: BTreeMap::new(), taps: 0, work: 0 }
    }

    /// For each level, the time that the planner needs once it has the reference plan's choice there.
    pub fn times_after_each(&mut self, post: Post) -> Option<Vec<f64>> {
        let count = self.levels.levels.len();
        let time = |depth| {
            let mut branch = Branch::whole(self.levels, 1);
            branch.decide(self.levels, depth, 0);
            let rows = self.table(&branch, self.tables.roots[0], &[post])?;
            Some(rows.first()?.best.crossing(post.allowed))
        };
        (0..count).map(time).collect()
    }

    /// A row for each free level, to be read at these posts. Nothing if time is up.
    pub fn table(&mut self, branch: &Branch, rung: Rung, posts: &[Post]) -> Option<Vec<Row>> {
        let levels = self.levels;
        self.keep_kernels(branch, rung)?;
        let priced = |free: &Free| -> Vec<&Priced> {
            free.open.iter().map(|&at| &self.kernels[&(rung, free.depth, at)]).collect()
        };
        let cells = posts.iter().map(|post| post.cell.clamp(-1e15, 1e15));
        let earliest = cells.clone().fold(f64::MAX, f64::min);
        let mut end = cells.fold(f64::MIN, f64::max) as i64 + 2;
        let rarely = RARELY * posts.iter().map(|post| post.allowed).fold(1.0, f64::min).max(1e-12);
        let mut reaches = TILTS.map(|tilt| -libm::log(rarely) / (tilt * levels.tilt));
        let mut ranges = Vec::new();
        for above in branch.free.iter().map(priced) {
            let reach = reaches.into_iter().fold(f64::MAX, f64::min);
            ranges.push((earliest - reach) as i64..=end);
            end += 2 - above.iter().map(|one| one.kernel.first()).min()?;
            for (tilt, reach) in reaches.iter_mut().enumerate() {
                *reach += above.iter().map(|one| one.tilted[tilt]).fold(f64::MIN, f64::max);
            }
        }
        let (mut rows, mut values) = (Vec::<Row>::new(), 0);
        for (free, nodes) in branch.free.iter().zip(ranges).rev() {
            if self.deadline.passed() {
                return None;
            }
            let below = rows.last().map_or(&branch.curve, |row| &row.best).prepared(levels.grid);
            let delayed =
                |one: &Priced| below.delayed_within(&one.kernel, levels.trim, nodes.clone());
            let mut curves: Vec<Curve> = priced(free).into_iter().map(delayed).collect();
            let best =
                Curve::lowest(&curves.iter().collect::<Vec<_>>(), LONGEST_CURVE, levels.trim);
            self.work += curves.len() as u64;
            values += curves.iter().map(Curve::len).sum::<usize>();
            if values > MOST_VALUES {
                curves = Vec::new();
            }
            rows.push(Row { curves, best, end: *nodes.end() });
        }
        rows.reverse();
        Some(rows)
    }

    fn keep_kernels(&mut self, branch: &Branch, rung: Rung) -> Option<()> {
        if self.taps > MOST_TAPS {
            self.kernels.clear();
            self.taps = 0;
        }
        let (levels, rate) = (self.levels, self.tables.cells_per_cost(self.levels, rung));
        for &Free { depth, ref open } in &branch.free {
            let level = &levels.levels[depth];
            for &at in open {
                self.kernels.entry((rung, depth, at)).or_insert_with(|| {
                    let kernel = level.priced_kernel(&level.children[at], rate, levels.grid);
                    self.taps += kernel.len();
                    Priced { tilted: TILTS.map(|tilt| kernel.tilted(tilt * levels.tilt)), kernel }
                });
            }
            (!self.deadline.passed()).then_some(())?;
        }
        Some(())
    }
}
