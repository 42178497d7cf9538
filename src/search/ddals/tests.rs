use super::*;
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::settings::Output;
use crate::numeric::random::seeded;
use crate::search::{Candidate, Shortlist};
use crate::testing::{instance, smooth_instance};

const PAPER: Parameters = Parameters { lambda: 5.0, iterations: 30, ablation: None };

fn tester(instance: &Instance) -> Tester<'_> {
    Tester::convolving(instance, Deadline::never())
}

/// Two segments whose options cost more the faster they are.
fn ladder(limit: f64) -> Instance {
    let first: &[(f64, &[f64])] = &[(1.0, &[9.0]), (4.0, &[5.0]), (9.0, &[1.0])];
    instance(&[first, &[(1.0, &[8.0]), (2.0, &[4.0]), (8.0, &[2.0])]], limit, 0.99)
}

#[test]
fn a_surrogate_weight_is_the_mean_plus_lambda_deviations() {
    let instance = instance(&[&[(1.0, &[1.0, 2.0, 3.0])]], 5.0, 0.99);
    assert_eq!(Weights::surrogate(&instance, 5.0).0, [[7.0]]);
}

#[test]
fn construction_starts_from_utility_and_lightens_the_heaviest() {
    let instance = ladder(6.0);
    let weights = Weights::surrogate(&instance, 5.0);
    let mut plan = construct::most_useful(&instance, &weights);
    assert_eq!(plan, [1, 1]);
    assert!(construct::lighten_until_feasible(&mut tester(&instance), &weights, &mut plan));
    assert_eq!(plan, [2, 1]);
}

#[test]
fn local_swaps_stop_where_only_a_pair_swap_helps() {
    let instance = ladder(9.0);
    let mut plan = vec![2, 0];
    swap::descend(&mut tester(&instance), &mut plan, &mut seeded(1));
    assert_eq!(plan, [2, 0]);
    pair_swap::pass(&mut tester(&instance), &mut plan, &mut seeded(1));
    assert_eq!(plan, [1, 1]);
}

#[test]
fn local_swaps_reach_the_cheapest_plan_under_a_loose_limit() {
    let (instance, mut plan) = (ladder(17.0), vec![2, 2]);
    swap::descend(&mut tester(&instance), &mut plan, &mut seeded(1));
    assert_eq!(plan, [0, 0]);
}

#[test]
fn degrading_changes_one_segment_and_stays_feasible() {
    for seed in 0..10 {
        let (instance, mut plan) = (ladder(9.0), vec![1, 1]);
        degrade::step(&mut tester(&instance), &mut plan, &mut seeded(seed));
        assert!(plan == [2, 1] || plan == [1, 2], "{plan:?}");
    }
    let (instance, mut plan) = (ladder(3.0), vec![2, 2]);
    degrade::step(&mut tester(&instance), &mut plan, &mut seeded(0));
    assert_eq!(plan, [2, 2]);
}

#[test]
fn the_search_climbs_when_the_lightest_plan_is_infeasible() {
    // One outlier makes the only feasible option look the heaviest.
    let spiky: Vec<f64> = [1.0; 199].into_iter().chain([900.0]).collect();
    let instance = instance(&[&[(1.0, &[6.0]), (2.0, &spiky)]], 5.0, 0.99);
    let mut tester = tester(&instance);
    run(&mut tester, PAPER, &mut seeded(1));
    assert_eq!(tester.shortlist.cheapest[0].plan, [1]);
}

#[test]
fn nothing_is_listed_when_nothing_is_feasible() {
    let instance = ladder(2.0);
    let mut tester = tester(&instance);
    run(&mut tester, PAPER, &mut seeded(1));
    assert!(tester.shortlist.cheapest.is_empty());
}

#[test]
fn a_seed_repeats_its_run() {
    let instance = smooth_instance(1, 8);
    let outcome = |seed| {
        let mut tester = tester(&instance);
        run(&mut tester, PAPER, &mut seeded(seed));
        (tester.evaluations, tester.shortlist.cheapest)
    };
    assert_eq!(outcome(1), outcome(1));
    assert_ne!(outcome(1).0, outcome(2).0);
}

#[test]
fn each_output_prefers_its_own_plan() {
    let mut shortlist = Shortlist::default();
    for (item, risk) in [0.0099, 0.006, 0.009, 0.008, 0.007, 0.0049].into_iter().enumerate() {
        shortlist.offer(Candidate { plan: vec![item], cost: item as f64, risk });
    }
    let first = |output: Output, allowed| output.ranking(&shortlist, allowed)[0].plan[0];
    assert_eq!(
        [Output::O, Output::V1, Output::V2, Output::V3].map(|output| first(output, 0.01)),
        [0, 5, 1, 0]
    );
    assert_eq!(first(Output::V1, 0.013), 1);
    assert_eq!(first(Output::V1, 0.001), 5);
}
