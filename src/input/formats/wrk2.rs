//! `wrk2 --latency`: a report around HdrHistogram's table of percentiles, in ms.

use super::evidence::{Evidence, Format, Subject};
use crate::input::probe::log::only_summary;
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::schema::Profile;
use crate::input::values::unit::Unit;

pub const FORMAT: Format = Format { name: "wrk2", evidence, read };

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(
        subject.head.contains("Thread Stats") && subject.head.contains("Req/Sec")
            || subject.head.contains("Detailed Percentile spectrum"),
    )
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    if !subject.text.contains("TotalCount") {
        return Err(only_summary("wrk output, made without wrk2's --latency,").into());
    }
    let profile =
        Profile { layout: Some("wrk2's report"), unit: Some(Unit::Ms), ..Profile::default() };
    let mut reading = table::read(subject.survey(), profile, context)?;
    reading.file.account.trip = Trip::Round;
    for line in subject.text.lines().map(str::trim) {
        if line.starts_with("Socket errors:") {
            reading.caution(format!("wrk2 reports “{line}”. Its table leaves those requests out, so they are not counted as lost."));
        } else if line.starts_with("Non-2xx") {
            reading.caution(format!(
                "wrk2 reports “{line}”. Its table counts those with their times, and not as lost."
            ));
        }
    }
    Ok(reading)
}
