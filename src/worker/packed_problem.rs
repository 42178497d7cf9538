//! A problem on its way from one worker to the others. It is packed a segment at a time, since a
//! worker never gives back the memory of a whole second copy.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::input::Fault;
use crate::model::{CaseSamples, Choice, PackedSamples, Price, Problem, Samples, Segment};

#[derive(Serialize, Deserialize)]
struct PackedSegment {
    name: String,
    buyer: Option<String>,
    /// Those that no earlier segment has. Choices name samples by their place among all so far.
    samples: Vec<PackedSamples>,
    options: Vec<PackedChoice>,
}

#[derive(Serialize, Deserialize)]
struct PackedChoice {
    name: String,
    price: Price,
    cost: f64,
    general: Option<usize>,
    by_case: Vec<(String, usize)>,
}

fn bytes(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("plain data always serialises")
}

pub fn pack(problem: &Problem) -> impl Iterator<Item = Vec<u8>> {
    let mut places = HashMap::new();
    let segments = problem.segments.iter().map(move |Segment { name, buyer, options }| {
        let mut samples = Vec::new();
        let mut place = |own: &Arc<Samples>| {
            let next = places.len();
            *places.entry(Arc::as_ptr(own)).or_insert_with(|| {
                samples.push(PackedSamples(Samples::clone(own)));
                next
            })
        };
        let choice = |Choice { name, price, cost, general, by_case }: &Choice| PackedChoice {
            name: name.clone(),
            price: *price,
            cost: *cost,
            general: general.as_ref().map(&mut place),
            by_case: by_case.iter().map(|own| (own.case.clone(), place(&own.samples))).collect(),
        };
        let options = options.iter().map(choice).collect();
        bytes(&PackedSegment { name: name.clone(), buyer: buyer.clone(), samples, options })
    });
    [bytes(&(&problem.rules, &problem.cases, &problem.billing, &problem.spans, problem.trip))]
        .into_iter()
        .chain(segments)
}

pub fn unpack(bytes: &[u8]) -> Result<Problem, Fault> {
    let damaged = |error: postcard::Error| Fault::new(error.to_string());
    let ((rules, cases, billing, spans, trip), mut bytes) =
        postcard::take_from_bytes(bytes).map_err(damaged)?;
    let (mut segments, mut all) = (Vec::new(), Vec::new());
    while !bytes.is_empty() {
        let (PackedSegment { name, buyer, samples, options }, rest) =
            postcard::take_from_bytes(bytes).map_err(damaged)?;
        all.extend(samples.into_iter().map(|own| Arc::new(own.0)));
        let choice = |PackedChoice { name, price, cost, general, by_case }| Choice {
            name,
            price,
            cost,
            general: general.map(|place| all[place].clone()),
            by_case: by_case
                .into_iter()
                .map(|(case, place)| CaseSamples { case, samples: all[place].clone() })
                .collect(),
        };
        segments.push(Segment { name, buyer, options: options.into_iter().map(choice).collect() });
        bytes = rest;
    }
    Ok(Problem { segments, rules, cases, billing, spans, trip })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{lumpy_problem, seeded};

    #[test]
    fn so_does_one_with_cases() {
        for (seed, rollout) in crate::testing::rollouts::rollouts(30) {
            let bytes: Vec<u8> = pack(&rollout.problem).flatten().collect();
            assert_eq!(unpack(&bytes), Ok(rollout.problem), "seed {seed}");
        }
    }

    #[test]
    fn a_problem_arrives_as_it_left() {
        for (seed, mut rng) in seeded(30) {
            let (problem, _) = lumpy_problem(&mut rng, 2);
            let bytes: Vec<u8> = pack(&problem).flatten().collect();
            assert_eq!(unpack(&bytes), Ok(problem), "seed {seed}");
        }
    }
}
