use std::sync::Arc;

use crate::constraint::{Constraint, Delays, Instance, Pins, Routes, Rules, Spans};
use crate::model::settings::Settings;
use crate::model::{
    CaseIndex, CaseLaws, Choice, Demand, Goal, Item, OptionIndex, Path, Problem, Requirement,
    Segment, SegmentIndex, SolveError, Span, Stated,
};
use crate::numeric::decimal;
use crate::numeric::order::SharedSort;

/// A decision for each segment, with every option, whatever is pinned.
pub fn instance(problem: &Problem, main: Requirement, settings: &Settings) -> Instance {
    let routes = (problem.cases.len() > 1).then(|| {
        let indices = problem.case_indices();
        let buyers = problem.segments.iter().map(|own| Some(indices[own.case()?])).collect();
        Arc::new(Routes { segments: problem.routes(), buyers })
    });
    let delays = Delays { demands: demands(problem, main, settings), routes };
    let path = Path::new(decisions(problem), main.dependence);
    let instance = Instance::new(path, delays, settings.budget, settings.goal);
    let instance = Rules::new(problem).into_iter().fold(instance, Instance::and);
    Spans::new(problem).into_iter().fold(instance, Instance::and)
}

/// The options of `whole` that the pins and exclusions leave open.
pub fn pinned(
    problem: &Problem,
    whole: &Instance,
    settings: &Settings,
) -> Result<Instance, SolveError> {
    let pins = Pins::new(problem, &settings.constraints)?;
    whole.filtered(|item| pins.admits(item)).map_err(|empty| {
        let segment = &problem.segments[empty.0];
        let name = segment.case().map(|case| format!("{} for {case}", segment.name));
        SolveError::NothingLeft(name.unwrap_or(segment.name.clone()))
    })
}

fn decisions(problem: &Problem) -> Vec<Vec<Item>> {
    let indices = problem.case_indices();
    let laws = |choice: &Choice| {
        let known = choice
            .by_case
            .iter()
            .filter_map(|own| Some((*indices.get(&*own.case)?, own.samples.clone())));
        let mut own: Vec<_> = known.collect();
        own.sort_by_number(|(case, _)| case.0 as f64);
        CaseLaws { general: choice.general.clone(), own }
    };
    let items = |(segment, index): (&Segment, usize)| {
        let item = |(choice, option): (&Choice, usize)| {
            let laws = laws(choice);
            Item {
                segment: SegmentIndex(index),
                option: OptionIndex(option),
                cost: choice.cost,
                samples: laws.of(CaseIndex(0)).clone(),
                by_case: (indices.len() > 1).then(|| laws.into()),
            }
        };
        segment.options.iter().zip(0..).map(item).collect()
    };
    let mut all: Vec<_> = problem.segments.iter().zip(0..).map(items).collect();
    problem.spans.iter().for_each(|span| cost_with_delays(problem, span, &mut all));
    all
}

/// Bounds weigh a decision's cost against its delay, so a combination takes over what its members
/// cost. One that several cases share keeps its own.
fn cost_with_delays(problem: &Problem, span: &Span, decisions: &mut [Vec<Item>]) {
    let buyer = |segment: SegmentIndex| problem.segments[segment.0].case();
    let members = span.members.iter().enumerate();
    for (place, member) in members.filter(|own| buyer(own.1.segment) == buyer(span.segment)) {
        let costs: Vec<f64> = decisions[member.segment.0]
            .iter_mut()
            .map(|item| std::mem::take(&mut item.cost))
            .collect();
        for item in &mut decisions[span.segment.0] {
            item.cost =
                decimal::sum([item.cost, costs[span.part(item.option, place).0]].into_iter());
        }
    }
}

/// Under another goal than cost, the worst of all cases counts, and so all are varied.
fn demands(problem: &Problem, main: Requirement, settings: &Settings) -> Vec<Demand> {
    let cases = || (0..problem.cases.len().max(1)).map(CaseIndex);
    let first =
        cases().map(|case| match problem.cases.get(case.0).and_then(|own| own.requirement) {
            Some(own) => Demand {
                case,
                stated: Stated::Own(case),
                is_varied: settings.goal != Goal::Cost,
                ..own.into()
            },
            None => Demand { case, ..main.into() },
        });
    let further = settings.also.iter().enumerate().flat_map(|(index, &also)| {
        cases().map(move |case| Demand {
            case,
            stated: Stated::Further(index),
            is_varied: false,
            ..also.into()
        })
    });
    first.chain(further).collect()
}
