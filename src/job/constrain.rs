//! Pins and exclusions.

use crate::model::settings::{Constraint, Stance};
use crate::model::{Instance, Item, OptionIndex, Problem, SegmentIndex, SolveError};

/// A constraint with its names looked up.
pub struct Restriction {
    segment: SegmentIndex,
    option: OptionIndex,
    stance: Stance,
}

impl Restriction {
    pub fn all(problem: &Problem, constraints: &[Constraint]) -> Result<Vec<Self>, SolveError> {
        let locate = |Constraint { segment, option, rule }: &Constraint| {
            problem.locate(segment, option).map(|(segment, option)| Self {
                segment,
                option,
                stance: *rule,
            })
        };
        constraints.iter().map(locate).collect()
    }

    pub fn allows(&self, segment: usize, item: &Item) -> bool {
        segment != self.segment.0 || (item.option == self.option) == (self.stance == Stance::Pin)
    }
}

/// The options of `whole` that the constraints leave open.
pub fn constrained(
    problem: &Problem,
    whole: &Instance,
    constraints: &[Constraint],
) -> Result<Instance, SolveError> {
    let restrictions = Restriction::all(problem, constraints)?;
    let is_open =
        |segment: usize, item: &Item| restrictions.iter().all(|one| one.allows(segment, item));
    match (0..whole.len())
        .find(|&segment| !whole.segments[segment].iter().any(|item| is_open(segment, item)))
    {
        Some(empty) => Err(SolveError::NothingLeft(problem.segments[empty].name.clone())),
        None => Ok(whole.filtered(is_open)),
    }
}
