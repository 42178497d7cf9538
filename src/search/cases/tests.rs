use super::*;
use crate::compile;
use crate::model::deadline::Deadline;
use crate::search::proof::tests::use_long_proofs;
use crate::search::{Cheapest, together};
use crate::testing::rollouts::rollouts;

type Search = fn(&Instance, &[usize]) -> Cheapest;

/// Whatever the instance's shape, and with no budget, which these searches leave to their callers.
fn agrees_with_enumeration(count: u64, search: Search) {
    let mut with_plan = 0;
    for (seed, mut rollout) in rollouts(count) {
        use_long_proofs(seed % 2 == 0);
        rollout.settings.budget = None;
        let whole = compile::instance(&rollout.problem, rollout.requirement, &rollout.settings);
        let instance = compile::pinned(&rollout.problem, &whole, &rollout.settings)
            .unwrap()
            .without_dominated();
        let (found, truth) = (search(&instance, &instance.cheapest_plan()), rollout.cheapest());
        assert_eq!(found.cost(&instance), truth.unwrap_or(f64::INFINITY), "seed {seed}");
        assert!(found.is_proven(&instance), "seed {seed}");
        with_plan += u64::from(truth.is_some());
    }
    assert!(with_plan > count / 4 && with_plan < count, "{with_plan}");
}

#[test]
fn own_costs_add_up_to_what_enumeration_finds() {
    agrees_with_enumeration(200, |instance, near| {
        sites::cheapest(instance, near, Deadline::never(), &mut |_| ())
    });
}

#[test]
fn the_cases_that_bind_decide_as_all_would() {
    agrees_with_enumeration(100, |instance, near| {
        binding::cheapest(instance, near, Deadline::never(), &mut |_| ())
    });
}

#[test]
fn split_costs_prove_the_optimum_from_the_dearest_plan() {
    agrees_with_enumeration(200, |instance, near| {
        let feasible = crate::testing::every_plan(instance)
            .into_iter()
            .filter(|plan| instance.accepts(plan) == Some(true));
        match feasible.max_by(|a, b| instance.cost(a).total_cmp(&instance.cost(b))) {
            Some(dearest) => together::cheapened(instance, dearest, Deadline::never()),
            None => together::any(instance, near, Deadline::never()).into(),
        }
    });
}
