use rand::Rng;
use rand::seq::SliceRandom;

use crate::model::Plan;
use crate::numeric::random::Random;
use crate::study::cases::BENCHMARKS;
use crate::study::generate::Family;
use crate::study::judge::Judge;
use crate::testing::{enumerated_risk, enumerated_union_risk, every_plan, seeded};
use crate::*;

const LOST: f64 = f64::INFINITY;

fn path(segments: Vec<Vec<(f64, Samples)>>) -> Problem {
    crate::testing::named(segments)
}

fn settings(margin: Margin) -> Settings {
    Settings { margin, ..Settings::default() }
}

/// The plan that takes each of these.
fn assessed(parts: &[Samples], limit: f64, target: f64, margin: Margin) -> NewData {
    let problem = path(parts.iter().map(|part| vec![(1.0, part.clone())]).collect());
    let solver = Solver::new(&problem, Requirement::new(limit, target).unwrap());
    solver.settings(settings(margin)).assess(&vec!["o0"; parts.len()]).unwrap()
}

fn counts(counts: &[(f64, u64)]) -> Samples {
    Samples::from_counts(counts.iter().copied()).unwrap()
}

fn quote(steps: &[(f64, f64)]) -> Samples {
    let with_step = |quote: Quote, &(percent, ms): &(f64, f64)| quote.with_percentile(percent, ms);
    Samples::quoted(steps.iter().fold(Quote::default(), with_step)).unwrap()
}

#[test]
fn the_margin_includes_equality_in_decimals() {
    let verdict = |limit, lost| {
        let samples = counts(&[(10.0, 1000 - lost), (LOST, lost)]);
        let found = assessed(&[samples], limit, 0.99, Margin::default());
        (found.verdict, found.low)
    };
    assert_eq!(verdict(11.0, 2), (Verdict::Safe, 0.99));
    assert_eq!(verdict(11.0, 3), (Verdict::AtRisk, 0.985));
    assert_eq!(verdict(10.999, 0), (Verdict::AtRisk, 0.0));
    let third =
        assessed(&[counts(&[(1.0, 299), (LOST, 1)])], 5.0, 0.99, Margin::new(0.0, 3.0).unwrap());
    assert_eq!(third.verdict, Verdict::Safe);
}

#[test]
fn headroom_and_the_delay_with_the_margin_come_from_their_quantiles() {
    let parts = [counts(&[(4.0, 990), (6.0, 8), (50.0, 2)]), counts(&[(1.0, 500)])];
    let found = assessed(&parts, 5.7, 0.99, Margin::default());
    assert!((found.headroom.unwrap() - 0.14).abs() < 1e-12, "{found:?}");
    assert_eq!((found.verdict, found.delay_high_ms), (Verdict::AtRisk, Some(7.7)));
    assert_eq!(found.reason(), "With the margin it delivers 95%, and misses 99%.");
    assert_eq!(found.headroom_words().unwrap(), "It holds until delays grow by 14%.");
    assert_eq!(
        found.remedy().unwrap(),
        "More samples like these won't make it safe. That takes a limit of 7.7 ms, or a target of 95%, or faster options."
    );
    assert_eq!(found.to_measure().count(), 0);
    assert_eq!(assessed(&parts, 7.7, 0.99, Margin::default()).verdict, Verdict::Safe);
    assert_eq!(assessed(&parts, 4.0, 0.99, Margin::default()).headroom, Some(4.0 / 5.0 - 1.0));
}

