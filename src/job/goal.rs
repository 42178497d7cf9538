//! A solve for the highest confidence or the least delay.

use super::reporter::Reporter;
use super::{Stage, Update};
use crate::analysis::CertifiedPlan;
use crate::confidence::certify::Effort;
use crate::model::Goal;
use crate::search::optimum::{Best, Objective, Reached};

/// The part of the time for the goal itself. The rest looks for a cheaper plan that is as good.
const GOAL_TIME: f64 = 0.85;

/// Returns whether it finished in time.
pub fn run(reporter: &Reporter) -> bool {
    let objective =
        if reporter.instance.goal == Goal::Delay { Objective::Delay } else { Objective::Risk };
    let (instance, time) =
        (&reporter.instance.without_dominated(), reporter.deadline.part(GOAL_TIME));
    let offer = |reached: &Reached, plan: &[usize], effort| {
        let own = reporter.instance.locate(&instance.options(plan)).expect("it is only narrowed");
        reporter.offer(
            match reached.least.filter(|_| plan == reached.plan) {
                Some(least) => CertifiedPlan::at(reporter.instance, &own, effort, Some(least)),
                None => CertifiedPlan::new(reporter.instance, &own, effort),
            },
            Vec::new(),
        )
    };
    reporter.emit(Update::Progress { stage: Stage::Improving, evaluations: 0 });
    let Best { reached, proven } =
        objective.best(instance, &|beyond, _| beyond, time, &mut |reached| {
            if reporter.is_due() && reached.leaves_time(time.part(0.5)) {
                offer(reached, &reached.plan, Effort::Estimate);
            }
        });
    let in_time = proven || reached.as_ref().map_or(!time.passed(), |own| own.leaves_time(time));
    let has_plan = reached.is_some();
    if let Some(reached) = &reached {
        offer(
            reached,
            &objective.cheapest_as_good(instance, reached, reporter.deadline),
            Effort::Report,
        );
    }
    if proven {
        reporter.emit(if has_plan {
            Update::Unbeaten
        } else {
            Update::Bound { cost: f64::INFINITY, whole: true }
        });
    }
    in_time
}
