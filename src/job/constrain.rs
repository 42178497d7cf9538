use crate::model::settings::{Constraint, Rule};
use crate::model::{Instance, Problem, Requirement, SegmentIndex, SolveError};

/// The instance of the options that the constraints leave open.
pub fn constrained(
    problem: &Problem,
    requirement: Requirement,
    constraints: &[Constraint],
) -> Result<Instance, SolveError> {
    let mut open: Vec<Vec<bool>> =
        problem.segments.iter().map(|segment| vec![true; segment.options.len()]).collect();
    for Constraint { segment, option, rule } in constraints {
        let SegmentIndex(at) = problem.find(segment)?;
        let named = problem.segments[at].find(option)?;
        for (index, is_open) in open[at].iter_mut().enumerate() {
            *is_open &= (index == named.0) == (*rule == Rule::Pin);
        }
        if !open[at].contains(&true) {
            return Err(SolveError::NothingLeft(segment.clone()));
        }
    }
    Ok(Instance::new(problem, requirement).filtered(|segment, item| open[segment][item.option.0]))
}
