//! Which case is on show, and what is known of it.

use super::State;
use crate::analysis::plan_detail::PlanDetail;
use crate::analysis::time_split::TimeSplit;
use crate::model::{CaseIndex, Requirement, SegmentIndex, Selection};

/// A plan in one case.
#[derive(Debug, Clone, PartialEq)]
pub struct Viewed {
    pub plan: Selection,
    pub case: CaseIndex,
}

impl State {
    /// `None` unless the user has chosen one that the data still has.
    pub fn chosen_case(&self) -> Option<CaseIndex> {
        let name = self.chosen_case.as_ref()?;
        self.overview()?.cases.iter().position(|own| own.name == *name).map(CaseIndex)
    }

    pub fn viewed_case(&self) -> CaseIndex {
        self.chosen_case().or(self.shown().map(|shown| shown.binding)).unwrap_or_default()
    }

    /// The segments that it passes through.
    pub fn route(&self) -> &[SegmentIndex] {
        let route = self.overview().and_then(|overview| overview.routes.get(self.viewed_case().0));
        route.map_or(&[], Vec::as_slice)
    }

    /// Those of them that are bought.
    pub fn stops(&self) -> &[SegmentIndex] {
        let stated = self.overview().map_or(0, |overview| overview.stated().len());
        &self.route()[..self.route().partition_point(|own| own.0 < stated)]
    }

    /// What the plan on show is held against in a case.
    pub fn requirement_in(&self, case: CaseIndex) -> Option<Requirement> {
        let (main, delay) = (self.requirement()?, self.shown().and_then(|shown| shown.delay));
        let own =
            self.overview()?.cases.get(case.0).and_then(|own| own.requirement).unwrap_or(main);
        Some(Requirement { limit: delay.unwrap_or(own.limit), target: own.target, ..main })
    }

    /// Whether every case follows the main requirement.
    pub fn has_one_requirement(&self) -> bool {
        self.overview()
            .is_none_or(|overview| overview.cases.iter().all(|own| own.requirement.is_none()))
    }

    pub fn viewed_requirement(&self) -> Option<Requirement> {
        self.requirement_in(self.viewed_case())
    }

    pub(super) fn viewed(&self) -> Option<Viewed> {
        Some(Viewed { plan: self.shown()?.plan.clone(), case: self.viewed_case() })
    }

    fn if_viewed<'a, T>(&self, found: &'a Option<(Viewed, T)>) -> Option<&'a T> {
        let (Viewed { plan, case }, found) = found.as_ref()?;
        (self.shown()?.plan == *plan && self.viewed_case() == *case).then_some(found)
    }

    pub fn detail(&self) -> Option<&PlanDetail> {
        self.if_viewed(&self.results.detail)
    }

    /// Within, it is `None` if too many packets are lost.
    pub fn time_split(&self) -> Option<&Option<TimeSplit>> {
        self.if_viewed(&self.results.split)
    }
}
