//! Every method on one problem.

use super::update::{Trial, TrialResult, Update};
use super::{Share, Tally, solve};
use crate::constraint::Instance;
use crate::model::deadline::{Clock, Deadline};
use crate::model::settings::{Method, Settings};
use crate::numeric::tolerance::SAME_COST;
use crate::search::Milestone;

impl Trial {
    pub fn run(instance: &Instance, settings: &Settings, clock: Clock) -> Self {
        let (start, mut tally) = (clock(), Tally::default());
        let deadline = Deadline::after(settings.time_limit, clock);
        let finished =
            solve::run(instance, settings, 1, deadline, &mut |update| tally.record(0, update));
        let outcome = finished.map(|complete| {
            tally.record(0, Update::Done { complete });
            let super::Solution { status, best, evaluations, log, timed_out, .. } =
                tally.solution();
            let mut milestones = log.milestones;
            // The proof's plans come from no evaluation, so they show at the end.
            let last = best.as_ref().filter(|best| {
                best.is_feasible()
                    && milestones
                        .last()
                        .is_some_and(|last| best.cost < last.cost * (1.0 - SAME_COST))
            });
            milestones.extend(last.map(|best| Milestone { evaluations, cost: best.cost }));
            TrialResult { status, best, evaluations, milestones, timed_out }
        });
        Self { method: settings.method, seconds: clock() - start, outcome }
    }
}

pub fn run(
    instance: &Instance,
    settings: &Settings,
    share: Share,
    clock: Clock,
    report: &mut dyn FnMut(Trial),
) {
    for method in Method::ALL.into_iter().skip(share.index).step_by(share.count) {
        report(Trial::run(instance, &Settings { method, ..settings.clone() }, clock));
    }
}
