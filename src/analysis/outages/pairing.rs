//! A plan's end-to-end delays in the order measured.

use serde::{Deserialize, Serialize};

use crate::model::{Samples, Timeline};

/// Timestamps must overlap for this share of the shortest measurement.
const LEAST_OVERLAP: f64 = 0.1;
/// A long path replays fewer packets, so that it makes no more additions than this.
const MOST_TERMS: usize = 200_000_000;

/// How the segments' packets were put together.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Pairing {
    /// Only one segment's delay varies.
    Single,
    /// Each packet of the most frequent probe meets the others' nearest in time.
    Time,
    /// The first packets go together, then the second, and so on. Shorter series start again.
    Position,
}

pub struct Replay {
    pub pairing: Pairing,
    /// In ms; infinite for a lost packet.
    pub delays: Vec<f64>,
    /// In seconds, for each delay.
    pub times: Option<Vec<f64>>,
}

/// A quote has no order, and stands at the delay that it promises to the target's share.
fn constant(samples: &Samples, target: f64) -> Option<f64> {
    (samples.is_quoted() || samples.counts().count() == 1 && !samples.is_ordered())
        .then(|| samples.quantile(target).unwrap_or(f64::INFINITY))
}

fn series(samples: &Samples) -> Vec<f64> {
    samples.series().into_iter().flatten().collect()
}

impl Replay {
    /// `None` if an option is a histogram or a sorted list, or if none was measured.
    pub fn new(parts: &[&Samples], target: f64) -> Option<Self> {
        let fixed: f64 = parts.iter().filter_map(|part| constant(part, target)).sum();
        let varying: Vec<&Samples> =
            parts.iter().copied().filter(|part| constant(part, target).is_none()).collect();
        varying.iter().all(|part| part.is_ordered()).then_some(())?;
        let mut replay = Self::by_time(&varying).or_else(|| Self::by_position(&varying))?;
        replay.delays.iter_mut().for_each(|delay| *delay += fixed);
        replay.pairing = if varying.len() == 1 { Pairing::Single } else { replay.pairing };
        Some(replay)
    }

    fn by_position(parts: &[&Samples]) -> Option<Self> {
        let longest = parts.iter().max_by_key(|part| (part.total(), part.timeline().is_some()))?;
        let mut delays = vec![0.0; longest.sequence().len().min(MOST_TERMS / parts.len())];
        for part in parts {
            delays.iter_mut().zip(series(part).iter().cycle()).for_each(|(sum, own)| *sum += own);
        }
        let times = longest.timeline().map(|all| all.times().take(delays.len()).collect());
        Some(Self { pairing: Pairing::Position, delays, times })
    }

    fn by_time(parts: &[&Samples]) -> Option<Self> {
        let timelines: Vec<&Timeline> =
            parts.iter().map(|p| p.timeline()).collect::<Option<_>>()?;
        if timelines.iter().all(|timeline| *timeline == timelines[0]) {
            return Self::by_position(parts).map(|all| Self { pairing: Pairing::Time, ..all });
        }
        let start = timelines.iter().map(|one| one.start()).fold(f64::MIN, f64::max);
        let end = timelines.iter().map(|one| one.start() + one.seconds()).fold(f64::MAX, f64::min);
        let shortest = timelines.iter().map(|one| one.seconds()).fold(f64::MAX, f64::min);
        (end - start >= LEAST_OVERLAP * shortest).then_some(())?;

        let within = |timeline: &&Timeline| -> Vec<f64> {
            timeline.times().filter(|time| (start..=end).contains(time)).collect()
        };
        let mut times = timelines.iter().map(within).max_by_key(Vec::len)?;
        times.truncate(MOST_TERMS / parts.len());
        let mut delays = vec![0.0; times.len()];
        for (part, timeline) in parts.iter().zip(timelines) {
            add_nearest(&mut delays, &times, &series(part), &timeline.times().collect::<Vec<_>>());
        }
        Some(Self { pairing: Pairing::Time, delays, times: Some(times) })
    }
}

/// Adds to each sum the delay that was measured nearest to its time.
fn add_nearest(sums: &mut [f64], times: &[f64], delays: &[f64], own_times: &[f64]) {
    let (mut at, mut last_time) = (0, f64::NAN);
    for (sum, &time) in sums.iter_mut().zip(times) {
        // Packets that share a coarse timestamp keep their turns.
        if time == last_time && own_times.get(at + 1) == Some(&own_times[at]) {
            at += 1;
        }
        while own_times.get(at + 1).is_some_and(|next| next - time < time - own_times[at]) {
            at += 1;
        }
        (*sum, last_time) = (*sum + delays[at], time);
    }
}
