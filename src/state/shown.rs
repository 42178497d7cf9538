//! Which plan is on show, and what is known of it.

use super::results::Breather;
use super::{Purpose, State};
use crate::analysis::CertifiedPlan;
use crate::analysis::assess::{Assessment, Verdict};
use crate::analysis::plan_detail::PlanDetail;
use crate::input::cautions;
use crate::job::Status;
use crate::model::Selection;
use crate::report::{Answer, BreakEven};

impl State {
    pub fn is_solving(&self) -> bool {
        self.is_on(|purpose| matches!(purpose, Purpose::Solve(_)))
    }

    pub fn purposes(&self) -> impl Iterator<Item = &Purpose> {
        let is_paused =
            matches!(self.results.breather, Breather::Running(_)) && !self.results.stopped;
        self.pool.purposes().chain(is_paused.then_some(&Purpose::Frontier))
    }

    pub fn is_on(&self, matches: impl Fn(&Purpose) -> bool) -> bool {
        self.purposes().any(matches)
    }

    pub fn adopted(&self) -> Option<Selection> {
        self.overview()?.plan_named(self.work.saved.adopted.as_ref()?)
    }

    /// The search's own plan, if it meets the target.
    pub fn cheapest(&self) -> Option<&CertifiedPlan> {
        self.results.solution.as_ref()?.best.as_ref().filter(|best| best.is_feasible())
    }

    pub fn is_proven_cheapest(&self) -> bool {
        self.results.solution.as_ref().is_some_and(|solution| solution.status == Status::Optimal)
    }

    /// The plan on show: the adopted one, the safe one if that is asked for, or the search's own.
    pub fn shown(&self) -> Option<&CertifiedPlan> {
        let own = self.results.solution.as_ref().and_then(|solution| solution.best.as_ref());
        match self.adopted() {
            Some(plan) => own.filter(|own| own.plan == plan).or(self.results.certified.get(&plan)),
            None => self.results.safest.as_ref().filter(|_| self.work.saved.settings.safe).or(own),
        }
    }

    /// The plan to buy: the cheapest found that is safe on new traffic.
    pub fn recommended(&self) -> Option<&CertifiedPlan> {
        let is_safe = |certified: &&CertifiedPlan| {
            self.results
                .assessments
                .get(&certified.plan)
                .is_some_and(|found| found.verdict == Verdict::Safe)
        };
        self.results.safest.as_ref().filter(is_safe).filter(|_| !self.is_solving())
    }

    pub fn detail(&self) -> Option<&PlanDetail> {
        let (plan, detail) = self.results.detail.as_ref()?;
        (self.shown()?.plan == *plan).then_some(detail)
    }

    pub fn assessment(&self) -> Option<&Assessment> {
        self.results.assessments.get(&self.shown()?.plan)
    }

    /// For the search's own answer, once every option has been tried.
    fn prices(&self, own: &Answer) -> Option<Vec<BreakEven>> {
        let (overview, rivals) = (self.overview()?, &self.results.rivals);
        let is_whole = rivals.len() + overview.segments.len() == overview.options().count()
            && self.has_cost_goal();
        Some(BreakEven::all(own, &self.cheapest().filter(|_| is_whole)?.plan, rivals, overview))
    }

    pub fn answer(&self) -> Option<Answer> {
        let (overview, requirement, solution) =
            (self.overview()?, self.requirement()?, self.results.solution.as_ref()?);
        let mut answer = Answer::new(solution, overview, requirement, &self.work.saved.settings);
        answer.prices = self.prices(&answer).unwrap_or_default();
        if self.adopted().is_some() && self.shown().is_none() {
            return None;
        }
        if let Some(shown) = self
            .shown()
            .filter(|shown| solution.best.as_ref().is_none_or(|own| own.plan != shown.plan))
        {
            answer.replace_plan(shown, overview);
        }
        answer.cautions = cautions(&overview.notes);
        answer.advice = self.results.advice.clone();
        self.assessment().into_iter().for_each(|found| answer.take_assessment(found));
        answer.name_conflict(&self.results.conflict);
        Some(answer)
    }
}
