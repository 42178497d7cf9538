//! The work's name, the views and the menus.

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::stored;
use crate::state::{Event, Export, Keeping, Origin, StorageEvent, Tab};
use crate::web::browser::focus;
use crate::web::controls::Menu;
use crate::web::controls::fields::{Picks, file_button};
use crate::web::view::View;

fn tabs(state: &View) -> Html {
    let (open, dispatch, count) = (state.tab as usize, state.dispatch.clone(), Tab::ALL.len());
    let onkeydown = move |event: KeyboardEvent| {
        let next = Tab::ALL[match event.key().as_str() {
            "ArrowLeft" => (open + count - 1) % count,
            "ArrowRight" => (open + 1) % count,
            "Home" => 0,
            "End" => count - 1,
            _ => return,
        }];
        event.prevent_default();
        dispatch.emit(Event::Go(next));
        gloo::utils::document()
            .get_element_by_id(&format!("tab-{}", next.label()))
            .iter()
            .for_each(focus);
    };
    let tab = |tab: Tab| {
        let is_open = state.tab == tab;
        html! {
            <button role="tab" id={format!("tab-{}", tab.label())} aria-selected={is_open.to_string()} aria-controls="view"
                tabindex={if is_open { "0" } else { "-1" }} onclick={state.on(move |_| Event::Go(tab))}>{tab.label()}</button>
        }
    };
    html! { <div class="tabs" role="tablist" aria-label="Views" {onkeydown}>{ for Tab::ALL.map(tab) }</div> }
}

fn go_to_name() -> Event {
    let field = || gloo::utils::document().query_selector(".work-name input").ok().flatten();
    // Once the view has been drawn.
    Timeout::new(0, move || field().iter().for_each(focus)).forget();
    Event::Go(Tab::Data)
}

fn menus(state: &View) -> Html {
    let has_plan = state.shown().is_some();
    let export = |label: &str, what: Export, is_possible: bool| {
        html! { <button disabled={!is_possible} onclick={state.on(move |_| Event::Export(what))}>{label}</button> }
    };
    html! {<>
        <Menu label="Work">
            <button onclick={stored::leaving(state, || StorageEvent::Close)}>{"New"}</button>
            { file_button("Open", "", Picks::Files, state.on(|files| Event::Files(files, Origin::Opened))) }
            { file_button("Update from files", "", Picks::Files, state.on(|files| Event::Files(files, Origin::Added))) }
            <button onclick={state.on(|_| go_to_name())}>{"Rename"}</button>
            { export("Save project", Export::Project, true) }
            { export("Share link", Export::Link, true) }
        </Menu>
        <Menu label="Export">
            { export("Print report", Export::Print, has_plan) }
            { export("Plan as CSV", Export::Csv, has_plan) }
            { export("Plan as JSON", Export::Json, has_plan) }
        </Menu>
    </>}
}

pub fn view(state: &View) -> Html {
    let has_data = state.overview().is_some();
    let (past, future) = (&state.history.past, &state.history.future);
    let standing = match state.keeping() {
        Keeping::Typing => "Typing…",
        Keeping::Deleted => "Deleted in another tab",
        Keeping::Saving => "Saving…",
        Keeping::UpToDate => "Up to date",
        Keeping::NotStored => "Kept once you change it",
        Keeping::Failed => "Your latest change is not kept",
    };
    html! {
        <header class="top">
            <div class="identity">
                <h1>
                    <svg viewBox="0 0 32 32" width="26" height="26" aria-hidden="true">
                        <rect width="32" height="32" rx="7" />
                        <path d="M7 22l9-12 9 12" /><circle cx="7" cy="22" r="3" /><circle cx="16" cy="10" r="3" /><circle cx="25" cy="22" r="3" />
                    </svg>
                    {"ddals"}
                </h1>
                if has_data {
                    <p class="subject"><strong title={state.work.name.clone()}>{&state.work.name}</strong><span data-testid="keeping">{standing}</span></p>
                }
            </div>
            <div class="views">if has_data { {tabs(state)} }</div>
            <nav aria-label="Project">
                <span>if has_data || !past.is_empty() {
                    <button disabled={past.is_empty()} title="Ctrl+Z" onclick={state.on(|_| Event::Undo)}>{"Undo"}</button>
                }</span>
                <span>if !future.is_empty() {
                    <button title="Ctrl+Shift+Z" onclick={state.on(|_| Event::Redo)}>{"Redo"}</button>
                }</span>
                if has_data { {menus(state)} }
            </nav>
        </header>
    }
}
