//! The project file: every option's samples and the settings, as versioned JSON.

mod digits;

use serde::{Deserialize, Serialize};

use self::digits::Digits;
use crate::input::asking::fault::Fault;
use crate::input::dataset::rollout::Rollout;
use crate::input::formats::evidence::{Evidence, Format, Subject};
use crate::input::reading::account::{Note, Unmeasured};
use crate::input::reading::{PriceRow, ROUND_TRIPS, Reading, Series};
use crate::input::values::name::tidy_name;
use crate::model::saved::{SAFE_MEANS_MARGIN, Saved, Scenario};
use crate::model::settings::Settings;
use crate::model::{Dependence, Price, Quote, Requirement, Rule, Samples, Timeline, Trip};
use crate::numeric::decimal;

pub const FORMAT: Format =
    Format { name: "project", evidence, read: |subject, _| Ok(read(subject.text)?) };
pub const SIGNATURE: &str = "ddals-project";
/// Version 2 adds timestamps, cautions, unmeasured segments, a dependence, rules, quotes,
/// further requirements, a budget, a goal and scenarios. Without any, it is 1.
/// Version 3 adds the margin and the survival count, cases, recurring prices, a term and a currency,
/// measurements across segments, round trips, and a link's name and packed samples.
pub const VERSION: u32 = 3;

#[derive(Deserialize)]
struct Label {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
pub struct ProjectFile {
    pub format: String,
    pub version: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub limit_ms: Option<f64>,
    pub target: Option<f64>,
    #[serde(default, skip_serializing_if = "Dependence::is_independent")]
    pub dependence: Dependence,
    #[serde(default)]
    pub settings: Settings,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adopted: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cautions: Vec<Caution>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unmeasured: Vec<Unmeasured>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<Rule>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scenarios: Vec<Scenario>,
    #[serde(default, skip_serializing_if = "Rollout::is_empty")]
    pub rollout: Rollout,
    #[serde(default, skip_serializing_if = "Trip::is_unknown")]
    pub trip: Trip,
    /// The options that were only measured along with other segments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub prices: Vec<StoredPrice>,
    pub options: Vec<StoredOption>,
}

#[derive(Serialize, Deserialize)]
pub struct StoredPrice {
    pub segment: Option<String>,
    pub option: String,
    pub cost: Price,
}

#[derive(Serialize, Deserialize)]
pub struct Caution {
    pub file: String,
    pub text: String,
}

#[derive(Serialize, Deserialize)]
pub struct StoredOption {
    pub segment: Option<String>,
    pub option: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub case: Option<String>,
    pub cost: Option<Price>,
    /// `null` is a lost packet. In the order measured, unless there are counts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub delays_ms: Vec<Option<f64>>,
    /// In place of delays.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quote: Option<Quote>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub counts: Option<Vec<u64>>,
    /// With counts: how many packets were measured, if that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub measured: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub times_s: Option<Timeline>,
    /// In a link, these two stand for the delays and their times.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub packed: Option<PackedDelays>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub packed_times: Option<PackedTimes>,
}

/// Delays in units of their last decimal place. The number `lost` stands for a lost packet.
#[derive(Serialize, Deserialize)]
pub struct PackedDelays {
    places: u8,
    lost: Option<u64>,
    digits: Digits,
}

impl PackedDelays {
    /// `None` if they have too many decimals.
    pub fn new(delays: &[f64]) -> Option<Self> {
        let arrived = delays.iter().copied().filter(|delay| delay.is_finite());
        let places = decimal::places(arrived.clone())? as u8;
        let whole = |delay: f64| decimal::shift(delay, places.into()).round() as u64;
        let lost = (arrived.clone().count() < delays.len())
            .then(|| arrived.map(whole).max().unwrap_or(0) + 1);
        let number =
            |&delay: &f64| lost.filter(|_| delay.is_infinite()).unwrap_or_else(|| whole(delay));
        Some(Self {
            places,
            lost,
            digits: Digits::new(&delays.iter().map(number).collect::<Vec<_>>()),
        })
    }

