//! From one document to the series and prices in it.

use super::asking::fault::Fault;
use super::assemble::runs::BY_FILE;
use super::decode::Decoder;
use super::formats;
use super::formats::evidence::Subject;
use super::reading::{Context, Reading, Refusal};
use super::spans::NOTHING;
use super::text;
use super::unpack::source::{Document, file_name, split_extension};

/// Whether a file's name says that it describes the data.
pub fn is_prose(path: &str) -> bool {
    let name = file_name(path).to_lowercase();
    ["readme", "license", "licence"].iter().any(|prose| name.starts_with(prose))
}

pub fn is_named_summary(path: &str) -> bool {
    let name = split_extension(file_name(path)).0.to_lowercase();
    let words = [
        "summary",
        "overview",
        "stats",
        "statistics",
        "averages",
        "means",
        "totals",
        "zusammenfassung",
        "übersicht",
        "résumé",
        "resumen",
        "集計",
        "汇总",
    ];
    name.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word))
}

pub const NOT_TEXT: &str = "is not text, a workbook, Parquet, NumPy or a zip archive";

pub fn read(document: Document, context: Context, decoder: Decoder) -> Result<Reading, Refusal> {
    let text = text::decode(document.bytes, decoder).map_err(Fault::from)?;
    let text = text.ok_or(Refusal::Foreign(NOT_TEXT.into()))?;
    if text.content.trim().is_empty() {
        return Err(Fault::new("This file is empty. Export it again, or leave it out.").into());
    }
    let subject = Subject::new(&text.content, document.body, context.overrides.decimal);
    let format = formats::choose(&subject, context.overrides.format.as_deref())?;
    let mut reading = (format.read)(&subject, context)?;
    if let Some(encoding) = text.guessed {
        reading.note(format!("The text is not UTF-8, and was read as {encoding}. If names look wrong, save it as UTF-8."));
    }
    if context.overrides.cases.as_deref() == Some(BY_FILE) && reading.file.cases.is_none() {
        reading.file.cases = Some(BY_FILE.into());
    }
    reading.count_samples();
    reading.settle_trip(context.overrides.halve);
    reading.file.is_placed = !context.overrides.through.is_empty();
    reading.through =
        context.overrides.through.iter().filter(|own| *own != NOTHING).cloned().collect();
    reading.file.layout.extend(document.container.map(|container| format!(", in {container}")));
    reading.file.path = document.path;
    Ok(reading)
}
