//! One option's packets in the order sent, on their way to becoming samples.

use serde::{Deserialize, Serialize};

use crate::input::values::clock::CALENDAR_START;
use crate::model::{ModelError, Samples, Timeline};
use crate::numeric::order::SharedSort;

pub const LOST: f64 = f64::INFINITY;
/// In place of a timestamp.
pub const UNTIMED: f64 = f64::NAN;
const DAY: f64 = 86_400.0;

#[derive(Debug, Clone, Copy)]
pub struct Packet {
    /// In ms.
    pub delay: f64,
    /// In seconds.
    pub time: f64,
}

impl Packet {
    /// One that is known only by its absence.
    pub const MISSING: Self = Self { delay: LOST, time: UNTIMED };
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Packets {
    pub delays: Vec<f64>,
    /// It ends with the last packet that has a time, so that untimed data costs nothing.
    times: Vec<f64>,
}

impl Packets {
    #[inline]
    pub fn push(&mut self, Packet { delay, time }: Packet) {
        if !time.is_nan() {
            self.times.resize(self.delays.len(), UNTIMED);
            self.times.push(time);
        }
        self.delays.push(delay);
    }

    pub fn len(&self) -> usize {
        self.delays.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Packet> + '_ {
        let times = self.times.iter().copied().chain(std::iter::repeat(UNTIMED));
        self.delays.iter().zip(times).map(|(&delay, time)| Packet { delay, time })
    }

    /// For losses that are known only by their number. Spread out, they feign no outage.
    pub fn spread_losses(&mut self, count: u64) {
        let (arrived, mut placed) = (std::mem::take(self), 0);
        for (packet, seen) in arrived.iter().zip(1..) {
            self.push(packet);
            let due = count * seen / arrived.len() as u64;
            self.extend((placed..due).map(|_| Packet::MISSING));
            placed = due;
        }
    }

    /// Dated packets are put in order of time. Other times are kept only if they never go back.
    pub fn into_samples(self) -> Result<Samples, ModelError> {
        let Self { mut delays, mut times } = self;
        let timed = times.iter().filter(|time| !time.is_nan()).count();
        let arrived = delays.iter().filter(|delay| delay.is_finite()).count();
        if timed < 2 || 10 * timed < 9 * arrived {
            return Samples::new(delays);
        }
        let is_dated = times.iter().all(|time| time.is_nan() || *time > CALENDAR_START);
        if !is_dated {
            pass_midnights(&mut times);
        }
        times.resize(delays.len(), UNTIMED);
        fill_in(&mut times);
        if is_dated && !times.is_sorted() {
            let mut packets: Vec<(f64, f64)> = times.into_iter().zip(delays).collect();
            packets.sort_by_number(|packet| packet.0);
            (times, delays) = packets.into_iter().unzip();
        }
        Ok(Samples::new(delays)?.with_timeline(Timeline::new(&times)))
    }
}

impl Extend<Packet> for Packets {
    fn extend<I: IntoIterator<Item = Packet>>(&mut self, packets: I) {
        packets.into_iter().for_each(|packet| self.push(packet));
    }
}

impl From<&Samples> for Packets {
    /// Empty for a histogram.
    fn from(samples: &Samples) -> Self {
        Self {
            delays: samples.series().into_iter().flatten().collect(),
            times: samples.timeline().into_iter().flat_map(Timeline::times).collect(),
        }
    }
}

fn pass_midnights(times: &mut [f64]) {
    let (mut days, mut previous) = (0.0, 0.0);
    for time in times.iter_mut().filter(|time| !time.is_nan()) {
        days += f64::from(previous < DAY && previous - *time > DAY / 2.0);
        previous = *time;
        *time += days * DAY;
    }
}

/// Spaces untimed packets evenly between their neighbours.
fn fill_in(times: &mut [f64]) {
    let mut start = 0;
    while let Some(offset) = times[start..].iter().position(|time| time.is_nan()) {
        let from = start + offset;
        start = from + times[from..].iter().take_while(|time| time.is_nan()).count();
        let (before, after) = (times[..from].last().copied(), times.get(start).copied());
        let (before, after) = (before.or(after).unwrap_or(0.0), after.or(before).unwrap_or(0.0));
        let step = (after - before) / (start - from + 1) as f64;
        for (time, steps) in times[from..start].iter_mut().zip(1..) {
            *time = before + step * f64::from(steps);
        }
    }
}
