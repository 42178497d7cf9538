//! The cheapest plan whose target holds under any dependence, by branch and bound.

mod relaxation;

use relaxation::{Load, RATE_COUNT, Relaxation, SLACK};

use super::{Existence, obeying};
use crate::confidence::{accepts, union};
use crate::model::deadline::Deadline;
use crate::model::limits::MOST_REQUIREMENTS;
use crate::model::{Instance, Plan};
use crate::numeric::order::SharedSort;

/// Each budget closes twice as much of the gap as the one before.
const ROUNDS: i32 = 7;

/// The choices for the first segments.
#[derive(Clone, Copy, Default)]
struct Node {
    cost: f64,
    /// For each requirement.
    loads: [Load; MOST_REQUIREMENTS],
}

pub struct Search<'a> {
    instance: &'a Instance,
    deadline: Deadline<'a>,
    /// For each requirement.
    relaxations: Vec<Relaxation>,
    dearest: f64,
    budget: f64,
    /// The cost of the cheapest plan that was too close to call.
    doubt: f64,
    pub best: Option<Plan>,
    pub evaluations: u64,
}

impl<'a> Search<'a> {
    pub fn new(instance: &'a Instance, deadline: Deadline<'a>) -> Self {
        let dearest =
            instance.cost(&instance.plan_minimising(|s, item| -instance.segments[s][item].cost));
        let relax = |demand| Relaxation::new(&instance.with_demands([demand]), dearest);
        let relaxations = instance.demands().map(relax).collect();
        let (budget, doubt) = (f64::INFINITY, f64::INFINITY);
        Self { instance, deadline, relaxations, dearest, budget, doubt, best: None, evaluations: 0 }
    }

    fn bound(&self, depth: usize, node: &Node) -> f64 {
        let bounds = self
            .relaxations
            .iter()
            .zip(&node.loads)
            .map(|(relaxation, load)| relaxation.least_rest(depth, load));
        node.cost + bounds.fold(0.0, f64::max)
    }

    pub fn best_cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |plan| self.instance.cost(plan))
    }

    /// Returns whether it is the new best.
    fn try_plan(&mut self, plan: &[usize]) -> bool {
        let cost = self.instance.cost(plan);
        if cost >= self.best_cost() {
            return false;
        }
        self.evaluations += 1;
        let meets = accepts(self.instance, plan);
        match meets {
            Some(true) => {
                (self.best, self.budget) = (Some(plan.to_vec()), self.instance.just_below(cost))
            }
            Some(false) => {}
            None => self.doubt = self.doubt.min(cost),
        }
        meets == Some(true)
    }

    /// Tries the knapsacks' own plans at rising prices.
    pub fn guess(&mut self) {
        for (index, rate) in (0..self.relaxations.len())
            .flat_map(|index| (0..RATE_COUNT).map(move |rate| (index, rate)))
        {
            let mut last = Plan::new();
            for step in 0..40 {
                let markup = libm::exp2(f64::from(step * step) / 100.0);
                let plan = self.relaxations[index].priced_plan(self.instance, rate, markup);
                if plan != last && (self.try_plan(&plan) || self.deadline.passed()) {
                    break;
                }
                last = plan;
            }
        }
    }

    /// Returns whether all plans below this node and within the budget were seen.
    fn descend(
        &mut self,
        plan: &mut Plan,
        node: Node,
        on_better: &mut dyn FnMut(&Plan) -> bool,
    ) -> bool {
        let depth = plan.len();
        let Some(items) = self.instance.segments.get(depth) else {
            return !self.try_plan(plan) || on_better(plan);
        };
        let child = |item: usize| Node {
            cost: node.cost + items[item].cost,
            loads: std::array::from_fn(|index| {
                let load = node.loads[index];
                self.relaxations
                    .get(index)
                    .map_or(load, |relaxation| relaxation.added(load, depth, item))
            }),
        };
        let allowed = (0..items.len())
            .filter(|&item| self.instance.rule_against(&items[item], plan).is_none());
        let bounded = allowed.map(|item| (self.bound(depth + 1, &child(item)), item, child(item)));
        let mut children: Vec<_> = bounded.filter(|child| child.0 <= self.budget).collect();
        children.sort_by_number(|child| child.0);
        children.into_iter().all(|(bound, item, child)| {
            plan.truncate(depth);
            plan.push(item);
            bound > self.budget || !self.deadline.passed() && self.descend(plan, child, on_better)
        })
    }

    /// The instance's budget, or one that every plan is within.
    fn unlimited(&self) -> f64 {
        (self.dearest * (1.0 + SLACK) + f64::MIN_POSITIVE).min(self.instance.budget)
    }

    /// Finds the cheapest plan. No feasible one costs less than what it returns.
    pub fn prove(&mut self, on_better: &mut dyn FnMut(&Plan)) -> f64 {
        let root = self.bound(0, &Node::default());
        let mut proven = root;
        for round in (0..ROUNDS).rev() {
            let known = self.best.as_ref().map(|_| self.instance.just_below(self.best_cost()));
            let ceiling = known.unwrap_or(self.unlimited());
            let budget =
                ceiling - (ceiling - root).max(0.0) * (1.0 - libm::exp2(-f64::from(round)));
            self.budget = budget;
            let mut go_on = |plan: &Plan| {
                on_better(plan);
                true
            };
            if !self.descend(&mut Plan::new(), Node::default(), &mut go_on) {
                break;
            }
            proven = proven.max(budget);
            if round == 0 || self.best_cost() <= budget {
                proven = f64::INFINITY;
                break;
            }
        }
        proven.min(self.doubt).min(self.best_cost())
    }

    /// Of the lightest plans, the one with the least guaranteed risk.
    pub fn safest(&self) -> Plan {
        let Instance { limit, allowed, .. } = *self.instance;
        let mut plans: Vec<Plan> = self.relaxations[0].lightest(self.instance).collect();
        plans.sort_short_by(Ord::cmp);
        plans.dedup();
        let certified = plans
            .into_iter()
            .map(|plan| (union::certify(&self.instance.samples(&plan), limit, allowed).high, plan));
        certified.min_by(|a, b| a.0.total_cmp(&b.0)).map(|least| least.1).unwrap_or_default()
    }

    pub fn any_plan(mut self) -> Existence {
        if matches!(obeying::search(self.instance, |_, _| 0.0), Existence::None) {
            return Existence::None;
        }
        self.budget = self.unlimited();
        let is_whole = !self.try_plan(&self.safest())
            && self.descend(&mut Plan::new(), Node::default(), &mut |_| false);
        match self.best {
            Some(plan) => Existence::Found(plan),
            None if is_whole && self.doubt.is_infinite() => Existence::None,
            None => Existence::Unknown,
        }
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
        for (seed, mut instance) in
            lumpy.chain((0..30).map(|seed| smooth_instance(seed, 4))).enumerate()
        {
            instance.dependence = crate::model::Dependence::Any;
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
            let mut search = Search::new(&instance, Deadline::never());
            search.guess();
            let guessed = search.best_cost();
            let bound = search.prove(&mut |_| ());
            assert!(
                bound == search.best_cost()
                    && (bound == cheapest || (bound - cheapest).abs() < 1e-9),
                "seed {seed}"
            );
            let exists = Search::new(&instance, Deadline::never()).any_plan();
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
