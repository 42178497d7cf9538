use std::ops::ControlFlow;

use crate::analysis::{Evaluated, frontier};
use crate::job::runner::{self, Cancel, Runner};
use crate::job::{Solution, Stage, Task, Update};
use crate::model::settings::{Method, Output, Settings};
use crate::model::{Goal, Problem, Requirement, SolveError};
use crate::report::{Alternative, Answer, BreakEven, Frontier, FrontierPoint, Names, NewData};

/// News from work that is under way.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// From a solve.
    #[non_exhaustive]
    Solving {
        /// How far it has come.
        stage: Stage,
        /// Of the cheapest plan so far that meets the target.
        cost: Option<f64>,
        /// No plan that meets the target costs less.
        lower_bound: Option<f64>,
    },
    /// The share of an assessment, or of a search for a safe plan, that is done.
    Assessing(f64),
    /// How many points the frontier has so far.
    Tracing(usize),
}

/// Answers questions about one problem and requirement.
///
/// ```
/// use ddals::{Requirement, Solver, Source};
///
/// let csv = "segment,option,cost,sample_1,sample_2\nRadio,shared,4,6,14\nRadio,slice,9,2,3\n";
/// let problem = ddals::read(vec![Source::new("path.csv", csv)])?.problem;
/// let solver = Solver::new(&problem, Requirement::new(10.0, 0.5)?);
/// assert_eq!(solver.solve()?.cost, Some(4.0));
/// assert_eq!(solver.evaluate(&["slice"])?.confidence, 1.0);
/// assert_eq!(solver.frontier(0.99)?.points.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Solver<'a> {
    problem: &'a Problem,
    requirement: Requirement,
    settings: Settings,
    threads: usize,
    cancel: Cancel,
    progress: Box<dyn Fn(Progress) + 'a>,
}

/// Finds the cheapest plan that meets the requirement, on up to four threads. That there is no
/// such plan is an answer, not an error. [`Solver`] does this and more.
pub fn solve(
    problem: &Problem,
    requirement: Requirement,
    settings: &Settings,
) -> Result<Answer, SolveError> {
    Solver::new(problem, requirement).settings(settings.clone()).solve()
}

impl<'a> Solver<'a> {
    /// With the default settings, on a thread per core.
    pub fn new(problem: &'a Problem, requirement: Requirement) -> Self {
        Self {
            problem,
            requirement,
            settings: Settings::default(),
            threads: runner::cores(),
            cancel: Cancel::default(),
            progress: Box::new(drop),
        }
    }

    /// How to search.
    pub fn settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// The most threads to use. With one, and always on wasm, all work is on the caller's own.
    pub fn threads(self, count: usize) -> Self {
        Self { threads: if cfg!(target_arch = "wasm32") { 1 } else { count }, ..self }
    }

    /// `hear` is called on the caller's thread.
    pub fn on_progress(self, hear: impl Fn(Progress) + 'a) -> Self {
        Self { progress: Box::new(hear), ..self }
    }

    /// Once cancelled, a solve and a frontier give what they had found, as when time runs out.
    /// The others fail with [`SolveError::Cancelled`].
    pub fn cancelled_by(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    fn runner(&self) -> Runner<'_> {
        let Self { problem, requirement, ref settings, threads, ref cancel, .. } = *self;
        Runner { problem, requirement, settings, threads, cancel: Some(cancel) }
    }

    fn run(
        &self,
        task: Task,
        shares: usize,
        mut hear: impl FnMut(Update),
    ) -> Result<(), SolveError> {
        self.runner().run(task, shares, &mut |_, update| {
            match update {
                Update::Assessing(share) => (self.progress)(Progress::Assessing(share)),
                update => hear(update),
            }
            ControlFlow::Continue(())
        })
    }

