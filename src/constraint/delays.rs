//! Each case's delay must meet each of its limits with the required probability.

use std::sync::Arc;

use super::{Constraint, Failure, Taken};
use crate::confidence::certify::{Effort, certify};
use crate::confidence::union;
use crate::model::{CaseIndex, Condition, Demand, Item, Samples, SegmentIndex};

/// Who passes through which segments, where there are several cases.
#[derive(Debug)]
pub struct Routes {
    /// For each case, rising.
    pub segments: Vec<Vec<SegmentIndex>>,
    /// For each segment, the one case that it is bought for.
    pub buyers: Vec<Option<CaseIndex>>,
}

#[derive(Debug, Clone)]
pub struct Delays {
    pub demands: Vec<Demand>,
    /// Without them there is one case, which passes through every decision.
    pub routes: Option<Arc<Routes>>,
}

fn samples_in(item: &Item, case: CaseIndex) -> &Arc<Samples> {
    item.by_case.as_ref().map_or(&item.samples, |laws| laws.of(case))
}

impl Delays {
    /// `None` if the case doesn't pass through the item's segment.
    pub fn law<'a>(&self, item: &'a Item, case: CaseIndex) -> Option<&'a Arc<Samples>> {
        let passes =
            |routes: &Arc<Routes>| routes.segments[case.0].binary_search(&item.segment).is_ok();
        self.routes.as_ref().is_none_or(passes).then(|| samples_in(item, case))
    }

    /// The delays that add up on a case's route.
    pub fn parts<'a>(&self, plan: Taken<'a>, case: CaseIndex) -> Vec<&'a Samples> {
        let Some(routes) = &self.routes else { return plan.path.samples(plan.plan) };
        let items = routes.segments[case.0].iter().filter_map(|&segment| plan.of(segment));
        items.map(|item| &**samples_in(item, case)).collect()
    }

    /// `None` if it is too close to call.
    pub fn meets(&self, plan: Taken, Demand { limit, allowed, case, .. }: Demand) -> Option<bool> {
        match plan.path.dependence.is_independent() {
            _ if allowed.value >= 1.0 => Some(true),
            true => certify(&self.parts(plan, case), limit, allowed, Effort::Decide).meets,
            false => union::meets(&self.parts(plan, case), limit, allowed),
        }
    }

    /// The cases in which an item's delays may differ.
    pub fn cases_of(&self, item: &Item) -> impl Iterator<Item = CaseIndex> + use<> {
        let routes = self.routes.as_deref();
        match routes.and_then(|routes| routes.buyers[item.segment.0]) {
            Some(CaseIndex(buyer)) => buyer..buyer + 1,
            None => 0..routes.map_or(1, |routes| routes.segments.len()),
        }
        .map(CaseIndex)
    }
}

impl Constraint for Delays {
    fn failures<'a>(&'a self, plan: Taken<'a>) -> Box<dyn Iterator<Item = Failure> + 'a> {
        Box::new(self.demands.iter().filter_map(move |&demand| {
            let meets = self.meets(plan, demand);
            (meets != Some(true))
                .then(|| Failure { condition: demand.condition(), is_certain: meets.is_some() })
        }))
    }

    fn retain(&mut self, is_kept: &dyn Fn(Condition) -> bool) {
        self.demands.retain(|demand| is_kept(demand.condition()));
    }

    fn survives_swap(&self, old: &Item, new: &Item) -> bool {
        self.cases_of(old).all(|case| {
            self.law(old, case).is_none_or(|slow| samples_in(new, case).no_slower_than(slow))
        })
    }

    fn is_blind_to(&self, [a, b]: [&Item; 2]) -> bool {
        let law = |item, case| self.law(item, case).map(|own| (own.lost(), own.bins()));
        self.cases_of(a).chain(self.cases_of(b)).all(|case| law(a, case) == law(b, case))
    }
}
