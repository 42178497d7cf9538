//! Putting several loose files in a segment at once.

use std::collections::BTreeSet;

use yew::prelude::*;

use crate::input::{Edit, Entry, listed};
use crate::numeric::display::counted;
use crate::state::{Event, Listing, Row};
use crate::web::controls::fields::Field;

/// The keys of the rows that are ticked.
type Ticked = UseStateHandle<BTreeSet<u32>>;

pub fn tick(entry: &Entry<Row>, ticked: &Ticked) -> Html {
    let (key, all) = (entry.samples.key, ticked.clone());
    let toggle = move |_| all.set(&*all ^ &BTreeSet::from([key]));
    html! { <input type="checkbox" aria-label={format!("Tick {}", entry.option)} checked={ticked.contains(&key)} onchange={toggle} /> }
}

pub fn view(
    listing: &Listing,
    ticked: &Ticked,
    suggestions: &'static str,
    dispatch: &Callback<Event>,
) -> Html {
    let is_ticked = |entry: &&Entry<Row>| ticked.contains(&entry.samples.key);
    let takes_all = !listing.loose().any(|entry| is_ticked(&entry));
    let names: Vec<_> =
        listing.loose().filter(|entry| takes_all || is_ticked(entry)).map(Into::into).collect();
    let label = match takes_all {
        true => format!("Put all {} loose options in the segment", names.len()),
        false => format!("Put {} in the segment", counted(names.len() as u64, "ticked option")),
    };
    let assign = dispatch.clone();
    let accept = Callback::from(move |segment: String| {
        assign.emit(Event::Edit(
            names.iter().cloned().map(|name| Edit::assignment(name, segment.clone())).collect(),
        ));
        Ok(())
    });
    let by_name = listing.segments_by_name();
    let segment =
        |edit: &Edit| if let Edit::Rename { to, .. } = edit { to.segment.clone() } else { None };
    let segments: BTreeSet<String> = by_name.iter().filter_map(segment).collect();
    html! {
        <div class="fields loose on-screen">
            <Field {label} value="" optional=true suggestions={Some(suggestions)} {accept} />
            if segments.is_empty() {
                <span class="muted">{"Tick options below to take only those."}</span>
            } else {
                <button onclick={dispatch.reform(move |_| Event::Edit(by_name.clone()))}>{format!("Or sort them by name into {}", listed(&segments))}</button>
            }
        </div>
    }
}
