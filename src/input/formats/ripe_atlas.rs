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
    af: Option<u8>,
    size: Option<u32>,
    sent: Option<u32>,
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

/// What sets one series of pings apart from another. A name's address may change, and so is none of it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    probe: u64,
    target: String,
    family: Option<u8>,
    bytes: Option<u32>,
}

impl Path {
    fn parts(&self) -> [String; 4] {
        let (family, bytes) = (
            self.family.map(|own| format!("over IPv{own}")),
            self.bytes.map(|own| format!("with {own} bytes")),
        );
        [
            format!("probe {}", self.probe),
            self.target.clone(),
            family.unwrap_or_default(),
            bytes.unwrap_or_default(),
        ]
    }
}

/// Each has the parts that set it apart.
fn names(paths: &[&Path]) -> Vec<String> {
    let differ = |own: fn(&Path, &Path) -> bool| paths.windows(2).any(|pair| own(pair[0], pair[1]));
    let shown = [
        differ(|a, b| a.probe != b.probe),
        differ(|a, b| a.target != b.target),
        differ(|a, b| (a.probe, &a.target) == (b.probe, &b.target) && a.family != b.family),
        differ(|a, b| (a.probe, &a.target, a.family) == (b.probe, &b.target, b.family)),
    ];
    let name = |path: &&Path| {
        let mut parts = path.parts();
        if shown[0] {
            parts[1].insert_str(0, "to ");
        }
        parts
            .into_iter()
            .zip(shown)
            .filter(|own| own.1)
            .map(|own| own.0)
            .collect::<Vec<_>>()
            .join(" ")
    };
    paths.iter().map(name).collect()
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature
        .given(["sent", "hop"].iter().any(|key| subject.has_keys(&["prb_id", "result", key])))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut reading = Reading::new("RIPE Atlas pings");
    let mut paths: BTreeMap<Path, Packets> = BTreeMap::new();
    for value in json::values::<&RawValue>(subject.text) {
        let value = value?;
        let all: Vec<Measurement> = if value.get().starts_with('[') {
            json::parse(value)?
        } else {
            vec![json::parse(value)?]
        };
        for Measurement { prb_id, dst_name, dst_addr, timestamp, af, size, sent, result } in all {
            if sent == Some(0) && dst_addr.is_none() {
                reading.leave_out("rounds in which nothing was sent", 1);
                reading.caution("Where the target's name could not be resolved, nothing was sent, and no loss is counted.");
                continue;
            }
            let path = Path {
                probe: prb_id,
                target: dst_name.or(dst_addr).unwrap_or_default(),
                family: af,
                bytes: size,
            };
            let packets = paths.entry(path).or_default();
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
    if paths.is_empty() {
        return Err(only_summary("RIPE Atlas output").into());
    }
    limits::OPTIONS.check(paths.len() as u64 * u64::from(context.overrides.group.is_none()))?;
    let names = names(&Vec::from_iter(paths.keys()));
    reading.file.account.trip = Trip::Round;
    split_by_target(names.into_iter().zip(paths.into_values()).collect(), context, &mut reading)?;
    Ok(reading)
}
