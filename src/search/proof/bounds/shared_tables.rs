//! A bound from tables that all nodes share, for proofs that need few nodes.

use super::allotment::{Floor, Portion};
use super::grid::Threshold;
use super::layout::{CaseTables, thresholds};
use super::tables::{PriceStep, bought};
use crate::confidence::curve::{Curve, Law, Prepared};
use crate::model::AllowedRisk;
use crate::model::limits::MOST_REQUIREMENTS;
use crate::search::proof::{Bound, Choice, Tree};

/// Another price must raise the risk by this factor to be worth a further step.
const WORTH_A_STEP: f64 = 1.001;

/// One case at a node.
pub struct Prefix {
    /// Bounds the delay of the choices made.
    curve: Curve,
    law: Law,
    prepared: Option<Prepared>,
    /// The case's part of their cost.
    spent: f64,
    /// For each requirement.
    prices: [PriceStep; MOST_REQUIREMENTS],
}

/// For a search with one target.
pub struct SharedTables<'a> {
    cases: &'a mut [CaseTables],
    floors: Vec<Floor>,
    thresholds: Vec<Vec<Threshold>>,
}

impl<'a> SharedTables<'a> {
    pub(super) fn new(cases: &'a mut [CaseTables], allowed: AllowedRisk) -> Self {
        let each =
            cases.iter().enumerate().map(|(index, case)| thresholds(&case.grid, index, allowed));
        Self {
            thresholds: each.collect(),
            floors: cases.iter().map(|case| case.floor).collect(),
            cases,
        }
    }

    /// The node whose choices so far have these curves, and cost nothing.
    pub(super) fn root(&self, curves: impl IntoIterator<Item = Curve>) -> Vec<Prefix> {
        let prefix = |(case, curve): (&CaseTables, Curve)| Prefix {
            law: Law::new(&curve, case.grid.grid),
            curve,
            prepared: None,
            spent: 0.0,
            prices: case.tables.roots,
        };
        self.cases.iter().zip(curves).map(prefix).collect()
    }

    /// The price that bounds the child best for one requirement, unless one rules it out.
    fn surviving_price(
        &mut self,
        case: usize,
        index: usize,
        prefix: &Prefix,
        choice: Choice,
        tree: &Tree,
    ) -> Option<PriceStep> {
        let (Threshold { cell, allowed }, inherited) =
            (self.thresholds[case][index], prefix.prices[index]);
        let left = Portion::All.of(tree.findings.budget(), &self.floors, case) - prefix.spent;
        let CaseTables { grid, tables, .. } = &mut self.cases[case];
        let mut least_risk = |price: PriceStep| {
            let Some(row) = tables.row(grid, tree.order, price, choice.depth, tree.deadline) else {
                return 0.0;
            };
            let time = bought(left - grid.onward(choice.depth).reference, row.cells_per_cost);
            row.curves[choice.position]
                .as_ref()
                .map_or(1.0, |curve| prefix.law.risk_with(curve, cell + time))
        };
        if grid.cost(choice) + grid.onward(choice.depth + 1).dearest <= left {
            return (least_risk(PriceStep::UNPRICED) <= allowed).then_some(inherited);
        }
        let (mut price, mut highest) = (inherited, least_risk(inherited));
        for direction in [1, -1] {
            while let Some(next) = price.moved(direction).filter(|_| highest <= allowed) {
                let risk = least_risk(next);
                if risk <= highest * WORTH_A_STEP {
                    break;
                }
                (price, highest) = (next, risk);
            }
            if price != inherited {
                break;
            }
        }
        (highest <= allowed).then_some(price)
    }
}

impl Bound for SharedTables<'_> {
    type Node = Vec<Prefix>;

    fn child(
        &mut self,
        node: &mut Self::Node,
        choice: Choice,
        tree: &mut Tree,
    ) -> Option<Self::Node> {
        let mut prices = Vec::new();
        for (case, prefix) in node.iter().enumerate() {
            let mut own = prefix.prices;
            for (index, price) in own.iter_mut().enumerate().take(self.thresholds[case].len()) {
                *price = self.surviving_price(case, index, prefix, choice, tree)?;
            }
            prices.push(own);
        }
        let longer = |((prefix, case), prices): ((&mut Prefix, &CaseTables), _)| {
            let grid = &case.grid;
            let prepared = prefix.prepared.get_or_insert_with(|| prefix.curve.prepared(grid.grid));
            let curve = prepared.delayed(grid.kernel(choice), grid.trim);
            Prefix {
                law: Law::new(&curve, grid.grid),
                curve,
                prepared: None,
                spent: prefix.spent + grid.cost(choice),
                prices,
            }
        };
        // A leaf has no children to bound.
        let is_leaf = choice.depth + 1 == tree.order.len();
        Some(
            node.iter_mut()
                .zip(&*self.cases)
                .zip(prices)
                .filter(|_| !is_leaf)
                .map(longer)
                .collect(),
        )
    }
}
