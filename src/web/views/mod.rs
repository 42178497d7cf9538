//! The five views. All are about the plan on show.

pub mod compare;
pub mod data;
pub mod evidence;
mod method;
pub mod plan;

use yew::prelude::*;

use super::controls::placeholder;
use super::view::View;
use crate::state::Tab;
use crate::worker::Overview;

pub fn open(state: &View, overview: &Overview) -> Html {
    let content = match (state.tab, state.requirement()) {
        (Tab::Data, _) => data::view(state, overview),
        (_, None) => placeholder("This view needs a plan. See under Data what is missing."),
        (Tab::Plan, Some(requirement)) => plan::view(state, overview, requirement),
        (Tab::Evidence, Some(requirement)) => evidence::view(state, overview, requirement),
        (Tab::Compare, Some(requirement)) => compare::view(state, overview, requirement),
        (Tab::Method, Some(requirement)) => method::view(state, overview, requirement),
    };
    html! { <div key={state.tab.label()}>{content}</div> }
}
