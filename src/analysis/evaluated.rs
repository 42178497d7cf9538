use serde::{Deserialize, Serialize};

use super::{CertifiedPlan, Confidence, Standing};
use crate::confidence::certify::Effort;
use crate::confidence::union;
use crate::model::settings::{Evaluation, Settings};
use crate::model::{AllowedRisk, Dependence, Instance, Requirement, SolveError};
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
    /// Its figures for the settings' further requirements.
    pub also: Vec<Further>,
    /// The place, among the problem's rules, of one that it breaks.
    pub broken_rule: Option<usize>,
}

/// A plan's figures for a further requirement.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Further {
    /// The requirement's limit.
    pub limit_ms: f64,
    /// And its target.
    pub target: f64,
    /// The share of all combinations of the plan's samples that meet the limit.
    pub confidence: f64,
    /// Guaranteed to contain the confidence.
    pub confidence_bounds: [f64; 2],
    /// A confidence that it keeps however the segments' delays are paired.
    pub any_dependence: Option<f64>,
    /// Whether the plan is shown to meet it.
    pub meets: bool,
}

impl Further {
    pub(crate) fn new(
        requirement: Requirement,
        Standing { confidence, any_dependence, meets }: Standing,
    ) -> Self {
        Self {
            limit_ms: requirement.limit,
            target: requirement.target,
            confidence: confidence.value,
            confidence_bounds: [confidence.low, confidence.high],
            any_dependence,
            meets,
        }
    }

    /// The guaranteed figure that is held against the target.
    pub(crate) fn assured(&self, dependence: Dependence) -> f64 {
        self.any_dependence
            .filter(|_| !dependence.is_independent())
            .unwrap_or(self.confidence_bounds[0])
    }
}

impl Evaluated {
    pub(crate) fn new(
        instance: &Instance,
        plan: &[usize],
        settings: &Settings,
    ) -> Result<Self, SolveError> {
        let (single, only) = (instance.only(plan), vec![0; plan.len()]);
        let further = |(&demand, &requirement)| {
            Further::new(
                requirement,
                Standing::new(&instance.samples(plan), demand, instance.dependence, Effort::Report),
            )
        };
        let also = instance.also.iter().zip(&settings.also).map(further).collect();
        let single = single.with_demands(instance.demands().take(1));
        let (confidence, confidence_bounds) = if settings.evaluator == Evaluation::Convolution {
            let found = CertifiedPlan::new(&single, &only, Effort::Report).main.confidence;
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
            also,
            broken_rule: instance.broken_rule(plan),
        })
    }
}
