//! The cheapest plan whose target holds under any dependence, by branch and bound.
//!
//! Allowances that fit both the limit and the allowed risk also fit their sum, once risk is
//! exchanged for time at any rate. That gives each option one weight per rate, and a bound at
//! every price of weight in money.

use super::proof::{Existence, Found};
use crate::confidence::union::{self, Allowance};
use crate::model::deadline::Deadline;
use crate::model::{Instance, Plan};
use crate::numeric::order::SortByNumber;

/// The rates that bound a node, as powers of two around the best one at the root.
const RATES: [f64; 11] = [0.0, -0.25, 0.25, -0.5, 0.5, -1.0, 1.0, -2.0, 2.0, -4.0, 4.0];
/// And the prices, as multiples of the root's. The last shows that nothing fits.
const PRICES: [f64; 8] = [0.0, 0.5, 0.8, 1.0, 1.25, 2.0, 8.0, 1e4];
/// Each budget closes twice as much of the gap as the one before.
const ROUNDS: i32 = 7;
/// Widens the knapsack by more than any rounding in its sums.
const SLACK: f64 = 1e-9;

/// An ordinary knapsack that every feasible plan fits.
struct Knapsack {
    /// By segment and item. An item with no allowance weighs more than the room.
    weights: Vec<Vec<f64>>,
    room: f64,
}

impl Knapsack {
    /// The allowed risk is worth the limit times two to the power `rate`.
    fn new(instance: &Instance, hulls: &[Vec<Vec<Allowance>>], rate: f64) -> Self {
        let span = instance.limit.max(1e-12);
        let per_risk = libm::exp2(rate) / instance.allowed.scale();
        let room = (1.0 + per_risk * instance.allowed.value) * (1.0 + SLACK);
        let weight = |hull: &Vec<Allowance>| {
            hull.iter().map(|one| one.delay / span + per_risk * one.risk).fold(2.0 * room, f64::min)
        };
        Self { weights: hulls.iter().map(|row| row.iter().map(weight).collect()).collect(), room }
    }

    fn plan_at(&self, instance: &Instance, price: f64) -> Plan {
        instance.plan_minimising(|s, item| {
            instance.segments[s][item].cost + price * self.weights[s][item]
        })
    }

    fn overweight(&self, plan: &[usize]) -> f64 {
        self.weights.iter().zip(plan).map(|(row, &item)| row[item]).sum::<f64>() - self.room
    }

    /// The price at which the cheapest plan just fits, and the bound on the cost that it gives.
    fn relax(&self, instance: &Instance, scale: f64) -> Relaxed {
        let (mut low, mut high) = (scale * 1e-4, scale * 1e8);
        for _ in 0..16 {
            let middle = (low * high).sqrt();
            let fits = self.overweight(&self.plan_at(instance, middle)) <= 0.0;
            if fits { high = middle } else { low = middle }
        }
        let plan = self.plan_at(instance, high);
        Relaxed { price: high, bound: instance.cost(&plan) + high * self.overweight(&plan) }
    }
}

#[derive(Clone, Copy)]
struct Relaxed {
    price: f64,
    bound: f64,
}

/// The choices for the first segments.
#[derive(Clone, Copy, Default)]
struct Node {
    cost: f64,
    weights: [f64; RATES.len()],
}

pub struct Search<'a> {
    instance: &'a Instance,
    deadline: Deadline<'a>,
    knapsacks: [Knapsack; RATES.len()],
    prices: [f64; PRICES.len()],
    /// By depth, rate and price: the least that the remaining segments add.
    rests: Vec<[[f64; PRICES.len()]; RATES.len()]>,
    dearest: f64,
    budget: f64,
    /// The cost of the cheapest plan that was too close to call.
    doubt: f64,
    pub best: Option<Plan>,
    pub evaluations: u64,
}

