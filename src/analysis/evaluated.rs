use serde::{Deserialize, Serialize};

use super::{CaseStanding, CertifiedPlan, Confidence, Standing};
use crate::confidence::certify::Effort;
use crate::confidence::union;
use crate::constraint::Instance;
use crate::model::settings::{Evaluation, Settings};
use crate::model::{AllowedRisk, Case, Condition, Dependence, SolveError};
use crate::numeric::random;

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
    /// Its figures in each of the problem's cases. Those above are of the one that binds.
    pub cases: Vec<InCase>,
}

/// A plan's figures in one case.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InCase {
    /// The case's name.
    pub case: String,
    /// The limit of its own requirement, or of the main one.
    pub limit_ms: f64,
    /// And the target.
    pub target: f64,
    /// The share of all combinations of the plan's samples in this case that meet the limit.
    pub confidence: f64,
    /// Guaranteed to contain the confidence.
    pub confidence_bounds: [f64; 2],
    /// A confidence that it keeps however the segments' delays are paired.
    pub any_dependence: Option<f64>,
    /// Whether the plan is shown to meet the requirement.
    pub meets: bool,
    /// Whether this is the case that fails it worst, or else comes closest to that.
    pub binds: bool,
    /// Whether its delays were worked out from other measurements.
    pub estimated: bool,
}

impl InCase {
    pub(crate) fn all(certified: &CertifiedPlan, cases: &[Case]) -> Vec<Self> {
        let figures = |(own, case): (&CaseStanding, &Case)| {
            let Further { limit_ms, target, confidence, confidence_bounds, any_dependence, meets } =
                Further::new(own);
            let (case, binds) = (case.name.clone(), own.case == certified.binding);
            Self {
                case,
                limit_ms,
                target,
                confidence,
                confidence_bounds,
                any_dependence,
                meets,
                binds,
                estimated: false,
            }
        };
        certified.cases.iter().zip(cases).map(figures).collect()
    }

    /// The guaranteed figure that is held against the target.
    pub(crate) fn assured(&self, dependence: Dependence) -> f64 {
        self.any_dependence
            .filter(|_| !dependence.is_independent())
            .unwrap_or(self.confidence_bounds[0])
    }
}

/// A plan's figures for a further requirement, in the case that binds.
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
    pub(crate) fn new(&CaseStanding { limit, target, standing, .. }: &CaseStanding) -> Self {
        let Standing { confidence, any_dependence, meets } = standing;
        Self {
            limit_ms: limit,
            target,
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
        cases: &[Case],
        settings: &Settings,
    ) -> Result<Self, SolveError> {
        let certified = CertifiedPlan::new(instance, plan, Effort::Report);
        let binding =
            instance.demands().find(|own| own.case == certified.binding).expect("it has a demand");
        let single = instance.only(plan).alone(binding);
        let only = vec![0; single.len()];
        let (confidence, confidence_bounds) = if settings.evaluator == Evaluation::Convolution {
            let found = certified.main.confidence;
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
            cost: instance.exact_cost(plan),
            confidence,
            confidence_bounds,
            any_dependence: Confidence::new(guarantee, single.allowed).low,
            also: certified.also.iter().map(Further::new).collect(),
            broken_rule: if let Some(Condition::Rule(index)) = certified.unmet {
                Some(index)
            } else {
                None
            },
            cases: InCase::all(&certified, cases),
        })
    }
}
