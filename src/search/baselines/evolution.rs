//! The genetic algorithm and the estimation-of-distribution algorithm.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::constraint::Instance;
use crate::model::Plan;
use crate::numeric::order::SharedSort;
use crate::numeric::random::Random;
use crate::numeric::tolerance::TINY;
use crate::search::ddals::construct;
use crate::search::weights::Weights;
use crate::search::{Tester, safest};

const POPULATION: usize = 10;
const PARENTS: usize = 6;
const SWITCH_CHANCE: f64 = 0.1;

#[derive(Clone, Copy, PartialEq)]
pub enum Breeding {
    /// Crossover of two parents, and mutation.
    Genetic,
    /// Draws from the parents' frequencies in each segment.
    Distribution,
}

/// Breeds until the tester has made `budget` evaluations.
pub fn run(tester: &mut Tester, breeding: Breeding, lambda: f64, budget: u64, random: &mut Random) {
    let instance = tester.instance;
    let weights = Weights::surrogate(instance, lambda);
    let utilities = construct::utilities(instance, &weights);
    let urgency = |segment: usize, item: usize| match breeding {
        Breeding::Genetic => weights.0[segment][item],
        Breeding::Distribution => -utilities[segment][item],
    };
    let mut population: Vec<Plan> = Vec::new();
    while tester.evaluations < budget.max(1) && !tester.out_of_time() {
        let parents = population.clone();
        for _ in 0..POPULATION {
            let mut child = match breeding {
                _ if parents.is_empty() => {
                    instance.decisions.iter().map(|s| random.random_range(0..s.len())).collect()
                }
                Breeding::Genetic => crossed(instance, &parents, random),
                Breeding::Distribution => sampled(&parents, random),
            };
            if construct::lighten_by(tester, &weights, &mut child, urgency) {
                population.push(child);
            }
            if tester.evaluations >= budget {
                break;
            }
        }
        if population.is_empty() {
            // Repair ends at the lightest plan, which need not be the safest.
            population.push(safest::climb(
                tester,
                weights.lightest_plan(instance),
                instance.allowed.value,
            ));
            if tester.shortlist.cheapest.is_empty() {
                return;
            }
        }
        population.sort_by_number(|plan| instance.cost(plan));
        population.dedup();
        population.truncate(PARENTS);
    }
}

fn crossed(instance: &Instance, parents: &[Plan], random: &mut Random) -> Plan {
    let fitness = |plan: &Plan| 1.0 / instance.cost(plan).max(TINY);
    let mut pair =
        [(); 2].map(|()| parents.choose_weighted(random, fitness).unwrap_or(&parents[0]));
    let gene = |(segment, items): (usize, &Vec<_>)| {
        if random.random_bool(SWITCH_CHANCE) {
            pair.swap(0, 1);
        }
        let mutates = random.random_range(0..instance.len()) == 0;
        if mutates { random.random_range(0..items.len()) } else { pair[0][segment] }
    };
    instance.decisions.iter().enumerate().map(gene).collect()
}

fn sampled(parents: &[Plan], random: &mut Random) -> Plan {
    (0..parents[0].len())
        .map(|segment| parents[random.random_range(0..parents.len())][segment])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::deadline::Deadline;
    use crate::numeric::random::seeded;
    use crate::testing::smooth_instance;

    #[test]
    fn both_improve_on_their_first_generation_within_the_budget() {
        let instance = smooth_instance(1, 12);
        for breeding in [Breeding::Genetic, Breeding::Distribution] {
            let cheapest = |budget| {
                let mut tester = Tester::convolving(&instance, Deadline::never());
                run(&mut tester, breeding, 5.0, budget, &mut seeded(1));
                assert!((budget..budget + 40).contains(&tester.evaluations));
                tester.shortlist.cheapest[0].cost
            };
            assert!(cheapest(3000) < cheapest(60));
        }
    }
}
