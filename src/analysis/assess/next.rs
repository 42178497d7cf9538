//! What to measure next.

use serde::{Deserialize, Serialize};

use super::samples_to_show;
use crate::confidence::sample_size::{has_enough, witnesses};
use crate::constraint::Instance;
use crate::model::{Item, SegmentIndex};
use crate::numeric::order::SharedSort;

/// A plan that needs more times its samples sits so close to the target that it may never settle.
const LARGEST_FACTOR: f64 = 10.0;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Shortfall {
    pub segment: SegmentIndex,
    /// `None` for shares of an unknown number of packets.
    pub samples: Option<u64>,
    /// About how many more to take. `None` at a target of 1, which no number of samples can show.
    pub more: Option<u64>,
    /// How long that takes at the same rate, where there are timestamps.
    pub seconds: Option<f64>,
}

impl Shortfall {
    fn new(item: &Item, more: Option<f64>) -> Self {
        let samples = &item.samples;
        let more = more.map(roughly);
        let pace = samples.timeline().map(|all| all.seconds() / samples.total() as f64);
        Self {
            segment: item.segment,
            samples: samples.measured(),
            more,
            seconds: pace.zip(more).map(|(pace, more)| pace * more as f64),
        }
    }
}

/// The paper's Hoeffding bound on the samples needed for an error of `error`: ln 2 / 2ε².
pub fn hoeffding_samples(error: f64) -> u64 {
    (std::f64::consts::LN_2 / (2.0 * error * error)).ceil() as u64
}

/// Up to two significant digits.
fn roughly(count: f64) -> u64 {
    let scale = libm::pow(10.0, (libm::log10(count.max(10.0)).floor()) - 1.0);
    ((count / scale).ceil() * scale).round().max(1.0) as u64
}

/// The options of the one plan that have too few samples, the scarcest first.
pub fn for_any_verdict(single: &Instance) -> Vec<Shortfall> {
    let (parts, allowed) = (single.samples(&vec![0; single.len()]), single.allowed.value);
    let mut segments: Vec<usize> =
        (0..parts.len()).filter(|&segment| !has_enough(parts[segment], allowed)).collect();
    segments.sort_by_number(|&segment| witnesses(parts[segment]));
    let short = |segment: usize| {
        let more = samples_to_show(allowed).map(|count| count as f64 - witnesses(parts[segment]));
        Shortfall::new(&single.decisions[segment][0], more)
    };
    segments.into_iter().map(short).collect()
}

/// For steady traffic, where `noise` gives each option's part of the risk's variance.
pub fn against_noise(
    single: &Instance,
    noise: &[f64],
    expected: f64,
    highest: f64,
) -> Vec<Shortfall> {
    let (parts, allowed) = (single.samples(&vec![0; single.len()]), single.allowed.value);
    // The bound's distance from the expected risk shrinks with the root of the samples.
    let expected = expected.max(allowed / 20.0);
    let factor = (libm::log(highest / expected) / libm::log(allowed / expected)).powi(2).max(1.5);
    if expected >= allowed || factor > LARGEST_FACTOR {
        return Vec::new();
    }
    let mut segments: Vec<usize> = (0..parts.len()).filter(|&at| !parts[at].is_quoted()).collect();
    segments.sort_by_number(|&segment| -noise[segment]);
    // Those that are named make up for the others, which may keep half of the noise that is allowed.
    let total: f64 = noise.iter().sum();
    let (mut left, mut named) = (total, 0);
    while named < segments.len() && (named == 0 || left > total / factor / 2.0) {
        left -= noise[segments[named]];
        named += 1;
    }
    let factor = if total > 0.0 { (total - left) / (total / factor - left) } else { factor };
    let grown = |&segment: &usize| {
        Shortfall::new(
            &single.decisions[segment][0],
            Some(witnesses(parts[segment]) * (factor - 1.0)),
        )
    };
    segments[..named].iter().map(grown).collect()
}
