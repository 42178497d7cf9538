//! Cases that each buy for themselves. The tree makes the shared decisions, and each case is then a
//! small problem of its own.

use super::own_costs::OwnCosts;
use super::{has_many_shared_plans, weights};
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{CaseIndex, Plan};
use crate::numeric::order::SharedSort;
use crate::numeric::tolerance::SPLIT_COST;
use crate::search::knapsack::price_guess;
use crate::search::proof::{Choice, Findings, Found, Order, Prover, Searched, Step, Then, Tree};
use crate::search::{Cheapest, Existence, obeying};

/// The first plans are the best buys at these multiples of a rough price of delay.
const MARKUPS: [f64; 9] = [1.0, 2.0, 0.5, 4.0, 1.4, 0.7, 0.25, 16.0, 1e4];
/// The part of the time for swaps among many shared decisions, before the tree.
const SWAP_TIME: f64 = 0.4;

struct Sites<'a> {
    instance: &'a Instance,
    order: Order,
    bound: OwnCosts<'a>,
    best_buys: Vec<Plan>,
    best: Cheapest,
    deadline: Deadline<'a>,
}

impl<'a> Sites<'a> {
    fn new(instance: &'a Instance, near: &[usize], deadline: Deadline<'a>) -> Option<Self> {
        let weights = weights::summed(instance, near);
        let price = price_guess(instance, &weights);
        let value = |markup: f64, decision: usize, item: usize| {
            instance.decisions[decision][item].cost + markup * price * weights.0[decision][item]
        };
        let mut best_buys = vec![near.to_vec()];
        best_buys.extend(
            MARKUPS.map(|markup| {
                obeying::plan(instance, |decision, item| value(markup, decision, item))
            }),
        );

        // The widest range of costs first, since the bound takes the cheapest of what is undecided.
        let mut shared: Vec<usize> = (0..instance.len())
            .filter(|&own| instance.buyer(&instance.decisions[own][0]).is_none())
            .collect();
        shared.sort_by_number(|&decision| {
            let costs = instance.decisions[decision].iter().map(|item| item.cost);
            costs.clone().fold(f64::MAX, f64::min) - costs.fold(0.0, f64::max)
        });
        let order = Order::new(instance, &shared, |decision, item| value(1.0, decision, item));
        let bound = OwnCosts::new(instance, &shared, &best_buys[1], deadline)?;
        Some(Self { instance, order, bound, best_buys, best: Cheapest::default(), deadline })
    }

    /// Among the plans with the shared items of `only`, or else among all.
    fn search(
        &mut self,
        only: Option<&Plan>,
        then: Then,
        report: &mut dyn FnMut(Step),
    ) -> Searched {
        let (instance, best) = (self.instance, &mut self.best);
        let budget = best.plan.as_ref().map_or(instance.budget().min(f64::MAX), |plan| {
            instance.just_below(instance.cost(plan))
        });
        let keep = &mut |found: Found| best.take(instance, found.plan, report);
        let mut tree = Tree::new(
            &self.order,
            Findings::within(instance, budget, then, keep).unchecked(),
            self.deadline,
        );
        let (root, mut depth) = (self.bound.root(), 0);
        // All but the last of these are taken here, which spares the bounds on the way down.
        for (at, level) in self.order.levels.iter().enumerate() {
            let Some(plan) = only else { break };
            let position = self.order.position_of(at, plan[level.decision]);
            let others = (0..level.children.len()).filter(|&other| other != position);
            others.for_each(|position| _ = tree.choices.close(Choice { depth: at, position }));
            if at + 1 < self.order.len()
                && depth == at
                && tree.choices.take(Choice { depth, position })
            {
                (depth, tree.spent) = (depth + 1, tree.spent + level.children[position].cost);
            }
        }

        tree.search(&mut self.bound, depth, root)
    }

