//! A plan with each option of one segment in turn.

use serde::{Deserialize, Serialize};

use super::CertifiedPlan;
use crate::confidence::certify::Effort;
use crate::confidence::{Convolution, Evaluator};
use crate::model::{Condition, Goal, Instance, SegmentIndex, Selection};
use crate::numeric::decimal;

/// Beyond this many certified terms, a list of swaps is estimated instead.
const MOST_CERTIFIED_TERMS: usize = 120;
/// An estimate of this many times the allowed risk is a miss.
const CLEARLY: f64 = 1.02;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Swap {
    pub cost: f64,
    pub confidence: f64,
    pub is_estimate: bool,
    /// An estimate knows nothing of further requirements.
    pub unmet: Option<Condition>,
}

pub fn swaps(
    instance: &Instance,
    plan: &Selection,
    SegmentIndex(segment): SegmentIndex,
) -> Vec<Swap> {
    let instance = instance
        .filtered(|other, item| other == segment || item.option == plan[SegmentIndex(other)]);
    let count = instance.segments[segment].len();
    let is_many = count * instance.len() > MOST_CERTIFIED_TERMS;
    let mut estimator =
        (is_many && instance.dependence.is_independent()).then(|| Convolution::new(&instance));
    let mut trial = vec![0; instance.len()];
    let swap = |option: usize| {
        trial[segment] = option;
        let cost = decimal::sum(instance.items(&trial).map(|item| item.cost));
        if let Some(estimator) = &mut estimator {
            let risk = estimator.risk(&trial, &[segment]);
            let is_late =
                instance.goal != Goal::Confidence && risk > CLEARLY * instance.allowed.scale();
            let unmet = (instance.broken_rule(&trial).map(Condition::Rule))
                .or(is_late.then_some(Condition::Requirement(0)))
                .or((cost > instance.budget).then_some(Condition::Budget));
            return Swap { cost, confidence: 1.0 - risk, is_estimate: true, unmet };
        }
        let certified = CertifiedPlan::new(&instance, &trial, Effort::Report);
        Swap {
            cost,
            confidence: certified.assured(instance.dependence),
            is_estimate: false,
            unmet: certified.unmet,
        }
    };
    (0..count).map(swap).collect()
}
