//! The table of options, with names and costs to edit.

use std::collections::{BTreeSet, HashMap};

use gloo::timers::callback::Timeout;
use web_sys::Element;
use yew::prelude::*;

use super::loose;
use super::props::ListingProps;
use crate::model::Price;
use crate::report::purchase;
use crate::web::controls::fields::{Field, SEGMENT_NAMES};
use crate::web::controls::{numbers, once};

use crate::input::{CasePrice, Entry, OptionName, Rollout};
use crate::numeric::display::{delay, grouped, significant};
use crate::project::Edit;
use crate::state::{Event, Group, Removal, Row};
use crate::web::charts::small::{course, histogram};

/// Rows move this long after the focus has left, so that the click that took it finds its mark.
const SETTLING_MS: u32 = 250;
/// Larger data is reviewed a page at a time, which keeps the page quick.
const OPTIONS_PER_PAGE: usize = 40;
/// With more, the workers are likely to want the cores, and a page is half as long.
const MANY_OPTIONS: usize = 200;

fn name_field(
    dispatch: &Callback<Event>,
    label: String,
    name: &str,
    suggestions: Option<&'static str>,
    edit: impl Fn(String) -> Edit + 'static,
) -> Html {
    let dispatch = dispatch.clone();
    let accept = Callback::from(move |text: String| {
        if text.trim().is_empty() {
            return Err("Type a name.".into());
        }
        dispatch.emit(Event::edit(edit(text)));
        Ok(())
    });
    html! { <Field {label} bare=true value={name.to_owned()} {suggestions} {accept} /> }
}

fn edit_button(
    dispatch: &Callback<Event>,
    text: &str,
    label: String,
    enabled: bool,
    edit: Edit,
) -> Html {
    let is_move = matches!(edit, Edit::MoveSegment { .. });
    let apply = dispatch.reform(move |_| Event::edit(edit.clone()));
    html! { <button class="toggle" aria-label={label} disabled={!enabled} onclick={if is_move { apply } else { once(apply) }}>{text}</button> }
}

/// With a buyer, the price is that case's alone.
pub(super) fn price_field(
    dispatch: &Callback<Event>,
    label: String,
    of: OptionName,
    buyer: Option<String>,
    price: Option<Price>,
) -> Html {
    let dispatch = dispatch.clone();
    let accept = Callback::from(move |text: String| {
        let (of, cost) = (of.clone(), numbers::charge(&text)?);
        dispatch.emit(Event::edit(match buyer.clone() {
            Some(case) => Edit::SetCasePrice(CasePrice { of, case, cost }),
            None => Edit::SetCost { of, cost },
        }));
        Ok(())
    });
    // A pause after the first of two amounts must not drop the second.
    let is_eager = price.is_none_or(|price| !price.recurs());
    html! { <Field {label} bare=true numeric=true eager={is_eager} value={price.map_or(String::new(), |price| price.to_string())} {accept} /> }
}

