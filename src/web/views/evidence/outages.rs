//! Late packets in a row.

use yew::prelude::*;

use super::paragraphs;
use crate::report::Answer;
use crate::web::charts::outage_chart;
use crate::web::controls::fields::Field;
use crate::web::controls::{numbers, section};
use crate::web::view::View;

pub fn view(state: &View, answer: Option<&Answer>) -> Html {
    let (new, outages) =
        (answer.and_then(|own| own.new_data.as_ref()), answer.and_then(|own| own.outages.as_ref()));
    let finding = match (outages, new) {
        (Some(_), _) => answer.and_then(Answer::outage_summary),
        (None, Some(new)) => new
            .unknown_order()
            .or(Some("Quotes have no order in time, so there is nothing to replay.".into())),
        (None, None) => None,
    };
    let survival = state.work.saved.settings.survival;
    let accept =
        state.accepting(numbers::whole, |saved, survival| saved.settings.survival = survival);
    let body = html! {
        <div class="pair">
            <div>
                <div class="fields on-screen"><Field label="Misses in a row that do no harm" numeric=true value={survival.to_string()} {accept} /></div>
                { paragraphs(finding.into_iter().chain(new.and_then(|new| new.correlation_warning()))) }
                <p class="muted">{outages.map(|outages| outages.basis())}</p>
            </div>
            <div>{ outages.and_then(|outages| outage_chart(state, outages)) }</div>
        </div>
    };
    section("outages", "Outages", body)
}
