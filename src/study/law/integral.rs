//! A law's exact chances.

use statrs::function::gamma::gamma_lr;

use super::{ATTEMPT_ODDS, Kind, LOADS, Law, Mode, STALLS, TWO_MODES, WINDOW};
use crate::model::Samples;
use crate::numeric::normal;

impl Law {
    pub fn is_valid(&self) -> bool {
        let shaped = match self.kind {
            Kind::Bimodal { shape } => shape < TWO_MODES.len(),
            Kind::Pareto { index } => index > 1.0,
            Kind::Bursty { share, run } => (0.0..=0.5).contains(&share) && run >= 1.0,
            Kind::Drifting { rise, spell } => (0.0..=10.0).contains(&rise) && spell >= 1.0,
            Kind::Stalling { share } => (0.0..=1.0).contains(&share),
            Kind::FatigueLife => self.var < 5.0 * self.mean * self.mean,
            _ => true,
        };
        shaped && [self.mean, self.var].iter().all(|value| (1e-6..1e6).contains(value))
    }

    fn gamma_cdf(&self, x: f64) -> f64 {
        match x {
            ..=0.0 => 0.0,
            f64::INFINITY => 1.0,
            _ => gamma_lr(self.mean * self.mean / self.var, x * self.mean / self.var),
        }
    }

    /// Before the cut, for one mode.
    fn uncut_cdf(&self, mode: &Mode, x: f64) -> f64 {
        let deviation = self.var.sqrt();
        match self.kind {
            Kind::Uniform => (x / (2.0 * self.mean)).min(1.0),
            Kind::TruncatedNormal | Kind::Bimodal { .. } => {
                normal::tail((self.mean + mode.centre * deviation - x) / (mode.spread * deviation))
            }
            Kind::FatigueLife => {
                let [shape, scale] = self.fatigue();
                normal::tail(((scale / x).sqrt() - (x / scale).sqrt()) / shape)
            }
            Kind::Gamma => self.gamma_cdf(x),
            Kind::Stalling { share } => {
                // A gamma law's shape one higher gives the area under its own curve.
                let scale = self.var / self.mean;
                let next = Self { mean: self.mean + scale, var: self.var + scale * scale, ..*self };
                let area = |x: f64| x * self.gamma_cdf(x) - self.mean * next.gamma_cdf(x);
                let x = x.min(1e6 * self.mean + STALLS.end);
                let stalled =
                    (area(x - STALLS.start) - area(x - STALLS.end)) / (STALLS.end - STALLS.start);
                (1.0 - share) * self.gamma_cdf(x) + share * stalled
            }
            Kind::Drifting { rise, .. } => {
                LOADS.iter().map(|load| self.gamma_cdf(x / (1.0 + rise * load))).sum::<f64>()
                    / LOADS.len() as f64
            }
            Kind::Pareto { index } => {
                1.0 - libm::pow(1.0 + (2.0 * x / self.mean - 1.0).max(0.0) / (index - 1.0), -index)
            }
            Kind::Bursty { share, .. } => {
                let in_burst = -libm::expm1(-(x / self.mean - 1.0).max(0.0));
                (1.0 - share) * self.gamma_cdf(x) + share * in_burst
            }
        }
    }

    pub fn cdf(&self, x: f64) -> f64 {
        let one_attempt = |x: f64| -> f64 {
            if x <= 0.0 || x >= self.top() {
                return f64::from(u8::from(x > 0.0));
            }
            let of_mode = |mode: &Mode| {
                let [low, here, high] = [0.0, x, self.top()].map(|x| self.uncut_cdf(mode, x));
                mode.weight * (here - low) / (high - low)
            };
            self.modes().iter().map(of_mode).sum()
        };
        if !self.retransmits {
            return one_attempt(x);
        }
        ATTEMPT_ODDS
            .iter()
            .zip(0..)
            .map(|(odds, waits)| odds * one_attempt(x - f64::from(waits) * WINDOW))
            .sum()
    }

    /// The law as a fine histogram. What lies beyond `end` counts as lost.
    pub fn histogram(&self, end: f64) -> Samples {
        const WEIGHT: f64 = 1e13;
        let step = (self.var.sqrt() / 25.0).min(0.02).max(end / 1e5);
        let mut bins = Vec::new();
        let mut below = 0;
        while below < WEIGHT as u64 && bins.len() as f64 * step < end {
            let edge = (bins.len() + 1) as f64 * step;
            let within = ((self.cdf(edge) * WEIGHT).round() as u64).clamp(below, WEIGHT as u64);
            bins.push((edge - step / 2.0, within - below));
            below = within;
        }
        bins.push((f64::INFINITY, WEIGHT as u64 - below));
        Samples::from_counts(bins).expect("the weights add up to their total")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::generate::Family;
    use crate::testing::seeded;

    #[test]
    fn draws_pass_a_kolmogorov_smirnov_test_against_their_law() {
        const COUNT: usize = 20_000;
        for (seed, mut rng) in seeded(60) {
            let family =
                [Family::Lab, Family::App, Family::Lab, Family::App, Family::Heavy, Family::Bursty]
                    [seed as usize % 6];
            let mut law = family.law(&mut rng);
            if seed % 10 == 9 {
                law = Law { kind: Kind::Stalling { share: 0.3 }, ..Family::Spiky.law(&mut rng) };
            }
            let mut delays = law.draw(COUNT, &mut rng);
            delays.sort_by(f64::total_cmp);
            let gaps = delays
                .iter()
                .enumerate()
                .map(|(rank, &delay)| (law.cdf(delay) - rank as f64 / COUNT as f64).abs());
            let gap = gaps.fold(0.0, f64::max);
            assert!(law.is_valid() && gap < 2.5 / (COUNT as f64).sqrt(), "{law:?}: {gap}");
        }
    }

    #[test]
    fn uncut_laws_have_their_stated_mean_and_variance() {
        for kind in [Kind::Gamma, Kind::FatigueLife, Kind::TruncatedNormal] {
            let histogram = Law { kind, mean: 8.0, var: 2.0, retransmits: false }.histogram(60.0);
            assert!(
                (histogram.mean() - 8.0).abs() < 1e-3 && (histogram.variance() - 2.0).abs() < 1e-3,
                "{kind:?}"
            );
        }
    }

    #[test]
    fn one_packet_in_ten_is_sent_again() {
        let law = Law { kind: Kind::Uniform, mean: 5.0, var: 25.0 / 3.0, retransmits: true };
        assert!((law.cdf(10.0) - 0.9).abs() < 1e-12 && (law.cdf(25.0) - 0.9945).abs() < 1e-12);
    }
}
