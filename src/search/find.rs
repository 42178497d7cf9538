//! Plans that meet all that an instance asks, by the search that suits its cases.

use super::cases::{self, Shape, binding, sites};
use super::proof::Step;
use super::{Cheapest, Existence, together};
use crate::constraint::Instance;
use crate::model::Plan;
use crate::model::deadline::Deadline;

/// Without the requirements that allow every risk, which give a search nothing to steer by.
fn steered(instance: &Instance) -> Instance {
    instance.with_demands(instance.demands().filter(|demand| demand.allowed.value < 1.0)).steering()
}

/// By local search alone.
pub fn guess(instance: &Instance, near: &[usize], deadline: Deadline) -> Option<Plan> {
    let instance = &steered(instance);
    match Shape::of(instance) {
        Shape::Together => together::guess(instance, near, deadline),
        Shape::FewBind => binding::guess(instance, near, deadline),
        Shape::Sites => sites::guess(instance, near, deadline),
    }
}

/// By local search, or else by branch and bound.
pub fn any(instance: &Instance, near: &[usize], deadline: Deadline) -> Existence {
    let instance = &steered(instance);
    match Shape::of(instance) {
        Shape::Together => together::any(instance, near, deadline),
        Shape::FewBind => binding::any(instance, near, deadline),
        Shape::Sites => sites::any(instance, near, deadline),
    }
}

/// Local search may take all of the time, and a proof this share of it.
pub fn cheapest(
    instance: &Instance,
    near: &[usize],
    deadline: Deadline,
    proof_time: f64,
) -> Cheapest {
    let instance = &steered(instance);
    match Shape::of(instance) {
        Shape::Together => together::cheapest(instance, near, deadline, proof_time),
        _ => across_cases(instance, near, deadline.part(proof_time), &mut drop),
    }
}

/// For an instance whose shape is not `Together`.
pub fn across_cases(
    instance: &Instance,
    near: &[usize],
    deadline: Deadline,
    report: &mut dyn FnMut(Step),
) -> Cheapest {
    match Shape::of(instance) {
        Shape::Sites => sites::cheapest(instance, near, deadline, report),
        _ => binding::cheapest(instance, near, deadline, report),
    }
}

/// Whatever it costs, and whether or not it is feasible.
pub fn least_risky(instance: &Instance, near: &[usize], deadline: Deadline) -> Plan {
    match Shape::of(instance) {
        Shape::Together => together::least_risky(instance, near, deadline),
        Shape::FewBind | Shape::Sites => cases::lightest(instance, near),
    }
}
