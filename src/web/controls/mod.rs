//! Parts that any view may use.

pub mod fields;
mod fold;
pub mod numbers;
mod popover;

use yew::prelude::*;

pub use fold::Fold;
pub use popover::{Menu, Popover};

use crate::analysis::assess::Verdict;

/// A titled part of a view.
pub fn section(id: &'static str, title: &str, body: Html) -> Html {
    html! { <section class="part" data-testid={id}><h3>{title}</h3>{body}</section> }
}

/// Keeps a chart's room, so that the page doesn't jump when it comes.
pub fn placeholder(text: &str) -> Html {
    html! { <p class="placeholder">{text}</p> }
}

pub fn badge(verdict: Verdict) -> Html {
    let (class, sign) = if verdict == Verdict::Safe { ("good", "✓ ") } else { ("warn", "! ") };
    html! { <span class={classes!("badge", class)}><span aria-hidden="true">{sign}</span>{verdict.label()}</span> }
}

/// Ignores the second click of a double one, which would hit whatever has taken the button's place.
pub fn once(action: Callback<MouseEvent>) -> Callback<MouseEvent> {
    Callback::from(move |event: MouseEvent| match event.detail() {
        ..=1 => action.emit(event),
        _ => event.prevent_default(),
    })
}

/// Enter submits it, and so does its one button that has no other type.
pub fn form(class: &'static str, submit: impl Fn() + 'static, body: Html) -> Html {
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        let unread =
            event.target_unchecked_into::<web_sys::Element>().query_selector("[aria-invalid]");
        match unread.ok().flatten() {
            Some(field) => super::browser::focus(&field),
            None => submit(),
        }
    };
    html! { <form {class} {onsubmit}>{body}</form> }
}

pub fn submit_button(label: &str) -> Html {
    html! { <button onclick={once(Callback::noop())}>{label}</button> }
}

/// Asks before something that has this name is replaced.
pub fn replace_question(
    what: String,
    replace: Callback<MouseEvent>,
    keep: Callback<MouseEvent>,
) -> Html {
    html! {
        <p class="caution buttons" role="alert">
            {format!("There is already {what}.")}
            <button type="button" onclick={replace}>{"Replace it"}</button>
            <button type="button" onclick={keep}>{"Leave it"}</button>
        </p>
    }
}

/// The width of an element in px, as it changes. In the report it stays at about a page's.
#[hook]
pub fn use_width(node: NodeRef) -> f64 {
    let width = use_state_eq(|| 640.0);
    let setter = width.setter();
    use_effect_with((), move |()| {
        let measure = move || {
            let is_on_screen = |element: &web_sys::Element| element.closest(".report") == Ok(None);
            let width = node
                .cast::<web_sys::Element>()
                .filter(is_on_screen)
                .map(|element| element.client_width());
            width
                .filter(|&width| width > 0)
                .into_iter()
                .for_each(|width| setter.set(f64::from(width)));
        };
        measure();
        let listener =
            gloo::events::EventListener::new(&gloo::utils::window(), "resize", move |_| measure());
        move || drop(listener)
    });
    *width
}
