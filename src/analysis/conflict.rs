//! A smallest set of conditions that no plan meets together.
//!
//! Every conflict has a member that any given plan fails. So each plan found adds a set that the
//! conflict must touch, and the smallest set that touches them all is tried next.

use crate::constraint::Instance;
use crate::model::Condition;
use crate::model::deadline::Deadline;
use crate::numeric::order::SharedSort;
use crate::search::{Existence, find};

/// A plan of the instance that meets these of its conditions.
fn plan_meeting(instance: &Instance, kept: &[Condition], deadline: Deadline) -> Existence {
    let relaxed = instance.relaxed(&|condition| kept.contains(&condition));
    let Ok(open) = relaxed.filtered(|item| relaxed.constraints().all(|own| own.admits(item)))
    else {
        return Existence::None;
    };
    let open = open.without_dominated();
    match find::any(&open, &open.cheapest_plan(), deadline) {
        Existence::Found(plan) => {
            instance.locate(&open.options(&plan)).map_or(Existence::Unknown, Existence::Found)
        }
        none => none,
    }
}

/// `None` if a plan meets them all, or time runs out.
pub fn smallest_conflict(instance: &Instance, deadline: Deadline) -> Option<Vec<Condition>> {
    let (mut failures, mut tried) = (Vec::new(), Vec::new());
    while !deadline.passed() {
        let plan = match plan_meeting(instance, &tried, deadline) {
            Existence::Found(plan) => plan,
            Existence::None => return Some(tried),
            Existence::Unknown => return None,
        };
        let mut failed: Vec<Condition> =
            instance.failures(&plan).map(|own| own.condition).collect();
        failed.sort_short_by(Ord::cmp);
        failed.dedup();
        if failed.is_empty() || failed.iter().any(|condition| tried.contains(condition)) {
            return None;
        }
        failures.push(failed);
        let mut size = std::mem::take(&mut tried).len();
        while !touch_all(&failures, size, &mut tried, deadline) {
            (size < failures.len() && !deadline.passed()).then(|| size += 1)?;
        }
        tried.sort_short_by(Ord::cmp);
    }
    None
}

/// Grows `chosen` to at most `size` conditions, with one from each set. Returns whether it could.
fn touch_all(
    sets: &[Vec<Condition>],
    size: usize,
    chosen: &mut Vec<Condition>,
    deadline: Deadline,
) -> bool {
    let untouched = sets.iter().filter(|set| !set.iter().any(|member| chosen.contains(member)));
    let Some(smallest) = untouched.min_by_key(|set| set.len()) else { return true };
    if chosen.len() == size || deadline.passed() {
        return false;
    }
    smallest.iter().any(|&member| {
        chosen.push(member);
        let touches = touch_all(sets, size, chosen, deadline);
        chosen.pop_if(|_| !touches);
        touches
    })
}
