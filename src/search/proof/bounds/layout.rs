//! The tree's order, with each case's grid and tables along it.

use super::allotment::Floor;
use super::cost_split::{CasePart, split};
use super::grid::{CaseGrid, Threshold, Worth};
use super::node_tables::NodeTables;
use super::planner::Planner;
use super::shared_tables::SharedTables;
use super::tables::Tables;
use crate::confidence::curve::Curve;
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Plan};
use crate::numeric::order::SharedSort;
use crate::search::knapsack::Knapsack;
use crate::search::proof::{Findings, Order, Searched, Share, Tree};
use crate::search::weights::{Weights, natural_tilt, spread};

/// Multiples of the natural tilt: the bound's planner takes risks when behind, and shuns them when ahead.
const MOODS: [f64; 3] = [-0.5, 0.01, 2.0];

pub struct CaseTables {
    pub(super) grid: CaseGrid,
    pub(super) tables: Tables,
    pub(super) floor: Floor,
    /// The standard deviation of the reference plan's delay.
    spread: f64,
}

pub struct Layout {
    pub order: Order,
    /// For each case that has a demand. The first has the instance's first.
    pub(super) cases: Vec<CaseTables>,
}

/// With this in place of the first demand's allowed risk.
pub(super) fn thresholds(grid: &CaseGrid, case: usize, allowed: AllowedRisk) -> Vec<Threshold> {
    let mut all = grid.thresholds.clone();
    if case == 0 {
        all[0].allowed = allowed.value;
    }
    all
}

impl Layout {
    /// `decisions` gives their order, or else a quick guess does.
    pub fn new(
        instance: &Instance,
        reference: &[usize],
        resolution: f64,
        decisions: Option<Vec<usize>>,
    ) -> Self {
        let parts = split(instance, reference);
        let weigh = |CasePart { path, .. }: &CasePart| {
            let tilt = natural_tilt(path, reference);
            let weights = Weights::tilted(path, tilt);
            let price =
                Knapsack { path, weights: &weights, capacity: weights.total(reference) }.price();
            (weights, Worth { price, tilt })
        };
        let (weights, worths): (Vec<Weights>, Vec<Worth>) = parts.iter().map(weigh).unzip();
        let value = |weights: &[Weights], decision: usize, item: usize| {
            let charges =
                weights.iter().zip(&worths).map(|(own, worth)| worth.price * own.0[decision][item]);
            instance.decisions[decision][item].cost + charges.sum::<f64>()
        };

        // Decisions where its mood changes the planner's choice most come first.
        let decisions = decisions.unwrap_or_else(|| {
            let in_mood = |factor: f64| -> Vec<Weights> {
                parts
                    .iter()
                    .zip(&worths)
                    .map(|(own, worth)| Weights::tilted(&own.path, worth.tilt * factor))
                    .collect()
            };
            let regret = |weights: &[Weights], decision: usize| {
                let values = (0..instance.decisions[decision].len())
                    .map(|item| value(weights, decision, item));
                value(weights, decision, reference[decision]) - values.fold(f64::INFINITY, f64::min)
            };
            let (moods, mut decisions) = (MOODS.map(in_mood), Vec::from_iter(0..instance.len()));
            decisions.sort_by_number(|&decision| {
                -moods.iter().map(|own| regret(own, decision)).sum::<f64>()
            });
            decisions
        });
        let order = Order::new(instance, &decisions, |decision, item| {
            if item == reference[decision] { f64::MIN } else { value(&weights, decision, item) }
        });
        let tabled = |(CasePart { path, demands, share }, &worth): (&CasePart, &Worth)| {
            let grid = CaseGrid::new(path, demands, &order, worth, resolution);
            let floor = Floor { cost: grid.onward(0).cheapest, share: *share };
            CaseTables { tables: Tables::new(&grid), grid, floor, spread: spread(path, reference) }
        };
        Self { cases: parts.iter().zip(&worths).map(tabled).collect(), order }
    }

    /// On another grid, or in another order. The same reference gives the same split of the costs,
    /// so the prices and floors that were found still hold.
    pub fn lay_anew(
        &mut self,
        instance: &Instance,
        resolution: f64,
        decisions: Option<Vec<usize>>,
    ) {
        let new = Self::new(instance, &self.reference(), resolution, decisions);
        let old = std::mem::replace(self, new);
        for (case, old) in self.cases.iter_mut().zip(old.cases) {
            (case.floor, case.tables.roots) = (old.floor, old.tables.roots);
        }
    }

