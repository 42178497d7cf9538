use crate::model::{Instance, Problem, Requirement};
use crate::settings::{Constraint, Rule};

/// The instance of the options that the constraints leave open.
pub fn constrained(
    problem: &Problem,
    requirement: Requirement,
    constraints: &[Constraint],
) -> Result<Instance, String> {
    let mut open: Vec<Vec<bool>> =
        problem.segments.iter().map(|segment| vec![true; segment.options.len()]).collect();
    for Constraint { segment, option, rule } in constraints {
        let at = problem
            .segments
            .iter()
            .position(|known| known.name == *segment)
            .ok_or(format!("there is no segment “{segment}”"))?;
        let named = problem.segments[at].options.iter().position(|known| known.name == *option);
        let named = named.ok_or(format!("segment “{segment}” has no option “{option}”"))?;
        for (index, is_open) in open[at].iter_mut().enumerate() {
            *is_open &= (index == named) == (*rule == Rule::Pin);
        }
        if !open[at].contains(&true) {
            return Err(format!(
                "the pins and exclusions leave segment “{segment}” with no option"
            ));
        }
    }
    Ok(Instance::new(problem, requirement).filtered(|segment, item| open[segment][item.option]))
}
