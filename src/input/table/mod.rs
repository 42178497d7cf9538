//! One typed table for CSV, workbooks and records: survey it, find its schema, and read its rows.

pub mod builder;
pub mod case_columns;
mod cells;
mod delay_column;
mod dialect;
mod footer;
pub mod grid;
mod groups;
mod harvest;
mod headed;
pub mod header;
pub mod heading;
mod headless;
mod histogram;
pub mod metrics;
mod owners;
pub mod points;
mod preview;
mod price_columns;
mod quote_columns;
mod records;
mod remarks;
mod rivals;
mod sample_columns;
pub mod schema;
mod sequence_gaps;
pub mod sides;
mod sketch;
mod stacked;
mod status;
pub mod survey;
mod time_pairs;
mod title;
pub mod vocabulary;

use crate::input::asking::fault::Fault;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::unpack::source::Body;
use schema::{Profile, Schema};
use survey::{Outline, Survey};

pub fn read(survey: &Survey, profile: Profile, context: Context) -> Result<Reading, Refusal> {
    let Survey { table, rows, outline } = survey;
    let mut reading = Reading::default();
    let schema = match outline {
        Outline::TooWide(refusal) => return Err(refusal.clone().into()),
        Outline::Stacked(labels) => return stacked::read(*table, labels, context),
        Outline::Headless => headless::schema(*table, rows, context, &mut reading)?,
        Outline::Headed(header) => {
            reading.leave_out("lines above the headings", header.index as u64);
            headed::schema(*table, rows, header.clone(), profile, context, &mut reading)?
        }
    };
    reading.file.layout = profile.layout.unwrap_or(layout_name(&schema)).into();
    records::read(*table, schema, profile, context, reading)
}

/// For the text of a `Builder`, whose lines the user has never seen.
pub fn read_records(text: &str, profile: Profile, context: Context) -> Result<Reading, Refusal> {
    let by_record = |fault: Fault| match fault.line {
        Some(line) => Fault {
            line: None,
            message: format!("Record {}: {}", line - 1, fault.message),
            ..fault
        },
        None => fault,
    };
    read(&Survey::new(text, Body::Records, None), profile, context)
        .map_err(|refusal| refusal.relocated(by_record))
}

fn layout_name(schema: &Schema) -> &'static str {
    match (schema.delays.len(), schema.binning, schema.option) {
        (0, ..) => "a price list",
        (_, Some(_), _) => "a histogram",
        _ if !schema.column_options.is_empty() => "a column per option",
        _ if schema.is_sum => "a column per part of the delay",
        (_, _, None) if schema.groups.is_empty() => "one option's measurements",
        (1, ..) => "a row per sample",
        _ => "a row per option",
    }
}
