//! What files from the same script have in common, so that one answer serves them all.

use serde::{Deserialize, Serialize};

use super::overrides::Overrides;
use crate::input::values::{clock, number};

const MOST_LINES: usize = 30;
const MOST_NAMES: usize = 24;
const LONGEST_NAME: usize = 40;
/// Stands for a cell that has no heading.
const UNNAMED: &str = "#";

/// A file's headings or keys, or else a mark for each cell of its first row.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct FileShape(Vec<String>);

/// What the user has said of all files of a shape.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct StandingAnswer {
    pub shape: FileShape,
    pub overrides: Overrides,
}

fn cells(line: &str) -> impl Iterator<Item = &str> {
    let by_space = !line.contains([',', ';', '\t', '|']);
    line.split(move |c| ",;\t|".contains(c) || by_space && c == ' ')
        .map(|cell| cell.trim_matches([' ', '"']))
        .filter(|cell| !cell.is_empty())
        .take(MOST_NAMES)
}

fn holds_data(line: &str) -> bool {
    cells(line).any(|cell| number::looks_numeric(cell) || clock::instant(cell, None).is_some())
}

fn keys(json: &str) -> Vec<&str> {
    let mut keys = Vec::new();
    let all = json
        .split_inclusive("\":")
        .filter_map(|piece| piece.strip_suffix("\":")?.rsplit('"').next());
    for key in all.filter(|key| !key.starts_with(|c: char| c.is_ascii_digit())).take(MOST_NAMES) {
        keys.extend((!keys.contains(&key)).then_some(key));
    }
    keys
}

impl FileShape {
    /// `head` is the start of the file's text.
    pub fn of(head: &str) -> Self {
        let is_filled =
            |line: &&str| !line.starts_with('#') && line.contains(char::is_alphanumeric);
        let mut lines = head.lines().filter(is_filled).take(MOST_LINES);
        let names = match lines.clone().take_while(|line| !holds_data(line)).last() {
            _ if head.trim_start().starts_with(['{', '[']) && head.contains("\":") => keys(head),
            Some(headings) => cells(headings).collect(),
            None => cells(lines.next().unwrap_or_default()).map(|_| UNNAMED).collect(),
        };
        Self(names.into_iter().map(|name| name.chars().take(LONGEST_NAME).collect()).collect())
    }

    /// Bare numbers, or those under one heading, may come from anywhere.
    pub fn is_distinctive(&self) -> bool {
        self.0.len() > 1 && self.0[0] != UNNAMED
    }
}

/// In place of any earlier answer for its shape.
pub fn remember(answers: &mut Vec<StandingAnswer>, new: StandingAnswer) {
    answers.retain(|own| own.shape != new.shape);
    answers.push(new);
}
