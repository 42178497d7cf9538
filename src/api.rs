//! The library's two entry points.

use crate::analysis::Rated;
use crate::confidence::certify::Effort;
use crate::input::{InputError, Reader, Source, cautions};
use crate::job::threads::{self, Runner};
use crate::job::{Tally, Task, Update};
use crate::model::{Instance, Problem, Requirement};
use crate::report::{Alternative, Answer, NewData};
use crate::search::ddals::Output;
use crate::settings::{Method, Settings};

/// Why a solve could not start: bad settings, or a problem too large for the method.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct SolveError(String);

/// A problem that was read from files.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loaded {
    /// What the files hold.
    pub problem: Problem,
    /// Every assumption that the reader made, in plain words.
    pub notes: Vec<String>,
    /// The notes that change what an answer means, such as that the delays are round trips.
    pub cautions: Vec<String>,
}

/// Reads files in any of the layouts of `docs/input.md` as one problem.
pub fn read(sources: Vec<Source>) -> Result<Loaded, InputError> {
    let dataset = Reader::default().read(sources)?;
    Ok(Loaded {
        problem: dataset.problem()?,
        cautions: cautions(&dataset.notes),
        notes: dataset.notes.iter().map(ToString::to_string).collect(),
    })
}

/// Finds the cheapest plan that meets the requirement, on up to four threads. That there is no
/// such plan is an answer, not an error.
pub fn solve(
    problem: &Problem,
    requirement: Requirement,
    settings: &Settings,
) -> Result<Answer, SolveError> {
    answer(Runner { problem, requirement, settings, threads: threads::cores() }, &mut |_| ())
        .map_err(SolveError)
}

pub fn answer(runner: Runner, watch: &mut dyn FnMut(&Tally)) -> Result<Answer, String> {
    let Runner { problem, requirement, settings, .. } = runner;
    let solution = runner.solve(watch)?;
    let mut answer = Answer::new(&solution, problem, requirement, settings);
    if settings.output == Output::V3 {
        let instance = Instance::new(problem, requirement);
        let rated =
            solution.log.shortlist.iter().map(|plan| Rated::new(&instance, plan, Effort::Estimate));
        answer.alternatives = rated
            .filter(|rated| rated.feasible)
            .map(|rated| Alternative::new(&rated, problem))
            .collect();
    }
    let mut follow_ups = Vec::new();
    if !solution.status.has_plan() && settings.method == Method::Auto {
        follow_ups.extend(runner.collect(Task::Advise)?);
    }
    if let Some(best) = solution.best.filter(|_| settings.assess || settings.safe) {
        follow_ups.extend(runner.collect(Task::Assess {
            plan: best.plan,
            find_safe: settings.safe && best.feasible,
        })?);
    }
    for update in follow_ups {
        match update {
            Update::Advice(advice) => answer.advice = Some(advice),
            Update::Assessment(assessment) => {
                answer.new_data = Some(NewData::new(&assessment, &answer.plan, requirement))
            }
            Update::Safest { rated, assessment } => {
                answer.replace_plan(&rated, problem);
                answer.new_data = Some(NewData::new(&assessment, &answer.plan, requirement));
            }
            _ => {}
        }
    }
    Ok(answer)
}
