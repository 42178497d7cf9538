//! Delays over the measured time: one option's, and a plan's confidence stretch by stretch.

use serde::{Deserialize, Serialize};

use crate::confidence::certify::{Effort, certify};
use crate::model::{AllowedRisk, Samples};
use crate::numeric::order::SharedSort;

const COLUMNS: usize = 48;
const MOST_STRETCHES: usize = 8;
/// A stretch of fewer samples shows only noise.
const LEAST_SAMPLES: usize = 25;

/// One stretch of an option's samples. Heights run to 255 at the course's `top`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub median: u8,
    pub slowest: u8,
    pub has_loss: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Course {
    pub columns: Vec<Column>,
    /// In ms. Rare delays far above the others are cut off here.
    pub top: f64,
    pub seconds: Option<f64>,
}

impl Course {
    /// `None` for a histogram or a sorted list.
    pub fn of(samples: &Samples) -> Option<Self> {
        let (bins, sequence) =
            Some((samples.bins(), samples.sequence())).filter(|_| samples.is_ordered())?;
        let top =
            samples.max().min(3.0 * samples.quantile(0.99).unwrap_or(f64::INFINITY)).max(1e-9);
        let height = |bin: Option<&u32>| {
            bin.map_or(0, |&bin| (255.0 * bins[bin as usize].delay / top) as u8)
        };
        let column = |cut: std::ops::Range<usize>| {
            let all = &sequence[cut];
            let arrived = || all.iter().filter(|&&bin| (bin as usize) < bins.len());
            let mut some: Vec<u32> = arrived().step_by(all.len() / 64 + 1).copied().collect();
            some.sort_by_number(|&bin| f64::from(bin));
            Column {
                median: height(some.get(some.len() / 2)),
                slowest: height(arrived().max()),
                has_loss: arrived().count() < all.len(),
            }
        };
        Some(Self {
            columns: samples.cuts(COLUMNS.min(sequence.len())).into_iter().map(column).collect(),
            top,
            seconds: samples.timeline().map(|timeline| timeline.seconds()),
        })
    }
}

/// The plan's confidence on each part of every option's own time. Options with no order count
/// whole. Empty if none has one, or if their samples are too few to split.
pub fn confidence_by_stretch(parts: &[&Samples], limit: f64, allowed: AllowedRisk) -> Vec<f64> {
    let fewest =
        parts.iter().filter(|part| part.is_ordered()).map(|part| part.sequence().len()).min();
    let count = (fewest.unwrap_or(0) / LEAST_SAMPLES).min(MOST_STRETCHES);
    let confidence = |index: usize| {
        let own = |part: &&Samples| {
            part.is_ordered().then(|| part.stretch(part.cuts(count).swap_remove(index)))
        };
        let stretches: Vec<Option<Samples>> = parts.iter().map(own).collect();
        let taken: Vec<&Samples> =
            stretches.iter().zip(parts).map(|(own, whole)| own.as_ref().unwrap_or(whole)).collect();
        super::Confidence::new(certify(&taken, limit, allowed, Effort::Estimate), allowed).value
    };
    (0..if count > 1 { count } else { 0 }).map(confidence).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_bad_spell() -> Samples {
        let delay = |at: usize| match at {
            100 => f64::INFINITY,
            300..360 => 9.0,
            _ => 1.0,
        };
        Samples::new((0..480).map(delay)).unwrap()
    }

    #[test]
    fn a_course_shows_the_spell_and_the_loss_where_they_were() {
        let columns = Course::of(&with_bad_spell()).unwrap().columns;
        assert_eq!((columns[0].median, columns[30].median, columns[36].slowest), (28, 255, 28));
        assert_eq!(columns.iter().position(|column| column.has_loss), Some(10));
        assert_eq!(Course::of(&Samples::new([1.0, 2.0, 3.0]).unwrap()), None);
    }

    #[test]
    fn only_the_stretches_with_trouble_miss() {
        let histogram = Samples::from_counts([(2.0, 10)]).unwrap();
        let found =
            confidence_by_stretch(&[&with_bad_spell(), &histogram], 5.0, AllowedRisk::new(0.01));
        let late: Vec<f64> = found.iter().map(|share| ((1.0 - share) * 60.0).round()).collect();
        assert_eq!(late, [0.0, 1.0, 0.0, 0.0, 0.0, 60.0, 0.0, 0.0]);
        assert!(confidence_by_stretch(&[&histogram], 5.0, AllowedRisk::new(0.01)).is_empty());
    }
}
