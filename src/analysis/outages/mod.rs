//! Late packets in a row, when a plan is replayed in the order measured.

mod pairing;

use serde::{Deserialize, Serialize};

pub use pairing::Pairing;
use pairing::Replay;

use crate::model::{Demand, Samples};
use crate::numeric::order::SharedSort;
use crate::numeric::tolerance::SAME_DELAY;

/// Stretches of the replay, for a chart.
const COLUMNS: usize = 120;
/// A gap of this many usual intervals is a pause in measuring. It takes no time, and ends a run.
const PAUSE: f64 = 100.0;

/// Runs of late or lost packets, when a plan is replayed in the order measured.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outages {
    /// How many packets were replayed.
    pub packets: u64,
    /// How many of them were late or lost.
    pub late: u64,
    /// How many in a row the application survives.
    pub survival: u32,
    /// How many runs were longer than that.
    pub runs: u64,
    /// The most late or lost packets in a row.
    pub longest: u64,
    /// How long the replay lasts, without pauses in measuring. `None` without timestamps.
    pub seconds: Option<f64>,
    /// The mean time from one packet to the next. Probes at another rate would see other runs.
    pub interval_ms: Option<f64>,
    /// How the segments' packets were put together.
    pub pairing: Pairing,
    /// The longest run that began in each of up to 120 equal stretches of the packets.
    pub longest_by_stretch: Vec<u64>,
}

/// The time from each packet to the next; `None` for a pause.
fn gaps(times: &[f64]) -> Vec<Option<f64>> {
    let all = times.windows(2).map(|pair| pair[1] - pair[0]);
    let some = all.clone().filter(|&gap| gap > 0.0).step_by(times.len() / 10_000 + 1);
    let mut some: Vec<f64> = some.collect();
    some.sort_by_number(|&gap| gap);
    let usual = some.get(some.len() / 2).copied().unwrap_or(0.0);
    all.map(|gap| (gap <= PAUSE * usual).then_some(gap)).collect()
}

impl Outages {
    pub(crate) fn replay(parts: &[&Samples], demand: Demand, survival: u32) -> Option<Self> {
        let Replay { pairing, delays, times } = Replay::new(parts, demand.allowed.target())?;
        let gaps = times.as_deref().map(gaps).unwrap_or_default();
        let seconds = Some(gaps.iter().flatten().sum::<f64>()).filter(|&seconds| seconds > 0.0);
        let is_late = |at: usize| delays[at] > demand.limit * (1.0 + SAME_DELAY);
        let mut found = Self {
            packets: delays.len() as u64,
            late: 0,
            survival,
            runs: 0,
            longest: 0,
            seconds,
            interval_ms: seconds.map(|all| 1000.0 * all / gaps.iter().flatten().count() as f64),
            pairing,
            longest_by_stretch: vec![0; COLUMNS.min(delays.len())],
        };
        let mut run = 0;
        for at in (0..delays.len()).filter(|&at| is_late(at)) {
            run += 1;
            if at + 1 == delays.len() || !is_late(at + 1) || gaps.get(at) == Some(&None) {
                let length = std::mem::take(&mut run);
                found.record(at as u64 + 1 - length, length);
            }
        }
        Some(found)
    }

    fn record(&mut self, start: u64, length: u64) {
        let stretch = (start * self.longest_by_stretch.len() as u64 / self.packets) as usize;
        self.longest_by_stretch[stretch] = self.longest_by_stretch[stretch].max(length);
        self.late += length;
        self.runs += u64::from(length > u64::from(self.survival));
        self.longest = self.longest.max(length);
    }
}

#[cfg(test)]
mod tests;
