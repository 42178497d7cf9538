use std::ops::Range;
use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};

use super::timeline::Timeline;
use super::{ModelError, Quote, Trip, limits};
use crate::numeric::decimal::{self, Ticks};
use crate::numeric::order::SharedSort;
use crate::numeric::tolerance::PER_TERM;

/// A delay in ms, and how many packets had it. An infinite delay is a lost packet.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Bin {
    pub delay: f64,
    pub count: u64,
}

impl Bin {
    /// The count as a number. It fits a signed integer, which converts several times faster.
    #[inline(always)]
    pub(crate) fn weight(&self) -> f64 {
        self.count as i64 as f64
    }
}

/// How an option's delays are known.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Basis {
    /// They were measured, or quoted.
    Own,
    /// They were worked out from other measurements.
    Estimated,
    /// They count in a measurement across segments, and are zero here.
    Elsewhere,
    /// Nothing is known of them, so no packet counts as in time.
    Unknown,
}

/// The measured delays of one option.
#[derive(Debug, Clone, PartialEq)]
pub struct Samples {
    /// Distinct, finite and rising.
    bins: Vec<Bin>,
    lost: u64,
    total: u64,
    /// Each sample's bin in the order measured; past the last bin is lost. Empty for a histogram.
    sequence: Vec<u32>,
    timeline: Option<Timeline>,
    /// How many packets were measured. A histogram of fractions may not say.
    measured: Option<u64>,
    lattice_step: Option<Ticks>,
    mean: f64,
    variance: f64,
    quote: Option<Box<Quote>>,
    basis: Basis,
}

