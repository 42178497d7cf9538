//! A plan with each option of one segment in turn.

use serde::{Deserialize, Serialize};

use super::CertifiedPlan;
use crate::confidence::certify::Effort;
use crate::confidence::{Convolution, Evaluator};
use crate::constraint::Instance;
use crate::model::{CaseIndex, Condition, Goal, SegmentIndex, Selection};

/// Beyond this many certified terms, a list of swaps is estimated instead.
const MOST_CERTIFIED_TERMS: usize = 120;
/// An estimate of this many times the allowed risk is a miss.
const CLEARLY: f64 = 1.02;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Swap {
    pub cost: f64,
    pub confidence: f64,
    /// The case that the confidence is of: the one that buys the option, or else that binds.
    pub case: CaseIndex,
    pub target: f64,
    pub is_estimate: bool,
    /// An estimate knows nothing of further requirements.
    pub unmet: Option<Condition>,
}

impl Swap {
    fn of(certified: &CertifiedPlan, instance: &Instance) -> Self {
        Self {
            cost: certified.cost,
            confidence: certified.assured(instance.dependence),
            case: certified.binding,
            target: certified.binding_case().target,
            is_estimate: false,
            unmet: certified.unmet,
        }
    }
}

/// `None` unless other choices follow from this segment's.
fn with_followers(
    instance: &Instance,
    plan: &Selection,
    segment: SegmentIndex,
) -> Option<Vec<Swap>> {
    let trials = instance.decisions[segment.0].iter().map(|item| {
        let mut trial = plan.clone();
        trial[segment] = item.option;
        instance.followed(trial)
    });
    trials.clone().find(|trial| trial.changes_from(plan).count() > 1)?;
    let effort = if instance.case_count() > 1 { Effort::Estimate } else { Effort::Report };
    let swap = |trial| {
        Some(Swap::of(&CertifiedPlan::new(instance, &instance.locate(&trial)?, effort), instance))
    };
    trials.map(swap).collect()
}

pub fn swaps(
    instance: &Instance,
    plan: &Selection,
    SegmentIndex(segment): SegmentIndex,
) -> Vec<Swap> {
    if let Some(swaps) = with_followers(instance, plan, SegmentIndex(segment)) {
        return swaps;
    }
    let whole =
        instance.filtered(|item| item.segment.0 == segment || item.option == plan[item.segment]);
    let whole = whole.expect("the plan is the instance's own");
    // What one case buys changes nothing for the others.
    let buyer = whole.buyer(&whole.decisions[segment][0]);
    let own = buyer.map(|case| whole.case_on(case, &whole.concerning(case)));
    let (instance, count) = (own.as_ref().unwrap_or(&whole), whole.decisions[segment].len());
    let (is_many, has_cases) =
        (count * instance.len() > MOST_CERTIFIED_TERMS, instance.case_count() > 1);
    let mut estimator = (is_many && !has_cases && instance.dependence.is_independent())
        .then(|| Convolution::new(instance));
    let (mut chosen, first) =
        (vec![0; whole.len()], instance.demands().next().expect("it has a demand"));
    let swap = |option: usize| {
        chosen[segment] = option;
        let (cost, trial) = (whole.exact_cost(&chosen), instance.part_of(&whole, &chosen));
        let over_budget = (cost > whole.budget()).then_some(Condition::Budget);
        if let Some(estimator) = &mut estimator {
            let risk = estimator.risk(&trial, instance.position(SegmentIndex(segment)).as_slice());
            let is_late =
                instance.goal != Goal::Confidence && risk > CLEARLY * instance.allowed.scale();
            let unmet = instance
                .broken_rule(&trial)
                .or(is_late.then_some(first.condition()))
                .or(over_budget);
            let (case, target) = (first.case, first.allowed.target());
            return Swap { cost, confidence: 1.0 - risk, case, target, is_estimate: true, unmet };
        }
        let certified = CertifiedPlan::new(
            instance,
            &trial,
            if has_cases { Effort::Estimate } else { Effort::Report },
        );
        Swap { cost, unmet: certified.unmet.or(over_budget), ..Swap::of(&certified, instance) }
    };
    (0..count).map(swap).collect()
}
