//! What to say when no plan meets all that was asked.

use super::Update;
use super::constrain::Restriction;
use crate::analysis::advice::advise;
use crate::analysis::conflict::Conditions;
use crate::analysis::ways_out::DeadEnd;
use crate::model::deadline::{Clock, Deadline};
use crate::model::settings::Settings;
use crate::model::{Goal, Instance, Problem, SolveError};
use crate::search::best::Dial;

/// For each of the conflict, the advice and the ways out.
const SECONDS: f64 = 4.0;

pub struct Advising<'a> {
    pub problem: &'a Problem,
    /// With every option, and with those that the pins leave.
    pub whole: &'a Instance,
    pub instance: &'a Instance,
    pub settings: &'a Settings,
}

/// With the side of the main requirement that the goal ignores as loose as can be.
fn without_goal(instance: &Instance) -> Instance {
    match instance.goal {
        Goal::Cost => instance.clone(),
        Goal::Confidence => Dial::Risk.loosest(instance),
        Goal::Delay => Dial::Delay.loosest(instance),
    }
    .with_goal(Goal::Cost)
}

impl Advising<'_> {
    /// Returns whether the advice is proven.
    pub fn run(
        &self,
        closest: Option<&[usize]>,
        clock: Clock,
        emit: &mut dyn FnMut(Update),
    ) -> Result<bool, SolveError> {
        let Self { problem, whole, instance, settings } = *self;
        let deadline = || Deadline::after(settings.time_limit.min(SECONDS), clock);
        let restrictions = Restriction::all(problem, &settings.constraints)?;
        let has_several = !whole.is_plain() || whole.budget.is_finite() || !restrictions.is_empty();
        let conditions = Conditions {
            instance: &without_goal(whole),
            constraints: restrictions.len(),
            allows: &|index, segment, item| restrictions[index].allows(segment, item),
        };
        let conflict = has_several.then(|| conditions.smallest_conflict(deadline())).flatten();
        conflict.iter().cloned().map(Update::Conflict).for_each(&mut *emit);
        let advice = (instance.goal == Goal::Cost).then(|| advise(instance, deadline())).flatten();
        advice.iter().cloned().map(Update::Advice).for_each(&mut *emit);
        let dead_end = DeadEnd {
            instance: &without_goal(instance),
            conflict: conflict.as_deref(),
            advice: advice.as_ref(),
            closest,
        };
        emit(Update::WaysOut(dead_end.ways_out(deadline())));
        Ok(advice.is_none_or(|advice| advice.proven))
    }
}
