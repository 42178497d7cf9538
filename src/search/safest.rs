//! A local search for the plan with the least risk, whatever it costs.

use super::blend::Blend;
use super::{Tester, obeying};
use crate::model::Plan;

/// Lowers the risk until it is at most `enough` or no single swap helps.
pub fn climb(tester: &mut Tester, start: Plan, enough: f64) -> Plan {
    let instance = tester.instance;
    let mut risk = tester.risk(&start, &[]);
    let blend = Blend::new(instance, &start);
    let mut plan = start;
    // Where nearly every plan misses, swaps show no slope; these starts need none.
    for factor in [0.01, 0.3, 1.0, 3.0] {
        if risk <= enough || tester.out_of_time() {
            return plan;
        }
        let weights = blend.weights(factor);
        let other = obeying::plan(instance, |segment, item| weights.0[segment][item]);
        let other_risk = tester.risk(&other, &[]);
        if other_risk < risk {
            (plan, risk) = (other, other_risk);
        }
    }
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for segment in 0..plan.len() {
            for item in 0..instance.decisions[segment].len() {
                if risk <= enough || tester.out_of_time() {
                    return plan;
                }
                let before = std::mem::replace(&mut plan[segment], item);
                let swapped = if item == before { risk } else { tester.risk(&plan, &[segment]) };
                if swapped < risk {
                    (risk, improved) = (swapped, true);
                } else {
                    plan[segment] = before;
                }
            }
        }
    }
    plan
}
