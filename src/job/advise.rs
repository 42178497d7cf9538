//! What to say when no plan meets all that was asked.

use super::Update;
use crate::analysis::advice::advise;
use crate::analysis::conflict::smallest_conflict;
use crate::analysis::ways_out::DeadEnd;
use crate::constraint::Instance;
use crate::constraint::Pins;
use crate::model::deadline::{Clock, Deadline};
use crate::model::settings::Settings;
use crate::model::{Goal, Problem, SolveError};
use crate::search::optimum::Objective;

/// For the conflict, the advice and the ways out together, unless the time limit is lower.
const SECONDS: f64 = 12.0;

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
        Goal::Confidence => Objective::Risk.loosest(instance),
        Goal::Delay => Objective::Delay.loosest(instance),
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
        let deadline = Deadline::after(settings.time_limit.min(SECONDS), clock);
        let has_several =
            !whole.is_plain() || whole.budget().is_finite() || !settings.constraints.is_empty();
        let mut conditions = without_goal(whole);
        if !settings.constraints.is_empty() {
            conditions = conditions.and(Pins::new(problem, &settings.constraints)?);
        }
        let conflict =
            has_several.then(|| smallest_conflict(&conditions, deadline.part(0.33))).flatten();
        conflict.iter().cloned().map(Update::Conflict).for_each(&mut *emit);
        let advice =
            (instance.goal == Goal::Cost).then(|| advise(instance, deadline.part(0.5))).flatten();
        advice.iter().cloned().map(Update::Advice).for_each(&mut *emit);
        let dead_end = DeadEnd {
            instance: &without_goal(instance),
            conflict: conflict.as_deref(),
            advice: advice.as_ref(),
            closest,
        };
        emit(Update::WaysOut(dead_end.ways_out(deadline)));
        Ok(advice.is_none_or(|advice| advice.proven))
    }
}
