//! Rows as Python prints a tuple or a list, such as `('10:00:01', 21.5)`.

use super::evidence::{Evidence, Format, Subject};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::schema::Profile;
use crate::input::table::survey::Survey;
use crate::input::unpack::source::Body;

pub const FORMAT: Format = Format { name: "python-rows", evidence, read };

/// What stands between the brackets. A list of numbers alone is JSON.
fn inside(line: &str) -> Option<&str> {
    let line = line.trim().trim_end_matches(',').trim_matches('"');
    let list = line
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
        .filter(|own| own.contains('\''));
    list.or_else(|| line.strip_prefix('(')?.strip_suffix(')')).filter(|own| own.contains(", "))
}

fn evidence(subject: &Subject) -> Evidence {
    let mut lines = subject.head.lines().filter(|line| !line.trim().is_empty()).take(10).peekable();
    Evidence::Structure.given(lines.peek().is_some() && lines.all(|line| inside(line).is_some()))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let row = |line: &str| {
        inside(line).map_or(line.into(), |cells| cells.replace(", ", "\t").replace('\'', "")) + "\n"
    };
    let text: String = subject.text.lines().map(row).collect();
    table::read(&Survey::new(&text, Body::Sheet, None), Profile::default(), context)
}
