//! Seeded problems with cases, and their answers by enumeration from the contract's own words.

use rand::Rng;

use super::{enumerated_risk, enumerated_union_risk, lumpy_samples, seeded};
use crate::model::{CaseSamples, Plan};
use crate::numeric::random::Random;
use crate::{Choice, Constraint, Dependence, Problem, Requirement, Rule, Segment, Settings};

const MOST_PLANS: usize = 1500;

#[derive(Clone)]
pub struct Rollout {
    pub problem: Problem,
    pub requirement: Requirement,
    pub settings: Settings,
}

/// Some options have general samples, some lack a case, and now and then a case skips a segment.
fn segment(name: String, cases: &[String], rng: &mut Random) -> Segment {
    let skipping = rng.random_bool(0.15).then(|| rng.random_range(0..cases.len()));
    let option = |number: u32| {
        let general =
            (skipping.is_none() && rng.random_bool(0.3)).then(|| lumpy_samples(rng, 1).into());
        let mut by_case = Vec::new();
        for (place, case) in cases.iter().enumerate().filter(|own| Some(own.0) != skipping) {
            if number == 0
                || place < 2
                || rng.random_bool(if general.is_some() { 0.5 } else { 0.95 })
            {
                by_case.push(CaseSamples {
                    case: case.clone(),
                    samples: lumpy_samples(rng, 1).into(),
                });
            }
        }
        Choice::priced(
            format!("o{number}"),
            f64::from(rng.random_range(0..12)).into(),
            general,
            by_case,
        )
        .unwrap()
    };
    Segment::new(name, (0..3).map(option).collect()).unwrap()
}

fn problem(rng: &mut Random) -> Problem {
    let cases: Vec<String> =
        (0..rng.random_range(2..6)).map(|number| format!("c{number}")).collect();
    let count = rng.random_range(2..4);
    let mut problem =
        Problem::new((0..count).map(|at| segment(format!("s{at}"), &cases, rng)).collect())
            .unwrap();
    let rule = |_| {
        let own = rng.random_range(0..count);
        let [a, b] = [own, (own + rng.random_range(1..count)) % count].map(|at| format!("s{at}"));
        let [x, y] = [0, 1].map(|_| format!("o{}", rng.random_range(0..3)));
        (if rng.random() { Rule::needs } else { Rule::excludes })(&a, &x, &b, &y)
    };
    let rules: Vec<Rule> = (0..2).map(rule).collect();
    problem =
        problem.with_rules(rules.into_iter().filter(|_| rng.random_bool(0.3)).collect()).unwrap();
    for at in 0..count {
        let larger = problem.clone().buying_for_each_case(&format!("s{at}")).ok();
        let is_small = |own: &Problem| {
            own.segments.iter().map(|one| one.options.len()).product::<usize>() <= MOST_PLANS
        };
        problem = larger.filter(|own| is_small(own) && rng.random_bool(0.4)).unwrap_or(problem);
    }
    problem
}

fn requirement(rng: &mut Random) -> Requirement {
    Requirement::new(
        f64::from(rng.random_range(4..15)),
        [0.5, 0.7, 0.9, 1.0][rng.random_range(0..4)],
    )
    .unwrap()
}

pub fn rollouts(count: u64) -> impl Iterator<Item = (u64, Rollout)> {
    seeded(count).map(|(seed, mut rng)| {
        let (mut problem, rng) = (problem(&mut rng), &mut rng);
        for case in &mut problem.cases {
            case.requirement = rng.random_bool(0.2).then(|| requirement(rng));
        }
        let excluded = Constraint {
            case: problem.segments[0].buyer.clone(),
            ..Constraint::exclude("s0", "o1")
        };
        let is_offered = problem.segments[0].find("o1").is_ok();
        let settings = Settings {
            also: Vec::from_iter(rng.random_bool(0.4).then(|| requirement(rng))),
            budget: rng
                .random_bool(0.4)
                .then(|| (rng.random_range(4..9) * problem.segments.len()) as f64),
            constraints: Vec::from_iter((is_offered && rng.random_bool(0.2)).then_some(excluded)),
            ..Settings::default()
        };
        let dependence = if seed % 5 == 4 { Dependence::Any } else { Dependence::Independent };
        (seed, Rollout { problem, requirement: requirement(rng).under(dependence), settings })
    })
}

impl Rollout {
    fn taken<'a>(&'a self, plan: &'a Plan) -> impl Iterator<Item = (&'a Segment, &'a Choice)> {
        self.problem
            .segments
            .iter()
            .zip(plan)
            .map(|(segment, &option)| (segment, &segment.options[option]))
    }

    pub fn cost(&self, plan: &Plan) -> f64 {
        self.taken(plan).map(|own| own.1.cost()).sum()
    }

    pub fn risk(&self, plan: &Plan, case: &str, limit: f64) -> f64 {
        let passes = |own: &Segment| {
            own.case()
                .map_or(own.options.iter().any(|one| one.samples_in(case).is_some()), |buyer| {
                    buyer == case
                })
        };
        let parts: Option<Vec<_>> = self
            .taken(plan)
            .filter(|own| passes(own.0))
            .map(|own| own.1.samples_in(case))
            .collect();
        let risk = if self.requirement.dependence.is_independent() {
            enumerated_risk
        } else {
            enumerated_union_risk
        };
        parts.map_or(1.0, |parts| risk(&parts, limit))
    }

    pub fn meets(&self, plan: &Plan, case: &str, asked: Requirement) -> bool {
        self.risk(plan, case, asked.limit) <= 1.0 - asked.target + 1e-12
    }

    /// Each case, with its own requirement or the main one.
    pub fn asked(&self) -> impl Iterator<Item = (&str, Requirement)> {
        self.problem
            .cases
            .iter()
            .map(|own| (own.name.as_str(), own.requirement.unwrap_or(self.requirement)))
    }

    fn obeys(&self, plan: &Plan, case: &str) -> bool {
        let bought = |name: &String| {
            let found = self
                .taken(plan)
                .find(|own| own.0.name == *name && own.0.case().is_none_or(|buyer| buyer == case));
            found.map(|own| &own.1.name)
        };
        let (takes, rules) = (
            |[segment, option]: [&String; 2]| bought(segment) == Some(option),
            self.problem.rules(),
        );
        let is_met = |rule: &Rule| match rule.need() {
            Some(_) => {
                bought(&rule.other_segment).is_none()
                    || rules
                        .iter()
                        .any(|other| other.need() == rule.need() && takes(other.ends()[1]))
            }
            None => !takes(rule.ends()[1]),
        };
        rules.iter().all(|rule| !takes(rule.ends()[0]) || is_met(rule))
    }

    /// By all but the cases' first requirements.
    pub fn allowed(&self) -> Vec<Plan> {
        let settings = &self.settings;
        let mut plans = super::every_plan(&super::compiled(&self.problem, self.requirement));
        plans.retain(|plan| {
            (settings.constraints.is_empty()
                || self.problem.segments[0].options[plan[0]].name != "o1")
                && settings.budget.is_none_or(|budget| self.cost(plan) <= budget)
                && self.problem.cases().all(|case| {
                    self.obeys(plan, case)
                        && settings.also.iter().all(|&own| self.meets(plan, case, own))
                })
        });
        plans
    }

    pub fn feasible(&self) -> Vec<Plan> {
        let mut plans = self.allowed();
        plans.retain(|plan| self.asked().all(|(case, asked)| self.meets(plan, case, asked)));
        plans
    }

    pub fn cheapest(&self) -> Option<f64> {
        self.feasible().iter().map(|plan| self.cost(plan)).reduce(f64::min)
    }
}
