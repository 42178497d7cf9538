//! How each file was read, and the means to overrule that.

use yew::prelude::*;

use crate::input::{BY_FILE, DecimalMark, FileReading, Grouping, Overrides, Shape, Unit};
use crate::model::Trip;
use crate::numeric::display::counted;
use crate::web::shell::columns;

use crate::state::{Event, Origin, Tryout};
use crate::web::controls::fields::{Field, Picks, chooser, file_button};
use crate::web::controls::{Fold, once};
use crate::web::view::View;
use crate::worker::Overview;

/// More files than this are folded away.
const UNFOLDED_FILES: usize = 3;
const MOST_LISTED_FILES: usize = 300;

/// What the user says that a file's delays are.
#[derive(Clone, Default, PartialEq)]
struct Travel {
    trip: Option<Trip>,
    halve: bool,
}

fn controls(state: &View, batch: &str, file: &FileReading) -> Html {
    let so_far = state.adjusted(batch).map(|own| own.overrides_of(&file.path)).unwrap_or_default();
    let overrule = {
        let (path, so_far, dispatch) = (file.path.clone(), so_far.clone(), state.dispatch.clone());
        let batch = batch.to_owned();
        move |change: &dyn Fn(&mut Overrides)| {
            let mut overrides = so_far.clone();
            change(&mut overrides);
            dispatch.emit(Event::Overrule { batch: batch.clone(), path: path.clone(), overrides });
        }
    };
    if file.is_skipped {
        return html! { <button onclick={move |_| overrule(&|o| o.skip = false)}>{"Read it after all"}</button> };
    }
    let [column, unit, mark, shape, count, group, halve, marker, cases] =
        [(); 9].map(|()| overrule.clone());
    let groupings = file.groupings.iter().map(|grouping| {
        let label = match grouping {
            Grouping::Pooled => "Nothing: pool all",
            Grouping::Columns => "Column",
            Grouping::By(name) => name,
        };
        (Some(grouping.clone()), label.to_owned())
    });
    let case_column = file.cases.clone().or(file.offered_cases.clone());
    let case_columns = case_column.map(|name| {
        vec![
            (None, "None: pool all".to_owned()),
            (Some(name.clone()), if name == BY_FILE { "File".into() } else { name }),
        ]
    });
    let is_unknown = file.account.trip.is_unknown();
    let stated = [(Trip::OneWay, "One way"), (Trip::Round, "Round trips")]
        .into_iter()
        .filter(|_| is_unknown);
    let trips = [(Travel::default(), "As measured")]
        .into_iter()
        .chain(stated.map(|(trip, label)| (Travel { trip: Some(trip), halve: false }, label)))
        .chain([(Travel { trip: None, halve: true }, "Halve round trips")]);
    let travel = Travel { trip: so_far.trip, halve: so_far.halve };
    let pairings = [(false, "Independent".to_owned()), (true, "The same packets".to_owned())];
    let id = batch.to_owned();
    let pair = state.on(move |are_added| Event::SamePackets { batch: id.clone(), are_added });
    let accept_markers = |field: fn(&mut Overrides) -> &mut Vec<String>| {
        let marker = marker.clone();
        Callback::from(move |text: String| {
            let markers = text.split(';').map(str::trim).filter(|marker| !marker.is_empty());
            marker(&|overrides| *field(overrides) = markers.clone().map(Into::into).collect());
            Ok(())
        })
    };
    let columns = file
        .column
        .is_none()
        .then_some((None, "None".to_owned()))
        .into_iter()
        .chain(file.columns.iter().map(|name| (Some(name.clone()), name.clone())));
    let units = Unit::ALL.map(|unit| (Some(unit), unit.symbol().to_owned()));
    let marks = [
        (Some(DecimalMark::Point), "Point: 1,234.5".to_owned()),
        (Some(DecimalMark::Comma), "Comma: 1.234,5".to_owned()),
    ];
    let shapes =
        [(Shape::Samples, "Packets".to_owned()), (Shape::Histogram, "Histogram bins".to_owned())];
    let current_shape =
        if file.layout.contains("histogram") { Shape::Histogram } else { Shape::Samples };
    let accept_count = Callback::from(move |text: String| {
        let given = text
            .trim()
            .replace([',', ' '], "")
            .parse()
            .ok()
            .filter(|&count: &u64| count > 0)
            .ok_or("Type how many packets were measured.")?;
        count(&|overrides| overrides.sample_count = Some(given));
        Ok(())
    });
    html! {<>
        if file.columns.len() > usize::from(file.column.is_some()) {
            { chooser("Delay column", columns.collect(), &file.column, Callback::from(move |chosen: Option<String>| column(&|o| o.column.clone_from(&chosen)))) }
        }
        if file.unit.is_some() {
            { chooser("Unit", units.into(), &file.unit, Callback::from(move |chosen| unit(&|o| o.unit = chosen))) }
        }
        if file.decimal.is_some() {
            { chooser("Decimal mark", marks.into(), &file.decimal, Callback::from(move |chosen| mark(&|o| o.decimal = chosen))) }
        }
        if file.has_two_shapes {
            { chooser("Rows are", shapes.into(), &current_shape, Callback::from(move |chosen| shape(&|o| o.read_as = Some(chosen)))) }
        }
        if file.groupings.len() > 1 {
            { chooser("An option per", groupings.collect(), &file.grouping, Callback::from(move |chosen: Option<Grouping>| group(&|o| o.group.clone_from(&chosen)))) }
        }
        if let Some(choices) = case_columns {
            { chooser("A case per", choices, &file.cases, Callback::from(move |chosen: Option<String>| cases(&|o| o.cases.clone_from(&chosen)))) }
        }
        if file.shares_packets {
            { chooser("Its segments are", pairings.into(), &so_far.same_packets, pair) }
        }
        if file.can_halve {
            { chooser("Delays", trips.map(|own| (own.0, own.1.to_owned())).collect(), &travel, Callback::from(move |chosen: Travel| halve(&|o| (o.trip, o.halve) = (chosen.trip, chosen.halve)))) }
        }
        if file.unit.is_some() && file.decimal.is_some() {
            <Field label="Loss marker" optional=true value={so_far.loss_marker.join("; ")} accept={accept_markers(|o| &mut o.loss_marker)} />
            <Field label="Ignore" optional=true value={so_far.ignore.join("; ")} accept={accept_markers(|o| &mut o.ignore)} />
        }
        if file.has_fractions {
            <Field label="Number of samples" numeric=true value={so_far.sample_count.map_or(String::new(), |count| count.to_string())} accept={accept_count} />
        }
    </>}
}

