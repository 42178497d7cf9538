//! Cases and terms through the library, against enumeration.

use crate::analysis::ways_out::Change;
use crate::model::{Plan, Stated};
use crate::testing::rollouts::{Rollout, rollouts};
use crate::{
    Answer, Choice, Goal, Margin, Method, Problem, Requirement, Samples, Segment, Settings,
    SolveError, Solver, Status, Verdict,
};

const SLACK: f64 = 1e-9;

impl Rollout {
    fn solver(&self, change: impl FnOnce(&mut Settings)) -> Solver<'_> {
        let mut settings = self.settings.clone();
        change(&mut settings);
        Solver::new(&self.problem, self.requirement).settings(settings).threads(1)
    }

    fn plan_of(&self, answer: &Answer) -> Plan {
        let names: Vec<_> = answer.plan.iter().map(|pick| &pick.option).collect();
        self.problem.select(&names).unwrap().options().map(|option| option.0).collect()
    }

    fn least_delay(&self, plan: &Plan) -> Option<f64> {
        let limits: Vec<f64> = (0..700).map(|tenths| f64::from(tenths) / 10.0).collect();
        let misses = |&limit: &f64| {
            self.asked().any(|(case, own)| !self.meets(plan, case, Requirement { limit, ..own }))
        };
        limits.get(limits.partition_point(misses)).copied()
    }
}

#[test]
fn the_cheapest_plan_and_each_cases_figures_are_those_of_enumeration_on_any_threads() {
    let mut with_plan = 0;
    for (seed, rollout) in rollouts(200) {
        let answer = rollout.solver(|_| ()).threads(1 + seed as usize % 3).solve().unwrap();
        let Some(cost) = rollout.cheapest() else {
            assert_eq!(answer.status, Status::Infeasible, "seed {seed}");
            continue;
        };
        with_plan += 1;
        let plan = rollout.plan_of(&answer);
        assert_eq!((answer.status, answer.cost), (Status::Optimal, Some(cost)), "seed {seed}");
        assert!(rollout.feasible().contains(&plan), "seed {seed}");
        let binding = answer.binding_case().unwrap();
        assert_eq!(answer.confidence, Some(binding.confidence), "seed {seed}");
        for (own, (case, asked)) in
            answer.cases.iter().zip(rollout.asked()).filter(|_| answer.dependence.is_independent())
        {
            let risk = rollout.risk(&plan, case, asked.limit);
            assert!(own.case == case && (1.0 - own.confidence - risk).abs() < SLACK, "seed {seed}");
            assert!(
                risk * (1.0 - binding.target)
                    <= (1.0 - binding.confidence) * (1.0 - asked.target) + SLACK,
                "seed {seed}"
            );
        }
    }
    assert!((60..180).contains(&with_plan), "{with_plan}");
}

#[test]
fn under_the_other_goals_the_worst_case_counts() {
    for (seed, rollout) in rollouts(70) {
        let allowed = rollout.allowed();
        let risk = |plan: &Plan| {
            rollout.asked().map(|(case, own)| rollout.risk(plan, case, own.limit)).reduce(f64::max)
        };
        let delay = |plan: &Plan| rollout.least_delay(plan);
        for (goal, figure) in
            [(Goal::Confidence, &risk as &dyn Fn(&Plan) -> Option<f64>), (Goal::Delay, &delay)]
        {
            let answer = rollout.solver(|settings| settings.goal = goal).solve().unwrap();
            let best = allowed.iter().filter_map(figure).reduce(f64::min);
            assert_eq!(
                answer.status,
                best.map_or(Status::Infeasible, |_| Status::Optimal),
                "seed {seed}, {goal:?}"
            );
            if let Some(best) = best {
                let plan = rollout.plan_of(&answer);
                assert!(
                    allowed.contains(&plan) && figure(&plan).unwrap() < best + SLACK,
                    "seed {seed}, {goal:?}"
                );
                assert_eq!(answer.delay_ms, (goal == Goal::Delay).then_some(best), "seed {seed}");
            }
        }
    }
}

