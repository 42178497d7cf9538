//! Which plan is on show, and what is known of it.

use super::{Check, Purpose, State};
use crate::analysis::CertifiedPlan;
use crate::analysis::assess::{Assessment, Verdict};
use crate::analysis::crossover::Crossovers;

use crate::analysis::swaps::Swap;

use crate::analysis::ways_out::{Change, WayOut};
use crate::input::cautions;
use crate::job::{SafePlan, Status, Traffic};
use crate::model::{SegmentIndex, Selection, SolveError};
use crate::report::{Answer, BreakEven, BreakEvenTerms};

const MOST_ALTERNATIVES: usize = 4;

/// The position of the switch between plans.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Showing {
    /// The search's own answer, which under another goal is the best by that.
    Cheapest,
    Safe,
    /// One that the user has picked.
    Other,
}

impl State {
    pub fn is_solving(&self) -> bool {
        self.is_on(|purpose| matches!(purpose, Purpose::Solve(_)))
    }

    pub fn purposes(&self) -> impl Iterator<Item = &Purpose> {
        self.pool.purposes()
    }

    pub fn is_on(&self, matches: impl Fn(&Purpose) -> bool) -> bool {
        self.purposes().any(matches)
    }

    pub fn refusal_of(&self, purpose: &Purpose) -> Option<&SolveError> {
        self.results.refusals.iter().find(|refusal| refusal.0 == *purpose).map(|refusal| &refusal.1)
    }

    pub fn adopted(&self) -> Option<Selection> {
        self.overview()?.plan_named(self.work.saved.adopted.as_ref()?)
    }

    /// The search's own plan, if it meets the target.
    pub fn cheapest(&self) -> Option<&CertifiedPlan> {
        self.results.solution.as_ref()?.feasible()
    }

    pub fn is_proven_cheapest(&self) -> bool {
        self.results.solution.as_ref().is_some_and(|solution| solution.status == Status::Optimal)
    }

    pub fn has_stated_margin(&self) -> bool {
        self.work.saved.settings.margin.stress().is_some()
    }

    /// The best plan that is safe on new traffic.
    pub fn safe(&self) -> Option<&SafePlan> {
        self.results.safest.as_ref().filter(|safest| safest.assessment.verdict == Verdict::Safe)
    }

    /// Whether one may still come.
    pub fn is_seeking_safe(&self) -> bool {
        let results = &self.results;
        (self.is_solving() || self.cheapest().is_some())
            && results.safest.is_none()
            && !results.stopped
            && self.refusal_of(&Purpose::ChooseSafe).is_none()
    }

    /// Where no plan is safe, the switch falls back to the cheapest.
    pub fn showing(&self) -> Showing {
        let is_own = |plan| self.cheapest().is_some_and(|own| own.plan == plan);
        match self.adopted() {
            Some(plan) if is_own(plan.clone()) => Showing::Cheapest,
            Some(plan) if self.safe().is_some_and(|safe| safe.certified.plan == plan) => {
                Showing::Safe
            }
            Some(_) => Showing::Other,
            None if !self.work.saved.settings.safe => Showing::Cheapest,
            None if self.safe().is_some() || self.is_seeking_safe() => Showing::Safe,
            None => Showing::Cheapest,
        }
    }

    pub fn shown(&self) -> Option<&CertifiedPlan> {
        match self.showing() {
            Showing::Cheapest => self.results.solution.as_ref()?.best.as_ref(),
            Showing::Safe => self.safe().map(|safe| &safe.certified),
            Showing::Other => self.results.certified.get(&self.adopted()?),
        }
    }

    /// The cheapest other plans that the search met.
    pub fn alternatives(&self) -> impl Iterator<Item = &CertifiedPlan> {
        let (results, named) =
            (&self.results, [self.cheapest(), self.safe().map(|safe| &safe.certified)]);
        let is_other = move |own: &&CertifiedPlan| {
            own.is_feasible() && named.iter().flatten().all(|known| known.plan != own.plan)
        };
        let listed = results.solution.iter().flat_map(|own| &own.log.shortlist);
        listed
            .filter_map(|plan| results.certified.get(plan))
            .filter(is_other)
            .take(MOST_ALTERNATIVES)
    }

