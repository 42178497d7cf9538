//! Files as they arrive, and as they are once unpacked.

use std::cmp::Ordering;

use crate::input::asking::fault::InputError;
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

/// What a document's text stands for.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Body {
    /// A file as it was saved.
    File,
    /// A sheet's cells, between tabs.
    Sheet,
    /// Typed records between tabs, under a row of their fields' names.
    Records,
}

/// A file of text, or a binary table written as text.
pub struct Document {
    pub path: String,
    pub bytes: Vec<u8>,
    pub body: Body,
    /// It came along in a folder, archive or workbook, so it may be no data at all.
    pub bundled: bool,
    /// The kind of binary file that it came from.
    pub container: Option<&'static str>,
}

pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// The name before and after the point of `.csv`; `3.5 GHz` and `v1.2` have no extension.
pub fn split_extension(name: &str) -> (&str, &str) {
    let is_extension = |text: &str| {
        text.len() <= 4 && text.chars().all(|c| c.is_ascii_alphabetic())
            || ["jsonl", "ndjson", "parquet"].contains(&text)
    };
    name.rsplit_once('.')
        .filter(|(stem, extension)| !stem.is_empty() && is_extension(extension))
        .unwrap_or((name, ""))
}

/// Whether the name promises measurements, as `.csv` does and `.png` or `.txt` doesn't.
pub fn promises_data(path: &str) -> bool {
    const EXTENSIONS: [&str; 13] = [
        "csv", "tsv", "jtl", "vec", "prom", "jsonl", "ndjson", "parquet", "npy", "xlsx", "ods",
        "zip", "gz",
    ];
    let extension = split_extension(file_name(path)).1;
    EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
}

/// Sorts `s2` before `s10`.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(text: &str) -> impl Iterator<Item = (usize, Vec<u8>)> {
        let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
        runs.map(|run| {
            (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run.to_ascii_lowercase())
        })
    }
    runs(a).cmp(runs(b)).then(a.cmp(b))
}
