//! From one document to the series and prices in it.

use super::asking::fault::Fault;
use super::asking::file_shape::{FileShape, StandingAnswer};
use super::asking::overrides::NEGATIVE_MARKER;
use super::asking::question::Question;
use super::assemble::runs::BY_FILE;
use super::decode::Decoder;
use super::formats::evidence::{HEAD_BYTES, Subject};
use super::reading::plausibility::{self, Doubt};
use super::reading::{Context, Reading, Refusal};
use super::spans::NOTHING;
use super::unpack::source::{Body, Document, file_name, split_extension};
use super::{formats, text};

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

pub fn shape(document: &Document, decoder: Decoder) -> Option<FileShape> {
    let start = document.bytes[..document.bytes.len().min(4 * HEAD_BYTES)].to_vec();
    let text = text::decode(start, decoder).ok()??;
    Some(FileShape::of(Subject::new(&text.content, document.body, None).head))
}

/// What one format made of a text, and what is doubtful about that.
struct Attempt {
    reading: Reading,
    doubts: Vec<Doubt>,
}

/// The offset between two clocks can't be told before the unit is known.
fn unit_first(
    refusal: Refusal,
    context: Context,
    read: &dyn Fn(Context) -> Result<Reading, Refusal>,
) -> Refusal {
    let Refusal::Faults(faults) = &refusal else { return refusal };
    if !matches!(faults[..], [Fault { question: Some(Question::ClockOffset(_)), .. }]) {
        return refusal;
    }
    let mut overrides = context.overrides.clone();
    overrides.loss_marker.push(NEGATIVE_MARKER.into());
    let rest = read(Context { overrides: &overrides, ..context }).ok();
    rest.and_then(|own| plausibility::unit_question(&own, &overrides)).map_or(refusal, Into::into)
}

fn attempt(text: &str, body: Body, context: Context, decoder: Decoder) -> Result<Attempt, Refusal> {
    let subject = Subject::new(text, body, context.overrides.decimal);
    let format = formats::choose(&subject, context.overrides.format.as_deref())?;
    let read = |context: Context| formats::read(format, &subject, context, decoder);
    let mut reading = read(context).map_err(|refusal| unit_first(refusal, context, &read))?;
    if reading.saved.is_none() {
        reading.apply_markers(context.overrides)?;
    }
    Ok(Attempt { doubts: plausibility::doubts(&reading, context.overrides), reading })
}

/// An answer for a shape that any script might write serves only a file that is in doubt without it.
fn read_text(
    text: &str,
    body: Body,
    context: Context,
    answers: &[StandingAnswer],
    decoder: Decoder,
) -> Result<Reading, Refusal> {
    let shape = FileShape::of(Subject::new(text, body, None).head);
    let answer = answers.iter().rfind(|own| own.shape == shape);
    let own = context.overrides;
    let unaided = (answer.is_none() || !shape.is_distinctive())
        .then(|| attempt(text, body, context, decoder));
    let is_clear =
        |found: &Result<Attempt, _>| found.as_ref().is_ok_and(|own| own.doubts.is_empty());
    let aided = match answer.map(|answer| answer.overrides.clone()) {
        // Its own overrides are a part of that answer, and a later one may have changed them.
        Some(said) if own.is_for_shape => said.or(own.clone()),
        said => own.clone().or(said.unwrap_or_default()),
    };
    let (Attempt { mut reading, doubts }, is_aided) =
        match unaided.filter(|found| answer.is_none() || is_clear(found)) {
            Some(found) => (found?, false),
            None => (attempt(text, body, Context { overrides: &aided, ..context }, decoder)?, true),
        };

    plausibility::settle(doubts, &mut reading, &aided)?;
    if is_aided && !own.is_for_shape {
        reading.note("Read as you said for files of this shape.");
    }
    reading.rollout.answers.extend(answer.filter(|_| own.is_for_shape).cloned());
    reading.file.shape = shape;
    Ok(reading)
}

pub fn read(
    document: Document,
    context: Context,
    answers: &[StandingAnswer],
    decoder: Decoder,
) -> Result<Reading, Refusal> {
    let text = text::decode(document.bytes, decoder).map_err(Fault::from)?;
    let text = text.ok_or(Refusal::Foreign(NOT_TEXT.into()))?;
    if text.content.trim().is_empty() {
        return Err(Fault::new("This file is empty. Export it again, or leave it out.").into());
    }
    let framed = text::json::unframed(&text.content);
    let mut reading =
        read_text(framed.unwrap_or(&text.content), document.body, context, answers, decoder)?;
    if framed.is_some() {
        reading.note("The lines around the JSON were left out.");
    }
    if text.had_holes {
        reading.caution("It has stretches of zero bytes, as a crash leaves them. Any packets that stood there are not counted.");
    }
    if let Some(encoding) = text.guessed {
        reading.note(format!("The text is not UTF-8, and was read as {encoding}. If names look wrong, save it as UTF-8."));
    }
    if context.overrides.cases.as_deref() == Some(BY_FILE) && reading.file.cases.is_none() {
        reading.file.cases = Some(BY_FILE.into());
    }
    reading.count_samples();
    reading.settle_trip(context.overrides);
    reading.file.is_placed = !context.overrides.through.is_empty();
    reading.through =
        context.overrides.through.iter().filter(|own| *own != NOTHING).cloned().collect();
    reading.file.layout.extend(document.container.map(|container| format!(", in {container}")));
    reading.file.path = document.path;
    Ok(reading)
}
