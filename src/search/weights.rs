//! Single numbers that stand in for an option's delays.

use crate::model::{Bin, Item, Path, Plan};
use crate::numeric::decimal;
use crate::numeric::normal;
use crate::numeric::tolerance::SAME_DELAY;

/// A number for each item of each segment.
pub struct Weights(pub Vec<Vec<f64>>);

impl Weights {
    pub fn of(path: &Path, weight: impl Fn(usize, &Item) -> f64) -> Self {
        let segments = path.decisions.iter().enumerate();
        Self(
            segments.map(|(s, items)| items.iter().map(|item| weight(s, item)).collect()).collect(),
        )
    }

    /// The paper's surrogate weight: the mean plus λ standard deviations. The paper has no lost
    /// packets; here they weigh as twice the limit.
    pub fn surrogate(path: &Path, lambda: f64) -> Self {
        Self::of(path, |_, Item { samples, .. }| {
            let lost = samples.lost_share();
            let gap = 2.0 * path.limit.max(samples.max()) - samples.mean();
            let variance = (1.0 - lost) * (samples.variance() + lost * gap * gap);
            samples.mean() + lost * gap + lambda * variance.sqrt()
        })
    }

    /// `ln E[exp(θ·delay)] / θ`, which adds up over a path and stresses slow samples as θ grows.
    /// Packets that can never meet the limit weigh as the delay that would add as much risk.
    pub fn tilted(path: &Path, theta: f64) -> Self {
        let (origins, room) = (path.origins(), decimal::from_ticks(path.room().max(0)));
        Self::of(path, |segment, Item { samples, .. }| {
            let cutoff = (origins[segment] + room) * (1.0 + SAME_DELAY);
            let bins = &samples.bins()[..samples.bins().partition_point(|bin| bin.delay <= cutoff)];
            let usable = bins.iter().map(|bin| bin.count).sum::<u64>() as f64;
            let missed = 1.0 - usable / samples.total() as f64;
            let penalty = missed / path.allowed.scale() / theta.abs();
            let Some(peak) = (if theta > 0.0 { bins.last() } else { bins.first() }) else {
                return cutoff + penalty;
            };
            let tilted = exponential_sum(bins, theta, peak.delay);
            peak.delay + libm::log(tilted / usable) / theta + penalty
        })
    }

    pub fn lightest_plan(&self, path: &Path) -> Plan {
        path.plan_minimising(|segment, item| self.0[segment][item])
    }

    pub fn total(&self, plan: &[usize]) -> f64 {
        self.0.iter().zip(plan).map(|(weights, &item)| weights[item]).sum()
    }

    /// The heaviest item of a segment among those lighter than `item`.
    pub fn next_lighter(&self, segment: usize, item: usize) -> Option<usize> {
        let weights = &self.0[segment];
        let lighter = (0..weights.len()).filter(|&other| weights[other] < weights[item]);
        lighter.max_by(|&a, &b| weights[a].total_cmp(&weights[b]))
    }
}

/// The sum over all packets of `exp(θ·(delay − peak))`, to a few parts in 10⁶. Delays that lie close
/// together share one exponential and a short series.
fn exponential_sum(bins: &[Bin], theta: f64, peak: f64) -> f64 {
    const REACH: f64 = 0.2;
    let (mut sum, mut centre, mut at_centre) = (0.0, f64::INFINITY, 0.0);
    for bin in bins {
        let exponent = theta * (bin.delay - peak);
        if (exponent - centre).abs() > REACH {
            centre = exponent + REACH.copysign(theta);
            at_centre = libm::exp(centre);
        }
        let x = exponent - centre;
        let series = 1.0 + x * (1.0 + x * (0.5 + x * (1.0 / 6.0 + x * (1.0 / 24.0))));
        sum += bin.weight() * at_centre * series;
    }
    sum
}

/// The standard deviation of a plan's total delay, leaving out samples beyond the limit.
pub fn spread(path: &Path, plan: &[usize]) -> f64 {
    let variance = |item: &Item| {
        let bins = item.samples.bins().iter().filter(|bin| bin.delay <= path.limit);
        let (mut count, mut sum, mut squares) = (0.0, 0.0, 0.0);
        for bin in bins {
            let (delay, weight) = (bin.delay - item.samples.min(), bin.weight());
            (count, sum, squares) =
                (count + weight, sum + weight * delay, squares + weight * delay * delay);
        }
        (squares - sum * sum / count.max(1.0)).max(0.0) / count.max(1.0)
    };
    path.items(plan).map(variance).sum::<f64>().sqrt()
}

/// The θ at which tilted weights match the risk's slope, were the plan's delay Gaussian.
pub fn natural_tilt(path: &Path, plan: &[usize]) -> f64 {
    let floor = (decimal::from_ticks(path.room().max(0)) * 1e-3).max(1e-9);
    normal::z_score(path.allowed.scale()).max(0.5) / spread(path, plan).max(floor)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::smooth_instance;

    #[test]
    fn the_short_series_agrees_with_an_exponential_for_each_delay() {
        let instance = smooth_instance(1, 1);
        let samples = &instance.decisions[0][0].samples;
        for theta in [-1e12, -3.0, 1e-9, 0.7, 40.0, 1e12] {
            let peak = if theta > 0.0 { samples.max() } else { samples.min() };
            let term = |bin: &Bin| bin.weight() * libm::exp(theta * (bin.delay - peak));
            let plain: f64 = samples.bins().iter().map(term).sum();
            let ratio = exponential_sum(samples.bins(), theta, peak) / plain;
            assert!((ratio - 1.0).abs() < 5e-6, "{ratio} at {theta}");
        }
    }
}
