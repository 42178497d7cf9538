//! A plan on measurements that the search has never seen.

use super::Checked;
use crate::analysis::Standing;
use crate::confidence::certify::Effort;
use crate::input::{Dataset, Entry, Fault, InputError, condensed};
use crate::model::{Problem, Requirement, SegmentIndex, Selection};

use crate::report::Names;

pub fn check(
    problem: &Problem,
    requirements: &[Requirement],
    plan: &Selection,
    fresh: &Dataset,
) -> Result<Checked, InputError> {
    let picks = problem.picks(plan);
    let mut parts = problem.samples(plan);
    let (mut unmeasured, mut counts) = (Vec::new(), Vec::new());
    for (segment, pick) in picks.iter().enumerate() {
        // A loose file belongs to the one chosen option that has its name.
        let is_unique = picks.iter().filter(|other| other.option == pick.option).count() == 1;
        let matches = |entry: &&Entry| {
            entry.option == pick.option
                && entry.segment.as_ref().map_or(is_unique, |name| *name == pick.segment)
        };
        match fresh.entries.iter().find(matches) {
            Some(entry) => {
                parts[segment] = &entry.samples;
                counts.push(entry.samples.measured());
            }
            None => unmeasured.push(SegmentIndex(segment)),
        }
    }
    if counts.is_empty() {
        let message = format!(
            "These measurements have none of the plan's options, such as “{}” in “{}”. Use the same names as in the data.",
            picks[0].option, picks[0].segment
        );
        return Err(Fault::new(message).into());
    }
    let standing = |&one: &Requirement| {
        Standing::new(&parts, one.into(), requirements[0].dependence, Effort::Report)
    };
    Ok(Checked {
        standings: requirements.iter().map(standing).collect(),
        unmeasured,
        fewest_samples: counts.into_iter().min().flatten(),
        notes: condensed(&fresh.notes),
    })
}
