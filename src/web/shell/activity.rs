//! What the workers are doing, and the means to stop them.

use yew::prelude::*;

use crate::job::Stage;
use crate::state::{Event, Printing, Purpose};
use crate::web::view::View;

const LONGEST_SEARCH_SECONDS: f64 = 1e6;

fn activity(state: &View) -> Option<&'static str> {
    let stage = state.results.solution.as_ref().map_or(Stage::Searching, |own| own.stage);
    let label = |purpose: &Purpose| match purpose {
        Purpose::Solve(_) => Some(["Searching…", "Improving…", "Proving…"][stage as usize]),
        Purpose::Advise => Some("Seeking a way out…"),
        Purpose::SolveSafe(_) | Purpose::ChooseSafe => Some("Seeking a safe plan…"),
        Purpose::SolveFree(_) => Some("Solving without pins…"),
        Purpose::Assess(_) | Purpose::Review(_) => Some("Judging…"),
        Purpose::Rivals(_) | Purpose::Crossovers(_) => Some("Pricing…"),
        Purpose::Frontier => Some("Refining the curve…"),
        Purpose::Compare | Purpose::Trace => Some("Running methods…"),
        _ => None,
    };
    let label = state.purposes().find_map(label)?;
    Some(if state.printing == Printing::Preparing { "Preparing the report…" } else { label })
}

pub fn view(state: &View) -> Html {
    let results = &state.results;
    let solutions = [&results.solution, &results.safe.solution];
    let seconds = (state.work.saved.settings.time_limit * 6.0).min(LONGEST_SEARCH_SECONDS);
    let longer = state.on(move |_| Event::change(move |saved| saved.settings.time_limit = seconds));
    html! {
        <div class="progress activity">
            if let Some(text) = activity(state) {
                <span class="spinner" aria-hidden="true" />{text}
                <button class="toggle" onclick={state.on(|_| Event::Stop)}>{"Stop"}</button>
            } else if results.stopped || results.cut_short {
                {"Stopped."}<button class="toggle" onclick={state.on(|_| Event::Resume)}>{"Run again"}</button>
            } else if solutions.into_iter().flatten().any(|own| own.timed_out) {
                {"Time ran out."}<button class="toggle" onclick={longer}>{format!("Search for {seconds} s")}</button>
            }
        </div>
    }
}
