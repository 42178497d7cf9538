//! Lines of nothing but `key=value`, as many programs log them.

use super::evidence::{Evidence, Format, Subject};
use crate::input::probe::log::lines;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::builder::Builder;
use crate::input::table::heading::Heading;
use crate::input::table::schema::Profile;

pub const FORMAT: Format = Format { name: "logfmt", evidence, read };

fn fields(mut rest: &str) -> Option<Vec<(&str, &str)>> {
    let mut fields = Vec::new();
    while !rest.is_empty() {
        let (key, after) = rest.split_once('=').filter(|parts| !parts.0.contains([' ', ',']))?;
        // A line's last quote has been trimmed.
        let (after, end) = after.strip_prefix('"').map_or((after, ' '), |quoted| (quoted, '"'));
        let (value, after) = after.split_once(end).unwrap_or((after, ""));
        fields.push((key, value));
        rest = after.trim_start();
    }
    Some(fields).filter(|fields| fields.len() > 1)
}

fn evidence(subject: &Subject) -> Evidence {
    let all: Option<Vec<_>> = subject.lines().take(20).map(fields).collect();
    let is_delay = |field: &(&str, &str)| Heading::new(field.0).is_sure_delay();
    Evidence::Structure.given(all.is_some_and(|all| all.iter().flatten().any(is_delay)))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let (mut table, mut others) = (Builder::default(), 0);
    for line in lines(subject.text) {
        let Some(fields) = fields(line.text) else {
            others += 1;
            continue;
        };
        if line.time.is_finite() {
            table.number("timestamp", line.time);
        }
        fields.into_iter().for_each(|(key, value)| table.text(key, value));
        table.end_record()?;
    }
    let profile = Profile { layout: Some("a log of keys and values"), ..Profile::default() };
    let mut reading = table::read_records(&table.finish(), profile, context)?;
    if others > 0 {
        reading.leave_out("other lines", others);
        reading
            .caution("Lines that are not keys and values were left out, with any losses in them.");
    }
    Ok(reading)
}
