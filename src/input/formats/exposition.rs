//! Prometheus's series, whether scraped or queried: histograms by their buckets, and gauges as points.

use std::collections::{BTreeMap, HashMap};

use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::overrides::Grouping;
use crate::input::asking::question::Question;
use crate::input::reading::{Context, Reading, Refusal, Series};
use crate::input::table::heading::Heading;
use crate::input::table::metrics;
use crate::input::table::points::{Point, Points};
use crate::input::values::unit::Unit;
use crate::model::{Samples, limits};
use crate::numeric::order::SharedSort;

pub type Labels = BTreeMap<String, String>;

pub struct TimeSeries {
    /// Empty for the result of a calculation.
    pub name: String,
    pub labels: Labels,
    /// Each a time and a value, as written.
    pub points: Vec<[String; 2]>,
}

impl TimeSeries {
    fn metric(&self) -> &str {
        self.name.strip_suffix("_bucket").unwrap_or(&self.name)
    }

    fn is_running_total(&self) -> bool {
        ["_sum", "_count", "_total", "_created"].iter().any(|end| self.name.ends_with(end))
    }
}

pub fn read(
    mut all: Vec<TimeSeries>,
    layout: &'static str,
    context: Context,
) -> Result<Reading, Refusal> {
    let mut reading = Reading::new(layout);
    let lines = all.len();
    let has_summaries = all.iter().any(|series| series.labels.contains_key("quantile"));
    all.retain(|series| !series.is_running_total() && !series.labels.contains_key("quantile"));
    let mut names: Vec<String> = all.iter().map(|series| series.metric().to_owned()).collect();
    names.sort_short_by(Ord::cmp);
    names.dedup();
    if has_summaries
        && context.overrides.column.is_none()
        && !names.iter().any(|name| Heading::new(name).could_be_measured())
    {
        return Err(Fault::new("This is a Prometheus summary, which has a few quantiles and no single packet's delay. Export a histogram's buckets.").into());
    }
    let name = if names == [""] {
        String::new()
    } else {
        metrics::choose(names, context.overrides, &mut reading)?
    };
    all.retain(|series| series.metric() == name);
    reading.leave_out("series of totals and of other metrics", (lines - all.len()) as u64);
    let Some(unit) = context.overrides.unit.or(Heading::new(&name).unit) else {
        let message = "No metric's name gives the unit of these values; Prometheus usually counts in seconds. Choose the unit.";
        return Err(Fault::new(message).asking(Question::Unit).into());
    };
    if all.iter().all(|series| series.labels.contains_key("le")) {
        histograms(all, unit, context, &mut reading)?;
        return Ok(reading);
    }
    let mut points = Points::default();
    for TimeSeries { labels, points: values, .. } in &all {
        for [time, value] in values {
            points.push(
                Point {
                    metric: Some(&name).filter(|name| !name.is_empty()).map(String::as_str),
                    time,
                    value,
                },
                labels.iter().map(|(name, value)| (name.as_str(), value.as_str())),
            )?;
        }
    }
    let mut gauges = points.read(layout, context)?;
    gauges.absorb(reading);
    if gauges.series.iter().any(|series| series.samples.total() == 1) {
        gauges.caution(
            "A gauge that was read once gives one sample. Query a range of time for more.",
        );
    }
    Ok(gauges)
}

struct Bucket {
    bound: f64,
    /// Of all packets up to the bound.
    count: f64,
}

/// The last scrape's counts hold those of the scrapes before it.
fn histograms(
    all: Vec<TimeSeries>,
    unit: Unit,
    context: Context,
    reading: &mut Reading,
) -> Result<(), Fault> {
    let mut histograms: BTreeMap<Labels, Vec<Bucket>> = BTreeMap::new();
    for TimeSeries { mut labels, points, .. } in all {
        let bound =
            labels.remove("le").and_then(|bound| bound.parse().ok()).filter(|bound| *bound >= 0.0);
        let count = points
            .last()
            .and_then(|point| point[1].parse().ok())
            .filter(|count: &f64| *count >= 0.0 && count.fract() == 0.0);
        let (bound, count) = bound.zip(count).ok_or_else(|| Fault::new("Each bucket needs a bound of 0 or more and a whole count. Export the buckets themselves, and not their rates."))?;
        histograms.entry(labels).or_default().push(Bucket { bound: unit.to_ms(bound), count });
    }
    let first = histograms.keys().next().cloned().unwrap_or_default();
    let mut varying: Vec<String> = first
        .keys()
        .filter(|&key| histograms.keys().any(|labels| labels.get(key) != first.get(key)))
        .cloned()
        .collect();
    let statuses: Vec<String> = varying
        .extract_if(.., |key| ["code", "status", "status_code"].contains(&key.as_str()))
        .collect();
    if !varying.is_empty() {
        reading.file.groupings =
            varying.iter().cloned().map(Grouping::By).chain([Grouping::Pooled]).collect();
        match &context.overrides.group {
            Some(Grouping::Pooled) => varying.clear(),
            Some(Grouping::By(key)) if varying.contains(key) => varying = vec![key.clone()],
            Some(Grouping::By(key)) => {
                return Err(Fault::new(format!(
                    "There is no label {} to group by. Choose one of {}.",
                    quoted(key),
                    listed(&varying)
                )));
            }
            _ => {}
        }
        reading.file.grouping =
            Some(varying.first().cloned().map_or(Grouping::Pooled, Grouping::By));
    }
    let (mut options, mut places) = (Vec::<(String, Vec<(f64, u64)>)>::new(), HashMap::new());
    for (labels, mut buckets) in histograms {
        buckets.sort_by_number(|bucket| bucket.bound);
        if buckets.last().is_none_or(|last| last.bound.is_finite())
            || !buckets.is_sorted_by_key(|bucket| bucket.count)
        {
            return Err(Fault::new(
                "A histogram's counts must rise from bucket to bucket, and end with le=\"+Inf\". Export all of its buckets.",
            ));
        }
        let has_failed = statuses.iter().filter_map(|key| labels.get(key)).any(|status| {
            status.starts_with(['4', '5'])
                || crate::input::values::outcome::arrived(status) == Some(false)
        });
        let name =
            varying.iter().filter_map(|key| labels.get(key).cloned()).collect::<Vec<_>>().join(" ");
        let place = *places.entry(name.clone()).or_insert(options.len());
        options.extend((place == options.len()).then(|| (name, Vec::new())));
        let mut below = 0.0;
        for Bucket { bound, count } in buckets {
            options[place].1.push((
                if has_failed { f64::INFINITY } else { bound },
                (count - std::mem::replace(&mut below, count)) as u64,
            ));
        }
    }
    limits::OPTIONS.check(options.len() as u64)?;
    let unused = options.extract_if(.., |option| option.1.iter().all(|bin| bin.1 == 0)).count();
    reading.leave_out("histograms that counted nothing", unused as u64);
    if options.is_empty() {
        return Err(Fault::new("This histogram has counted nothing yet. Scrape it again later."));
    }
    reading.note("Each bin counts at its upper edge, which errs on the safe side.");
    for (name, bins) in options {
        let samples = Samples::from_counts(bins)?;
        if samples.lost() > 0 {
            reading.caution(
                "Requests beyond the last bound count as lost, as do those with a failing status.",
            );
        }
        reading.series.push(Series::new(Some(name).filter(|name| !name.is_empty()), samples));
    }
    reading.file.unit = Some(unit);
    Ok(())
}
