//! How many samples in a row tell as much as one independent sample.

use crate::model::Samples;

/// A series is measured over at most this many samples, in groups if it is longer.
const LONGEST_SERIES: usize = 1 << 14;
/// A lag-1 correlation within this many standard errors of 0 is taken for chance.
const SIGNIFICANT: f64 = 3.5;

/// The integrated autocorrelation time: 1 for independent samples. It is the larger of those of
/// being above the median and of being in the slowest twentieth, since bursts show only in the tail.
pub fn correlation_time(samples: &Samples) -> f64 {
    let Some(series) = samples.series().filter(|_| samples.is_ordered()) else { return 1.0 };
    let time_above = |share: f64| {
        let threshold = samples.quantile(share).unwrap_or(f64::MAX);
        let marks: Vec<f64> =
            series.clone().map(|delay| f64::from(u8::from(delay > threshold))).collect();
        integrated_time(&marks)
    };
    time_above(0.5).max(time_above(0.95))
}

fn centred(values: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
    let mean = values.clone().sum::<f64>() / values.clone().count() as f64;
    values.map(|value| value - mean).collect()
}

fn covariance(centred: &[f64], lag: usize) -> f64 {
    centred.iter().zip(centred.iter().skip(lag)).map(|(a, b)| a * b).sum::<f64>()
        / centred.len() as f64
}

fn integrated_time(marks: &[f64]) -> f64 {
    let single = centred(marks.iter().copied());
    let (variance, length) = (covariance(&single, 0), marks.len() as f64);
    // Two chance neighbours among a few marks would look like a correlation.
    let pairs = marks.windows(2).filter(|pair| pair[0] * pair[1] > 0.0).count() as f64;
    let by_chance = marks.iter().sum::<f64>().powi(2) / length;
    if variance == 0.0
        || pairs < by_chance + 4.0
        || covariance(&single, 1) < SIGNIFICANT * variance / length.sqrt()
    {
        return 1.0;
    }
    let group = marks.len().div_ceil(LONGEST_SERIES);
    let groups =
        centred(marks.chunks_exact(group).map(|chunk| chunk.iter().sum::<f64>() / group as f64));
    // Geyer's rule: add pairs of lags for as long as they are positive.
    let pair_sums = (0..groups.len() / 4)
        .map(|pair| covariance(&groups, 2 * pair) + covariance(&groups, 2 * pair + 1));
    let long_run =
        2.0 * pair_sums.take_while(|&sum| sum > 0.0).sum::<f64>() - covariance(&groups, 0);
    (long_run * group as f64 / variance).clamp(1.0, length / 2.0)
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn samples_held_for_ten_steps_count_a_tenth() {
        for (seed, mut rng) in seeded(10) {
            let independent: Vec<f64> = (0..5000).map(|_| rng.random()).collect();
            assert_eq!(
                correlation_time(&Samples::new(independent.clone()).unwrap()),
                1.0,
                "seed {seed}"
            );
            let held = correlation_time(
                &Samples::new(independent.iter().flat_map(|&delay| [delay; 10])).unwrap(),
            );
            assert!((8.0..15.0).contains(&held), "seed {seed}: {held}");
        }
    }

    #[test]
    fn a_sorted_list_is_not_taken_for_one_long_trend() {
        assert_eq!(correlation_time(&Samples::new((0..500).map(f64::from)).unwrap()), 1.0);
    }
}
