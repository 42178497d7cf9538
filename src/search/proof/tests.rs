use std::cell::Cell;
use std::sync::Arc;

use rand::Rng;

use super::prover::Pacing;
use super::*;
use crate::confidence::certify::{Effort, certify_plan};
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Plan, Samples};
use crate::numeric::order::SharedSort;
use crate::search::Existence;
use crate::testing::{
    cheapest_by_enumeration, every_plan, lumpy_instance, seeded, smooth_instance,
};

thread_local! {
    pub(super) static PACING: Cell<Pacing> = const { Cell::new(prover::PACING) };
}

/// Has this thread's proofs take the means for large problems, however small they are.
pub fn use_long_proofs(is_on: bool) {
    let usual = prover::PACING;
    PACING.set(if is_on { Pacing { direct_nodes: 0, ..usual } } else { usual });
}

/// The cheapest cost and the weakest bound over all shares, from a start that is no help.
fn proven(instance: &Instance, reference: &[usize], count: usize) -> (f64, f64) {
    let (mut cheapest, mut bound) = (1e3, f64::INFINITY);
    for index in 0..count {
        let mut prover = Prover::new(instance, reference, Deadline::never());
        bound = bound.min(prover.close_gap(
            instance.allowed,
            1e3,
            Share { index, count },
            &mut |step| {
                if let Step::Cheaper(found) = step {
                    cheapest = found.cost.min(cheapest);
                }
            },
        ));
    }
    (cheapest, bound)
}

#[test]
fn bounds_and_proofs_agree_with_enumeration_from_any_reference() {
    for (seed, mut rng) in seeded(1000) {
        use_long_proofs(seed >= 400);
        let full = lumpy_instance(&mut rng, [0, 1, 3, 12][seed as usize % 4]);
        let truth = cheapest_by_enumeration(&full);
        let instance = full.without_dominated();
        let reference: Vec<usize> =
            instance.decisions.iter().map(|s| rng.random_range(0..s.len())).collect();
        let mut prover = Prover::new(&instance, &reference, Deadline::never());
        assert!(
            prover.lower_bound(instance.allowed) <= truth.unwrap_or(f64::INFINITY),
            "seed {seed}"
        );
        match prover.any_plan(instance.allowed) {
            Existence::Found(_) => assert!(truth.is_some(), "seed {seed}"),
            Existence::None => assert_eq!(truth, None, "seed {seed}"),
            Existence::Unknown => panic!("seed {seed} was left open"),
        }
        let best = truth.unwrap_or(1e3);
        assert_eq!(
            proven(&instance, &reference, 1 + seed as usize % 3),
            (best, best),
            "seed {seed}"
        );
    }
}

#[test]
fn pruning_keeps_the_optimum_of_smooth_problems() {
    for seed in 0..4 {
        let instance = smooth_instance(seed, 5).without_dominated();
        let mut plans = every_plan(&instance);
        plans.sort_by(|a, b| instance.cost(a).total_cmp(&instance.cost(b)));
        let best = plans
            .iter()
            .find(|plan| certify_plan(&instance, plan, Effort::Decide).is_feasible())
            .unwrap();
        assert_eq!(proven(&instance, &plans[0], 2).0, instance.cost(best), "seed {seed}");
    }
}

#[test]
fn identical_segments_are_not_searched_in_every_order() {
    let (one, requirement) = crate::testing::smooth_problem(2, 1);
    let copy = |number: u32| crate::Segment { name: number.to_string(), ..one.segments[0].clone() };
    let problem = crate::Problem::new((0..24).map(copy).collect()).unwrap();
    let instance = crate::testing::compiled(&problem, requirement)
        .with_limit(14.0 * requirement.limit)
        .without_dominated();
    let mut prover = Prover::new(&instance, &[0; 24], Deadline::never());
    let bound = prover.close_gap(instance.allowed, 1e3, Share::WHOLE, &mut |_| ());
    assert!(bound < 1e3 && prover.nodes < 100_000, "{bound} after {} nodes", prover.nodes);
}

