//! What to measure next.

use serde::{Deserialize, Serialize};

use super::{Evidence, Verdict, samples_to_show};
use crate::model::{Instance, SegmentIndex};
use crate::numeric::order::SharedSort;

const MOST_NAMED: usize = 5;
/// A plan that sits right on the target never settles; more than this is no use to plan for.
const LARGEST_FACTOR: f64 = 30.0;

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

/// The paper's Hoeffding bound on the samples needed for an error of `error`: ln 2 / 2ε².
pub fn hoeffding_samples(error: f64) -> u64 {
    (std::f64::consts::LN_2 / (2.0 * error * error)).ceil() as u64
}

/// Up to two significant digits.
fn roughly(count: f64) -> u64 {
    let scale = libm::pow(10.0, (libm::log10(count.max(10.0)).floor()) - 1.0);
    ((count / scale).ceil() * scale).round().max(1.0) as u64
}

/// `noise` gives each chosen option's part of the risk's variance.
pub fn shortfalls(
    instance: &Instance,
    plan: &[usize],
    evidence: &[Evidence],
    noise: &[f64],
    verdict: Verdict,
    expected: f64,
    highest: f64,
) -> Vec<Shortfall> {
    let (parts, allowed) = (instance.samples(plan), instance.allowed.value);
    let needed = samples_to_show(allowed).map_or(f64::INFINITY, |count| count as f64);
    let grown = |segment: usize, factor: f64| {
        let samples = parts[segment].measured();
        let more = samples.map_or(needed, |count| count as f64 * (factor - 1.0));
        let more = (allowed > 0.0).then(|| roughly(more));
        let pace =
            parts[segment].timeline().map(|all| all.seconds() / parts[segment].total() as f64);
        Shortfall {
            segment: SegmentIndex(segment),
            samples,
            more,
            seconds: pace.zip(more).map(|(pace, more)| pace * more as f64),
        }
    };
    let mut segments: Vec<usize> =
        (0..plan.len()).filter(|&segment| parts[segment].quote().is_none()).collect();
    match verdict {
        Verdict::Safe => Vec::new(),
        Verdict::TooFewSamples => {
            let factor = |segment: usize| needed / evidence[segment].chances;
            segments.retain(|&segment| factor(segment) > 1.0);
            segments.sort_by_number(|&segment| evidence[segment].chances);
            segments.into_iter().map(|segment| grown(segment, factor(segment))).collect()
        }
        Verdict::AtRisk => {
            // The margin shrinks with the root of the samples, and must come to fit between the
            // expected risk and the allowed one, on whichever side that lies.
            let expected = expected.max(allowed / 20.0);
            let factor = (libm::log(highest / expected) / libm::log(allowed / expected))
                .powi(2)
                .clamp(1.5, LARGEST_FACTOR);
            segments.sort_by_number(|&segment| -noise[segment]);
            let (total, mut covered) = (noise.iter().sum::<f64>(), 0.0);
            let matters = |&segment: &usize| {
                covered += noise[segment];
                covered - noise[segment] <= 0.8 * total
            };
            let named: Vec<usize> =
                segments.into_iter().take_while(matters).take(MOST_NAMED).collect();
            // The options that are named must also make up for those that stay as they are.
            let share = named.iter().map(|&segment| noise[segment]).sum::<f64>() / total;
            let needed = share / (1.0 / factor - (1.0 - share)).max(0.0);
            let factor = if total > 0.0 { needed.min(LARGEST_FACTOR) } else { factor };
            named.into_iter().map(|segment| grown(segment, factor)).collect()
        }
    }
}
