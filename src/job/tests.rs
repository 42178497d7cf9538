use super::threads::Runner;
use super::*;
use crate::confidence::Evaluation;
use crate::settings::{Constraint, Method};
use crate::testing::{
    cheapest_by_enumeration, enumerated_risk, lumpy_problem, problem, seeded, smooth_problem,
};

fn solve(
    problem: &Problem,
    requirement: Requirement,
    settings: &Settings,
    threads: usize,
) -> Result<Solution, String> {
    Runner { problem, requirement, settings, threads }.solve(&mut |_| ())
}

#[test]
fn auto_and_brute_force_reach_the_status_and_cost_of_enumeration() {
    for (seed, mut rng) in seeded(200) {
        let (problem, requirement) = lumpy_problem(&mut rng, [0, 1, 12][seed as usize % 3]);
        let truth = cheapest_by_enumeration(&Instance::new(&problem, requirement));
        for method in [Method::Auto, Method::BruteForce] {
            let found =
                solve(&problem, requirement, &Settings { method, ..Settings::default() }, 2)
                    .unwrap();
            let status = if truth.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!(
                (found.status, found.lower_bound),
                (status, truth),
                "seed {seed}, {method:?}"
            );
        }
    }
}

#[test]
fn every_method_and_evaluator_reports_the_true_confidence() {
    use Evaluation::*;
    let evaluators = [Convolution, Exact, MonteCarlo, AcceleratedMonteCarlo, Bernstein, Hoeffding];
    for (seed, mut rng) in seeded(60) {
        let (problem, requirement) = lumpy_problem(&mut rng, 2);
        for method in Method::ALL {
            // So few draws that the evaluator is often wrong.
            let settings = Settings {
                method,
                evaluator: evaluators[seed as usize % 6],
                draws: 20,
                iterations: 3,
                ..Settings::default()
            };
            let Ok(Solution { status, best: Some(best), .. }) =
                solve(&problem, requirement, &settings, 1)
            else {
                continue;
            };
            let truth = 1.0 - enumerated_risk(&problem.samples(&best.plan), requirement.limit);
            assert!((best.confidence.value - truth).abs() < 1e-12, "seed {seed}, {method:?}");
            assert_eq!(
                status.has_plan(),
                truth >= requirement.target - 1e-12,
                "seed {seed}, {method:?}"
            );
        }
    }
}

#[test]
fn the_plan_does_not_depend_on_the_number_of_threads() {
    for seed in 0..3 {
        let (mut problem, requirement) = smooth_problem(seed, 14);
        // Whole costs make many plans tie.
        problem
            .segments
            .iter_mut()
            .flat_map(|segment| &mut segment.options)
            .for_each(|option| option.cost = option.cost.round());
        let settings = Settings { time_limit: 600.0, ..Settings::default() };
        let plans = [1, 2, 4].map(|threads| {
            solve(&problem, requirement, &settings, threads).unwrap().best.unwrap().plan
        });
        assert!(plans[0] == plans[1] && plans[0] == plans[2], "seed {seed}");
    }
}

#[test]
fn a_solve_that_is_cut_short_at_any_moment_claims_only_what_is_true() {
    let (problem, requirement) = smooth_problem(5, 10);
    let optimum =
        solve(&problem, requirement, &Settings { time_limit: 600.0, ..Settings::default() }, 1)
            .unwrap()
            .best
            .unwrap()
            .cost;
    for ticks in [1.0, 30.0, 300.0, 3000.0, 10_000.0, 30_000.0] {
        let mut tally = Tally::new(2);
        for index in 0..2 {
            // The two shares' clocks run at different speeds, as real ones do.
            let calls = std::cell::Cell::new(0.0);
            let clock = || calls.replace(calls.get() + 1.0 + index as f64);
            let settings = Settings { time_limit: ticks, ..Settings::default() };
            let job =
                Job { requirement, settings, task: Task::Solve, share: Share { index, count: 2 } };
            run(&problem, &job, &clock, &mut |update| tally.record(index, update));
        }
        let found = tally.solution();
        assert!(tally.is_settled() && found.status != Status::Infeasible);
        assert!(found.lower_bound.is_none_or(|bound| bound <= optimum), "after {ticks} ticks");
    }
}

#[test]
fn pins_and_exclusions_bind_and_bad_ones_are_named() {
    let problem = problem(&[&[(1.0, &[1.0]), (2.0, &[1.0]), (3.0, &[9.0])]]);
    let solved = |constraints: &[Constraint]| {
        let settings = Settings { constraints: constraints.to_vec(), ..Settings::default() };
        solve(&problem, Requirement::new(5.0, 0.99).unwrap(), &settings, 1)
            .map(|found| (found.status, found.best.unwrap().plan))
    };
    assert_eq!(solved(&[Constraint::exclude("s0", "o0")]), Ok((Status::Optimal, vec![1])));
    assert_eq!(solved(&[Constraint::pin("s0", "o2")]), Ok((Status::Infeasible, vec![2])));
    assert!(solved(&[Constraint::pin("s0", "o7")]).unwrap_err().contains("no option “o7”"));
    assert!(
        solved(&[Constraint::pin("s0", "o0"), Constraint::pin("s0", "o1")])
            .unwrap_err()
            .contains("with no option")
    );
}