#[test]
fn a_proof_cut_short_claims_only_a_bound() {
    let instance = smooth_instance(1, 8).without_dominated();
    let optimum = proven(&instance, &[0; 8], 1).0;
    for ticks in [0.0, 5.0, 40.0, 90.0] {
        let calls = std::cell::Cell::new(0.0);
        let clock = || calls.replace(calls.get() + 1.0);
        let mut prover = Prover::new(&instance, &[0; 8], Deadline::after(ticks, &clock));
        assert!(prover.close_gap(instance.allowed, 1e3, Share::WHOLE, &mut |_| ()) <= optimum);
    }
}

#[test]
fn shaving_removes_options_but_none_of_a_feasible_plan_within_the_budget() {
    let mut removed = 0;
    for (seed, mut rng) in seeded(300) {
        let instance = if seed % 30 == 0 {
            smooth_instance(seed, 4)
        } else {
            lumpy_instance(&mut rng, [0, 2, 12][seed as usize % 3])
        };
        let plans = every_plan(&instance);
        let reference = &plans[rng.random_range(0..plans.len())];
        let budget = instance.cost(reference);
        let narrowed = Prover::new(&instance, reference, Deadline::never()).into_narrowed(budget);
        removed += plans.len() - every_plan(&narrowed).len();
        for plan in plans.iter().filter(|plan| instance.cost(plan) <= budget) {
            let is_feasible = || certify_plan(&instance, plan, Effort::Decide).is_feasible();
            assert!(
                narrowed.locate(&instance.options(plan)).is_some() || !is_feasible(),
                "seed {seed}"
            );
        }
    }
    assert!(removed > 1000, "{removed}");
}

#[test]
fn constant_delays_are_bounded_as_tightly_as_spread_ones() {
    let constant = |samples: &Arc<Samples>| Arc::new(Samples::new([samples.mean()]).unwrap());
    let instance = smooth_instance(4, 20).with_samples(constant).without_dominated();
    let reference = instance
        .plan_minimising(|s, item| (instance.decisions[s][item].samples.mean() - 2.3).abs());
    let bound = Prover::new(&instance, &reference, Deadline::never()).lower_bound(instance.allowed);
    let optimum = proven(&instance, &reference, 1).0;
    assert!(0.98 * optimum < bound && bound <= optimum, "{bound} under {optimum}");
}

#[test]
fn long_proofs_agree_with_enumeration_on_rare_stalls_and_near_equals() {
    use crate::model::Requirement;
    use crate::study::generate::{Family, Size, World};

    use_long_proofs(true);
    for seed in 0..12 {
        let family = [Family::Spiky, Family::Tight, Family::Heavy][seed as usize % 3];
        let size = Size { segments: 4, options: 4, samples: 0 };
        let problem = World::random(family, size, seed).measure(300, seed).unwrap();
        let limit = [42.0, 23.5, 26.0][seed as usize % 3];
        let instance = crate::testing::compiled(&problem, Requirement::new(limit, 0.99).unwrap());
        let mut plans = every_plan(&instance);
        plans.sort_by_number(|plan| instance.cost(plan));
        let meets = |plan: &&Plan| certify_plan(&instance, plan, Effort::Decide).is_feasible();
        let best = instance.cost(plans.iter().find(meets).expect("the limit has room"));
        let (cheapest, bound) = proven(&instance, &plans[plans.len() / 2], 2);
        assert!((cheapest - best).abs() < 1e-9 && bound == cheapest, "seed {seed}");
    }
}

/// What a proof's rounds have made use of.
#[derive(Default)]
pub struct Seen {
    rising_budgets: u32,
    shavings: u32,
}

impl Seen {
    pub fn round(&mut self, is_below_goal: bool, order: &Order) {
        self.rising_budgets += u32::from(is_below_goal);
        self.shavings += u32::from(
            order.levels.iter().flat_map(|level| &level.children).any(|child| !child.is_open),
        );
    }
}

