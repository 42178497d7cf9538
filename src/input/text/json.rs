//! JSON as tools write it: one value, or one per line, perhaps with Python's `NaN`.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::input::asking::fault::Fault;
use crate::input::values::outcome::tells_of_failure;

pub fn malformed(error: serde_json::Error) -> Fault {
    let message = if error.is_eof() {
        "This JSON breaks off before its end. Export all of it.".into()
    } else {
        format!("This JSON can't be read ({error}). Export it again.")
    };
    Fault::new(message)
}

/// The values that follow one another in the text.
pub fn values<'a, T: Deserialize<'a> + 'a>(
    text: &'a str,
) -> impl Iterator<Item = Result<T, Fault>> + 'a {
    serde_json::Deserializer::from_str(text).into_iter().map(|value| value.map_err(malformed))
}

pub fn parse<'a, T: Deserialize<'a>>(value: &'a RawValue) -> Result<T, Fault> {
    serde_json::from_str(value.get()).map_err(malformed)
}

/// The JSON inside a few other lines, such as a comment, a shell's prompt or a Markdown fence.
pub fn unframed(text: &str) -> Option<&str> {
    const MOST_LINES: usize = 5;
    let opens = |line: &&str| {
        line.trim_start().starts_with("{\"")
            || ["{", "[", "[{"].contains(&line.trim())
            || line.starts_with("[{\"")
    };
    let closes = |line: &&str| line.trim_end().ends_with(['}', ']']);
    let place = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
    let start = place(text.lines().take(MOST_LINES + 1).find(opens)?);
    let last = text.trim_end().lines().rev().take(MOST_LINES + 1).find(closes)?;
    let end = place(last) + last.len();
    let inside = text.get(start..end).filter(|own| own.trim().len() < text.trim().len())?;
    let could_be_data = |line: &str| {
        line.contains(['{', '}']) || line.starts_with(char::is_numeric) || tells_of_failure(line)
    };
    let hides_nothing = !text[..start].lines().chain(text[end..].lines()).any(could_be_data);
    (hides_nothing && values::<&RawValue>(&standard(inside)).all(|value| value.is_ok()))
        .then_some(inside)
}

/// With `null` for `NaN`, and a word for `Infinity`.
pub fn standard(text: &str) -> Cow<'_, str> {
    const WORDS: [(&str, &str); 3] =
        [("NaN", "null"), ("-Infinity", "\"-inf\""), ("Infinity", "\"inf\"")];
    if !WORDS.iter().any(|word| text.contains(word.0)) {
        return text.into();
    }
    let (mut rewritten, mut is_inside) = (String::with_capacity(text.len()), false);
    for piece in text.split_inclusive('"') {
        if is_inside || !piece.contains(['N', 'I']) {
            rewritten.push_str(piece);
        } else {
            rewritten.push_str(
                &WORDS
                    .iter()
                    .fold(piece.to_owned(), |piece, (odd, usual)| piece.replace(odd, usual)),
            );
        }
        let escapes = piece.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
        is_inside ^= escapes % 2 == 0;
    }
    rewritten.into()
}

/// An object's members, in the order written.
pub struct Members<'a>(pub Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