#[test]
fn a_quote_keeps_its_word_alone_and_beside_measurements() {
    for [median, p99, most] in [[2.0, 6.0, 100.0], [3.0, 8.0, 25.0], [5.0, 10.0, 50.0]] {
        let offer = quote(&[(50.0, median), (99.0, p99), (100.0, most)]);
        let alone =
            assessed(&[offer.clone(), quote(&[(100.0, 2.0)])], 30.0, 0.99, Margin::default());
        assert_eq!((alone.verdict, alone.delay_ms), (Verdict::Safe, Some(p99 + 2.0)));
        assert_eq!(alone.delay_high_ms, alone.delay_ms);

        let beside = |limit, lost| {
            let measured = counts(&[(2.0, 1000), (LOST, lost)]);
            assessed(&[offer.clone(), measured], limit, 0.99, Margin::default()).verdict
        };
        let verdicts = [beside(p99 + 2.2, 0), beside(p99 + 2.19, 0), beside(p99 + 2.2, 1)];
        assert_eq!(verdicts, [Verdict::Safe, Verdict::AtRisk, Verdict::AtRisk]);
    }
}

fn bursty_delays(rng: &mut Random) -> Vec<f64> {
    let (centre, mut delays) = (rng.random_range(1.0..3.0), Vec::new());
    while delays.len() < 400 {
        let delay = (10.0 * (centre + rng.random::<f64>().powi(6) * 4.0)).round() / 10.0;
        delays.extend(vec![delay; rng.random_range(1..12)]);
    }
    delays
}

#[test]
fn no_order_looser_limit_or_faster_option_makes_a_verdict_worse() {
    let mut safe = 0;
    for (seed, mut rng) in seeded(40) {
        let (mut delays, other) = (bursty_delays(&mut rng), bursty_delays(&mut rng));
        let judged = |delays: &[f64], limit: f64| {
            let parts = [delays, &other].map(|all| Samples::new(all.iter().copied()).unwrap());
            let found = assessed(&parts, limit, 0.95, Margin::default());
            (found.verdict == Verdict::Safe, found.low)
        };
        let first = judged(&delays, 10.0);
        safe += u32::from(first.0);
        assert!(judged(&delays, 10.5) >= first, "seed {seed}");
        delays.shuffle(&mut rng);
        assert_eq!(judged(&delays, 10.0), first, "seed {seed}");
        delays.iter_mut().step_by(3).for_each(|delay| *delay -= 0.5);
        assert!(judged(&delays, 10.0) >= first, "seed {seed}");
    }
    assert!((5..35).contains(&safe), "{safe}");
}

#[test]
fn a_plan_that_is_not_allowed_is_never_safe() {
    let problem = path(vec![vec![(1.0, counts(&[(1.0, 1000)]))]; 2]);
    let ruled = problem.clone().with_rules(vec![Rule::excludes("s0", "o0", "s1", "o0")]).unwrap();
    for margin in [Margin::default(), Margin::STEADY] {
        for (problem, budget) in [(&ruled, None), (&problem, Some(1.0))] {
            let settings = Settings { safe: true, budget, ..settings(margin) };
            let answer = solve(problem, Requirement::new(5.0, 0.99).unwrap(), &settings).unwrap();
            assert_eq!(answer.new_data.unwrap().verdict, Verdict::AtRisk);
        }
    }
}

/// Some options have too few samples for 90%.
fn random_problem(rng: &mut Random) -> Problem {
    let mut option = || {
        let (cost, weight) = (rng.random_range(1..12), if rng.random_bool(0.15) { 1 } else { 9 });
        let bin = |rank: i32| {
            let delay = f64::from(rng.random_range(1..16 - cost) + 4 * rank) / 4.0;
            (delay, weight * [12, 4, 1][rank as usize])
        };
        (f64::from(cost), Samples::from_counts((0..3).map(bin)).unwrap())
    };
    let problem = path((0..3).map(|_| (0..3).map(|_| option()).collect()).collect());
    problem.with_rules(vec![Rule::excludes("s0", "o0", "s1", "o1")]).unwrap()
}