#[test]
fn rising_budgets_later_shavings_and_shares_prove_what_enumeration_finds() {
    let (mut rising, mut shaved, mut split) = (0, 0, 0);
    for seed in 0..24 {
        let instance = crate::testing::smooth_instance(seed, 5);
        let mut plans = crate::testing::every_plan(&instance);
        plans.sort_by_number(|plan| instance.cost(plan));
        let meets = |plan: &&Plan| instance.accepts(plan) == Some(true);
        let (cheapest, dearest) =
            (plans.iter().find(meets).unwrap(), plans.iter().rfind(meets).unwrap());
        let optimum = instance.cost(cheapest);
        let count = 1 + seed as usize % 3;
        let prove = |index: usize| {
            let mut prover = Prover::new(&instance, dearest, Deadline::never());
            prover.pacing =
                Pacing { direct_nodes: 1, first_stride: 0.1, split_at: 1 + seed as u32 % 2 };
            let mut best = instance.cost(dearest);
            let bound =
                prover.close_gap(instance.allowed, best, Share { index, count }, &mut |step| {
                    match step {
                        Step::Cheaper(found) => best = found.cost,
                        Step::Bound(bound) => {
                            assert!(count > 1 || bound <= optimum + 1e-9, "seed {seed}")
                        }
                    }
                });
            assert_eq!(bound, best, "seed {seed}");
            (rising, shaved) =
                (rising + prover.seen.rising_budgets.min(1), shaved + prover.seen.shavings.min(1));
            best
        };
        let bests: Vec<f64> = (0..count).map(prove).collect();
        assert!(
            (bests.iter().copied().fold(f64::MAX, f64::min) - optimum).abs() < 1e-9,
            "seed {seed}"
        );
        split += u32::from(bests.iter().any(|&best| best > optimum + 1e-9));
    }
    assert!(rising >= 24 && shaved >= 8 && split >= 8, "{rising}, {shaved}, {split}");
}

#[test]
fn one_search_for_several_aims_finds_what_enumeration_does_for_each() {
    let (mut reached, mut ruled_out) = (0, 0);
    for (seed, mut rng) in seeded(300) {
        let instance = match seed % 30 {
            0 => smooth_instance(seed, 4),
            _ => lumpy_instance(&mut rng, [0, 2, 12][seed as usize % 3]),
        };
        let plans = every_plan(&instance);
        let mut any_plan = || &plans[rng.random_range(0..plans.len())];
        let aims = [0.43, 0.21, 0.047, 0.0031].map(|risk| Target {
            allowed: AllowedRisk::new(risk),
            budget: instance.cost(any_plan()) + 1e-6,
        });
        let (saving, mut found) = ([0.0, 0.05][seed as usize % 2], Vec::new());
        let prover = Prover::coarse(&instance, any_plan(), Deadline::never());
        let floors = prover.rule_out(aims.into(), saving, &mut |one| found.push(one.plan));
        assert_eq!(floors.len(), aims.len(), "seed {seed}");
        for (aim, floor) in aims.iter().zip(floors) {
            let asked = instance.with_allowed(aim.allowed);
            let meets = |plan: &&Plan| asked.accepts(plan) == Some(true);
            let cheapest = |among: &[Plan], budget: f64| {
                let within = among.iter().filter(|plan| asked.cost(plan) <= budget);
                within.filter(meets).map(|plan| asked.cost(plan)).reduce(f64::min)
            };
            assert_eq!(cheapest(&plans, floor.budget), None, "seed {seed}");
            let best = cheapest(&found, aim.budget);
            let least =
                best.map_or(aim.budget, |cost| asked.just_below(cost).min(cost * (1.0 - saving)));
            assert!(floor.budget >= least, "seed {seed}");
            *(if best.is_some() { &mut reached } else { &mut ruled_out }) += 1;
        }
    }
    assert!(reached > 100 && ruled_out > 100, "{reached}, {ruled_out}");
}