fn file_row(state: &View, batch: &str, file: &FileReading) -> Html {
    let (id, path) = (batch.to_owned(), file.path.clone());
    let remove =
        once(state.on(move |_| Event::RemoveFile { batch: id.clone(), path: path.clone() }));
    let so_far = state.adjusted(batch).map(|own| own.overrides_of(&file.path)).unwrap_or_default();
    let tryout = Tryout { batch: batch.into(), path: file.path.clone(), overrides: so_far };
    let open = state.questioning().filter(|own| {
        own.tryout.batch == batch && own.tryout.path == file.path && state.refusals.is_empty()
    });
    let next = open.is_none().then_some(tryout);
    let toggle = state.on(move |_| Event::TryOut(next.clone()));
    html! {
        <li class="fields" key={format!("{batch} {}", file.path)}>
            <span class="file"><strong>{&file.path}</strong><span class="muted" data-testid="account">
                { if file.is_skipped { "Left out".into() } else { format!("Read as {}. {}", file.layout, file.account) } }
            </span></span>
            if open.is_none() { { controls(state, batch, file) } }
            if file.unit.is_some() && file.decimal.is_some() {
                <button class="toggle" aria-label={format!("Columns of {}", file.path)} aria-expanded={open.is_some().to_string()} onclick={toggle}>{"Columns"}</button>
            }
            if !file.is_skipped { <button class="toggle" aria-label={format!("Remove the file {}", file.path)} onclick={remove}>{"Remove"}</button> }
            { open.and_then(|own| columns::view(state, own, None)) }
        </li>
    }
}

pub fn view(state: &View, overview: &Overview) -> Html {
    let rows = html! { <ul class="files">{ for overview.files.iter().zip(&overview.batches).take(MOST_LISTED_FILES).map(|(file, batch)| file_row(state, batch, file)) }</ul> };
    let added = || state.on(|files| Event::Files(files, Origin::Added));
    html! {<>
        if overview.files.len() > UNFOLDED_FILES {
            <Fold summary={format!("How {} were read", counted(overview.files.len() as u64, "file"))}>{rows}</Fold>
        } else {
            {rows}
        }
        if !overview.notes.is_empty() {
            <ul class="notes" data-testid="notes">
                { for overview.notes.iter().take(MOST_LISTED_FILES).map(|note| html! { <li>{ if overview.files.iter().any(|file| file.path != note.file) { note.to_string() } else { note.text.clone() } }</li> }) }
            </ul>
        }
        <p class="buttons on-screen">{file_button("Add files", "", Picks::Files, added())}{file_button("Add a folder", "", Picks::Folder, added())}</p>
    </>}
}
