//! One case's delays on a grid, level by level.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::confidence::curve::{Curve, Grid, Kernel, Side, Trim};
use crate::model::{Demand, Path, Samples};
use crate::numeric::decimal;
use crate::numeric::tolerance::delay_margin;
use crate::search::proof::{Choice, Order};
use crate::search::weights::spread;

/// On a lattice, the step may come out half as long as this allows.
const MOST_KERNEL_CELLS: usize = 4096;
/// Keeps the shifts that costs cause small enough for their rounding not to matter.
pub const LARGEST_SHIFT: f64 = 1e7;

pub struct GridChild {
    /// The part of its cost that this case bears.
    pub cost: f64,
    samples: Arc<Samples>,
    /// Once a search has needed it.
    kernel: OnceCell<Kernel>,
}

/// Totals of the children's costs, over some levels.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    /// Of the first children, which are the reference plan's.
    pub reference: f64,
    pub cheapest: f64,
    pub dearest: f64,
}

pub struct GridLevel {
    /// In the tree's order.
    pub children: Vec<GridChild>,
    /// Over this level and all below it.
    pub onward: Totals,
    origin: f64,
    cutoff: f64,
}

/// A requirement on the grid.
#[derive(Clone, Copy)]
pub struct Threshold {
    /// Where the limit lies, rounded up.
    pub cell: f64,
    pub allowed: f64,
}

impl Threshold {
    pub fn later(self, cells: f64) -> Self {
        Self { cell: self.cell + cells, ..self }
    }
}

/// What time is worth near the reference plan.
#[derive(Clone, Copy)]
pub struct Worth {
    /// Of a ms of delay.
    pub price: f64,
    /// How fast the risk falls at the limit, per ms.
    pub tilt: f64,
}

pub struct CaseGrid {
    pub levels: Vec<GridLevel>,
    pub grid: Grid,
    pub trim: Trim,
    /// One for each of the case's requirements.
    pub thresholds: Vec<Threshold>,
    pub worth: Worth,
}

impl CaseGrid {
    pub fn new(
        path: &Path,
        demands: &[Demand],
        order: &Order,
        worth: Worth,
        resolution: f64,
    ) -> Self {
        let path = &path.with_limit(demands.iter().map(|demand| demand.limit).fold(0.0, f64::max));
        let (origins, room) = (path.origins(), decimal::from_ticks(path.room().max(0)));
        let (margin, mut onward) = (delay_margin(path.limit, path.len()), Totals::default());
        let from_last = order.levels.iter().rev().map(|level| {
            let items =
                level.children.iter().map(|child| &path.decisions[level.decision][child.item]);
            let children: Vec<GridChild> = items
                .map(|item| GridChild {
                    cost: item.cost,
                    samples: item.samples.clone(),
                    kernel: OnceCell::new(),
                })
                .collect();
            let costs = children.iter().map(|child| child.cost);
            onward.reference += children[0].cost;
            onward.cheapest += costs.clone().fold(f64::INFINITY, f64::min);
            onward.dearest += costs.fold(f64::NEG_INFINITY, f64::max);
            let origin = origins[level.decision];
            GridLevel { children, onward, origin, cutoff: origin + room + margin }
        });
        let mut levels: Vec<GridLevel> = from_last.collect();
        levels.reverse();

        let mut reference = vec![0; path.len()];
        order.fill(&mut reference, std::iter::repeat(0));
        let wanted = wanted_step(path, &reference, &levels, resolution).max(margin);
        let threshold = |demand: &Demand| Threshold {
            cell: choose_grid(&path.with_limit(demand.limit), wanted, margin).1,
            allowed: demand.allowed.value,
        };
        let risk_scale = demands.iter().map(|demand| demand.allowed.scale()).fold(1.0, f64::min);
        let trim = Trim { share: 2e-5, risk_scale: risk_scale as f32 };
        let (grid, thresholds) =
            (choose_grid(path, wanted, margin).0, demands.iter().map(threshold).collect());
        Self { levels, grid, trim, thresholds, worth }
    }

    pub fn cost(&self, Choice { depth, position }: Choice) -> f64 {
        self.levels[depth].children[position].cost
    }

