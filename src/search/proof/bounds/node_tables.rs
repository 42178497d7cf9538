//! A bound from a table of its own at each node. That is far more work than reading a shared one,
//! and a far higher bound.

use super::allotment::{Floor, Portion};
use super::grid::Threshold;
use super::layout::{CaseTables, thresholds};
use super::planner::{Free, Planner};
use super::sieve::{NodeTable, Sieve};
use super::tables::PriceStep;
use crate::confidence::curve::Curve;
use crate::model::deadline::Deadline;
use crate::search::proof::{Bound, Choice, Target, Tree};

/// Tables for one node: at the price that it inherits, and at the next while they bound it better.
const PASSES: usize = 3;

/// One case at a node.
#[derive(Clone)]
struct CaseNode {
    /// Bounds the delay of the choices made.
    made: Curve,
    /// The case's part of their cost.
    spent: f64,
    /// The price that has bounded it best, and the way in which to try another.
    price: PriceStep,
    direction: i32,
}

#[derive(Clone)]
pub struct Node {
    cases: Vec<CaseNode>,
    floors: Vec<Floor>,
    /// The depths that are still to be decided, rising. Others may be decided out of turn.
    free: Vec<usize>,
    spent: f64,
    /// Those of the search's targets that its plans may still be within.
    targets: Vec<usize>,
    /// The first choice made, until there is a second.
    first: Option<Choice>,
    is_narrowed: bool,
}

pub struct NodeTables<'a> {
    planners: Vec<Planner<'a>>,
    /// By case and target.
    thresholds: Vec<Vec<Vec<Threshold>>>,
}

impl<'a> NodeTables<'a> {
    pub(super) fn new(cases: &'a [CaseTables], targets: &[Target], deadline: Deadline<'a>) -> Self {
        let of_case = |(index, case): (usize, &CaseTables)| {
            targets.iter().map(|target| thresholds(&case.grid, index, target.allowed)).collect()
        };
        let planners = cases.iter().map(|case| Planner::new(case, deadline)).collect();
        Self { planners, thresholds: cases.iter().enumerate().map(of_case).collect() }
    }

    pub(super) fn root(&self, tree: &Tree) -> Node {
        let cases = self.planners.iter().map(|planner| planner.case);
        let start = |case: &CaseTables| CaseNode {
            made: Curve::no_delay(case.grid.grid.side),
            spent: 0.0,
            price: case.tables.roots[0],
            direction: 1,
        };
        Node {
            floors: cases.clone().map(|case| case.floor).collect(),
            cases: cases.map(start).collect(),
            free: (0..tree.order.len()).collect(),
            spent: 0.0,
            targets: (0..tree.findings.targets.len()).collect(),
            first: None,
            is_narrowed: false,
        }
    }

    /// In convolutions.
    pub(super) fn work(&self) -> u64 {
        self.planners.iter().map(|planner| planner.work).sum()
    }

    fn decide(&self, node: &mut Node, choice: Choice, tree: &Tree) {
        node.free.retain(|&depth| depth != choice.depth);
        node.spent += tree.order.levels[choice.depth].children[choice.position].cost;
        for (own, planner) in node.cases.iter_mut().zip(&self.planners) {
            let grid = &planner.case.grid;
            own.spent += grid.cost(choice);
            own.made = node.first.map_or_else(
                || grid.after(&own.made, choice),
                |first| grid.sharp_curve([first, choice]),
            );
        }
        node.first = (node.free.len() + 1 == tree.order.len()).then_some(choice);
    }

