//! Prometheus's series, whether scraped or queried: histograms by their buckets, and gauges as points.

mod blackbox;
mod buckets;

use std::collections::BTreeMap;

use crate::input::asking::fault::Fault;
use crate::input::asking::question::Question;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table::heading::Heading;
use crate::input::table::metrics;
use crate::input::table::points::{Point, Points};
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
    blackbox::mark_failures(&mut all);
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
        buckets::histograms(all, unit, context, &mut reading)?;
        return Ok(reading);
    }
    blackbox::join_phases(&mut all, &mut reading);
    if name.is_empty() {
        reading.caution("These are the results of a calculation. If each sums up many packets, single packets vary more.");
    }
    let has_unit = Heading::new(&name).unit.is_some();
    let mut points = Points::default();
    for TimeSeries { labels, points: values, .. } in &all {
        for [time, value] in values {
            points.push(
                Point {
                    metric: Some(&name).filter(|name| !name.is_empty()).map(String::as_str),
                    time,
                    value,
                },
                labels
                    .iter()
                    .filter(|own| !(has_unit && own.0 == "unit"))
                    .map(|(name, value)| (name.as_str(), value.as_str())),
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
