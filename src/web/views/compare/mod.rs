//! What else could I do?

mod keep;
pub mod plans;
pub mod prices;
pub mod terms;

use yew::prelude::*;

use crate::model::Requirement;
use crate::report::Names;
use crate::report::sentences::ON_ESTIMATES;
use crate::state::Purpose;
use crate::web::charts::frontier_chart;
use crate::web::controls::{placeholder, section};
use crate::web::view::View;
use crate::worker::Overview;

fn frontier(state: &View, rows: &[plans::Row]) -> Html {
    let results = &state.results;
    let is_tracing = state.is_on(|purpose| *purpose == Purpose::Frontier);
    let ended = !is_tracing && !results.frontier.ends.is_empty();
    let complete =
        ended && !results.stopped && results.frontier.ends.iter().all(|&complete| complete);
    let waiting = match state.refusal_of(&Purpose::Frontier).or(results.refused.as_ref()) {
        Some(reason) => format!("This can't be drawn: {reason}."),
        None if complete => {
            "No plan that meets the rest of what you ask delivers even half of the packets within this limit.".into()
        }
        None if ended || results.stopped => "No plan was found to draw.".into(),
        None => "Tracing the curve…".into(),
    };
    let standing = match results.frontier.points.iter().max_by(|a, b| a.gap().total_cmp(&b.gap())) {
        None => String::new(),
        _ if complete => "Every step is proven.".into(),
        _ if is_tracing => "Refining…".into(),
        Some(widest) => format!("Steps may be missing. Each is {}.", widest.standing()),
    };
    let marked = rows.iter().filter_map(plans::Row::mark).collect::<Vec<_>>();
    let body = html! {<>
        <span class="aside" data-testid="frontier-standing">{standing}{state.overview().filter(|own| own.has_estimates()).map(|_| ON_ESTIMATES)}</span>
        { frontier_chart(state, &marked).unwrap_or_else(|| placeholder(&waiting)) }
    </>};
    section("frontier", "Cost against confidence", body)
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    let rows = plans::rows(state, overview, requirement);
    html! {<>
        { frontier(state, &rows) }
        { section("plans", "Plans side by side", html! {<>{plans::table(state, overview, &rows)}{keep::view(state)}</>}) }
        <div>{ terms::view(state, overview) }</div>
        { prices::view(state) }
    </>}
}
