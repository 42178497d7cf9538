//! What one case's table at a node says of each open choice.

use super::grid::{CaseGrid, Threshold};
use super::planner::NodeRow;
use super::tables::bought;
use crate::confidence::curve::Curve;

/// The handicap is this many times the time to spare, so that the planner's risk there is clearly
/// over the allowed one. Any factor is sound; a higher one closes less.
const HANDICAP_PER_SLACK: f64 = 1.05;
/// The part of that excess by which a choice may beat the handicap. The rest covers the rounding
/// of curves in single precision.
const USABLE_EXCESS: f64 = 0.99;

/// One case's table at one price.
pub struct NodeTable<'a> {
    pub grid: &'a CaseGrid,
    pub rows: Vec<NodeRow>,
    pub cells_per_cost: f64,
    /// The case's part of the cost, if every free level took the reference plan's choice.
    pub reference_cost: f64,
}

impl NodeTable<'_> {
    pub fn top(&self) -> &Curve {
        &self.rows[0].best
    }

    /// With the time that the case's budget buys.
    pub fn within(&self, thresholds: &[Threshold], budget: f64) -> Vec<Threshold> {
        let time = bought(budget - self.reference_cost, self.cells_per_cost);
        thresholds.iter().map(|own| own.later(time)).collect()
    }

    /// The least that the case bears of any feasible plan under this curve.
    pub fn floor(&self, curve: &Curve, thresholds: &[Threshold]) -> f64 {
        let cost = |own: &Threshold| {
            self.reference_cost + (curve.crossing(own.allowed) - own.cell) / self.cells_per_cost
        };
        thresholds
            .iter()
            .filter(|_| self.cells_per_cost > 0.0)
            .map(cost)
            .fold(f64::NEG_INFINITY, f64::max)
    }
}

pub struct Sieve<'a> {
    table: &'a NodeTable<'a>,
    /// For each target.
    thresholds: Vec<Vec<Threshold>>,
    /// In cells, for the target that has most.
    pub slack: f64,
    handicap: f64,
    tolerance: f64,
}

impl<'a> Sieve<'a> {
    pub fn new(table: &'a NodeTable<'a>, thresholds: Vec<Vec<Threshold>>) -> Self {
        let slack_at = |own: &Threshold| own.cell - table.top().crossing(own.allowed);
        let tightest = thresholds
            .iter()
            .filter_map(|all| all.iter().min_by(|a, b| slack_at(a).total_cmp(&slack_at(b))));
        let slack = tightest.clone().map(slack_at).fold(f64::NEG_INFINITY, f64::max);
        let handicap = (HANDICAP_PER_SLACK * slack).clamp(0.0, 1e9).ceil() + 1.0;
        let excess =
            |own: &Threshold| table.grid.risk_at(table.top(), own.cell - handicap) - own.allowed;
        let tolerance = USABLE_EXCESS * tightest.map(excess).fold(f64::MAX, f64::min);
        Self { table, thresholds, slack, handicap, tolerance }
    }

    /// For a free level's open child, each by its place among those.
    pub fn rules_out(&self, level: usize, child: usize) -> bool {
        let row = &self.table.rows[level];
        row.curves.get(child).is_some_and(|curve| match level {
            0 => self.thresholds.iter().all(|own| self.table.grid.misses(curve, own)),
            // A choice that is everywhere a handicap behind its level's best adds that to the whole path.
            _ => {
                self.tolerance > 0.0
                    && curve.trails(&row.best, self.handicap as i64, self.tolerance as f32, row.end)
            }
        })
    }
}
