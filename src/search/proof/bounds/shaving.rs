//! Rules out options before the search, by joining the planner's curve for the levels above each to
//! that for the levels below.

use super::allotment::Portion;
use super::layout::{CaseTables, Layout, thresholds};
use super::tables::{PriceStep, bought, extended, lowest};
use crate::confidence::curve::{Curve, Law};
use crate::model::deadline::Deadline;
use crate::search::proof::Target;

/// The prices at which options are ruled out, in steps from the best one.
const STEPS: [i32; 3] = [0, -4, 4];

impl Layout {
    /// Closes children that no plan within any target can take. Each one gone is a trick less for
    /// the planner, so more may go at the next price.
    pub fn shave(&mut self, targets: &[Target], deadline: Deadline) {
        let requirements =
            self.cases.iter().map(|case| case.grid.thresholds.len()).max().unwrap_or(0);
        for steps in STEPS {
            let mut removed = 0;
            for requirement in 0..requirements {
                let price = |case: &CaseTables| match case.tables.roots[requirement] {
                    _ if case.floor.share == 0.0 => PriceStep::UNPRICED,
                    root => root.moved(steps).unwrap_or(root),
                };
                let prices: Vec<PriceStep> = self.cases.iter().map(price).collect();
                removed += self.shave_at(&prices, targets, deadline);
            }
            if removed + self.order.close_barred() > 0 {
                self.clear_tables();
            }
        }
    }

    /// Returns how many went.
    fn shave_at(&mut self, prices: &[PriceStep], targets: &[Target], deadline: Deadline) -> usize {
        let (floors, Self { order, cases }) = (self.floors(), self);
        let mut above: Vec<Curve> =
            cases.iter().map(|case| Curve::no_delay(case.grid.grid.side)).collect();
        let mut removed = 0;
        for depth in 0..order.len() {
            let rows = cases.iter_mut().zip(prices).zip(&above).map(
                |((CaseTables { grid, tables, .. }, &price), above)| {
                    Some((
                        &*grid,
                        tables.row(grid, order, price, depth, deadline)?,
                        Law::new(above, grid.grid),
                    ))
                },
            );
            let Some(rows) = rows.collect::<Option<Vec<_>>>().filter(|_| !deadline.passed()) else {
                break;
            };
            let misses = |position: usize, target: &Target| {
                Portion::rules_out(&floors, |case, portion| {
                    let (grid, row, law) = &rows[case];
                    let spare = portion.of(target.budget, &floors, case) - grid.onward(0).reference;
                    let time = bought(spare, row.cells_per_cost);
                    row.curves[position].as_ref().is_some_and(|curve| {
                        let mut all = thresholds(grid, case, target.allowed).into_iter();
                        all.any(|own| law.risk_with(curve, own.cell + time) > own.allowed)
                    })
                })
            };
            // The first child always stays, so that no level is left empty.
            for (position, child) in order.levels[depth].children.iter_mut().enumerate().skip(1) {
                if child.is_open && targets.iter().all(|target| misses(position, target)) {
                    (child.is_open, removed) = (false, removed + 1);
                }
            }
            for (curve, (grid, row, _)) in above.iter_mut().zip(&rows) {
                *curve = lowest(grid, &extended(grid, order, depth, curve, row.cells_per_cost));
            }
        }
        removed
    }
}
