//! A safe plan, and what is proven of it.

use serde::Serialize;

use super::{Solution, Status};
use crate::analysis::CertifiedPlan;
use crate::analysis::assess::{Assessment, Verdict};
use crate::model::{Condition, Goal};

/// How the search for a safe plan ended.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Safety {
    /// As an answer's status, but among the safe plans: `Optimal` is proven the best of them, and
    /// with `Infeasible` it is proven that there is none.
    pub status: Status,
    /// No safe plan costs less.
    pub lower_bound: Option<f64>,
    /// Where the budget leaves no safe plan: the cost of the cheapest that was found.
    pub cost_over_budget: Option<f64>,
}

impl Safety {
    /// `solved` is the solve with the margin, which steady traffic has none of.
    pub(crate) fn new(solved: Option<&Solution>, verdict: Verdict, goal: Goal) -> Self {
        let status = match (solved.map(|solved| solved.status), verdict) {
            (Some(Status::Optimal), Verdict::Safe) => Status::Optimal,
            (_, Verdict::Safe) => Status::Feasible,
            (Some(Status::Infeasible), _) => Status::Infeasible,
            // It takes too few samples only where a segment has nothing else.
            (Some(Status::Optimal | Status::Feasible), Verdict::TooFewSamples) => {
                Status::Infeasible
            }
            (Some(Status::Optimal), _) if goal == Goal::Confidence => Status::Infeasible,
            _ => Status::NotFound,
        };
        let closest = solved.and_then(|solved| solved.best.as_ref());
        let over_budget = closest.filter(|plan| plan.unmet == Some(Condition::Budget));
        Self {
            status,
            lower_bound: solved.and_then(|solved| solved.lower_bound).filter(|_| status.has_plan()),
            cost_over_budget: over_budget.filter(|_| verdict == Verdict::AtRisk).map(|p| p.cost),
        }
    }
}

/// The best safe plan, or failing that the safest.
#[derive(Debug, Clone, PartialEq)]
pub struct SafePlan {
    /// On the samples as they were measured.
    pub certified: CertifiedPlan,
    pub assessment: Assessment,
    pub safety: Safety,
}