    /// Finds the cheapest plan that meets the requirement, with all else that the settings ask for.
    pub fn solve(&self) -> Result<Answer, SolveError> {
        let (problem, requirement, settings) = (self.problem, self.requirement, &self.settings);
        if settings.safe && settings.goal != Goal::Cost {
            return Err(SolveError::OnlyForCost);
        }
        let solution = self.runner().solve(&mut |tally| {
            let Solution { stage, best, lower_bound, .. } = tally.solution();
            let cost = best.filter(|best| best.is_feasible()).map(|best| best.cost);
            (self.progress)(Progress::Solving { stage, cost, lower_bound });
        })?;
        let mut answer = Answer::new(&solution, problem, requirement, settings);
        let mut hear = |update| match update {
            Update::Certified(plans) => {
                let feasible = plans.iter().filter(|plan| plan.is_feasible());
                answer.alternatives =
                    feasible.map(|plan| Alternative::new(plan, problem)).collect();
            }
            Update::Conflict(conditions) => answer.name_conflict(&conditions),
            Update::Advice(advice) => answer.advice = Some(advice),
            Update::Assessment(assessment) => {
                answer.new_data =
                    Some(NewData::new(&assessment, &answer.plan, requirement, &settings.also))
            }
            Update::Safest { certified, assessment } => {
                answer.replace_plan(&certified, problem);
                answer.new_data =
                    Some(NewData::new(&assessment, &answer.plan, requirement, &settings.also));
            }
            _ => {}
        };
        if settings.output == Output::V3 {
            self.run(Task::Certify(solution.log.shortlist), 1, &mut hear)?;
        }
        if !solution.status.has_plan() && settings.method == Method::Auto {
            self.run(Task::Advise, 1, &mut hear)?;
        }
        if let Some(best) = solution.best.filter(|_| settings.assess || settings.safe) {
            self.run(
                Task::Assess { find_safe: settings.safe && best.is_feasible(), plan: best.plan },
                1,
                &mut hear,
            )?;
        }
        Ok(answer)
    }

    /// The figures of the plan with these options' names, one for each segment in order.
    pub fn evaluate(&self, plan: &[impl AsRef<str>]) -> Result<Evaluated, SolveError> {
        let mut found = None;
        self.run(Task::Evaluate(self.problem.select(plan)?), 1, |update| {
            if let Update::Evaluated(evaluated) = update {
                found = Some(evaluated);
            }
        })?;
        found.ok_or(SolveError::Cancelled)
    }

    /// What to expect of such a plan on new traffic, allowing for the luck of its having been
    /// chosen on these samples.
    pub fn assess(&self, plan: &[impl AsRef<str>]) -> Result<NewData, SolveError> {
        let (plan, mut found) = (self.problem.select(plan)?, None);
        let picks = self.problem.picks(&plan);
        self.run(Task::Assess { plan, find_safe: false }, 1, |update| {
            if let Update::Assessment(assessment) = update {
                found =
                    Some(NewData::new(&assessment, &picks, self.requirement, &self.settings.also));
            }
        })?;
        found.ok_or(SolveError::Cancelled)
    }

    /// For each option, the price at which an answer of [`solve`](Self::solve) would change. It
    /// takes a search for each, within one time limit in all. Empty for an answer without a plan.
    pub fn break_even(&self, answer: &Answer) -> Result<Vec<BreakEven>, SolveError> {
        let names: Vec<_> = answer.plan.iter().map(|pick| &pick.option).collect();
        if !answer.status.has_plan() {
            return Ok(Vec::new());
        }
        let (plan, mut rivals) = (self.problem.select(&names)?, Vec::new());
        self.run(Task::Rivals(plan.clone()), self.runner().shares(), |update| {
            if let Update::Rival(rival) = update {
                rivals.push(rival);
            }
        })?;
        if self.cancel.is_cancelled() {
            return Err(SolveError::Cancelled);
        }
        Ok(BreakEven::all(answer, &plan, &rivals, self.problem))
    }

    /// Every cost at which a higher confidence becomes available, from the requirement's target up
    /// to `to`.
    pub fn frontier(&self, to: f64) -> Result<Frontier, SolveError> {
        let (shares, mut points, mut proven_shares) = (self.runner().shares(), Vec::new(), 0);
        self.run(Task::Frontier { to }, shares, |update| match update {
            Update::Point(point) => {
                frontier::merge(&mut points, point);
                (self.progress)(Progress::Tracing(points.len()));
            }
            Update::Done { complete } => proven_shares += usize::from(complete),
            _ => {}
        })?;
        frontier::cut_after(&mut points, to);
        let points = points.iter().map(|point| FrontierPoint::new(point, self.problem)).collect();
        Ok(Frontier { points, complete: proven_shares == shares })
    }
}
