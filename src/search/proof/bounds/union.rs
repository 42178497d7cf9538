//! A bound for targets that must hold under any dependence.

use super::allowances::{Load, RATE_COUNT, Relaxation};
use crate::constraint::Instance;
use crate::model::Plan;
use crate::numeric::order::SharedSort;
use crate::search::proof::{Bound, Choice, Tree};

/// The tree must take the decisions, and their items, in the instance's own order.
pub struct UnionBound<'a> {
    instance: &'a Instance,
    /// For each demand.
    relaxations: Vec<Relaxation>,
}

impl<'a> UnionBound<'a> {
    /// `dearest` is the most that any plan costs.
    pub fn new(instance: &'a Instance, dearest: f64) -> Self {
        let relax = |demand| Relaxation::new(&instance.path_of(demand), dearest);
        Self { instance, relaxations: instance.demands().map(relax).collect() }
    }

    pub fn root(&self) -> Vec<Load> {
        vec![Load::default(); self.relaxations.len()]
    }

    /// No feasible plan costs less.
    pub fn least_cost(&self) -> f64 {
        self.relaxations.iter().map(|own| own.least_rest(0, &Load::default())).fold(0.0, f64::max)
    }

    fn loads_after(
        &self,
        loads: &[Load],
        Choice { depth, position }: Choice,
    ) -> impl Iterator<Item = Load> {
        self.relaxations.iter().zip(loads).map(move |(own, &load)| own.added(load, depth, position))
    }

    /// The least cost of the levels below a choice.
    fn least_below(&self, loads: &[Load], choice: Choice) -> f64 {
        let each = self.relaxations.iter().zip(self.loads_after(loads, choice));
        each.map(|(own, load)| own.least_rest(choice.depth + 1, &load)).fold(0.0, f64::max)
    }

    /// For each of its knapsacks, the best buy at ever higher prices.
    pub fn best_buys(&self) -> impl Iterator<Item = impl Iterator<Item = Plan>> {
        self.relaxations.iter().flat_map(move |own| {
            (0..RATE_COUNT).map(move |rate| {
                let markups = (0..40).map(|step| libm::exp2(f64::from(step * step) / 100.0));
                markups.map(move |markup| own.priced_plan(self.instance, rate, markup))
            })
        })
    }

    /// The plans that weigh least for some demand, whatever they cost.
    pub fn lightest(&self) -> impl Iterator<Item = Plan> {
        self.relaxations.iter().flat_map(|own| own.lightest(self.instance))
    }
}

impl Bound for UnionBound<'_> {
    type Node = Vec<Load>;

    fn sort(&self, loads: &Self::Node, depth: usize, positions: &mut [usize]) {
        positions.sort_by_number(|&position| {
            self.instance.decisions[depth][position].cost
                + self.least_below(loads, Choice { depth, position })
        });
    }

    fn child(
        &mut self,
        loads: &mut Self::Node,
        choice: Choice,
        tree: &mut Tree,
    ) -> Option<Self::Node> {
        let is_within = tree.spent + self.least_below(loads, choice) <= tree.findings.budget();
        is_within.then(|| self.loads_after(loads, choice).collect())
    }
}
