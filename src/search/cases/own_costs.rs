//! A bound for a tree over the shared decisions: what each case must still buy for itself adds up.

use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{CaseIndex, Plan};
use crate::numeric::tolerance::cost_ceiling;
use crate::search::proof::bounds::{OwnPlan, OwnPurchases};
use crate::search::proof::{Bound, Choice, Tree};
use crate::search::together;

struct Site {
    purchases: OwnPurchases,
    /// For each of its decisions, the whole instance's.
    decisions: Vec<usize>,
}

/// One site at a node.
#[derive(Clone, Default)]
pub struct Own {
    least_cost: f64,
    /// The cheapest that the bound lets through.
    likeliest: Option<Plan>,
}

pub struct OwnCosts<'a> {
    instance: &'a Instance,
    sites: Vec<Site>,
    /// The sites in the order in which they are asked. One that ends a node comes first from then on.
    turns: Vec<usize>,
}

impl<'a> OwnCosts<'a> {
    /// `shared` lists those decisions in the tree's order. Nothing if time is up.
    pub fn new(
        instance: &'a Instance,
        shared: &[usize],
        near: &[usize],
        deadline: Deadline,
    ) -> Option<Self> {
        let site = |case: CaseIndex| {
            let decisions = instance.concerning(case);
            let in_turn = shared.iter().chain(decisions.iter().filter(|own| !shared.contains(own)));
            let own = instance
                .case_on(case, &decisions)
                .with_costs(|item| instance.buyer(item).map_or(0.0, |_| item.cost));
            let order = in_turn
                .map(|decision| decisions.partition_point(|other| other < decision))
                .collect();
            let reference = own.part_of(instance, near);
            let purchases =
                OwnPurchases::new(own, order, shared.len(), &reference, instance.case_count());
            (!deadline.passed()).then_some(Site { purchases, decisions })
        };
        let sites: Vec<Site> =
            (0..instance.case_count()).map(CaseIndex).map(site).collect::<Option<_>>()?;
        Some(Self { instance, turns: (0..sites.len()).collect(), sites })
    }

    /// With each site's cheapest options, whatever their delays.
    pub fn root(&self) -> Vec<Own> {
        let own = self.sites.iter().map(|site| &site.purchases.instance);
        own.map(|own| Own { least_cost: own.cost(&own.cheapest_plan()), likeliest: None }).collect()
    }

    fn total(node: &[Own]) -> f64 {
        node.iter().map(|own| own.least_cost).sum()
    }

    /// Raises each site's cost for these first shared items. Returns whether all stay within `left`.
    fn raise(&mut self, node: &mut [Own], made: &[usize], left: f64, deadline: Deadline) -> bool {
        let mut spare = left - Self::total(node);
        for turn in 0..self.turns.len() {
            let (site, own) = (&mut self.sites[self.turns[turn]], &mut node[self.turns[turn]]);
            let OwnPlan { plan, least_cost, .. } =
                site.purchases.cheapest(made, own.least_cost + spare, false, deadline);
            if least_cost.is_infinite() {
                self.turns[..=turn].rotate_right(1);
                return false;
            }
            spare -= (least_cost - own.least_cost).max(0.0);
            *own = Own { least_cost: least_cost.max(own.least_cost), likeliest: plan };
        }
        true
    }
}

impl Site {
    /// Certified, for shared decisions that are all made. `plan` is the whole instance's.
    fn cheapest(
        &mut self,
        own: &Own,
        made: &[usize],
        plan: &Plan,
        budget: f64,
        tree: &Tree,
    ) -> OwnPlan {
        let instance = &self.purchases.instance;
        let is_cheapest = |plan: &&Plan| {
            instance.cost(plan) <= own.least_cost && instance.accepts(plan) == Some(true)
        };
        if let Some(plan) = own.likeliest.as_ref().filter(is_cheapest) {
            return OwnPlan {
                plan: Some(plan.clone()),
                least_cost: own.least_cost,
                is_complete: true,
            };
        }
        let found = self.purchases.cheapest(made, budget, true, tree.deadline);
        if found.is_complete || tree.deadline.passed() {
            return found;
        }
        let (instance, whole) = (&self.purchases.instance, tree.findings.instance);
        let kept =
            |(items, &decision): (&Vec<crate::model::Item>, &usize)| match whole.buyer(&items[0]) {
                Some(_) => items.clone(),
                None => vec![items[plan[decision]].clone()],
            };
        let fixed = instance
            .with_decisions(instance.decisions.iter().zip(&self.decisions).map(kept).collect());
        let found = together::cheapest(&fixed, &fixed.cheapest_plan(), tree.deadline, 1.0);
        let plan = found.plan.and_then(|plan| instance.locate(&fixed.options(&plan)));
        OwnPlan { plan, least_cost: found.lower_bound, is_complete: true }
    }
}

fn items_taken(tree: &Tree, count: usize) -> Vec<usize> {
    let taken = tree.order.levels.iter().zip(tree.choices.positions()).take(count);
    taken.map(|(level, position)| level.children[position].item).collect()
}

impl Bound for OwnCosts<'_> {
    type Node = Vec<Own>;

    fn child(
        &mut self,
        node: &mut Vec<Own>,
        Choice { depth, .. }: Choice,
        tree: &mut Tree,
    ) -> Option<Vec<Own>> {
        let left = cost_ceiling(tree.findings.budget())
            - tree.spent
            - tree.order.levels[depth].cheapest_below;
        let mut child = node.clone();
        self.raise(&mut child, &items_taken(tree, depth + 1), left, tree.deadline).then_some(child)
    }

    fn complete(&mut self, leaf: &Vec<Own>, plan: &mut Plan, tree: &mut Tree) -> bool {
        let (made, budget) =
            (items_taken(tree, tree.order.len()), cost_ceiling(tree.findings.budget()));
        let (mut least, mut is_whole, mut is_sure) = (tree.spent + Self::total(leaf), true, true);
        for (site, own) in self.sites.iter_mut().zip(leaf) {
            let found = site.cheapest(own, &made, plan, own.least_cost + (budget - least), tree);
            least += (found.least_cost - own.least_cost).max(0.0);
            if least > budget || least.is_infinite() {
                return false;
            }
            is_whole &= found.plan.is_some();
            is_sure &= found
                .plan
                .as_ref()
                .is_some_and(|own| site.purchases.instance.cost(own) <= found.least_cost);
            site.decisions
                .iter()
                .zip(found.plan.unwrap_or_default())
                .for_each(|(&decision, item)| plan[decision] = item);
        }
        // Each site has checked its own part. What ties sites together may still fail.
        is_whole &= self.instance.broken_rule(plan).is_none();
        if !is_whole || !is_sure {
            tree.findings.doubt(least);
        }
        is_whole
    }
}
