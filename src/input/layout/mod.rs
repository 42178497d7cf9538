//! From one document to the series and prices in it.

mod cells;
mod columns;
mod delay_column;
mod headless;
mod histogram;
mod ping;
pub mod published;
mod records;
mod sample_columns;
mod schema;

use std::sync::Arc;

use super::project::{self, Saved};
use super::table::{Delimiter, Table};
use super::unpack::Document;
use super::{Fault, FileReading, Overrides, dialect, header, text};
use crate::model::{Samples, limits};

/// One option's samples. Names that the file doesn't give come from its path.
pub struct Series {
    pub segment: Option<String>,
    pub option: Option<String>,
    pub cost: Option<f64>,
    pub samples: Arc<Samples>,
}

pub struct Price {
    pub segment: Option<String>,
    pub option: String,
    pub cost: f64,
}

#[derive(Default)]
pub struct Reading {
    pub file: FileReading,
    pub series: Vec<Series>,
    pub prices: Vec<Price>,
    pub notes: Vec<String>,
    pub saved: Option<Saved>,
}

impl Reading {
    pub fn new(layout: &str) -> Self {
        Self {
            file: FileReading { layout: layout.into(), ..FileReading::default() },
            ..Self::default()
        }
    }

    pub fn stored_samples(&self) -> u64 {
        self.series.iter().map(|series| series.samples.stored()).sum()
    }
}

pub enum Refusal {
    /// Not measurements at all; the reason completes "This file …".
    NoData(&'static str),
    Faults(Vec<Fault>),
}

impl<F: Into<Fault>> From<F> for Refusal {
    fn from(fault: F) -> Self {
        Self::Faults(vec![fault.into()])
    }
}

/// What reading a table needs besides the table.
#[derive(Clone, Copy)]
struct Context<'a> {
    overrides: &'a Overrides,
    /// Samples in the files before this one.
    samples_before: u64,
    progress: &'a dyn Fn(f64),
}

pub fn read(
    document: Document,
    overrides: &Overrides,
    samples_before: u64,
    progress: &dyn Fn(f64),
) -> Result<Reading, Refusal> {
    let name = document.path.rsplit('/').next().unwrap_or_default().to_lowercase();
    if document.bundled
        && ["readme", "license", "licence"].iter().any(|prose| name.starts_with(prose))
    {
        return Err(Refusal::NoData("describes the data"));
    }
    let text = text::decode(document.bytes)
        .ok_or(Refusal::NoData("is not text, a workbook or a zip archive"))?;
    let content = text.content.as_str();
    let mut reading = if content.trim().is_empty() {
        return Err(Fault::new("This file is empty. Export it again, or leave it out.").into());
    } else if project::is_project(content) {
        project::read(content)?
    } else if ["{", "[{", "[\n", "<?xml", "<!", "<html"]
        .iter()
        .any(|start| content.trim_start().starts_with(start))
    {
        return Err(Refusal::NoData("is JSON, XML or HTML, which must be exported as CSV first"));
    } else if ping::is_ping(content) {
        ping::read(content)?
    } else {
        let sheet = (Table { text: content, delimiter: Delimiter::Byte(b'\t') }, 0);
        let (table, start) =
            if document.is_sheet { sheet } else { dialect::sniff(content, overrides.decimal) };
        read_table(table, start, Context { overrides, samples_before, progress })?
    };
    if let Some(encoding) = text.guessed {
        reading.notes.push(format!("The text is not UTF-8, and was read as {encoding}. If names look wrong, save it as UTF-8."));
    }
    reading.file.path = document.path;
    Ok(reading)
}

fn read_table(table: Table, start: usize, context: Context) -> Result<Reading, Refusal> {
    refuse_endless_rows(table)?;
    let mut rows = table.rows(start).first_within(dialect::SNIFFED_ROWS);
    if let Some(labels) = columns::find(&rows) {
        return columns::read(table, &labels, context);
    }
    let header = header::find(table, &rows);
    if let Some(header) = &header {
        // The rows after the headings show what each column holds.
        let after = rows[header.index].end;
        rows.truncate(header.index + 1);
        rows.extend(table.rows(after).first_within(dialect::SNIFFED_ROWS));
    }
    let schema = match header {
        Some(header) => schema::from_header(table, &rows, header, context.overrides)?,
        None => headless::guess(table, &rows, context.overrides)?,
    };
    records::read(table, schema, context)
}

/// A row is held whole, so one with more cells than the limit must be caught before it is split.
fn refuse_endless_rows(table: Table) -> Result<(), Fault> {
    let separator = match table.delimiter {
        Delimiter::Byte(byte) => byte,
        _ => b' ',
    };
    let long_lines = table.text.split('\n').filter(|line| line.len() as u64 > limits::SAMPLES.most);
    let most = long_lines.map(|line| line.bytes().filter(|&byte| byte == separator).count()).max();
    Ok(limits::SAMPLES.check(most.unwrap_or(0).saturating_sub(8) as u64)?)
}
