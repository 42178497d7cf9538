//! `hey -o csv`, whose times are in seconds.

use super::evidence::{Evidence, Format, Subject};
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::schema::{Clock, Profile};
use crate::input::values::unit::Unit;

pub const FORMAT: Format = Format { name: "hey", evidence, read };

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(subject.starts_with_headings(&["response-time", "DNS+dialup"]))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let offset = subject.survey().header().and_then(|header| header.named("offset"));
    let profile = Profile {
        layout: Some("hey's results"),
        delay: Some(0),
        unit: Some(Unit::S),
        clock: offset.map(|column| Clock { column, unit: Some(Unit::S) }),
        groups: Some(&[]),
        left_out: None,
        has_whole_rows: false,
    };
    let mut reading = table::read(subject.survey(), profile, context)?;
    reading.file.account.trip = Trip::Round;
    reading.caution("hey writes no row for a request that timed out or could not connect, so those losses are not counted.");
    Ok(reading)
}
