use serde::Serialize;

use super::{Names, NewData, Pick};
use crate::analysis::CertifiedPlan;
use crate::analysis::advice::Advice;
use crate::job::{Solution, Status};
use crate::model::settings::Settings;
use crate::model::{Dependence, Requirement};

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Alternative {
    pub cost: f64,
    pub confidence: f64,
    pub plan: Vec<Pick>,
}

impl Alternative {
    pub fn new(certified: &CertifiedPlan, names: &impl Names) -> Self {
        Self {
            cost: certified.cost,
            confidence: certified.confidence.value,
            plan: names.picks(&certified.plan),
        }
    }
}

/// A plan, and what is known about it. It serialises to the JSON of `ddals solve --json`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// Whether the plan meets the target, and what is proven.
    pub status: Status,
    /// The plan's cost; `None` with an empty plan, as are its confidence and bounds.
    pub cost: Option<f64>,
    /// No plan that meets the target costs less. `None` from a method that proves nothing.
    pub lower_bound: Option<f64>,
    /// The share of all combinations of the plan's samples that meet the limit.
    pub confidence: Option<f64>,
    /// Guaranteed to contain the confidence.
    pub confidence_bounds: Option<[f64; 2]>,
    /// A confidence that the plan keeps on its samples however the segments' delays are paired.
    pub any_dependence: Option<f64>,
    /// One pick per segment. If none meets the target, the closest plan found, or nothing.
    pub plan: Vec<Pick>,
    /// How many plans the search's evaluator judged.
    pub evaluations: u64,
    /// The time limit ended the search.
    pub timed_out: bool,
    /// Present when the settings ask for an assessment or a safe plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub new_data: Option<NewData>,
    /// Present when the `Auto` method finds no plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub advice: Option<Advice>,
    /// What the reader said that changes what the answer means.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) cautions: Vec<String>,
    /// What DDALS reached by itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) ddals_cost: Option<f64>,
    /// With a safe plan: the cost of the search's own, which it replaces.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) replaced_cost: Option<f64>,
    #[serde(skip)]
    pub(crate) replaced_is_optimal: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) alternatives: Vec<Alternative>,
    pub(crate) limit_ms: f64,
    pub(crate) target: f64,
    pub(crate) dependence: Dependence,
    pub(crate) settings: Settings,
}

impl Answer {
    pub(crate) fn new(
        solution: &Solution,
        names: &impl Names,
        requirement: Requirement,
        settings: &Settings,
    ) -> Self {
        let best = solution.best.as_ref();
        Self {
            status: solution.status,
            cost: best.map(|best| best.cost),
            lower_bound: solution.lower_bound,
            confidence: best.map(|best| best.confidence.value),
            confidence_bounds: best.map(|best| [best.confidence.low, best.confidence.high]),
            any_dependence: best.and_then(|best| best.any_dependence),
            plan: best.map_or(Vec::new(), |best| names.picks(&best.plan)),
            evaluations: solution.evaluations,
            timed_out: solution.timed_out,
            new_data: None,
            advice: None,
            cautions: Vec::new(),
            ddals_cost: solution.log.ddals_cost,
            replaced_cost: None,
            replaced_is_optimal: false,
            alternatives: Vec::new(),
            limit_ms: requirement.limit,
            target: requirement.target,
            dependence: requirement.dependence,
            settings: settings.clone(),
        }
    }

    /// Puts another plan in the place of the search's own.
    pub(crate) fn replace_plan(&mut self, certified: &CertifiedPlan, names: &impl Names) {
        let is_dearer = self.cost.is_some_and(|cost| certified.cost > cost);
        self.replaced_cost = self.cost.filter(|_| self.status.has_plan());
        self.replaced_is_optimal = self.status == Status::Optimal;
        self.status = match self.status {
            Status::Optimal if certified.feasible && !is_dearer => Status::Optimal,
            _ if certified.feasible => Status::Feasible,
            Status::Infeasible => Status::Infeasible,
            _ => Status::NotFound,
        };
        (self.cost, self.confidence) = (Some(certified.cost), Some(certified.confidence.value));
        self.confidence_bounds = Some([certified.confidence.low, certified.confidence.high]);
        self.any_dependence = certified.any_dependence;
        self.plan = names.picks(&certified.plan);
    }
}
