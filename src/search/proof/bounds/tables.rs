//! The least risk of a planner who sees each delay before the next choice.
//!
//! A plan within both a time and a budget is also within their sum once money is exchanged for
//! time at any fixed price. So for each price one curve per level is enough, with an option's
//! extra cost added to its delay. A price's table is built as it is read.

use std::collections::BTreeMap;

use super::grid::{CaseGrid, LARGEST_SHIFT, Threshold};
use crate::confidence::curve::Curve;
use crate::model::deadline::Deadline;
use crate::model::limits::MOST_REQUIREMENTS;
use crate::numeric::tolerance::SAME_COST;
use crate::search::proof::{Choice, Order};

const RATIO: f64 = 1.13;
const MOST_VALUES: usize = 12 << 20;
pub const LONGEST_CURVE: usize = 1 << 15;

/// A price of time, in steps of [`RATIO`] from the one near the reference plan.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PriceStep(i32);

impl PriceStep {
    /// Money buys no time: the budget is ignored.
    pub const UNPRICED: Self = Self(i32::MAX);
    const REACH: i32 = 130;

    pub fn moved(self, steps: i32) -> Option<Self> {
        let moved = self.0.checked_add(steps).filter(|_| self != Self::UNPRICED);
        moved.filter(|own| own.abs() <= Self::REACH).map(Self)
    }
}

/// The cells that spare money buys. Where it buys none, it may be infinite.
pub fn bought(spare: f64, cells_per_cost: f64) -> f64 {
    if cells_per_cost > 0.0 { spare * cells_per_cost } else { 0.0 }
}

struct Table {
    cells_per_cost: f64,
    /// From the last level up: each child's curve with all below it. Empty where memory ran out.
    rows: Vec<Vec<Option<Curve>>>,
    /// The best of the highest row.
    best: Curve,
}

pub struct Tables {
    tables: BTreeMap<PriceStep, Table>,
    stored_values: usize,
    /// For each requirement, the price that bounds the whole problem best.
    pub roots: [PriceStep; MOST_REQUIREMENTS],
    most_cells_per_cost: f64,
}

/// One level's curves at one price.
pub struct SharedRow<'a> {
    /// `None` for a child that is ruled out.
    pub curves: &'a [Option<Curve>],
    pub cells_per_cost: f64,
}

/// The curve after each open child of a level, with its extra cost as delay.
pub fn extended(
    grid: &CaseGrid,
    order: &Order,
    depth: usize,
    curve: &Curve,
    cells_per_cost: f64,
) -> Vec<Option<Curve>> {
    let prepared = curve.prepared(grid.grid);
    let extend = |position: usize| {
        prepared
            .delayed(&grid.priced_kernel(Choice { depth, position }, cells_per_cost), grid.trim)
            .compacted()
    };
    let children = order.levels[depth].children.iter().enumerate();
    children.map(|(position, child)| child.is_open.then(|| extend(position))).collect()
}

pub fn lowest(grid: &CaseGrid, row: &[Option<Curve>]) -> Curve {
    Curve::lowest(&row.iter().flatten().collect::<Vec<_>>(), LONGEST_CURVE, grid.trim)
}

impl Tables {
    pub fn new(grid: &CaseGrid) -> Self {
        let savings = grid.levels.iter().flat_map(|level| {
            level.children.iter().map(|child| level.children[0].cost - child.cost)
        });
        Self {
            tables: BTreeMap::new(),
            stored_values: 0,
            roots: [PriceStep(0); MOST_REQUIREMENTS],
            most_cells_per_cost: LARGEST_SHIFT / savings.fold(1e-200, f64::max),
        }
    }

    pub fn clear(&mut self) {
        self.tables.clear();
        self.stored_values = 0;
    }

    pub fn make_room(&mut self, parts: usize) {
        if self.stored_values > MOST_VALUES / parts {
            self.clear();
        }
    }

    pub fn cells_per_cost(&self, grid: &CaseGrid, step: PriceStep) -> f64 {
        let price = grid.worth.price * libm::pow(RATIO, f64::from(step.0));
        (1.0 / (price * grid.grid.step)).min(self.most_cells_per_cost)
    }

    /// `None` when time or memory has run out.
    pub fn row(
        &mut self,
        grid: &CaseGrid,
        order: &Order,
        step: PriceStep,
        depth: usize,
        deadline: Deadline,
    ) -> Option<SharedRow<'_>> {
        let height = order.len() - 1 - depth;
        let built = self.tables.get(&step).is_some_and(|table| table.rows.len() > height);
        if !built && self.stored_values > MOST_VALUES {
            return None;
        }
        let table = self.built(grid, order, step, height, deadline)?;
        let curves = Some(&table.rows[height]).filter(|row| !row.is_empty())?;
        Some(SharedRow { curves, cells_per_cost: table.cells_per_cost })
    }

    fn built(
        &mut self,
        grid: &CaseGrid,
        order: &Order,
        step: PriceStep,
        height: usize,
        deadline: Deadline,
    ) -> Option<&Table> {
        if !self.tables.contains_key(&step) {
            let (cells_per_cost, best) =
                (self.cells_per_cost(grid, step), Curve::no_delay(grid.grid.side));
            self.tables.insert(step, Table { cells_per_cost, rows: Vec::new(), best });
        }
        let table = self.tables.get_mut(&step)?;
        while table.rows.len() <= height {
            if deadline.passed() {
                return None;
            }
            let depth = order.len() - 1 - table.rows.len();
            let mut row = extended(grid, order, depth, &table.best, table.cells_per_cost);
            table.best = lowest(grid, &row);
            if self.stored_values > MOST_VALUES {
                row = Vec::new();
            }
            self.stored_values += row.iter().flatten().map(Curve::len).sum::<usize>();
            table.rows.push(row);
        }
        Some(table)
    }

    /// Climbs to the price with one requirement's highest bound on the cost, and returns that bound.
    pub fn tune(
        &mut self,
        grid: &CaseGrid,
        order: &Order,
        index: usize,
        threshold: Threshold,
        deadline: Deadline,
    ) -> f64 {
        let bound_at = |tables: &mut Self, step: PriceStep| {
            let table = tables.built(grid, order, step, order.len() - 1, deadline)?;
            let (too_early, reference) =
                (table.best.last_above(threshold.allowed)?, grid.onward(0).reference);
            Some(
                reference - reference.abs() * SAME_COST
                    + (too_early - threshold.cell) / table.cells_per_cost,
            )
        };
        let mut best = bound_at(self, self.roots[index]).unwrap_or(f64::MIN);
        for stride in [2, 1] {
            for mut steps in [stride, -stride] {
                while let Some(next) = self.roots[index].moved(steps) {
                    let Some(bound) = bound_at(self, next).filter(|&bound| bound > best) else {
                        break;
                    };
                    (self.roots[index], best) = (next, bound);
                    steps += steps / 2;
                }
            }
        }
        // Makes room for the prices that the search will read.
        self.make_room(1);
        best
    }
}
