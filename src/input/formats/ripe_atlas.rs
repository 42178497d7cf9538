//! RIPE Atlas's ping results, as an array or one per line.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::Fault;
use crate::input::probe::event::DUPLICATES;
use crate::input::probe::log::{only_summary, split_by_target};
use crate::input::reading::account::Trip;
use crate::input::reading::packets::{LOST, Packet, Packets, UNTIMED};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::text::json;
use crate::model::limits;

pub const FORMAT: Format = Format { name: "ripe-atlas", evidence, read };

#[derive(Deserialize)]
struct Measurement {
    prb_id: u64,
    dst_name: Option<String>,
    dst_addr: Option<String>,
    timestamp: Option<f64>,
    #[serde(default)]
    result: Vec<Reply>,
}

/// One with no `rtt` timed out or failed.
#[derive(Deserialize)]
struct Reply {
    rtt: Option<f64>,
    dup: Option<IgnoredAny>,
    hop: Option<IgnoredAny>,
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature
        .given(["sent", "hop"].iter().any(|key| subject.has_keys(&["prb_id", "result", key])))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut reading = Reading::new("RIPE Atlas pings");
    let mut paths: BTreeMap<(u64, String), Packets> = BTreeMap::new();
    for value in json::values::<&RawValue>(subject.text) {
        let value = value?;
        let all: Vec<Measurement> = if value.get().starts_with('[') {
            json::parse(value)?
        } else {
            vec![json::parse(value)?]
        };
        for Measurement { prb_id, dst_name, dst_addr, timestamp, result } in all {
            let packets =
                paths.entry((prb_id, dst_name.or(dst_addr).unwrap_or_default())).or_default();
            for reply in result {
                match reply {
                    Reply { hop: Some(_), .. } => return Err(Fault::new("These are RIPE Atlas traceroutes, whose times are those of every hop. Export a ping measurement.").into()),
                    Reply { dup: Some(_), .. } => reading.leave_out(DUPLICATES, 1),
                    Reply { rtt, .. } => packets.push(Packet { delay: rtt.unwrap_or(LOST), time: timestamp.unwrap_or(UNTIMED) }),
                }
            }
        }
    }
    paths.retain(|_, packets| packets.len() > 0);
    let Some((first_probe, first_target)) = paths.keys().next().cloned() else {
        return Err(only_summary("RIPE Atlas output").into());
    };
    limits::OPTIONS.check(paths.len() as u64 * u64::from(context.overrides.group.is_none()))?;
    let several_probes = paths.keys().any(|path| path.0 != first_probe);
    let several_targets = paths.keys().any(|path| path.1 != first_target);
    let name = |(probe, target): (u64, String)| match (several_probes, several_targets) {
        (true, true) => format!("probe {probe} to {target}"),
        (true, false) => format!("probe {probe}"),
        (false, _) => target,
    };
    reading.file.account.trip = Trip::Round;
    split_by_target(
        paths.into_iter().map(|(path, packets)| (name(path), packets)).collect(),
        context,
        &mut reading,
    )?;
    Ok(reading)
}
