//! The paper's exact evaluation: pop sums from the largest down, until one meets the limit or too
//! many have missed it.

use std::collections::BinaryHeap;

use super::Evaluator;
use crate::model::SolveError;
use crate::model::{Item, Path, Samples};
use crate::numeric::decimal::{self, Ticks};

const MOST_COMBINATIONS: f64 = 3e7;

pub struct Heap<'a>(&'a Path);

impl<'a> Heap<'a> {
    pub fn new(path: &'a Path) -> Result<Self, SolveError> {
        let most =
            |items: &Vec<Item>| items.iter().map(|i| i.samples.bins().len()).fold(1, usize::max);
        let digits: f64 = path.decisions.iter().map(|items| libm::log10(most(items) as f64)).sum();
        if digits > libm::log10(MOST_COMBINATIONS) {
            return Err(SolveError::TooManyCombinations(digits));
        }
        let weight = |items: &Vec<Item>| items.iter().map(|i| i.samples.total()).fold(1, u64::max);
        let counted = path
            .decisions
            .iter()
            .try_fold(1_u128, |all, items| all.checked_mul(weight(items).into()));
        let longest =
            path.decisions.iter().flatten().map(|item| item.samples.max()).fold(0.0, f64::max);
        if counted.is_none() || longest * path.len() as f64 > 1e14 {
            return Err(SolveError::TooLargeToAdd);
        }
        Ok(Self(path))
    }
}

impl Evaluator for Heap<'_> {
    fn risk(&mut self, plan: &[usize], _: &[usize]) -> f64 {
        let parts = self.0.samples(plan);
        let all: f64 = parts.iter().map(|part| part.total() as f64).product();
        let arriving: f64 = parts.iter().map(|part| (part.total() - part.lost()) as f64).product();
        let (limit, mut missing) = (decimal::ticks(self.0.limit), all - arriving);
        for combination in
            LargestFirst::new(&parts).take_while(|combination| combination.sum > limit)
        {
            missing += combination.ways as f64;
            if missing / all > self.0.allowed.value {
                break;
            }
        }
        missing / all
    }
}

/// A choice of one distinct delay per part. Parts after `part` are at their largest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Combination {
    sum: Ticks,
    ways: u128,
    part: usize,
    rank: usize,
}

struct Ranked {
    delay: Ticks,
    count: u128,
}

struct LargestFirst {
    /// Each part's delays, falling.
    parts: Vec<Vec<Ranked>>,
    heap: BinaryHeap<Combination>,
}

impl LargestFirst {
    fn new(parts: &[&Samples]) -> Self {
        let ranked = |part: &&Samples| -> Vec<Ranked> {
            let bins = part.bins().iter().rev();
            bins.map(|bin| Ranked { delay: decimal::ticks(bin.delay), count: bin.count.into() })
                .collect()
        };
        let parts: Vec<_> = parts.iter().map(ranked).collect();
        let empty = Combination { sum: 0, ways: 1, part: 0, rank: 0 };
        let largest = parts.iter().try_fold(empty, |so_far, part| {
            let top = part.first()?;
            Some(Combination {
                sum: so_far.sum + top.delay,
                ways: so_far.ways * top.count,
                ..so_far
            })
        });
        Self { parts, heap: largest.into_iter().collect() }
    }
}

impl Iterator for LargestFirst {
    type Item = Combination;

    fn next(&mut self) -> Option<Combination> {
        let top = self.heap.pop()?;
        // Stepping down only in this part or a later one reaches each combination once.
        for part in top.part..self.parts.len() {
            let rank = if part == top.part { top.rank } else { 0 };
            if let [from, to, ..] = &self.parts[part][rank..] {
                let (sum, ways) =
                    (top.sum - from.delay + to.delay, top.ways / from.count * to.count);
                self.heap.push(Combination { sum, ways, part, rank: rank + 1 });
            }
        }
        Some(top)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{enumerated_risk, lumpy_instance, seeded, smooth_instance};

    #[test]
    fn the_kth_pop_is_the_kth_largest_sum() {
        for (seed, mut rng) in seeded(50) {
            let instance = lumpy_instance(&mut rng, 1);
            let parts = instance.samples(&instance.cheapest_plan());
            let mut sums = parts.iter().fold(vec![0], |sums, part| {
                let delays = part.series().unwrap().filter(|delay| delay.is_finite());
                delays
                    .flat_map(|delay| sums.iter().map(move |sum| sum + decimal::ticks(delay)))
                    .collect()
            });
            sums.sort_by(|a, b| b.cmp(a));
            let popped: Vec<Ticks> =
                LargestFirst::new(&parts).flat_map(|c| vec![c.sum; c.ways as usize]).collect();
            assert_eq!(popped, sums, "seed {seed}");
        }
    }

    #[test]
    fn it_is_exact_for_feasible_plans_and_stops_early_for_others() {
        let mut stopped_early = 0;
        for (seed, mut rng) in seeded(100) {
            let instance = lumpy_instance(&mut rng, 2);
            let plan = instance.cheapest_plan();
            let risk = Heap::new(&instance).unwrap().risk(&plan, &[]);
            let truth = enumerated_risk(&instance.samples(&plan), instance.limit);
            assert!(risk == truth || instance.allowed.value < risk && risk < truth, "seed {seed}");
            stopped_early += u32::from(risk < truth);
        }
        assert!(stopped_early > 10);
    }

    #[test]
    fn a_large_problem_is_refused_with_its_size() {
        let reason = Heap::new(&smooth_instance(0, 10)).err().unwrap().to_string();
        assert!(reason.contains("30 million") && reason.contains("10^22"), "{reason}");
    }
}
