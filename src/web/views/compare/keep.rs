//! Keeping the plan on show as a scenario.

use yew::prelude::*;

use crate::input::folded;
use crate::state::Event;
use crate::web::controls::fields::Field;
use crate::web::controls::{form, replace_question, submit_button};
use crate::web::view::View;

#[derive(Properties, PartialEq)]
struct Props {
    names: Vec<String>,
    dispatch: Callback<Event>,
}

#[function_component]
fn Keep(Props { names, dispatch }: &Props) -> Html {
    let (name, is_asking) = (use_state(String::new), use_state_eq(|| false));
    let is_used = |name: &String| names.iter().any(|known| folded(known) == folded(name));
    let usual = (1..).map(|number| format!("Scenario {number}")).find(|name| !is_used(name));
    let chosen =
        Some((*name).clone()).filter(|name| !name.is_empty()).or(usual).unwrap_or_default();
    let (typed, asking) = (name.setter(), is_asking.setter());
    let accept = Callback::from(move |text: String| {
        typed.set(text.trim().into());
        asking.set(false);
        Ok(())
    });
    let keep = {
        let (chosen, dispatch, name, asking) =
            (chosen.clone(), dispatch.clone(), name.setter(), is_asking.setter());
        Callback::from(move |()| {
            dispatch.emit(Event::KeepScenario(chosen.clone()));
            name.set(String::new());
            asking.set(false);
        })
    };
    let (asking, leaving, must_ask) = (is_asking.setter(), is_asking.setter(), is_used(&chosen));
    let question = is_asking.then(|| {
        replace_question(
            format!("a scenario named “{chosen}”"),
            keep.reform(drop),
            Callback::from(move |_| leaving.set(false)),
        )
    });
    let body = html! {<>
        <div class="fields in-a-row">
            <Field label="Scenario name" optional=true value={(*name).clone()} {accept} />
            { submit_button("Keep this plan") }
            <span class="muted">{"Keeps the plan on show with its requirements, to compare later."}</span>
        </div>
        <div>{question}</div>
    </>};
    form("keep", move || if must_ask { asking.set(true) } else { keep.emit(()) }, body)
}

pub fn view(state: &View) -> Html {
    let names: Vec<String> =
        state.work.saved.scenarios.iter().map(|own| own.name.clone()).collect();
    html! { <fieldset disabled={state.shown().is_none()}><Keep {names} dispatch={state.dispatch.clone()} /></fieldset> }
}
