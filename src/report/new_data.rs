//! An assessment with its options' names, as JSON and in plain words.

use serde::Serialize;

use super::{Pick, conditions};
use crate::analysis::assess::{Assessment, Behaviour, Verdict, hoeffding_samples};
use crate::model::Requirement;
use crate::numeric::display::estimate;
use crate::numeric::display::{counted, duration, exact_percent, grouped, significant};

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
    /// The delay to expect at the target. `None` if the samples are too few, or too many are lost.
    pub delay_ms: Option<f64>,
    /// Its one-sided 95% upper bound, or `None` likewise.
    pub delay_high_ms: Option<f64>,
    /// The same for each further requirement. The verdict above is the worst of all.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub also: Vec<NewData>,
    #[serde(skip)]
    requirement: Requirement,
    measure_next: Vec<Named<MeasureNext>>,
    correlated: Vec<Named<Correlated>>,
    unsteady: Vec<Named<Unsteady>>,
    suspect: Vec<Named<()>>,
    unordered: Vec<Named<()>>,
    /// The paper's bound, for an error of half the allowed risk.
    hoeffding_samples: Option<u64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
struct Named<T> {
    segment: String,
    option: String,
    #[serde(flatten)]
    finding: T,
}

impl<T> Named<T> {
    fn new(pick: &Pick, finding: T) -> Self {
        Self { segment: pick.segment.clone(), option: pick.option.clone(), finding }
    }

    fn name(&self) -> String {
        format!("{}: {}", self.segment, self.option)
    }
}

/// The first by name, and how many others.
fn names<T>(all: &[Named<T>]) -> Option<String> {
    Some(match all.len() as u64 {
        0 | 1 => all.first()?.name(),
        count => format!("{} and {}", all[0].name(), counted(count - 1, "other option")),
    })
}

#[derive(Debug, Clone, PartialEq, Serialize)]
struct MeasureNext {
    samples: Option<u64>,
    more: Option<u64>,
    seconds: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
struct Correlated {
    samples: u64,
    effective_samples: u64,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
struct Unsteady {
    margin_ms: f64,
}

impl Verdict {
    pub(crate) fn label(self) -> &'static str {
        ["Safe on new traffic", "At risk on new traffic", "Too few samples to be sure"]
            [self as usize]
    }
}

impl NewData {
    pub(crate) fn new(
        assessment: &Assessment,
        picks: &[Pick],
        requirement: Requirement,
        also: &[Requirement],
    ) -> Self {
        let measure_next = assessment.shortfalls.iter().map(|next| {
            let finding =
                MeasureNext { samples: next.samples, more: next.more, seconds: next.seconds };
            Named::new(&picks[next.segment.0], finding)
        });
        let (mut correlated, mut unsteady, mut unordered) = (Vec::new(), Vec::new(), Vec::new());
        let mut suspect = Vec::new();
        for (pick, evidence) in picks.iter().zip(&assessment.evidence) {
            match evidence.behaviour {
                Behaviour::Unsteady { margin_ms } => {
                    unsteady.push(Named::new(pick, Unsteady { margin_ms }))
                }
                Behaviour::Unordered => unordered.push(Named::new(pick, ())),
                Behaviour::Suspect => suspect.push(Named::new(pick, ())),
                Behaviour::Steady | Behaviour::Quoted => {}
            }
            let (samples, effective_samples) =
                (evidence.samples.unwrap_or(0), evidence.chances.round() as u64);
            if effective_samples < samples.div_ceil(2) {
                correlated.push(Named::new(pick, Correlated { samples, effective_samples }));
            }
        }
        let allowed = requirement.allowed().value;
        Self {
            confidence: assessment.confidence,
            low: assessment.low,
            verdict: assessment.verdict,
            delay_ms: assessment.delay,
            delay_high_ms: assessment.delay_high,
            also: assessment
                .also
                .iter()
                .zip(also)
                .map(|(own, &further)| Self::new(own, picks, further, &[]))
                .collect(),
            requirement,
            measure_next: measure_next.collect(),
            correlated,
            unsteady,
            suspect,
            unordered,
            hoeffding_samples: (allowed > 0.0).then(|| hoeffding_samples(allowed / 2.0)),
        }
    }

