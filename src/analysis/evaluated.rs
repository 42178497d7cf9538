use serde::{Deserialize, Serialize};

use super::{CertifiedPlan, Confidence};
use crate::confidence::certify::Effort;
use crate::confidence::union;
use crate::model::settings::{Evaluation, Settings};
use crate::model::{AllowedRisk, Instance, SolveError};
use crate::numeric::{decimal, random};

/// One plan's figures on the samples.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evaluated {
    /// The sum of its options' costs.
    pub cost: f64,
    /// By the settings' evaluator.
    pub confidence: f64,
    /// Guaranteed to contain the true share. Monte Carlo gives none.
    pub confidence_bounds: Option<[f64; 2]>,
    /// A confidence that it keeps however the segments' delays are paired.
    pub any_dependence: f64,
}

impl Evaluated {
    pub(crate) fn new(
        instance: &Instance,
        plan: &[usize],
        settings: &Settings,
    ) -> Result<Self, SolveError> {
        let (single, only) = (instance.only(plan), vec![0; plan.len()]);
        let (confidence, confidence_bounds) = if settings.evaluator == Evaluation::Convolution {
            let found = CertifiedPlan::new(&single, &only, Effort::Report).confidence;
            (found.value, Some([found.low, found.high]))
        } else {
            // With every risk allowed, no evaluator stops early.
            let single = single.with_allowed(AllowedRisk::new(1.0));
            let random = random::stream(settings.seed, 1);
            let confidence =
                1.0 - settings.evaluator.build(&single, settings.draws, random)?.risk(&only, &[]);
            let bounds = match settings.evaluator {
                Evaluation::Exact => Some([confidence; 2]),
                Evaluation::Bernstein | Evaluation::Hoeffding => Some([confidence, 1.0]),
                _ => None,
            };
            (confidence, bounds)
        };
        let guarantee = union::certify(&single.samples(&only), single.limit, single.allowed);
        Ok(Self {
            cost: decimal::sum(instance.items(plan).map(|item| item.cost)),
            confidence,
            confidence_bounds,
            any_dependence: Confidence::new(guarantee, single.allowed).low,
        })
    }
}
