//! The work that this browser holds, and the means to clear it.

use wasm_bindgen::JsValue;
use yew::prelude::*;

use crate::project::StoredWork;
use crate::state::{Event, StorageEvent};
use crate::web::controls::{once, section};
use crate::web::view::View;

fn row(state: &View, record: &StoredWork) -> Html {
    let when = String::from(
        js_sys::Date::new(&record.saved_at.into()).to_locale_string("default", &JsValue::UNDEFINED),
    );
    let is_open = state.store.slot.as_ref().is_some_and(|slot| slot.id == record.id);
    let (opened, id) = (record.id.clone(), record.id.clone());
    html! {
        <li key={record.id.clone()}>
            <span><strong>{&record.title}</strong><span class="muted">{" "}{&when}</span></span>
            if is_open {
                <span class="muted">{"Open here"}</span>
            } else {
                <span class="buttons">
                    <button class="toggle" aria-label={format!("Open {} of {when}", record.title)} onclick={state.on(move |_| Event::Storage(StorageEvent::Open(opened.clone())))}>{"Open"}</button>
                    <button class="toggle" aria-label={format!("Delete {} of {when}", record.title)} onclick={once(state.on(move |_| Event::Storage(StorageEvent::Remove(id.clone()))))}>{"Delete"}</button>
                </span>
            }
        </li>
    }
}

pub fn view(state: &View) -> Html {
    if state.store.records.is_empty() {
        return Html::default();
    }
    let dispatch = state.dispatch.clone();
    let clear = move |_| {
        if gloo::utils::window().confirm_with_message(
            "Delete all data and settings that this page has stored in this browser?",
        ) == Ok(true)
        {
            dispatch.emit(Event::Storage(StorageEvent::RemoveAll));
        }
    };
    let body = html! {<>
        <ul class="records">{ for state.store.records.iter().map(|record| row(state, record)) }</ul>
        <p class="buttons"><button onclick={clear}>{"Clear all stored work"}</button></p>
    </>};
    section("stored", "Kept in this browser", body)
}