#[test]
fn the_safe_plan_is_what_enumeration_gives_under_every_goal_and_dependence() {
    let mut safe = [0; 3];
    for (seed, mut rng) in seeded(120) {
        let problem = random_problem(&mut rng);
        let dependence = [Dependence::Independent, Dependence::Any][seed as usize % 2];
        let limit = 1.25 * f64::from(rng.random_range(6..10));
        let main = Requirement::new(limit, 0.8).unwrap().under(dependence);
        let (also, budget) = (Requirement::new(12.5, 0.9).unwrap(), rng.random_range(15.0..30.0));
        let instance = crate::testing::compiled(&problem, main);
        let risk = |plan: &Plan, limit: f64| match dependence {
            Dependence::Any => enumerated_union_risk(&instance.samples(plan), limit),
            _ => enumerated_risk(&instance.samples(plan), limit),
        };
        let holds = |plan: &Plan, asked: Requirement| {
            2.0 * risk(plan, asked.limit / 1.25) <= 1.0 - asked.target + 1e-12
        };
        let is_open = |plan: &Plan| {
            plan[..2] != [0, 1]
                && instance.cost(plan) <= budget
                && instance.samples(plan).iter().all(|part| part.measured() >= Some(29))
                && holds(plan, also)
        };
        let open: Vec<Plan> = every_plan(&instance).into_iter().filter(is_open).collect();
        for goal in [Goal::Cost, Goal::Confidence, Goal::Delay] {
            let figure = |plan: &Plan| match goal {
                Goal::Cost => holds(plan, main).then(|| instance.cost(plan)),
                Goal::Confidence => holds(plan, main).then(|| risk(plan, limit / 1.25)),
                _ => (0..99).map(f64::from).find(|n| 2.0 * risk(plan, n / 4.0) <= 0.2 + 1e-12),
            };
            let (also, budget) = (vec![also], Some(budget));
            let margin = Margin::new(0.25, 2.0).unwrap();
            let settings = Settings { safe: true, also, budget, goal, ..settings(margin) };
            let solver = Solver::new(&problem, main).settings(settings).threads(1);
            let answer = solver.solve().unwrap();
            let is_safe = answer.new_data.as_ref().is_some_and(|new| new.verdict == Verdict::Safe);
            let best = open.iter().filter_map(figure).reduce(f64::min);
            assert_eq!(is_safe, best.is_some(), "seed {seed}, {goal:?}");
            let Some(best) = best else { continue };
            safe[goal as usize] += 1;
            let names: Vec<_> = answer.plan.iter().map(|pick| &pick.option).collect();
            let plan = instance.locate(&problem.select(&names).unwrap()).unwrap();
            assert!((figure(&plan).unwrap() - best).abs() < 1e-9, "seed {seed}, {goal:?}");
            assert_eq!(answer.safety.unwrap().status, Status::Optimal, "seed {seed}, {goal:?}");
            assert_eq!(solver.assess(&names).ok(), answer.new_data, "seed {seed}, {goal:?}");
        }
    }
    assert!(safe.iter().all(|count| (20..110).contains(count)), "{safe:?}");
}

#[test]
fn a_safe_plan_has_its_own_prices_and_says_what_a_budget_denies() {
    let options = [(1.0, 9.5, 400), (2.0, 1.0, 20), (4.0, 8.0, 400), (7.0, 5.0, 400)];
    let problem = path(vec![options.map(|(cost, ms, n)| (cost, counts(&[(ms, n)]))).into()]);
    let solver = |budget| {
        let settings = Settings { safe: true, budget, ..Settings::default() };
        Solver::new(&problem, Requirement::new(10.0, 0.99).unwrap()).settings(settings)
    };
    let prices = solver(None).break_even(&solver(None).solve().unwrap()).unwrap();
    assert_eq!(
        prices.iter().map(|own: &BreakEven| own.words(&Default::default())).collect::<Vec<_>>(),
        [
            "Chosen up to 7.00",
            "Not chosen even if free",
            "Too few samples to be safe",
            "Would be chosen below 4.00"
        ]
    );
    let denied = solver(Some(3.0)).solve().unwrap();
    assert_eq!(denied.safety_words().unwrap(), "No plan is safe within the budget; one costs 4.00");
    assert_eq!(solver(Some(3.0)).break_even(&denied), Ok(Vec::new()));
}

