//! Rules, further requirements, budgets and goals, against enumeration.

use rand::Rng;

use crate::constraint::Instance;
use crate::model::{Goal, OptionIndex, Plan, SegmentIndex};
use crate::numeric::random::Random;
use crate::testing::{enumerated_risk, enumerated_union_risk, every_plan, lumpy_problem, seeded};
use crate::{
    Answer, Constraint, Dependence, Method, Problem, Requirement, Rule, Settings, SolveError,
    Solver, Status, Verdict,
};

const SLACK: f64 = 1e-9;

struct Case {
    problem: Problem,
    requirement: Requirement,
    settings: Settings,
}

/// With a twin option, a dominated one and a twin segment, which rules tell apart.
fn case(seed: u64, rng: &mut Random) -> Case {
    crate::search::proof::tests::use_long_proofs(seed % 5 < 2);
    let (mut problem, requirement) = lumpy_problem(rng, 1);
    problem.segments.truncate(3);
    let first = &mut problem.segments[0];
    for (name, extra) in [("twin", 0.0), ("dearer", 1.0)] {
        first.options.push(crate::Choice {
            name: name.into(),
            cost: first.options[0].cost + extra,
            ..first.options[0].clone()
        });
    }
    let last = problem.segments[problem.segments.len() - 1].clone();
    problem.segments.push(crate::Segment { name: "again".into(), ..last });
    let count = problem.segments.len();
    let rules = (0..rng.random_range(0..7)).map(|_| {
        let own = rng.random_range(0..count);
        let [a, b] =
            [own, (own + rng.random_range(1..count)) % count].map(|at| &problem.segments[at]);
        let [x, y] =
            [a, b].map(|segment| &segment.options[rng.random_range(0..segment.options.len())].name);
        (if rng.random() { Rule::needs } else { Rule::excludes })(&a.name, x, &b.name, y)
    });
    let problem = problem.clone().with_rules(rules.collect()).unwrap();
    let further =
        Requirement::new(f64::from(rng.random_range(4..20)), [0.6, 0.8, 0.95][seed as usize % 3])
            .unwrap();
    let settings = Settings {
        also: rng.random_bool(0.7).then_some(further).into_iter().collect(),
        budget: rng.random_bool(0.6).then(|| f64::from(rng.random_range(2..9)) * count as f64),
        constraints: rng
            .random_bool(0.2)
            .then(|| Constraint::exclude("s0", "o0"))
            .into_iter()
            .collect(),
        ..Settings::default()
    };
    let dependence = if seed % 4 == 3 { Dependence::Any } else { Dependence::Independent };
    Case { problem, requirement: requirement.under(dependence), settings }
}

impl Case {
    fn instance(&self) -> Instance {
        crate::testing::compiled(&self.problem, self.requirement)
    }

    fn place(&self, segment: &str, option: &str) -> (SegmentIndex, OptionIndex) {
        let (index, segment) = self.problem.named(segment).next().unwrap();
        (index, segment.find(option).unwrap())
    }

    fn risk(&self, plan: &Plan, limit: f64) -> f64 {
        let risk = if self.requirement.dependence.is_independent() {
            enumerated_risk
        } else {
            enumerated_union_risk
        };
        risk(&self.instance().samples(plan), limit)
    }

    fn meets(&self, plan: &Plan, asked: Requirement) -> bool {
        self.risk(plan, asked.limit) <= 1.0 - asked.target + 1e-12
    }

    /// From the rules' own words.
    fn obeys(&self, plan: &Plan) -> bool {
        let takes = |[segment, option]: [&String; 2]| {
            let (segment, option) = self.place(segment, option);
            plan[segment.0] == option.0
        };
        let rules = self.problem.rules();
        let is_met = |rule: &Rule| match rule.need() {
            Some(_) => {
                rules.iter().any(|other| other.need() == rule.need() && takes(other.ends()[1]))
            }
            None => !takes(rule.ends()[1]),
        };
        rules.iter().all(|rule| !takes(rule.ends()[0]) || is_met(rule))
    }

    /// By all but the main requirement.
    fn allowed(&self) -> Vec<Plan> {
        let (instance, settings) = (self.instance(), &self.settings);
        let is_allowed = |plan: &Plan| {
            self.obeys(plan)
                && (settings.constraints.is_empty() || plan[0] != 0)
                && settings.budget.is_none_or(|budget| instance.cost(plan) <= budget)
                && settings.also.iter().all(|&further| self.meets(plan, further))
        };
        every_plan(&instance).into_iter().filter(is_allowed).collect()
    }

    fn cheapest(&self) -> Option<f64> {
        let meeting = self.allowed().into_iter().filter(|plan| self.meets(plan, self.requirement));
        meeting.map(|plan| self.instance().cost(&plan)).reduce(f64::min)
    }

    fn least_delay(&self, plan: &Plan) -> Option<f64> {
        let limits: Vec<f64> = (0..700).map(|tenths| f64::from(tenths) / 10.0).collect();
        limits
            .get(limits.partition_point(|&limit| {
                !self.meets(plan, Requirement { limit, ..self.requirement })
            }))
            .copied()
    }

