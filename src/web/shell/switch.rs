//! The switch between the cheapest plan and the safe one.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::state::{Event, Showing};
use crate::web::view::View;

#[derive(Properties, PartialEq)]
struct RadioProps {
    name: &'static str,
    figure: String,
    is_on: bool,
    /// Without it, there is nothing to choose.
    choose: Option<Callback<()>>,
    #[prop_or_default]
    is_recommended: bool,
}

#[function_component]
fn Radio(props: &RadioProps) -> Html {
    let (input, is_on) = (use_node_ref(), props.is_on);
    let own = input.clone();
    // After every drawing, since a choice may have come to nothing.
    use_effect(move || {
        own.cast::<HtmlInputElement>().into_iter().for_each(|own| own.set_checked(is_on))
    });
    html! {
        <label class={is_on.then_some("on")}>
            <input ref={input} type="radio" name="plan" checked={is_on} disabled={props.choose.is_none()}
                onchange={props.choose.as_ref().map(|choose| choose.reform(drop))} />
            <span class="name">{props.name}if props.is_recommended { {" "}<small>{"recommended"}</small> }</span>
            {" "}<span class="figure">{&props.figure}</span>
        </label>
    }
}

pub fn view(state: &View) -> Option<Html> {
    let (showing, is_seeking) = (state.showing(), state.is_seeking_safe());
    (state.cheapest().is_some() || state.is_solving() || showing == Showing::Other).then_some(())?;
    let own =
        state.cheapest().map_or(if state.is_solving() { "…" } else { "none" }.into(), |own| {
            state.money(own.cost)
        });
    let safe = state.safe().map(|safe| state.money(safe.certified.cost));
    let choose_safe = (safe.is_some() || is_seeking).then(|| state.on(|()| Event::ShowSafe));
    let is_failed =
        state.has_failed_check() && state.safe().map(|safe| &safe.certified) == state.shown();
    let missing = match () {
        () if is_seeking => "…",
        () if state.results.safest.is_some() => "none",
        () => "unknown",
    };
    Some(html! {
        <div class="switch" role="radiogroup" aria-label="Plan on show">
            <Radio name={state.own_name()} figure={own} is_on={showing == Showing::Cheapest} choose={state.on(|()| Event::Adopt(None))} />
            <Radio name="Safe" is_recommended={safe.is_some() && !is_failed} figure={safe.unwrap_or(missing.into())} is_on={showing == Showing::Safe} choose={choose_safe} />
            <span>if showing == Showing::Other {
                <Radio name="Your pick" figure={state.shown().map_or("…".into(), |own| state.money(own.cost))} is_on=true choose={Callback::noop()} />
            }</span>
        </div>
    })
}
