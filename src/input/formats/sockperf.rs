//! `sockperf --full-log`: a summary, and then a row per reply.

use super::evidence::{Evidence, Format, Subject};
use crate::input::probe::grammar::number_after;
use crate::input::probe::log::{only_summary, split_by_target};
use crate::input::reading::account::Trip;
use crate::input::reading::packets::{Packet, Packets};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::clock::billionths;
use crate::input::values::unit::Unit;
use crate::model::limits;
use crate::numeric::display::counted;

pub const FORMAT: Format = Format { name: "sockperf", evidence, read };

const HEADING: &str = "txTime(sec), rxTime(sec)";

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(
        subject
            .head
            .lines()
            .take(60)
            .any(|line| line.starts_with("sockperf: ") || line.contains(HEADING)),
    )
}

/// `[packet,] sent, received[, latency]`. Old versions leave the latency to be worked out.
fn row(line: &str) -> Option<Packet> {
    let cells: Vec<&str> = line.split(',').map(str::trim).take(5).collect();
    let (sent, micros) = match cells[..] {
        [_, sent, _, latency] => (sent, latency.parse().ok()?),
        [sent, received] => (sent, (billionths(received)? - billionths(sent)?) as f64 / 2000.0),
        _ => return None,
    };
    Some(Packet { delay: Unit::Us.to_ms(micros), time: sent.parse().ok()? })
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut reading = Reading::new("a sockperf log");
    let (mut servers, mut dropped) = (Vec::<(String, Packets)>::new(), Vec::new());
    let (mut server, mut pending) = (0, 0);
    for line in subject.text.lines().filter(|line| !line.trim().is_empty()) {
        if let Some((packet, (_, packets))) = row(line).zip(servers.last_mut()) {
            packets.push(packet);
            continue;
        }
        reading.leave_out("headings and summaries", 1);
        server = number_after(line, "Server No: ").unwrap_or(server);
        // A reply that came out of order has no row either.
        let unshown = ["# dropped messages = ", "# out-of-order messages = "]
            .map(|key| number_after(line, key));
        pending = unshown.into_iter().flatten().reduce(u32::saturating_add).unwrap_or(pending);
        if line.contains(HEADING) {
            let name = format!("server {server}");
            if servers.last().is_none_or(|last| last.0 != name) {
                servers.push((name, Packets::default()));
                dropped.push(0);
            }
            dropped
                .iter_mut()
                .next_back()
                .into_iter()
                .for_each(|count| *count += u64::from(std::mem::take(&mut pending)));
        }
    }
    if servers.is_empty() || servers.iter().any(|server| server.1.len() == 0) {
        return Err(only_summary("sockperf output, made without --full-log,").into());
    }
    let all_dropped: u64 = dropped.iter().sum();
    limits::SAMPLES.check(all_dropped)?;
    for ((_, packets), &count) in servers.iter_mut().zip(&dropped) {
        packets.spread_losses(count);
    }
    if all_dropped > 0 {
        reading.note(format!(
            "The summary reports {}. They count as lost, spread evenly over the run.",
            counted(all_dropped, "dropped or out-of-order message")
        ));
    }
    if subject.text.contains("rtt(usec)") {
        reading.file.account.trip = Trip::Round;
    } else {
        reading.file.account.trip = Trip::OneWay;
        reading
            .caution("sockperf's latency is half the round trip, which assumes a symmetric path.");
    }
    split_by_target(servers, context, &mut reading)?;
    Ok(reading)
}
