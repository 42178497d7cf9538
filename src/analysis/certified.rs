use serde::{Deserialize, Serialize};

use crate::confidence::certify::{Certificate, Effort, certify_plan};
use crate::confidence::union;
use crate::model::{AllowedRisk, Dependence, Instance, Selection};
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
        let target = decimal::from_ticks(decimal::ONE - allowed.exact);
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

/// A plan of the problem, with its cost and certified confidence.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CertifiedPlan {
    pub plan: Selection,
    pub cost: f64,
    pub confidence: Confidence,
    /// What it keeps however the segments' delays are paired. Only a final rating is sure to have it.
    pub any_dependence: Option<f64>,
    /// Shown to meet the target, under the instance's dependence.
    pub feasible: bool,
}

impl CertifiedPlan {
    pub fn new(instance: &Instance, plan: &[usize], effort: Effort) -> Self {
        let certificate = certify_plan(instance, plan, effort);
        let is_independent = instance.dependence.is_independent();
        let guarantee = (effort == Effort::Report || !is_independent).then(|| {
            let guarantee =
                union::certify(&instance.samples(plan), instance.limit, instance.allowed);
            // What is too close to call must not read as the target.
            Certificate { meets: Some(guarantee.is_feasible()), ..guarantee }
        });
        let decisive = guarantee.filter(|_| !is_independent).unwrap_or(certificate);
        Self {
            plan: instance.options(plan),
            any_dependence: guarantee.map(|found| Confidence::new(found, instance.allowed).low),
            cost: decimal::sum(instance.items(plan).map(|item| item.cost)),
            confidence: Confidence::new(certificate, instance.allowed),
            feasible: decisive.is_feasible(),
        }
    }

    /// The guaranteed figure that is held against the target.
    pub fn assured(&self, dependence: Dependence) -> f64 {
        self.any_dependence.filter(|_| dependence == Dependence::Any).unwrap_or(self.confidence.low)
    }
}
