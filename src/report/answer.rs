use serde::Serialize;

use super::conditions::Terms;
use super::{BreakEven, Names, NewData, Pick};
use crate::analysis::advice::Advice;

use crate::analysis::assess::Assessment;
use crate::analysis::outages::Outages;
use crate::analysis::ways_out::WayOut;
use crate::analysis::{CertifiedPlan, Further};
use crate::job::{SafePlan, Safety, Solution, Status};

use crate::model::settings::Settings;
use crate::model::{Condition, Dependence, Goal, Requirement, Rule};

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
            confidence: certified.main.confidence.value,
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
    /// Under the goal of least delay: the least limit that the target's share of packets meets. The
    /// confidence is then at this limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay_ms: Option<f64>,
    /// The plan's figures for the settings' further requirements.
    pub also: Vec<Further>,
    /// One pick per segment. If none meets the target, the closest plan found, or nothing.
    pub plan: Vec<Pick>,
    /// How many plans the search's evaluator judged.
    pub evaluations: u64,
    /// The time limit ended the search.
    pub timed_out: bool,
    /// Present when the settings ask for an assessment or a safe plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub new_data: Option<NewData>,
    /// With an assessment: the plan replayed in measured order. `None` where that order is unknown.
    pub outages: Option<Outages>,
    /// Present when the settings ask for a safe plan, and some plan meets the target.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub safety: Option<Safety>,
    /// Present when the `Auto` method finds no plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub advice: Option<Advice>,
    /// When there is no plan: a smallest set of requirements, rules, pins and the budget that none meets.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub conflict: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) prices: Vec<BreakEven>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) rules: Vec<Rule>,
    #[serde(skip)]
    pub(crate) unmet: Option<Condition>,
    #[serde(skip)]
    pub(crate) ways_out: Vec<WayOut>,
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
    /// Its plan is not the search's own.
    #[serde(skip)]
    pub(crate) is_replaced: bool,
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
        let mut answer = Self {
            status: solution.status,
            cost: None,
            lower_bound: solution.lower_bound,
            confidence: None,
            confidence_bounds: None,
            any_dependence: None,
            delay_ms: None,
            also: Vec::new(),
            plan: Vec::new(),
            conflict: Vec::new(),
            prices: Vec::new(),
            rules: names.rules().to_vec(),
            unmet: None,
            ways_out: Vec::new(),
            evaluations: solution.evaluations,
            timed_out: solution.timed_out,
            new_data: None,
            outages: None,
            safety: None,
            advice: None,
            cautions: Vec::new(),
            ddals_cost: solution.log.ddals_cost,
            replaced_cost: None,
            replaced_is_optimal: false,
            is_replaced: false,
            alternatives: Vec::new(),
            limit_ms: requirement.limit,
            target: requirement.target,
            dependence: requirement.dependence,
            settings: settings.clone(),
        };
        solution.best.iter().for_each(|best| answer.take_plan(best, names));
        answer
    }

    fn take_plan(&mut self, certified: &CertifiedPlan, names: &impl Names) {
        let confidence = certified.main.confidence;
        (self.cost, self.confidence) = (Some(certified.cost), Some(confidence.value));
        self.confidence_bounds = Some([confidence.low, confidence.high]);
        (self.any_dependence, self.unmet) = (certified.main.any_dependence, certified.unmet);
        (self.delay_ms, self.limit_ms) =
            (certified.delay, certified.delay.unwrap_or(self.limit_ms));
        let further = self.settings.also.iter().zip(&certified.also);
        self.also =
            further.map(|(&requirement, &standing)| Further::new(requirement, standing)).collect();
        self.plan = names.picks(&certified.plan);
    }

    pub(crate) fn terms(&self) -> Terms<'_> {
        let main =
            Requirement { limit: self.limit_ms, target: self.target, dependence: self.dependence };
        Terms { main, settings: &self.settings, rules: &self.rules }
    }

    pub(crate) fn name_conflict(&mut self, conditions: &[Condition]) {
        self.conflict = conditions.iter().map(|&condition| self.terms().name(condition)).collect();
    }

    pub(crate) fn take_assessment(&mut self, assessment: &Assessment) {
        self.new_data = Some(NewData::new(assessment, &self.plan, self.terms()));
        self.outages.clone_from(&assessment.outages);
    }

    pub(crate) fn take_safe_plan(&mut self, safe: &SafePlan, names: &impl Names) {
        self.replace_plan(&safe.certified, names);
        self.take_assessment(&safe.assessment);
        self.safety = Some(safe.safety);
    }

    /// Puts another plan in the place of the search's own.
    pub(crate) fn replace_plan(&mut self, certified: &CertifiedPlan, names: &impl Names) {
        let is_worse = match self.settings.goal {
            Goal::Cost => self.cost.is_some_and(|cost| certified.cost > cost),
            _ => self.plan != names.picks(&certified.plan),
        };
        self.replaced_cost = self.cost.filter(|_| self.status.has_plan());
        (self.is_replaced, self.replaced_is_optimal) = (true, self.status == Status::Optimal);
        self.status = match self.status {
            Status::Optimal if certified.is_feasible() && !is_worse => Status::Optimal,
            _ if certified.is_feasible() => Status::Feasible,
            Status::Infeasible => Status::Infeasible,
            _ => Status::NotFound,
        };
        self.take_plan(certified, names);
    }
}
