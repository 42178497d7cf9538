//! Small panels that open over the page.

use gloo::events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Element, Node};
use yew::prelude::*;

use crate::web::browser::focus;

#[derive(Properties, PartialEq)]
pub struct PopoverProps {
    pub on_close: Callback<()>,
    pub children: Html,
}

/// It follows its button in one parent. Escape closes it, and so does a press or the focus elsewhere.
#[function_component]
pub fn Popover(props: &PopoverProps) -> Html {
    let (node, close) = (use_node_ref(), props.on_close.clone());
    let own = node.clone();
    use_effect_with((), move |()| {
        let parent = own.cast::<Element>().and_then(|own| own.parent_element());
        let listen = |name: &'static str| {
            let (parent, close) = (parent.clone(), close.clone());
            EventListener::new(&gloo::utils::document(), name, move |event| {
                let target = event.target().and_then(|target| target.dyn_into::<Node>().ok());
                let is_inside = parent.as_ref().is_some_and(|own| own.contains(target.as_ref()));
                let key = event.dyn_ref::<KeyboardEvent>().map(KeyboardEvent::key);
                if key.map_or(!is_inside, |key| key == "Escape") {
                    close.emit(());
                }
            })
        };
        let listeners = ["pointerdown", "focusin", "keydown"].map(listen);
        move || {
            drop(listeners);
            // The focus would be lost with the panel.
            let active = gloo::utils::document().active_element();
            let is_leaving = |parent: &Element| {
                active
                    .as_ref()
                    .is_none_or(|own| own.tag_name() == "BODY" || parent.contains(Some(own)))
            };
            let button = parent.filter(is_leaving).and_then(|parent| parent.first_element_child());
            button.iter().for_each(focus);
        }
    });
    html! { <div class="popover" ref={node}>{props.children.clone()}</div> }
}

#[derive(Properties, PartialEq)]
pub struct MenuProps {
    pub label: AttrValue,
    pub children: Html,
}

/// Any of its actions closes it.
#[function_component]
pub fn Menu(props: &MenuProps) -> Html {
    let is_open = use_state_eq(|| false);
    let (toggled, closed) = (is_open.clone(), is_open.setter());
    let close = Callback::from(move |()| closed.set(false));
    // A file input must stay until its files have been chosen.
    let onclick = close.filter_reform(|event: MouseEvent| {
        (event.target_unchecked_into::<Element>().tag_name() == "BUTTON").then_some(())
    });
    html! {
        <div class="menu">
            <button aria-expanded={is_open.to_string()} onclick={move |_| toggled.set(!*toggled)}>{&props.label}</button>
            if *is_open {
                <Popover on_close={close.clone()}>
                    <div class="items" onclick={move |event| _ = onclick.emit(event)} onchange={close.reform(drop)}>{props.children.clone()}</div>
                </Popover>
            }
        </div>
    }
}
