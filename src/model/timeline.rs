use serde::{Deserialize, Serialize};

/// When each of an option's samples was measured, in seconds.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Timeline {
    /// Since 1970, since midnight, or since the run began.
    start: f64,
    /// From the start, never falling. Single precision keeps a week to a sixteenth of a second.
    offsets: Vec<f32>,
}

impl Timeline {
    /// `None` unless the times rise, however slowly.
    pub fn new(times: &[f64]) -> Option<Self> {
        let start = *times.first()?;
        Self { start, offsets: times.iter().map(|time| (time - start) as f32).collect() }.checked()
    }

    /// For one that was deserialised.
    pub fn checked(self) -> Option<Self> {
        let is_valid = self.start.is_finite()
            && self.offsets.first() == Some(&0.0)
            && self.offsets.is_sorted()
            && self.seconds() > 0.0
            && self.seconds().is_finite();
        is_valid.then_some(self)
    }

    /// From the bits of each offset to the next one's, which loses nothing.
    pub fn steps(&self) -> impl Iterator<Item = u64> + '_ {
        self.offsets
            .windows(2)
            .map(|pair| u64::from(pair[1].abs().to_bits() - pair[0].abs().to_bits()))
    }

    pub fn from_steps(start: f64, steps: &[u64]) -> Option<Self> {
        let (mut bits, mut offsets) = (0_u32, vec![0.0]);
        for &step in steps {
            bits = bits.checked_add(step.try_into().ok()?)?;
            offsets.push(f32::from_bits(bits));
        }
        Self { start, offsets }.checked()
    }

    pub fn start(&self) -> f64 {
        self.start
    }

    pub fn times(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        self.offsets.iter().map(|&offset| self.start + f64::from(offset))
    }

    /// How many samples come before this share of the time.
    pub fn position(&self, share: f64) -> usize {
        self.offsets.partition_point(|&offset| f64::from(offset) < share * self.seconds())
    }

    /// From the first sample to the last.
    pub fn seconds(&self) -> f64 {
        self.offsets.last().map_or(0.0, |&last| last.into())
    }
}
