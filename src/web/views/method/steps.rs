//! A replay of DDALS's search, to step through or to play.

use std::rc::Rc;

use gloo::timers::callback::Timeout;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::job::TraceStep;
use crate::model::Requirement;
use crate::numeric::display::{counted, estimate, money};

use crate::search::ddals::Move;
use crate::state::Purpose;
use crate::web::charts::small::{costs_by_step, plan_among_options};
use crate::web::controls::placeholder;
use crate::web::view::View;
use crate::worker::Overview;

const STEP_MS: u32 = 600;

/// The paper's name for each kind of step, and what it does.
const MOVES: [(&str, &str); 5] = [
    (
        "Construct",
        "Takes the option that saves most per unit of weight, which is its mean plus λ deviations.",
    ),
    ("Repair", "Lightens the heaviest choice until the plan meets the target."),
    ("Local swap", "Takes cheaper options, one at a time, for as long as the plan still meets it."),
    ("Degrade", "Swaps in one random option that keeps it feasible, to leave a local optimum."),
    ("Further swap", "Returns to the best plan so far, and tries every pair of segments together."),
];

#[derive(Properties, PartialEq)]
struct Props {
    steps: Rc<[TraceStep]>,
    /// What each step changed.
    changes: Vec<String>,
    option_counts: Vec<usize>,
    target: f64,
}

#[function_component]
fn Replay(Props { steps, changes, option_counts, target }: &Props) -> Html {
    let (place, is_playing) = (use_state_eq(|| 0_usize), use_state_eq(|| false));
    let (last, at) = (steps.len() - 1, (*place).min(steps.len() - 1));
    let (advance, stop) = (place.setter(), is_playing.setter());
    use_effect_with((at, *is_playing), move |&(at, is_playing)| {
        let next = move || if at < last { advance.set(at + 1) } else { stop.set(false) };
        let timer = is_playing.then(|| Timeout::new(STEP_MS, next));
        move || drop(timer)
    });
    let (moved, paused) = (place.setter(), is_playing.setter());
    let oninput = move |event: InputEvent| {
        moved.set(event.target_unchecked_into::<HtmlInputElement>().value_as_number() as usize);
        paused.set(false);
    };
    let (rewound, toggled) = (place.setter(), is_playing.clone());
    let play = move |_| {
        rewound.set(if at == last { 0 } else { at });
        toggled.set(!*toggled);
    };
    let step = &steps[at];
    let kind = |(index, (name, words)): (usize, (&str, &str))| {
        let is_now = index == step.by as usize;
        html! { <li aria-current={is_now.then_some("step")}><strong>{name}</strong>{" "}{words}</li> }
    };
    let standing = if step.by == Move::Construct && step.confidence < *target {
        ", which misses the target"
    } else {
        ""
    };
    let costs: Vec<f64> = steps.iter().map(|step| step.cost).collect();
    html! {
        <div class="replay">
            <ol>{ for MOVES.into_iter().enumerate().map(kind) }</ol>
            <div>
                { plan_among_options(option_counts, &step.plan, at.checked_sub(1).map(|before| &steps[before].plan)) }
                <p class="muted">{"A column for each segment, and a dot for each option. Below, the cost after each step."}</p>
                { costs_by_step(&costs, at) }
                <p class="player">
                    <button onclick={play}>{ if *is_playing { "Pause" } else { "Play" } }</button>
                    <input type="range" aria-label="Step" min="0" max={last.to_string()} value={at.to_string()} {oninput} />
                </p>
                <p class="step" data-testid="step" aria-live={(!*is_playing).then_some("polite")}>
                    <strong>{format!("Step {} of {}: {}. ", at + 1, last + 1, MOVES[step.by as usize].0)}</strong>
                    {format!("{} at about {}{standing}, after {}. ", money(step.cost), estimate(step.confidence), counted(step.evaluations, "evaluation"))}
                    <span class="muted">{&changes[at]}</span>
                </p>
            </div>
        </div>
    }
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    let steps = state.results.trace.clone();
    if steps.is_empty() {
        return placeholder(&match state
            .refusal_of(&Purpose::Trace)
            .or(state.results.refused.as_ref())
        {
            Some(reason) => format!("This can't be shown: {reason}."),
            None if state.results.stopped => "Stopped.".into(),
            None => "Running DDALS…".into(),
        });
    }
    let change =
        |pair: &[TraceStep]| overview.differences(&pair[1].plan, &pair[0].plan).unwrap_or_default();
    let changes: Vec<String> =
        [String::new()].into_iter().chain(steps.windows(2).map(change)).collect();
    let option_counts: Vec<usize> =
        overview.segments.iter().map(|segment| segment.options.len()).collect();
    html! { <Replay {steps} {changes} {option_counts} target={requirement.target} /> }
}
