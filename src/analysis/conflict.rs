//! A smallest set of conditions that no plan meets together.
//!
//! Every conflict has a member that any given plan fails. So each plan found adds a set that the
//! conflict must touch, and the smallest set that touches them all is tried next.

use crate::confidence::certify::Effort;
use crate::confidence::judge_against;
use crate::model::deadline::Deadline;
use crate::model::{Condition, Instance, Item};
use crate::numeric::order::SharedSort;
use crate::search::{Existence, find};

/// Whether the constraint with this index lets a segment take an item.
pub type Allows<'a> = &'a dyn Fn(usize, usize, &Item) -> bool;

pub struct Conditions<'a> {
    /// With every option, whatever is pinned.
    pub instance: &'a Instance,
    pub constraints: usize,
    pub allows: Allows<'a>,
}

impl Conditions<'_> {
    fn only(&self, kept: &[Condition]) -> Instance {
        let has = |condition| kept.contains(&condition);
        let demands = self
            .instance
            .demands()
            .enumerate()
            .filter(|demand| has(Condition::Requirement(demand.0)));
        let mut instance =
            self.instance.with_demands(demands.map(|demand| demand.1)).filtered(|segment, item| {
                (0..self.constraints).all(|index| {
                    !has(Condition::Constraint(index)) || (self.allows)(index, segment, item)
                })
            });
        for item in instance.segments.iter_mut().flatten() {
            item.foes =
                item.foes.iter().copied().filter(|foe| has(Condition::Rule(foe.rule))).collect();
        }
        if has(Condition::Budget) { instance } else { instance.without_budget() }
            .without_dominated()
    }

    fn failed_by(&self, plan: &[usize]) -> Vec<Condition> {
        let (instance, options) = (self.instance, self.instance.options(plan));
        let misses = |&(_, demand): &(usize, _)| {
            !judge_against(instance, demand, plan, Effort::Decide).is_feasible()
        };
        let requirements = instance
            .demands()
            .enumerate()
            .filter(misses)
            .map(|demand| Condition::Requirement(demand.0));
        let met_foes = instance
            .items(plan)
            .flat_map(|item| item.foes.iter())
            .filter(|foe| options[foe.segment] == foe.option);
        let is_broken = |&index: &usize| {
            instance
                .items(plan)
                .enumerate()
                .any(|(segment, item)| !(self.allows)(index, segment, item))
        };
        let mut failed: Vec<_> = requirements
            .chain((instance.cost(plan) > instance.budget).then_some(Condition::Budget))
            .chain(met_foes.map(|foe| Condition::Rule(foe.rule)))
            .chain((0..self.constraints).filter(is_broken).map(Condition::Constraint))
            .collect();
        failed.sort_short_by(Ord::cmp);
        failed.dedup();
        failed
    }

    /// `None` if a plan meets them all, or time runs out.
    pub fn smallest_conflict(&self, deadline: Deadline) -> Option<Vec<Condition>> {
        let (mut failures, mut tried) = (Vec::new(), Vec::new());
        loop {
            let relaxed = self.only(&tried);
            let plan = match find::any(&relaxed, &relaxed.cheapest_plan(), deadline) {
                Existence::Found(plan) => self.instance.locate(&relaxed.options(&plan))?,
                Existence::None => return Some(tried),
                Existence::Unknown => return None,
            };
            let failed = self.failed_by(&plan);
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
    }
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
