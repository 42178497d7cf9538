//! perfSONAR's `owping` (one-way) and `twping` (round trips), with `-v` or the raw `-R`.

use std::collections::{BTreeMap, HashMap};

use super::evidence::{Evidence, Format, Subject};
use crate::input::probe::event::DUPLICATES;
use crate::input::probe::grammar::{leading_delay, number_after};
use crate::input::probe::log::{Line, lines, only_summary, split_by_target};
use crate::input::reading::account::Trip;
use crate::input::reading::clocks::Clocks;
use crate::input::reading::packets::{LOST, Packet, Packets};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::unit::Unit;
use crate::model::{ModelError, limits};

pub const FORMAT: Format = Format { name: "owping", evidence, read };

/// The raw times count 2^-32 s from 1900.
const TICKS_PER_SECOND: f64 = (1_u64 << 32) as f64;
const SECONDS_BEFORE_1970: f64 = 2_208_988_800.0;

#[derive(Clone, Copy)]
struct Record {
    number: u32,
    /// Its delay is negative where the clocks disagree.
    packet: Packet,
    is_two_way: bool,
    is_synchronised: bool,
}

/// `SEQ STIME SS SERR RTIME RS RERR TTL`, and for twping the same again for the way back. A lost
/// packet has no time of receipt.
fn raw_record(line: &str) -> Option<Record> {
    let fields: Vec<&str> = line.split_whitespace().take(17).collect();
    let time = |at: usize| fields[at].parse::<u64>().ok();
    let sent =
        fields.get(1).filter(|own| own.len() == 20 && fields.len() >= 7).and_then(|_| time(1))?;
    let is_two_way = fields.len() == 16;
    let (received, held) =
        if is_two_way { (time(12)?, time(9)?.wrapping_sub(time(4)?)) } else { (time(4)?, 0) };
    let nanoseconds = (received.wrapping_sub(sent).wrapping_sub(held) as i64 as f64 * 1e9
        / TICKS_PER_SECOND)
        .round();
    let delay = if received == 0 || time(4)? == 0 { LOST } else { nanoseconds / 1e6 };
    let packet = Packet { delay, time: sent as f64 / TICKS_PER_SECOND - SECONDS_BEFORE_1970 };
    Some(Record {
        number: fields[0].parse().ok()?,
        packet,
        is_two_way,
        is_synchronised: fields[2] != "0" && fields[5] != "0",
    })
}

fn record(line: &Line) -> Option<Record> {
    let Some(number) = number_after(line.text, "seq_no=") else { return raw_record(line.text) };
    let after = |key: &str| line.text.split_once(key).map(|parts| parts.1);
    let first_number = |text: &str| text.split_whitespace().next()?.parse::<f64>().ok();
    let delay = if line.text.contains("*LOST*") {
        LOST
    } else {
        let value = after(" delay=")?;
        let size = value.trim_start_matches('-');
        // With `-n s` it names no unit. A line that breaks off has none either.
        let seconds = || {
            first_number(size)
                .filter(|own| own.is_finite() && size.contains('('))
                .map(|own| Unit::S.to_ms(own))
        };
        leading_delay(size).map(|own| own.0).or_else(seconds)?
            * if size == value { 1.0 } else { -1.0 }
    };
    let packet =
        Packet { delay, time: after(" sent=").and_then(first_number).unwrap_or(line.time) };
    Some(Record {
        number,
        packet,
        is_two_way: line.text.contains("fwd_delay="),
        is_synchronised: !line.text.contains("(unsync"),
    })
}

/// The losses in "25 sent, 3 lost", which ends a session.
fn total_lost(line: &str) -> Option<u32> {
    line.split_once(" sent, ")?.1.split_once(" lost")?.0.parse().ok()
}

/// "A to B", without the ports, which change from session to session.
fn direction(line: &str) -> Option<String> {
    let mut ends = line
        .split_once("ping statistics from ")?
        .1
        .split('[')
        .skip(1)
        .filter_map(|end| end.split(']').next());
    Some(format!("{} to {}", ends.next()?, ends.next()?))
}

fn evidence(subject: &Subject) -> Evidence {
    let is_own = |line: Line| {
        record(&line).is_some()
            || direction(line.text).is_some()
            || line.text.starts_with("BUCKET_WIDTH")
    };
    Evidence::Lines.given(lines(subject.head).take(40).any(is_own))
}

