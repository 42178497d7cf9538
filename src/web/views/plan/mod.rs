//! What do I buy?

pub mod cases;
mod columns;
mod passage;
pub mod picture;
mod strip;
mod tile;
mod time;

use yew::prelude::*;

pub use time::view as time_split;

use crate::job::Status;
use crate::model::Requirement;
use crate::model::settings::Constraint;
use crate::numeric::display::confidence;
use crate::project::Edit;
use crate::report::sentences::cost_change;
use crate::report::{Answer, Names, conditions};
use crate::state::{Event, Showing};
use crate::web::view::View;
use crate::worker::Overview;
use picture::Picture;

/// The pins and exclusions, and what they cost against the free optimum.
fn what_if(state: &View, answer: Option<&Answer>, requirement: Requirement) -> Option<Html> {
    let constraints = Some(&state.work.saved.settings.constraints).filter(|all| !all.is_empty())?;
    let chip = |constraint: &Constraint| {
        let text = conditions::constraint(constraint);
        html! { <button class="chip" aria-label={format!("Remove: {text}")} onclick={state.lift(constraint)}>{text}<span aria-hidden="true">{" ✕"}</span></button> }
    };
    let is_compared = state.has_cost_goal() && state.showing() == Showing::Cheapest;
    let change = || {
        let solution = state.results.free.solution.as_ref().filter(|_| is_compared)?;
        let (free, answer) = (solution.feasible()?, answer?);
        let name = match solution.status {
            Status::Optimal => "the cheapest plan without them",
            _ => "the best plan found without them",
        };
        let reached = confidence(free.assured(requirement.dependence), free.binding_case().target);
        Some(match answer.cost.filter(|_| answer.status.has_plan()) {
            Some(cost) => format!("{}.", cost_change(cost, free.cost, name, &answer.billing)),
            None => {
                format!("Without them, a plan for {} delivers {reached}.", state.money(free.cost))
            }
        })
    };
    Some(
        html! { <p class="buttons" data-testid="what-if">{ for constraints.iter().map(chip) }<span class="muted">{change()}</span></p> },
    )
}

/// Only where some combination is worked out, or would be.
fn measured_only(state: &View, overview: &Overview) -> Option<Html> {
    let is_on = state.listing.rollout().is_measured_only;
    let toggle = state.on(move |_| Event::edit(Edit::SetMeasuredOnly(!is_on)));
    (is_on || overview.has_estimates()).then(|| html! {
        <label class="on-screen"><input type="checkbox" checked={is_on} onchange={toggle} />{" Take only combinations that were measured"}</label>
    })
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    let answer = state.answer();
    let closest = answer.as_ref().filter(|answer| !answer.is_about_a_plan() && !state.is_solving());
    let requirements = answer.iter().flat_map(Answer::requirements);
    html! {<>
        <p class="muted">{closest.and_then(Answer::closest)}</p>
        <div>{ cases::chooser(state, overview) }</div>
        { Picture { state, overview, requirement, is_live: true }.view() }
        <div>{ what_if(state, answer.as_ref(), requirement) }</div>
        <div>{ measured_only(state, overview) }</div>
        { time::view(state, overview, requirement) }
        <p class="muted" data-testid="cost-split">{answer.as_ref().and_then(|own| own.split_of_cost())}</p>
        <div>{ answer.as_ref().and_then(|own| cases::table(state, overview, own)) }</div>
        <ul class="plain" data-testid="requirements">{ for requirements.map(|line| html! { <li>{line}</li> }) }</ul>
    </>}
}
