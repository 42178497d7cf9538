//! `mtr --raw`: `x HOP SEQ` when a probe leaves, `p HOP µS SEQ` for its reply, and `h HOP ADDRESS`.

use std::collections::{BTreeMap, HashMap};

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::quoted;
use crate::input::probe::log::{lines, only_summary, split_by_target};
use crate::input::reading::account::Trip;
use crate::input::reading::packets::{LOST, Packet, Packets, UNTIMED};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::unit::Unit;

pub const FORMAT: Format = Format { name: "mtr", evidence, read };

struct Record<'a> {
    kind: &'a str,
    hop: u8,
    value: &'a str,
    number: Option<&'a str>,
}

fn record(line: &str) -> Option<Record<'_>> {
    let mut words = line.split(' ');
    let kind = words.next().filter(|kind| ["x", "p", "h", "d", "m"].contains(kind))?;
    Some(Record {
        kind,
        hop: words.next()?.parse().ok()?,
        value: words.next()?,
        number: words.next(),
    })
}

struct Probe {
    packet: Packet,
    /// Its hop was the nearest at which the destination stood.
    is_final: bool,
}

/// Which address answers at each hop. That may change in the course of a run.
struct Route<'a> {
    addresses: BTreeMap<u8, &'a str>,
    last_hop: u8,
    destination: Option<&'a str>,
}

impl<'a> Route<'a> {
    /// As it is at first. The destination is whoever answered from furthest away.
    fn of(records: impl Iterator<Item = Record<'a>>) -> Option<Self> {
        let (mut addresses, mut latest, mut last_hop) = (BTreeMap::new(), BTreeMap::new(), None);
        for Record { kind, hop, value, .. } in records {
            if kind == "h" {
                addresses.entry(hop).or_insert(value);
                latest.insert(hop, value);
            }
            last_hop = last_hop.max((kind == "p").then_some(hop));
        }
        Some(Self { addresses, last_hop: last_hop?, destination: latest.get(&last_hop?).copied() })
    }

    /// Probes that are sent too far reach the destination too, as further hops.
    fn end(&self) -> u8 {
        self.addresses
            .iter()
            .find(|own| Some(*own.1) == self.destination)
            .map_or(self.last_hop, |own| *own.0)
    }
}

fn is_report(subject: &Subject) -> bool {
    subject.lines().any(|line| line.contains("Loss%") && line.contains("Wrst"))
}

fn evidence(subject: &Subject) -> Evidence {
    let records = || subject.lines().filter_map(record);
    let is_raw = ["h", "p"].iter().all(|kind| records().any(|record| record.kind == *kind));
    Evidence::Signature.given(is_raw || is_report(subject))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut reading = Reading::new("mtr's raw output");
    let records = lines(subject.text).filter_map(|line| record(line.text));
    let mut route = Route::of(records).ok_or_else(|| only_summary("mtr report"))?;
    // Where each unanswered probe stands, by its hop and number.
    let (mut probes, mut awaited, mut shows_sending) = (Vec::new(), HashMap::new(), false);
    for line in lines(subject.text) {
        let Some(Record { kind, hop, value, number }) =
            record(line.text).filter(|record| !line.is_cut || record.number.is_some())
        else {
            reading.leave_out("other lines", 1);
            continue;
        };
        let is_final = hop == route.end();
        match (kind, value.parse::<u32>()) {
            ("x", _) => {
                shows_sending = true;
                awaited.insert((hop, value), probes.len());
                probes.push(Probe { packet: Packet { delay: LOST, time: line.time }, is_final });
            }
            ("p", Ok(micros)) => {
                let delay = Unit::Us.to_ms(micros.into());
                match number.and_then(|number| awaited.remove(&(hop, number))) {
                    Some(at) => {
                        probes[at] =
                            Probe { packet: Packet { delay, ..probes[at].packet }, is_final }
                    }
                    None => {
                        probes.push(Probe { packet: Packet { delay, time: UNTIMED }, is_final })
                    }
                }
            }
            _ => {
                route.addresses.extend((kind == "h").then_some((hop, value)));
                reading.leave_out("names of hops", 1);
            }
        }
    }
    let mut packets = Packets::default();
    packets.extend(probes.iter().filter(|own| own.is_final).map(|own| own.packet));
    reading.leave_out("probes of other hops", (probes.len() - packets.len()) as u64);
    reading.caution(format!(
        "Only the last hop that answered, {}, was taken. Check that it is the destination.",
        quoted(route.destination.unwrap_or("?"))
    ));
    if !shows_sending {
        reading.caution(
            "This version of mtr doesn't show the probes that it sends, so losses are not counted.",
        );
    }
    reading.file.account.trip = Trip::Round;
    split_by_target(vec![(String::new(), packets)], context, &mut reading)?;
    Ok(reading)
}
