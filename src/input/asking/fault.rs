use std::fmt;

use serde::{Deserialize, Serialize};

use super::question::Question;
use crate::model::ModelError;
use crate::model::limits;

/// Reading stops after this many.
pub const MOST_FAULTS: usize = 12;
pub const MORE_FAULTS: &str = "There may be more; only the first are listed.";

/// One thing that is wrong with the input.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    /// The path of the file that it is in, if it is in one.
    pub file: Option<String>,
    /// Counted from 1.
    pub line: Option<usize>,
    /// What is wrong, and what to do about it.
    pub message: String,
    pub(crate) question: Option<Question>,
}

impl Fault {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { file: None, line: None, message: message.into(), question: None }
    }

    pub(crate) fn in_file(self, path: &str) -> Self {
        Self { file: Some(path.to_owned()), ..self }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn asking(self, question: Question) -> Self {
        Self { question: Some(question), ..self }
    }
}

impl From<ModelError> for Fault {
    fn from(error: ModelError) -> Self {
        let text = error.to_string();
        let advice = match error {
            _ if [limits::SAMPLES, limits::BYTES].iter().any(|limit| limit.refusal() == error) => {
                " Leave some out, or give histograms of counts."
            }
            ModelError::TooLarge(_) => " Leave some out.",
            _ => "",
        };
        Self::new(format!("{}{}.{advice}", text[..1].to_uppercase(), &text[1..]))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(out, "{file}, line {line}: ")?,
            (Some(file), None) => write!(out, "{file}: ")?,
            (None, _) => {}
        }
        out.write_str(&self.message)
    }
}

/// Why input was refused. It displays each fault on a line, with the file, line and value.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct InputError {
    pub(crate) faults: Vec<Fault>,
}

impl InputError {
    /// At least one.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    pub(crate) fn unless_empty(mut faults: Vec<Fault>) -> Result<(), Self> {
        if faults.len() >= MOST_FAULTS {
            faults.truncate(MOST_FAULTS);
            faults.push(Fault::new(MORE_FAULTS));
        }
        if faults.is_empty() { Ok(()) } else { Err(Self { faults }) }
    }
}

impl<F: Into<Fault>> From<F> for InputError {
    fn from(fault: F) -> Self {
        Self { faults: vec![fault.into()] }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let lines: Vec<String> = self.faults.iter().map(Fault::to_string).collect();
        out.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for InputError {}

/// A user's text in quotation marks, cut short and free of control characters.
pub fn quoted(text: &str) -> String {
    let mut shown: String =
        text.chars().take(48).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(48).is_some() {
        shown.push('…');
    }
    format!("“{shown}”")
}

/// The first few names, and how many more there are.
pub fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<String> = names.by_ref().take(6).map(|name| quoted(name.as_ref())).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
