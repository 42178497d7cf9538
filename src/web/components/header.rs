use yew::prelude::*;

use super::fields::{Picks, file_button};
use crate::web::state::{Action, Export, Origin, State, StorageEvent};

pub fn view(state: &State) -> Html {
    let has_data = state.loaded.is_some();
    html! {
        <header class="top">
            <h1>
                <svg viewBox="0 0 32 32" width="26" height="26" aria-hidden="true">
                    <rect width="32" height="32" rx="7" />
                    <path d="M7 22l9-12 9 12" /><circle cx="7" cy="22" r="3" /><circle cx="16" cy="10" r="3" /><circle cx="25" cy="22" r="3" />
                </svg>
                {"ddals"}
            </h1>
            <span class="subject">{ if has_data { state.work.title() } else { "Path planner".into() } }</span>
            <nav aria-label="Project">
                if has_data || !state.history.is_empty() {
                    <button disabled={state.history.is_empty()} onclick={state.on(|_| Action::Undo)}>{"Undo"}</button>
                }
                if has_data {
                    <button onclick={state.on(|_| Action::Storage(StorageEvent::Close))}>{"New"}</button>
                    { file_button("Open", "", Picks::Files, state.on(|files| Action::Files(files, Origin::Dropped))) }
                    <button onclick={state.on(|_| Action::Export(Export::Project))}>{"Save"}<span class="wide">{" project"}</span></button>
                    <button onclick={state.on(|_| Action::Export(Export::Link))}>{"Share"}<span class="wide">{" link"}</span></button>
                }
            </nav>
        </header>
    }
}
