//! InfluxDB's annotated CSV: tables one below the other, each under its own headings.

use csv::StringRecord;

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::{Fault, quoted};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table::points::{Point, Points};

pub const FORMAT: Format = Format { name: "influx", evidence, read };

fn evidence(subject: &Subject) -> Evidence {
    let first = subject.head.lines().find(|line| !line.starts_with('#') && !line.is_empty());
    let is_own = |line: &str| {
        line.contains("result,table,") && line.contains(",_value")
            || line.starts_with(",error,reference")
    };
    Evidence::Signature.given(first.is_some_and(is_own))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut builder = csv::ReaderBuilder::new();
    let rows = builder
        .has_headers(false)
        .flexible(true)
        .comment(Some(b'#'))
        .from_reader(subject.text.as_bytes());
    let (mut headings, mut points) = (StringRecord::new(), Points::default());
    for row in rows.into_records().flatten().filter(|row| row.iter().any(|cell| !cell.is_empty())) {
        let has = |heading: &str| row.iter().take(3).any(|cell| cell == heading);
        if has("result") && has("table") || has("error") && has("reference") {
            headings = row;
            continue;
        }
        let cell =
            |name: &str| headings.iter().zip(&row).find(|cell| cell.0 == name).map(|cell| cell.1);
        if let (Some(error), Some(_)) = (cell("error"), cell("reference")) {
            return Err(Fault::new(format!(
                "InfluxDB broke off with the error {}. Run the query again.",
                quoted(error)
            ))
            .into());
        }
        let metric = cell("_field").filter(|field| *field != "value").or(cell("_measurement"));
        let is_tag = |&(name, value): &(&str, &str)| {
            !name.starts_with('_') && !["", "result", "table"].contains(&name)
                || name == "_measurement" && metric != Some(value)
        };
        let point = Point {
            metric,
            time: cell("_time").unwrap_or_default(),
            value: cell("_value").unwrap_or_default(),
        };
        points.push(point, headings.iter().zip(&row).filter(is_tag))?;
    }
    points.read("InfluxDB's CSV", context)
}
