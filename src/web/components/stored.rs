//! The work that this browser holds, and the means to clear it.

use wasm_bindgen::JsValue;
use yew::prelude::*;

use super::card;
use crate::web::state::{Action, State, StorageEvent};
use crate::workbench::StoredWork;

fn row(state: &State, record: &StoredWork) -> Html {
    let when = String::from(
        js_sys::Date::new(&record.saved_at.into()).to_locale_string("default", &JsValue::UNDEFINED),
    );
    let is_open = state.keeping.slot.as_ref().is_some_and(|slot| slot.id == record.id);
    let (opened, id) = (record.clone(), record.id.clone());
    html! {
        <li key={record.id.clone()}>
            <span><strong>{&record.title}</strong><span class="muted">{" "}{&when}</span></span>
            if is_open {
                <span class="muted">{"Open here"}</span>
            } else {
                <span class="buttons">
                    <button class="toggle" aria-label={format!("Open {} of {when}", record.title)} onclick={state.on(move |_| Action::Storage(StorageEvent::Open(opened.clone())))}>{"Open"}</button>
                    <button class="toggle" aria-label={format!("Delete {} of {when}", record.title)} onclick={state.on(move |_| Action::Storage(StorageEvent::Remove(id.clone())))}>{"Delete"}</button>
                </span>
            }
        </li>
    }
}

pub fn view(state: &State) -> Html {
    if state.keeping.records.is_empty() {
        return Html::default();
    }
    let dispatch = state.dispatch.clone();
    let clear = move |_| {
        if gloo::utils::window().confirm_with_message(
            "Delete all data and settings that this page has stored in this browser?",
        ) == Ok(true)
        {
            dispatch.emit(Action::Storage(StorageEvent::RemoveAll));
        }
    };
    let body = html! {<>
        <span class="aside" data-testid="keeping">{ if state.keeping.is_saving { "Saving…" } else { "Up to date" } }</span>
        <ul class="records">{ for state.keeping.records.iter().map(|record| row(state, record)) }</ul>
        <p class="buttons"><button onclick={clear}>{"Clear all stored work"}</button></p>
    </>};
    card("stored", "Kept in this browser", body)
}
