//! Random problems: the paper's LAB and APP, and five families of our own.

use std::fmt::Write;

use rand::Rng;
use serde::{Deserialize, Serialize};

use super::law::{Kind, Law};
use crate::model::{Choice, ModelError, Problem, Samples, Segment};
use crate::numeric::random::{self, Random};

#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "the examples use two families"))]
pub enum Family {
    /// Five kinds of law, with costs unrelated to delay
    Lab,
    /// The same with retransmissions, and faster options dearer
    App,
    /// Pareto tails, which the paper lacks
    Heavy,
    /// Congestion in bursts of time, which the paper lacks
    Bursty,
    /// A load that changes from spell to spell, which the paper lacks
    Drifting,
    /// Rare stalls of 10 to 60 ms, which the paper lacks
    Spiky,
    /// Options that are nearly equal, which the paper lacks
    Tight,
}

impl Family {
    pub fn name(self) -> &'static str {
        ["lab", "app", "heavy", "bursty", "drifting", "spiky", "tight"][self as usize]
    }

    pub fn law(self, random: &mut Random) -> Law {
        let mut uniform = |low: f64, high: f64| random.random_range(low..high);
        if matches!(self, Self::Spiky | Self::Tight) {
            let (kind, mean) = match self {
                Self::Spiky => (Kind::Stalling { share: uniform(0.0, 0.005) }, uniform(1.0, 8.0)),
                _ => (Kind::Gamma, uniform(3.5, 4.5)),
            };
            return Law { kind, mean, var: mean * mean / 8.0, retransmits: false };
        }
        if matches!(self, Self::Heavy | Self::Bursty | Self::Drifting) {
            let mean = uniform(1.0, 5.0);
            let kind = match self {
                Self::Heavy => Kind::Pareto { index: uniform(2.2, 4.0) },
                Self::Drifting => {
                    Kind::Drifting { rise: uniform(0.2, 0.8), spell: uniform(50.0, 300.0) }
                }
                _ => Kind::Bursty { share: uniform(0.01, 0.08), run: uniform(4.0, 12.0) },
            };
            return Law { kind, mean, var: mean * mean / 16.0, retransmits: false };
        }
        let shape = uniform(0.0, 3.0) as usize;
        let kind = [
            Kind::Uniform,
            Kind::TruncatedNormal,
            Kind::FatigueLife,
            Kind::Bimodal { shape },
            Kind::Gamma,
        ][uniform(0.0, 5.0) as usize];
        let (mean, var) = match kind {
            Kind::Gamma => {
                let (shape, rate) = (uniform(5.0, 10.0), uniform(4.0, 10.0));
                (shape / rate, shape / rate / rate)
            }
            Kind::Uniform => {
                let mean = if self == Self::App { 5.0 } else { uniform(1.2, 4.8) };
                (mean, mean * mean / 3.0)
            }
            _ => (uniform(2.0, 8.0), uniform(1.0, 19.0).sqrt()),
        };
        Law { kind, mean, var, retransmits: self == Self::App && kind != Kind::Gamma }
    }

    fn cost(self, law: &Law, random: &mut Random) -> f64 {
        let cost = match self {
            Self::Lab => random.random_range(1.0..10.0),
            Self::Spiky => 20.0 / law.mean * random.random_range(0.8..1.2),
            Self::Tight => 20.0 / law.mean * random.random_range(0.98..1.02),
            _ => 10.0 / (law.mean + law.var.sqrt()) * random.random_range(0.8..1.2),
        };
        (cost * 1000.0).round() / 1000.0
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Size {
    pub segments: usize,
    pub options: usize,
    pub samples: usize,
}

#[cfg(not(target_arch = "wasm32"))]
impl Size {
    pub fn check(self) -> Result<(), ModelError> {
        use crate::model::limits;

        limits::SEGMENTS.check(self.segments as u64)?;
        limits::OPTIONS.check(self.options as u64)?;
        limits::SAMPLES
            .check((self.segments as u64 * self.options as u64).saturating_mul(self.samples as u64))
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TrueOption {
    pub name: String,
    pub cost: f64,
    pub law: Law,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TrueSegment {
    pub name: String,
    pub options: Vec<TrueOption>,
}

/// A path's true laws, from which any number of data sets can be drawn.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct World {
    pub segments: Vec<TrueSegment>,
}

impl World {
    pub fn random(family: Family, size: Size, seed: u64) -> Self {
        let random = &mut random::stream(seed, 0);
        let mut segment = |segment: usize| {
            let option = |option: usize| {
                let law = family.law(random);
                TrueOption { name: format!("o{option}"), cost: family.cost(&law, random), law }
            };
            TrueSegment {
                name: format!("s{segment}"),
                options: (1..=size.options).map(option).collect(),
            }
        };
        Self { segments: (1..=size.segments).map(&mut segment).collect() }
    }

    pub fn measure(&self, samples: usize, seed: u64) -> Result<Problem, ModelError> {
        let random = &mut random::stream(seed, 1);
        let mut segments = Vec::new();
        for TrueSegment { name, options } in &self.segments {
            let measured = options
                .iter()
                .map(|o| Choice::new(&o.name, o.cost, Samples::new(o.law.draw(samples, random))?));
            segments.push(Segment::new(name, measured.collect::<Result<_, _>>()?)?);
        }
        Problem::new(segments)
    }
}

/// In the layout with a row per option. The names are the generators' own, and need no quotes.
pub fn rows_csv(problem: &Problem) -> String {
    let mut text = "segment,option,cost".to_owned();
    for sample in 1..=problem.segments[0].options[0].samples().total() {
        let _ = write!(text, ",sample_{sample}_ms");
    }
    for segment in &problem.segments {
        for option in &segment.options {
            let _ = write!(text, "\n{},{},{}", segment.name, option.name, option.cost);
            for delay in option.samples().series().into_iter().flatten() {
                let _ = write!(text, ",{delay}");
            }
        }
    }
    text + "\n"
}
