//! Further percentiles, the budget, the goal and the dependence.

use yew::prelude::*;

use super::fields::{Field, chooser, typed_amount, typed_limit, typed_target};
use crate::model::{Dependence, Goal, Requirement, limits};
use crate::numeric::decimal;
use crate::report::conditions::Terms;
use crate::state::Event;
use crate::web::view::View;

const GOALS: [(Goal, &str); 3] = [
    (Goal::Cost, "Least cost"),
    (Goal::Confidence, "Highest confidence"),
    (Goal::Delay, "Least delay"),
];
const DEPENDENCES: [(Dependence, &str); 2] = [
    (Dependence::Independent, "Slow down independently"),
    (Dependence::Any, "May slow down together"),
];

fn percentile(state: &View, index: usize, requirement: Requirement) -> Html {
    let accept = |parse: fn(&str) -> Result<f64, AttrValue>, set: fn(&mut Requirement, f64)| {
        let dispatch = state.dispatch.clone();
        Callback::from(move |text: String| {
            let value = parse(&text)?;
            dispatch.emit(Event::change(move |saved| {
                saved.settings.also.get_mut(index).into_iter().for_each(|own| set(own, value))
            }));
            Ok(())
        })
    };
    let remove = state.on(move |_| {
        Event::change(move |saved| saved.settings.also.retain(|other| *other != requirement))
    });
    let number = index + 2;
    html! {
        <div class="fields in-a-row">
            <Field label={format!("Requirement {number}: limit (ms)")} numeric=true value={requirement.limit.to_string()} accept={accept(typed_limit, |own, limit| own.limit = limit)} />
            <Field label={format!("Requirement {number}: target (%)")} numeric=true value={decimal::shift(requirement.target, 2).to_string()} accept={accept(typed_target, |own, target| own.target = target)} />
            <button aria-label={format!("Remove requirement {number}")} onclick={remove}>{"Remove"}</button>
        </div>
    }
}

/// One more nine, at twice the limit.
fn next_after(last: Requirement) -> Requirement {
    let target = decimal::from_ticks(decimal::ONE - last.allowed().exact / 10);
    Requirement::new(2.0 * last.limit, target).unwrap_or(last).under(Dependence::Independent)
}

pub fn view(state: &View, main: Requirement) -> Html {
    let (settings, dispatch) = (&state.work.saved.settings, state.dispatch.clone());
    let figures = Terms { main, settings, rules: &[] }
        .figures()
        .skip(usize::from(settings.goal == Goal::Cost));
    let in_force: Vec<String> = figures
        .chain(
            (!main.dependence.is_independent()).then(|| "Segments may slow down together".into()),
        )
        .collect();
    let next = next_after(settings.also.last().copied().unwrap_or(main));
    let accept_budget = Callback::from(move |text: String| {
        let budget = typed_amount(&text)?;
        dispatch.emit(Event::change(move |saved| saved.settings.budget = budget));
        Ok(())
    });
    html! {<>
        <details class="advanced">
            <summary>{"More requirements"}if !in_force.is_empty() { {": "}{in_force.join(" · ")} }</summary>
            <div class="fields">
                { chooser("Goal", GOALS.map(|(goal, label)| (goal, label.to_owned())).into(), &settings.goal, state.on(|goal| Event::change(move |saved| saved.settings.goal = goal))) }
                <Field label="Budget" numeric=true optional=true value={settings.budget.map_or(String::new(), |budget| budget.to_string())} accept={accept_budget} />
                { chooser("Segments", DEPENDENCES.map(|(value, label)| (value, label.to_owned())).into(), &main.dependence, state.on(|chosen| Event::change(move |saved| saved.dependence = chosen))) }
            </div>
            <p class="muted">{"Segments that share load or weather slow down together. Allow for that, and the plan keeps its target however their delays coincide, usually at a higher cost."}</p>
            <div>{ for settings.also.iter().enumerate().map(|(index, &further)| percentile(state, index, further)) }</div>
            <p><button disabled={settings.also.len() + 1 >= limits::MOST_REQUIREMENTS} onclick={state.on(move |_| Event::change(move |saved| saved.settings.also.push(next)))}>{"Add a percentile"}</button></p>
        </details>
        <p class="on-paper">{in_force.join(" · ")}</p>
    </>}
}
