//! Each task as a call with a result of its own type.

use std::ops::ControlFlow;

use super::runner::Runner;
use super::{Remedies, SafePlan, Safety, Solution, Stairs, Tally, Task, Traffic, Update};
use crate::analysis::assess::Assessment;
use crate::analysis::break_even::Rival;
use crate::analysis::crossover::Crossovers;
use crate::analysis::{CertifiedPlan, Evaluated};
use crate::model::{Selection, SolveError};

impl Runner<'_> {
    /// Gathers what all shares report.
    fn gather<T: Default>(
        self,
        task: Task,
        shares: usize,
        mut record: impl FnMut(&mut T, Update),
    ) -> Result<T, SolveError> {
        let mut result = T::default();
        self.run(task, shares, &mut |_, update| {
            record(&mut result, update);
            ControlFlow::Continue(())
        })?;
        Ok(result)
    }

    pub fn advise(self, closest: Option<Selection>) -> Result<Remedies, SolveError> {
        self.gather(Task::Advise(closest), 1, Remedies::record)
    }

    pub fn frontier(self, to: f64, watch: &dyn Fn(&Stairs)) -> Result<Stairs, SolveError> {
        self.gather(Task::Frontier { to }, self.shares(), |stairs: &mut Stairs, update| {
            stairs.record(update);
            watch(stairs);
        })
    }

    pub fn rivals(self, plan: Selection) -> Result<Vec<Rival>, SolveError> {
        self.gather(Task::Rivals(plan), self.shares(), |all: &mut Vec<Rival>, update| {
            if let Update::Rival(rival) = update {
                all.push(rival);
            }
        })
    }

    pub fn certify(self, plans: Vec<Selection>) -> Result<Vec<CertifiedPlan>, SolveError> {
        self.gather(Task::Certify(plans), 1, |all, update| {
            if let Update::Certified(plans) = update {
                *all = plans;
            }
        })
    }

    pub fn crossovers(self, plan: Selection) -> Result<Crossovers, SolveError> {
        self.ask(Task::Crossovers(plan), &drop, |update| {
            if let Update::Crossovers(found) = update { Some(found) } else { None }
        })
    }

    pub fn evaluate(self, plan: Selection) -> Result<Evaluated, SolveError> {
        self.ask(Task::Evaluate(plan), &drop, |update| {
            if let Update::Evaluated(found) = update { Some(found) } else { None }
        })
    }

    pub fn solve(self, watch: &mut dyn FnMut(&Tally)) -> Result<Solution, SolveError> {
        let mut tally = Tally::default();
        self.run(Task::Solve, self.shares(), &mut |index, update| {
            tally.record(index, update);
            watch(&tally);
            if tally.is_settled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        let solution = tally.solution();
        let is_cut_short = !tally.is_settled() && solution.status.is_open();
        Ok(Solution { timed_out: solution.timed_out || is_cut_short, ..solution })
    }

    /// Runs a task in one piece, and returns the last update that `pick` takes. `progress` hears the
    /// share of an assessment that is done.
    fn ask<T>(
        self,
        task: Task,
        progress: &dyn Fn(f64),
        pick: impl Fn(Update) -> Option<T>,
    ) -> Result<T, SolveError> {
        let mut found = None;
        self.run(task, 1, &mut |_, update| {
            match update {
                Update::Assessing(share) => progress(share),
                update => found = pick(update).or(found.take()),
            }
            ControlFlow::Continue(())
        })?;
        found.ok_or(SolveError::Cancelled)
    }

    pub fn assess(self, plan: Selection, progress: &dyn Fn(f64)) -> Result<Assessment, SolveError> {
        self.ask(Task::Assess(plan), progress, |update| match update {
            Update::Assessment(assessment) => Some(assessment),
            _ => None,
        })
    }

    /// `cheapest` is the plain solve's plan, which is feasible.
    pub fn safe_plan(
        self,
        cheapest: Selection,
        progress: &dyn Fn(f64),
    ) -> Result<SafePlan, SolveError> {
        let solve = |_| Self { traffic: Traffic::WithMargin, ..self }.solve(&mut |_| ());
        let solution = self.settings.margin.stress().map(solve).transpose()?;
        let solved = solution.as_ref().and_then(Solution::feasible).map(|best| best.plan.clone());
        self.ask(Task::ChooseSafe { cheapest, solved }, progress, |update| {
            let Update::Safest { certified, assessment } = update else { return None };
            let safety = Safety::new(solution.as_ref(), assessment.verdict, self.settings.goal);
            Some(SafePlan { certified, assessment, safety })
        })
    }
}
