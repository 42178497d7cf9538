use serde::{Deserialize, Serialize};

use crate::confidence::certify::{Certificate, Effort, certify};
use crate::confidence::{quantile, union};
use crate::model::{
    AllowedRisk, Condition, Demand, Dependence, Goal, Instance, Samples, Selection,
};
use crate::numeric::decimal;

/// A plan's confidence on the samples, between guaranteed bounds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Confidence {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Confidence {
    pub fn new(certificate: Certificate, allowed: AllowedRisk) -> Self {
        // In decimal, so that a risk of 0.01 gives a confidence of 0.99 to the last bit.
        let complement =
            |risk: f64| decimal::from_ticks(decimal::ONE - decimal::ticks(risk.clamp(0.0, 1.0)));
        let target = allowed.target();
        let (mut low, mut high) = (complement(certificate.high), complement(certificate.low));
        // Only a plan that never misses may read as 100%.
        let ceiling = if certificate.high > 0.0 { 1.0_f64.next_down() } else { 1.0 };
        low = low.min(ceiling);
        match certificate.meets {
            Some(true) => low = low.max(target),
            Some(false) => high = high.min(target.next_down()),
            None => {}
        }
        let low = if certificate.is_feasible() { low } else { low.min(high) };
        let high = high.max(low);
        Self { value: complement(certificate.risk()).min(ceiling).clamp(low, high), low, high }
    }
}

/// How a plan stands against one requirement.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Standing {
    pub confidence: Confidence,
    /// What it keeps however the segments' delays are paired. Only a final rating is sure to have it.
    pub any_dependence: Option<f64>,
    /// Shown to meet the target, under the dependence that was asked for.
    pub meets: bool,
}

impl Standing {
    pub fn new(
        parts: &[&Samples],
        Demand { limit, allowed }: Demand,
        dependence: Dependence,
        effort: Effort,
    ) -> Self {
        let certificate = certify(parts, limit, allowed, effort);
        let is_independent = dependence.is_independent();
        let guarantee = (effort == Effort::Report || !is_independent).then(|| {
            let guarantee = union::certify(parts, limit, allowed);
            // What is too close to call must not read as the target.
            Certificate { meets: Some(guarantee.is_feasible()), ..guarantee }
        });
        Self {
            confidence: Confidence::new(certificate, allowed),
            any_dependence: guarantee.map(|found| Confidence::new(found, allowed).low),
            meets: guarantee.filter(|_| !is_independent).unwrap_or(certificate).is_feasible(),
        }
    }

    /// The guaranteed figure that is held against the target.
    pub fn assured(&self, dependence: Dependence) -> f64 {
        self.any_dependence.filter(|_| dependence == Dependence::Any).unwrap_or(self.confidence.low)
    }
}

/// A plan of the problem, with its cost and certified confidence.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CertifiedPlan {
    pub plan: Selection,
    pub cost: f64,
    pub main: Standing,
    pub also: Vec<Standing>,
    /// Under the goal of least delay: the least limit that it meets, which takes the main one's place.
    pub delay: Option<f64>,
    /// The first thing that it is not shown to meet.
    pub unmet: Option<Condition>,
}

impl CertifiedPlan {
    pub fn new(instance: &Instance, plan: &[usize], effort: Effort) -> Self {
        let delay = (instance.goal == Goal::Delay)
            .then(|| quantile::bracket(instance, plan))
            .flatten()
            .map(|found| found.meets);
        let (parts, dependence) = (instance.samples(plan), instance.dependence);
        let main = Demand { limit: delay.unwrap_or(instance.limit), allowed: instance.allowed };
        let mut main = Standing::new(&parts, main, dependence, effort);
        if instance.goal == Goal::Confidence && !dependence.is_independent() {
            let closely =
                Certificate { meets: Some(main.meets), ..union::closely(&parts, instance.limit) };
            main.any_dependence = Some(Confidence::new(closely, instance.allowed).low);
        }
        let also: Vec<_> = instance
            .also
            .iter()
            .map(|&demand| Standing::new(&parts, demand, dependence, effort))
            .collect();
        let mut met = [main.meets || instance.goal == Goal::Confidence]
            .into_iter()
            .chain(also.iter().map(|one| one.meets));
        let unmet = (instance.broken_rule(plan).map(Condition::Rule))
            .or(met.position(|meets| !meets).map(Condition::Requirement))
            .or((instance.cost(plan) > instance.budget).then_some(Condition::Budget));
        let cost = decimal::sum(instance.items(plan).map(|item| item.cost));
        Self { plan: instance.options(plan), cost, main, also, delay, unmet }
    }

    pub fn is_feasible(&self) -> bool {
        self.unmet.is_none()
    }

    pub fn assured(&self, dependence: Dependence) -> f64 {
        self.main.assured(dependence)
    }
}
