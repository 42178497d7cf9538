//! Delay laws that can be both sampled and integrated.

#[cfg(not(target_arch = "wasm32"))]
mod integral;

use rand::Rng;
use rand_distr::{Distribution, Exp1, Gamma, StandardNormal};
use serde::{Deserialize, Serialize};

use crate::numeric::random::Random;

/// The equally likely loads of a drifting law, as parts of its rise.
const LOADS: [f64; 5] = [0.0, 0.1, 0.25, 0.5, 1.0];
/// In ms, all equally likely.
const STALLS: std::ops::Range<f64> = 10.0..60.0;
/// A packet that isn't through within this many ms is sent again, with these odds of needing one,
/// two, three or four attempts.
const WINDOW: f64 = 10.0;
const ATTEMPT_ODDS: [f64; 4] = [0.9, 0.09, 0.009, 0.001];

/// A Gaussian hump, with its centre and spread in the law's standard deviations.
struct Mode {
    weight: f64,
    centre: f64,
    spread: f64,
}

const fn mode(weight: f64, centre: f64, spread: f64) -> Mode {
    Mode { weight, centre, spread }
}

const ONE_MODE: [Mode; 1] = [mode(1.0, 0.0, 1.0)];
const TWO_MODES: [[Mode; 2]; 3] = [
    [mode(0.6, 0.5, 0.5), mode(0.4, -1.5, 0.5)],
    [mode(0.4, 1.5, 0.5), mode(0.6, -0.5, 0.5)],
    [mode(0.5, 1.0, 0.25), mode(0.5, -1.0, 0.25)],
];

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Kind {
    Uniform,
    TruncatedNormal,
    FatigueLife,
    Bimodal {
        shape: usize,
    },
    Gamma,
    /// Half the mean, plus a Pareto tail of this index. The variance is not used.
    Pareto {
        index: f64,
    },
    /// Gamma, but for this share of the time, in runs of this mean length, with an exponential
    /// queueing delay of the mean's size on top.
    Bursty {
        share: f64,
        run: f64,
    },
    /// Gamma, times a load of 1 to 1 + `rise` that changes after this many packets on average.
    Drifting {
        rise: f64,
        spell: f64,
    },
    /// Gamma, and for this share of the packets a stall on top.
    Stalling {
        share: f64,
    },
}

/// The mean and variance are those before the law is cut at 0 and at the window.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Law {
    #[serde(flatten)]
    pub kind: Kind,
    pub mean: f64,
    pub var: f64,
    pub retransmits: bool,
}

impl Law {
    fn modes(&self) -> &'static [Mode] {
        match self.kind {
            Kind::Bimodal { shape } => &TWO_MODES[shape],
            _ => &ONE_MODE,
        }
    }

    fn top(&self) -> f64 {
        if self.retransmits { WINDOW } else { f64::INFINITY }
    }

    /// The Birnbaum–Saunders shape and scale with this mean and variance.
    fn fatigue(&self) -> [f64; 2] {
        let root = (self.mean * self.mean + 3.0 * self.var).sqrt();
        [
            (2.0 * (root - self.mean) / (4.0 * self.mean - root)).sqrt(),
            (4.0 * self.mean - root) / 3.0,
        ]
    }

    fn uncut_draw(&self, mode: &Mode, in_burst: bool, random: &mut Random) -> f64 {
        let deviation = self.var.sqrt();
        match self.kind {
            Kind::Uniform => random.random::<f64>() * 2.0 * self.mean,
            Kind::TruncatedNormal | Kind::Bimodal { .. } => {
                self.mean
                    + (mode.centre + mode.spread * random.sample::<f64, _>(StandardNormal))
                        * deviation
            }
            Kind::FatigueLife => {
                let [shape, scale] = self.fatigue();
                let half = shape * random.sample::<f64, _>(StandardNormal) / 2.0;
                scale * (half + (half * half + 1.0).sqrt()).powi(2)
            }
            Kind::Pareto { index } => {
                self.mean / 2.0
                    * (1.0 + (index - 1.0) * libm::expm1(random.sample::<f64, _>(Exp1) / index))
            }
            Kind::Bursty { .. } if in_burst => self.mean * (1.0 + random.sample::<f64, _>(Exp1)),
            Kind::Stalling { share } => {
                let stall =
                    if random.random_bool(share) { random.random_range(STALLS) } else { 0.0 };
                stall + Self { kind: Kind::Gamma, ..*self }.uncut_draw(mode, false, random)
            }
            Kind::Gamma | Kind::Bursty { .. } | Kind::Drifting { .. } => {
                Gamma::new(self.mean * self.mean / self.var, self.var / self.mean)
                    .map_or(self.mean, |law| law.sample(random))
            }
        }
    }

    /// Delays in ms, in order of time, to the µs.
    pub fn draw(&self, count: usize, random: &mut Random) -> Vec<f64> {
        let (share, run) =
            if let Kind::Bursty { share, run } = self.kind { (share, run) } else { (0.0, 1.0) };
        let mut in_burst = random.random_bool(share);
        let mut load = None;
        let one = |_| {
            if let Kind::Drifting { rise, spell } = self.kind
                && (load.is_none() || random.random_bool(1.0 / spell))
            {
                load =
                    Some(1.0 + rise * LOADS[random.random_range(0..LOADS.len() as u32) as usize]);
            }
            in_burst ^=
                random.random_bool(if in_burst { 1.0 / run } else { share / (1.0 - share) / run });
            let mode = &self.modes()[pick(self.modes().iter().map(|mode| mode.weight), random)];
            let mut attempts = std::iter::repeat_with(|| self.uncut_draw(mode, in_burst, random));
            let delay =
                attempts.find(|delay| (0.0..self.top()).contains(delay)).unwrap_or(self.mean);
            let waits = if self.retransmits { pick(ATTEMPT_ODDS, random) } else { 0 };
            ((delay * load.unwrap_or(1.0) + waits as f64 * WINDOW) * 1000.0).round() / 1000.0
        };
        (0..count).map(one).collect()
    }
}

/// An index, with these chances.
fn pick(chances: impl IntoIterator<Item = f64>, random: &mut Random) -> usize {
    let mut left: f64 = random.random();
    let reached = chances.into_iter().position(|chance| {
        left -= chance;
        left < 0.0
    });
    reached.unwrap_or(0)
}
