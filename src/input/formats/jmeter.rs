//! JMeter's results as CSV, with or without their field names.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::{Fault, listed};
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::grid::{Delimiter, Row};
use crate::input::table::schema::Profile;
use crate::input::table::survey::Survey;
use crate::input::unpack::source::Body;
use crate::input::values::clock;
use crate::input::values::outcome;
use crate::input::values::unit::Unit;

pub const FORMAT: Format = Format { name: "jmeter", evidence, read };

/// In JMeter's default order. Versions differ after these.
const FIELDS: [&str; 8] = [
    "timeStamp",
    "elapsed",
    "label",
    "responseCode",
    "responseMessage",
    "threadName",
    "dataType",
    "success",
];
const TRANSACTION: &str = "Number of samples in transaction";

fn is_result(row: &Row) -> bool {
    ["true", "false"].contains(&row.cell(7).to_lowercase().as_str())
        && ["text", "bin", ""].contains(&row.cell(6))
        && row.cell(1).parse::<u64>().is_ok()
        && clock::instant(row.cell(0), None).is_some()
}

fn evidence(subject: &Subject) -> Evidence {
    let first_rows = || subject.survey().rows.iter().take(5);
    let is_headless = || first_rows().count() > 0 && first_rows().all(is_result);
    Evidence::Signature.given(
        subject.starts_with_headings(&FIELDS[..2])
            || subject.head.starts_with(|c: char| c.is_ascii_digit() || c == '"') && is_headless(),
    )
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let survey = subject.survey();
    if subject.starts_with_headings(&FIELDS[..2]) {
        return read_headed(survey, context);
    }
    let delimiter =
        if let Delimiter::Byte(byte) = survey.table.delimiter { char::from(byte) } else { ',' };
    let unnamed = (FIELDS.len()..survey.rows.first().map_or(0, Row::len))
        .map(|column| format!("field {}", column + 1));
    let headings: Vec<String> = FIELDS.map(String::from).into_iter().chain(unnamed).collect();
    let text = format!("{}\n{}", headings.join(&delimiter.to_string()), subject.text);
    let one_up = |fault: Fault| Fault { line: fault.line.map(|line| line - 1), ..fault };
    read_headed(&Survey::new(&text, Body::File, None), context)
        .map_err(|refusal| refusal.relocated(one_up))
}

fn read_headed(survey: &Survey, context: Context) -> Result<Reading, Refusal> {
    let column =
        |name: &str| survey.header().and_then(|header| header.named(name)).unwrap_or(usize::MAX);
    let [label, message, thread] = ["label", "responsemessage", "threadname"].map(column);
    let is_transaction = |row: &Row| row.cell(message).starts_with(TRANSACTION);
    // With "Generate parent sample", the transactions are all there is.
    let mut rows = survey.table.rows(0);
    let has_requests = std::iter::from_fn(|| {
        rows.next().map(|row| row.cell(1).parse::<u64>().is_ok() && !is_transaction(row))
    })
    .any(|is_request| is_request);
    let (parents, labels) =
        (RefCell::new(HashMap::<String, String>::new()), RefCell::new(BTreeSet::new()));
    let left_out = |row: &Row| {
        if has_requests && is_transaction(row) {
            return Some("transactions, which sum up their requests");
        }
        let mut parents = parents.borrow_mut();
        let parent = parents.entry(row.cell(thread).to_owned()).or_default();
        let step =
            row.cell(label).strip_prefix(parent.as_str()).and_then(|rest| rest.strip_prefix('-'));
        if !parent.is_empty()
            && step.is_some_and(|step| step.split('-').all(|number| number.parse::<u32>().is_ok()))
        {
            return Some("sub-results, which are parts of their request");
        }
        row.cell(label).clone_into(parent);
        if !outcome::means_missing(parent) && !labels.borrow().contains(parent) {
            labels.borrow_mut().insert(parent.clone());
        }
        None
    };
    let profile = Profile {
        layout: Some("JMeter's results"),
        delay: Some(1),
        unit: Some(Unit::Ms),
        groups: Some(&[]),
        left_out: Some(&left_out),
        clock: None,
        has_whole_rows: false,
    };
    let mut reading = table::read(survey, profile, context)?;
    reading.file.account.trip = Trip::Round;
    if labels.borrow().len() > 1 && reading.series.len() == 1 {
        reading.caution(format!(
            "The requests {} were pooled. If they are different options, group by “label”.",
            listed(labels.borrow().iter())
        ));
    }
    Ok(reading)
}
