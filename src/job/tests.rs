use super::runner::Runner;
use super::*;

use crate::model::settings::Evaluation;
use crate::model::settings::Settings;
use crate::model::settings::{Constraint, Method};
use crate::model::{Problem, Requirement, SolveError};
use crate::study::generate::{Family, Size, World};
use crate::testing::selection;
use crate::testing::{cheapest_by_enumeration, enumerated_risk, lumpy_problem, problem, seeded};

fn solve(
    problem: &Problem,
    requirement: Requirement,
    settings: &Settings,
    threads: usize,
) -> Result<Solution, SolveError> {
    Runner { threads, ..Runner::new(problem, requirement, settings) }.solve(&mut |_| ())
}

/// Its proof is long enough to be shared, and whole costs make many plans tie.
fn hard_problem(seed: u64) -> (Problem, Requirement) {
    let size = Size { segments: 30, options: 10, samples: 100 };
    let mut problem = World::random(Family::App, size, seed).measure(size.samples, seed).unwrap();
    let options = problem.segments.iter_mut().flat_map(|segment| &mut segment.options);
    options.for_each(|option| option.cost = (4.0 * option.cost).round());
    (problem, Requirement::new(70.0, 0.99).unwrap())
}

#[test]
fn auto_and_brute_force_reach_the_status_and_cost_of_enumeration() {
    for (seed, mut rng) in seeded(200) {
        let (problem, requirement) = lumpy_problem(&mut rng, [0, 1, 12][seed as usize % 3]);
        let truth = cheapest_by_enumeration(&crate::testing::compiled(&problem, requirement));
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
    let mut checked = [[0; Method::ALL.len()]; 6];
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
            let found = match solve(&problem, requirement, &settings, 1) {
                Err(SolveError::UnpairedSamples | SolveError::GaussianTarget) => continue,
                found => found.unwrap(),
            };
            let Solution { status, best: Some(best), .. } = found else { continue };
            checked[seed as usize % 6][method as usize] += 1;
            let truth = 1.0 - {
                let instance = crate::testing::compiled(&problem, requirement);
                enumerated_risk(
                    &instance.samples(&instance.locate(&best.plan).unwrap()),
                    requirement.limit,
                )
            };
            assert!((best.main.confidence.value - truth).abs() < 1e-12, "seed {seed}, {method:?}");
            assert_eq!(
                status.has_plan(),
                truth >= requirement.target - 1e-12,
                "seed {seed}, {method:?}"
            );
        }
    }
    for method in
        Method::ALL.into_iter().filter(|method| !matches!(method, Method::Gdso | Method::Dro))
    {
        assert!(
            checked.iter().all(|counts| counts[method as usize] >= 8),
            "{method:?}: {checked:?}"
        );
    }
}

#[test]
fn the_plan_does_not_depend_on_the_number_of_threads() {
    let mut shared = 0;
    for seed in 0..3 {
        let (problem, requirement) = hard_problem(seed);
        let settings = &Settings { time_limit: 600.0, ..Settings::default() };
        let plans = [1, 2, 4].map(|threads| {
            let mut is_shared = false;
            let runner = Runner { threads, ..Runner::new(&problem, requirement, settings) };
            let found = runner.solve(&mut |tally| is_shared |= tally.unfinished().len() > 1);
            shared += u32::from(is_shared);
            found.unwrap().best.unwrap().plan
        });
        assert!(plans[0] == plans[1] && plans[0] == plans[2], "seed {seed}");
    }
    assert!(shared > 0, "the problems are too easy to be shared");
}

#[test]
fn a_solve_that_is_cut_short_at_any_moment_claims_only_what_is_true() {
    let (problem, requirement) = hard_problem(1);
    let optimum =
        solve(&problem, requirement, &Settings { time_limit: 600.0, ..Settings::default() }, 1)
            .unwrap()
            .best
            .unwrap()
            .cost;
    let mut shared = 0;
    for ticks in [1.0, 30.0, 300.0, 3000.0, 10_000.0, 30_000.0] {
        let settings = Settings { time_limit: ticks, ..Settings::default() };
        let mut tally = Tally::default();
        let mut jobs: Vec<Job> = Job::new(requirement, &settings, Task::Solve).shares(2).collect();
        while let Some(job) = jobs.pop() {
            // The two shares' clocks run at different speeds, as real ones do.
            let calls = std::cell::Cell::new(0.0);
            let clock = || calls.replace(calls.get() + 1.0 + 9.0 * job.share.index as f64);
            run(&problem, &job, &clock, &mut |update| {
                if let Update::Shared { proof, count } = &update {
                    let task = Task::Prove(proof.clone());
                    jobs.extend(Job::new(requirement, &settings, task).shares(*count));
                    shared += 1;
                }
                tally.record(job.share.index, update);
                let found = tally.solution();
                assert_ne!(found.status, Status::Infeasible);
                assert!(found.lower_bound.is_none_or(|bound| bound <= optimum), "{ticks} ticks");
            });
        }
        assert!(tally.is_settled());
    }
    assert!(shared > 0, "the problem is too easy to be shared");
}

