//! What needs the user's attention wherever they are on the page.

use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

use super::{columns, proposal};
use crate::input::{Fault, MORE_FAULTS};
use crate::state::{Event, Export, Keeping, Questioning, Refusal, Remedy, Sharing, StorageEvent};
use crate::web::view::View;

#[derive(Properties, PartialEq)]
struct InSightProps {
    /// Tells one message from the next.
    message: String,
    children: Html,
}

/// Scrolls to a new message, since one that floated over the page would hide the focus.
#[function_component]
fn InSight(props: &InSightProps) -> Html {
    let node = use_node_ref();
    let own = node.clone();
    use_effect_with(props.message.clone(), move |message| {
        if !message.is_empty() {
            own.cast::<Element>().iter().for_each(|own| own.scroll_into_view_with_bool(false));
        }
    });
    html! { <div class="alerts" ref={node}>{props.children.clone()}</div> }
}

/// The buttons that answer a fault's question.
fn answers(state: &View, refusal: &Refusal, fault: &Fault) -> Option<Html> {
    let button = |Remedy { label, batch, path, overrides }| {
        html! { <button onclick={state.on(move |_| Event::Overrule { batch: batch.clone(), path: path.clone(), overrides: overrides.clone() })}>{label}</button> }
    };
    let remedies = refusal.remedies(fault);
    (!remedies.is_empty())
        .then(|| html! { <span class="buttons">{ for remedies.into_iter().map(button) }</span> })
}

fn dismiss(action: Callback<MouseEvent>) -> Html {
    html! { <button class="quiet close" onclick={action}>{"Close"}</button> }
}

fn refusal(state: &View, place: usize, refusal: &Refusal) -> Html {
    let faults = refusal.distinct_faults();
    let is_shown = |fault: &Fault, own: &&Questioning| {
        let is_first = faults
            .iter()
            .find(|other| other.0.question.is_some() && other.0.file == fault.file)
            .is_some_and(|first| first.0 == fault);
        is_first
            && fault.file.as_ref() == Some(&own.tryout.path)
            && refusal.trial.as_ref().is_some_and(|trial| trial.is_about(&own.tryout.batch))
    };
    let fault = |&(fault, files): &(&Fault, usize)| {
        html! {
            <li>
                {fault.to_string()}
                if files > 1 { {" Other files ask the same, and one answer serves all of this shape."} }
                {answers(state, refusal, fault)}
                { state.questioning().filter(|own| is_shown(fault, own)).and_then(|own| columns::view(state, own, Some(&fault.message))) }
            </li>
        }
    };
    let asks =
        faults.iter().all(|(fault, _)| fault.question.is_some() || fault.message == MORE_FAULTS);
    html! {
        <div class={classes!("banner", if asks { "warn" } else { "bad" })} role="alert">
            <div>
                <strong>{ if asks { "One thing is needed to read this." } else { "That could not be used." } }</strong>
                if state.overview().is_some() { {" Your data and plan are unchanged."} }
                <ul>{ for faults.iter().map(fault) }</ul>
            </div>
            { dismiss(state.on(move |_| Event::DismissRefusal(place))) }
        </div>
    }
}

fn sharing(state: &View) -> Option<Html> {
    let content = match &state.sharing {
        Sharing::Closed => return None,
        Sharing::Ready { url, copied } => html! {<>
            <strong>{ if *copied { "The link is on your clipboard." } else { "Copy this link." } }</strong>
            {" It holds the data and settings themselves, so anyone who has it can read them. No server sees them."}
            <input class="link" readonly=true aria-label="Link to this project" value={url.clone()}
                onfocus={|event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select()} />
        </>},
        Sharing::TooLong => html! {<>
            <strong>{"This project is too large for a link."}</strong>{" Send it as a file instead. "}
            <button onclick={state.on(|_| Event::Export(Export::Project))}>{"Save the project file"}</button>
        </>},
    };
    Some(
        html! { <div class="banner" role="status"><div>{content}</div>{ dismiss(state.on(|_| Event::Shared(Sharing::Closed))) }</div> },
    )
}

pub fn view(state: &View) -> Html {
    let refused = state.refusals.last().map(|refusal| refusal.error.to_string());
    let shared = (state.sharing != Sharing::Closed).then(|| "link".to_owned());
    let reviewed = state.proposal().and(state.proposed_files()).map(|files| files.0);
    let recap = state.recap.as_ref().map(|recap| recap.text.clone());
    let message: String =
        [refused, state.notice.clone(), shared, reviewed, recap].into_iter().flatten().collect();
    html! {<>
        <InSight {message}>
            if let Some(progress) = state.reading_progress() {
                <div class="banner" role="status" data-testid="reading">
                    <div class="progress">{"Reading…"}<progress aria-label="Reading" max="1" value={(progress > 0.0).then(|| progress.to_string())} /></div>
                    <button onclick={state.on(|_| Event::CancelReading)}>{"Cancel"}</button>
                </div>
            }
            <div>{ for state.refusals.iter().enumerate().map(|(place, found)| refusal(state, place, found)) }</div>
            if state.is_outdated {
                <div class="banner warn" role="alert">
                    <div>{"This page has been updated since you opened it. Reload it to go on."}</div>
                    <button onclick={|_| _ = gloo::utils::window().location().reload()}>{"Reload"}</button>
                </div>
            } else if let Some(notice) = &state.notice {
                <div class="banner bad" role="alert"><div>{notice}</div>{ dismiss(state.on(|_| Event::DismissNotice)) }</div>
            }
            <div>{ proposal::review(state).or_else(|| proposal::recap(state)) }</div>
            { sharing(state).unwrap_or_default() }
        </InSight>
        if state.work.is_read_anew && state.overview().is_some() {
            <p class="banner warn" role="status" data-testid="read-anew">
                {"This work was stored by an earlier version, and its files have been read again. Lost packets, units and groups may now be read differently: see under Data how each file was taken."}
            </p>
        }
        if state.work.predates_rollouts && state.overview().is_some_and(|own| own.billing.is_split || !own.cases.is_empty()) {
            <p class="banner warn" role="status" data-testid="predates-rollouts">
                {"This work was stored by an earlier version, which knew neither cases nor recurring prices. They count now, so its plan may be another."}
            </p>
        }
        if state.keeping() == Keeping::Deleted {
            <div class="banner warn" role="alert">
                <div>{"This work has been deleted in another tab, and will be gone when you leave."}</div>
                <button onclick={state.on(|_| Event::Storage(StorageEvent::Keep))}>{"Keep it after all"}</button>
            </div>
        }
        if let Some(reason) = &state.store.failure {
            <p class="banner warn" role="status" data-testid="storage-failure">
                {format!("This browser's storage can't keep your work: {reason}. Everything else works; use “Save project” before you leave.")}
            </p>
        }
    </>}
}
