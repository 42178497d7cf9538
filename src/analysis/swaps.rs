//! A plan with each option of one segment in turn.

use serde::{Deserialize, Serialize};

use super::CertifiedPlan;
use crate::confidence::certify::Effort;
use crate::confidence::{Convolution, Evaluator};
use crate::model::{Condition, Instance, SegmentIndex, Selection};
use crate::numeric::decimal;

/// Beyond this many certified terms, a list of swaps is estimated instead.
const MOST_CERTIFIED_TERMS: usize = 120;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Swap {
    pub cost: f64,
    pub confidence: f64,
    pub is_estimate: bool,
    /// Of an estimate, only a rule and the budget are known.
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
            return Swap {
                cost,
                confidence: 1.0 - estimator.risk(&trial, &[segment]),
                is_estimate: true,
                unmet: instance
                    .broken_rule(&trial)
                    .map(Condition::Rule)
                    .or((cost > instance.budget).then_some(Condition::Budget)),
            };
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
