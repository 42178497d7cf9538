//! The blackbox exporter's probes. One that fails still has a duration, and each has several phases.

use std::collections::{BTreeMap, HashSet};

use super::{Labels, TimeSeries};
use crate::input::reading::Reading;

const PHASE: &str = "phase";
const LOST: &str = "lost";

fn target(series: &TimeSeries) -> Labels {
    let mut labels = series.labels.clone();
    labels.remove(PHASE);
    labels
}

fn is_duration(series: &TimeSeries) -> bool {
    series.name.starts_with("probe_") && series.name.ends_with("duration_seconds")
}

/// Writes a loss in place of the duration of each probe that failed.
pub fn mark_failures(all: &mut Vec<TimeSeries>) {
    let is_zero = |value: &str| value.parse() == Ok(0.0);
    let mut failures = BTreeMap::<Labels, HashSet<String>>::new();
    let has_durations = all.iter().any(is_duration);
    for own in all.extract_if(.., |own| has_durations && own.name == "probe_success") {
        let times = own.points.into_iter().filter(|point| is_zero(&point[1])).map(|[time, _]| time);
        failures.entry(own.labels).or_default().extend(times);
    }
    for series in all.iter_mut().filter(|own| is_duration(own)) {
        let failed = failures.get(&target(series));
        let is_reply = series.labels.get(PHASE).is_some_and(|phase| phase == "rtt");
        // Scrapes that were appended to one file may have no times to tell them apart.
        let is_single = series.points.len() == 1;
        for [time, value] in &mut series.points {
            if is_reply && is_zero(value)
                || (is_single || !time.is_empty())
                    && failed.is_some_and(|times| times.contains(time))
            {
                *value = LOST.into();
            }
        }
    }
}

/// A ping's delay is its phase `rtt`, and a request's the sum of its phases.
pub fn join_phases(all: &mut Vec<TimeSeries>, reading: &mut Reading) {
    let phase = |own: &TimeSeries| own.labels.get(PHASE).filter(|_| is_duration(own)).cloned();
    if all.iter().any(|own| phase(own).as_deref() == Some("rtt")) {
        let others = all.extract_if(.., |own| phase(own).is_some_and(|name| name != "rtt")).count();
        return reading.leave_out("series of other phases", others as u64);
    }
    let mut sums = BTreeMap::<Labels, TimeSeries>::new();
    for own in all.extract_if(.., |own| phase(own).is_some()) {
        let labels = target(&own);
        let Some(sum) = sums.get_mut(&labels) else {
            sums.insert(labels.clone(), TimeSeries { labels, ..own });
            continue;
        };
        reading.note("The phases of each probe were added up.");
        for ([_, total], [_, part]) in sum.points.iter_mut().zip(&own.points) {
            let both = total.parse::<f64>().ok().zip(part.parse::<f64>().ok());
            *total = both.map_or(LOST.into(), |(a, b)| (((a + b) * 1e9).round() / 1e9).to_string());
        }
    }
    all.extend(sums.into_values());
}
