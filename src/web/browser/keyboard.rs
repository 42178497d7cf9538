//! What the keyboard does wherever the focus is.

use std::cell::Cell;
use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::window;
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, KeyboardEvent};
use yew::Callback;

use crate::state::Event;

fn shortcut(key: &KeyboardEvent) -> Option<Event> {
    ((key.ctrl_key() || key.meta_key()) && !key.alt_key()).then_some(())?;
    match (key.key().to_lowercase().as_str(), key.shift_key()) {
        ("z", false) => Some(Event::Undo),
        ("z", true) | ("y", false) => Some(Event::Redo),
        _ => None,
    }
}

/// While `is_typing`, Undo is the field's own.
pub fn listen(dispatch: &Callback<Event>, is_typing: Rc<Cell<bool>>) -> Vec<EventListener> {
    let typing = |name: &'static str, is_typing: bool| {
        let dispatch = dispatch.clone();
        EventListener::new(&window(), name, move |event| {
            let field =
                event.target().and_then(|target| target.dyn_into::<HtmlInputElement>().ok());
            if field.is_some_and(|field| field.type_() == "text") {
                dispatch.emit(Event::Typing(is_typing));
            }
        })
    };
    let (pressed, options) = (dispatch.clone(), EventListenerOptions::enable_prevent_default());
    let keys = EventListener::new_with_options(&window(), "keydown", options, move |event| {
        if let Some(action) = event.dyn_ref().and_then(shortcut).filter(|_| !is_typing.get()) {
            event.prevent_default();
            pressed.emit(action);
        }
    });
    vec![typing("input", true), typing("change", false), typing("focusout", false), keys]
}
