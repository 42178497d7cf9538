//! DDALS's steps one by one, for those who want to watch it work.

use serde::{Deserialize, Serialize};

use crate::confidence::{Convolution, Evaluator};
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::settings::{Method, Settings};
use crate::model::{Goal, Plan, Selection, SolveError};
use crate::numeric::random;
use crate::search::Tester;
use crate::search::ddals::{self, Move};

/// Of a longer search, the first steps and the last are kept.
const MOST_STEPS: usize = 400;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TraceStep {
    pub by: Move,
    pub plan: Selection,
    pub cost: f64,
    /// An estimate.
    pub confidence: f64,
    pub evaluations: u64,
}

/// The same search as a solve's with these settings. Steps that change nothing are left out.
pub fn run(
    instance: &Instance,
    settings: &Settings,
    deadline: Deadline,
) -> Result<Vec<TraceStep>, SolveError> {
    if instance.goal != Goal::Cost {
        return Err(SolveError::NeedsCostGoal(Method::Ddals));
    }
    if instance.case_count() > 1 {
        return Err(SolveError::NeedsOneCase(Method::Ddals));
    }
    if !instance.dependence.is_independent() {
        return Err(SolveError::NeedsIndependence(Method::Ddals));
    }
    let steering = &instance.without_budget().steering();
    let evaluator =
        settings.evaluator.build(steering, settings.draws, random::stream(settings.seed, 1))?;
    let (mut tester, mut judge) =
        (Tester::new(steering, evaluator, deadline), Convolution::new(instance));
    let mut steps: Vec<TraceStep> = Vec::new();
    let mut watch = |by: Move, plan: &Plan, evaluations: u64| {
        let options = instance.options(plan);
        if steps.last().is_none_or(|last| last.plan != options || by == Move::FurtherSwap) {
            steps.truncate(MOST_STEPS - 1);
            let cost = instance.exact_cost(plan);
            let confidence = 1.0 - judge.risk(plan, &[]);
            steps.push(TraceStep { by, plan: options, cost, confidence, evaluations });
        }
    };
    ddals::run_watched(
        &mut tester,
        settings.into(),
        &mut random::seeded(settings.seed),
        &mut watch,
    );
    Ok(steps)
}
