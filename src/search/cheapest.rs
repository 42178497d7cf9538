use super::Existence;
use super::proof::{Found, Step};
use crate::model::{Path, Plan};
use crate::numeric::tolerance::SAME_COST;

/// How a search for the least cost ended.
#[derive(Default)]
pub struct Cheapest {
    pub plan: Option<Plan>,
    /// No feasible plan costs less. Infinite if there is none.
    pub lower_bound: f64,
}

impl Cheapest {
    pub fn cost(&self, path: &Path) -> f64 {
        self.plan.as_ref().map_or(f64::INFINITY, |plan| path.cost(plan))
    }

    /// No plan costs less, or there is none.
    pub fn is_proven(&self, path: &Path) -> bool {
        self.lower_bound >= self.cost(path) * (1.0 - SAME_COST)
    }

    /// Keeps a feasible plan, and reports it, if it is cheaper than its own.
    pub fn take(&mut self, path: &Path, plan: Plan, report: &mut dyn FnMut(Step)) {
        let cost = path.cost(&plan);
        if cost < self.cost(path) {
            self.plan = Some(plan.clone());
            report(Step::Cheaper(Found { plan, cost, rank: Vec::new() }));
        }
    }
}

impl From<Existence> for Cheapest {
    fn from(existence: Existence) -> Self {
        let lower_bound = if matches!(existence, Existence::None) { f64::INFINITY } else { 0.0 };
        Self { plan: existence.plan(), lower_bound }
    }
}