    fn delays(&self) -> Option<Vec<Option<f64>>> {
        let delay = |number: u64| {
            (Some(number) != self.lost)
                .then(|| decimal::shift(number as f64, -i32::from(self.places)))
        };
        Some(self.digits.numbers()?.into_iter().map(delay).collect())
    }
}

/// Timestamps as the steps between the bits of their offsets.
#[derive(Serialize, Deserialize)]
pub struct PackedTimes {
    start: f64,
    steps: Digits,
}

impl PackedTimes {
    pub fn new(timeline: &Timeline) -> Self {
        Self { start: timeline.start(), steps: Digits::new(&timeline.steps().collect::<Vec<_>>()) }
    }
}

impl TryFrom<StoredOption> for Series {
    type Error = Fault;

    fn try_from(mut stored: StoredOption) -> Result<Self, Fault> {
        let unreadable = || damaged("its packed samples can't be read");
        if let Some(packed) = &stored.packed {
            stored.delays_ms = packed.delays().ok_or_else(unreadable)?;
        }
        if let Some(PackedTimes { start, steps }) = &stored.packed_times {
            stored.times_s = Some(
                steps
                    .numbers()
                    .and_then(|steps| Timeline::from_steps(*start, &steps))
                    .ok_or_else(unreadable)?,
            );
        }
        stored.cost.map(Price::checked).transpose()?;
        let delays = stored.delays_ms.iter().map(|delay| delay.unwrap_or(f64::INFINITY));
        let samples = match stored.counts {
            _ if stored.quote.is_some() => Samples::quoted(stored.quote.unwrap_or_default())?,
            Some(counts) if counts.len() != delays.len() => {
                return Err(damaged("counts and delays differ in number"));
            }
            Some(counts) => Samples::from_counts(delays.zip(counts))?
                .with_measured(stored.measured.filter(|&count| count > 0)),
            None => Samples::new(delays)?.with_timeline(stored.times_s.and_then(Timeline::checked)),
        };
        let (segment, option) =
            (stored.segment.as_deref().map(tidy_name), Some(tidy_name(&stored.option)));
        Ok(Self {
            segment,
            case: stored.case.as_deref().map(tidy_name),
            cost: stored.cost,
            ..Self::new(option, samples)
        })
    }
}

fn damaged(reason: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "This project is damaged ({reason}). Save or share it again from where it came."
    ))
}

pub fn is_project(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains(SIGNATURE)
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(is_project(subject.text))
}

fn read(text: &str) -> Result<Reading, Fault> {
    let label: Label = serde_json::from_str(text).map_err(damaged)?;
    if label.format != SIGNATURE {
        return Err(damaged("its format is not a project's"));
    }
    if label.version > VERSION {
        return Err(Fault::new(format!(
            "This project has format version {}, and this ddals reads up to version {VERSION}. Open it with a newer ddals.",
            label.version
        )));
    }
    let ProjectFile {
        name,
        limit_ms,
        target,
        dependence,
        settings,
        adopted,
        cautions,
        unmeasured,
        rules,
        scenarios,
        rollout,
        trip,
        prices,
        options,
        ..
    } = serde_json::from_str(text).map_err(damaged)?;
    Requirement::new(limit_ms.unwrap_or(0.0), target.unwrap_or(1.0))?;
    settings.check().map_err(damaged)?;
    for scenario in &scenarios {
        scenario.requirement()?;
        scenario.settings.check().map_err(damaged)?;
    }
    let series = options.into_iter().map(Series::try_from).collect::<Result<_, _>>()?;
    let has_earlier_safe = label.version < 3 && settings.safe && adopted.is_none();
    rollout.check()?;
    let price = |StoredPrice { segment, option, cost }| {
        Ok(PriceRow { segment, option, case: None, cost: Some(cost.checked()?), quote: None })
    };
    // Earlier versions say it only in a caution.
    let is_round = label.version < 3 && cautions.iter().any(|own| own.text == ROUND_TRIPS);
    let mut blank = Reading::new("a project");
    blank.file.trip = if is_round { Trip::Round } else { trip };
    Ok(Reading {
        series,
        prices: prices.into_iter().map(price).collect::<Result<_, Fault>>()?,
        rollout,
        name: name.as_deref().map(tidy_name).filter(|name| !name.is_empty()),
        unmeasured,
        notes: cautions
            .into_iter()
            .map(|caution| Note::caution(&caution.file, caution.text))
            .chain(has_earlier_safe.then(|| Note::new("", SAFE_MEANS_MARGIN)))
            .collect(),
        saved: Some(Saved { limit_ms, target, dependence, settings, adopted, scenarios }),
        rules: rules.into_iter().map(Into::into).collect(),
        ..blank
    })
}