    /// The delay at the target, and the room that it leaves.
    pub(crate) fn room(&self, limit: f64, target: f64) -> Option<String> {
        let usual = format!(
            "Expect {} of packets within {} ms",
            exact_percent(target),
            significant(self.delay_ms?, 3)
        );
        let Some(high) = self.delay_high_ms else { return Some(usual + ".") };
        let room = match limit - high {
            close if close.abs() < limit / 500.0 => "right at the limit".into(),
            spare if spare > 0.0 => format!("which leaves {} ms to spare", significant(spare, 2)),
            over => format!("which is {} ms over the limit", significant(-over, 2)),
        };
        Some(format!("{usual}, and very likely within {} ms, {room}.", significant(high, 3)))
    }

    /// It belongs beside the verdict, which takes such samples as steady.
    pub(crate) fn unjudged_drift(&self) -> Option<String> {
        Some(format!(
            "Drift and bursts could not be judged for {}: a histogram or a sorted list has no order in time.",
            names(&self.unordered)?
        ))
    }

    pub(crate) fn drift(&self) -> Option<String> {
        let margin: f64 = self.unsteady.iter().map(|one| one.finding.margin_ms).sum();
        let raised = if margin > 0.0 {
            format!(", and {} ms more in all", significant(margin, 2))
        } else {
            String::new()
        };
        let own = names(&self.unsteady).map(|names| format!(
            "Delays drift or come in bursts in {names}. The cautious figure allows for slow packets three times as often as in the slowest stretch{raised}."
        ));
        let shared = names(&self.suspect).map(|names| format!(
            "Delays look steady in {names}, but not in most of the same segment, so the cautious figure takes that for luck."
        ));
        own.into_iter().chain(shared).reduce(|own, shared| format!("{own} {shared}"))
    }

    pub(crate) fn correlation_warning(&self) -> Option<String> {
        let worst = self.correlated.iter().min_by_key(|one| one.finding.effective_samples)?;
        Some(format!(
            "Slow packets come in runs in {}, so its {} had only about {} separate chances to break this limit.",
            worst.name(),
            counted(worst.finding.samples, "sample"),
            grouped(worst.finding.effective_samples)
        ))
    }

    pub(crate) fn expectation(&self) -> String {
        let expected = format!("On new traffic, expect about {}", estimate(self.confidence));
        if self.low > 0.0 {
            format!("{expected}, and very likely no less than {}.", estimate(self.low))
        } else {
            format!("{expected}; it could be far less.")
        }
    }

    /// One line for each further requirement.
    pub(crate) fn further(&self) -> impl Iterator<Item = String> {
        self.also.iter().map(|one| {
            format!(
                "{}: {}. {}",
                conditions::requirement(one.requirement),
                one.verdict.label(),
                one.expectation()
            )
        })
    }

    pub(crate) fn reason(&self) -> String {
        let is_cause = |one: &&Self| one.verdict == self.verdict && self.verdict != Verdict::Safe;
        if let Some(further) = self.also.iter().find(is_cause) {
            return further.reason();
        }
        let target = exact_percent(self.requirement.target);
        match self.verdict {
            Verdict::Safe => format!("Even the cautious figure meets your {target}."),
            Verdict::AtRisk if !self.unsteady.is_empty() => format!(
                "Later traffic may be slower than what was measured, so this plan may miss your {target}."
            ),
            Verdict::AtRisk => format!(
                "A search for the cheapest plan favours options whose samples were lucky, so this plan may miss your {target}."
            ),
            Verdict::TooFewSamples if self.hoeffding_samples.is_none() => {
                "No number of samples can show that every packet will be on time.".into()
            }
            Verdict::TooFewSamples => format!(
                "Delays rare enough to break {target} can hide from so few samples, whatever they show."
            ),
        }
    }

    /// One line for each option to measure further.
    pub(crate) fn to_measure(&self) -> impl Iterator<Item = String> {
        self.measure_next.iter().filter_map(|next| {
            let (name, more) = (next.name(), next.finding.more?);
            let Some(samples) = next.finding.samples else {
                return Some(format!("{name} is a histogram of shares; give its number of samples, which must be about {} or more", grouped(more)));
            };
            let as_long = || format!("{} times as long as these took", significant(more as f64 / samples as f64, 2));
            let time = next.finding.seconds.map_or_else(as_long, duration);
            Some(format!("{name} has {}; take about {} more at the same rate, for {time}", counted(samples, "sample"), grouped(more)))
        })
    }

    pub(crate) fn paper_bound(&self) -> Option<String> {
        let samples = self.hoeffding_samples.filter(|_| self.verdict != Verdict::Safe)?;
        Some(format!(
            "The paper's worst-case (Hoeffding) bound asks for {} per option, for an error of half the allowed risk.",
            counted(samples, "sample")
        ))
    }
}