    /// Over the levels from `depth` on.
    pub fn onward(&self, depth: usize) -> Totals {
        self.levels.get(depth).map_or(Totals::default(), |level| level.onward)
    }

    pub fn kernel(&self, choice: Choice) -> &Kernel {
        let child = &self.levels[choice.depth].children[choice.position];
        child.kernel.get_or_init(|| self.priced_kernel(choice, 0.0))
    }

    /// With the child's extra cost as delay.
    pub fn priced_kernel(&self, choice: Choice, cells_per_cost: f64) -> Kernel {
        let extra = self.cost(choice) - self.cost(Choice { position: 0, ..choice });
        self.kernel_on(self.grid, choice, (extra * cells_per_cost).min(1e3 * LARGEST_SHIFT))
    }

    fn kernel_on(&self, grid: Grid, Choice { depth, position }: Choice, shift: f64) -> Kernel {
        let level = &self.levels[depth];
        Kernel::new(&level.children[position].samples, level.origin, level.cutoff, shift, grid)
    }

    pub fn after(&self, curve: &Curve, choice: Choice) -> Curve {
        curve.prepared(self.grid).delayed(self.kernel(choice), self.trim)
    }

    /// The curve of two choices. A curve's first step costs its bound half a cell, so this starts
    /// on a finer grid.
    pub fn sharp_curve(&self, choices: [Choice; 2]) -> Curve {
        let spans: usize = choices.iter().map(|&choice| self.kernel(choice).span() + 1).sum();
        let room = self.grid.longest_kernel / spans;
        let halvings = if self.grid.on_lattice { 0 } else { room.clamp(1, 16).ilog2() };
        let grid = Grid { step: self.grid.step / f64::from(1 << halvings), ..self.grid };
        let fine = choices.iter().fold(Curve::no_delay(grid.side), |curve, &choice| {
            curve.prepared(grid).delayed(&self.kernel_on(grid, choice, 0.0), self.trim)
        });
        (0..halvings).fold(fine, |curve, _| curve.coarsened())
    }

    pub fn risk_at(&self, curve: &Curve, cell: f64) -> f64 {
        curve.at(if self.grid.on_lattice { cell.floor() } else { cell })
    }

    pub fn misses(&self, curve: &Curve, thresholds: &[Threshold]) -> bool {
        thresholds.iter().any(|own| self.risk_at(curve, own.cell) > own.allowed)
    }
}

fn wanted_step(path: &Path, reference: &[usize], levels: &[GridLevel], resolution: f64) -> f64 {
    let span = |level: &GridLevel| {
        let span = |child: &GridChild| {
            let bins = child.samples.bins();
            let usable = &bins[..bins.partition_point(|bin| bin.delay <= level.cutoff)];
            usable.last().map_or(0.0, |last| last.delay - usable[0].delay)
        };
        level.children.iter().map(span).fold(0.0, f64::max)
    };
    let widest = levels.iter().map(span).fold(0.0, f64::max);
    let smooth = spread(path, reference) * resolution / (path.len() as f64).max(20.0).sqrt();
    let room = decimal::from_ticks(path.room().max(1));
    // Without spread, the differences between options' delays are all there is to resolve.
    let floor = if smooth > 0.0 { room * 1e-7 } else { room * 1e-4 };
    smooth.max(widest / MOST_KERNEL_CELLS as f64).max(floor)
}

fn choose_grid(path: &Path, wanted: f64, margin: f64) -> (Grid, f64) {
    let room = path.room();
    let lattice = path.lattice_step().filter(|&step| decimal::from_ticks(step) >= wanted / 2.0);
    let (step, limit_cell) = match lattice {
        Some(lattice) => {
            let parts = (decimal::from_ticks(lattice) / wanted).ceil().min(64.0);
            (decimal::from_ticks(lattice) / parts, room.div_euclid(lattice) as f64 * parts)
        }
        None if room < 0 => (wanted, -1.0),
        None => (wanted, (decimal::from_ticks(room) + margin) / wanted),
    };
    (
        Grid {
            step,
            on_lattice: lattice.is_some(),
            side: Side::Lower,
            longest_kernel: 2 * MOST_KERNEL_CELLS,
        },
        limit_cell + 1e-4,
    )
}