    fn solver(&self, change: impl FnOnce(&mut Settings)) -> Solver<'_> {
        let mut settings = self.settings.clone();
        change(&mut settings);
        Solver::new(&self.problem, self.requirement).settings(settings).threads(1)
    }

    fn plan_of(&self, answer: &Answer) -> Plan {
        let names: Vec<_> = answer.plan.iter().map(|pick| &pick.option).collect();
        self.instance().locate(&self.problem.select(&names).unwrap()).unwrap()
    }
}

fn cases(count: u64) -> impl Iterator<Item = (u64, Case)> {
    seeded(count).map(|(seed, mut rng)| (seed, case(seed, &mut rng)))
}

#[test]
fn every_goal_gives_what_enumeration_gives() {
    let mut with_plan = [0; 3];
    for (seed, case) in cases(160) {
        let allowed = case.allowed();
        let risk = |plan: &Plan| Some(case.risk(plan, case.requirement.limit));
        let cost =
            |plan: &Plan| case.meets(plan, case.requirement).then(|| case.instance().cost(plan));
        let delay = |plan: &Plan| case.least_delay(plan);
        for (goal, figure) in [
            (Goal::Cost, &cost as &dyn Fn(&Plan) -> Option<f64>),
            (Goal::Confidence, &risk),
            (Goal::Delay, &delay),
        ] {
            let answer = case.solver(|settings| settings.goal = goal).solve().unwrap();
            let Some(best) = allowed.iter().filter_map(figure).reduce(f64::min) else {
                assert_eq!(answer.status, Status::Infeasible, "seed {seed}, {goal:?}");
                continue;
            };
            with_plan[goal as usize] += 1;
            assert_eq!(answer.status, Status::Optimal, "seed {seed}, {goal:?}");
            let (plan, is_best) = (case.plan_of(&answer), |plan: &Plan| {
                figure(plan).is_some_and(|own| own < best + SLACK)
            });
            assert!(allowed.contains(&plan) && is_best(&plan), "seed {seed}, {goal:?}");
            assert_eq!(answer.delay_ms, (goal == Goal::Delay).then_some(best), "seed {seed}");
            let as_good =
                allowed.iter().filter(|plan| is_best(plan)).map(|plan| case.instance().cost(plan));
            assert_eq!(answer.cost, as_good.reduce(f64::min), "seed {seed}, {goal:?}");
        }
    }
    assert!(with_plan.iter().all(|count| (25..150).contains(count)), "{with_plan:?}");
}

#[test]
fn with_no_time_at_all_the_least_delay_spends_its_budget_well() {
    let (problem, requirement) = crate::testing::smooth_problem(1, 60);
    let cheapest = crate::solve(&problem, requirement, &Settings::default()).unwrap();
    let settings = Settings {
        goal: Goal::Delay,
        budget: cheapest.cost,
        time_limit: 1e-9,
        ..Settings::default()
    };
    let fastest = crate::solve(&problem, requirement, &settings).unwrap();
    assert!(
        fastest.cost <= cheapest.cost && fastest.delay_ms.unwrap() < 1.01 * requirement.limit,
        "{fastest:?}"
    );
}

#[test]
fn the_papers_methods_and_the_frontier_honour_them_or_refuse_by_name() {
    for (seed, case) in cases(60).filter(|(_, case)| case.requirement.dependence.is_independent()) {
        let allowed = case.allowed();
        for method in Method::ALL {
            match case.solver(|settings| settings.method = method).solve() {
                Ok(answer) if answer.status.has_plan() => {
                    let plan = case.plan_of(&answer);
                    assert!(
                        allowed.contains(&plan) && case.meets(&plan, case.requirement),
                        "seed {seed}, {method:?}"
                    );
                    assert!(
                        method != Method::BruteForce || answer.cost == case.cheapest(),
                        "seed {seed}"
                    );
                }
                Ok(_) => assert!(
                    method != Method::BruteForce || case.cheapest().is_none(),
                    "seed {seed}"
                ),
                Err(error) => {
                    assert!(matches!(method, Method::Gdso | Method::Dro), "seed {seed}: {error}")
                }
            }
        }
        let points = case.solver(|_| ()).frontier(1.0).unwrap().points;
        assert_eq!(points.first().map(|point| point.cost), case.cheapest(), "seed {seed}");
        let refusal = case
            .solver(|settings| (settings.method, settings.goal) = (Method::Ga, Goal::Delay))
            .solve();
        assert_eq!(refusal, Err(SolveError::NeedsCostGoal(Method::Ga)));
    }
}

