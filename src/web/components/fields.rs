//! Inputs that keep what is being typed, and report it once it is valid.

use gloo::timers::callback::Timeout;
use wasm_bindgen_futures::spawn_local;
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use crate::web::browser::intake::{self, Arrival};

/// A pause in typing this long counts as done.
const PAUSE_MS: u32 = 450;

/// A typed number, with either decimal mark. `1,000` could mean two things, and means neither.
pub fn typed_number(text: &str) -> Option<f64> {
    let text = text.trim().trim_end_matches(['%', ' ']).trim_end_matches("ms").trim();
    let is_grouped = text.split_once(',').is_some_and(|(before, after)| {
        after.len() == 3 && !before.starts_with('0') && before != "99"
    });
    text.replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite() && !is_grouped)
}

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
    {
        let (input, problem, timer, numeric) =
            (input.clone(), problem.clone(), timer.clone(), props.numeric);
        use_effect_with(props.value.clone(), move |value| {
            // "99." on its way to "99.9" already says 99, and must be left alone.
            let differs = |input: &HtmlInputElement| {
                !numeric || typed_number(&input.value()) != typed_number(value)
            };
            if let Some(input) = input.cast::<HtmlInputElement>().filter(differs) {
                input.set_value(value);
                timer.take();
            }
            problem.set(None);
        });
    }
    let submit = {
        let (input, accept, problem, value) =
            (input.clone(), props.accept.clone(), problem.clone(), props.value.clone());
        move |complains: bool| {
            let Some(text) = input.cast::<HtmlInputElement>().map(|input| input.value()) else {
                return;
            };
            let outcome = if text == *value { Ok(()) } else { accept.emit(text) };
            if complains || outcome.is_ok() {
                problem.set(outcome.err());
            }
        }
    };
    let oninput = {
        let (submit, timer, eager) = (submit.clone(), timer.clone(), props.eager);
        move |_| {
            let submit = submit.clone();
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
                    list={props.suggestions.clone()} aria-invalid={problem.is_some().then_some("true")}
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
    let onchange = props.on_choose.reform(|event: Event| {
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
    let onchange = move |event: Event| {
        let (input, arrived) = (event.target_unchecked_into::<HtmlInputElement>(), arrived.clone());
        let files = intake::listed(input.files());
        // Or choosing the same file again would be no change.
        input.set_value("");
        if !files.is_empty() {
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
