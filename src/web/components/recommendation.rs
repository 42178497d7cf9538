//! Which plan to buy, and why.

use yew::prelude::*;

use super::alternatives::differences;
use super::new_traffic::is_assessing;
use crate::analysis::CertifiedPlan;
use crate::analysis::assess::Verdict;
use crate::model::Requirement;
use crate::numeric::display::money;
use crate::report::sentences::cost_change;
use crate::report::{Names, NewData};
use crate::state::Event;
use crate::web::view::View;
use crate::worker::Overview;

fn safe_plan(
    state: &View,
    overview: &Overview,
    safe: &CertifiedPlan,
    requirement: Requirement,
) -> Option<Html> {
    let (cheapest, picks) = (state.cheapest()?, overview.picks(&safe.plan));
    let own = if state.is_proven_cheapest() { "the cheapest plan" } else { "the best plan found" };
    let is_own = safe.plan == cheapest.plan;
    let outlook = NewData::new(
        state.results.assessments.get(&safe.plan)?,
        &picks,
        requirement,
        &state.work.saved.settings.also,
    );
    let (plan, is_shown) = (safe.plan.clone(), state.shown()?.plan == safe.plan);
    let name = if is_own { own } else { "the safe plan" };
    Some(html! {<>
        <p class="headline">{format!("Buy {name}, for {}.", money(safe.cost))}</p>
        <p>
            if is_own {
                {"It is safe on new traffic too. "}
            } else {
                {format!("{}, which may miss your target on new traffic. ", cost_change(safe.cost, cheapest.cost, own))}
            }
            if !is_shown { {outlook.room(requirement.limit, requirement.target)} }
            {" "}{outlook.unjudged_drift().filter(|_| !is_shown)}
        </p>
        if !is_shown {
            <p class="buttons on-screen">
                <button class="primary" onclick={state.on(move |_| Event::Adopt(Some(plan.clone())))}>{format!("Use {name}")}</button>
                <span class="muted">{format!("It takes {}", differences(overview, &safe.plan, &state.shown()?.plan))}</span>
            </p>
            <ul class="on-paper">{ for picks.iter().map(|pick| html! { <li>{format!("{}, {}", pick.label(), money(pick.cost))}</li> }) }</ul>
            <p class="on-paper">{"The rest of this report is about another plan, for comparison."}</p>
        }
    </>})
}

fn no_safe_plan(state: &View) -> Option<Html> {
    let verdict = state.results.assessments.get(&state.results.safest.as_ref()?.plan)?.verdict;
    let advice = match verdict {
        Verdict::TooFewSamples => {
            "Measure more before you buy: these samples are too few to call any plan safe."
        }
        _ => {
            "No plan was found that is safe on new traffic. Before you buy, measure more or ease the requirement."
        }
    };
    Some(html! { <p><strong>{advice}</strong></p> })
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Option<Html> {
    state.cheapest().filter(|_| state.has_cost_goal())?;
    let recommended = state.recommended();
    let content = match recommended {
        Some(safe) => safe_plan(state, overview, safe, requirement)?,
        None => no_safe_plan(state).filter(|_| !state.is_solving()).or_else(|| {
            is_assessing(state)
                .then(|| html! { <p class="muted">{"Working out which plan to buy…"}</p> })
        })?,
    };
    Some(html! {
        <div class={classes!("recommendation", recommended.map(|_| "found"))} data-testid="recommendation" aria-live="polite"
            data-cost={recommended.map(|safe| safe.cost.to_string())}>{content}</div>
    })
}
