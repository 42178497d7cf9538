//! Tries every plan that could beat the best so far.

use crate::model::SolveError;
use crate::search::Tester;

const MOST_DIGITS: f64 = 12.0;

/// With `certified`, the certifier judges each plan in place of the tester's evaluator. Returns
/// whether that has proven the outcome.
pub fn run(tester: &mut Tester, certified: bool) -> Result<bool, SolveError> {
    let instance = tester.instance;
    let digits: f64 = instance.decisions.iter().map(|items| libm::log10(items.len() as f64)).sum();
    if digits > MOST_DIGITS {
        return Err(SolveError::TooManyPlans(digits));
    }
    let (mut plan, mut proven, mut budget) = (vec![0; instance.len()], certified, f64::MAX);
    for step in 0_u64.. {
        // Most steps evaluate nothing, and so never reach the tester's own look at the clock.
        if tester.out_of_time() || step.is_multiple_of(1024) && tester.deadline.passed() {
            break;
        }
        if instance.cost(&plan) <= budget {
            if certified {
                let (verdict, allowed) = (instance.accepts(&plan), instance.allowed.value);
                proven &= verdict.is_some();
                let risk = tester.estimate(&plan);
                let risk = if verdict == Some(true) {
                    risk.min(allowed)
                } else {
                    risk.max(allowed.next_up())
                };
                tester.record(&plan, risk);
            } else {
                tester.risk(&plan, &[0]);
            }
            budget = tester
                .shortlist
                .cheapest
                .first()
                .map_or(budget, |best| instance.just_below(best.cost));
        }
        let Some(carry) = (0..plan.len()).find(|&s| plan[s] + 1 < instance.decisions[s].len())
        else {
            return Ok(proven);
        };
        plan[..carry].fill(0);
        plan[carry] += 1;
    }
    Ok(false)
}