    /// Closes what the budget can't pay for, and decides each level that has one choice left.
    /// Returns whether any plan remains.
    fn settle(&self, node: &mut Node, tree: &mut Tree) -> bool {
        let budgets = node.targets.iter().map(|&target| tree.findings.targets[target].budget);
        let (budget, levels) = (budgets.fold(f64::MIN, f64::max), &tree.order.levels);
        loop {
            let cheapest = |&depth: &usize| {
                tree.choices
                    .open(depth)
                    .map(|at| levels[depth].children[at].cost)
                    .fold(f64::INFINITY, f64::min)
            };
            let least: Vec<f64> = node.free.iter().map(cheapest).collect();
            let spare = budget - (node.spent + least.iter().sum::<f64>());
            if spare < 0.0 {
                return false;
            }
            for (&depth, least) in node.free.iter().zip(least) {
                let dear = levels[depth]
                    .children
                    .iter()
                    .enumerate()
                    .filter(|own| own.1.cost > least + spare);
                dear.for_each(|(position, _)| _ = tree.choices.close(Choice { depth, position }));
            }
            let before = node.free.len();
            while let Some(choice) = node
                .free
                .iter()
                .find_map(|&depth| Some(Choice { depth, position: tree.choices.forced(depth)? }))
            {
                if !tree.choices.take(choice) {
                    return false;
                }
                self.decide(node, choice, tree);
            }
            if node.free.len() == before {
                return true;
            }
        }
    }

    /// One case's table. It raises that case's floor, and drops the targets that it misses.
    fn tabulate(
        &mut self,
        node: &mut Node,
        case: usize,
        free: &[Free],
        price: PriceStep,
        tree: &mut Tree,
    ) -> Option<NodeTable<'a>> {
        let (CaseTables { grid, tables, .. }, own) = (self.planners[case].case, &node.cases[case]);
        let total = |pick: fn(f64, f64) -> f64| {
            let picked = free
                .iter()
                .filter_map(|level| level.choices().map(|choice| grid.cost(choice)).reduce(pick));
            own.spent + picked.sum::<f64>()
        };
        let budget = |&target: &usize| {
            Portion::All.of(tree.findings.targets[target].budget, &node.floors, case)
        };
        let dearest = total(f64::max);
        let price = if node.targets.iter().all(|target| dearest <= budget(target)) {
            PriceStep::UNPRICED
        } else {
            price
        };
        let reference: f64 =
            free.iter().map(|level| grid.cost(Choice { depth: level.depth, position: 0 })).sum();
        let mut table = NodeTable {
            grid,
            rows: Vec::new(),
            cells_per_cost: tables.cells_per_cost(grid, price),
            reference_cost: own.spent + reference,
        };