#[test]
fn pins_and_exclusions_bind_and_bad_ones_are_named() {
    let problem = problem(&[&[(1.0, &[1.0]), (2.0, &[1.0]), (3.0, &[9.0])]]);
    let solved = |constraints: &[Constraint]| {
        let settings = Settings { constraints: constraints.to_vec(), ..Settings::default() };
        solve(&problem, Requirement::new(5.0, 0.99).unwrap(), &settings, 1)
            .map(|found| (found.status, found.best.unwrap().plan))
    };
    assert_eq!(solved(&[Constraint::exclude("s0", "o0")]), Ok((Status::Optimal, selection(&[1]))));
    assert_eq!(solved(&[Constraint::pin("s0", "o2")]), Ok((Status::Infeasible, selection(&[2]))));
    assert!(
        solved(&[Constraint::pin("s0", "o7")]).unwrap_err().to_string().contains("no option “o7”")
    );
    assert!(
        solved(&[Constraint::pin("s0", "o0"), Constraint::pin("s0", "o1")])
            .unwrap_err()
            .to_string()
            .contains("with no option")
    );
}

#[test]
fn a_risk_too_small_for_a_number_is_not_taken_for_none() {
    let mut delays = vec![1.0; 999];
    delays.push(2.0);
    let segment: &[(f64, &[f64])] = &[(1.0, &delays)];
    let (problem, settings) = (problem(&[segment; 10]), Settings::default());
    let requirement = Requirement::new(19.0, 1.0).unwrap();
    let answer = crate::solve(&problem, requirement, &settings).unwrap();
    assert_eq!(answer.status, Status::Infeasible);
    assert_eq!(answer.advice.unwrap().best_target, Some(0.9999999));
    let answer = crate::solve(&problem, Requirement::new(19.0, 0.99).unwrap(), &settings).unwrap();
    assert!(answer.confidence.unwrap() < 1.0 && answer.shown_confidence() != "100%");
}

#[test]
fn at_a_target_of_one_the_closest_plan_is_the_most_confident() {
    let problem = problem(&[&[(1.0, &[1.0, 9.0, 9.0, 9.0]), (2.0, &[1.0, 1.0, 1.0, 20.0])]]);
    let found =
        solve(&problem, Requirement::new(5.0, 1.0).unwrap(), &Settings::default(), 1).unwrap();
    assert_eq!((found.status, found.best.unwrap().plan), (Status::Infeasible, selection(&[1])));
}

#[test]
fn a_plan_is_set_against_the_cheapest_only_if_that_is_proven() {
    let problem = problem(&[&[(1.0, &[1.0; 400])]]);
    let settings = Settings { method: Method::Greedy, safe: true, ..Settings::default() };
    let answer = crate::solve(&problem, Requirement::new(5.0, 0.99).unwrap(), &settings).unwrap();
    assert_eq!(answer.proof().unwrap(), "The same cost as the best plan found");
}

#[test]
fn the_closest_plan_under_an_impossible_budget_is_the_cheapest_on_any_number_of_threads() {
    for seed in 0..3 {
        let (problem, requirement) = hard_problem(seed);
        let plan = |budget, threads| {
            let settings = Settings { time_limit: 600.0, budget, ..Settings::default() };
            solve(&problem, requirement, &settings, threads).unwrap().best.unwrap().plan
        };
        assert_eq!([plan(Some(1.0), 2), plan(Some(1.0), 4)], [plan(None, 1), plan(None, 1)]);
    }
}

#[test]
fn the_most_confident_plan_takes_no_option_that_another_beats_on_every_sample() {
    use rand::Rng;
    for (seed, mut rng) in seeded(4) {
        let mut draw = || (0..2500).map(|_| rng.random::<f64>()).collect::<Vec<_>>();
        let (fast, others) = (draw(), [draw(), draw(), draw()]);
        let slow: Vec<f64> = fast.iter().map(|delay| delay + 1e-6).collect();
        let [a, b, c] = others.each_ref().map(|delays| [(1.0, &delays[..])]);
        let problem = problem(&[&[(1.0, &slow), (2.0, &fast)], &a, &b, &c]);
        let settings = Settings { goal: crate::Goal::Confidence, ..Settings::default() };
        let answer =
            crate::solve(&problem, Requirement::new(3.0, 0.9).unwrap(), &settings).unwrap();
        assert_eq!(answer.plan[0].option, "o1", "seed {seed}");
    }
}

#[test]
fn where_every_packet_misses_the_closest_plan_is_the_fastest() {
    let problem = problem(&[&[(1.0, &[9.0]), (3.0, &[5.0]), (2.0, &[7.0])]]);
    let found =
        solve(&problem, Requirement::new(1.0, 0.9).unwrap(), &Settings::default(), 1).unwrap();
    assert_eq!(found.best.unwrap().plan, selection(&[1]));
}
