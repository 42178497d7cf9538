//! The plan on show in one line, with its verdict and the reason.

use web_sys::Element;
use yew::prelude::*;

use super::switch;
use crate::job::Status;
use crate::report::{Answer, conditions};
use crate::state::{Event, Purpose, Showing, Tab};
use crate::web::browser::focus;
use crate::web::controls::badge;
use crate::web::view::View;
use crate::worker::Overview;

#[derive(Properties, PartialEq)]
struct TitleProps {
    /// Counts the works that have been opened.
    work: u32,
    is_waiting: bool,
    text: String,
}

/// New work takes the focus here, unless the user has put it in a field.
#[function_component]
fn Title(props: &TitleProps) -> Html {
    let node = use_node_ref();
    let own = node.clone();
    use_effect_with(props.work, move |_| {
        let active = gloo::utils::document().active_element();
        if !active.is_some_and(|active| active.matches("input[type=text], select") == Ok(true)) {
            own.cast::<Element>().iter().for_each(focus);
        }
    });
    html! { <h2 ref={node} tabindex="-1" class={props.is_waiting.then_some("waiting")}>{&props.text}</h2> }
}

fn verdict(state: &View, answer: &Answer) -> Html {
    let is_judging = state.is_solving() || state.is_on(Purpose::is_assessing);
    let pins = match answer.settings.constraints.is_empty() || state.showing() == Showing::Other {
        true => "",
        false => " with your pins",
    };
    let judgement = match &answer.new_data {
        _ if !answer.is_about_a_plan() => Html::default(),
        _ if state.has_failed_check() => html! {<>
            <span class="badge bad"><span aria-hidden="true">{"✕ "}</span>{"Check failed"}</span>
            {" It misses on your new measurements. "}
        </>},
        Some(new) => html! {<>{badge(new.verdict)}{" "}{new.reason()}{" "}</>},
        None => {
            html! {<><span class="badge">{ if is_judging { "Judging…" } else { "Not judged" } }</span>{" "}</>}
        }
    };
    let proof = answer.safety_words().or_else(|| answer.proof());
    html! {
        <p class="verdict" data-testid="outlook" data-verdict={answer.new_data.as_ref().map(|new| new.verdict.label())}>
            {judgement}
            <span class="proof" data-testid="proof">{proof.map(|proof| format!("{proof}{pins}. "))}</span>
            if answer.is_about_a_plan() && state.tab != Tab::Evidence {
                <button class="quiet" onclick={state.on(|_| Event::Go(Tab::Evidence))}>{"Why?"}</button>
            }
        </p>
    }
}

pub fn view(state: &View, overview: &Overview) -> Html {
    let (results, requirement) = (&state.results, state.requirement());
    // That no plan has been found yet is no finding.
    let answer = state.answer().filter(|answer| {
        answer.status != Status::NotFound
            || !state.is_solving() && (!results.cut_short || !answer.plan.is_empty())
    });
    let plan = answer.as_ref().filter(|answer| answer.status.has_plan());
    let text = match (&answer, requirement) {
        _ if results.refused.is_some() => "This can't be solved as it stands".into(),
        (Some(answer), _) => answer.title(),
        _ if overview.billing.months().is_none() => "No plan yet: the term is needed".into(),
        _ if overview.suggested_limit.is_err() => "No plan yet: the data is not complete".into(),
        _ if results.cut_short => "Stopped before any plan was found".into(),
        _ if state.showing() == Showing::Safe => "Looking for the safe plan…".into(),
        (None, asked) => {
            format!("Looking for {}…", asked.map_or("a plan".into(), conditions::requirement))
        }
    };
    html! {
        <div class="headline">
            <div class="finding" data-testid={requirement.map(|_| "result")} aria-live="polite" aria-busy={state.is_provisional().to_string()}
                data-status={answer.as_ref().map(|answer| answer.status.name())}
                data-limit={answer.as_ref().map(|answer| answer.limit_ms.to_string())}
                data-cost={plan.and_then(|plan| plan.cost).map(|cost| cost.to_string())}
                data-confidence={plan.and_then(|plan| plan.confidence).map(|value| value.to_string())}>
                <Title work={state.listing.work} is_waiting={answer.is_none()} {text} />
                <div>{ answer.as_ref().map(|answer| verdict(state, answer)) }</div>
            </div>
            <div>{switch::view(state)}</div>
        </div>
    }
}
