//! Allowances that fit both the limit and the allowed risk also fit their sum, once risk is
//! exchanged for time at any rate. That gives each option one weight per rate, and a bound at
//! every price of weight in money.

use crate::confidence::union::{self, Allowance};
use crate::constraint::Instance;
use crate::model::{Path, Plan};
use crate::numeric::tolerance::TINY;
use crate::search::obeying;

/// The rates that bound a node, as powers of two around the best one at the root.
const RATES: [f64; 11] = [0.0, -0.25, 0.25, -0.5, 0.5, -1.0, 1.0, -2.0, 2.0, -4.0, 4.0];
/// And the prices, as multiples of the root's. The last shows that nothing fits.
const PRICES: [f64; 8] = [0.0, 0.5, 0.8, 1.0, 1.25, 2.0, 8.0, 1e4];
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
    fn new(path: &Path, hulls: &[Vec<Vec<Allowance>>], rate: f64) -> Self {
        let span = path.limit.max(TINY);
        let per_risk = libm::exp2(rate) / path.allowed.scale();
        let room = (1.0 + per_risk * path.allowed.value) * (1.0 + SLACK);
        let weight = |hull: &Vec<Allowance>| {
            hull.iter().map(|one| one.delay / span + per_risk * one.risk).fold(2.0 * room, f64::min)
        };
        Self { weights: hulls.iter().map(|row| row.iter().map(weight).collect()).collect(), room }
    }

    fn plan_at(&self, path: &Path, price: f64) -> Plan {
        path.plan_minimising(|s, item| path.decisions[s][item].cost + price * self.weights[s][item])
    }

    fn overweight(&self, plan: &[usize]) -> f64 {
        self.weights.iter().zip(plan).map(|(row, &item)| row[item]).sum::<f64>() - self.room
    }

    /// The price at which the cheapest plan just fits, and the bound on the cost that it gives.
    fn relax(&self, path: &Path, scale: f64) -> Relaxed {
        let (mut low, mut high) = (scale * 1e-4, scale * 1e8);
        for _ in 0..16 {
            let middle = (low * high).sqrt();
            let fits = self.overweight(&self.plan_at(path, middle)) <= 0.0;
            if fits { high = middle } else { low = middle }
        }
        let plan = self.plan_at(path, high);
        Relaxed { price: high, bound: path.cost(&plan) + high * self.overweight(&plan) }
    }
}

#[derive(Clone, Copy)]
struct Relaxed {
    price: f64,
    bound: f64,
}

pub const RATE_COUNT: usize = RATES.len();

/// The weight of some segments' choices at each rate.
pub type Load = [f64; RATE_COUNT];

/// One requirement's knapsacks.
pub struct Relaxation {
    knapsacks: [Knapsack; RATE_COUNT],
    prices: [f64; PRICES.len()],
    /// By depth, rate and price: the least that the remaining segments add.
    rests: Vec<[[f64; PRICES.len()]; RATE_COUNT]>,
}

impl Relaxation {
    pub fn new(path: &Path, dearest: f64) -> Self {
        let hull = |item: &crate::model::Item| {
            union::hull(&union::allowances(&item.samples, path.limit, path.allowed.value))
        };
        let hulls: Vec<Vec<_>> =
            path.decisions.iter().map(|row| row.iter().map(hull).collect()).collect();
        let relaxed = |rate: f64| Knapsack::new(path, &hulls, rate).relax(path, dearest.max(1e-9));
        let mut best = (-4.0, relaxed(-4.0));
        for step in [2.0, 0.5, 0.125] {
            let centre = best.0;
            for rate in (-5..=5).map(|steps| centre + step * f64::from(steps)) {
                best = Some((rate, relaxed(rate)))
                    .filter(|new| new.1.bound > best.1.bound)
                    .unwrap_or(best);
            }
        }
        let knapsacks = RATES.map(|shift| Knapsack::new(path, &hulls, best.0 + shift));
        let prices = PRICES.map(|multiple| multiple * best.1.price);
        let mut rests = vec![[[0.0; PRICES.len()]; RATES.len()]; path.len() + 1];
        for (depth, items) in path.decisions.iter().enumerate().rev() {
            rests[depth] = std::array::from_fn(|rate| {
                std::array::from_fn(|price| {
                    let pairs = items.iter().zip(&knapsacks[rate].weights[depth]);
                    let priced = pairs.map(|(item, weight)| item.cost + prices[price] * weight);
                    priced.fold(f64::MAX, f64::min) + rests[depth + 1][rate][price]
                })
            });
        }
        Self { knapsacks, prices, rests }
    }

    pub fn added(&self, load: Load, segment: usize, item: usize) -> Load {
        std::array::from_fn(|rate| load[rate] + self.knapsacks[rate].weights[segment][item])
    }

    /// The least cost of the segments from `depth` on, after this load.
    pub fn least_rest(&self, depth: usize, load: &Load) -> f64 {
        let mut most = 0.0_f64;
        for ((knapsack, rests), weight) in self.knapsacks.iter().zip(&self.rests[depth]).zip(load) {
            for (price, rest) in self.prices.iter().zip(rests) {
                most = most.max(rest + price * (weight - knapsack.room));
            }
        }
        most
    }

    /// At `markup` times the price at which the cheapest plan just fits.
    pub fn priced_plan(&self, path: &Instance, rate: usize, markup: f64) -> Plan {
        let (weights, price) = (&self.knapsacks[rate].weights, self.prices[3] * markup);
        obeying::plan(path, |s, item| path.decisions[s][item].cost + price * weights[s][item])
    }

    /// The plans that weigh least, whatever they cost.
    pub fn lightest(&self, path: &Instance) -> impl Iterator<Item = Plan> {
        self.knapsacks
            .iter()
            .map(|knapsack| obeying::plan(path, |s, item| knapsack.weights[s][item]))
    }
}
