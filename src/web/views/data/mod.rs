//! What did you read?

mod files;
mod loose;
pub mod quote_form;
mod review;
mod rules;

use yew::prelude::*;

use self::review::Review;
use crate::input::{Fault, Unmeasured};
use crate::numeric::display::counted;
use crate::project::Edit;
use crate::state::Event;
use crate::web::controls::section;
use crate::web::shell::stored;
use crate::web::view::View;
use crate::worker::Overview;

const MOST_UNMEASURED: usize = 40;

/// What keeps the data from being a problem to solve.
fn lacking(overview: &Overview) -> Option<String> {
    let error = overview.suggested_limit.as_ref().err()?;
    let lack = |count: usize, what: &str| {
        (count > 0).then(|| format!("a {what} for {}", counted(count as u64, "option")))
    };
    let (segments, costs) = (
        overview.options().filter(|o| o.segment.is_none()).count(),
        overview.options().filter(|o| o.cost.is_none()).count(),
    );
    let lacks: Vec<String> =
        [lack(segments, "segment"), lack(costs, "cost")].into_iter().flatten().collect();
    if lacks.is_empty() {
        return overview.unmeasured.is_empty().then(|| error.to_string());
    }
    Some(format!(
        "Nearly there: type {} below, or add a price list with the columns segment, option and cost.",
        lacks.join(" and ")
    ))
}

fn unmeasured(state: &View, missing: &Unmeasured) -> Html {
    let removal = Edit::removal_of(missing.segment.clone(), missing.option.clone());
    html! {
        <p class="caution" role="alert" data-testid="unmeasured">
            {Fault::from(missing).to_string()}{" "}
            <button onclick={state.on(move |_| Event::edit(removal.clone()))}>{format!("Remove {}", missing.label())}</button>
        </p>
    }
}

pub fn view(state: &View, overview: &Overview) -> Html {
    let samples: u64 =
        overview.options().filter_map(|option| option.samples).fold(0, u64::saturating_add);
    let counts = [
        (overview.segments.iter().filter(|s| s.name.is_some()).count() as u64, "segment"),
        (overview.options().count() as u64, "option"),
        (samples, "sample"),
    ];
    let options = html! {<>
        <span class="aside">{counts.map(|(count, noun)| counted(count, noun)).join(", ")}</span>
        <Review listing={state.listing.clone()} dispatch={state.dispatch.clone()} />
        { quote_form::view("Add a quoted option", state) }
        { rules::view(state) }
    </>};
    html! {<>
        <div>
            { for overview.unmeasured.iter().take(MOST_UNMEASURED).map(|missing| unmeasured(state, missing)) }
            if let Some(text) = lacking(overview) { <p class="caution" role={(!overview.rules.is_empty()).then_some("alert")} data-testid="incomplete">{text}</p> }
        </div>
        { section("files", "Files", files::view(state, overview)) }
        { section("options", "Options", options) }
        <div>{stored::view(state)}</div>
    </>}
}
