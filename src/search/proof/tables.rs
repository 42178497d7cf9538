//! The bound: the least risk of a planner who sees each delay before the next choice.
//!
//! A plan within both a time and a budget is also within their sum once money is exchanged for
//! time at any fixed price. So for each price one curve per level is enough, with an option's
//! extra cost added to its delay. Prices form a ladder, and its tables are built as they are read.

use std::collections::BTreeMap;

use super::levels::{Child, LARGEST_SHIFT, Level, Levels, Post};
use super::quest::Aim;
use crate::confidence::curve::{Curve, Law};
use crate::model::deadline::Deadline;
use crate::model::limits::MOST_REQUIREMENTS;

const RATIO: f64 = 1.13;
const MOST_VALUES: usize = 12 << 20;
pub const LONGEST_CURVE: usize = 1 << 15;

/// A price on the ladder.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rung(i32);

impl Rung {
    /// Money buys no time: the budget is ignored.
    pub const FREE: Self = Self(i32::MAX);
    const REACH: i32 = 130;

    pub fn moved(self, steps: i32) -> Option<Self> {
        self.0.checked_add(steps).filter(|rung| rung.abs() <= Self::REACH).map(Self)
    }
}

struct Table {
    cells_per_cost: f64,
    /// From the last level up: each child's curve with all below it. Empty where memory ran out.
    rows: Vec<Vec<Option<Curve>>>,
    /// The best of the highest row.
    best: Curve,
}

pub struct Tables {
    tables: BTreeMap<Rung, Table>,
    stored_values: usize,
    /// For each requirement, the price that bounds the whole problem best.
    pub roots: [Rung; MOST_REQUIREMENTS],
    most_cells_per_cost: f64,
}

/// One level's curves at one price.
pub struct Row<'a> {
    /// `None` for a child that is ruled out.
    pub curves: &'a [Option<Curve>],
    pub cells_per_cost: f64,
}

/// The curve after each open child of a level, with its extra cost as delay.
fn extended(
    levels: &Levels,
    level: &Level,
    curve: &Curve,
    cells_per_cost: f64,
) -> Vec<Option<Curve>> {
    let prepared = curve.prepared(levels.grid);
    let extend = |child: &Child| {
        prepared
            .delayed(&level.priced_kernel(child, cells_per_cost, levels.grid), levels.trim)
            .compacted()
    };
    level.children.iter().map(|child| child.is_open.then(|| extend(child))).collect()
}

fn lowest(levels: &Levels, row: &[Option<Curve>]) -> Curve {
    Curve::lowest(&row.iter().flatten().collect::<Vec<_>>(), LONGEST_CURVE, levels.trim)
}

impl Tables {
    pub fn clear(&mut self) {
        self.tables.clear();
        self.stored_values = 0;
    }

    /// Keeps only tables that take little memory.
    pub fn make_room(&mut self) {
        if self.stored_values > MOST_VALUES / 4 {
            self.clear();
        }
    }

    /// Rules out each child that no plan within any aim can take, by joining the planner's curve
    /// for the levels above it to that for the levels below. Returns how many went.
    pub fn shave(
        &mut self,
        levels: &mut Levels,
        rung: Rung,
        aims: &[Aim],
        deadline: Deadline,
    ) -> usize {
        let reference = levels.levels[0].reference_cost() + levels.levels[0].rest.reference;
        let posts: Vec<_> = aims.iter().map(|aim| levels.posts(aim.allowed)).collect();
        let (mut above, mut removed) = (Curve::no_delay(levels.grid.side), 0);
        for depth in 0..levels.levels.len() {
            let Some(row) = self.row(levels, rung, depth, deadline).filter(|_| !deadline.passed())
            else {
                break;
            };
            let law = Law::new(&above, levels.grid);
            let misses = |curve: &Curve| {
                aims.iter().zip(&posts).all(|(aim, posts)| {
                    let bought = (aim.budget * (1.0 + 1e-12) - reference) * row.cells_per_cost;
                    posts.iter().any(|post| law.risk_with(curve, post.cell + bought) > post.allowed)
                })
            };
            // The first child always stays, so that no level is left empty.
            for (child, curve) in levels.levels[depth].children.iter_mut().zip(row.curves).skip(1) {
                if child.is_open && curve.as_ref().is_some_and(misses) {
                    (child.is_open, removed) = (false, removed + 1);
                }
            }
            above = lowest(
                levels,
                &extended(levels, &levels.levels[depth], &above, row.cells_per_cost),
            );
        }
        removed
    }

