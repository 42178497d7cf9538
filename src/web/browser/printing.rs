//! The browser's own ways to print, which need the report drawn first.

use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::window;
use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;
use yew::Callback;

use crate::state::{Event, Export};

pub fn listen(dispatch: &Callback<Event>) -> Vec<EventListener> {
    let on = |name: &'static str, is_on: bool| {
        let dispatch = dispatch.clone();
        EventListener::new(&window(), name, move |_| dispatch.emit(Event::Printing(is_on)))
    };
    let (pressed, options) = (dispatch.clone(), EventListenerOptions::enable_prevent_default());
    // The shortcut can wait for the report's figures, which the browser's menu can't.
    let shortcut = EventListener::new_with_options(&window(), "keydown", options, move |event| {
        let is_print = |key: &KeyboardEvent| {
            (key.ctrl_key() || key.meta_key()) && !key.shift_key() && key.key() == "p"
        };
        if event.dyn_ref().is_some_and(is_print) {
            event.prevent_default();
            pressed.emit(Event::Export(Export::Print));
        }
    });
    let medium = window().match_media("print").ok().flatten().map(|query| {
        let (own, dispatch) = (query.clone(), dispatch.clone());
        EventListener::new(&query, "change", move |_| dispatch.emit(Event::Printing(own.matches())))
    });
    [on("beforeprint", true), on("afterprint", false), shortcut].into_iter().chain(medium).collect()
}
