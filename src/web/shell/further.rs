//! Further percentiles, the budget, the goal and the dependence.

use yew::prelude::*;

use crate::model::{Dependence, Goal, Margin, Requirement, limits};
use crate::numeric::display::counted;
use crate::report::conditions::Terms;
use crate::state::Event;
use crate::web::controls::fields::{Field, chooser};
use crate::web::controls::{Fold, form, numbers, once, submit_button};
use crate::web::view::View;
use crate::worker::Overview;

const GOALS: [(Goal, &str); 3] = [
    (Goal::Cost, "Least cost"),
    (Goal::Confidence, "Highest confidence"),
    (Goal::Delay, "Least delay"),
];
const DEPENDENCES: [(Dependence, &str); 2] =
    [(Dependence::Independent, "Are independent"), (Dependence::Any, "May slow down together")];

fn percentile(state: &View, index: usize, requirement: Requirement) -> Html {
    let accept = |parse: fn(&str) -> numbers::Parsed<f64>, set: fn(&mut Requirement, f64)| {
        state.accepting(parse, move |saved, value| {
            saved.settings.also.get_mut(index).into_iter().for_each(|own| set(own, value))
        })
    };
    let remove = state.on(move |_| {
        Event::change(move |saved| {
            if saved.settings.also.get(index) == Some(&requirement) {
                saved.settings.also.remove(index);
            }
        })
    });
    let number = index + 2;
    html! {
        <div class="percentile">
            <Field label={format!("Requirement {number}: target (%)")} bare=true numeric=true value={numbers::percent_text(requirement.target)} accept={accept(numbers::target, |own, target| own.target = target)} />
            <span aria-hidden="true">{"% in"}</span>
            <Field label={format!("Requirement {number}: limit (ms)")} bare=true numeric=true value={requirement.limit.to_string()} accept={accept(numbers::limit, |own, limit| own.limit = limit)} />
            <span aria-hidden="true">{"ms"}</span>
            <button class="quiet" aria-label={format!("Remove requirement {number}")} onclick={once(remove)}>{"✕"}</button>
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct AddProps {
    dispatch: Callback<Event>,
}

/// Nothing is asked for until both figures have been typed.
#[function_component]
fn AddPercentile(AddProps { dispatch }: &AddProps) -> Html {
    let (target, limit, is_lacking) = (use_state(|| None), use_state(|| None), use_state(|| false));
    let accept = |place: &UseStateHandle<Option<f64>>, parse: fn(&str) -> numbers::Parsed<f64>| {
        let place = place.setter();
        Callback::from(move |text: String| {
            numbers::optional(&text, parse).map(|value| place.set(value))
        })
    };
    let body = html! {<>
        <strong>{"A further percentile"}</strong>
        <Field label="Share (%)" numeric=true optional=true value={target.map(numbers::percent_text).unwrap_or_default()} accept={accept(&target, numbers::target)} />
        <Field label="Within (ms)" numeric=true optional=true value={limit.map(|ms: f64| ms.to_string()).unwrap_or_default()} accept={accept(&limit, numbers::limit)} />
        { submit_button("Add a percentile") }
        <span class="problem" role={is_lacking.then_some("alert")}>{is_lacking.then_some("Type a share and a delay.")}</span>
    </>};
    let dispatch = dispatch.clone();
    let add = move || {
        let further =
            limit.zip(*target).and_then(|(limit, target)| Requirement::new(limit, target).ok());
        is_lacking.set(further.is_none());
        if let Some(further) = further {
            dispatch.emit(Event::change(move |saved| saved.settings.also.push(further)));
            [&target, &limit].into_iter().for_each(|place| place.set(None));
        }
    };
    form("add-percentile", add, body)
}

pub fn view(state: &View, overview: &Overview, main: Requirement) -> Html {
    let settings = &state.work.saved.settings;
    let terms = Terms::new(main, settings, overview);
    let figures = terms.figures().skip(usize::from(settings.goal == Goal::Cost));
    let own = overview.cases.iter().filter(|own| own.requirement.is_some()).count() as u64;
    let own = (own > 0).then(|| match terms.uses_main() {
        true => format!("Own requirements for {}, under Data", counted(own, "case")),
        false => "Every case has its own requirement, under Data, so this one is not used".into(),
    });
    let together =
        (!main.dependence.is_independent()).then(|| "Segments may slow down together".into());
    let margin = (settings.margin != Margin::default())
        .then(|| format!("Safe with {}", settings.margin.words()));
    let in_force: Vec<String> = figures.chain(own).chain(together).chain(margin).collect();
    let budget = state.accepting(
        |text| numbers::optional(text, numbers::price),
        |saved, budget| saved.settings.budget = budget,
    );
    html! {
        <div class="further">
            <ul class="in-force" data-testid="in-force">{ for in_force.iter().map(|one| html! { <li>{one}</li> }) }</ul>
            <Fold summary="More requirements">
                <div class="fields">
                    { chooser("Goal", GOALS.map(|(goal, label)| (goal, label.to_owned())).into(), &settings.goal, state.on(|goal| Event::change(move |saved| saved.settings.goal = goal))) }
                    <Field label="Budget" numeric=true optional=true value={settings.budget.map_or(String::new(), |budget| budget.to_string())} accept={budget} />
                    { chooser("Segments", DEPENDENCES.map(|(value, label)| (value, label.to_owned())).into(), &main.dependence, state.on(|chosen| Event::change(move |saved| saved.dependence = chosen))) }
                </div>
                <div>{ for settings.also.iter().enumerate().map(|(index, &further)| percentile(state, index, further)) }</div>
                <div>if settings.also.len() + 1 < limits::MOST_REQUIREMENTS { <AddPercentile dispatch={state.dispatch.clone()} /> }</div>
            </Fold>
        </div>
    }
}