#[test]
fn five_nines_from_thirty_samples_are_never_safe() {
    for margin in [Margin::default(), Margin::STEADY] {
        let found = assessed(&[Samples::new([1.0; 30]).unwrap()], 5.0, 0.99999, margin);
        assert_eq!(found.verdict, Verdict::TooFewSamples);
        assert!(found.to_measure().next().unwrap().contains("about 300,000 more"));
        assert!((found.low - 0.905).abs() < 0.001, "{}", found.low);
        let endless = assessed(&[counts(&[(1.0, 1 << 40)])], 5.0, 1.0, margin);
        assert_eq!(endless.verdict, Verdict::TooFewSamples);
        let single = assessed(&[Samples::new([1.0]).unwrap()], 5.0, 0.99, margin);
        assert_eq!((single.confidence, single.delay_ms), (0.75, None));
    }
}

fn steady(on_time: u64, lost: u64, target: f64) -> NewData {
    assessed(&[counts(&[(1.0, on_time), (LOST, lost)])], 5.0, target, Margin::STEADY)
}

#[test]
fn steady_traffic_is_told_to_measure_more_only_where_that_can_settle_it() {
    let short = steady(996, 4, 0.992);
    assert_eq!(
        (short.verdict, short.to_measure().count(), short.remedy()),
        (Verdict::AtRisk, 1, None)
    );
    assert_eq!(steady(9960, 40, 0.992).verdict, Verdict::Safe);
    let on_the_target = steady(1981, 19, 0.99);
    assert!(on_the_target.to_measure().count() == 0 && on_the_target.remedy().is_some());
}

#[test]
fn the_steady_bound_on_a_loss_rate_lies_between_the_exact_one_and_twice_that() {
    // Clopper and Pearson's one-sided 95% limits for 1,000 packets.
    for (lost, exact) in [(0, 0.00299), (1, 0.00474), (3, 0.00774), (10, 0.0169), (50, 0.0629)] {
        let bound = 1.0 - steady(1000 - lost, lost, 0.9).low;
        assert!(exact * 0.98 <= bound && bound < exact * 2.0, "{lost} lost: {bound}");
    }
}

#[test]
fn on_steady_traffic_luck_is_corrected_for_and_safe_plans_hold_under_the_true_laws() {
    let (mut naive_error, mut error, mut bounded, mut truly_safe) = (0.0, 0.0, 0, 0);
    for (seed, _) in seeded(12) {
        let drawn = BENCHMARKS[4].draw(Family::App, seed).unwrap();
        let requirement = Requirement::new(37.0, 0.99).unwrap();
        let [cheapest, safe] = [false, true].map(|safe| {
            let settings = Settings { assess: true, safe, ..settings(Margin::STEADY) };
            let answer = solve(&drawn.problem, requirement, &settings).unwrap();
            let names: Vec<_> = answer.plan.iter().map(|pick| &pick.option).collect();
            let plan: Plan = drawn.problem.select(&names).unwrap().options().map(|o| o.0).collect();
            let real = Judge::new(&drawn.world, 37.0).confidence(&plan).unwrap();
            (answer.confidence.unwrap(), answer.new_data.unwrap(), real)
        });
        let (sampled, new, real) = cheapest;
        naive_error += (sampled - real).abs();
        error += (new.confidence - real).abs();
        bounded += u32::from(new.low <= real);
        truly_safe += u32::from(safe.1.verdict == Verdict::Safe && safe.2 >= 0.99);
    }
    assert!(
        error < naive_error && bounded >= 10 && truly_safe >= 9,
        "{error} against {naive_error}, {bounded}, {truly_safe}"
    );
}
