//! How was it found?

mod baselines;
mod settings;
mod steps;

use yew::prelude::*;

use crate::model::Requirement;
use crate::web::controls::section;
use crate::web::view::View;
use crate::worker::Overview;

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    html! {<>
        { section("steps", "DDALS, step by step", steps::view(state, overview, requirement)) }
        { section("baselines", "The search, and the paper's other methods", baselines::view(state, requirement)) }
        { section("settings", "Settings", settings::view(state)) }
    </>}
}