#[test]
fn at_its_break_even_price_an_option_enters_or_leaves_the_plan() {
    let mut tried = 0;
    for (seed, case) in cases(50).filter(|(_, case)| case.cheapest().is_some()) {
        let solver = case.solver(|_| ());
        for one in solver.break_even(&solver.solve().unwrap()).unwrap() {
            let (segment, option) = case.place(&one.pick.segment, &one.pick.option);
            let is_chosen_at = |price: f64| {
                let mut other =
                    Case { problem: case.problem.clone(), settings: case.settings.clone(), ..case };
                other.problem.segments[segment.0].options[option.0].cost = price;
                let meeting =
                    other.allowed().into_iter().filter(|plan| other.meets(plan, other.requirement));
                let cheapest = meeting
                    .min_by(|a, b| other.instance().cost(a).total_cmp(&other.instance().cost(b)));
                cheapest.is_some_and(|plan| plan[segment.0] == option.0)
            };
            let holds = match one.price {
                Some(price) => is_chosen_at(price - 0.5) && !is_chosen_at(price + 0.5),
                None => is_chosen_at(if one.chosen { 1e6 } else { 0.0 }) == one.chosen,
            };
            assert!(holds && one.proven, "seed {seed}: {one:?}");
            tried += 1;
        }
    }
    assert!(tried > 80, "{tried}");
}

#[test]
fn a_conflict_is_the_smallest_set_that_leaves_no_plan() {
    let csv = "segment,option,cost,delay_ms\nRadio,fast,9,1\nRadio,slow,1,9\nCore,near,9,1\nCore,far,1,9\nHost,only,1,1\n";
    let problem = crate::read(vec![crate::Source::new("path.csv", csv)]).unwrap().problem;
    let rules = vec![
        Rule::excludes("Radio", "slow", "Core", "far"),
        Rule::needs("Host", "only", "Core", "far"),
    ];
    let problem = problem.with_rules(rules).unwrap();
    let conflict = |limit, budget| {
        let settings = Settings { budget: Some(budget), ..Settings::default() };
        crate::solve(&problem, Requirement::new(limit, 0.99).unwrap(), &settings).unwrap().conflict
    };
    assert_eq!(conflict(5.0, 30.0), ["99% within 5 ms", "Host: only needs Core: far"]);
    assert_eq!(conflict(30.0, 5.0), ["A budget of 5.00", "Radio: slow excludes Core: far"]);
    assert_eq!(conflict(2.0, 5.0), ["99% within 2 ms"]);
}

#[test]
fn quotes_are_never_too_few_samples_and_the_verdict_covers_every_requirement() {
    let prices = "segment,option,cost,p99_ms,max_ms\nLink,leased,4,5,8\nRadio,cell,1,,\n";
    let verdict = |samples: usize, further: f64| {
        let radio = crate::Source::new("Radio/cell.txt", "2\n".repeat(samples));
        let problem =
            crate::read(vec![crate::Source::new("prices.csv", prices), radio]).unwrap().problem;
        let settings = Settings {
            assess: true,
            also: vec![Requirement::new(11.0, further).unwrap()],
            ..Settings::default()
        };
        let answer =
            crate::solve(&problem, Requirement::new(7.2, 0.9).unwrap(), &settings).unwrap();
        assert!(answer.plan[0].quoted && !answer.plan[1].quoted);
        answer.new_data.unwrap().verdict
    };
    assert_eq!(
        [verdict(1000, 0.99), verdict(1000, 0.9999)],
        [Verdict::Safe, Verdict::TooFewSamples]
    );

    let alone =
        crate::read(vec![crate::Source::new("prices.csv", prices.replace("Radio,cell,1,,\n", ""))])
            .unwrap()
            .problem;
    for (limit, target) in [(5.0, 0.99), (8.0, 1.0)] {
        let outlook = Solver::new(&alone, Requirement::new(limit, target).unwrap())
            .assess(&["leased"])
            .unwrap();
        assert_eq!(outlook.verdict, Verdict::Safe, "{outlook:?}");
    }
}

#[test]
fn every_way_out_of_a_dead_end_leads_to_a_plan() {
    use crate::analysis::ways_out::Change;
    let (mut single, mut combined) = (0, 0);
    for (seed, case) in cases(120).filter(|(_, case)| case.cheapest().is_none()) {
        let ways = case.solver(|_| ()).solve().unwrap().ways_out;
        let is_possible = |plan: &Plan| {
            let arrives = case.instance().samples(plan).iter().all(|part| part.lost_share() == 0.0);
            arrives && case.obeys(plan) && (case.settings.constraints.is_empty() || plan[0] != 0)
        };
        assert!(
            !ways.is_empty() || !every_plan(&case.instance()).iter().any(is_possible),
            "seed {seed}"
        );
        for way in ways {
            let (mut all, mut settings) =
                ([&[case.requirement][..], &case.settings.also].concat(), case.settings.clone());
            for &change in &way.0 {
                match change {
                    Change::Limit(stated, limit) => {
                        all[stated.further().map_or(0, |index| index + 1)].limit = limit
                    }
                    Change::Target(stated, target) => {
                        all[stated.further().map_or(0, |index| index + 1)].target = target
                    }
                    Change::Budget(budget) => settings.budget = Some(budget),
                }
            }
            settings.also = all.split_off(1);
            let eased = Case { problem: case.problem.clone(), requirement: all[0], settings };
            assert!(eased.cheapest().is_some(), "seed {seed}: {way:?}");
            *if way.0.len() == 1 { &mut single } else { &mut combined } += 1;
        }
    }
    assert!(single > 30 && combined > 3, "{single}, {combined}");
}
