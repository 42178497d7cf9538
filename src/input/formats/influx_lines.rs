//! InfluxDB's line protocol: `measurement,tag=value field=value timestamp`.

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::Fault;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table::points::{Point, Points};

pub const FORMAT: Format = Format { name: "influx-lines", evidence, read };

struct Line<'a> {
    measurement: &'a str,
    tags: Vec<(&'a str, &'a str)>,
    fields: Vec<(&'a str, &'a str)>,
    time: &'a str,
}

/// At a sign that is neither escaped nor in quotes.
fn split(text: &str, sign: char) -> Vec<&str> {
    let (mut is_escaped, mut is_quoted) = (false, false);
    let is_between = |c: char| {
        let is_plain = !is_escaped;
        is_escaped = is_plain && c == '\\';
        is_quoted ^= is_plain && c == '"';
        is_plain && !is_quoted && c == sign
    };
    text.split(is_between).collect()
}

fn pairs<'a>(texts: &[&'a str]) -> Option<Vec<(&'a str, &'a str)>> {
    texts.iter().map(|pair| pair.split_once('=')).collect()
}

fn parse(line: &str) -> Option<Line<'_>> {
    let (series, fields, time) = match split(line.trim_start_matches("> ").trim(), ' ')[..] {
        [series, fields, time] if time.parse::<u64>().is_ok() => (series, fields, time),
        [series, fields] if series.contains(',') => (series, fields, ""),
        _ => return None,
    };
    let series = split(series, ',');
    let is_name = series[0].starts_with(char::is_alphabetic) && !series[0].contains(['=', '{']);
    is_name.then_some(Line {
        measurement: series[0],
        tags: pairs(&series[1..])?,
        fields: pairs(&split(fields, ','))?,
        time,
    })
}

fn is_filled(line: &str) -> bool {
    !line.starts_with('#') && !line.trim().is_empty()
}

fn evidence(subject: &Subject) -> Evidence {
    let mut lines = subject.head.lines().filter(|line| is_filled(line)).take(20).peekable();
    Evidence::Signature.given(lines.peek().is_some() && lines.all(|line| parse(line).is_some()))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut points = Points::default();
    for (text, number) in subject.text.lines().zip(1..).filter(|line| is_filled(line.0)) {
        let fault = || {
            Fault::new("This is not a line of InfluxDB's line protocol. Correct it or remove it.")
                .on_line(number)
        };
        let Line { measurement, tags, fields, time } = parse(text).ok_or_else(fault)?;
        for (field, value) in fields.into_iter().filter(|field| !field.1.starts_with('"')) {
            let metric = if field == "value" { measurement } else { field };
            let point =
                Point { metric: Some(metric), time, value: value.trim_end_matches(['i', 'u']) };
            points.push(
                point,
                tags.iter()
                    .copied()
                    .chain((metric != measurement).then_some(("_measurement", measurement))),
            )?;
        }
    }
    points.read("InfluxDB's line protocol", context)
}