        let (asked, is_split) = (&self.thresholds[case], node.cases.len() > 1);
        let read_at: Vec<_> = node
            .targets
            .iter()
            .map(|target| table.within(&asked[*target], budget(target)))
            .collect();
        let at_floor = is_split.then(|| table.within(&asked[0], node.floors[case].cost));
        let all: Vec<Threshold> = read_at.iter().chain(&at_floor).flatten().copied().collect();
        let Some(rows) = self.planners[case].table(&own.made, free, price, &all) else {
            tree.give_up();
            return None;
        };
        table.rows = rows;
        if is_split {
            node.floors[case].cost = node.floors[case]
                .cost
                .max(total(f64::min))
                .max(table.floor(table.top(), &asked[0]));
        }
        let mut each = read_at.iter();
        node.targets.retain(|_| each.next().is_some_and(|own| !grid.misses(table.top(), own)));
        (!node.targets.is_empty()).then_some(table)
    }

    /// Closes what these prices rule out. Returns about the least that each case bears, or nothing
    /// if no plan is within a target or time is up.
    fn tighten(
        &mut self,
        node: &mut Node,
        prices: &[PriceStep],
        tree: &mut Tree,
    ) -> Option<Vec<f64>> {
        let free: Vec<Free> = node
            .free
            .iter()
            .map(|&depth| Free { depth, open: tree.choices.open(depth).collect() })
            .collect();
        let tables = prices
            .iter()
            .enumerate()
            .map(|(case, &price)| self.tabulate(node, case, &free, price, tree));
        let tables: Vec<NodeTable> = tables.collect::<Option<_>>()?;
        let (floors, budgets) =
            (&node.floors, Vec::from_iter(tree.findings.targets.iter().map(|own| own.budget)));
        let sieves = |portion: Portion| -> Vec<Sieve> {
            let of_case = |(case, table): (usize, _)| {
                let within = |&target: &usize| {
                    NodeTable::within(
                        table,
                        &self.thresholds[case][target],
                        portion.of(budgets[target], floors, case),
                    )
                };
                Sieve::new(table, node.targets.iter().map(within).collect())
            };
            tables
                .iter()
                .enumerate()
                .filter(|_| portion == Portion::All || tables.len() > 1)
                .map(of_case)
                .collect()
        };
        let sieves = [Portion::All, Portion::Share].map(sieves);
        // For the level that is decided next, the cases' floors add up exactly.
        let floors_exceed = |child: usize| {
            let floor = |(case, table): (usize, &NodeTable)| {
                let own = table.rows[0]
                    .curves
                    .get(child)
                    .map(|curve| table.floor(curve, &self.thresholds[case][0]));
                floors[case].cost.max(own.unwrap_or(f64::MIN))
            };
            tables.len() > 1 && tables.iter().enumerate().map(floor).sum::<f64>() > budgets[0]
        };
        for (level, own) in free.iter().enumerate() {
            for (child, choice) in own.choices().enumerate() {
                let is_over = |case: usize, portion: Portion| {
                    sieves[portion as usize][case].rules_out(level, child)
                };
                if Portion::rules_out(floors, is_over) || level == 0 && floors_exceed(child) {
                    tree.choices.close(choice).then_some(())?;
                }
            }
        }
        let least = |(case, (sieve, table)): (usize, (&Sieve, &NodeTable))| match tables.len() {
            1 => -sieve.slack / table.cells_per_cost,
            _ => table.floor(table.top(), &self.thresholds[case][0]),
        };
        Some(sieves[0].iter().zip(&tables).enumerate().map(least).collect())
    }

    /// For a node whose choices are all made.
    fn may_meet(&self, node: &Node, tree: &Tree) -> bool {
        node.targets.iter().any(|&target| {
            let mut cases = node.cases.iter().zip(&self.planners).zip(&self.thresholds);
            node.spent <= tree.findings.targets[target].budget
                && cases.all(|((own, planner), asked)| {
                    !planner.case.grid.misses(&own.made, &asked[target])
                })
        })
    }
}

impl Bound for NodeTables<'_> {
    type Node = Node;

    fn narrow(&mut self, node: &mut Node, tree: &mut Tree) -> bool {
        if std::mem::replace(&mut node.is_narrowed, true) {
            return true;
        }
        let mut prices: Vec<PriceStep> = node.cases.iter().map(|case| case.price).collect();
        let mut highest = vec![Some(f64::NEG_INFINITY); prices.len()];
        for pass in 0..=PASSES {
            if !self.settle(node, tree) {
                return false;
            }
            if node.free.is_empty() {
                return self.may_meet(node, tree);
            }
            if pass == PASSES || highest.iter().all(Option::is_none) {
                break;
            }
            let Some(least) = self.tighten(node, &prices, tree) else { return false };
            for (((own, price), highest), least) in
                node.cases.iter_mut().zip(&mut prices).zip(&mut highest).zip(least)
            {
                match *highest {
                    Some(before) if least > before => {
                        (own.price, *highest) = (*price, Some(least));
                        *price = price.moved(own.direction).unwrap_or(*price);
                    }
                    Some(_) => {
                        (own.direction, *price, *highest) = (-own.direction, own.price, None)
                    }
                    None => {}
                }
            }
        }
        true
    }

    fn child(&mut self, node: &mut Node, choice: Choice, tree: &mut Tree) -> Option<Node> {
        let mut child = node.clone();
        if child.free.first() == Some(&choice.depth) {
            self.decide(&mut child, choice, tree);
            child.is_narrowed = false;
        }
        Some(child)
    }
}
