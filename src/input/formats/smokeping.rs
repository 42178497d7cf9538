//! `rrdtool fetch` of a SmokePing file: a row per round, with its count of losses and its pings in seconds.

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::Fault;
use crate::input::reading::Series;
use crate::input::reading::account::Trip;
use crate::input::reading::packets::{LOST, Packet, Packets};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::unit::Unit;

pub const FORMAT: Format = Format { name: "smokeping", evidence, read };

/// The pings follow these.
const SOURCES: [&str; 3] = ["uptime", "loss", "median"];

fn is_heading(line: &str) -> bool {
    line.split_whitespace().take(4).eq(SOURCES.into_iter().chain(["ping1"]))
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(subject.head.lines().take(5).any(is_heading))
}

struct Round {
    time: f64,
    /// A mean, where the row blends several rounds. `None` where nothing was measured.
    losses: Option<f64>,
    pings: Vec<Option<f64>>,
}

fn round(line: &str) -> Option<Round> {
    let (time, rest) = line.split_once(':')?;
    // rrdtool writes its numbers in the user's locale.
    let number = |word: &str| {
        word.replace(',', ".")
            .parse::<f64>()
            .ok()
            .map(|value| Some(value).filter(|own| (0.0..1e6).contains(own)))
    };
    let values: Vec<Option<f64>> = rest.split_whitespace().map(number).collect::<Option<_>>()?;
    let pings = values.get(SOURCES.len()..).filter(|pings| !pings.is_empty())?.to_vec();
    Some(Round { time: time.trim().parse().ok()?, losses: values[1], pings })
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut reading = Reading::new("SmokePing's rounds");
    let unit = context.overrides.unit.unwrap_or(Unit::S);
    let (mut packets, mut losses, mut counted) = (Packets::default(), 0.0, 0.0);
    for line in subject.text.lines().filter(|line| !line.trim().is_empty()) {
        let Some(Round { time, losses: Some(own), pings }) = round(line) else {
            reading.leave_out("headings and rounds that were not measured", 1);
            continue;
        };
        if own.fract() != 0.0 {
            reading
                .caution("Some rows blend several rounds, which smooths the slowest packets away.");
        }
        // Fractions of a loss add up over the rows.
        losses += own;
        let due = (f64::round(losses) - counted).clamp(0.0, pings.len() as f64);
        let arrived: Vec<f64> = pings
            .iter()
            .flatten()
            .rev()
            .take(pings.len() - due as usize)
            .map(|&ping| unit.to_ms(ping))
            .collect();
        let lost = pings.len() - arrived.len();
        counted += lost as f64;
        packets.extend(
            arrived.into_iter().chain(vec![LOST; lost]).map(|delay| Packet { delay, time }),
        );
    }
    if packets.len() == 0 {
        return Err(Fault::new(
            "No round was measured in this time. Fetch another, with rrdtool's --start and --end.",
        )
        .into());
    }
    reading.note("SmokePing sorts each round's pings, so their order within it is not known.");
    (reading.file.unit, reading.file.account.trip) = (Some(unit), Trip::Round);
    reading.series.push(Series::new(None, packets.into_samples()?));
    Ok(reading)
}
