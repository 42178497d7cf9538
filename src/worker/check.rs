//! A plan on measurements that the search has never seen.

use std::collections::{BTreeSet, HashMap};

use super::Checked;
use crate::analysis::{CaseStanding, Standing};
use crate::confidence::certify::Effort;
use crate::input::{Dataset, Entry, Fault, InputError, condensed, folded};
use crate::model::{
    Basis, CaseIndex, Demand, Problem, Requirement, Samples, SegmentIndex, Selection,
};
use crate::report::Names;

/// `requirements` has each case's own, and then the further ones.
pub fn check(
    problem: &Problem,
    requirements: &[Requirement],
    plan: &Selection,
    fresh: &Dataset,
) -> Result<Checked, InputError> {
    let (picks, routes) = (problem.all_picks(plan), problem.routes());
    let mut entries: HashMap<_, Vec<&Entry>> = HashMap::new();
    for entry in &fresh.entries {
        entries.entry((&entry.option, entry.case.as_deref().map(folded))).or_default().push(entry);
    }
    // The delays of a combination in several parts can't be replaced by one measurement of it.
    let parted = problem.spans.windows(2).filter(|pair| pair[0].members == pair[1].members);
    for pair in parted {
        let [first, later] = [&pair[0], &pair[1]].map(|own| own.segment);
        if !problem.segments[later.0].options[plan[later].0].rests_on(Basis::Elsewhere) {
            entries.retain(|key, _| *key.0 != picks[first.0].option);
        }
    }
    let (mut unmeasured, mut counts) = (BTreeSet::new(), Vec::new());
    let mut on_route = |(case, route): (usize, &Vec<SegmentIndex>)| -> Vec<&Samples> {
        let case = problem.cases.get(case).map(|own| own.name.as_str());
        let part = |&segment: &SegmentIndex| {
            let (pick, old) =
                (&picks[segment.0], &problem.segments[segment.0].options[plan[segment].0]);
            if old.all_samples().all(|own| own.basis() == Basis::Elsewhere) {
                return old.samples();
            }
            let named = [case.map(folded), None]
                .into_iter()
                .filter_map(|case| entries.get(&(&pick.option, case)));
            let new = named.flatten().find(|entry| entry.segment.as_ref() == Some(&pick.segment));
            counts.extend(new.map(|entry| entry.samples.measured()));
            unmeasured.extend(new.is_none().then_some(segment));
            new.map(|entry| &*entry.samples)
                .or(old.samples_in(case.unwrap_or_default()))
                .unwrap_or(Samples::all_lost())
        };
        route.iter().map(part).collect()
    };
    let parts: Vec<Vec<&Samples>> = routes.iter().enumerate().map(&mut on_route).collect();
    if counts.is_empty() {
        let message = format!(
            "These measurements have none of the plan's options, such as “{}” in “{}”. Use the same names as in the data.",
            picks[0].option, picks[0].segment
        );
        return Err(Fault::new(message).into());
    }
    let ((own, further), dependence) =
        (requirements.split_at(parts.len()), requirements[0].dependence);
    let binding = |asked: &[Requirement]| {
        let standing = |(case, (parts, &one)): (usize, (&Vec<_>, &Requirement))| {
            let demand = Demand { case: CaseIndex(case), ..one.into() };
            CaseStanding::of(
                parts,
                demand,
                Standing::new(parts, demand, dependence, Effort::Report),
            )
        };
        let all: Vec<_> =
            parts.iter().zip(asked.iter().cycle()).enumerate().map(standing).collect();
        CaseStanding::binding(&all, dependence)
    };
    Ok(Checked {
        standings: [own].into_iter().chain(further.chunks(1)).map(binding).collect(),
        unmeasured: unmeasured.into_iter().collect(),
        fewest_samples: counts.into_iter().min().flatten(),
        notes: condensed(&fresh.notes),
    })
}
