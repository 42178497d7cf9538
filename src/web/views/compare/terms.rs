//! The terms over which another plan would win.

use yew::prelude::*;

use crate::report::BreakEvenTerms;
use crate::state::{Event, Purpose};
use crate::web::controls::section;
use crate::web::view::View;
use crate::worker::Overview;

pub fn view(state: &View, overview: &Overview) -> Option<Html> {
    let (traffic, shown) =
        (state.priced_traffic().filter(|_| overview.has_both_kinds)?, state.shown()?);
    let body = match (state.crossovers(), state.refusal_of(&Purpose::Crossovers(traffic))) {
        (Some(all), _) => {
            let side = |(words, is_longer): (String, bool)| {
                let plan = all
                    .found
                    .iter()
                    .find(|own| own.is_longer == is_longer)
                    .map(|own| own.plan.clone());
                let differences =
                    plan.as_ref().and_then(|plan| overview.differences(plan, &shown.plan));
                html! {
                    <li>{words}if let Some(differences) = differences {
                        <span class="muted">{format!(" It takes {differences}. ")}</span>
                        <button class="toggle" aria-label={format!("Show the plan for a {} term", if is_longer { "longer" } else { "shorter" })}
                            onclick={state.on(move |_| Event::Adopt(plan.clone()))}>{"Show"}</button>
                    }</li>
                }
            };
            let sentences = BreakEvenTerms::new(all, overview).words(&overview.billing);
            html! { <ul>{ for sentences.into_iter().zip([false, true]).map(side) }</ul> }
        }
        (None, Some(reason)) => {
            html! { <p class="muted">{format!("These can't be worked out: {reason}.")}</p> }
        }
        (None, None) if state.results.stopped => {
            html! { <p class="muted">{"These have not been worked out."}</p> }
        }
        (None, None) => html! { <p class="muted">{"Solving again over other terms…"}</p> },
    };
    Some(section("terms", "Over another term", body))
}
