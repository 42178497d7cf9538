//! Other data sets that one option's measurement could have given.

use rand::Rng;
use rand_distr::{Binomial, Distribution, Poisson};

use crate::model::{Samples, limits};
use crate::numeric::random::Random;

/// The chance that a resample leaves a sample out: 1/e.
const LEFT_OUT: f64 = 0.367_879_441_171_442_33;
/// The unseen tail's points, in mean excesses beyond the slowest sample: the midpoints of an
/// exponential law's four quarters.
const TAIL_POINTS: [f64; 4] = [0.134, 0.470, 0.981, 2.079];

#[derive(Clone, Copy)]
pub struct Resampler<'a> {
    pub samples: &'a Samples,
}

/// Counts for each bin, and last for the lost packets.
pub struct Draw<'a> {
    samples: &'a Samples,
    kept: Vec<u64>,
    left_out: Vec<u64>,
}

impl Draw<'_> {
    pub fn kept(&self) -> Samples {
        self.samples.recounted(&self.kept)
    }

    pub fn left_out(&self) -> Samples {
        self.samples.recounted(&self.left_out)
    }
}

impl<'a> Resampler<'a> {
    pub fn draw(&self, random: &mut Random) -> Draw<'a> {
        let slots = self.samples.bins().len() + 1;
        let mut draw =
            Draw { samples: self.samples, kept: vec![0; slots], left_out: vec![0; slots] };
        if !self.samples.sequence().is_empty() {
            self.draw_samples(&mut draw, random);
        } else if let Some(measured) = self.samples.measured() {
            self.draw_counts(&mut draw, measured, random);
        }
        draw
    }

    fn draw_samples(&self, draw: &mut Draw, random: &mut Random) {
        let sequence = self.samples.sequence();
        let mut picks = vec![0_u32; sequence.len()];
        for _ in 0..picks.len() {
            picks[random.random_range(0..sequence.len() as u32) as usize] += 1;
        }
        for (&bin, picks) in sequence.iter().zip(picks) {
            draw.kept[bin as usize] += u64::from(picks);
            draw.left_out[bin as usize] += u64::from(picks == 0);
        }
    }

    fn draw_counts(&self, draw: &mut Draw, measured: u64, random: &mut Random) {
        let packets_per_weight =
            measured.min(limits::COUNT.most / 2) as f64 / self.samples.total() as f64;
        for (slot, bin) in self.samples.bins_and_lost().enumerate() {
            let packets = (bin.weight() * packets_per_weight + random.random::<f64>()) as u64;
            let left_out = Binomial::new(packets, LEFT_OUT).map_or(0, |law| law.sample(random));
            let repeats = Poisson::new((packets - left_out) as f64 * LEFT_OUT / (1.0 - LEFT_OUT));
            draw.kept[slot] =
                packets - left_out + repeats.map_or(0.0, |law| law.sample(random)) as u64;
            draw.left_out[slot] = left_out;
        }
    }

    /// The samples, with one more sample's worth beyond the slowest. It falls off as the slowest
    /// few do.
    pub fn with_unseen_tail(&self) -> Samples {
        let (samples, count) = (self.samples, self.samples.measured().unwrap_or(0) as f64);
        let threshold =
            samples.bins().get(samples.bins().len().saturating_sub(6)).map_or(0.0, |bin| bin.delay);
        let slowest = samples.bins().iter().rev().take(5).map(|bin| bin.delay - threshold);
        let excess = slowest.clone().sum::<f64>() / slowest.len().max(1) as f64;
        let scale = (limits::COUNT.most / 2 / samples.total()).clamp(1, 1 << 16);
        let weight =
            ((samples.total() * scale) as f64 / count.max(1.0) / TAIL_POINTS.len() as f64) as u64;
        let tail = TAIL_POINTS
            .map(|point| ((samples.max() + point * excess).min(limits::LONGEST_DELAY_MS), weight));
        let seen = samples.bins_and_lost().map(|bin| (bin.delay, bin.count * scale));
        let extended = Samples::from_counts(seen.chain(tail))
            .ok()
            .filter(|_| count > 0.0 && !samples.bins().is_empty());
        extended.unwrap_or_else(|| samples.clone())
    }
}
