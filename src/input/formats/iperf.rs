//! `iperf3 --json` and `--json-stream`: TCP's smoothed round trip in µs, for each stream and interval.

use serde::Deserialize;
use serde_json::Value;

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::{Fault, quoted};
use crate::input::probe::log::split_by_target;
use crate::input::reading::account::Trip;
use crate::input::reading::packets::{Packet, Packets, UNTIMED};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::text::json;
use crate::input::values::unit::Unit;

pub const FORMAT: Format = Format { name: "iperf3", evidence, read };

/// A whole report, or one event of a stream.
#[derive(Deserialize, Default)]
#[serde(default)]
struct Report {
    start: Value,
    intervals: Vec<Value>,
    error: Value,
    server_output_json: Option<Box<Report>>,
    event: String,
    data: Value,
}

fn evidence(subject: &Subject) -> Evidence {
    let is_named = subject.has_keys(&["start"]) && subject.head.contains("\"iperf 3");
    Evidence::Signature.given(is_named || subject.has_keys(&["connected", "remote_host"]))
}

/// A script may have put the reports in a list, or beside its own fields.
fn unwrap(value: Value, found: &mut Vec<Value>) {
    match value {
        _ if value["start"].is_object() || value["event"].is_string() => found.push(value),
        Value::Array(items) => items.into_iter().for_each(|own| unwrap(own, found)),
        Value::Object(members) => members.into_iter().for_each(|own| unwrap(own.1, found)),
        _ => {}
    }
}

/// The reports in a text. Events are gathered into the report that they are parts of.
fn reports(text: &str) -> Result<Vec<Report>, Fault> {
    let mut all: Vec<Report> = Vec::new();
    let mut found = Vec::new();
    json::values(text).try_for_each(|value| value.map(|own| unwrap(own, &mut found)))?;
    for value in found {
        let report = Report::deserialize(value).map_err(json::malformed)?;
        match (report.event.as_str(), all.last_mut()) {
            // A stream may end with the whole report again.
            ("", Some(last)) if last.start == report.start && !last.event.is_empty() => {
                *last = report
            }
            ("", _) => all.push(report),
            ("start", _) => {
                all.push(Report { start: report.data, event: report.event, ..Report::default() })
            }
            ("interval", Some(last)) => last.intervals.push(report.data),
            ("error", Some(last)) => last.error = report.data,
            _ => {}
        }
    }
    Ok(all)
}

fn round_trips(report: &Report, unit: Unit, reading: &mut Reading) -> Vec<Packet> {
    let began = report.start["timestamp"]["timesecs"].as_f64().unwrap_or(UNTIMED);
    let mut packets = Vec::new();
    for stream in report.intervals.iter().filter_map(|own| own["streams"].as_array()).flatten() {
        match stream["rtt"].as_f64() {
            None => {}
            Some(_) if stream["omitted"] == true => {
                reading.leave_out("intervals of the warm-up", 1)
            }
            Some(..=0.0) => reading.leave_out("intervals with no round trip", 1),
            Some(rtt) => packets.push(Packet {
                delay: unit.to_ms(rtt),
                time: began + stream["end"].as_f64().unwrap_or(0.0),
            }),
        }
    }
    // Only the sender knows them, and with --reverse that is the server.
    match &report.server_output_json {
        Some(server) if packets.is_empty() => round_trips(server, unit, reading),
        _ => packets,
    }
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut reading = Reading::new("iperf3's report");
    let unit = context.overrides.unit.unwrap_or(Unit::Us);
    let mut hosts = Vec::<(String, Packets)>::new();
    for report in reports(subject.text)? {
        if let Some(error) = report.error.as_str() {
            reading.caution(format!(
                "iperf3 broke off with {}, which counts as no loss.",
                quoted(error)
            ));
        }
        if report.start["system_info"].as_str().is_some_and(|system| system.starts_with("Darwin")) {
            reading.caution(
                "On macOS, iperf3 may give its round trips in ms and not in µs. Check the unit.",
            );
        }
        let host = report.start["connected"][0]["remote_host"].as_str().unwrap_or_default();
        let place = hosts.iter().position(|own| own.0 == host).unwrap_or(hosts.len());
        hosts.extend((place == hosts.len()).then(|| (host.into(), Packets::default())));
        hosts[place].1.extend(round_trips(&report, unit, &mut reading));
    }
    hosts.retain(|own| own.1.len() > 0);
    if hosts.is_empty() {
        let reason = "is an iperf3 report with no round trips, which only the sender of a TCP test has, and not on Windows";
        return Err(Refusal::NoData(reason.into()));
    }
    reading.caution("These are TCP's smoothed round trips under load. Single packets vary more, and losses are not shown.");
    (reading.file.unit, reading.file.account.trip) = (Some(unit), Trip::Round);
    split_by_target(hosts, context, &mut reading)?;
    Ok(reading)
}
