//! Prometheus's text format: `name{label="value"} number [timestamp]`.

use std::collections::HashMap;

use super::evidence::{Evidence, Format, Subject};
use super::exposition::{self, Labels, TimeSeries};
use crate::input::asking::fault::Fault;
use crate::input::reading::{Context, Reading, Refusal};

pub const FORMAT: Format = Format { name: "prometheus", evidence, read };

fn labels(mut rest: &str) -> Option<Labels> {
    let mut labels = Labels::new();
    while !rest.trim().is_empty() {
        let (name, after) = rest.split_once('=')?;
        // Its quoted values are escaped as JSON's are.
        let mut value = serde_json::Deserializer::from_str(after).into_iter::<String>();
        labels.insert(name.trim().to_owned(), value.next()?.ok()?);
        rest = after[value.byte_offset()..].trim_start_matches([' ', ',']);
    }
    Some(labels)
}

fn parse(line: &str) -> Option<TimeSeries> {
    // OpenMetrics puts an exemplar after the value.
    let line = line.split(" # {").next()?.trim();
    let (name, rest) =
        line.split_at(line.find(|c: char| !c.is_ascii_alphanumeric() && !"_:".contains(c))?);
    let (inside, rest) =
        rest.strip_prefix('{').map_or(Some(("", rest)), |rest| rest.rsplit_once('}'))?;
    let mut words = rest.split_whitespace();
    let value = words.next().filter(|value| value.parse::<f64>().is_ok() && !name.is_empty())?;
    Some(TimeSeries {
        name: name.into(),
        labels: labels(inside)?,
        points: vec![[words.next().unwrap_or_default().into(), value.into()]],
    })
}

fn evidence(subject: &Subject) -> Evidence {
    let is_name = |name: &str| {
        !name.is_empty()
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_:".contains(&byte))
    };
    let ends_in_value = |rest: &str| {
        rest.split_once("\"}")
            .and_then(|parts| parts.1.split_whitespace().next()?.parse::<f64>().ok())
            .is_some()
    };
    let is_own = |line: &str| {
        line.starts_with("# TYPE ") && line.split(' ').count() == 4
            || line.split_once('{').is_some_and(|(name, rest)| is_name(name) && ends_in_value(rest))
    };
    Evidence::Signature.given(subject.head.lines().take(10).any(is_own))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let (mut all, mut places) = (Vec::<TimeSeries>::new(), HashMap::new());
    for (line, number) in subject
        .text
        .lines()
        .zip(1..)
        .filter(|line| !line.0.starts_with('#') && !line.0.trim().is_empty())
    {
        let series = parse(line).ok_or_else(|| {
            Fault::new("This is not a line of Prometheus's text format. Correct it or remove it.")
                .on_line(number)
        })?;
        let place =
            *places.entry((series.name.clone(), series.labels.clone())).or_insert(all.len());
        match all.get_mut(place) {
            Some(known) => known.points.extend(series.points),
            None => all.push(series),
        }
    }
    exposition::read(all, "Prometheus's text", context)
}
