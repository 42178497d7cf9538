//! A plan that obeys the rules, whatever its delays.

use super::Existence;
use crate::constraint::Instance;
use crate::model::Plan;
use crate::numeric::order::SharedSort;

/// Rules can be as hard as any puzzle, though a planner's are not.
const MOST_TRIES: u32 = 20_000;

struct Search<'a> {
    instance: &'a Instance,
    keys: Vec<Vec<f64>>,
    tries_left: u32,
}

/// Greedily, with a low sum of `key`.
pub fn search(instance: &Instance, key: impl Fn(usize, usize) -> f64) -> Existence {
    let plan = instance.plan_minimising(&key);
    if instance.broken_rule(&plan).is_none() {
        return Existence::Found(plan);
    }
    let of_segment = |segment: usize| {
        (0..instance.decisions[segment].len()).map(|item| key(segment, item)).collect()
    };
    let keys: Vec<Vec<f64>> = (0..instance.len()).map(of_segment).collect();
    let ranked = |keys: &Vec<f64>| {
        let mut items: Vec<usize> = (0..keys.len()).collect();
        items.sort_by_number(|&item| keys[item]);
        items
    };
    let open = keys.iter().map(ranked).collect();
    let mut search = Search { instance, keys, tries_left: MOST_TRIES };
    match search.complete(open) {
        Some(plan) => Existence::Found(plan),
        None if search.tries_left > 0 => Existence::None,
        None => Existence::Unknown,
    }
}

/// The same, or failing that the plan with the least `key`.
pub fn plan(instance: &Instance, key: impl Fn(usize, usize) -> f64) -> Plan {
    search(instance, &key).plan().unwrap_or_else(|| instance.plan_minimising(key))
}

impl Search<'_> {
    /// `open` holds each segment's remaining items, best first.
    fn complete(&mut self, mut open: Vec<Vec<usize>>) -> Option<Plan> {
        let segments = &self.instance.decisions;
        loop {
            self.tries_left = self.tries_left.checked_sub(1)?;
            let plan: Plan =
                open.iter().map(|items| items.first().copied()).collect::<Option<_>>()?;
            let is_in_conflict = |&at: &usize| {
                let mut clashes = false;
                self.instance.propagate(&segments[at][plan[at]], |other, option| {
                    clashes |= segments[other][plan[other]].option == option;
                });
                clashes
            };
            let regret = |at: usize| {
                open[at]
                    .get(1)
                    .map_or(f64::INFINITY, |&next| self.keys[at][next] - self.keys[at][plan[at]])
            };
            // Whoever would lose most by giving way keeps its choice.
            let Some(firm) = (0..plan.len())
                .filter(is_in_conflict)
                .max_by(|&a, &b| regret(a).total_cmp(&regret(b)))
            else {
                return Some(plan);
            };
            let mut kept = open.clone();
            kept[firm].truncate(1);
            self.instance.propagate(&segments[firm][plan[firm]], |other, option| {
                kept[other].retain(|&item| segments[other][item].option != option);
            });
            if let Some(plan) = self.complete(kept) {
                return Some(plan);
            }
            open[firm].remove(0);
        }
    }
}
