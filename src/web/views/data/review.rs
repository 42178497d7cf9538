//! The table of options, with names and costs to edit.

use std::collections::HashMap;

use gloo::timers::callback::Timeout;
use web_sys::Element;
use yew::prelude::*;

use super::loose;
use super::props::ListingProps;
use super::rows::{case_row, option_row, removal_row, segment_row};
use crate::input::Entry;
use crate::model::Price;
use crate::numeric::display::grouped;
use crate::state::{Event, Row};
use crate::web::controls::fields::SEGMENT_NAMES;

/// Rows move this long after the focus has left, so that the click that took it finds its mark.
const SETTLING_MS: u32 = 250;
/// Larger data is reviewed a page at a time, which keeps the page quick.
const OPTIONS_PER_PAGE: usize = 40;
/// With more, the workers are likely to want the cores, and a page is half as long.
const MANY_OPTIONS: usize = 200;

#[function_component]
pub fn Review(ListingProps { listing, dispatch }: &ListingProps) -> Html {
    let (chosen_page, ticked) = (use_state(|| 0_usize), use_state(Vec::new));
    let (table, settling) = (use_node_ref(), use_mut_ref(|| None::<Timeout>));
    // A field reports its draft as it is removed, which must not reach the work that replaced it.
    let (work, latest) = (listing.work, use_mut_ref(|| 0));
    latest.replace(work);
    let guarded = dispatch.filter_reform(move |event| (*latest.borrow() == work).then_some(event));
    let dispatch = &Callback::from(move |event| _ = guarded.emit(event));
    let total = listing.entries().len();
    let per_page = if total > MANY_OPTIONS { OPTIONS_PER_PAGE / 2 } else { OPTIONS_PER_PAGE };
    let page = (*chosen_page).min(total.saturating_sub(1) / per_page);
    let window = page * per_page..total.min((page + 1) * per_page);
    let entries: HashMap<u32, _> =
        listing.entries().iter().map(|entry| (entry.samples.key, entry)).collect();
    let (segments, has_loose): (Vec<&String>, _) =
        (listing.segments().collect(), listing.loose().nth(1).is_some());
    let mut above = None::<&Entry<Row>>;
    let mut row = |key: &u32| {
        let (entry, rollout) = (entries[key], listing.rollout());
        let is_first = above.replace(entry).is_none_or(|own| !own.is_same_option(entry));
        let tick = (has_loose && entry.segment.is_none()).then(|| loose::tick(entry, &ticked));
        [
            is_first.then(|| option_row(dispatch, listing, entry, tick)),
            (entry.case.is_some() || !is_first).then(|| case_row(dispatch, rollout, entry)),
        ]
    };
    let removal_after =
        |key| Some(removal_row(dispatch, listing.removal.as_ref().filter(|own| own.after == key)?));
    let (mut groups, mut first) =
        (vec![html! { <tbody key="start">{removal_after(None)}</tbody> }], 0);
    for group in listing.groups() {
        let visible = group.rows.iter().zip(first..).filter(|(_, number)| window.contains(number));
        let rows: Vec<Html> = visible
            .flat_map(|(key, _)| row(key).into_iter().chain([removal_after(Some(*key))]))
            .flatten()
            .collect();
        first += group.rows.len();
        if !rows.is_empty() {
            let all = [segment_row(dispatch, group, &segments)].into_iter().chain(rows);
            groups.push(html! { <tbody key={group.key}>{ for all }</tbody> });
        }
    }
    let onfocusout = {
        let (table, dispatch) = (table.clone(), dispatch.clone());
        move |_| {
            let (table, dispatch) = (table.clone(), dispatch.clone());
            settling.replace(Some(Timeout::new(SETTLING_MS, move || {
                let active = gloo::utils::document().active_element();
                if !table.cast::<Element>().is_some_and(|table| table.contains(active.as_deref())) {
                    dispatch.emit(Event::Editing(false));
                }
            })));
        }
    };
    let turn = |label: &str, to: Option<usize>| {
        let chosen_page = chosen_page.clone();
        html! { <button disabled={to.is_none()} onclick={move |_| chosen_page.set(to.unwrap_or(0))}>{label}</button> }
    };
    let heading = |(index, text): (usize, &str)| html! { <th scope="col" class={(index < 2).then_some("text")}>{text}</th> };
    html! {<>
        <div>if has_loose { {loose::view(listing, &ticked, SEGMENT_NAMES, dispatch)} }</div>
        <div class="scroller" tabindex="0" role="group" aria-label="Options">
            <table class={classes!("review", listing.entries().iter().any(|own| own.cost.is_some_and(Price::recurs)).then_some("recurring"))} ref={table} onfocusin={dispatch.reform(|_| Event::Editing(true))} {onfocusout}>
                <thead><tr>
                    { for ["Option", "Segment", "Cost", "Samples", "Lost", "Median", "99% within", "Delays", "Over time"].into_iter().enumerate().map(heading) }
                    <th scope="col" class="actions"><span class="unseen">{"Remove"}</span></th>
                </tr></thead>
                <>{ for groups }</>
            </table>
        </div>
        <datalist id={SEGMENT_NAMES}>{ for segments.iter().map(|&name| html! { <option value={name.clone()} /> }) }</datalist>
        if total > per_page {
            <p class="buttons on-screen">
                {turn("Previous", page.checked_sub(1))}{turn("Next", Some(page + 1).filter(|_| window.end < total))}
                <span class="muted">{format!("{} {} to {} of {}", if listing.cases().is_empty() { "Options" } else { "Rows" }, window.start + 1, window.end, grouped(total as u64))}</span>
            </p>
        }
    </>}
}
