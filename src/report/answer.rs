use serde::Serialize;

use crate::analysis::Rated;
use crate::analysis::advice::Advice;
use crate::analysis::assess::{Assessment, Verdict, hoeffding_samples};
use crate::job::{Solution, Status};
use crate::model::{Problem, Requirement};
use crate::settings::Settings;

/// The option that a plan takes in one segment.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Pick {
    /// The segment's name.
    pub segment: String,
    /// The option's name.
    pub option: String,
    /// The option's cost.
    pub cost: f64,
}

/// Puts names to a plan. The page has them without holding the problem.
pub trait Names {
    fn pick(&self, segment: usize, option: usize) -> Pick;

    fn picks(&self, plan: &[usize]) -> Vec<Pick> {
        plan.iter().enumerate().map(|(segment, &option)| self.pick(segment, option)).collect()
    }
}

impl Names for Problem {
    fn pick(&self, segment: usize, option: usize) -> Pick {
        let (segment, choice) = (&self.segments[segment], &self.segments[segment].options[option]);
        Pick { segment: segment.name.clone(), option: choice.name.clone(), cost: choice.cost }
    }
}

/// What to expect of a plan on new traffic.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NewData {
    /// The confidence to expect.
    pub confidence: f64,
    /// Its one-sided 95% lower bound.
    pub low: f64,
    /// Whether that bound meets the target.
    pub verdict: Verdict,
    pub(crate) measure_next: Vec<MeasureNext>,
    pub(crate) correlated: Vec<CorrelatedOption>,
    /// The paper's bound, for an error of half the allowed risk.
    pub(crate) hoeffding_samples: Option<u64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct MeasureNext {
    pub segment: String,
    pub option: String,
    pub samples: Option<u64>,
    pub more: Option<u64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct CorrelatedOption {
    pub segment: String,
    pub option: String,
    pub samples: u64,
    pub effective_samples: u64,
}

impl NewData {
    pub(crate) fn new(assessment: &Assessment, picks: &[Pick], requirement: Requirement) -> Self {
        let names =
            |segment: usize| (picks[segment].segment.clone(), picks[segment].option.clone());
        let measure_next = assessment.shortfalls.iter().map(|shortfall| {
            let (segment, option) = names(shortfall.segment);
            MeasureNext { segment, option, samples: shortfall.samples, more: shortfall.more }
        });
        let correlated = assessment.correlated.iter().map(|found| {
            let (segment, option) = names(found.segment);
            CorrelatedOption {
                segment,
                option,
                samples: found.samples,
                effective_samples: found.effective,
            }
        });
        let allowed = requirement.allowed().value;
        Self {
            confidence: assessment.confidence,
            low: assessment.low,
            verdict: assessment.verdict,
            measure_next: measure_next.collect(),
            correlated: correlated.collect(),
            hoeffding_samples: (allowed > 0.0).then(|| hoeffding_samples(allowed / 2.0)),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Alternative {
    pub cost: f64,
    pub confidence: f64,
    pub plan: Vec<Pick>,
}

impl Alternative {
    pub fn new(rated: &Rated, names: &impl Names) -> Self {
        Self {
            cost: rated.cost,
            confidence: rated.confidence.value,
            plan: names.picks(&rated.plan),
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
            settings: settings.clone(),
        }
    }

    /// Puts another plan in the place of the search's own.
    pub(crate) fn replace_plan(&mut self, rated: &Rated, names: &impl Names) {
        let is_dearer = self.cost.is_some_and(|cost| rated.cost > cost);
        self.replaced_cost = self.cost.filter(|_| self.status.has_plan());
        self.replaced_is_optimal = self.status == Status::Optimal;
        self.status = match self.status {
            Status::Optimal if rated.feasible && !is_dearer => Status::Optimal,
            _ if rated.feasible => Status::Feasible,
            Status::Infeasible => Status::Infeasible,
            _ => Status::NotFound,
        };
        (self.cost, self.confidence) = (Some(rated.cost), Some(rated.confidence.value));
        self.confidence_bounds = Some([rated.confidence.low, rated.confidence.high]);
        self.plan = names.picks(&rated.plan);
    }
}
