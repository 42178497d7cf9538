//! The JSON of `irtt client -o`, whose durations are in ns.

use serde::Deserialize;
use serde_json::Value;

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::Fault;
use crate::input::probe::log::only_summary;
use crate::input::reading::account::Trip;
use crate::input::reading::clocks::Clocks;
use crate::input::reading::packets::{LOST, Packet, Packets, UNTIMED};
use crate::input::reading::{Context, Reading, Refusal, Series};
use crate::input::text::json;
use crate::input::values::unit::Unit;

pub const FORMAT: Format = Format { name: "irtt", evidence, read };

const DELAYS: [&str; 3] = ["rtt", "send", "receive"];

#[derive(Deserialize)]
struct Results {
    round_trips: Option<Vec<RoundTrip>>,
}

#[derive(Deserialize, Default)]
#[serde(default)]
struct RoundTrip {
    /// "false", "true", "true_up" or "true_down".
    lost: Value,
    delay: Delays,
    timestamps: Stamps,
}

#[derive(Deserialize, Default)]
struct Delays {
    rtt: Option<f64>,
    send: Option<f64>,
    receive: Option<f64>,
}

/// Each level of `client.send.wall`.
#[derive(Deserialize, Default)]
struct Stamps {
    client: Option<Box<Stamps>>,
    send: Option<Box<Stamps>>,
    wall: Option<f64>,
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(
        subject.has_keys(&["irtt", "json_format"])
            || subject.has_keys(&["round_trips", "seqno", "lost"]),
    )
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let chosen = DELAYS
        .iter()
        .position(|&name| context.overrides.column.as_deref() == Some(name))
        .unwrap_or(0);
    let (mut packets, mut clocks) = (Packets::default(), Clocks::new(context.overrides));
    for results in json::values::<Results>(subject.text) {
        for RoundTrip { lost, delay, timestamps } in results?.round_trips.unwrap_or_default() {
            let delay = match [delay.rtt, delay.send, delay.receive][chosen] {
                _ if lost != "false" && lost != false => LOST,
                Some(nanos) => clocks
                    .corrected(Unit::Ns.to_ms(nanos.abs()).copysign(nanos), || None)
                    .unwrap_or(0.0),
                None => return Err(Fault::new(format!(
                    "A packet's {} delay is missing. One-way delays need the server's timestamps.",
                    DELAYS[chosen]
                ))
                .into()),
            };
            let time = timestamps
                .client
                .and_then(|client| client.send?.wall)
                .map_or(UNTIMED, |nanos| nanos / 1e9);
            packets.push(Packet { delay, time });
        }
    }
    clocks.fault().map_or(Ok(()), Err)?;
    if packets.len() == 0 {
        return Err(only_summary("irtt output").into());
    }
    let mut reading = Reading::new("irtt results");
    (reading.file.columns, reading.file.column) =
        (DELAYS.map(String::from).into(), Some(DELAYS[chosen].into()));
    reading.file.account.trip = if chosen == 0 { Trip::Round } else { Trip::OneWay };
    if chosen > 0 {
        reading.caution("One-way delays are only as right as the two clocks' synchronisation. A loss in either direction counts.");
    }
    reading.series.push(Series::new(None, packets.into_samples()?));
    clocks.tell(&mut reading);
    Ok(reading)
}
