//! Seeded problems, and answers by plain enumeration, for the tests.

mod recorder;
pub mod rollouts;

use rand::Rng;

use crate::constraint::Instance;
use crate::model::{Choice, Plan, Problem, Requirement, Samples, Segment};
use crate::numeric::decimal;
use crate::numeric::random::{self, Random};

pub use recorder::{Recorder, as_posted};

pub type OptionSpec<'a> = (f64, &'a [f64]);

#[cfg(not(target_arch = "wasm32"))]
pub fn selection(options: &[usize]) -> crate::model::Selection {
    options.iter().copied().map(crate::model::OptionIndex).collect()
}

pub fn seeded(count: u64) -> impl Iterator<Item = (u64, Random)> {
    (0..count).map(|seed| (seed, random::seeded(seed)))
}

pub fn named(segments: Vec<Vec<(f64, Samples)>>) -> Problem {
    let segment = |(s, options): (usize, Vec<(f64, Samples)>)| {
        let choice = |(o, (cost, samples))| Choice::new(format!("o{o}"), cost, samples).unwrap();
        Segment::new(format!("s{s}"), options.into_iter().enumerate().map(choice).collect())
            .unwrap()
    };
    Problem::new(segments.into_iter().enumerate().map(segment).collect()).unwrap()
}

pub fn problem(segments: &[&[OptionSpec]]) -> Problem {
    let option =
        |&(cost, delays): &OptionSpec| (cost, Samples::new(delays.iter().copied()).unwrap());
    named(segments.iter().map(|options| options.iter().map(option).collect()).collect())
}

pub fn compiled(problem: &Problem, requirement: Requirement) -> Instance {
    crate::compile::instance(problem, requirement, &crate::Settings::default())
}

pub fn instance(segments: &[&[OptionSpec]], limit: f64, target: f64) -> Instance {
    compiled(&problem(segments), Requirement::new(limit, target).unwrap())
}

fn rounded(value: f64, places: i32) -> f64 {
    decimal::shift((value * 10_f64.powi(places)).round(), -places)
}

/// A few skewed samples, with now and then a lost packet.
pub fn lumpy_samples(rng: &mut Random, places: i32) -> Samples {
    let (centre, width) = (rng.random_range(-1.0..1.2), rng.random_range(0.1..1.5));
    let delays = (0..rng.random_range(1..11)).map(|_| match rng.random_range(-1.0..1.0_f64) {
        draw if draw > 0.97 => f64::INFINITY,
        draw => rounded((centre + width * draw).exp(), places),
    });
    Samples::new(delays).unwrap()
}

pub fn lumpy_problem(rng: &mut Random, places: i32) -> (Problem, Requirement) {
    let segments = (0..rng.random_range(1..5)).map(|_| {
        let options = 0..rng.random_range(1..5);
        options.map(|_| (f64::from(rng.random_range(0..12)), lumpy_samples(rng, places))).collect()
    });
    let problem = named(segments.collect());
    let target = [0.5, 0.9, 0.99, 1.0][rng.random_range(0..4)];
    (problem, Requirement::new(f64::from(rng.random_range(2..14)), target).unwrap())
}

pub fn lumpy_instance(rng: &mut Random, places: i32) -> Instance {
    let (problem, requirement) = lumpy_problem(rng, places);
    compiled(&problem, requirement)
}

/// Options that cost more the faster they are, under a limit that some plans meet.
pub fn smooth_problem(seed: u64, segments: usize) -> (Problem, Requirement) {
    let rng = &mut random::seeded(seed);
    let mut option = |rank: u32| {
        let mean = 0.8 + f64::from(rank) + rng.random_range(-0.3..0.3);
        let width = rng.random_range(0.2..1.0) * mean;
        let delays = (0..200)
            .map(|_| rounded(mean + width * (rng.random::<f64>() - rng.random::<f64>()), 3));
        let samples = Samples::new(delays).unwrap();
        (rounded(10.0 / mean + rng.random_range(0.0..1.0), 2), samples)
    };
    let problem = named((0..segments).map(|_| (0..4).map(&mut option).collect()).collect());
    let limit = (2.2 * segments as f64 + 1.5 * (segments as f64).sqrt()).round();
    (problem, Requirement::new(limit, 0.99).unwrap())
}

pub fn smooth_instance(seed: u64, segments: usize) -> Instance {
    let (problem, requirement) = smooth_problem(seed, segments);
    compiled(&problem, requirement)
}

pub fn enumerated_risk(parts: &[&Samples], limit: f64) -> f64 {
    let mut sums = vec![(0, 1_u64)];
    for part in parts {
        let bins: Vec<_> =
            part.bins().iter().map(|bin| (decimal::ticks(bin.delay), bin.count)).collect();
        sums = sums
            .iter()
            .flat_map(|&(sum, ways)| bins.iter().map(move |&(d, n)| (sum + d, ways * n)))
            .collect();
    }
    let limit = decimal::ticks(limit);
    let fitting: u64 = sums.iter().filter(|&&(sum, _)| sum <= limit).map(|&(_, ways)| ways).sum();
    let all: u64 = parts.iter().map(|part| part.total()).product();
    (all - fitting) as f64 / all as f64
}

/// The least sum of the chances of passing allowances that fit the limit.
pub fn enumerated_union_risk(parts: &[&Samples], limit: f64) -> f64 {
    let mut least = std::collections::BTreeMap::from([(0, 0.0_f64)]);
    for part in parts {
        let (before, mut beyond) = (std::mem::take(&mut least), part.total());
        for bin in part.bins() {
            beyond -= bin.count;
            let (own, risk) = (decimal::ticks(bin.delay), beyond as f64 / part.total() as f64);
            for (spent, so_far) in before.range(..=decimal::ticks(limit) - own) {
                let known = least.entry(spent + own).or_insert(1.0);
                *known = known.min(so_far + risk);
            }
        }
    }
    least.into_values().fold(1.0, f64::min)
}

pub fn every_plan(instance: &Instance) -> Vec<Plan> {
    instance.decisions.iter().fold(vec![Vec::new()], |plans, items| {
        plans
            .iter()
            .flat_map(|plan| (0..items.len()).map(move |item| [plan, &[item][..]].concat()))
            .collect()
    })
}

pub fn cheapest_by_enumeration(instance: &Instance) -> Option<f64> {
    let meets = |plan: &Plan| {
        enumerated_risk(&instance.samples(plan), instance.limit) <= instance.allowed.value + 1e-12
    };
    every_plan(instance).into_iter().filter(meets).map(|plan| instance.cost(&plan)).reduce(f64::min)
}
