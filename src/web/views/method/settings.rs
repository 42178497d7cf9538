//! The settings in the paper's terms.

use std::fmt::Display;

use yew::prelude::*;

use crate::model::settings::Evaluation;
use crate::model::settings::Output;
use crate::model::settings::{Method, Settings};
use crate::state::Event;
use crate::web::controls::fields::{Field, chooser};
use crate::web::controls::numbers::{Parsed, plain, whole};
use crate::web::view::View;

const EVALUATORS: [(Evaluation, &str); 6] = [
    (Evaluation::Convolution, "Convolution"),
    (Evaluation::Exact, "Exact, by heap"),
    (Evaluation::MonteCarlo, "Monte Carlo"),
    (Evaluation::AcceleratedMonteCarlo, "Accelerated Monte Carlo"),
    (Evaluation::Bernstein, "Bernstein bound"),
    (Evaluation::Hoeffding, "Hoeffding bound"),
];
const OUTPUTS: [(Output, &str); 4] = [
    (Output::O, "O: cheapest"),
    (Output::V1, "V1: half the risk"),
    (Output::V2, "V2: best rank"),
    (Output::V3, "V3: ten cheapest"),
];

fn number<T: Display + Copy + 'static>(
    state: &View,
    label: &'static str,
    value: T,
    parse: fn(&str) -> Parsed<T>,
    set: fn(&mut Settings, T),
) -> Html {
    let settings = state.work.saved.settings.clone();
    let checked = move |text: &str| {
        let (value, mut trial) = (parse(text)?, settings.clone());
        set(&mut trial, value);
        trial.check().map_err(|reason| format!("Not used: {reason}."))?;
        Ok(value)
    };
    let accept = state.accepting(checked, move |saved, value| set(&mut saved.settings, value));
    html! { <Field {label} numeric=true value={value.to_string()} {accept} /> }
}

fn choice<T: Copy + PartialEq + 'static>(
    state: &View,
    label: &str,
    choices: &[(T, &str)],
    current: T,
    set: fn(&mut Settings, T),
) -> Html {
    let choices = choices.iter().map(|&(value, label)| (value, label.to_owned())).collect();
    chooser(
        label,
        choices,
        &current,
        state.on(move |value| Event::change(move |saved| set(&mut saved.settings, value))),
    )
}

pub fn view(state: &View) -> Html {
    let settings = &state.work.saved.settings;
    let usual = Settings {
        safe: settings.safe,
        assess: settings.assess,
        constraints: settings.constraints.clone(),
        also: settings.also.clone(),
        budget: settings.budget,
        goal: settings.goal,
        margin: settings.margin,
        survival: settings.survival,
        ..Settings::default()
    };
    let is_usual = usual == *settings;
    let reset = state.on(move |_| {
        let usual = usual.clone();
        Event::change(|saved| saved.settings = usual)
    });
    // V1 and V2 are DDALS's own, so choosing one chooses that method.
    let set_output = |settings: &mut Settings, output| {
        settings.output = output;
        settings.method = if output == Output::O { settings.method } else { Method::Ddals };
    };
    let set_method =
        |settings: &mut Settings, method| (settings.method, settings.output) = (method, Output::O);
    html! {
        <>
            <div class="fields">
                { choice(state, "Method", &Method::ALL.map(|method| (method, method.label())), settings.method, set_method) }
                { choice(state, "Evaluator", &EVALUATORS, settings.evaluator, |settings, evaluator| settings.evaluator = evaluator) }
                { choice(state, "DDALS output", &OUTPUTS, settings.output, set_output) }
                { number(state, "λ", settings.lambda, plain, |settings, lambda| settings.lambda = lambda) }
                { number(state, "Iterations", settings.iterations, whole, |settings, iterations| settings.iterations = iterations) }
                { number(state, "Monte Carlo draws", settings.draws, whole, |settings, draws| settings.draws = draws) }
                { number(state, "Seed", settings.seed, whole, |settings, seed| settings.seed = seed) }
                { number(state, "Time limit (s)", settings.time_limit, plain, |settings, seconds| settings.time_limit = seconds) }
            </div>
            <p class="muted">
                {" Whichever evaluator steers a search, the confidence shown is certified by convolution. "}
                <button class="quiet" disabled={is_usual} onclick={reset}>{"Reset these"}</button>
            </p>
            </>
    }
}