/// Samples as they travel between workers. They have no serde form of their own, which would be
/// public and would skip their checks.
#[derive(Serialize, Deserialize)]
pub struct PackedSamples(#[serde(with = "SamplesFields")] pub Samples);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Samples")]
pub struct SamplesFields {
    bins: Vec<Bin>,
    lost: u64,
    total: u64,
    sequence: Vec<u32>,
    timeline: Option<Timeline>,
    measured: Option<u64>,
    lattice_step: Option<Ticks>,
    mean: f64,
    variance: f64,
    quote: Option<Box<Quote>>,
    basis: Basis,
}

fn checked(delay: f64) -> Result<f64, ModelError> {
    let valid = (0.0..=limits::LONGEST_DELAY_MS).contains(&delay) || delay == f64::INFINITY;
    // Adding zero turns -0 into 0, so that bits sort as numbers do.
    if valid { Ok(delay + 0.0) } else { Err(ModelError::Delay(delay)) }
}

impl Samples {
    /// Delays in ms, in the order measured. `f64::INFINITY` is a lost packet.
    pub fn new(delays: impl IntoIterator<Item = f64>) -> Result<Self, ModelError> {
        let delays = delays.into_iter();
        let mut keyed = Vec::with_capacity(delays.size_hint().0.min(1 << 24));
        for (position, delay) in delays.enumerate() {
            limits::SAMPLES.check(position as u64 + 1)?;
            keyed.push((checked(delay)?.to_bits(), position as u32));
        }
        keyed.sort_unstable_by_key(|&(bits, _)| bits);
        let mut sequence = vec![0; keyed.len()];
        let mut bins = Vec::new();
        for run in keyed.chunk_by(|a, b| a.0 == b.0) {
            run.iter().for_each(|&(_, position)| sequence[position as usize] = bins.len() as u32);
            bins.push(Bin { delay: f64::from_bits(run[0].0), count: run.len() as u64 });
        }
        Self::from_sorted(bins, sequence)
    }

    /// A histogram: pairs of a delay in ms and the number of packets that had it.
    pub fn from_counts(counts: impl IntoIterator<Item = (f64, u64)>) -> Result<Self, ModelError> {
        let mut bins = Vec::new();
        let mut total = 0_u64;
        for (delay, count) in counts.into_iter().filter(|&(_, count)| count > 0) {
            total = total.saturating_add(count);
            limits::COUNT.check(total)?;
            bins.push(Bin { delay: checked(delay)?, count });
        }
        bins.sort_by_number(|bin| bin.delay);
        bins.dedup_by(|later, kept| {
            let same = later.delay == kept.delay;
            kept.count += if same { later.count } else { 0 };
            same
        });
        Self::from_sorted(bins, Vec::new())
    }

    /// Delays that nobody has measured. Fails if the quote is empty, or falls as the percentile rises.
    pub fn quoted(quote: Quote) -> Result<Self, ModelError> {
        Self::quoted_for(quote, Trip::OneWay)
    }

    /// A round trip crosses a fibre twice.
    pub(crate) fn quoted_for(quote: Quote, trip: Trip) -> Result<Self, ModelError> {
        let crossings = if trip == Trip::Round { 2.0 } else { 1.0 };
        let crossed = Quote { fibre_km: quote.fibre_km.map(|km| crossings * km), ..quote.clone() };
        let law = Self::from_counts(crossed.counts()?)?;
        Ok(Self { measured: None, quote: Some(Box::new(quote)), ..law })
    }

    /// A quote of no delay, since that needs neither samples nor a margin.
    pub(crate) fn elsewhere() -> Self {
        let none = Self::quoted(Quote { fixed_ms: Some(0.0), ..Quote::default() });
        none.expect("it is in range").with_basis(Basis::Elsewhere)
    }

    pub(crate) fn with_basis(self, basis: Basis) -> Self {
        Self { basis, ..self }
    }

    pub(crate) fn basis(&self) -> Basis {
        self.basis
    }

    /// Every packet takes this long.
    pub(crate) fn constant(delay: f64) -> Self {
        Self::from_sorted(vec![Bin { delay, count: 1 }], Vec::new()).expect("it has a sample")
    }

    pub(crate) fn all_lost() -> &'static Arc<Self> {
        static LOST: LazyLock<Arc<Samples>> =
            LazyLock::new(|| Samples::constant(f64::INFINITY).into());
        &LOST
    }

    /// The quote that they stand for, unless they were measured.
    pub fn quote(&self) -> Option<&Quote> {
        self.quote.as_deref().filter(|_| self.basis == Basis::Own)
    }

    pub(crate) fn is_quoted(&self) -> bool {
        self.quote.is_some()
    }

    fn from_sorted(bins: Vec<Bin>, sequence: Vec<u32>) -> Result<Self, ModelError> {
        let mut samples = Self::off_lattice(bins, sequence)?;
        samples.find_lattice();
        Ok(samples)
    }

    fn find_lattice(&mut self) {
        let delays: Vec<f64> = self.bins.iter().map(|bin| bin.delay).collect();
        self.lattice_step = decimal::lattice_step(&delays);
    }

    fn off_lattice(mut bins: Vec<Bin>, sequence: Vec<u32>) -> Result<Self, ModelError> {
        let total: u64 = bins.iter().map(|bin| bin.count).sum();
        if total == 0 {
            return Err(ModelError::NoSamples);
        }
        let lost = bins.pop_if(|bin| bin.delay.is_infinite()).map_or(0, |bin| bin.count);
        bins.shrink_to_fit();
        let arrived = (total - lost) as f64;
        let mean = bins.iter().map(|bin| bin.delay * bin.weight()).sum::<f64>() / arrived.max(1.0);
        let squares = bins.iter().map(|bin| (bin.delay - mean) * (bin.delay - mean) * bin.weight());
        let variance = squares.sum::<f64>() / (arrived - 1.0).max(1.0);
        Ok(Self {
            bins,
            lost,
            total,
            sequence,
            timeline: None,
            measured: Some(total),
            lattice_step: None,
            mean,
            variance,
            quote: None,
            basis: Basis::Own,
        })
    }

    /// For counts that are only shares: says how many packets stand behind them, if that is known.
    pub(crate) fn with_measured(self, measured: Option<u64>) -> Self {
        Self { measured, ..self }
    }

    /// A timeline of another length is ignored.
    pub(crate) fn with_timeline(self, timeline: Option<Timeline>) -> Self {
        let timeline = timeline.filter(|timeline| timeline.times().len() == self.sequence.len());
        Self { timeline, ..self }
    }

    pub(crate) fn timeline(&self) -> Option<&Timeline> {
        self.timeline.as_ref()
    }

    /// Turns round trips into one-way delays.
    pub(crate) fn halve(&mut self) {
        self.bins.iter_mut().for_each(|bin| bin.delay /= 2.0);
        self.find_lattice();
        (self.mean, self.variance) = (self.mean / 2.0, self.variance / 4.0);
    }

    /// Every delay `factor` times as long, as a histogram. Rounding to 10⁻⁹ ms keeps decimals exact.
    pub(crate) fn stretched(&self, factor: f64) -> Self {
        let longer = |(delay, count): (f64, u64)| {
            let longer = ((delay * factor * 1e9).round() / 1e9).min(limits::LONGEST_DELAY_MS);
            (if delay.is_finite() { longer } else { delay }, count)
        };
        Self::from_counts(self.counts().map(longer)).unwrap_or_else(|_| self.clone())
    }

    /// The slowest sample alone, which is all that matters at a target of 1.
    pub(crate) fn worst_case(&self) -> Self {
        Self::constant(if self.lost > 0 { f64::INFINITY } else { self.max() })
    }

    /// The same delays with other counts, the lost packets' last. Unchanged if all counts are 0.
    pub(crate) fn recounted(&self, counts: &[u64]) -> Self {
        let (mut bins, mut kept) = (vec![Bin { delay: 0.0, count: 0 }; counts.len()], 0);
        // Without a branch, which a resample would make a toss of a coin.
        for (bin, &count) in self.bins_and_lost().zip(counts) {
            bins[kept] = Bin { count, ..bin };
            kept += usize::from(count > 0);
        }
        bins.truncate(kept);
        let on_lattice = |samples| Self { lattice_step: self.lattice_step, ..samples };
        Self::off_lattice(bins, Vec::new()).map_or_else(|_| self.clone(), on_lattice)
    }

    /// Those at these positions in the order measured, as a histogram.
    pub(crate) fn stretch(&self, positions: Range<usize>) -> Self {
        let mut counts = vec![0; self.bins.len() + 1];
        self.sequence[positions].iter().for_each(|&bin| counts[bin as usize] += 1);
        self.recounted(&counts)
    }

    /// Whether their order in time is known. A sorted list has lost it, unless it has timestamps.
    pub(crate) fn is_ordered(&self) -> bool {
        let (all, distinct) = (&self.sequence, self.bins.len() + usize::from(self.lost > 0));
        let is_sorted = || distinct > 1 && (all.is_sorted() || all.is_sorted_by(|a, b| a >= b));
        !all.is_empty() && (self.timeline.is_some() || !is_sorted())
    }

    /// Cuts the order measured into stretches of equal time, as far as each keeps half its share
    /// of the samples. There must be at least `count` samples.
    pub(crate) fn cuts(&self, count: usize) -> Vec<Range<usize>> {
        let (length, mut start) = (self.sequence.len(), 0);
        let least = (length / count / 2).max(1);
        let cut = |number: usize| {
            let even = (length as u64 * number as u64 / count as u64) as usize;
            let timed = |timeline: &Timeline| timeline.position(number as f64 / count as f64);
            let end = self.timeline.as_ref().filter(|_| number < count).map_or(even, timed);
            let end = end.clamp(start + least, length - (count - number) * least);
            std::mem::replace(&mut start, end)..end
        };
        (1..=count).map(cut).collect()
    }

    pub(crate) fn sequence(&self) -> &[u32] {
        &self.sequence
    }

    pub(crate) fn bins(&self) -> &[Bin] {
        &self.bins
    }

    /// The bins, and then the lost packets as an infinite delay.
    pub(crate) fn bins_and_lost(&self) -> impl DoubleEndedIterator<Item = Bin> + '_ {
        let lost = (self.lost > 0).then_some(Bin { delay: f64::INFINITY, count: self.lost });
        self.bins.iter().copied().chain(lost)
    }

    /// Each distinct delay in rising order with its count, as [`from_counts`](Self::from_counts) takes them.
    pub fn counts(&self) -> impl Iterator<Item = (f64, u64)> {
        self.bins_and_lost().map(|bin| (bin.delay, bin.count))
    }

    /// The delays in the order measured, unless they came as a histogram.
    pub(crate) fn series(&self) -> Option<impl ExactSizeIterator<Item = f64> + Clone + '_> {
        let delay = |&bin: &u32| self.bins.get(bin as usize).map_or(f64::INFINITY, |bin| bin.delay);
        (!self.sequence.is_empty()).then(|| self.sequence.iter().map(delay))
    }

    /// The sum of all counts, lost packets included.
    pub(crate) fn total(&self) -> u64 {
        self.total
    }

    /// How many packets were measured, lost ones included. A histogram of fractions may not say.
    pub fn measured(&self) -> Option<u64> {
        self.measured
    }

    pub(crate) fn lost(&self) -> u64 {
        self.lost
    }

    /// The share of packets that never arrived.
    pub fn lost_share(&self) -> f64 {
        self.lost as f64 / self.total as f64
    }

    /// How many numbers are held in memory.
    pub(crate) fn stored(&self) -> u64 {
        self.sequence.len().max(self.bins.len()) as u64
    }

    pub(crate) fn lattice_step(&self) -> Option<Ticks> {
        self.lattice_step
    }

    /// Of the packets that arrived, as are the next three. All four are 0 if none did.
    pub(crate) fn mean(&self) -> f64 {
        self.mean
    }

    /// With the divisor L − 1.
    pub(crate) fn variance(&self) -> f64 {
        self.variance
    }

    pub(crate) fn min(&self) -> f64 {
        self.bins.first().map_or(0.0, |bin| bin.delay)
    }

    pub(crate) fn max(&self) -> f64 {
        self.bins.last().map_or(0.0, |bin| bin.delay)
    }

    /// The least delay that this share of all packets meets; `None` if too many are lost.
    pub fn quantile(&self, share: f64) -> Option<f64> {
        let needed = (share * self.total as f64 * (1.0 - PER_TERM)).ceil() as u64;
        let mut seen = 0;
        let reached = self.bins.iter().find(|bin| {
            seen += bin.count;
            seen >= needed
        });
        reached.map(|bin| bin.delay)
    }

    /// Whether these samples are at least as fast as `other` at every quantile.
    pub(crate) fn no_slower_than(&self, other: &Self) -> bool {
        let mut mine = self.bins.iter().peekable();
        let (mut my_count, mut their_count) = (0_u128, 0_u128);
        other.bins.iter().all(|theirs| {
            their_count += u128::from(theirs.count);
            while let Some(bin) = mine.next_if(|bin| bin.delay <= theirs.delay) {
                my_count += u128::from(bin.count);
            }
            my_count * u128::from(other.total) >= their_count * u128::from(self.total)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOST: f64 = f64::INFINITY;

    #[test]
    fn the_order_of_measurement_survives_sorting() {
        let delays = [3.0, LOST, 1.0, 3.0, 0.0];
        let samples = Samples::new(delays).unwrap();
        assert_eq!(samples.series().unwrap().collect::<Vec<_>>(), delays);
        assert_eq!((samples.total(), samples.lost(), samples.bins().len()), (5, 1, 3));
    }

    #[test]
    fn stretches_are_of_equal_time_but_never_nearly_empty() {
        let timed = |time: fn(f64) -> f64| {
            let times: Vec<f64> = (0..120).map(f64::from).map(time).collect();
            Samples::new([1.0; 120]).unwrap().with_timeline(Timeline::new(&times)).cuts(3)
        };
        assert_eq!(timed(|_| 0.0), [0..40, 40..80, 80..120]);
        assert_eq!(timed(|index| index * index), [0..69, 69..98, 98..120]);
        assert_eq!(timed(|index| index + (index / 60.0).floor() * 1e5), [0..60, 60..80, 80..120]);
    }

    #[test]
    fn lost_packets_count_in_quantiles() {
        let samples = Samples::from_counts([(2.0, 49), (1.0, 50), (LOST, 1)]).unwrap();
        assert_eq!(samples.quantile(0.5), Some(1.0));
        assert_eq!(samples.quantile(0.99), Some(2.0));
        assert_eq!(samples.quantile(0.991), None);
    }

    #[test]
    fn one_slow_sample_spoils_dominance() {
        let steady = Samples::new([2.0, 3.0]).unwrap();
        assert!(Samples::new([1.0, 2.0, 3.0, 3.0]).unwrap().no_slower_than(&steady));
        assert!(!Samples::new([1.0, 1.0, 1.0, 3.5]).unwrap().no_slower_than(&steady));
        assert!(!Samples::new([1.0, 1.0, LOST]).unwrap().no_slower_than(&steady));
    }

    #[test]
    fn impossible_delays_are_refused() {
        assert_eq!(Samples::new([-1.0]), Err(ModelError::Delay(-1.0)));
        assert!(Samples::new([f64::NAN]).is_err());
        assert_eq!(Samples::from_counts([(1.0, 0)]), Err(ModelError::NoSamples));
    }
}