impl<'a> Search<'a> {
    pub fn new(instance: &'a Instance, deadline: Deadline<'a>) -> Self {
        let hull = |item: &crate::model::Item| {
            union::hull(&union::allowances(&item.samples, instance.limit, instance.allowed.value))
        };
        let hulls: Vec<Vec<_>> =
            instance.segments.iter().map(|row| row.iter().map(hull).collect()).collect();
        let dearest =
            instance.cost(&instance.plan_minimising(|s, item| -instance.segments[s][item].cost));
        let relaxed =
            |rate: f64| Knapsack::new(instance, &hulls, rate).relax(instance, dearest.max(1e-9));
        let mut best = (-4.0, relaxed(-4.0));
        for step in [2.0, 0.5, 0.125] {
            let centre = best.0;
            for rate in (-5..=5).map(|steps| centre + step * f64::from(steps)) {
                best = Some((rate, relaxed(rate)))
                    .filter(|new| new.1.bound > best.1.bound)
                    .unwrap_or(best);
            }
        }
        let knapsacks = RATES.map(|shift| Knapsack::new(instance, &hulls, best.0 + shift));
        let prices = PRICES.map(|multiple| multiple * best.1.price);
        let mut rests = vec![[[0.0; PRICES.len()]; RATES.len()]; instance.len() + 1];
        for (depth, items) in instance.segments.iter().enumerate().rev() {
            rests[depth] = std::array::from_fn(|rate| {
                std::array::from_fn(|price| {
                    let pairs = items.iter().zip(&knapsacks[rate].weights[depth]);
                    let priced = pairs.map(|(item, weight)| item.cost + prices[price] * weight);
                    priced.fold(f64::MAX, f64::min) + rests[depth + 1][rate][price]
                })
            });
        }
        let (budget, doubt) = (f64::INFINITY, f64::INFINITY);
        Self {
            instance,
            deadline,
            knapsacks,
            prices,
            rests,
            dearest,
            budget,
            doubt,
            best: None,
            evaluations: 0,
        }
    }

    fn bound(&self, depth: usize, node: &Node) -> f64 {
        let mut most = 0.0_f64;
        for ((knapsack, rests), weight) in
            self.knapsacks.iter().zip(&self.rests[depth]).zip(node.weights)
        {
            for (price, rest) in self.prices.iter().zip(rests) {
                most = most.max(rest + price * (weight - knapsack.room));
            }
        }
        node.cost + most
    }

    fn best_cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |plan| self.instance.cost(plan))
    }

    /// Returns whether it is the new best.
    fn try_plan(&mut self, plan: &[usize]) -> bool {
        let Instance { limit, allowed, .. } = *self.instance;
        let cost = self.instance.cost(plan);
        if cost >= self.best_cost() {
            return false;
        }
        self.evaluations += 1;
        let meets = union::meets(&self.instance.samples(plan), limit, allowed);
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
        for rate in 0..RATES.len() {
            let mut last = Plan::new();
            for step in 0..40 {
                let price = self.prices[3] * libm::exp2(f64::from(step * step) / 100.0);
                let plan = self.knapsacks[rate].plan_at(self.instance, price);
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
            weights: std::array::from_fn(|rate| {
                node.weights[rate] + self.knapsacks[rate].weights[depth][item]
            }),
        };
        let bounded =
            (0..items.len()).map(|item| (self.bound(depth + 1, &child(item)), item, child(item)));
        let mut children: Vec<_> = bounded.filter(|child| child.0 <= self.budget).collect();
        children.sort_by_number(|child| child.0);
        children.into_iter().all(|(bound, item, child)| {
            plan.truncate(depth);
            plan.push(item);
            bound > self.budget || !self.deadline.passed() && self.descend(plan, child, on_better)
        })
    }

    /// A budget that every plan is within.
    fn unlimited(&self) -> f64 {
        self.dearest * (1.0 + SLACK) + f64::MIN_POSITIVE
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

    /// The plans that weigh least, whatever they cost.
    pub fn lightest(&self) -> impl Iterator<Item = Plan> {
        let lightest = |knapsack: &Knapsack| {
            self.instance.plan_minimising(|s, item| knapsack.weights[s][item])
        };
        self.knapsacks.iter().map(lightest)
    }

    /// Of the lightest plans, the one with the least guaranteed risk.
    pub fn safest(&self) -> Plan {
        let Instance { limit, allowed, .. } = *self.instance;
        let mut plans: Vec<Plan> = self.lightest().collect();
        plans.sort();
        plans.dedup();
        let certified = plans
            .into_iter()
            .map(|plan| (union::certify(&self.instance.samples(&plan), limit, allowed).high, plan));
        certified.min_by(|a, b| a.0.total_cmp(&b.0)).map(|least| least.1).unwrap_or_default()
    }

    pub fn any_plan(mut self) -> Existence {
        self.budget = self.unlimited();
        let is_whole = !self.try_plan(&self.safest())
            && self.descend(&mut Plan::new(), Node::default(), &mut |_| false);
        match self.best {
            Some(plan) => {
                Existence::Found(Found { cost: self.instance.cost(&plan), plan, rank: Vec::new() })
            }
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
        for (seed, instance) in
            lumpy.chain((0..30).map(|seed| smooth_instance(seed, 4))).enumerate()
        {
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
