//! The work that this browser holds, and the means to name, keep and clear it.

use gloo::utils::window;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::project::StoredWork;
use crate::state::{Event, Keeping, StorageEvent};
use crate::web::browser::storage;
use crate::web::controls::fields::Field;
use crate::web::controls::{once, section};
use crate::web::view::View;

fn is_confirmed(question: &str) -> bool {
    window().confirm_with_message(question) == Ok(true)
}

/// A handler for a step that leaves the present work, which asks first if that is not stored.
pub fn leaving(state: &View, step: impl Fn() -> StorageEvent + 'static) -> Callback<MouseEvent> {
    let is_at_risk = state.has_unsaved_work() && state.keeping() != Keeping::Saving;
    let dispatch = state.dispatch.clone();
    Callback::from(move |_| {
        let question = "Your latest changes are not kept in this browser. Leave them? “Save project” would keep them as a file.";
        if !is_at_risk || is_confirmed(question) {
            dispatch.emit(Event::Storage(step()));
        }
    })
}

fn row(state: &View, record: &StoredWork) -> Html {
    let when = String::from(
        js_sys::Date::new(&record.saved_at.into()).to_locale_string("default", &JsValue::UNDEFINED),
    );
    let (opened, id) = (record.id.clone(), record.id.clone());
    html! {
        <li key={record.id.clone()}>
            <span><strong>{&record.title}</strong><span class="muted">{" "}{&when}</span></span>
            if record.id == state.work.id {
                <span class="muted">{"Open here"}</span>
            } else {
                <span class="buttons">
                    <button class="toggle" aria-label={format!("Open {} of {when}", record.title)} onclick={leaving(state, move || StorageEvent::Open(opened.clone()))}>{"Open"}</button>
                    <button class="toggle" aria-label={format!("Delete {} of {when}", record.title)} onclick={once(state.on(move |_| Event::Storage(StorageEvent::Remove(id.clone()))))}>{"Delete"}</button>
                </span>
            }
        </li>
    }
}

/// Some browsers answer with a prompt, so it is asked for by a click that explains it.
#[function_component]
fn Protection() -> Html {
    let answer = use_state(|| None::<bool>);
    let setter = answer.setter();
    let ask = move |_| {
        let setter = setter.clone();
        spawn_local(async move { setter.set(Some(storage::ask_for_persistence().await)) })
    };
    html! {<>
        <button onclick={ask}>{"Protect it from clean-ups"}</button>
        <span class="muted" role="status">{match *answer {
            None => "A browser that is short of room may clear a site's storage.",
            Some(true) => "This browser will keep it until you clear it.",
            Some(false) => "This browser declined. Save a project file of what matters.",
        }}</span>
    </>}
}

fn name_field(state: &View) -> Html {
    let dispatch = state.dispatch.clone();
    let accept = Callback::from(move |name: String| {
        if name.trim().is_empty() {
            return Err("Type a name.".into());
        }
        dispatch.emit(Event::Rename(name));
        Ok(())
    });
    html! { <p class="fields work-name"><Field key={state.work.id.clone()} label="Name of this work" value={state.work.name.clone()} {accept} /></p> }
}

pub fn view(state: &View) -> Html {
    let (store, has_work) = (&state.store, state.overview().is_some());
    if store.records.is_empty() && store.deleted.is_none() && !has_work {
        return Html::default();
    }
    let dispatch = state.dispatch.clone();
    let clear = Callback::from(move |_| {
        let question = "Delete all data and settings that this page has stored in this browser? This can't be undone.";
        if is_confirmed(question) {
            dispatch.emit(Event::Storage(StorageEvent::RemoveAll));
        }
    });
    let body = html! {<>
        <div>if has_work { {name_field(state)} }</div>
        <ul class="records">{ for store.records.iter().map(|record| row(state, record)) }</ul>
        <p role="status">if let Some(deleted) = &store.deleted {
            {format!("Deleted {}. ", deleted.record.title)}
            <button class="toggle" onclick={state.on(|_| Event::Storage(StorageEvent::Restore))}>{"Bring it back"}</button>
        }</p>
        <p class="buttons"><button onclick={clear}>{"Clear all stored work"}</button><Protection /></p>
    </>};
    section("stored", "Kept in this browser", body)
}
