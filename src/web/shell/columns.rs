//! A file's first rows, with each column's role to choose, and the delays that result.

use yew::prelude::*;

use crate::input::{Answer, ColumnRole, Glimpse, Overrides, Question, SketchedColumn, Unit};
use crate::state::{Event, Questioning, Tryout};
use crate::web::controls::fields::{Field, chooser};
use crate::web::controls::numbers::plain;
use crate::web::controls::once;
use crate::web::view::View;

const ROLES: [(ColumnRole, &str); 9] = [
    (ColumnRole::Unused, "Not used"),
    (ColumnRole::Delay, "Delay"),
    (ColumnRole::Sent, "Sent at"),
    (ColumnRole::Received, "Received at"),
    (ColumnRole::Time, "Time"),
    (ColumnRole::Sequence, "Sequence"),
    (ColumnRole::Status, "Status"),
    (ColumnRole::Group, "Option"),
    (ColumnRole::Case, "Case"),
];

/// Tries the same file with a change.
fn trying<T: 'static>(
    state: &View,
    tryout: &Tryout,
    change: impl Fn(&mut Overrides, T) + 'static,
) -> Callback<T> {
    let tryout = tryout.clone();
    state.on(move |chosen| {
        let mut next = tryout.clone();
        change(&mut next.overrides, chosen);
        Event::TryOut(Some(next))
    })
}

fn heading(state: &View, tryout: &Tryout, column: &SketchedColumn) -> Html {
    let (own, is_used) = (column.clone(), column.role != ColumnRole::Unused);
    let assign = trying(state, tryout, move |overrides, role| overrides.assign(&own, role));
    let roles = ROLES.iter().map(|&(role, name)| (role, name.to_owned())).collect();
    html! {
        <th scope="col" class={is_used.then_some("used")}>
            if column.role == ColumnRole::ByHeading { {&column.name} } else { { chooser(&column.name, roles, &column.role, assign) } }
        </th>
    }
}

fn rows(state: &View, tryout: &Tryout, columns: &[SketchedColumn]) -> Html {
    let row = |at: usize| html! { <tr>{ for columns.iter().map(|own| html! { <td>{&own.cells[at]}</td> }) }</tr> };
    html! {
        <div class="scroller" tabindex="0" role="group" aria-label="The file's first rows">
            <table>
                <thead><tr>{ for columns.iter().map(|own| heading(state, tryout, own)) }</tr></thead>
                <tbody>{ for (0..columns[0].cells.len()).map(row) }</tbody>
            </table>
        </div>
    }
}

fn settings(state: &View, tryout: &Tryout, glimpse: &Glimpse) -> Html {
    let own = &tryout.overrides;
    let found = glimpse.outcome.as_ref().ok().and_then(|own| own.unit);
    let unsaid = (
        None,
        found
            .filter(|_| own.unit.is_none())
            .map_or("As the file says".into(), |unit| format!("{}, as read", unit.symbol())),
    );
    let units =
        [unsaid].into_iter().chain(Unit::ALL.map(|unit| (Some(unit), unit.symbol().to_owned())));
    let shift = trying(state, tryout, |own, offset| own.clock_offset = offset);
    let accept = Callback::from(move |text: String| {
        let (size, is_empty) = (text.trim().trim_start_matches(['-', '−']), text.trim().is_empty());
        let sign = if size == text.trim() { 1.0 } else { -1.0 };
        let offset =
            (!is_empty).then(|| plain(size).map_err(|_| "Type a number of ms.")).transpose()?;
        shift.emit(offset.map(|ms| sign * ms));
        Ok(())
    });
    html! {<>
        { chooser("Unit", units.collect(), &own.unit, trying(state, tryout, |own, unit| own.unit = unit)) }
        <Field label="Clock offset, ms" optional=true eager=true value={own.clock_offset.map(|ms| ms.to_string()).unwrap_or_default()} {accept} />
    </>}
}

/// `asked` is the message that already stands above it.
pub fn view(
    state: &View,
    Questioning { tryout, glimpse, is_changed }: &Questioning,
    asked: Option<&str>,
) -> Option<Html> {
    let glimpse = glimpse.as_ref().filter(|own| asked.is_none() || !own.columns.is_empty())?;
    let apply = |is_for_shape: bool| {
        let Tryout { batch, path, overrides } = tryout.clone();
        let overrides = Overrides { is_for_shape, ..overrides };
        once(state.on(move |_| Event::Overrule {
            batch: batch.clone(),
            path: path.clone(),
            overrides: overrides.clone(),
        }))
    };
    let is_asked = |text: &str| asked.is_some_and(|message| message.starts_with(text));
    let outcome = match &glimpse.outcome {
        Ok(found) => html! {<>
            { for found.delays.iter().map(|text| html! { <p><strong>{"Delays: "}</strong>{text}</p> }) }
            { for found.cautions.iter().filter(|text| !is_asked(text)).map(|text| html! { <p class="muted">{text}</p> }) }
        </>},
        Err(fault) if is_asked(&fault.message) => {
            html! { <p class="muted">{"The delays will show here once the columns have their roles."}</p> }
        }
        Err(fault) => {
            let button = |Answer { label, setting }| html! { <button onclick={trying(state, tryout, move |own, _| own.set(setting.clone()))}>{label}</button> };
            html! { <p class="buttons"><span>{&fault.message}</span>{ for fault.question.iter().flat_map(Question::answers).map(button) }</p> }
        }
    };
    // Unchanged, it would only raise the same question again.
    let is_idle = glimpse.outcome.is_err() || asked.is_some() && !is_changed;
    Some(html! {
        <div class="columns-of-file" data-testid="columns">
            if !glimpse.columns.is_empty() { { rows(state, tryout, &glimpse.columns) } }
            <div class="fields">{ settings(state, tryout, glimpse) }</div>
            <div data-testid="resulting-delays" aria-live="polite">{outcome}</div>
            <p class="buttons">
                <button class="primary" disabled={is_idle} onclick={apply(true)}>{"Use for all files of this shape"}</button>
                <button disabled={is_idle} onclick={apply(false)}>{"Only this file"}</button>
            </p>
        </div>
    })
}