#[test]
fn each_step_of_the_frontier_is_the_cheapest_for_its_worst_case() {
    for (seed, mut rollout) in
        rollouts(40).filter(|own| own.1.requirement.dependence.is_independent())
    {
        rollout.problem.cases[0].requirement = None;
        let worst = |plan: &Plan| {
            let varied = rollout.problem.cases.iter().filter(|own| own.requirement.is_none());
            1.0 - varied
                .map(|own| rollout.risk(plan, &own.name, rollout.requirement.limit))
                .fold(0.0, f64::max)
        };
        let mut all: Vec<[f64; 2]> =
            rollout.feasible().iter().map(|plan| [rollout.cost(plan), -worst(plan)]).collect();
        all.sort_by(|a, b| a.partial_cmp(b).unwrap());
        all.dedup_by(|later, kept| later[1] > kept[1] - SLACK);
        let found = rollout.solver(|_| ()).frontier(1.0).unwrap();
        let costs: Vec<f64> = found.points.iter().map(|point| point.cost).collect();
        assert_eq!(
            (costs, found.complete),
            (all.iter().map(|own| own[0]).collect(), true),
            "seed {seed}"
        );
    }
}

#[test]
fn break_even_prices_allow_for_every_case() {
    for (seed, mut rollout) in rollouts(30) {
        rollout.settings.budget = None;
        let (solver, feasible) = (rollout.solver(|_| ()), rollout.feasible());
        let answer = solver.solve().unwrap();
        for one in solver.break_even(&answer).unwrap().into_iter().filter(|own| !own.chosen) {
            let (place, segment) = rollout
                .problem
                .named(&one.pick.segment)
                .find(|own| own.1.buyer == one.pick.case)
                .unwrap();
            let with_it = feasible
                .iter()
                .filter(|plan| segment.options[plan[place.0]].name == one.pick.option);
            let price = with_it
                .map(|plan| one.pick.cost + answer.cost.unwrap() - rollout.cost(plan))
                .reduce(f64::max);
            assert_eq!(
                (one.price, one.proven),
                (price.filter(|&own| own >= 0.0), true),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn every_way_out_leads_to_a_plan_for_all_cases() {
    let mut tried = 0;
    for (seed, rollout) in rollouts(80).filter(|own| own.1.cheapest().is_none()) {
        for way in rollout.solver(|_| ()).solve().unwrap().ways_out {
            let mut eased = rollout.clone();
            for &change in &way.0 {
                let (Change::Limit(stated, figure) | Change::Target(stated, figure)) = change
                else {
                    eased.settings.budget =
                        if let Change::Budget(budget) = change { Some(budget) } else { None };
                    continue;
                };
                let own = match stated {
                    Stated::Main => &mut eased.requirement,
                    Stated::Own(case) => eased.problem.cases[case.0].requirement.as_mut().unwrap(),
                    Stated::Further(index) => &mut eased.settings.also[index],
                };
                *(if matches!(change, Change::Limit(..)) {
                    &mut own.limit
                } else {
                    &mut own.target
                }) = figure;
            }
            assert!(eased.cheapest().is_some(), "seed {seed}: {way:?}");
            tried += 1;
        }
    }
    assert!(tried > 25, "{tried}");
}

/// North is steady on either link. South is close to its limit on the cheap one, with a burst.
fn two_sites() -> Problem {
    let delays = |usual: f64, burst: usize| {
        Samples::new((0..2000).map(|at| {
            if (700..700 + burst).contains(&at) { 30.0 } else { usual + (at % 7) as f64 / 100.0 }
        }))
        .unwrap()
    };
    let cheap = Choice::for_case("cheap", 1.0, "north", delays(5.0, 0))
        .unwrap()
        .with_case("south", delays(9.5, 6));
    let dear = Choice::new("dear", 4.0, delays(2.0, 0)).unwrap();
    Problem::new(vec![Segment::new("Link", vec![cheap, dear]).unwrap()]).unwrap()
}

#[test]
fn the_margin_and_the_outages_hold_each_case_by_itself() {
    let (problem, asked) =
        (two_sites().buying_for_each_case("Link").unwrap(), Requirement::new(10.0, 0.99).unwrap());
    let judged =
        crate::solve(&problem, asked, &Settings { assess: true, ..Settings::default() }).unwrap();
    let new = judged.new_data.unwrap();
    assert_eq!(
        (judged.cost, new.verdict, new.case.as_deref()),
        (Some(2.0), Verdict::AtRisk, Some("south"))
    );
    let each: Vec<_> = new.cases.iter().map(|own| (own.verdict, own.longest_run)).collect();
    assert_eq!(each, [(Verdict::Safe, Some(0)), (Verdict::AtRisk, Some(6))]);
    assert_eq!(judged.outages.unwrap().longest, 6);
    let safe =
        crate::solve(&problem, asked, &Settings { safe: true, ..Settings::default() }).unwrap();
    assert_eq!((safe.cost, safe.safety.unwrap().status), (Some(5.0), Status::Optimal));
    let steady = Settings { safe: true, margin: Margin::STEADY, ..Settings::default() };
    assert_eq!(crate::solve(&problem, asked, &steady).unwrap().cost, Some(2.0));
}

#[test]
fn a_conflict_names_its_case_and_the_papers_methods_refuse() {
    let (problem, asked) = (two_sites(), Requirement::new(8.0, 0.99).unwrap());
    let answer =
        crate::solve(&problem, asked, &Settings { budget: Some(2.0), ..Settings::default() })
            .unwrap();
    assert_eq!(answer.conflict, ["99% within 8 ms in south", "A budget of 2.00"]);
    for method in Method::ALL.into_iter().skip(1) {
        let refusal = crate::solve(&problem, asked, &Settings { method, ..Settings::default() });
        assert_eq!(refusal, Err(SolveError::NeedsOneCase(method)));
    }
}

#[test]
fn the_nearest_terms_are_where_the_lines_of_cost_cross() {
    let offer = |name, once, monthly| {
        Choice::new(name, once, Samples::new([1.0]).unwrap())
            .unwrap()
            .with_monthly(monthly)
            .unwrap()
    };
    let offers = vec![
        offer("rent", 0.0, 100.0),
        offer("lease", 600.0, 50.0),
        offer("buy", 2600.0, 10.0),
        offer("build", 9000.0, 0.0),
    ];
    let (problem, asked) = (
        Problem::new(vec![Segment::new("Link", offers).unwrap()]).unwrap(),
        Requirement::new(2.0, 0.9).unwrap(),
    );
    assert_eq!(crate::solve(&problem, asked, &Settings::default()), Err(SolveError::NeedsTerm));
    let problem = problem.over_term(24.0).unwrap();
    let solver = Solver::new(&problem, asked);
    let answer = solver.solve().unwrap();
    assert_eq!([answer.cost, answer.one_off, answer.monthly], [1800.0, 600.0, 50.0].map(Some));
    let terms = solver.break_even_terms(&answer).unwrap().unwrap();
    let sides = [terms.shorter, terms.longer]
        .map(|own| own.map(|own| (own.months, own.plan[0].option.clone())).unwrap());
    assert_eq!((sides, terms.proven), ([(12.0, "rent".into()), (50.0, "buy".into())], true));
}

#[test]
fn the_closest_plan_fails_only_what_it_must_and_buys_no_more_than_that_takes() {
    let losing = |delay: f64| {
        Samples::new((0..100).map(|at| if at == 0 { f64::INFINITY } else { delay })).unwrap()
    };
    let option = |name: &str, cost: f64, up: f64| {
        Choice::for_case(name, cost, "up", losing(up)).unwrap().with_case("down", losing(1.0))
    };
    let options =
        vec![option("slow", 1.0, 50.0), option("gilded", 9.0, 1.0), option("enough", 3.0, 8.0)];
    let problem = Problem::new(vec![Segment::new("Radio", options).unwrap()]).unwrap();
    let problem = problem.requiring("down", Requirement::new(10.0, 0.99999).unwrap()).unwrap();
    let answer = Solver::new(&problem, Requirement::new(10.0, 0.9).unwrap()).solve().unwrap();
    assert_eq!((answer.status, &*answer.plan[0].option), (Status::Infeasible, "enough"));
}

#[test]
fn the_guarantee_and_the_remedy_speak_of_every_case_that_fails_them() {
    let late = |count: usize, delay: f64| {
        Samples::new((0..1000).map(|at| if at < count { delay } else { 1.0 })).unwrap()
    };
    // Up, late packets are late by themselves. Down, only two together are.
    let segment = |name: &str| {
        let option = Choice::for_case("a", 1.0, "up", late(4, 50.0)).unwrap();
        Segment::new(name, vec![option.with_case("down", late(50, 6.0))]).unwrap()
    };
    let problem = Problem::new(vec![segment("Radio"), segment("Core")]).unwrap();
    let settings = Settings { assess: true, ..Settings::default() };
    let solver = Solver::new(&problem, Requirement::new(10.0, 0.99).unwrap()).settings(settings);
    let answer = solver.solve().unwrap();
    assert_eq!(answer.binding_case().unwrap().case, "up");
    assert!(
        answer.other_dependence().unwrap().contains("is guaranteed in down, whose target is 99%")
    );
    assert!(answer.new_data.as_ref().unwrap().remedy().unwrap().contains("It is not safe for"));
    assert_eq!(answer.purchases_in_short().unwrap(), "Each segment is bought once for both cases.");
}