    pub fn new(levels: &Levels) -> Self {
        let savings = levels.levels.iter().flat_map(|level| {
            level.children.iter().map(|child| level.reference_cost() - child.item.cost)
        });
        let most_cells_per_cost = LARGEST_SHIFT / savings.fold(1e-200, f64::max);
        Self {
            tables: BTreeMap::new(),
            stored_values: 0,
            roots: [Rung(0); MOST_REQUIREMENTS],
            most_cells_per_cost,
        }
    }

    pub fn cells_per_cost(&self, levels: &Levels, rung: Rung) -> f64 {
        let price = levels.price * libm::pow(RATIO, f64::from(rung.0));
        (1.0 / (price * levels.grid.step)).min(self.most_cells_per_cost)
    }

    /// `None` when time or memory has run out.
    pub fn row(
        &mut self,
        levels: &Levels,
        rung: Rung,
        depth: usize,
        deadline: Deadline,
    ) -> Option<Row<'_>> {
        let height = levels.levels.len() - 1 - depth;
        let built = self.tables.get(&rung).is_some_and(|table| table.rows.len() > height);
        if !built && self.stored_values > MOST_VALUES {
            return None;
        }
        let table = self.built(levels, rung, height, deadline)?;
        let curves = Some(&table.rows[height]).filter(|row| !row.is_empty())?;
        Some(Row { curves, cells_per_cost: table.cells_per_cost })
    }

    fn built(
        &mut self,
        levels: &Levels,
        rung: Rung,
        height: usize,
        deadline: Deadline,
    ) -> Option<&Table> {
        let cells_per_cost = self.cells_per_cost(levels, rung);
        let table = self.tables.entry(rung).or_insert_with(|| Table {
            cells_per_cost,
            rows: Vec::new(),
            best: Curve::no_delay(levels.grid.side),
        });
        while table.rows.len() <= height {
            if deadline.passed() {
                return None;
            }
            let level = &levels.levels[levels.levels.len() - 1 - table.rows.len()];
            let mut row = extended(levels, level, &table.best, table.cells_per_cost);
            table.best = lowest(levels, &row);
            if self.stored_values > MOST_VALUES {
                row = Vec::new();
            }
            self.stored_values += row.iter().flatten().map(Curve::len).sum::<usize>();
            table.rows.push(row);
        }
        Some(table)
    }

    /// Climbs to the price with one requirement's highest bound on the cost, and returns that bound.
    pub fn tune(&mut self, levels: &Levels, index: usize, post: Post, deadline: Deadline) -> f64 {
        let mut best = self.cost_bound(levels, self.roots[index], post, deadline);
        for stride in [2, 1] {
            for mut steps in [stride, -stride] {
                while let Some(next) = self.roots[index].moved(steps) {
                    let bound = self.cost_bound(levels, next, post, deadline);
                    if bound <= best {
                        break;
                    }
                    (self.roots[index], best) = (next, bound);
                    steps += steps / 2;
                }
            }
        }
        if self.stored_values > MOST_VALUES {
            // Makes room for the prices that the search will read.
            self.clear();
        }
        best
    }

    fn cost_bound(&mut self, levels: &Levels, rung: Rung, post: Post, deadline: Deadline) -> f64 {
        let top = &levels.levels[0];
        let Some(table) = self.built(levels, rung, levels.levels.len() - 1, deadline) else {
            return f64::MIN;
        };
        let Some(too_early) = table.best.last_above(post.allowed) else { return f64::MIN };
        let reference = top.reference_cost() + top.rest.reference;
        reference * (1.0 - 1e-12) + (too_early - post.cell) / table.cells_per_cost
    }
}
