//! An assessment with its options' names.

use serde::Serialize;

use super::Pick;
use super::conditions::Terms;
use crate::analysis::assess::{Assessment, Order, Outlook, Replayed, Verdict, hoeffding_samples};
use crate::model::{Case, Condition, Goal, Margin};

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
    /// The case that these figures are of: the one with the worst verdict, or the least headroom.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub case: Option<String>,
    /// Each case against its own requirement, or the main one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cases: Vec<CaseOutlook>,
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

/// One case on new traffic.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CaseOutlook {
    /// The case's name.
    pub case: String,
    /// The worst of its requirements'.
    pub verdict: Verdict,
    /// Its confidence with the margin.
    pub low: f64,
    /// The share by which its delays may grow.
    pub headroom: Option<f64>,
    /// How many runs of late packets were too long, where the order is known.
    pub outage_runs: Option<u64>,
    /// The longest run.
    pub longest_run: Option<u64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(super) struct Named<T> {
    segment: String,
    option: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<String>,
    #[serde(flatten)]
    pub finding: T,
}

impl<T> Named<T> {
    fn new(pick: &Pick, case: Option<&Case>, finding: T) -> Self {
        let case = case.map(|own| own.name.clone());
        Self { segment: pick.segment.clone(), option: pick.option.clone(), case, finding }
    }

    pub fn name(&self) -> String {
        let case = self.case.as_ref().map(|case| format!(" in {case}"));
        format!("{}: {}{}", self.segment, self.option, case.unwrap_or_default())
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
        let of_one = |outlook| Self::of_one(assessment, outlook, picks, terms);
        let mut also: Vec<Self> = assessment.deciding().map(of_one).collect();
        let mut whole = also.remove(0);
        if let Some(worse) =
            also.iter().find(|one| one.verdict.worse(whole.verdict) != whole.verdict)
        {
            whole.measure_next.clone_from(&worse.measure_next);
        }
        let case = assessment.main().case.0;
        for &(segment, order) in &assessment.replays[case].orders {
            let (pick, case) = (&picks[segment.0], terms.cases.get(case));
            match order {
                Order::Known { samples, chances } if chances < samples.div_ceil(2) => {
                    let finding = Correlated { samples, effective_samples: chances };
                    whole.correlated.push(Named::new(pick, case, finding));
                }
                Order::Unknown => whole.unordered.push(Named::new(pick, case, ())),
                _ => {}
            }
        }
        let is_delay_goal = terms.settings.goal == Goal::Delay;
        let of_case = |((case, own), replay): ((&Case, &Outlook), &Replayed)| {
            let all = assessment.outlooks[own.case.0..].iter().step_by(terms.cases.len());
            CaseOutlook {
                case: case.name.clone(),
                verdict: all.map(|one| one.verdict).fold(Verdict::Safe, Verdict::worse),
                low: own.low,
                headroom: own.headroom,
                outage_runs: replay.outages.as_ref().map(|found| found.runs),
                longest_run: replay.outages.as_ref().map(|found| found.longest),
            }
        };
        Self {
            cases: terms
                .cases
                .iter()
                .zip(&assessment.outlooks)
                .zip(&assessment.replays)
                .map(of_case)
                .collect(),
            verdict: assessment.verdict,
            is_own_limit: is_delay_goal && whole.holds,
            failure: assessment.unmet.map(|unmet: Condition| terms.failure(unmet)),
            also,
            ..whole
        }
    }

    fn of_one(assessment: &Assessment, outlook: &Outlook, picks: &[Pick], terms: Terms) -> Self {
        let is_alike = |other: &&Outlook| {
            other.stated.further() == outlook.stated.further() && other.verdict == outlook.verdict
        };
        let measure_next = assessment.outlooks.iter().filter(is_alike).flat_map(|own| {
            own.shortfalls.iter().map(|next| {
                let finding =
                    MeasureNext { samples: next.samples, more: next.more, seconds: next.seconds };
                Named::new(&picks[next.segment.0], terms.cases.get(own.case.0), finding)
            })
        });
        let (asked, margin) = (terms.asked(outlook.stated), terms.settings.margin);
        let allowed = asked.allowed().value;
        Self {
            case: terms.cases.get(outlook.case.0).map(|own| own.name.clone()),
            cases: Vec::new(),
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
            target: outlook.target,
            holds: outlook.holds,
            is_scarce: outlook.verdict == Verdict::TooFewSamples,
            is_own_limit: false,
            failure: None,
        }
    }
}
