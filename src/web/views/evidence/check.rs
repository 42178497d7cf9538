//! The plan on measurements that the search has never seen.

use yew::prelude::*;

use crate::analysis::CaseStanding;
use crate::input::listed;
use crate::model::Requirement;
use crate::numeric::display::{confidence, counted, exact_percent};
use crate::report::Names;
use crate::report::conditions::Terms;
use crate::state::{Check, Event};
use crate::web::controls::fields::{Picks, file_button};
use crate::web::controls::section;
use crate::web::view::View;
use crate::worker::{Checked, Overview};

fn checked(found: &Checked, check: &Check, overview: &Overview, terms: Terms) -> Html {
    let outcome = |CaseStanding { case, limit, target, standing, .. }: &CaseStanding| {
        let reached = confidence(standing.assured(terms.main.dependence), *target);
        let verdict = if standing.meets { "meets" } else { "misses" };
        html! { <p><strong>{format!("On the new measurements this plan delivers {reached} within {limit} ms{}, which {verdict} your {}.", terms.within(*case), exact_percent(*target))}</strong></p> }
    };
    let unmeasured = listed(
        found
            .unmeasured
            .iter()
            .map(|&segment| overview.pick(segment, check.plan[segment]).purchase()),
    );
    html! {<>
        { for found.standings.iter().map(outcome) }
        <ul class="muted">
            if let Some(count) = found.fewest_samples { <li>{format!("That rests on {} or more per option.", counted(count, "new sample"))}</li> }
            if !found.unmeasured.is_empty() { <li>{format!("The old samples stand in for {unmeasured}, where the new data lacks the chosen option.")}</li> }
            { for found.notes.iter().map(|note| html! { <li>{note.to_string()}</li> }) }
        </ul>
    </>}
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    let terms = Terms::new(requirement, &state.work.saved.settings, overview);
    let outcome = state.check().map(|check| match &check.outcome {
        None => html! { <p>{"Reading…"}</p> },
        Some(Ok(found)) => checked(found, check, overview, terms),
        Some(Err(error)) => html! { <ul class="problem" role="alert">{ for error.faults.iter().map(|fault| html! { <li>{fault.to_string()}</li> }) }</ul> },
    });
    let body = html! {<>
        <p class="muted on-screen">{"The best test is traffic that the search has never seen. Your data stays as it is."}</p>
        <p class="buttons on-screen">if state.shown().is_some() {
            { file_button("Choose new measurements", "", Picks::Files, state.on(Event::CheckAgainst)) }
            { file_button("Or a folder", "", Picks::Folder, state.on(Event::CheckAgainst)) }
        }</p>
        <div aria-live="polite">{ outcome.unwrap_or(html! { <p class="on-paper">{"None has been made."}</p> }) }</div>
    </>};
    section("check", "A check on new measurements", body)
}
