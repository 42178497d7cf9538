//! Near-best plans.

use yew::prelude::*;

use super::card::card;
use crate::analysis::CertifiedPlan;
use crate::model::{Requirement, Selection};
use crate::numeric::display::{confidence, money};
use crate::report::Names;
use crate::state::Event;
use crate::web::view::View;
use crate::worker::Overview;

const NAMED_CHANGES: usize = 4;

pub fn differences(overview: &Overview, plan: &Selection, from: &Selection) -> String {
    let changed: Vec<_> = plan.changes_from(from).collect();
    let named =
        changed.iter().take(NAMED_CHANGES).map(|&segment| overview.pick(segment, plan[segment]));
    let named: Vec<String> = named.map(|pick| pick.label()).collect();
    named.join(" · ")
        + &if changed.len() > NAMED_CHANGES {
            format!(" · and {} more", changed.len() - NAMED_CHANGES)
        } else {
            String::new()
        }
}

pub fn show(state: &View, certified: &CertifiedPlan, what: &str) -> Html {
    let plan = certified.plan.clone();
    html! { <button class="toggle" aria-label={format!("Show {what}")} onclick={state.on(move |_| Event::Adopt(Some(plan.clone())))}>{"Show"}</button> }
}

fn shortlist(state: &View, overview: &Overview, requirement: Requirement) -> Option<Html> {
    let (shown, results) = (state.shown()?, &state.results);
    let listed = results
        .solution
        .as_ref()?
        .log
        .shortlist
        .iter()
        .filter_map(|plan| results.certified.get(plan));
    let others =
        listed.filter(|certified| state.cheapest().is_none_or(|own| own.plan != certified.plan));
    let plans: Vec<&CertifiedPlan> = state
        .cheapest()
        .into_iter()
        .chain(others)
        .filter(|certified| certified.is_feasible() && certified.plan != shown.plan)
        .collect();
    let row = |certified: &&CertifiedPlan| {
        html! {
            <tr>
                <th scope="row">{differences(overview, &certified.plan, &shown.plan)}</th>
                <td>{money(certified.cost)}</td>
                <td>{confidence(certified.assured(requirement.dependence), requirement.target)}</td>
                <td class="actions">{show(state, certified, &format!("the plan that costs {}", money(certified.cost)))}</td>
            </tr>
        }
    };
    (!plans.is_empty()).then(|| html! {
        <table data-testid="shortlist">
            <caption>{"The cheapest other plans that the search met"}</caption>
            <thead><tr><th scope="col">{"Differs in"}</th><th scope="col">{"Cost"}</th><th scope="col">{"On the samples"}</th><th scope="col" class="actions"><span class="unseen">{"Show"}</span></th></tr></thead>
            <tbody>{ for plans.iter().map(row) }</tbody>
        </table>
    })
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    let none = if state.is_solving() {
        "Searching…"
    } else {
        "The search met no other plan that meets the target."
    };
    let body =
        shortlist(state, overview, requirement).unwrap_or(html! { <p class="muted">{none}</p> });
    card("alternatives", "Alternatives", body)
}
