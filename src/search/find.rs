//! Plans that meet all that an instance asks, under either dependence.

use super::proof::Prover;
use super::{Existence, Tester, guaranteed, improve, obeying, safest};
use crate::confidence::accepts;
use crate::model::deadline::Deadline;
use crate::model::{Instance, Plan};

/// Without the requirements that allow every risk, which give a search nothing to steer by.
fn steered(instance: &Instance) -> Instance {
    instance.with_demands(instance.demands().filter(|demand| demand.allowed.value < 1.0)).steering()
}

/// A plan like those sought: the cheapest found if there is a budget, and else the safest.
fn likeliest(instance: &Instance, near: &[usize], deadline: Deadline) -> Plan {
    if instance.allowed.value >= 1.0 {
        return obeying::plan(instance, |segment, item| instance.segments[segment][item].cost);
    }
    if !instance.dependence.is_independent() {
        let mut search = guaranteed::Search::new(instance, deadline);
        search.guess();
        return search.best.clone().unwrap_or_else(|| search.safest());
    }
    let mut tester = Tester::convolving(instance, deadline);
    if instance.budget.is_infinite() {
        return safest::climb(&mut tester, near.to_vec(), 0.0);
    }
    improve::run_quickly(&mut tester, near);
    let found = tester.shortlist.cheapest.first().or(tester.closest.as_ref());
    found.map_or(near.to_vec(), |found| found.plan.clone())
}

/// By local search alone.
pub fn guess(instance: &Instance, near: &[usize], deadline: Deadline) -> Option<Plan> {
    Some(likeliest(&steered(instance), near, deadline))
        .filter(|plan| accepts(instance, plan) == Some(true))
}

/// By local search, or else by branch and bound.
pub fn any(instance: &Instance, near: &[usize], deadline: Deadline) -> Existence {
    let instance = &steered(instance);
    let likeliest = likeliest(instance, near, deadline);
    if accepts(instance, &likeliest) == Some(true) {
        Existence::Found(likeliest)
    } else if deadline.passed() {
        Existence::Unknown
    } else if instance.dependence.is_independent() || instance.allowed.value >= 1.0 {
        Prover::new(instance, &likeliest, deadline).any_plan(instance.allowed)
    } else {
        guaranteed::Search::new(instance, deadline).any_plan()
    }
}

pub struct Cheapest {
    pub plan: Option<Plan>,
    /// No plan costs less, or there is none.
    pub proven: bool,
}

/// The local search runs to its end, and only the proof heeds the deadline.
pub fn cheapest(instance: &Instance, near: &[usize], deadline: Deadline) -> Cheapest {
    if instance.allowed.value >= 1.0 && instance.also.is_empty() && !instance.has_rules() {
        return Cheapest { plan: Some(instance.cheapest_plan()), proven: true };
    }
    let instance = &steered(instance);
    if !instance.dependence.is_independent() && instance.allowed.value < 1.0 {
        let mut search = guaranteed::Search::new(instance, deadline);
        search.guess();
        let proven = search.prove(&mut |_| ()) >= search.best_cost();
        return Cheapest { plan: search.best, proven };
    }
    let mut tester = Tester::convolving(instance, deadline.only_when_cancelled());
    if instance.allowed.value < 1.0 {
        improve::run(&mut tester, near);
    }
    let found = tester.cheapest_certified(f64::MAX);
    drop(tester);
    match found.map_or_else(|| any(instance, near, deadline), Existence::Found) {
        Existence::Found(plan) => {
            let found = Prover::new(instance, &plan, deadline).cheapen(instance.allowed, plan);
            Cheapest { plan: Some(found.plan), proven: found.proven }
        }
        none => Cheapest { plan: None, proven: matches!(none, Existence::None) },
    }
}
