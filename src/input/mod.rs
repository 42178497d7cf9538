//! From files as people save them to a problem: bytes, text, table, layout, data set.
//!
//! A file is judged by its content. Whatever had to be assumed is noted, and what is truly
//! ambiguous is refused with a question.

mod assemble;
mod dataset;
mod dialect;
mod edit;
mod fault;
mod header;
mod layout;
mod number;
mod overrides;
pub mod project;
mod table;
mod text;
mod unit;
mod unpack;
mod workbook;

pub use dataset::{Dataset, Entry, FileReading, Note, condensed};
pub use edit::{Edit, OptionName};
#[cfg(feature = "web")]
pub use fault::listed;
pub use fault::{Fault, InputError, Question};
pub use overrides::{DecimalMark, Overrides, Shape};
pub use unit::Unit;
pub use unpack::natural_order;

use crate::model::limits;

/// A file's path, with `/` between folders, and its bytes.
#[derive(Debug, Clone, PartialEq)]
pub struct Source {
    pub(crate) path: String,
    pub(crate) bytes: Vec<u8>,
}

impl Source {
    /// The path matters only for measurement files, which take their names from `SEGMENT/OPTION.ext`.
    pub fn new(path: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { path: path.into(), bytes: bytes.into() }
    }
}

/// Refuses input by its size, before it is loaded.
pub fn check_size(bytes: u64) -> Result<(), InputError> {
    Ok(limits::BYTES.check(bytes)?)
}

/// Reads all sources as one data set. `overrides` gives the user's choices for a file's path, and
/// `progress` hears the share that is done.
pub fn read(
    sources: Vec<Source>,
    overrides: &dyn Fn(&str) -> Overrides,
    progress: &dyn Fn(f64),
) -> Result<Dataset, InputError> {
    let unpack::Unpacked { documents, mut faults, mut notes } = unpack::unpack(sources)?;
    let (published, documents) = layout::published::extract(documents, &mut faults);
    let all_bytes: usize = documents.iter().map(|document| document.bytes.len()).sum();
    let (mut done_bytes, mut samples) = (0, 0);
    let mut readings = published;
    for document in documents {
        let size = document.bytes.len();
        let progress =
            |share: f64| progress((done_bytes as f64 + share * size as f64) / all_bytes as f64);
        let (path, bundled) = (document.path.clone(), document.bundled);
        match layout::read(document, &overrides(&path), samples, &progress) {
            Ok(reading) => {
                samples += reading.stored_samples();
                limits::SAMPLES.check(samples)?;
                readings.push(reading);
            }
            Err(layout::Refusal::NoData(reason)) if bundled => {
                notes.push(Note::new(&path, format!("Left out, because it {reason}.")));
            }
            Err(layout::Refusal::NoData(reason)) => {
                faults.push(Fault::new(format!("This file {reason}.")).in_file(&path))
            }
            Err(layout::Refusal::Faults(found)) => {
                faults.extend(found.into_iter().map(|fault| fault.in_file(&path)))
            }
        }
        if faults.len() >= fault::MOST_FAULTS {
            break;
        }
        done_bytes += size;
    }
    InputError::unless_empty(faults)?;
    assemble::assemble(readings, notes)
}

#[cfg(test)]
mod tests;
