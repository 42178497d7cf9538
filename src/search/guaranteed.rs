//! The cheapest plan whose target holds under any dependence, by branch and bound.

use super::proof::bounds::UnionBound;
use super::proof::{Findings, Found, Order, Searched, Then, Tree};
use super::{Existence, obeying};
use crate::confidence::union;
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{Demand, Plan};
use crate::numeric::order::SharedSort;
use crate::numeric::tolerance::cost_ceiling;

/// Each budget closes twice as much of the gap as the one before.
const ROUNDS: i32 = 7;

pub struct UnionSearch<'a> {
    instance: &'a Instance,
    deadline: Deadline<'a>,
    bound: UnionBound<'a>,
    dearest: f64,
    pub best: Option<Plan>,
    pub evaluations: u64,
}

impl<'a> UnionSearch<'a> {
    pub fn new(instance: &'a Instance, deadline: Deadline<'a>) -> Self {
        let dearest =
            instance.cost(&instance.plan_minimising(|s, item| -instance.decisions[s][item].cost));
        Self {
            instance,
            deadline,
            bound: UnionBound::new(instance, dearest),
            dearest,
            best: None,
            evaluations: 0,
        }
    }

    pub fn best_cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |plan| self.instance.cost(plan))
    }

    /// Tries the knapsacks' own plans at rising prices.
    pub fn guess(&mut self) {
        let mut least = self.best_cost();
        for plans in self.bound.best_buys() {
            let mut last = Plan::new();
            for plan in plans {
                let cost = self.instance.cost(&plan);
                if plan != last && cost < least {
                    self.evaluations += 1;
                    if self.instance.accepts(&plan) == Some(true) {
                        (self.best, least) = (Some(plan), cost);
                        break;
                    }
                }
                if self.deadline.passed() {
                    break;
                }
                last = plan;
            }
        }
    }

    fn search(&mut self, budget: f64, then: Then, on_better: &mut dyn FnMut(&Plan)) -> Searched {
        let order =
            Order::new(self.instance, &Vec::from_iter(0..self.instance.len()), |_, item| {
                item as f64
            });
        let mut keep = |found: Found| on_better(self.best.insert(found.plan));
        let tree = Tree::new(
            &order,
            Findings::within(self.instance, budget, then, &mut keep),
            self.deadline,
        );
        let root = self.bound.root();
        tree.search(&mut self.bound, 0, root)
    }

    /// The instance's budget, or one that every plan is within.
    fn unlimited(&self) -> f64 {
        (cost_ceiling(self.dearest) + f64::MIN_POSITIVE).min(self.instance.budget())
    }

    /// Finds the cheapest plan. No feasible one costs less than what it returns.
    pub fn prove(&mut self, on_better: &mut dyn FnMut(&Plan)) -> f64 {
        let root = self.bound.least_cost();
        let (mut proven, mut undecided) = (root, f64::INFINITY);
        for round in (0..ROUNDS).rev() {
            let known = self.best.as_ref().map(|_| self.instance.just_below(self.best_cost()));
            let ceiling = known.unwrap_or(self.unlimited());
            let budget =
                ceiling - (ceiling - root).max(0.0) * (1.0 - libm::exp2(-f64::from(round)));
            let searched = self.search(budget, Then::Save(0.0), on_better);
            undecided = undecided.min(searched.undecided_cost);
            if !searched.is_complete {
                break;
            }
            proven = proven.max(budget);
            if round == 0 || self.best_cost() <= budget {
                proven = f64::INFINITY;
                break;
            }
        }
        proven.min(undecided).min(self.best_cost())
    }

    /// Of the lightest plans, the one whose guaranteed risks strain their targets least.
    pub fn safest(&self) -> Plan {
        let mut plans: Vec<Plan> = self.bound.lightest().collect();
        plans.sort_short_by(Ord::cmp);
        plans.dedup();
        let strain = |plan: &Plan| {
            let of_one = |Demand { limit, allowed, case, .. }| {
                union::certify(&self.instance.parts(plan, case), limit, allowed).high
                    / allowed.scale()
            };
            self.instance.demands().map(of_one).fold(0.0, f64::max)
        };
        plans.sort_by_number(strain);
        plans.into_iter().next().unwrap_or_else(|| self.instance.cheapest_plan())
    }

    pub fn any_plan(mut self) -> Existence {
        if matches!(obeying::search(self.instance, |_, _| 0.0), Existence::None) {
            return Existence::None;
        }
        let safest = self.safest();
        if self.instance.accepts(&safest) == Some(true) {
            return Existence::Found(safest);
        }
        let searched = self.search(self.unlimited(), Then::Stop, &mut |_| ());
        Existence::after(&searched, self.best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{
        enumerated_union_risk, every_plan, lumpy_instance, seeded, smooth_instance,
    };

    #[test]
    fn it_proves_what_enumeration_finds() {
        let lumpy = seeded(400).map(|(_, mut rng)| lumpy_instance(&mut rng, 1));
        let (mut with_plan, mut beyond_guess) = (0, 0);
        for (seed, instance) in
            lumpy.chain((0..30).map(|seed| smooth_instance(seed, 4))).enumerate()
        {
            let instance = instance.under(crate::model::Dependence::Any);
            let meets = |plan: &Plan| {
                let parts = instance.samples(plan);
                match seed {
                    ..400 => {
                        enumerated_union_risk(&parts, instance.limit)
                            <= instance.allowed.value + 1e-12
                    }
                    _ => union::meets(&parts, instance.limit, instance.allowed) == Some(true),
                }
            };
            let costs =
                every_plan(&instance).into_iter().filter(meets).map(|plan| instance.cost(&plan));
            let cheapest = costs.fold(f64::INFINITY, f64::min);
            let mut search = UnionSearch::new(&instance, Deadline::never());
            search.guess();
            let guessed = search.best_cost();
            let bound = search.prove(&mut |_| ());
            assert!(
                bound == search.best_cost()
                    && (bound == cheapest || (bound - cheapest).abs() < 1e-9),
                "seed {seed}"
            );
            let exists = UnionSearch::new(&instance, Deadline::never()).any_plan();
            assert_eq!(matches!(exists, Existence::None), cheapest.is_infinite(), "seed {seed}");
            with_plan += u32::from(cheapest.is_finite());
            beyond_guess += u32::from(cheapest < guessed);
        }
        assert!(
            with_plan > 150 && with_plan < 420 && beyond_guess > 5,
            "{with_plan}, {beyond_guess}"
        );
    }
}
