//! Whether a plan meets all that an instance asks.

use super::certify::{Certificate, Effort, certify};
use super::union;
use crate::model::{Demand, Dependence, Instance};

/// The risk that the instance holds against its main target, which depends on its dependence.
pub fn judge(instance: &Instance, plan: &[usize], effort: Effort) -> Certificate {
    judge_against(instance, instance.main_demand(), plan, effort)
}

pub fn judge_against(
    instance: &Instance,
    Demand { limit, allowed }: Demand,
    plan: &[usize],
    effort: Effort,
) -> Certificate {
    match instance.dependence {
        Dependence::Independent => certify(&instance.samples(plan), limit, allowed, effort),
        Dependence::Any => union::certify(&instance.samples(plan), limit, allowed),
    }
}

/// By the rules, the budget and every requirement. `None` if it is too close to call.
pub fn accepts(instance: &Instance, plan: &[usize]) -> Option<bool> {
    if instance.cost(plan) > instance.budget || instance.broken_rule(plan).is_some() {
        return Some(false);
    }
    let (parts, mut is_sure) = (instance.samples(plan), true);
    for Demand { limit, allowed } in instance.demands() {
        let meets = match instance.dependence {
            _ if allowed.value >= 1.0 => Some(true),
            Dependence::Independent => certify(&parts, limit, allowed, Effort::Decide).meets,
            Dependence::Any => union::meets(&parts, limit, allowed),
        };
        if meets == Some(false) {
            return meets;
        }
        is_sure &= meets.is_some();
    }
    is_sure.then_some(true)
}
