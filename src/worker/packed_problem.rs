//! A problem on its way from one worker to the others. It is packed a segment at a time, since a
//! worker never gives back the memory of a whole second copy.

use serde::{Deserialize, Serialize};

use crate::input::Fault;
use crate::model::{Choice, PackedSamples, Problem, Samples, Segment};

#[derive(Serialize, Deserialize)]
struct PackedSegment {
    name: String,
    options: Vec<PackedChoice>,
}

#[derive(Serialize, Deserialize)]
struct PackedChoice {
    name: String,
    cost: f64,
    samples: PackedSamples,
}

pub fn pack(problem: &Problem) -> impl Iterator<Item = Vec<u8>> {
    let rules = postcard::to_allocvec(&problem.rules).expect("plain data always serialises");
    [rules].into_iter().chain(problem.segments.iter().map(|Segment { name, options }| {
        let choice = |Choice { name, cost, samples }: &Choice| PackedChoice {
            name: name.clone(),
            cost: *cost,
            samples: PackedSamples(Samples::clone(samples)),
        };
        let segment =
            PackedSegment { name: name.clone(), options: options.iter().map(choice).collect() };
        postcard::to_allocvec(&segment).expect("plain data always serialises")
    }))
}

pub fn unpack(bytes: &[u8]) -> Result<Problem, Fault> {
    let damaged = |error: postcard::Error| Fault::new(error.to_string());
    let (rules, mut bytes) = postcard::take_from_bytes(bytes).map_err(damaged)?;
    let mut segments = Vec::new();
    while !bytes.is_empty() {
        let (PackedSegment { name, options }, rest) =
            postcard::take_from_bytes(bytes).map_err(damaged)?;
        let choice =
            |PackedChoice { name, cost, samples }| Choice { name, cost, samples: samples.0.into() };
        segments.push(Segment { name, options: options.into_iter().map(choice).collect() });
        bytes = rest;
    }
    Ok(Problem { segments, rules })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{lumpy_problem, seeded};

    #[test]
    fn a_problem_arrives_as_it_left() {
        for (seed, mut rng) in seeded(30) {
            let (problem, _) = lumpy_problem(&mut rng, 2);
            let bytes: Vec<u8> = pack(&problem).flatten().collect();
            assert_eq!(unpack(&bytes), Ok(problem), "seed {seed}");
        }
    }
}
