//! Searches over all decisions at once, for one case or a few, under either dependence.

use super::guaranteed::UnionSearch;
use super::proof::Prover;
use super::{Cheapest, Existence, Tester, improve, obeying, safest};
use crate::constraint::Instance;
use crate::model::Plan;
use crate::model::deadline::Deadline;

fn needs_union_bound(instance: &Instance) -> bool {
    !instance.dependence.is_independent() && instance.demands().len() > 0
}

fn cheapest_obeying(instance: &Instance) -> Plan {
    obeying::plan(instance, |decision, item| instance.decisions[decision][item].cost)
}

pub fn least_risky(instance: &Instance, near: &[usize], deadline: Deadline) -> Plan {
    match needs_union_bound(instance) {
        true => UnionSearch::new(instance, deadline).safest(),
        false => safest::climb(&mut Tester::convolving(instance, deadline), near.to_vec(), 0.0),
    }
}

/// A plan like those sought: the cheapest found if there is a budget, and else the safest.
fn likeliest(instance: &Instance, near: &[usize], deadline: Deadline) -> Plan {
    if instance.demands().len() == 0 {
        return cheapest_obeying(instance);
    }
    if needs_union_bound(instance) {
        let mut search = UnionSearch::new(instance, deadline);
        search.guess();
        return search.best.clone().unwrap_or_else(|| search.safest());
    }
    if instance.budget().is_infinite() {
        return least_risky(instance, near, deadline);
    }
    let mut tester = Tester::convolving(instance, deadline);
    improve::run_quickly(&mut tester, near);
    let found = tester.shortlist.cheapest.first().or(tester.closest.as_ref());
    found.map_or(near.to_vec(), |found| found.plan.clone())
}

pub fn guess(instance: &Instance, near: &[usize], deadline: Deadline) -> Option<Plan> {
    Some(likeliest(instance, near, deadline)).filter(|plan| instance.accepts(plan) == Some(true))
}

pub fn any(instance: &Instance, near: &[usize], deadline: Deadline) -> Existence {
    let likeliest = likeliest(instance, near, deadline);
    if instance.accepts(&likeliest) == Some(true) {
        Existence::Found(likeliest)
    } else if deadline.passed() {
        Existence::Unknown
    } else if needs_union_bound(instance) {
        UnionSearch::new(instance, deadline).any_plan()
    } else {
        Prover::new(instance, &likeliest, deadline).any_plan(instance.allowed)
    }
}

/// A cheap plan by local search, or else any.
pub fn improved(instance: &Instance, near: &[usize], deadline: Deadline) -> Existence {
    let found = (instance.dependence.is_independent() && instance.demands().len() > 0).then(|| {
        let mut tester = Tester::convolving(instance, deadline);
        improve::run(&mut tester, near);
        tester.cheapest_certified(f64::MAX)
    });
    found.flatten().map_or_else(|| any(instance, near, deadline), Existence::Found)
}

/// From a feasible plan.
pub fn cheapened(instance: &Instance, plan: Plan, deadline: Deadline) -> Cheapest {
    if needs_union_bound(instance) {
        let mut search = UnionSearch::new(instance, deadline);
        search.best = Some(plan);
        return Cheapest { lower_bound: search.prove(&mut |_| ()), plan: search.best };
    }
    let found = Prover::new(instance, &plan, deadline).cheapen(instance.allowed, plan);
    Cheapest { plan: Some(found.plan), lower_bound: found.lower_bound }
}

pub fn cheapest(
    instance: &Instance,
    near: &[usize],
    deadline: Deadline,
    proof_time: f64,
) -> Cheapest {
    match improved(instance, near, deadline) {
        Existence::Found(plan) => cheapened(instance, plan, deadline.part(proof_time)),
        none => none.into(),
    }
}
