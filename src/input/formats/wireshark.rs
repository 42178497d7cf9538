//! Wireshark's packet list with a column of its user's, in which only the replies have a delay.

use super::evidence::{Evidence, Format, Subject};
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::builder::Builder;
use crate::input::table::schema::Profile;

pub const FORMAT: Format = Format { name: "wireshark", evidence, read };

const USUAL: [&str; 7] = ["No.", "Time", "Source", "Destination", "Protocol", "Length", "Info"];

fn evidence(subject: &Subject) -> Evidence {
    let has_delays = || {
        let header = subject.survey().header();
        header.is_some_and(|header| header.headings.iter().any(|heading| heading.is_sure_delay()))
    };
    Evidence::Signature.given(subject.starts_with_headings(&USUAL[..4]) && has_delays())
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut rows = subject.survey().table.rows(0);
    let headings: Vec<String> =
        rows.next().iter().flat_map(|row| row.cells()).map(Into::into).collect();
    let info = headings.iter().position(|name| name == "Info").unwrap_or(usize::MAX);
    let added = || headings.iter().enumerate().filter(|column| !USUAL.contains(&column.1.as_str()));
    let (mut table, mut others) = (Builder::default(), 0);
    while let Some(row) = rows.next() {
        let is_lost = row.cell(info).contains("no response found");
        if !is_lost && added().all(|(column, _)| row.cell(column).is_empty()) {
            others += 1;
            continue;
        }
        table.text("timestamp (s)", row.cell(1));
        // A reply comes from the host that a lost request went to.
        table.text("target", row.cell(if is_lost { 3 } else { 2 }));
        table.text("status", if is_lost { "lost" } else { "ok" });
        added().for_each(|(column, name)| table.text(name, row.cell(column)));
        table.end_record()?;
    }
    let profile = Profile { layout: Some("Wireshark's packet list"), ..Profile::default() };
    let mut reading = table::read_records(&table.finish(), profile, context)?;
    reading.leave_out("packets that are no reply", others);
    reading.file.account.trip = Trip::Round;
    Ok(reading)
}
