use serde::Serialize;

use super::conditions::Terms;
use super::{BreakEven, BreakEvenTerms, Names, NewData, Pick};
use crate::analysis::advice::Advice;

use crate::analysis::assess::Assessment;
use crate::analysis::outages::Outages;
use crate::analysis::ways_out::WayOut;
use crate::analysis::{CertifiedPlan, Further, InCase};
use crate::job::{Remedies, SafePlan, Safety, Solution, Status};

use crate::model::settings::Settings;
use crate::model::{
    Basis, Billing, Case, CaseIndex, Condition, Dependence, Goal, Requirement, Rule, Trip,
};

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
    /// The plan's figures in each of the problem's cases. Those above are of the one that binds.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cases: Vec<InCase>,
    /// The part of its cost that is paid once. Present where there is a term, or any price recurs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub one_off: Option<f64>,
    /// What it costs each month.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub monthly: Option<f64>,
    /// The term that all costs are over, if one was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub term_months: Option<f64>,
    /// The price list's, if it names one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    /// One pick per segment, and per case where it is bought for each. If none meets the target, the closest plan found, or nothing.
    pub plan: Vec<Pick>,
    /// Where segments were measured together: the combinations whose delays count.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub together: Vec<Pick>,
    /// Whether the plan rests on a combination that was worked out from others. Present where any
    /// segments were measured together.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimated: Option<bool>,
    /// One measurement holds the whole path, so no segments are paired.
    #[serde(skip)]
    pub(crate) is_one_measurement: bool,
    /// Its plan takes a combination whose delays are unknown, so its figures say nothing.
    #[serde(skip)]
    pub(crate) is_unmeasured: bool,
    /// The plans that it was held against may rest on one too.
    #[serde(skip)]
    pub(crate) has_estimates: bool,
    #[serde(skip_serializing_if = "Trip::is_unknown")]
    pub(crate) trip: Trip,
    /// How many plans the search's evaluator judged.
    pub evaluations: u64,
    /// The time limit ended the search.
    pub timed_out: bool,
    /// Present when the settings ask for an assessment or a safe plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub new_data: Option<NewData>,
    /// With an assessment: the plan replayed in measured order. `None` where that order is unknown.
    pub outages: Option<Outages>,
    /// The case that those are of: the one with the most.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) outages_case: Option<String>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) other_terms: Option<BreakEvenTerms>,
    /// The main requirement as it was asked. The next two are those of the case that binds.
    #[serde(skip)]
    pub(crate) asked: Requirement,
    #[serde(skip)]
    pub(crate) stated_cases: Vec<Case>,
    /// For each further requirement, the case that binds.
    #[serde(skip)]
    pub(crate) also_cases: Vec<CaseIndex>,
    #[serde(skip)]
    pub(crate) billing: Billing,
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
            cases: Vec::new(),
            one_off: None,
            monthly: None,
            term_months: names.billing().term_months,
            currency: names.billing().currency.clone(),
            outages_case: None,
            other_terms: None,
            asked: requirement,
            stated_cases: names.cases().to_vec(),
            also_cases: Vec::new(),
            billing: names.billing().clone(),
            plan: Vec::new(),
            together: Vec::new(),
            estimated: (!names.spans().is_empty()).then_some(false),
            is_one_measurement: false,
            is_unmeasured: false,
            has_estimates: names.has_estimates(),
            trip: names.trip(),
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
        let binding = certified.binding_case();
        (self.delay_ms, self.limit_ms, self.target) =
            (certified.delay, binding.limit, binding.target);
        self.asked.limit = certified.delay.unwrap_or(self.asked.limit);
        (self.also, self.also_cases) =
            certified.also.iter().map(|own| (Further::new(own), own.case)).unzip();
        (self.cases, self.plan) =
            (InCase::all(certified, names.cases()), names.picks(&certified.plan));
        names.mark_estimates(&certified.plan, &mut self.cases);
        self.is_unmeasured = (0..self.cases.len().max(1))
            .any(|case| names.rests_on(&certified.plan, CaseIndex(case), Basis::Unknown));
        self.together = names.all_picks(&certified.plan).split_off(self.plan.len());
        self.is_one_measurement =
            matches!(names.spans(), [only] if only.members.len() == self.plan.len());
        self.estimated = self.estimated.map(|_| names.is_estimated(&certified.plan));
        [self.one_off, self.monthly] = Pick::split(&self.plan);
    }

    pub(crate) fn terms(&self) -> Terms<'_> {
        let Self { asked, settings, rules, stated_cases, billing, .. } = self;
        Terms { main: *asked, settings, rules, cases: stated_cases, billing }
    }

    pub(crate) fn money(&self, amount: f64) -> String {
        self.billing.money(amount)
    }

    pub(crate) fn take_remedies(&mut self, Remedies { conflict, advice, ways_out }: Remedies) {
        self.conflict =
            conflict.into_iter().map(|condition| self.terms().name(condition)).collect();
        (self.advice, self.ways_out) = (advice, ways_out);
    }

    pub(crate) fn take_assessment(&mut self, assessment: &Assessment) {
        self.new_data = Some(NewData::new(
            assessment,
            &[&self.plan[..], &self.together].concat(),
            self.terms(),
        ));
        let (case, outages) = assessment.worst_outages().unzip();
        self.outages = outages.cloned();
        self.outages_case = case.and_then(|case| Some(self.stated_cases.get(case.0)?.name.clone()));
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
