use crate::analysis::{Evaluated, frontier};
use crate::job::runner::{self, Cancel, Runner};
use crate::job::{Solution, Stage, Stairs, Traffic};
use crate::model::settings::{Method, Output, Settings};
use crate::model::{Goal, Margin, Problem, Requirement, Selection, SolveError};
use crate::report::conditions::Terms;
use crate::report::{
    Alternative, Answer, BreakEven, BreakEvenTerms, Frontier, FrontierPoint, Names, NewData,
};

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
        Runner { threads, cancel: Some(cancel), ..Runner::new(problem, requirement, settings) }
    }

    fn tell_assessing(&self) -> impl Fn(f64) {
        |share| (self.progress)(Progress::Assessing(share))
    }

    /// Finds the cheapest plan that meets the requirement, with all else that the settings ask for.
    pub fn solve(&self) -> Result<Answer, SolveError> {
        let (problem, requirement, settings) = (self.problem, self.requirement, &self.settings);
        if settings.safe && settings.goal != Goal::Cost && settings.margin == Margin::STEADY {
            return Err(SolveError::OnlyForCost);
        }
        let solution = self.runner().solve(&mut |tally| {
            let Solution { stage, best, lower_bound, .. } = tally.solution();
            let cost = best.filter(|best| best.is_feasible()).map(|best| best.cost);
            (self.progress)(Progress::Solving { stage, cost, lower_bound });
        })?;
        let mut answer = Answer::new(&solution, problem, requirement, settings);
        if settings.output == Output::V3 {
            let plans = self.runner().certify(solution.log.shortlist)?;
            let feasible = plans.iter().filter(|plan| plan.is_feasible());
            answer.alternatives = feasible.map(|plan| Alternative::new(plan, problem)).collect();
        }
        if !solution.status.has_plan() && settings.method == Method::Auto {
            answer.take_remedies(
                self.runner().advise(solution.best.as_ref().map(|best| best.plan.clone()))?,
            );
        }
        let (runner, progress) = (self.runner(), &self.tell_assessing());
        let assessed = match solution.best {
            Some(best) if settings.safe && best.is_feasible() => runner
                .safe_plan(best.plan, progress)
                .map(|safe| answer.take_safe_plan(&safe, problem)),
            Some(best) if settings.safe || settings.assess => {
                runner.assess(best.plan, progress).map(|found| answer.take_assessment(&found))
            }
            _ => Ok(()),
        };
        match assessed {
            Ok(()) | Err(SolveError::Cancelled) => Ok(answer),
            Err(error) => Err(error),
        }
    }

    /// The figures of the plan with these options' names, one for each segment in order.
    pub fn evaluate(&self, plan: &[impl AsRef<str>]) -> Result<Evaluated, SolveError> {
        let plan = self.problem.select_known(plan)?;
        let mut figures = self.runner().evaluate(plan.clone())?;
        self.problem.mark_estimates(&plan, &mut figures.cases);
        Ok(figures)
    }

    /// How such a plan will do on new traffic, with the settings' margin.
    pub fn assess(&self, plan: &[impl AsRef<str>]) -> Result<NewData, SolveError> {
        let plan = self.problem.select_known(plan)?;
        let picks = self.problem.all_picks(&plan);
        let terms = Terms::new(self.requirement, &self.settings, self.problem);
        Ok(NewData::new(&self.runner().assess(plan, &self.tell_assessing())?, &picks, terms))
    }

    /// For each option, the price at which an answer of [`solve`](Self::solve) would change. It
    /// takes a search for each, within one time limit in all. Those of a safe plan are among safe plans.
    /// Empty for an answer without a plan, or without the safe plan that was asked for.
    pub fn break_even(&self, answer: &Answer) -> Result<Vec<BreakEven>, SolveError> {
        let Some((runner, plan)) = self.about(answer)? else { return Ok(Vec::new()) };
        let rivals = runner.rivals(plan.clone())?;
        if self.cancel.is_cancelled() {
            return Err(SolveError::Cancelled);
        }
        Ok(BreakEven::all(answer, &plan, &rivals, self.problem))
    }

    /// The nearest terms, shorter and longer, over which another plan would be cheaper than an
    /// answer's. `None` for an answer without a plan, or where all prices are of one kind.
    pub fn break_even_terms(&self, answer: &Answer) -> Result<Option<BreakEvenTerms>, SolveError> {
        let Some((runner, plan)) = self.about(answer)?.filter(|_| self.problem.has_both_kinds())
        else {
            return Ok(None);
        };
        Ok(Some(BreakEvenTerms::new(&runner.crossovers(plan)?, self.problem)))
    }

    /// An answer's plan, and a runner for the traffic that it is the cheapest for.
    fn about(&self, answer: &Answer) -> Result<Option<(Runner<'_>, Selection)>, SolveError> {
        if !answer.safety.map_or(answer.status, |safe| safe.status).has_plan() {
            return Ok(None);
        }
        let names: Vec<_> = answer.plan.iter().map(|pick| &pick.option).collect();
        let traffic = answer.safety.map_or(Traffic::AsMeasured, |_| Traffic::WithMargin);
        Ok(Some((Runner { traffic, ..self.runner() }, self.problem.select(&names)?)))
    }

    /// Every cost at which a higher confidence becomes available, from the requirement's target up
    /// to `to`.
    pub fn frontier(&self, to: f64) -> Result<Frontier, SolveError> {
        let tell = |stairs: &Stairs| (self.progress)(Progress::Tracing(stairs.points.len()));
        let Stairs { mut points, ends } = self.runner().frontier(to, &tell)?;
        frontier::cut_after(&mut points, to);
        let points = points.iter().map(|point| FrontierPoint::new(point, self.problem)).collect();
        Ok(Frontier { points, complete: ends == vec![true; self.runner().shares()] })
    }
}