#[derive(Default)]
struct Session {
    name: String,
    /// They are listed as they arrived, and the lost ones last.
    packets: BTreeMap<u32, Packet>,
    total_lost: Option<u32>,
}

impl Session {
    /// Raw output sets no direction off from the other. A true duplicate was sent at the same time, and comes alone.
    fn ends_before(&self, record: &Record, next: Option<Record>) -> bool {
        let is_known =
            |next: Record| next.number != record.number && self.packets.contains_key(&next.number);
        let was_sent_anew = |known: &Packet| (known.time - record.packet.time).abs() > 0.0;
        self.packets.get(&record.number).is_some_and(|known| {
            was_sent_anew(known) || record.number < 2 && next.is_some_and(is_known)
        })
    }

    /// A gap is a packet that the sender skipped. Only where no totals tell is it taken for a loss.
    fn into_packets(self) -> Result<Packets, ModelError> {
        let shown = self.packets.values().filter(|own| own.delay == LOST).count() as u64;
        let ends = self.packets.keys().next().zip(self.packets.keys().next_back());
        let gaps =
            ends.map_or(0, |(first, last)| u64::from(last - first) + 1 - self.packets.len() as u64);
        let unshown = self.total_lost.map_or(gaps, |lost| u64::from(lost).saturating_sub(shown));
        limits::SAMPLES.check(unshown)?;
        let mut packets = Packets::default();
        packets.extend(self.packets.into_values());
        packets.spread_losses(unshown);
        Ok(packets)
    }
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let (mut reading, mut clocks) = (Reading::new("owping output"), Clocks::new(context.overrides));
    let (mut sessions, mut session) = (Vec::new(), Session::default());
    let (mut is_two_way, mut is_synchronised) = (subject.text.contains("twping statistics"), true);
    let mut all = lines(subject.text).map(|line| (record(&line), line.text)).peekable();
    while let Some((found, text)) = all.next() {
        let Some(mut found) = found else {
            reading.leave_out("headings, summaries and other lines", 1);
            session.name = direction(text).unwrap_or(session.name);
            session.total_lost = total_lost(text);
            sessions.extend(session.total_lost.map(|_| std::mem::take(&mut session)));
            continue;
        };
        if !text.contains("seq_no=")
            && session.ends_before(&found, all.peek().and_then(|own| own.0))
        {
            sessions.push(std::mem::take(&mut session));
            reading.caution("Raw output does not say where a session went. By default, the first is to the server and the second from it.");
        }
        (is_two_way, is_synchronised) =
            (is_two_way || found.is_two_way, is_synchronised && found.is_synchronised);
        found.packet.delay = clocks.corrected(found.packet.delay, || None).unwrap_or(0.0);
        reading.leave_out(DUPLICATES, u64::from(session.packets.contains_key(&found.number)));
        let known = session.packets.entry(found.number).or_insert(found.packet);
        known.delay = known.delay.min(found.packet.delay);
    }
    clocks.fault().map_or(Ok(()), Err)?;
    sessions.push(session);
    sessions.retain(|own| !own.packets.is_empty());
    let (mut directions, mut places, mut stored) =
        (Vec::<(String, Packets)>::new(), HashMap::new(), context.samples_before);
    let is_raw = !subject.text.contains("seq_no=");
    for (mut session, number) in sessions.into_iter().zip(1..) {
        let name =
            if is_raw { format!("session {number}") } else { std::mem::take(&mut session.name) };
        // A last session may break off before it names its direction.
        let name = directions
            .first()
            .filter(|_| name.is_empty() && directions.len() == 1)
            .map_or(name, |only| only.0.clone());
        let place = *places.entry(name.clone()).or_insert(directions.len());
        directions.extend((place == directions.len()).then(|| (name, Packets::default())));
        let packets = session.into_packets()?;
        stored += packets.len() as u64;
        limits::SAMPLES.check(stored)?;
        directions[place].1.extend(packets.iter());
    }
    if directions.is_empty() {
        return Err(only_summary("owping output").into());
    }
    reading.file.account.trip = if is_two_way { Trip::Round } else { Trip::OneWay };
    if is_two_way {
        reading.file.layout = "twping output".into();
    } else if !is_synchronised {
        reading.caution(
            "The clocks were not synchronised, so these one-way delays may be off by any amount.",
        );
    }
    split_by_target(directions, context, &mut reading)?;
    clocks.tell(&mut reading);
    Ok(reading)
}
