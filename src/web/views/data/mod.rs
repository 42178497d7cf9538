//! What did you read?

mod cases;
mod files;
mod loose;
mod placing;
mod props;
pub mod quote_form;
mod review;
mod rows;
mod rules;

use yew::prelude::*;

use self::review::Review;
use crate::input::{Entry, Fault, Unmeasured, legs};
use crate::numeric::display::counted;
use crate::project::Edit;
use crate::state::{Event, Listing, Row};
use crate::web::controls::section;
use crate::web::shell::stored;
use crate::web::view::View;
use crate::worker::Overview;

const MOST_UNMEASURED: usize = 40;

/// What keeps the data from being a problem to solve.
fn lacking(listing: &Listing, overview: &Overview) -> Option<String> {
    let error = overview.suggested_limit.as_ref().err()?;
    let lack = |count: usize, what: &str| {
        (count > 0).then(|| format!("a {what} for {}", counted(count as u64, "option")))
    };
    let is_unpriced = |own: &&Entry<Row>| {
        own.cost.is_none()
            && legs(own.segment.as_deref(), &own.option).is_none()
            && !overview.rollout.prices.iter().any(|price| price.of.names(own))
    };
    let (segments, costs) =
        (listing.loose().count(), listing.options().filter(is_unpriced).count());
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
    let rows = overview.listed().iter().flat_map(|segment| &segment.options);
    let samples: u64 = rows.filter_map(|own| own.summary.samples).fold(0, u64::saturating_add);
    let options = || {
        state
            .listing
            .options()
            .filter(|own| own.cost.is_some() || legs(own.segment.as_deref(), &own.option).is_none())
    };
    let mut segments: Vec<_> = options().filter_map(|own| own.segment.as_ref()).collect();
    segments.dedup();
    let counts = [
        (segments.len() as u64, "segment"),
        (options().count() as u64, "option"),
        (samples, "sample"),
    ];
    // Placing the files is what gives the priced segments their samples.
    let placing = placing::view(state);
    let is_asked = placing.is_none()
        || overview.unmeasured.iter().filter(|own| own.option.is_none()).count() < 2;
    let options = html! {<>
        <span class="aside">{counts.map(|(count, noun)| counted(count, noun)).join(", ")}</span>
        <Review listing={state.listing.clone()} dispatch={state.dispatch.clone()} />
        { quote_form::view("Add a quoted option", state) }
        { rules::view(state) }
    </>};
    html! {<>
        <div>
            { for overview.unmeasured.iter().filter(|own| is_asked || own.option.is_some()).take(MOST_UNMEASURED).map(|missing| unmeasured(state, missing)) }
            if let Some(text) = lacking(&state.listing, overview).filter(|_| is_asked) { <p class="caution" role={(!overview.rules.is_empty()).then_some("alert")} data-testid="incomplete">{text}</p> }
        </div>
        <div>{placing}</div>
        { section("files", "Files", files::view(state, overview)) }
        <div>{ cases::view(state) }</div>
        { section("options", "Options", options) }
        <div>{stored::view(state)}</div>
    </>}
}
