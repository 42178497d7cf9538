//! InfluxDB's line protocol: `measurement,tag=value field=value timestamp`.

use std::collections::{BTreeSet, HashMap};

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::Fault;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table::heading::Heading;
use crate::input::table::points::{Point, Points};
use crate::input::values::outcome;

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

fn tells_of_failure(&(name, value): &(&str, &str)) -> bool {
    match name {
        "result_code" => value.trim_end_matches('i') != "0",
        "percent_packet_loss" => value.parse() == Ok(100.0),
        _ => name.starts_with("result") && outcome::arrived(value.trim_matches('"')) == Some(false),
    }
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let (mut points, mut delays) = (Points::default(), HashMap::<&str, BTreeSet<&str>>::new());
    for Line { measurement, fields, .. } in subject.text.lines().filter_map(parse) {
        delays.entry(measurement).or_default().extend(fields.iter().map(|field| field.0));
    }
    delays
        .values_mut()
        .for_each(|names| names.retain(|name| Heading::new(name).could_be_measured()));
    for (text, number) in subject.text.lines().zip(1..).filter(|line| is_filled(line.0)) {
        let fault = || {
            Fault::new("This is not a line of InfluxDB's line protocol. Correct it or remove it.")
                .on_line(number)
        };
        let Line { measurement, tags, fields, time } = parse(text).ok_or_else(fault)?;
        let numbers = fields.iter().copied().filter(|field| !field.1.starts_with('"'));
        // A probe that fails writes its result, and no delay.
        let absent = delays
            .get(measurement)
            .into_iter()
            .flatten()
            .filter(|name| fields.iter().all(|field| field.0 != **name));
        let lost = absent
            .filter(|_| tags.iter().chain(&fields).any(tells_of_failure))
            .map(|&name| (name, "lost"));
        for (field, value) in numbers.chain(lost) {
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
