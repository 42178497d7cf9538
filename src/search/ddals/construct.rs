//! The constructive procedure: a first feasible plan, by surrogate weights.

use crate::model::{Path, Plan};
use crate::numeric::tolerance::TINY;
use crate::search::Tester;
use crate::search::weights::Weights;

/// Each item's value per unit of weight, where value is what it saves on the dearest of all.
pub fn utilities(path: &Path, weights: &Weights) -> Vec<Vec<f64>> {
    let dearest = path.decisions.iter().flatten().map(|item| item.cost).fold(0.0, f64::max);
    let segments = path.decisions.iter().zip(&weights.0);
    segments
        .map(|(items, weights)| {
            items
                .iter()
                .zip(weights)
                .map(|(item, weight)| (dearest - item.cost) / weight.max(TINY))
                .collect()
        })
        .collect()
}

pub fn most_useful(path: &Path, weights: &Weights) -> Plan {
    let utilities = utilities(path, weights);
    path.plan_minimising(|segment, item| -utilities[segment][item])
}

/// Moves the heaviest choice to the next lighter one until the plan is feasible. Returns whether
/// it is; if not, the plan is the lightest.
pub fn lighten_until_feasible(tester: &mut Tester, weights: &Weights, plan: &mut Plan) -> bool {
    lighten_by(tester, weights, plan, |segment, item| weights.0[segment][item])
}

/// The same, lightening the choice with the highest `urgency` first.
pub fn lighten_by(
    tester: &mut Tester,
    weights: &Weights,
    plan: &mut Plan,
    urgency: impl Fn(usize, usize) -> f64,
) -> bool {
    let mut lighter: Vec<_> =
        plan.iter().enumerate().map(|(s, &item)| weights.next_lighter(s, item)).collect();
    while !tester.is_feasible(plan, &[]) {
        if tester.out_of_time() {
            *plan = weights.lightest_plan(tester.instance);
            return tester.is_feasible(plan, &[]);
        }
        let movable =
            lighter.iter().enumerate().filter_map(|(segment, item)| Some((segment, (*item)?)));
        let most_urgent =
            movable.max_by(|a, b| urgency(a.0, plan[a.0]).total_cmp(&urgency(b.0, plan[b.0])));
        let Some((segment, item)) = most_urgent else { return false };
        plan[segment] = item;
        lighter[segment] = weights.next_lighter(segment, item);
    }
    true
}
