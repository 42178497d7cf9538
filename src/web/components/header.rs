use serde::Serialize;
use wasm_bindgen::JsValue;
use yew::prelude::*;

use super::fields::{Picks, file_button};
use crate::state::{Event, Export, Origin, StorageEvent};
use crate::web::view::View;

/// Spells the month out, since readers differ on which number it is.
fn long_date() -> JsValue {
    #[derive(Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Options {
        date_style: &'static str,
    }
    serde_wasm_bindgen::to_value(&Options { date_style: "long" }).unwrap_or_default()
}

pub fn view(state: &View) -> Html {
    let has_data = state.overview().is_some();
    let stored = state
        .store
        .present()
        .map(|record| record.title.clone())
        .filter(|title| title.starts_with(&state.work.title()));
    let subject =
        if has_data { stored.unwrap_or_else(|| state.work.title()) } else { "Path planner".into() };
    html! {
        <header class="top">
            <h1>
                <svg viewBox="0 0 32 32" width="26" height="26" aria-hidden="true">
                    <rect width="32" height="32" rx="7" />
                    <path d="M7 22l9-12 9 12" /><circle cx="7" cy="22" r="3" /><circle cx="16" cy="10" r="3" /><circle cx="25" cy="22" r="3" />
                </svg>
                {"ddals"}
            </h1>
            <span class="subject">{subject}</span>
            <span class="on-paper muted" data-testid="date">{String::from(js_sys::Date::new_0().to_locale_date_string("default", &long_date()))}</span>
            <nav aria-label="Project">
                if has_data || !state.history.is_empty() {
                    <button disabled={state.history.is_empty()} onclick={state.on(|_| Event::Undo)}>{"Undo"}</button>
                }
                if has_data {
                    <button onclick={state.on(|_| Event::Storage(StorageEvent::Close))}>{"New"}</button>
                    { file_button("Open", "", Picks::Files, state.on(|files| Event::Files(files, Origin::Dropped))) }
                    <button onclick={state.on(|_| Event::Export(Export::Project))}>{"Save"}<span class="wide">{" project"}</span></button>
                    <button onclick={state.on(|_| Event::Export(Export::Link))}>{"Share"}<span class="wide">{" link"}</span></button>
                }
            </nav>
        </header>
    }
}
