//! Flent's results. Its `raw_values` are the packets; its `results` are interpolated.

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::listed;
use crate::input::probe::log::only_summary;
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::builder::Builder;
use crate::input::table::schema::Profile;
use crate::input::text::json::{self, Members};
use crate::input::values::unit::Unit;

pub const FORMAT: Format = Format { name: "flent", evidence, read };

#[derive(Deserialize)]
struct Results<'a> {
    #[serde(default)]
    metadata: Value,
    #[serde(borrow)]
    raw_values: Option<&'a RawValue>,
}

fn evidence(subject: &Subject) -> Evidence {
    let is_own = ["\"FLENT_VERSION\"", "\"SERIES_META\"", "\"raw_values\"", "\"x_values\""];
    let has_marks = || is_own.iter().filter(|mark| subject.text.contains(*mark)).count() > 1;
    Evidence::Signature.given(subject.has_keys(&["metadata"]) && has_marks())
}

/// Each series with its raw values, which the first version kept among the metadata.
fn series(results: &Results) -> Result<Vec<(String, Value)>, Refusal> {
    let Some(raw) = results.raw_values else {
        let described = results.metadata["SERIES_META"].as_object().into_iter().flatten();
        return Ok(described
            .map(|(name, own)| (name.clone(), own["RAW_VALUES"].clone()))
            .collect());
    };
    json::parse::<Members>(raw)?
        .0
        .into_iter()
        .map(|(name, values)| Ok((name, json::parse(values)?)))
        .collect()
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let text = json::standard(subject.text);
    let results: Results = serde_json::from_str(&text).map_err(json::malformed)?;
    let (mut table, mut others, mut of_means) = (Builder::default(), 0, Vec::new());
    for (name, values) in series(&results)? {
        let is_ping = name.contains("Ping")
            && results.metadata["SERIES_META"][&name]["UNITS"]
                .as_str()
                .is_none_or(|unit| unit == "ms");
        // An entry with a duration is the mean of an interval.
        let is_packet = |entry: &&Value| {
            is_ping && entry["dur"].is_null() && (entry["val"].is_number() || entry["lost"] == true)
        };
        let packets: Vec<&Value> =
            values.as_array().into_iter().flatten().filter(is_packet).collect();
        others += u64::from(packets.is_empty());
        if is_ping && packets.is_empty() && values[0]["dur"].is_number() {
            of_means.push(name.clone());
        }
        for entry in packets {
            table.text("series", &name);
            for (heading, key) in [
                ("rtt", "val"),
                ("seq", "seq"),
                ("timestamp", "t"),
                ("owd_up", "owd_up"),
                ("owd_down", "owd_down"),
            ] {
                match entry[key].as_f64() {
                    Some(number) => table.number(heading, number),
                    None if key == "val" => table.text(heading, "lost"),
                    None => {}
                }
            }
            table.end_record()?;
        }
    }
    let delay = table.column("rtt").ok_or_else(|| only_summary("Flent result"))?;
    let profile = Profile {
        layout: Some("Flent's results"),
        delay: Some(delay),
        unit: Some(Unit::Ms),
        groups: Some(&[0]),
        ..Profile::default()
    };
    let mut reading = table::read_records(&table.finish(), profile, context)?;
    reading.leave_out("series of rates and means", others);
    if !of_means.is_empty() {
        reading.caution(format!(
            "{} hold only the means of intervals, and were left out.",
            listed(of_means)
        ));
    }
    if reading.file.account.trip == Trip::Round {
        reading.note("Flent pings while it loads the link, so these are delays under load.");
    }
    Ok(reading)
}
