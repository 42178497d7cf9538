//! An assessment with its options' names.

use serde::Serialize;

use super::Pick;
use super::conditions::Terms;
use crate::analysis::assess::{Assessment, Order, Outlook, Verdict, hoeffding_samples};
use crate::model::{Condition, Goal, Margin, Requirement};

/// What to expect of a plan on new traffic.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NewData {
    /// The confidence to expect if traffic stays as measured, allowing for luck.
    pub confidence: f64,
    /// The confidence with the margin. For steady traffic, a one-sided 95% bound.
    pub low: f64,
    /// Whether that meets the target, and the plan all else that is asked.
    pub verdict: Verdict,
    /// What `low` allows for.
    pub margin: Margin,
    /// The share by which all delays may grow before the target is missed, and negative where it is
    /// missed already. `None` if no change in them would matter.
    pub headroom: Option<f64>,
    /// The limit that these figures are for. Under the goal of least delay it is `delay_high_ms`.
    pub limit_ms: f64,
    /// The delay to expect at the target. `None` if the samples are too few, or too many are lost.
    pub delay_ms: Option<f64>,
    /// The same with the margin: the least limit at which the plan is safe.
    pub delay_high_ms: Option<f64>,
    /// The same for each further requirement. The verdict above is the worst of all.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub also: Vec<NewData>,
    pub(super) measure_next: Vec<Named<MeasureNext>>,
    pub(super) correlated: Vec<Named<Correlated>>,
    pub(super) unordered: Vec<Named<()>>,
    /// These two are always empty, and stay for programs that read them.
    unsteady: [(); 0],
    suspect: [(); 0],
    /// The paper's bound, for an error of half the allowed risk.
    hoeffding_samples: Option<u64>,
    #[serde(skip)]
    pub(super) target: f64,
    /// Whether this requirement is met with the margin, however few the samples.
    #[serde(skip)]
    pub(super) holds: bool,
    /// Whether the samples are too few for this requirement.
    #[serde(skip)]
    pub(super) is_scarce: bool,
    /// The limit was not asked for, but follows from the plan.
    #[serde(skip)]
    pub(super) is_own_limit: bool,
    /// Completes "This plan …", if it fails before any margin.
    #[serde(skip)]
    pub(super) failure: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(super) struct Named<T> {
    segment: String,
    option: String,
    #[serde(flatten)]
    pub finding: T,
}

impl<T> Named<T> {
    fn new(pick: &Pick, finding: T) -> Self {
        Self { segment: pick.segment.clone(), option: pick.option.clone(), finding }
    }

    pub fn name(&self) -> String {
        format!("{}: {}", self.segment, self.option)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(super) struct MeasureNext {
    pub samples: Option<u64>,
    pub more: Option<u64>,
    pub seconds: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(super) struct Correlated {
    pub samples: u64,
    pub effective_samples: u64,
}

impl NewData {
    pub(crate) fn new(assessment: &Assessment, picks: &[Pick], terms: Terms) -> Self {
        let requirements = [&terms.main].into_iter().chain(&terms.settings.also);
        let of_one = |(outlook, &asked)| Self::of_one(outlook, asked, picks, terms.settings.margin);
        let mut also: Vec<Self> =
            assessment.outlooks.iter().zip(requirements).map(of_one).collect();
        let mut whole = also.remove(0);
        if let Some(worse) =
            also.iter().find(|one| one.verdict.worse(whole.verdict) != whole.verdict)
        {
            whole.measure_next.clone_from(&worse.measure_next);
        }
        for (pick, &order) in picks.iter().zip(&assessment.orders) {
            match order {
                Order::Known { samples, chances } if chances < samples.div_ceil(2) => {
                    let finding = Correlated { samples, effective_samples: chances };
                    whole.correlated.push(Named::new(pick, finding));
                }
                Order::Unknown => whole.unordered.push(Named::new(pick, ())),
                _ => {}
            }
        }
        let is_delay_goal = terms.settings.goal == Goal::Delay;
        Self {
            verdict: assessment.verdict,
            is_own_limit: is_delay_goal && whole.holds,
            failure: assessment.unmet.map(|unmet: Condition| terms.failure(unmet)),
            also,
            ..whole
        }
    }

    fn of_one(outlook: &Outlook, asked: Requirement, picks: &[Pick], margin: Margin) -> Self {
        let measure_next = outlook.shortfalls.iter().map(|next| {
            let finding =
                MeasureNext { samples: next.samples, more: next.more, seconds: next.seconds };
            Named::new(&picks[next.segment.0], finding)
        });
        let allowed = asked.allowed().value;
        Self {
            confidence: outlook.confidence,
            low: outlook.low,
            verdict: outlook.verdict,
            margin,
            headroom: outlook.headroom,
            limit_ms: outlook.limit,
            delay_ms: outlook.delay,
            delay_high_ms: outlook.delay_high,
            also: Vec::new(),
            measure_next: measure_next.collect(),
            correlated: Vec::new(),
            unordered: Vec::new(),
            unsteady: [],
            suspect: [],
            hoeffding_samples: (allowed > 0.0).then(|| hoeffding_samples(allowed / 2.0)),
            target: asked.target,
            holds: outlook.holds,
            is_scarce: outlook.verdict == Verdict::TooFewSamples,
            is_own_limit: false,
            failure: None,
        }
    }
}
