//! What to change when no plan meets the requirement.

use serde::{Deserialize, Serialize};

use super::CertifiedPlan;
use crate::confidence::certify::Effort;
use crate::confidence::judge;
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Instance, Plan, limits};
use crate::numeric::decimal;
use crate::search::proof::{Existence, Prover};
use crate::search::{Tester, guaranteed, safest};

/// What would work when no plan meets the requirement. A plan is known for each figure.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Advice {
    /// The best confidence found at this limit, rounded down; `None` if it is about 0.
    pub best_target: Option<f64>,
    /// The least limit found that meets the target, in ms, rounded up to four digits. `None` if
    /// too many packets are lost for any limit to do.
    pub least_limit_ms: Option<f64>,
    /// No plan's risk is more than 2%, or 10⁻⁷, below `best_target`'s, and no lower limit of four
    /// digits works.
    pub proven: bool,
}

pub fn advise(instance: &Instance, deadline: Deadline) -> Advice {
    let instance = &instance.without_dominated();
    let (plan, best_proven) = most_confident(instance, deadline.part(0.5));
    let confidence =
        CertifiedPlan::new(instance, &plan, Effort::Report).assured(instance.dependence);
    let places = (2 - (1.0 - confidence).max(1e-5).log10().floor() as i32).max(3);
    let target = decimal::shift(decimal::shift(confidence, places).floor(), -places);
    let (least_limit_ms, limit_proven) = least_limit(instance, deadline);
    Advice {
        best_target: (target > 0.0).then_some(target),
        least_limit_ms,
        proven: best_proven && limit_proven,
    }
}

/// A plan within the allowed risk, by local search or else by branch and bound.
fn find(instance: &Instance, near: &[usize], deadline: Deadline) -> Result<Plan, Existence> {
    let existence = if instance.dependence.is_independent() {
        let plan = safest::climb(&mut Tester::convolving(instance, deadline), near.to_vec(), 0.0);
        if judge(instance, &plan, Effort::Decide).is_feasible() {
            return Ok(plan);
        }
        Prover::new(instance, &plan, deadline).any_plan(instance.allowed)
    } else if deadline.passed() {
        Existence::Unknown
    } else {
        guaranteed::Search::new(instance, deadline).any_plan()
    };
    match existence {
        Existence::Found(found) => Ok(found.plan),
        none => Err(none),
    }
}

fn most_confident(instance: &Instance, deadline: Deadline) -> (Plan, bool) {
    let mut plan =
        safest::climb(&mut Tester::convolving(instance, deadline), instance.cheapest_plan(), 0.0);
    loop {
        let risk = judge(instance, &plan, Effort::Estimate).low;
        if risk < 1e-9 {
            return (plan, true);
        }
        let better = if risk > 0.99 { (risk * 0.999).min(0.999) } else { risk * 0.995 };
        match find(&instance.with_allowed(AllowedRisk::new(better)), &plan, deadline) {
            Ok(found) => plan = found,
            Err(existence) => return (plan, matches!(existence, Existence::None)),
        }
    }
}

/// Limits of four significant digits, numbered in rising order from 10^-9 ms.
fn limit_at(index: u32) -> f64 {
    decimal::shift(f64::from(1000 + index % 9000), (index / 9000) as i32 - 12)
}

fn least_limit(instance: &Instance, deadline: Deadline) -> (Option<f64>, bool) {
    const LAST: u32 = 18 * 9000;
    debug_assert_eq!(limit_at(LAST), limits::LONGEST_LIMIT_MS);
    let lost_then_slow = |s: usize, item: usize| {
        let samples = &instance.segments[s][item].samples;
        samples.lost_share() * 1e30 + samples.max()
    };
    let mut plan = instance.plan_minimising(lost_then_slow);
    let meets = |plan: &[usize], index| {
        let single = instance.only(plan).with_limit(limit_at(index));
        judge(&single, &vec![0; plan.len()], Effort::Decide).is_feasible()
    };
    if !meets(&plan, LAST) {
        match find(&instance.with_limit(limit_at(LAST)), &plan, deadline) {
            Ok(found) => plan = found,
            Err(existence) => return (None, matches!(existence, Existence::None)),
        }
    }
    let mut works = LAST;
    loop {
        let mut lowest = 0;
        while lowest < works {
            let middle = (lowest + works) / 2;
            if meets(&plan, middle) { works = middle } else { lowest = middle + 1 }
        }
        let Some(tighter) = works.checked_sub(1) else { return (Some(limit_at(0)), true) };
        match find(&instance.with_limit(limit_at(tighter)), &plan, deadline) {
            Ok(found) => (plan, works) = (found, tighter),
            Err(existence) => return (Some(limit_at(works)), matches!(existence, Existence::None)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Requirement;
    use crate::testing::{
        cheapest_by_enumeration, enumerated_risk, every_plan, lumpy_instance, problem, seeded,
    };

    #[test]
    fn both_figures_work_and_neither_can_be_bettered() {
        let mut advised = 0;
        for (seed, mut rng) in seeded(150) {
            let instance = lumpy_instance(&mut rng, 2);
            if cheapest_by_enumeration(&instance).is_some() {
                continue;
            }
            advised += 1;
            let advice = advise(&instance, Deadline::never());
            let risks = every_plan(&instance)
                .into_iter()
                .map(|plan| enumerated_risk(&instance.samples(&plan), instance.limit));
            let (least, said) =
                (risks.fold(1.0, f64::min), 1.0 - advice.best_target.unwrap_or(0.0));
            assert!(
                advice.proven && least <= said + 1e-12 && said <= least * 1.02,
                "seed {seed}: {said}, {least}"
            );

            let works = |limit| cheapest_by_enumeration(&instance.with_limit(limit)).is_some();
            let limit = advice.least_limit_ms;
            assert!(
                limit.map_or(!works(1e6), |limit| works(limit) && !works(limit * 0.999)),
                "seed {seed}"
            );
        }
        assert!(advised > 20);
    }

    #[test]
    fn a_round_confidence_stays_round_and_an_endless_delay_does_not_hide_a_limit() {
        let endless = [1.0, 4e9];
        let mut lossy = [1.0; 100];
        lossy[..7].fill(9.0);
        lossy[0] = f64::INFINITY;
        let problem = problem(&[&[(1.0, &endless), (1.0, &lossy)]]);
        let instance = Instance::new(&problem, Requirement::new(5.0, 0.99).unwrap());
        let advice = advise(&instance, Deadline::never());
        assert_eq!((advice.best_target, advice.least_limit_ms), (Some(0.93), Some(9.0)));
    }
}
