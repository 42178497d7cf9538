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

#[derive(Default)]
struct Hop<'a> {
    address: Option<&'a str>,
    packets: Packets,
    /// Where each unanswered probe stands among the packets, by its number.
    awaited: HashMap<&'a str, usize>,
    has_reply: bool,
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
    let mut hops: BTreeMap<u8, Hop> = BTreeMap::new();
    let mut shows_sending = false;
    for line in lines(subject.text) {
        let Some(Record { kind, hop, value, number }) =
            record(line.text).filter(|record| !line.is_cut || record.number.is_some())
        else {
            reading.leave_out("other lines", 1);
            continue;
        };
        let hop = hops.entry(hop).or_default();
        match (kind, value.parse::<u32>()) {
            ("x", _) => {
                shows_sending = true;
                hop.awaited.insert(value, hop.packets.len());
                hop.packets.push(Packet { delay: LOST, time: line.time });
            }
            ("p", Ok(micros)) => {
                let delay = Unit::Us.to_ms(micros.into());
                hop.has_reply = true;
                match number.and_then(|number| hop.awaited.remove(number)) {
                    Some(index) => hop.packets.delays[index] = delay,
                    None => hop.packets.push(Packet { delay, time: UNTIMED }),
                }
            }
            _ => {
                hop.address = Some(value).filter(|_| kind == "h").or(hop.address);
                reading.leave_out("names of hops", 1);
            }
        }
    }
    // Probes that are sent too far reach the destination too, as further hops.
    let mut answering = hops.iter().filter(|(_, hop)| hop.has_reply);
    let last = answering.clone().next_back().ok_or_else(|| only_summary("mtr report"))?;
    let &end = answering
        .find(|(_, hop)| hop.address.is_some() && hop.address == last.1.address)
        .unwrap_or(last)
        .0;
    let destination = hops.remove(&end).unwrap_or_default();
    reading
        .leave_out("probes of other hops", hops.values().map(|hop| hop.packets.len() as u64).sum());
    reading.caution(format!(
        "Only the last hop that answered, {}, was taken. Check that it is the destination.",
        quoted(destination.address.unwrap_or("?"))
    ));
    if !shows_sending {
        reading.caution(
            "This version of mtr doesn't show the probes that it sends, so losses are not counted.",
        );
    }
    reading.file.account.trip = Trip::Round;
    split_by_target(vec![(String::new(), destination.packets)], context, &mut reading)?;
    Ok(reading)
}
