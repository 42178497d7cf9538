//! Putting several loose files in a segment at once.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::input::{Entry, listed};
use crate::numeric::display::counted;
use crate::numeric::order::SharedSort;
use crate::project::Edit;
use crate::state::{Event, Listing, Row};
use crate::web::controls::{form, submit_button};

/// The keys of the rows that are ticked.
type Ticked = UseStateHandle<Vec<u32>>;

pub fn tick(entry: &Entry<Row>, ticked: &Ticked) -> Html {
    let (key, all) = (entry.samples.key, ticked.clone());
    let toggle = move |_| {
        let others = all.iter().copied().filter(|&own| own != key);
        all.set(others.chain((!all.contains(&key)).then_some(key)).collect());
    };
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
    let (assign, input) = (dispatch.clone(), NodeRef::default());
    let typed = input.clone();
    let submit = move || {
        let Some(field) = typed.cast::<HtmlInputElement>() else { return };
        let edits =
            names.iter().cloned().map(|name| Edit::assignment(name, field.value())).collect();
        field.set_value("");
        assign.emit(Event::Edit(edits));
    };
    let by_name = listing.segments_by_name();
    let segment =
        |edit: &Edit| if let Edit::Rename { to, .. } = edit { to.segment.clone() } else { None };
    let mut segments: Vec<String> = by_name.iter().filter_map(segment).collect();
    segments.sort_short_by(String::cmp);
    segments.dedup();
    let body = html! {<>
        <span class="field"><label><span>{label}</span><input ref={input} type="text" required=true autocomplete="off" list={suggestions} /></label></span>
        { submit_button("Put them there") }
        if segments.is_empty() {
            <span class="muted">{"Tick options below to take only those."}</span>
        } else {
            <button type="button" onclick={dispatch.reform(move |_| Event::Edit(by_name.clone()))}>{format!("Or sort them by name into {}", listed(&segments))}</button>
        }
    </>};
    form("fields loose on-screen", submit, body)
}
