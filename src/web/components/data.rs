//! What was read, with names and costs to edit.

use std::rc::Rc;

use yew::prelude::*;

use super::fields::{Field, typed_number};
use super::path::delay;
use super::{card, files};
use crate::input::{Edit, Fault, OptionName, Unmeasured};
use crate::web::charts::small::{course, histogram};
use crate::web::state::{Action, State};
use crate::words::{counted, grouped, significant};
use crate::workbench::{OptionView, Overview, SegmentView};

/// Larger data is reviewed a page at a time, which keeps the page quick.
const OPTIONS_PER_PAGE: usize = 40;
const SEGMENT_NAMES: &str = "segment-names";

fn name_field(
    dispatch: &Callback<Action>,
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
        dispatch.emit(Action::Edit(edit(text)));
        Ok(())
    });
    html! { <Field {label} bare=true value={name.to_owned()} {suggestions} {accept} /> }
}

fn edit_button(
    dispatch: &Callback<Action>,
    text: &str,
    label: String,
    enabled: bool,
    edit: Edit,
) -> Html {
    html! { <button class="toggle" aria-label={label} disabled={!enabled} onclick={dispatch.reform(move |_| Action::Edit(edit.clone()))}>{text}</button> }
}

fn option_row(dispatch: &Callback<Action>, option: &OptionView, end: f64) -> Html {
    let summary = &option.summary;
    let name = OptionName { segment: summary.segment.clone(), option: summary.option.clone() };
    let whose = name
        .segment
        .as_ref()
        .map_or(name.option.clone(), |segment| format!("{} in {segment}", name.option));
    let (renamed, moved, priced, pricing) =
        (name.clone(), name.clone(), name.clone(), dispatch.clone());
    let accept_cost = Callback::from(move |text: String| {
        let cost = typed_number(&text)
            .filter(|&cost| cost >= 0.0)
            .ok_or("Type a cost such as 4.5 or 1200.")?;
        pricing.emit(Action::Edit(Edit::SetCost { of: priced.clone(), cost }));
        Ok(())
    });
    let rename = move |option| Edit::Rename {
        from: renamed.clone(),
        to: OptionName { option, ..renamed.clone() },
    };
    let assign = move |segment| Edit::Rename {
        from: moved.clone(),
        to: OptionName { segment: Some(segment), ..moved.clone() },
    };
    let lost = summary
        .lost
        .map_or_else(|| format!("{}%", significant(100.0 * summary.lost_share, 2)), grouped);
    html! {
        <tr key={summary.option.clone()} data-testid="option" data-option={summary.option.clone()}>
            <td class="text">{name_field(dispatch, format!("Name of {whose}"), &summary.option, None, rename)}</td>
            <td class="text">{name_field(dispatch, format!("Segment of {whose}"), summary.segment.as_deref().unwrap_or_default(), Some(SEGMENT_NAMES), assign)}</td>
            <td><Field label={format!("Cost of {whose}")} bare=true numeric=true value={summary.cost.map_or(String::new(), |cost| cost.to_string())} accept={accept_cost} /></td>
            <td>{summary.samples.map_or("unknown".into(), grouped)}</td>
            <td>{lost}</td>
            <td>{delay(summary.median)}</td>
            <td>{delay(summary.p99)}</td>
            <td>{histogram(&option.bars, end)}</td>
            <td>{option.course.as_ref().map(course)}</td>
            <td class="actions">{edit_button(dispatch, "Remove", format!("Remove {whose}"), true, Edit::Remove { option: name })}</td>
        </tr>
    }
}

fn segment_row(
    dispatch: &Callback<Action>,
    segment: &SegmentView,
    place: usize,
    count: usize,
) -> Html {
    let Some(name) = segment.name.clone() else {
        return html! { <tr key="" class="group"><th scope="rowgroup" colspan="10">{"Not in any segment yet"}</th></tr> };
    };
    let moved = |place: usize| Edit::MoveSegment { segment: name.clone(), place };
    let from = name.clone();
    html! {
        <tr key="" class="group">
            <th scope="rowgroup" colspan="2">{name_field(dispatch, format!("Name of segment {name}"), &name, None, move |to| Edit::RenameSegment { from: from.clone(), to })}</th>
            <td colspan="8" class="actions">
                {edit_button(dispatch, "↑", format!("Move {name} earlier"), place > 0, moved(place.saturating_sub(1)))}
                {edit_button(dispatch, "↓", format!("Move {name} later"), place + 1 < count, moved(place + 1))}
                {edit_button(dispatch, "Remove segment", format!("Remove segment {name}"), true, Edit::RemoveSegment { segment: name.clone() })}
            </td>
        </tr>
    }
}

