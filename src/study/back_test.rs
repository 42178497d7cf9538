//! Plans on a third of the measured time, and holds the verdict against all that came after it.

use std::ops::Range;
use std::sync::Arc;

use serde::Serialize;

use crate::analysis::CertifiedPlan;
use crate::analysis::assess::{Assessment, Verdict};
use crate::confidence::certify::Effort;
use crate::job::runner::Runner;

use crate::compile;
use crate::model::Choice;
use crate::model::Selection;
use crate::model::{Goal, Problem, Samples, Timeline};
use crate::report::{Names, Pick};
use crate::study::StudyError;

/// Each option's time is cut into this many parts, of which a round plans on `PLANNED`.
const PARTS: usize = 6;
const PLANNED: usize = 2;

#[derive(Serialize)]
pub struct Judged {
    pub plan: Vec<Pick>,
    pub cost: f64,
    pub verdict: Verdict,
    pub low: f64,
    /// Its confidence on the later samples.
    pub later: f64,
    /// Whether it met every requirement on them.
    pub met: bool,
}

#[derive(Serialize)]
pub struct Round {
    /// The shares of the time between which the planner's samples lie.
    pub from: f64,
    pub to: f64,
    pub cheapest: Option<Judged>,
    pub safest: Option<Judged>,
}

pub fn can_split(samples: &Samples) -> bool {
    samples.is_ordered() && samples.sequence().len() >= PARTS
}

fn during(problem: &Problem, parts: Range<usize>) -> Result<Problem, StudyError> {
    let mut cut = problem.clone();
    let options = cut.segments.iter_mut().flat_map(|segment| &mut segment.options);
    for whole in options.flat_map(Choice::all_samples_mut).filter(|own| can_split(own)) {
        let cuts = whole.cuts(PARTS);
        let (start, count) =
            (cuts[parts.start].start, cuts[parts.end - 1].end - cuts[parts.start].start);
        let delays = whole.series().into_iter().flatten().skip(start).take(count);
        let all_times = whole.timeline().into_iter().flat_map(Timeline::times);
        let times: Vec<f64> = all_times.skip(start).take(count).collect();
        *whole = Arc::new(Samples::new(delays)?.with_timeline(Timeline::new(&times)));
    }
    Ok(cut)
}

fn round(whole: Runner, first: usize) -> Result<Round, StudyError> {
    let measured = during(whole.problem, first..first + PLANNED)?;
    let later = compile::instance(
        &during(whole.problem, first + PLANNED..PARTS)?,
        whole.requirement,
        whole.settings,
    );
    let judged = |plan: &Selection, assessment: Assessment| {
        let own = later.locate(plan).expect("no option is left out");
        // Under the goal of least delay, the verdict is for the limit that the plan gives.
        let held = if later.goal == Goal::Delay {
            later.with_limit(assessment.main().limit)
        } else {
            later.clone()
        }
        .with_goal(Goal::Cost);
        let certified = CertifiedPlan::new(&held, &own, Effort::Report);
        Judged {
            plan: measured.picks(plan),
            cost: certified.cost,
            verdict: assessment.verdict,
            low: assessment.main().low,
            later: certified.cases[assessment.main().case.0].standing.assured(later.dependence),
            met: certified.is_feasible(),
        }
    };
    let [from, to] = [first, first + PLANNED].map(|part| part as f64 / PARTS as f64);
    let mut round = Round { from, to, cheapest: None, safest: None };
    let runner = Runner { problem: &measured, ..whole };
    let Some(best) = runner.solve(&mut |_| ())?.best.filter(|best| best.is_feasible()) else {
        return Ok(round);
    };
    round.cheapest = Some(judged(&best.plan, runner.assess(best.plan.clone(), &drop)?));
    let safe = runner.safe_plan(best.plan, &drop)?;
    round.safest = Some(judged(&safe.certified.plan, safe.assessment));
    Ok(round)
}

pub fn run(runner: Runner) -> Result<Vec<Round>, StudyError> {
    if !runner.problem.options().flat_map(Choice::all_samples).any(|own| can_split(own)) {
        return Err(StudyError::NothingToSplit(PARTS));
    }
    (0..PARTS - PLANNED).map(|first| round(runner, first)).collect()
}
