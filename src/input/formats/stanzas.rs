//! Records with a value on each line, and a blank line between them.

use super::evidence::{Evidence, Format, Subject};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::schema::Profile;
use crate::input::table::survey::Survey;
use crate::input::unpack::source::Body;
use crate::input::values::{clock, number};

pub const FORMAT: Format = Format { name: "stanzas", evidence, read };

const EXAMINED: usize = 8;
const MOST_FIELDS: usize = 8;

/// A line that is a time in each tells them from short runs of samples.
fn evidence(subject: &Subject) -> Evidence {
    let stanzas = subject.head.split("\n\n").take(EXAMINED);
    let first: Vec<Vec<&str>> =
        stanzas.map(|own| own.trim().lines().take(MOST_FIELDS + 1).collect()).collect();
    let fields = first.first().map_or(0, Vec::len);
    let is_time = |line: &str| clock::instant(line, None).is_some();
    let is_value = |line: &&str| number::looks_numeric(line) || is_time(line);
    Evidence::Lines.given(
        first.len() == EXAMINED
            && (2..=MOST_FIELDS).contains(&fields)
            && first.iter().all(|own| own.len() == fields && own.iter().all(is_value))
            && (0..fields).any(|at| first.iter().all(|own| is_time(own[at]))),
    )
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    // Each record keeps its first line's number, for errors.
    let row = |stanza: &str| {
        let (before, lines) = (stanza.len() - stanza.trim_start_matches('\n').len(), stanza.trim());
        "\n".repeat(before) + &lines.replace('\n', "\t") + &"\n".repeat(lines.lines().count() + 1)
    };
    let text: String = subject.text.split("\n\n").map(row).collect();
    table::read(&Survey::new(&text, Body::Sheet, None), Profile::default(), context)
}