    /// The plan whose choices come first.
    fn reference(&self) -> Plan {
        let mut plan = vec![0; self.order.len()];
        self.order.fill(&mut plan, std::iter::repeat(0));
        plan
    }

    pub(super) fn floors(&self) -> Vec<Floor> {
        self.cases.iter().map(|case| case.floor).collect()
    }

    /// Finds each case's best prices, and adds up their bounds. No child may be closed.
    pub fn lower_bound(&mut self, allowed: AllowedRisk, deadline: Deadline) -> f64 {
        for (index, CaseTables { grid, tables, floor, .. }) in self.cases.iter_mut().enumerate() {
            let all = thresholds(grid, index, allowed)
                .into_iter()
                .enumerate()
                .filter(|_| floor.share > 0.0);
            let bounds = all.map(|(place, threshold)| {
                tables.tune(grid, &self.order, place, threshold, deadline)
            });
            floor.cost = bounds.fold(grid.onward(0).cheapest, f64::max);
        }
        self.cases.iter().map(|case| case.floor.cost).sum()
    }

    /// How many standard deviations of delay a cost is worth.
    pub fn deviations(&self, cost: f64) -> f64 {
        let bearing = self.cases.iter().filter(|case| case.floor.share > 0.0);
        let worth = |CaseTables { grid, tables, spread, .. }: &CaseTables| {
            spread / (tables.cells_per_cost(grid, tables.roots[0]) * grid.grid.step)
        };
        cost / bearing.map(worth).sum::<f64>().max(1e-300)
    }

    /// The decisions, with those first whose reference choice raises the bound most.
    pub fn best_order(&self, allowed: AllowedRisk, deadline: Deadline) -> Option<Vec<usize>> {
        let mut rises = vec![0.0; self.order.len()];
        for (index, case) in self.cases.iter().enumerate().filter(|own| own.1.floor.share > 0.0) {
            let (threshold, rate) = (
                thresholds(&case.grid, index, allowed)[0],
                case.tables.cells_per_cost(&case.grid, case.tables.roots[0]),
            );
            let times = Planner::new(case, deadline).times_after_each(&self.order, threshold)?;
            self.order
                .levels
                .iter()
                .zip(times)
                .for_each(|(level, time)| rises[level.decision] += time / rate);
        }
        let mut decisions = Vec::from_iter(0..rises.len());
        decisions.sort_by_number(|&decision| -rises[decision]);
        Some(decisions)
    }

    pub fn clear_tables(&mut self) {
        self.cases.iter_mut().for_each(|case| case.tables.clear());
    }

    /// Keeps only tables that take at most this part of the memory for one.
    pub fn make_room(&mut self, parts: usize) {
        self.cases.iter_mut().for_each(|case| case.tables.make_room(parts));
    }

    pub fn reopen(&mut self) {
        if self.order.reopen() {
            self.clear_tables();
        }
    }
}

/// Searching.
impl Layout {
    pub fn search_shared(
        &mut self,
        findings: Findings,
        most_nodes: u64,
        deadline: Deadline,
    ) -> Searched {
        let starts: Vec<Curve> =
            self.cases.iter().map(|case| Curve::no_delay(case.grid.grid.side)).collect();
        let mut bound = SharedTables::new(&mut self.cases, findings.targets[0].allowed);
        let (mut tree, root) = (Tree::new(&self.order, findings, deadline), bound.root(starts));
        tree.most_nodes = most_nodes;
        tree.search(&mut bound, 0, root)
    }

    /// Its nodes are counted in convolutions.
    pub fn search_by_node(
        &mut self,
        findings: Findings,
        share: Share,
        split_at: u32,
        deadline: Deadline,
    ) -> Searched {
        self.make_room(4 * self.cases.len());
        let mut bound = NodeTables::new(&self.cases, &findings.targets, deadline);
        let mut tree = Tree::new(&self.order, findings, deadline);
        (tree.share, tree.split_at) = (share, split_at);
        let root = bound.root(&tree);
        let searched = tree.search(&mut bound, 0, root);
        Searched { nodes: bound.work(), ..searched }
    }
}
