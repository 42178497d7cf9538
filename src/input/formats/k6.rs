//! k6's `--out csv` and `--out json`: a row per metric and request, with times in ms.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::Fault;
use crate::input::asking::overrides::Overrides;
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::builder::Builder;
use crate::input::table::schema::Profile;
use crate::input::text::json;
use crate::input::values::unit::Unit;

pub const FORMAT: Format = Format { name: "k6", evidence, read };

const HEADINGS: [&str; 3] = ["metric_name", "timestamp", "metric_value"];
/// The whole request, of which `http_req_waiting` and its like are parts.
const REQUEST: &str = "http_req_duration";
/// The tag that names what was requested.
const NAME: &str = "name";

#[derive(Deserialize)]
struct Line {
    metric: String,
    data: Data,
}

/// A line that declares a metric has none of these.
#[derive(Deserialize)]
struct Data {
    time: Option<String>,
    value: Option<f64>,
    tags: Option<BTreeMap<String, String>>,
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(
        subject.starts_with_headings(&HEADINGS)
            || subject.has_keys(&["metric", "type", "Point", "data", "value"]),
    )
}

fn as_table(text: &str) -> Result<Builder, Fault> {
    let mut table = Builder::default();
    for line in json::values::<Line>(text) {
        let Line { metric, data: Data { time, value: Some(value), tags } } = line? else {
            continue;
        };
        table.text(HEADINGS[0], &metric);
        table.text(HEADINGS[1], &time.unwrap_or_default());
        table.number(HEADINGS[2], value);
        for name in ["error", "error_code", "status", NAME, "scenario"] {
            table.text(
                name,
                tags.as_ref().and_then(|tags| tags.get(name)).map_or("", String::as_str),
            );
        }
        table.end_record()?;
    }
    Ok(table)
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let column =
        context.overrides.column.clone().or(subject.text.contains(REQUEST).then(|| REQUEST.into()));
    let overrides = Overrides { column, ..context.overrides.clone() };
    let context = Context { overrides: &overrides, ..context };
    let profile = Profile {
        layout: Some("k6's results"),
        delay: Some(2),
        unit: Some(Unit::Ms),
        ..Profile::default()
    };
    let mut reading = if subject.is_json() {
        let table = as_table(subject.text)?;
        let groups = Vec::from_iter(table.column(NAME));
        table::read_records(&table.finish(), Profile { groups: Some(&groups), ..profile }, context)?
    } else {
        let groups =
            Vec::from_iter(subject.survey().header().and_then(|header| header.named(NAME)));
        table::read(subject.survey(), Profile { groups: Some(&groups), ..profile }, context)?
    };
    reading.file.account.trip = Trip::Round;
    Ok(reading)
}
