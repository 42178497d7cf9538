//! `curl --write-out` with named variables, such as `time_total: 0.052`, on one line or several.

use super::evidence::{Evidence, Format, Subject};
use crate::input::probe::log::lines;
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::builder::Builder;
use crate::input::table::schema::Profile;

pub const FORMAT: Format = Format { name: "curl", evidence, read };

const TOTAL: &str = "time_total";
const VARIABLES: [&str; 6] =
    [TOTAL, "http_code", "response_code", "exitcode", "url_effective", "url"];

fn value<'a>(line: &'a str, variable: &str) -> Option<&'a str> {
    let (at, _) = line
        .match_indices(variable)
        .find(|found| !line[..found.0].ends_with(char::is_alphabetic))?;
    let after = line[at + variable.len()..].trim_start().strip_prefix([':', '='])?;
    Some(after.split([' ', '\t', ';', '|']).find(|word| !word.is_empty())?.trim_end_matches(','))
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(
        !subject.is_json()
            && subject.head.contains(TOTAL)
            && subject.lines().any(|line| value(line, TOTAL).is_some()),
    )
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let (mut table, mut given, mut unused) = (Builder::default(), Vec::new(), 0);
    for line in lines(subject.text) {
        let found: Vec<(&str, &str)> =
            VARIABLES.iter().filter_map(|&name| Some((name, value(line.text, name)?))).collect();
        // curl prints its error before the variables of the request that failed.
        let error = line.text.contains("curl: (").then_some(("error", "failed"));
        if found.iter().chain(&error).any(|field| given.contains(&field.0))
            || error.is_some() && given.contains(&TOTAL)
        {
            table.end_record()?;
            given.clear();
        }
        unused += u64::from(found.is_empty() && error.is_none());
        if line.time.is_finite() && !found.is_empty() {
            table.number("timestamp", line.time);
        }
        for (name, value) in found.into_iter().chain(error) {
            table.text(if name == "url_effective" { "url" } else { name }, value);
            given.push(name);
        }
    }
    table.end_record()?;
    let shows_failures =
        VARIABLES[1..4].iter().chain(&["error"]).any(|name| table.column(name).is_some());
    let profile = Profile { layout: Some("curl's timings"), ..Profile::default() };
    let mut reading = table::read_records(&table.finish(), profile, context)?;
    reading.file.account.trip = Trip::Round;
    reading.leave_out("other lines", unused);
    if !shows_failures {
        reading.caution("Without http_code or exitcode, a request that failed looks like any other, and counts with its time.");
    }
    Ok(reading)
}
