//! What a format is: a judge of its own evidence, and a reader.

use std::cell::OnceCell;

use crate::input::asking::overrides::DecimalMark;
use crate::input::probe::log::{Line, lines};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table::survey::Survey;
use crate::input::unpack::source::Body;

/// How much of a file's start the evidence is sought in.
pub const HEAD_BYTES: usize = 1 << 15;
const LINES_OF_A_LOG: usize = 300;
/// Only a tool's mark near the top can outweigh a plain table.
const LINES_OF_A_TABLE: usize = 10;

/// How sure a format is that a file is its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    None,
    /// It could be read so, if nothing else fits.
    Fallback,
    /// Its lines label their numbers, in no tool's known words.
    Labels,
    /// It has the format's frame, but none of its measurements.
    Frame,
    /// Its lines have the format's shape.
    Lines,
    /// It has the structure throughout: a column of numbers under a delay's heading, or JSON.
    Structure,
    /// It bears a mark that only this format has.
    Signature,
}

impl Evidence {
    pub fn given(self, holds: bool) -> Self {
        if holds { self } else { Self::None }
    }
}

pub struct Format {
    /// As `--format` takes it.
    pub name: &'static str,
    pub evidence: fn(&Subject) -> Evidence,
    pub read: fn(&Subject, Context) -> Result<Reading, Refusal>,
}

/// A file's text, with the views of its start that formats share.
pub struct Subject<'a> {
    pub text: &'a str,
    /// Whole lines, unless the first is very long.
    pub head: &'a str,
    pub body: Body,
    decimal: Option<DecimalMark>,
    survey: OnceCell<Survey<'a>>,
    lines: OnceCell<Vec<Line<'a>>>,
}

impl<'a> Subject<'a> {
    pub fn new(text: &'a str, body: Body, decimal: Option<DecimalMark>) -> Self {
        let end =
            (0..=HEAD_BYTES.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        let end = text[..end].rfind('\n').filter(|_| end < text.len()).map_or(end, |at| at + 1);
        Self {
            text,
            head: &text[..end],
            body,
            decimal,
            survey: OnceCell::new(),
            lines: OnceCell::new(),
        }
    }

    /// Its start as a table.
    pub fn survey(&self) -> &Survey<'a> {
        self.survey.get_or_init(|| Survey::new(self.text, self.body, self.decimal))
    }

    /// Its first lines as a log's. A bare number is no log's line, and most files have little else.
    pub fn lines(&self) -> impl Iterator<Item = &'a str> + Clone {
        let is_worded = |line: &Line| {
            line.text.len() < 1000 && line.text.contains(|c: char| c.is_alphabetic() || c == ':')
        };
        let first = self.lines.get_or_init(|| {
            let is_table = !self.is_json()
                && self.survey().is_delimited()
                && self.survey().is_plainly_a_table();
            let most = if is_table { LINES_OF_A_TABLE } else { LINES_OF_A_LOG };
            lines(self.head).take(most).filter(is_worded).collect()
        });
        first.iter().map(|line| line.text)
    }

    /// Whether it is JSON with all of these keys near its start.
    pub fn has_keys(&self, keys: &[&str]) -> bool {
        self.is_json() && keys.iter().all(|key| self.head.contains(&format!("\"{key}\"")))
    }

    /// Whether its first line starts with these headings, however they are separated, quoted or cased.
    pub fn starts_with_headings(&self, headings: &[&str]) -> bool {
        let first = self.head.trim_start().lines().next().unwrap_or_default();
        let mut cells =
            first.split([',', ';', '\t', '|']).map(|cell| cell.trim_matches(['"', ' ']));
        headings.iter().all(|own| cells.next().is_some_and(|cell| cell.eq_ignore_ascii_case(own)))
    }

    pub fn is_json(&self) -> bool {
        let mut signs = self.head.chars().filter(|c| !c.is_whitespace());
        match (signs.next(), signs.next()) {
            (Some('{'), Some('"' | '}')) => true,
            // A log's line may start with a stamp in brackets, and a histogram's with its bin.
            (Some('['), Some(_)) => {
                let after = self.head.split_once(']').map_or("", |parts| parts.1.trim_start());
                let inside = self.head.split(']').next().unwrap_or_default();
                let is_values = inside.contains('{')
                    || inside.split(|c: char| " \n\t,[\"".contains(c)).all(|word| {
                        word.is_empty()
                            || word == "null"
                            || word.parse::<f64>().is_ok()
                            || inside.contains('"')
                    });
                let is_nested = inside.contains('{') || inside.matches('[').count() > 1;
                is_nested || is_values && (after.is_empty() || after.starts_with('['))
            }
            _ => false,
        }
    }
}