#[derive(Properties)]
struct ReviewProps {
    overview: Rc<Overview>,
    dispatch: Callback<Action>,
    /// A refused edit leaves its text in a field, which a new key clears.
    is_refused: bool,
}

impl PartialEq for ReviewProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.overview, &other.overview) && self.is_refused == other.is_refused
    }
}

#[function_component]
fn Review(ReviewProps { overview, dispatch, is_refused }: &ReviewProps) -> Html {
    let chosen_page = use_state(|| 0_usize);
    let total = overview.options().count();
    let page = (*chosen_page).min(total.saturating_sub(1) / OPTIONS_PER_PAGE);
    let window = page * OPTIONS_PER_PAGE..total.min((page + 1) * OPTIONS_PER_PAGE);
    let (mut groups, mut first) = (Vec::new(), 0);
    for (place, segment) in overview.segments.iter().enumerate() {
        let visible =
            segment.options.iter().zip(first..).filter(|(_, number)| window.contains(number));
        let rows: Vec<Html> =
            visible.map(|(option, _)| option_row(dispatch, option, segment.end)).collect();
        first += segment.options.len();
        if !rows.is_empty() {
            let all = [segment_row(dispatch, segment, place, overview.segments.len())]
                .into_iter()
                .chain(rows);
            groups.push(html! { <tbody key={format!("{is_refused}{:?}", segment.name)}>{ for all }</tbody> });
        }
    }
    let turn = |label: &str, to: Option<usize>| {
        let chosen_page = chosen_page.clone();
        html! { <button disabled={to.is_none()} onclick={move |_| chosen_page.set(to.unwrap_or(0))}>{label}</button> }
    };
    let heading = |(index, text): (usize, &str)| html! { <th scope="col" class={(index < 2).then_some("text")}>{text}</th> };
    html! {<>
        <div class="scroller" tabindex="0" role="group" aria-label="Options">
            <table class="review">
                <thead><tr>
                    { for ["Option", "Segment", "Cost", "Samples", "Lost", "Median", "99% within", "Delays", "Over time"].into_iter().enumerate().map(heading) }
                    <th scope="col" class="actions"><span class="unseen">{"Remove"}</span></th>
                </tr></thead>
                { for groups }
            </table>
        </div>
        <datalist id={SEGMENT_NAMES}>{ for overview.segments.iter().filter_map(|segment| segment.name.clone()).map(|name| html! { <option value={name} /> }) }</datalist>
        if total > OPTIONS_PER_PAGE {
            <p class="buttons on-screen">
                {turn("Previous", page.checked_sub(1))}{turn("Next", Some(page + 1).filter(|_| window.end < total))}
                <span class="muted">{format!("Options {} to {} of {}", window.start + 1, window.end, grouped(total as u64))}</span>
            </p>
        }
    </>}
}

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

fn unmeasured(state: &State, missing: &Unmeasured) -> Html {
    let removal = Edit::removal_of(missing.segment.clone(), missing.option.clone());
    html! {
        <p class="caution" role="alert" data-testid="unmeasured">
            {Fault::from(missing).to_string()}{" "}
            <button onclick={state.on(move |_| Action::Edit(removal.clone()))}>{format!("Remove {}", missing.label())}</button>
        </p>
    }
}

pub fn view(state: &State, overview: &Overview) -> Html {
    let samples: u64 =
        overview.options().filter_map(|option| option.samples).fold(0, u64::saturating_add);
    let counts = [
        (overview.segments.iter().filter(|s| s.name.is_some()).count() as u64, "segment"),
        (overview.options().count() as u64, "option"),
        (samples, "sample"),
    ];
    let body = html! {<>
        <span class="aside">{counts.map(|(count, noun)| counted(count, noun)).join(", ")}</span>
        { for overview.unmeasured.iter().take(OPTIONS_PER_PAGE).map(|missing| unmeasured(state, missing)) }
        if let Some(text) = lacking(overview) { <p class="caution" data-testid="incomplete">{text}</p> }
        { files::view(state, overview) }
        if let Some(loaded) = &state.loaded {
            <Review overview={loaded.overview.clone()} dispatch={state.dispatch.clone()} is_refused={state.refusal.is_some()} />
        }
    </>};
    card("data", "Data", body)
}
