//! The page, top to bottom.

mod advanced;
mod alerts;
mod alternatives;
mod answer;
mod card;
mod data;
mod fields;
mod files;
mod fold;
mod further;
mod header;
mod later;
mod loose;
mod new_traffic;
mod over_time;
mod paper;
mod path;
mod prices;
mod quote_form;
mod recommendation;
mod requirement;
mod review;
mod rules;
mod scenarios;
mod stored;
mod welcome;

use yew::prelude::*;

use self::card::card;
use self::later::Later;
use super::charts;
use super::view::View;
use crate::state::Purpose;
use crate::worker::Overview;

/// The lower parts of a large page take turns to appear.
const TURN_MS: u32 = 150;

/// Keeps a chart's room, so that the page doesn't jump when it comes.
fn placeholder(text: &str) -> Html {
    html! { <p class="placeholder">{text}</p> }
}

fn delay(state: &View) -> Html {
    let waiting = if state.is_solving() || state.shown().is_some() {
        "Drawing…"
    } else {
        "There is no plan to draw."
    };
    card(
        "delay",
        "End-to-end delay",
        charts::delay_chart(state).unwrap_or_else(|| placeholder(waiting)),
    )
}

fn frontier(state: &View) -> Html {
    let results = &state.results;
    let is_tracing = state.is_on(|purpose| *purpose == Purpose::Frontier);
    let ended = !is_tracing && !results.frontier_ends.is_empty();
    let complete =
        ended && !results.stopped && results.frontier_ends.iter().all(|&complete| complete);
    let waiting = match () {
        () if complete => {
            "No plan that meets the rest of what you ask delivers even half of the packets within this limit."
        }
        () if ended || results.stopped || results.refused.is_some() => "No plan was found to draw.",
        () => "Tracing the frontier…",
    };
    let widest = results.frontier.iter().max_by(|a, b| a.gap().total_cmp(&b.gap()));
    let standing = match widest {
        None => String::new(),
        _ if complete => "Every step is proven.".into(),
        _ if is_tracing => "Refining…".into(),
        Some(widest) => format!("Steps may be missing. Each is {}.", widest.standing()),
    };
    let body = html! {<>
        <span class="aside" data-testid="frontier-standing">{standing}</span>
        { charts::frontier_chart(state).unwrap_or_else(|| placeholder(waiting)) }
    </>};
    card("frontier", "Cost against confidence", body)
}

pub fn page(state: &View) -> Html {
    let overview = state.overview();
    let is_large = overview.is_some_and(Overview::is_large);
    let later = |turn: u32, part: Html| html! { <Later wait_ms={if is_large { turn * TURN_MS } else { 0 }}>{part}</Later> };
    let findings = overview.zip(state.requirement()).map(|(overview, requirement)| {
        html! {<>
            { requirement::view(state, overview, requirement) }
            { answer::view(state, overview, requirement) }
            { path::view(state, overview, requirement) }
            { later(1, html! {<>
                <div class="pair">{delay(state)}{frontier(state)}</div>
                // Yew pairs siblings from the end: a part that came or went would remake all before it,
                // and with them the field that is being typed in. An empty part keeps its place.
                { over_time::view(state, overview).unwrap_or_default() }
            </>}) }
            { later(2, html! {<>
                { new_traffic::view(state, overview, requirement) }
                { prices::view(state).unwrap_or_default() }
                { scenarios::view(state, overview) }
                { alternatives::view(state, overview, requirement) }
            </>}) }
        </>}
    });
    html! {<>
        { header::view(state) }
        <main class={is_large.then_some("large")}>
            { alerts::view(state) }
            <div class="findings">{findings}</div>
            // It keeps its place when the findings come or go, so that its fields keep the focus.
            <div>{ overview.map_or_else(|| welcome::view(state), |overview| later(3, data::view(state, overview))) }</div>
            <div>{ stored::view(state) }</div>
        </main>
        <footer>{"ddals runs on this device alone. It builds on DDALS, the published method for the chance-constrained multiple-choice knapsack problem."}</footer>
        if state.hovering {
            <div class="drop-veil"><p>{"Drop to read"}</p></div>
        }
    </>}
}