    /// Whether a better plan may yet take the place of the one on show.
    pub fn is_provisional(&self) -> bool {
        self.is_solving()
            || self.is_reading()
            || self.showing() == Showing::Safe && self.safe().is_none()
    }

    /// For each option of the segment.
    pub fn swaps(&self, segment: SegmentIndex) -> Option<&Vec<Swap>> {
        let (plan, found) = self.results.swaps.as_ref()?;
        found.get(&segment).filter(|_| self.shown().is_some_and(|shown| shown.plan == *plan))
    }

    pub fn assessment(&self) -> Option<&Assessment> {
        self.results.assessments.get(&self.shown()?.plan)
    }

    pub fn check(&self) -> Option<&Check> {
        self.results
            .check
            .as_ref()
            .filter(|check| self.shown().is_some_and(|own| own.plan == check.plan))
    }

    pub fn has_failed_check(&self) -> bool {
        let outcome = self.check().and_then(|check| check.outcome.as_ref()?.as_ref().ok());
        outcome.is_some_and(|found| found.standings.iter().any(|own| !own.standing.meets))
    }

    /// What the plan on show is the cheapest for, if anything.
    pub fn priced_traffic(&self) -> Option<Traffic> {
        self.cheapest().and(self.shown()).filter(|_| self.has_cost_goal())?;
        match self.showing() {
            Showing::Cheapest => Some(Traffic::AsMeasured),
            Showing::Safe => Some(Traffic::WithMargin),
            Showing::Other => None,
        }
    }

    pub fn crossovers(&self) -> Option<&Crossovers> {
        self.results.crossovers[self.priced_traffic()? as usize].as_ref()
    }

    /// Once every option has been tried.
    fn prices(&self, answer: &Answer) -> Option<Vec<BreakEven>> {
        let (overview, rivals) =
            (self.overview()?, &self.results.rivals[self.priced_traffic()? as usize]);
        (rivals.len() + overview.segments.len() == overview.options().count()).then_some(())?;
        Some(BreakEven::all(answer, &self.shown()?.plan, rivals, overview))
    }

    /// Where no plan is safe: what would make one so.
    pub fn ways_to_safety(&self) -> Vec<WayOut> {
        let Some(safest) = self.results.safest.as_ref().filter(|_| self.safe().is_none()) else {
            return Vec::new();
        };
        let budget = safest.safety.cost_over_budget.map(|cost| WayOut(vec![Change::budget(cost)]));
        // The bound for steady traffic moves with the requirement, so its figures promise nothing.
        let figures = self.has_stated_margin().then(|| safest.assessment.ways_to_safety());
        budget.into_iter().chain(figures.into_iter().flatten()).collect()
    }

    /// About the plan on show. `None` while that is awaited.
    pub fn answer(&self) -> Option<Answer> {
        let (overview, requirement, solution) =
            (self.overview()?, self.requirement()?, self.results.solution.as_ref()?);
        let mut answer = Answer::new(solution, overview, requirement, &self.work.saved.settings);
        answer.settings.safe = self.showing() == Showing::Safe;
        match self.showing() {
            Showing::Cheapest => {}
            Showing::Safe => answer.take_safe_plan(self.safe()?, overview),
            Showing::Other => answer.replace_plan(self.shown()?, overview),
        }
        self.assessment().into_iter().for_each(|found| answer.take_assessment(found));
        answer.prices = self.prices(&answer).unwrap_or_default();
        answer.cautions = cautions(&overview.notes);
        answer.other_terms = self.crossovers().map(|found| BreakEvenTerms::new(found, overview));
        answer.take_remedies(self.results.remedies.clone());
        Some(answer)
    }
}
