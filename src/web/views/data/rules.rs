//! The rules between options, and a form for one more.

use yew::prelude::*;

use super::props::ListingProps;
use crate::model::{Rule, RuleKind};
use crate::project::Edit;
use crate::state::Event;
use crate::web::controls::fields::chooser;
use crate::web::controls::{Fold, once};
use crate::web::view::View;

const MOST_LISTED: usize = 200;

/// A name to choose. What was chosen gives way to the first if it is no longer on offer.
fn choose<'a>(
    label: &str,
    names: impl Iterator<Item = &'a String>,
    chosen: &UseStateHandle<String>,
) -> (String, Html) {
    let names: Vec<(String, String)> = names.map(|name| (name.clone(), name.clone())).collect();
    let current = names
        .iter()
        .find(|name| name.0 == **chosen)
        .or(names.first())
        .map_or(String::new(), |name| name.0.clone());
    let chosen = chosen.clone();
    let field = chooser(label, names, &current, Callback::from(move |name| chosen.set(name)));
    (current, field)
}

#[function_component]
fn Form(ListingProps { listing, dispatch }: &ListingProps) -> Html {
    let names = [
        use_state(String::new),
        use_state(String::new),
        use_state(String::new),
        use_state(String::new),
    ];
    let kind = use_state(|| RuleKind::Needs);
    let options = |segment: &str| {
        let within = listing.options().filter(|entry| entry.segment.as_deref() == Some(segment));
        within.map(|entry| &entry.option).collect::<Vec<_>>().into_iter()
    };
    let (segment, segments) = choose("In segment", listing.segments(), &names[0]);
    let (option, own) = choose("The option", options(&segment), &names[1]);
    let (other_segment, other_segments) = choose(
        "In the other segment",
        listing.segments().filter(|name| **name != segment),
        &names[2],
    );
    let (other_option, others) = choose("The other option", options(&other_segment), &names[3]);
    let rule = Rule { segment, option, kind: *kind, other_segment, other_option };
    let kinds = [RuleKind::Needs, RuleKind::Excludes].map(|kind| (kind, kind.word().to_owned()));
    html! {<>
        <div class="fields in-a-row">
            {segments}{own}{ chooser("Rule", kinds.into(), &rule.kind, Callback::from(move |chosen| kind.set(chosen))) }{other_segments}{others}
            <button onclick={dispatch.reform(move |_| Event::edit(Edit::AddRule(rule.clone())))}>{"Add the rule"}</button>
        </div>
        <p class="muted">{"An option that needs several in one segment is content with any of them."}</p>
    </>}
}

pub fn view(state: &View) -> Html {
    let rules = state.listing.rules();
    let row = |rule: &Rule| {
        let removed = rule.clone();
        let remove = state.on(move |_| Event::edit(Edit::RemoveRule(removed.clone())));
        html! { <li><span>{rule.to_string()}</span><button class="toggle" aria-label={format!("Remove the rule {rule}")} onclick={once(remove)}>{"Remove"}</button></li> }
    };
    html! {<>
        <div>if !rules.is_empty() {
            <h3>{"Rules"}</h3>
            <ul class="records" data-testid="rules">{ for rules.iter().take(MOST_LISTED).map(row) }</ul>
            if rules.len() > MOST_LISTED { <p class="muted">{format!("And {} more.", rules.len() - MOST_LISTED)}</p> }
        }</div>
        if state.listing.segments().nth(1).is_some() {
            <div class="advanced"><Fold summary="Add a rule"><Form listing={state.listing.clone()} dispatch={state.dispatch.clone()} /></Fold></div>
        }
    </>}
}
