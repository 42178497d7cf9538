//! The plan to show where several requirements are asked, and no plan meets them all.

use super::find;
use crate::confidence::certify::{Effort, certify};
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Demand, Plan};
use crate::numeric::tolerance::RISK_DUST;

const HALVINGS: u32 = 6;
/// It is only an illustration, and must not hold up the answer.
const SECONDS: f64 = 1.0;
const PART_OF_TIME: f64 = 0.3;

/// With at least this much risk allowed for each demand.
fn loosened(instance: &Instance, risk: impl Fn(Demand) -> f64) -> Instance {
    instance.with_demands(instance.demands().map(|own| match risk(own) {
        risk if risk > own.allowed.value => Demand { allowed: AllowedRisk::new(risk), ..own },
        _ => own,
    }))
}

/// Lowers the highest risk among the demands that `start` fails, and then buys no more than that takes.
pub fn refined(instance: &Instance, start: Plan, deadline: Deadline) -> Plan {
    if instance.demands().len() < 2
        || !instance.dependence.is_independent()
        || instance.broken_rule(&start).is_some()
    {
        return start;
    }
    let deadline = deadline.part(PART_OF_TIME.min(SECONDS / deadline.seconds_left().max(SECONDS)));
    let risk = |plan: &Plan, own: Demand| {
        certify(&instance.parts(plan, own.case), own.limit, own.allowed, Effort::Estimate).high
    };
    let highest = |plan: &Plan| {
        let failed = instance
            .demands()
            .map(|own| Some(risk(plan, own)).filter(|risk| *risk > own.allowed.value));
        failed.flatten().fold(0.0, f64::max)
    };
    let mut failed = instance.demands().map(|own| own.allowed.scale()).fold(1.0, f64::min);
    let (mut reached, mut plan) = (highest(&start), start);
    for _ in (0..HALVINGS).take_while(|_| !deadline.passed()) {
        let halfway = (failed * reached).sqrt();
        match find::guess(&loosened(instance, |_| halfway), &plan, deadline.part(0.5)) {
            Some(better) => (reached, plan) = (highest(&better), better),
            None => failed = halfway,
        }
    }
    if deadline.passed() {
        return plan;
    }
    let as_good = loosened(instance, |own| risk(&plan, own) + RISK_DUST);
    let cheaper = find::cheapest(&as_good, &plan, deadline, 1.0).plan;
    cheaper.filter(|own| instance.cost(own) < instance.cost(&plan)).unwrap_or(plan)
}
