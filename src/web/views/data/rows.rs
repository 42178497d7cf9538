//! The rows of the table of options.

use yew::prelude::*;

use crate::input::{CasePrice, Entry, OptionName, Rollout, legs};
use crate::model::{Basis, Price};
use crate::numeric::display::{delay, grouped, significant};
use crate::project::Edit;
use crate::state::{Event, Group, Listing, Removal, Row};
use crate::web::charts::small::{course, histogram};
use crate::web::controls::fields::{Field, SEGMENT_NAMES};
use crate::web::controls::{numbers, once};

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

fn whose(OptionName { segment, option }: &OptionName) -> String {
    segment.as_ref().map_or(option.clone(), |segment| format!("{option} in {segment}"))
}

fn price_field(
    dispatch: &Callback<Event>,
    label: String,
    price: Option<Price>,
    optional: bool,
    edit: impl Fn(&str) -> numbers::Parsed<Edit> + 'static,
) -> Html {
    let dispatch = dispatch.clone();
    let accept = Callback::from(move |text: String| {
        edit(&text).map(|edit| dispatch.emit(Event::edit(edit)))
    });
    // A pause after the first of two amounts must not drop the second.
    let eager = price.is_none_or(|price| !price.recurs());
    html! { <Field {label} bare=true numeric=true {eager} {optional} value={price.map_or(String::new(), |price| price.to_string())} {accept} /> }
}

/// Left empty, the case pays the option's own price.
pub fn case_price_field(
    dispatch: &Callback<Event>,
    of: OptionName,
    case: String,
    price: Option<Price>,
) -> Html {
    price_field(dispatch, format!("Cost of {} for {case}", whose(&of)), price, true, move |text| {
        let (of, case) = (of.clone(), case.clone());
        Ok(match numbers::optional(text, numbers::charge)? {
            Some(cost) => Edit::SetCasePrice(CasePrice { of, case, cost }),
            None => Edit::RemoveCasePrice { of, case },
        })
    })
}

fn delay_cells(Row { view: option, end, .. }: &Row) -> Html {
    let summary = &option.summary;
    if summary.basis == Basis::Elsewhere {
        return html! { <td colspan="6" class="text muted">{"Measured along with other segments"}</td> };
    }

    let lost = summary
        .lost
        .map_or_else(|| format!("{}%", significant(100.0 * summary.lost_share, 2)), grouped);
    html! {<>
        <td>{summary.samples.map_or(if summary.quote.is_some() { "quote" } else { "unknown" }.into(), grouped)}</td>
        <td>{lost}</td>
        <td>{delay(summary.median)}</td>
        <td>{delay(summary.p99)}</td>
        <td>{histogram(&option.bars, *end)}</td>
        <td class={summary.quote.as_ref().map(|_| "quote muted")}>{option.course.as_ref().map(course)}{summary.quote.as_ref().map(ToString::to_string)}</td>
    </>}
}

/// With the entry's delays, unless those are one case's.
pub fn option_row(
    dispatch: &Callback<Event>,
    listing: &Listing,
    entry: &Entry<Row>,
    tick: Option<Html>,
) -> Html {
    let name = OptionName::from(entry);
    let (whose, [renamed, moved, priced]) = (whose(&name), [(); 3].map(|()| name.clone()));
    let rename = move |option| Edit::Rename {
        from: renamed.clone(),
        to: OptionName { option, ..renamed.clone() },
    };
    let assign = move |segment| Edit::assignment(moved.clone(), segment);
    let price =
        move |text: &str| Ok(Edit::SetCost { of: priced.clone(), cost: numbers::charge(text)? });
    let needs_none = listing.rollout().prices.iter().any(|own| own.of == name);
    let legs = legs(entry.segment.as_deref(), &entry.option)
        .filter(|_| entry.cost.is_none())
        .unwrap_or_default();
    let is_priced =
        |own: &&Entry<Row>| own.cost.is_some() || listing.rollout().has_case_prices(&own.segment);
    let is_priced_apart = legs.iter().any(|leg| {
        listing.entries().iter().filter(is_priced).any(|own| leg.is_in(own.segment.as_deref()))
    });
    html! {
        <tr key={entry.samples.key} data-testid="option" data-option={entry.option.clone()}>
            <td class="text"><span class="named"><span>{tick}</span>{name_field(dispatch, format!("Name of {whose}"), &entry.option, None, rename)}</span></td>
            <td class="text">{name_field(dispatch, format!("Segment of {whose}"), entry.segment.as_deref().unwrap_or_default(), Some(SEGMENT_NAMES), assign)}</td>
            if is_priced_apart {
                <td class="muted">{"by segment"}</td>
            } else {
                <td>{price_field(dispatch, format!("Cost of {whose}"), entry.cost, needs_none || !legs.is_empty(), price)}</td>
            }
            if entry.case.is_none() { {delay_cells(&entry.samples)} } else { <td colspan="6" /> }
            <td class="actions">{edit_button(dispatch, "Remove", format!("Remove {whose}"), true, Edit::Remove { option: name })}</td>
        </tr>
    }
}

/// It stands under its option's row.
pub fn case_row(dispatch: &Callback<Event>, rollout: &Rollout, entry: &Entry<Row>) -> Html {
    let price = |case: &String| {
        let own = rollout.prices.iter().find(|own| own.of.names(entry) && own.case == *case);
        case_price_field(dispatch, entry.into(), case.clone(), own.map(|own| own.cost))
    };
    html! {
        <tr key={format!("case {}", entry.samples.key)} class="of-case">
            <td class="text" colspan="2">{entry.case.as_deref().unwrap_or("Any other case")}</td>
            <td>{entry.case.as_ref().filter(|_| rollout.is_bought_for_each(&entry.segment)).map(price)}</td>
            { delay_cells(&entry.samples) }
            <td />
        </tr>
    }
}

/// It stands where the rows stood, so a second click meets no other option's button.
pub fn removal_row(dispatch: &Callback<Event>, removal: &Removal) -> Html {
    html! {
        <tr key="removal" class="removal"><td colspan="10" class="text">
            <span role="status">{format!("Removed {}. ", removal.label)}</span>
            <button class="toggle" onclick={once(dispatch.reform(|_| Event::Undo))}>{"Put it back"}</button>
        </td></tr>
    }
}

pub fn segment_row(dispatch: &Callback<Event>, group: &Group, segments: &[&String]) -> Html {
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