    fn try_best_buys(&mut self, then: Then, report: &mut dyn FnMut(Step)) {
        let (plans, mut tried) = (std::mem::take(&mut self.best_buys), Vec::new());
        for plan in plans {
            let shared: Vec<usize> =
                self.order.levels.iter().map(|level| plan[level.decision]).collect();
            if !tried.contains(&shared) && (then != Then::Stop || self.best.plan.is_none()) {
                self.search(Some(&plan), then, report);
                tried.push(shared);
            }
        }
    }

    /// Changes one shared decision at a time, for as long as that saves anything.
    fn swap_shared(&mut self, deadline: Deadline, report: &mut dyn FnMut(Step)) {
        let swaps = self
            .order
            .levels
            .iter()
            .flat_map(|level| level.children.iter().map(|child| (level.decision, child.item)));
        let (swaps, mut idle): (Vec<_>, _) = (swaps.collect(), 0);
        for &(decision, item) in swaps.iter().cycle() {
            let Some(mut plan) =
                self.best.plan.clone().filter(|_| idle < swaps.len() && !deadline.passed())
            else {
                return;
            };
            let before = self.best.cost(self.instance);
            if std::mem::replace(&mut plan[decision], item) != item {
                self.search(Some(&plan), Then::Save(0.0), report);
            }
            idle = if self.best.cost(self.instance) < before { 0 } else { idle + 1 };
        }
    }

    /// The sum of the cases' own lower bounds, where each bears an even part of the shared costs.
    fn split_bound(&self, near: &[usize], deadline: Deadline) -> f64 {
        let (instance, count) = (self.instance, self.instance.case_count());
        let of_case = |case: CaseIndex| {
            let own = instance.case_on(case, &instance.concerning(case));
            let own = own.with_costs(|item| {
                instance.buyer(item).map_or(item.cost / count as f64, |_| item.cost)
            });
            Prover::coarse(&own, &own.part_of(instance, near), deadline).lower_bound(own.allowed)
        };
        let sum: f64 = (0..count).map(CaseIndex).map(of_case).sum();
        sum * (1.0 - SPLIT_COST)
    }
}

pub fn guess(instance: &Instance, near: &[usize], deadline: Deadline) -> Option<Plan> {
    let mut sites = Sites::new(instance, near, deadline)?;
    sites.try_best_buys(Then::Stop, &mut drop);
    sites.best.plan
}

pub fn any(instance: &Instance, near: &[usize], deadline: Deadline) -> Existence {
    let Some(mut sites) = Sites::new(instance, near, deadline) else { return Existence::Unknown };
    sites.try_best_buys(Then::Stop, &mut drop);
    if let Some(plan) = sites.best.plan {
        return Existence::Found(plan);
    }
    let searched = sites.search(None, Then::Stop, &mut drop);
    Existence::after(&searched, sites.best.plan)
}

pub fn cheapest(
    instance: &Instance,
    near: &[usize],
    deadline: Deadline,
    report: &mut dyn FnMut(Step),
) -> Cheapest {
    let Some(mut sites) = Sites::new(instance, near, deadline) else { return Cheapest::default() };
    sites.try_best_buys(Then::Save(0.0), report);
    sites.best.lower_bound = instance.cost(&instance.cheapest_plan());
    if has_many_shared_plans(instance) {
        sites.swap_shared(deadline.part(SWAP_TIME), report);
        let near = sites.best.plan.clone().unwrap_or(near.to_vec());
        sites.best.lower_bound =
            sites.split_bound(&near, deadline.part(SWAP_TIME)).max(sites.best.lower_bound);
        report(Step::Bound(sites.best.lower_bound.min(sites.best.cost(instance))));
    }
    let (searched, mut best) = (sites.search(None, Then::Save(0.0), report), sites.best);
    if searched.is_complete {
        best.lower_bound = searched.undecided_cost.max(best.lower_bound);
    }
    Cheapest { lower_bound: best.lower_bound.min(best.cost(instance)), ..best }
}
