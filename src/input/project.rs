//! The project file: every option's samples and the settings, as versioned JSON.

use serde::{Deserialize, Serialize};

use super::account::{Note, Unmeasured, condensed};
use super::dataset::{Dataset, Entry};
use super::fault::Fault;
use super::name::tidy_name;
use super::reading::{Reading, Series};
use super::saved::{SAFE_MEANS_MARGIN, Saved, Scenario};
use crate::model::settings::Settings;
use crate::model::{Dependence, ModelError, Quote, Requirement, Rule, Samples, Timeline, limits};

const FORMAT: &str = "ddals-project";
/// Version 2 adds timestamps, cautions, unmeasured segments, a dependence, rules, quotes,
/// further requirements, a budget, a goal and scenarios. Without any, it is 1.
/// Version 3 adds the margin and the survival count.
pub const VERSION: u32 = 3;

#[derive(Deserialize)]
struct Label {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct ProjectFile {
    format: String,
    version: u32,
    limit_ms: Option<f64>,
    target: Option<f64>,
    #[serde(default, skip_serializing_if = "Dependence::is_independent")]
    dependence: Dependence,
    #[serde(default)]
    settings: Settings,
    #[serde(skip_serializing_if = "Option::is_none")]
    adopted: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cautions: Vec<Caution>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    unmeasured: Vec<Unmeasured>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    rules: Vec<Rule>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    scenarios: Vec<Scenario>,
    options: Vec<StoredOption>,
}

#[derive(Serialize, Deserialize)]
struct Caution {
    file: String,
    text: String,
}

#[derive(Serialize, Deserialize)]
struct StoredOption {
    segment: Option<String>,
    option: String,
    cost: Option<f64>,
    /// `null` is a lost packet. In the order measured, unless there are counts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    delays_ms: Vec<Option<f64>>,
    /// In place of delays.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    quote: Option<Quote>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    counts: Option<Vec<u64>>,
    /// With counts: how many packets were measured, if that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    measured: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    times_s: Option<Timeline>,
}

impl From<&Entry> for StoredOption {
    fn from(Entry { segment, option, cost, samples }: &Entry) -> Self {
        let stored = |delay: f64| delay.is_finite().then_some(delay);
        let (delays_ms, counts) = match samples.series() {
            _ if samples.quote().is_some() => (Vec::new(), None),
            Some(series) => (series.map(stored).collect(), None),
            None => {
                let (delays, counts) =
                    samples.bins_and_lost().map(|bin| (stored(bin.delay), bin.count)).unzip();
                (delays, Some(counts))
            }
        };
        let measured = counts.as_ref().and(samples.measured());
        Self {
            segment: segment.clone(),
            option: option.clone(),
            cost: *cost,
            delays_ms,
            quote: samples.quote().cloned(),
            counts,
            measured,
            times_s: samples.timeline().cloned(),
        }
    }
}

impl TryFrom<StoredOption> for Series {
    type Error = Fault;

    fn try_from(stored: StoredOption) -> Result<Self, Fault> {
        if let Some(cost) = stored.cost.filter(|cost| !(0.0..=limits::HIGHEST_COST).contains(cost))
        {
            return Err(ModelError::Cost(cost).into());
        }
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
        Ok(Self { segment, option, cost: stored.cost, samples })
    }
}

fn damaged(reason: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "This project is damaged ({reason}). Save or share it again from where it came."
    ))
}

pub fn write(dataset: &Dataset, saved: &Saved) -> String {
    let options: Vec<StoredOption> = dataset.entries.iter().map(StoredOption::from).collect();
    let cautions = condensed(&dataset.notes).into_iter().filter(|note| note.is_caution);
    let cautions: Vec<Caution> =
        cautions.map(|Note { file, text, .. }| Caution { file, text }).collect();
    let unmeasured = dataset.unmeasured.clone();
    let fits_version_1 = cautions.is_empty()
        && dataset.rules.is_empty()
        && unmeasured.is_empty()
        && options.iter().all(|option| option.times_s.is_none() && option.quote.is_none());
    let Saved { limit_ms, target, dependence, settings, adopted, scenarios } = saved.clone();
    let version = saved.format_version().max(if fits_version_1 { 1 } else { 2 });
    let file = ProjectFile {
        format: FORMAT.into(),
        version,
        limit_ms,
        target,
        dependence,
        settings,
        adopted,
        cautions,
        unmeasured,
        rules: dataset.plain_rules(),
        scenarios,
        options,
    };
    serde_json::to_string(&file).expect("plain data always serialises") + "\n"
}

pub(super) fn is_project(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains(FORMAT)
}

pub(super) fn read(text: &str) -> Result<Reading, Fault> {
    let label: Label = serde_json::from_str(text).map_err(damaged)?;
    if label.format != FORMAT {
        return Err(damaged("its format is not a project's"));
    }
    if label.version > VERSION {
        return Err(Fault::new(format!(
            "This project has format version {}, and this ddals reads up to version {VERSION}. Open it with a newer ddals.",
            label.version
        )));
    }
    let ProjectFile {
        limit_ms,
        target,
        dependence,
        settings,
        adopted,
        cautions,
        unmeasured,
        rules,
        scenarios,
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
    Ok(Reading {
        series,
        unmeasured,
        notes: cautions
            .into_iter()
            .map(|caution| Note::caution(&caution.file, caution.text))
            .chain(has_earlier_safe.then(|| Note::new("", SAFE_MEANS_MARGIN)))
            .collect(),
        saved: Some(Saved { limit_ms, target, dependence, settings, adopted, scenarios }),
        rules: rules.into_iter().map(Into::into).collect(),
        ..Reading::new("a project")
    })
}
