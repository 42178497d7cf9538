//! What one case buys for itself, once some or all of the shared decisions are made.

use super::layout::Layout;
use super::shared_tables::SharedTables;
use super::tables::{PriceStep, lowest};
use crate::confidence::curve::Curve;
use crate::constraint::Instance;
use crate::model::Plan;
use crate::model::deadline::Deadline;
use crate::search::proof::{Choice, Findings, Then, Tree};

const RESOLUTION: f64 = 0.15;
/// With more nodes, a search of its own does better than these tables.
const MOST_NODES: u64 = 2000;
/// With no more plans than two to this power, tables for prices cost more than they save.
const FEW_PLANS: f64 = 8.0;

/// The cheapest purchases within a budget.
pub struct OwnPlan {
    /// Of the case's instance.
    pub plan: Option<Plan>,
    /// None within the budget costs less. Infinite if there is none.
    pub least_cost: f64,
    pub is_complete: bool,
}

pub struct OwnPurchases {
    /// All shared decisions, at no cost, and the case's own.
    pub instance: Instance,
    shared: usize,
    layout: Layout,
    /// How many cases share the memory for tables.
    cases: usize,
}

impl OwnPurchases {
    /// `decisions` has the `shared` ones first, in the order in which they are made.
    pub fn new(
        instance: Instance,
        decisions: Vec<usize>,
        shared: usize,
        reference: &[usize],
        cases: usize,
    ) -> Self {
        let plans: f64 = decisions[shared..]
            .iter()
            .map(|&own| libm::log2(instance.decisions[own].len() as f64))
            .sum();
        let mut layout = Layout::new(&instance, reference, RESOLUTION, Some(decisions));
        // To the other cases, shared decisions are no twins.
        layout.order.levels[..shared].iter_mut().for_each(|level| level.twin = None);
        for case in layout.cases.iter_mut().filter(|_| plans <= FEW_PLANS) {
            case.tables.roots.fill(PriceStep::UNPRICED);
        }
        Self { instance, shared, layout, cases }
    }

    /// `made` has the items of the first shared decisions, and a planner chooses the rest. Unless
    /// `is_certified`, the plan is only the cheapest that the bound lets through.
    pub fn cheapest(
        &mut self,
        made: &[usize],
        budget: f64,
        is_certified: bool,
        deadline: Deadline,
    ) -> OwnPlan {
        let (Layout { order, cases }, mut plan) = (&mut self.layout, None);
        let mut keep = |found: crate::search::proof::Found| plan = Some(found.plan);
        let findings = Findings::within(&self.instance, budget, Then::Save(0.0), &mut keep);
        let mut tree =
            Tree::new(order, if is_certified { findings } else { findings.unchecked() }, deadline);
        tree.most_nodes = MOST_NODES;
        let mut taken = made
            .iter()
            .enumerate()
            .map(|(depth, &item)| Choice { depth, position: order.position_of(depth, item) });
        if !taken.all(|choice| tree.choices.take(choice)) {
            return OwnPlan { plan: None, least_cost: f64::INFINITY, is_complete: true };
        }
        let shared_delay = cases.iter().map(|case| {
            (0..self.shared).fold(Curve::no_delay(case.grid.grid.side), |curve, depth| {
                let prepared = curve.prepared(case.grid.grid);
                let after = |position| {
                    Some(
                        prepared
                            .delayed(case.grid.kernel(Choice { depth, position }), case.grid.trim),
                    )
                };
                lowest(&case.grid, &tree.choices.open(depth).map(after).collect::<Vec<_>>())
            })
        });
        let curves: Vec<Curve> = shared_delay.collect();
        // Without purchases of its own, no level is left for the bound to look at.
        if cases
            .iter()
            .zip(&curves)
            .any(|(case, curve)| case.grid.misses(curve, &case.grid.thresholds))
        {
            return OwnPlan { plan: None, least_cost: f64::INFINITY, is_complete: true };
        }
        let mut bound = SharedTables::new(cases, self.instance.allowed);
        let root = bound.root(curves);
        let searched = tree.search(&mut bound, self.shared, root);
        self.layout.make_room(2 * self.cases);
        let cost = plan.as_ref().map_or(f64::INFINITY, |plan| self.instance.cost(plan));
        let least_cost = if searched.is_complete { cost.min(searched.undecided_cost) } else { 0.0 };
        OwnPlan { plan, least_cost, is_complete: searched.is_complete }
    }
}