fn option_row(
    dispatch: &Callback<Event>,
    rollout: &Rollout,
    entry: &Entry<Row>,
    tick: Option<Html>,
) -> Html {
    let (Row { key, view: option, end }, name) = (&entry.samples, OptionName::from(entry));
    let summary = &option.summary;
    let whose = name
        .segment
        .as_ref()
        .map_or(name.option.clone(), |segment| format!("{} in {segment}", name.option));
    let whose = purchase(&whose, entry.case.as_deref());
    let (renamed, moved) = (name.clone(), name.clone());
    let buyer = entry.case.clone().filter(|_| rollout.is_bought_for_each(&entry.segment));
    let own_price =
        rollout.prices.iter().find(|own| own.of == name && Some(&own.case) == buyer.as_ref());
    let price = own_price.map(|own| own.cost).or(entry.cost);
    let is_priced_by_case = buyer.is_none() && rollout.prices.iter().any(|own| own.of == name);
    let rename = move |option| Edit::Rename {
        from: renamed.clone(),
        to: OptionName { option, ..renamed.clone() },
    };
    let assign = move |segment| Edit::assignment(moved.clone(), segment);
    let lost = summary
        .lost
        .map_or_else(|| format!("{}%", significant(100.0 * summary.lost_share, 2)), grouped);
    html! {
        <tr key={*key} data-testid="option" data-option={entry.option.clone()}>
            <td class="text"><span class="named"><span>{tick}</span>{name_field(dispatch, format!("Name of {whose}"), &entry.option, None, rename)}<span class="case">{entry.case.clone()}</span></span></td>
            <td class="text">{name_field(dispatch, format!("Segment of {whose}"), entry.segment.as_deref().unwrap_or_default(), Some(SEGMENT_NAMES), assign)}</td>
            <td>if is_priced_by_case && price.is_none() { {"by case"} } else { {price_field(dispatch, format!("Cost of {whose}"), name.clone(), buyer, price)} }</td>
            <td>{summary.samples.map_or(if summary.quote.is_some() { "quote" } else { "unknown" }.into(), grouped)}</td>
            <td>{lost}</td>
            <td>{delay(summary.median)}</td>
            <td>{delay(summary.p99)}</td>
            <td>{histogram(&option.bars, *end)}</td>
            <td class={summary.quote.as_ref().map(|_| "quote muted")}>{option.course.as_ref().map(course)}{summary.quote.as_ref().map(ToString::to_string)}</td>
            <td class="actions">{edit_button(dispatch, "Remove", format!("Remove {whose}"), true, Edit::Remove { option: name })}</td>
        </tr>
    }
}

/// It stands where the rows stood, so a second click meets no other option's button.
fn removal_row(dispatch: &Callback<Event>, removal: &Removal) -> Html {
    html! {
        <tr key="removal" class="removal"><td colspan="10" class="text">
            <span role="status">{format!("Removed {}. ", removal.label)}</span>
            <button class="toggle" onclick={once(dispatch.reform(|_| Event::Undo))}>{"Put it back"}</button>
        </td></tr>
    }
}

fn segment_row(dispatch: &Callback<Event>, group: &Group, segments: &[&String]) -> Html {
    let Some(name) = group.segment.clone() else {
        return html! { <tr key="heading" class="group"><th scope="rowgroup" colspan="10">{"Not in any segment yet"}</th></tr> };
    };
    let (place, count) =
        (segments.iter().position(|other| **other == name).unwrap_or(0), segments.len());
    let moved = |place: usize| Edit::MoveSegment { segment: name.clone(), place };
    let from = name.clone();
    html! {
        <tr key="heading" class="group">
            <th scope="rowgroup" colspan="2">{name_field(dispatch, format!("Name of segment {name}"), &name, None, move |to| Edit::RenameSegment { from: from.clone(), to })}</th>
            <td colspan="8" class="actions">
                {edit_button(dispatch, "↑", format!("Move {name} earlier"), place > 0, moved(place.saturating_sub(1)))}
                {edit_button(dispatch, "↓", format!("Move {name} later"), place + 1 < count, moved(place + 1))}
                {edit_button(dispatch, "Remove segment", format!("Remove segment {name}"), true, Edit::RemoveSegment { segment: name.clone() })}
            </td>
        </tr>
    }
}

#[function_component]
pub fn Review(ListingProps { listing, dispatch }: &ListingProps) -> Html {
    let (chosen_page, ticked) = (use_state(|| 0_usize), use_state(BTreeSet::new));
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
    let row = |key: &u32| {
        let tick = (has_loose && entries[key].segment.is_none())
            .then(|| loose::tick(entries[key], &ticked));
        option_row(dispatch, listing.rollout(), entries[key], tick)
    };
    let removal_after =
        |key| Some(removal_row(dispatch, listing.removal.as_ref().filter(|own| own.after == key)?));
    let (mut groups, mut first) =
        (vec![html! { <tbody key="start">{removal_after(None)}</tbody> }], 0);
    for group in listing.groups() {
        let visible = group.rows.iter().zip(first..).filter(|(_, number)| window.contains(number));
        let rows: Vec<Html> = visible
            .flat_map(|(key, _)| [Some(row(key)), removal_after(Some(*key))])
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
                <span class="muted">{format!("Options {} to {} of {}", window.start + 1, window.end, grouped(total as u64))}</span>
            </p>
        }
    </>}
}
