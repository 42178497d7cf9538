//! The review of files that would change the work, and the word on what a change has done.

use yew::prelude::*;

use crate::numeric::display::counted;
use crate::project::Merge;
use crate::report::Answer;
use crate::state::{Decision, Event, Purpose};
use crate::web::controls::once;
use crate::web::view::View;

const MOST_LISTED: usize = 200;
const MOST_CAUTIONS: usize = 3;

fn merges(state: &View, present: Merge) -> Html {
    let choice = |(merge, label): (Merge, &str)| {
        html! {
            <label>
                <input type="radio" name="merge" checked={merge == present} onchange={state.on(move |_| Event::Decide(Decision::Merge(merge)))} />
                {label}
            </label>
        }
    };
    let all = [
        (Merge::Replace, "Replace the old"),
        (Merge::Pool, "Pool with the old"),
        (Merge::KeepBoth, "Keep both, as two options"),
    ];
    html! { <p class="merges" role="radiogroup" aria-label="New samples"><strong>{"New samples"}</strong>{ for all.map(choice) }</p> }
}

fn holding(answer: &Answer) -> Html {
    html! { <strong class={answer.failure().map(|_| "broken")}>{answer.how_it_holds()}</strong> }
}

pub fn review(state: &View) -> Option<Html> {
    let (changes, (title, merge)) = (&state.proposal()?.changes, state.proposed_files()?);
    let rows = changes.options.iter().take(MOST_LISTED).map(|own| html! { <tr><th scope="row">{own.label()}</th><td>{own.change.to_string()}</td></tr> });
    let decide = |decision| once(state.on(move |_| Event::Decide(decision)));
    let unlisted = changes.options.len().saturating_sub(MOST_LISTED) as u64;
    let is_busy = state.is_reading() || state.is_solving() || state.is_on(Purpose::is_forecast);
    Some(html! {
        <section class="banner proposal" data-testid="review" aria-labelledby="review-title" aria-busy={is_busy.to_string()}>
            <h2 id="review-title">{format!("What {title} would change")}</h2>
            <p>{changes.in_short()}</p>
            <div>if !changes.options.is_empty() {
                <div class="changes" tabindex="0" role="group" aria-label="Changes">
                    <table><tbody>{ for rows }</tbody></table>
                    if unlisted > 0 { <p class="muted">{format!("And {}.", counted(unlisted, "more change"))}</p> }
                </div>
            }</div>
            <div>{ for state.new_cautions().iter().take(MOST_CAUTIONS).map(|text| html! { <p class="caution">{text}</p> }) }</div>
            <div>if changes.measured_again > 0 || merge != Merge::Replace { {merges(state, merge)} }</div>
            <p role="status" data-testid="forecast">
                { state.forecast_of_chosen().as_ref().map(holding) }{" "}
                { state.forecast_of_best().map(|best| best.what_is_best_now()) }
                if is_busy { <span class="muted">{" Working out what becomes of the plan…"}</span> }
            </p>
            <p class="buttons">
                <button class="primary" onclick={decide(Decision::Apply)}>{"Apply the changes"}</button>
                <button onclick={decide(Decision::OpenAsNewWork)}>{"Open as new work"}</button>
                <button onclick={decide(Decision::Dismiss)}>{"Dismiss"}</button>
                if state.later_drops() > 0 { <span class="muted">{format!("Waiting behind this: {}.", counted(state.later_drops() as u64, "drop"))}</span> }
            </p>
        </section>
    })
}

pub fn recap(state: &View) -> Option<Html> {
    let (recap, earlier) = (state.recap.as_ref()?, state.earlier_plan());
    let plan = recap.plan.as_ref().and_then(|plan| state.overview()?.plan_of(plan));
    let is_other =
        state.shown().zip(plan.as_ref()).is_some_and(|(shown, plan)| shown.plan != *plan);
    let is_broken = earlier.as_ref().is_some_and(|answer| answer.failure().is_some());
    Some(html! {
        <div class={classes!("banner", is_broken.then_some("warn"))} role="status" data-testid="recap">
            <div>
                {&recap.text}{" "}{ earlier.as_ref().map(holding) }
                if is_other && earlier.is_some() { {" The plan below is another."} }
            </div>
            if is_other { <button class="quiet close" onclick={state.on(move |_| Event::Adopt(plan.clone()))}>{"Show my plan"}</button> }
            <button class="quiet close" onclick={once(state.on(|_| Event::Undo))}>{"Take it back"}</button>
            <button class="quiet close" onclick={state.on(|_| Event::DismissRecap)}>{"Close"}</button>
        </div>
    })
}
