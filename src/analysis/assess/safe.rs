//! The plan to call safe, or failing that the safest.

use super::{Assessment, Assessor, Verdict};
use crate::compile::{Stressed, well_measured};
use crate::confidence::certify::Effort;
use crate::confidence::judge;
use crate::confidence::sample_size::has_enough;
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Demand, Goal, Plan, Stress};
use crate::search::find;
use crate::search::optimum::Objective;

const MOST_TRIES: u32 = 4;
/// Aims this far inside what the last assessment asks for, since the next will differ a little.
const SLACK: f64 = 0.93;

pub struct Assessed {
    pub plan: Plan,
    pub assessment: Assessment,
}

fn is_well_measured(instance: &Instance, plan: &[usize]) -> bool {
    let is_enough = |demand: Demand| {
        instance
            .parts(plan, demand.case)
            .into_iter()
            .all(|own| has_enough(own, demand.allowed.value))
    };
    instance.demands().all(is_enough)
}

/// Under a stated margin. `solved` is the best plan that holds with it, if a solve found one.
pub fn choose(
    instance: &Instance,
    stress: Stress,
    cheapest: Plan,
    solved: Option<Plan>,
    deadline: Deadline,
) -> Plan {
    let is_allowed = |plan: &Plan| instance.accepts(plan) == Some(true);
    let holds = |plan: &Plan| {
        let single = Stressed::new(&instance.only(plan), stress).instance;
        single.accepts(&vec![0; plan.len()]) == Some(true) && is_well_measured(instance, plan)
    };
    let is_cost_goal = instance.goal == Goal::Cost;
    let is_no_dearer = |other: &Plan| instance.cost(&cheapest) <= instance.cost(other);
    match solved {
        _ if is_cost_goal && solved.iter().all(is_no_dearer) && holds(&cheapest) => cheapest,
        Some(plan) if !is_cost_goal || is_well_measured(instance, &plan) && is_allowed(&plan) => {
            plan
        }
        _ if !is_cost_goal => cheapest,
        _ => {
            let stressed = Stressed::new(&well_measured(instance), stress).instance;
            let candidates = stressed.without_dominated();
            let near = candidates.adopt(instance, solved.as_ref().unwrap_or(&cheapest));
            let plan = least_risky(&candidates, &candidates, &near, deadline);
            instance.locate(&candidates.options(&plan)).filter(is_allowed).unwrap_or(cheapest)
        }
    }
}

impl Assessment {
    /// The most times its allowed risk that a bound comes to, and then the expected risk.
    fn strain(&self, instance: &Instance) -> [f64; 2] {
        let outlooks = self.outlooks.iter().zip(instance.demands());
        let strains = outlooks.map(|(one, demand)| (1.0 - one.low) / demand.allowed.scale());
        [strains.fold(0.0, f64::max), 1.0 - self.main().confidence]
    }
}

/// For steady traffic, whose bound depends on the plan: tightens the targets until a plan is safe.
pub fn tighten(
    assessor: &Assessor,
    cheapest: Assessed,
    deadline: Deadline,
    progress: &mut dyn FnMut(f64),
) -> Assessed {
    let (instance, candidates) =
        (assessor.instance, well_measured(assessor.instance).without_dominated());
    let could_be_safe = is_well_measured(&candidates, &candidates.cheapest_plan());
    let (mut latest, mut best) = (cheapest.assessment.clone(), cheapest);
    let mut plan = candidates.adopt(instance, &best.plan);
    let mut aims: Vec<f64> = instance.demands().map(|one| one.allowed.value / SLACK).collect();
    for attempt in 0..MOST_TRIES {
        if best.assessment.verdict == Verdict::Safe || attempt > 1 && deadline.passed() {
            break;
        }
        // The last try goes all the way, to the least risk that the samples can show.
        let is_all_out = attempt + 1 == MOST_TRIES || !could_be_safe;
        for ((aim, one), demand) in aims.iter_mut().zip(&latest.outlooks).zip(instance.demands()) {
            let is_scarce = one.verdict == Verdict::TooFewSamples;
            let wanted = if is_scarce { demand.allowed.value / 2.0 } else { one.affordable };
            *aim = if is_all_out { 0.0 } else { (wanted.min(*aim) * SLACK).max(0.0) };
        }
        let aimed = |(demand, &aim)| Demand { allowed: AllowedRisk::new(aim), ..demand };
        let tightened = candidates.with_demands(instance.demands().zip(&aims).map(aimed));
        let found = find::cheapest(&tightened, &plan, deadline, 0.1).plan;
        let is_last = found.is_none() || aims.iter().all(|&aim| aim == 0.0);
        plan = found.unwrap_or_else(|| least_risky(&candidates, &tightened, &plan, deadline));
        let own = instance.locate(&candidates.options(&plan)).unwrap_or_else(|| best.plan.clone());
        if own != best.plan && instance.accepts(&own) == Some(true) {
            let mut progress =
                |share: f64| progress(1.0 - (1.0 - share / 2.0) / f64::from(1 << attempt));
            latest = assessor.assess(&own, deadline.part(0.5), &mut progress);
            if latest.strain(instance) < best.assessment.strain(instance) {
                best = Assessed { plan: own.clone(), assessment: latest.clone() };
            }
        }
        for ((aim, one), demand) in aims.iter_mut().zip(&latest.outlooks).zip(instance.demands()) {
            if !one.holds {
                let alone = instance.alone(demand);
                *aim = aim.min(judge(&alone, &alone.part_of(instance, &own), Effort::Estimate).low);
            }
        }
        if is_last {
            break;
        }
    }
    best
}

fn least_risky(
    candidates: &Instance,
    tightened: &Instance,
    near: &[usize],
    deadline: Deadline,
) -> Plan {
    if candidates.budget().is_finite() {
        let best = Objective::Risk.best(
            candidates,
            &|risk, _| 0.95 * risk,
            deadline.part(0.3),
            &mut |_| (),
        );
        return best.reached.map_or(near.to_vec(), |reached| reached.plan);
    }
    // Several requirements are weighed against each other as they were asked.
    let instance = if candidates.demands().len() == 1 { tightened } else { candidates };
    find::least_risky(instance, near, deadline)
}
