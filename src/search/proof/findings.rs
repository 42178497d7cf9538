//! What one search looks for, and what becomes of the plans that it reaches.

use crate::constraint::Instance;
use crate::model::{AllowedRisk, Plan};
use crate::numeric::tolerance::REORDERED_SUM;

/// The plans within a risk and a cost.
#[derive(Clone, Copy)]
pub struct Target {
    /// For the instance's first demand.
    pub allowed: AllowedRisk,
    pub budget: f64,
}

/// What a search does once it has found a plan.
#[derive(Clone, Copy, PartialEq)]
pub enum Then {
    Stop,
    /// It goes on for plans that cost less, and by at least this share.
    Save(f64),
}

pub struct Found {
    pub plan: Plan,
    pub cost: f64,
    /// Its place in the search's order, which breaks ties between shares.
    pub rank: Vec<usize>,
}

pub struct Findings<'a> {
    pub instance: &'a Instance,
    /// A plan is wanted if it is within any of them. By falling risk.
    pub targets: Vec<Target>,
    /// The cost of the cheapest plan that was too close to call, or infinity.
    pub undecided_cost: f64,
    then: Then,
    is_checking: bool,
    on_found: &'a mut dyn FnMut(Found),
}

impl<'a> Findings<'a> {
    pub fn new(
        instance: &'a Instance,
        targets: Vec<Target>,
        then: Then,
        on_found: &'a mut dyn FnMut(Found),
    ) -> Self {
        Self { instance, targets, undecided_cost: f64::INFINITY, then, is_checking: true, on_found }
    }

    /// For the instance's own requirements.
    pub fn within(
        instance: &'a Instance,
        budget: f64,
        then: Then,
        on_found: &'a mut dyn FnMut(Found),
    ) -> Self {
        Self::new(instance, vec![Target { allowed: instance.allowed, budget }], then, on_found)
    }

    /// Whatever the bound lets through is found, with no check of its own.
    pub fn unchecked(self) -> Self {
        Self { is_checking: false, ..self }
    }

    /// No plan that costs more is wanted.
    pub fn budget(&self) -> f64 {
        self.targets.iter().map(|target| target.budget).fold(f64::MIN, f64::max)
    }

    pub fn doubt(&mut self, cost: f64) {
        self.undecided_cost = self.undecided_cost.min(cost);
    }

    /// Returns whether the search goes on.
    pub fn offer(&mut self, plan: Plan, rank: Vec<usize>) -> bool {
        let (instance, mut is_wanted) = (self.instance, false);
        let cost = instance.cost(&plan);
        for target in
            self.targets.iter_mut().filter(|own| cost <= own.budget * (1.0 + REORDERED_SUM))
        {
            let verdict = match target.allowed == instance.allowed {
                _ if !self.is_checking => Some(true),
                true => instance.accepts(&plan),
                false => instance.with_allowed(target.allowed).accepts(&plan),
            };
            match (verdict, self.then) {
                (Some(true), Then::Stop) => is_wanted = true,
                (Some(true), Then::Save(share)) => {
                    (target.budget, is_wanted) =
                        (instance.just_below(cost).min(cost * (1.0 - share)), true);
                }
                (Some(false), _) => break,
                (None, _) => self.undecided_cost = self.undecided_cost.min(cost),
            }
        }
        if is_wanted {
            (self.on_found)(Found { plan, cost, rank });
        }
        !is_wanted || self.then != Then::Stop
    }
}
