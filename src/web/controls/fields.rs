//! Inputs that keep what is being typed, and report it once it is valid.

use gloo::timers::callback::Timeout;
use wasm_bindgen_futures::spawn_local;
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use super::numbers::plain;
use crate::state::Arrival;
use crate::web::browser::intake;

/// The list of names that the review offers to any field.
pub const SEGMENT_NAMES: &str = "segment-names";
/// A pause in typing this long counts as done.
const PAUSE_MS: u32 = 450;

#[derive(Properties, PartialEq)]
pub struct FieldProps {
    pub label: AttrValue,
    pub value: AttrValue,
    /// Takes the text, or says what is wrong with it.
    pub accept: Callback<String, Result<(), AttrValue>>,
    /// The label is for screen readers alone.
    #[prop_or_default]
    pub bare: bool,
    #[prop_or_default]
    pub numeric: bool,
    /// Also reports after a pause in typing.
    #[prop_or_default]
    pub eager: bool,
    #[prop_or_default]
    pub suggestions: Option<AttrValue>,
    /// It may stay empty.
    #[prop_or_default]
    pub optional: bool,
}

#[function_component]
pub fn Field(props: &FieldProps) -> Html {
    let (input, timer) = (use_node_ref(), use_mut_ref(|| None::<Timeout>));
    let problem = use_state_eq(|| None::<AttrValue>);
    // What has been typed and not yet accepted.
    let is_draft = use_mut_ref(|| false);
    // A pause may end after other work has come, and must report to that.
    let latest = use_mut_ref(|| (props.value.clone(), props.accept.clone()));
    let (old_value, _) = latest.replace((props.value.clone(), props.accept.clone()));
    {
        let (input, problem, is_draft) = (input.clone(), problem.clone(), is_draft.clone());
        let (value, numeric) = (props.value.clone(), props.numeric);
        // After every drawing, since what was accepted here may have been refused later.
        use_effect(move || {
            let Some(input) = input.cast::<HtmlInputElement>() else { return };
            let has_focus = || input.matches(":focus") == Ok(true);
            if *is_draft.borrow() && (old_value == value || has_focus()) {
                return;
            }
            // "99." on its way to "99.9" already says 99, and must be left alone.
            let text = input.value();
            let says_the_same =
                numeric && plain(&text).is_ok_and(|typed| Ok(typed) == plain(&value));
            if text != *value && !says_the_same {
                input.set_value(&value);
            }
            is_draft.replace(false);
            problem.set(None);
        });
    }
    let submit = {
        let (input, problem, is_draft) = (input.clone(), problem.clone(), is_draft.clone());
        move |complains: bool| {
            let Some(text) = input.cast::<HtmlInputElement>().map(|input| input.value()) else {
                return;
            };
            let (value, accept) = latest.borrow().clone();
            let outcome = if text == *value { Ok(()) } else { accept.emit(text) };
            is_draft.replace(outcome.is_err());
            if complains || outcome.is_ok() {
                problem.set(outcome.err());
            }
        }
    };
    let oninput = {
        let (submit, timer, eager) = (submit.clone(), timer.clone(), props.eager);
        move |_| {
            let submit = submit.clone();
            is_draft.replace(true);
            *timer.borrow_mut() = eager.then(|| Timeout::new(PAUSE_MS, move || submit(false)));
        }
    };
    let onchange = move |_| {
        timer.take();
        submit(true);
    };
    html! {
        <span class={classes!("field", props.numeric.then_some("numeric"))}>
            <label>
                <span class={props.bare.then_some("unseen")}>{&props.label}</span>
                <input ref={input} type="text" inputmode={props.numeric.then_some("decimal")} autocomplete="off" spellcheck="false"
                    ~defaultValue={props.value.to_string()} list={props.suggestions.clone()} aria-invalid={problem.is_some().then_some("true")}
                    placeholder={(props.value.is_empty() && !props.optional).then_some("needed")} {oninput} {onchange} />
            </label>
            if let Some(problem) = &*problem {
                <span class="problem" role="alert">{problem}</span>
            }
        </span>
    }
}

#[derive(Properties, PartialEq)]
pub struct ChooserProps {
    pub label: AttrValue,
    pub choices: Vec<String>,
    pub chosen: usize,
    pub on_choose: Callback<usize>,
}

#[function_component]
pub fn Chooser(props: &ChooserProps) -> Html {
    let (select, chosen) = (use_node_ref(), props.chosen);
    {
        let select = select.clone();
        // After every drawing, since a choice may have been refused.
        use_effect(move || {
            select
                .cast::<HtmlSelectElement>()
                .filter(|select| select.selected_index() != chosen as i32)
                .into_iter()
                .for_each(|select| select.set_selected_index(chosen as i32))
        });
    }
    let onchange = props.on_choose.reform(|event: web_sys::Event| {
        event.target_unchecked_into::<HtmlSelectElement>().selected_index().max(0) as usize
    });
    html! {
        <span class="field">
            <label>
                <span>{&props.label}</span>
                <select ref={select} {onchange}>{ for props.choices.iter().map(|choice| html! { <option>{choice}</option> }) }</select>
            </label>
        </span>
    }
}

/// A list of labelled values to choose from.
pub fn chooser<T: Clone + PartialEq + 'static>(
    label: &str,
    choices: Vec<(T, String)>,
    current: &T,
    on_choose: Callback<T>,
) -> Html {
    let (values, choices): (Vec<T>, Vec<String>) = choices.into_iter().unzip();
    let chosen = values.iter().position(|value| value == current).unwrap_or(0);
    html! { <Chooser label={label.to_owned()} {choices} {chosen} on_choose={on_choose.reform(move |index: usize| values[index].clone())} /> }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Picks {
    Files,
    Folder,
}

pub fn file_button(
    label: &str,
    class: &'static str,
    picks: Picks,
    arrived: Callback<Arrival>,
) -> Html {
    let onchange = move |event: web_sys::Event| {
        let (input, arrived) = (event.target_unchecked_into::<HtmlInputElement>(), arrived.clone());
        let files = intake::listed(input.files());
        // Or choosing the same file again would be no change.
        input.set_value("");
        if !files.is_empty() {
            arrived.emit(Arrival::Coming);
            spawn_local(async move { arrived.emit(intake::secured(files).await) });
        }
    };
    html! {
        <label class={classes!("button", class)}>
            {label}
            <input class="unseen" type="file" multiple=true webkitdirectory={picks == Picks::Folder} {onchange} />
        </label>
    }
}
