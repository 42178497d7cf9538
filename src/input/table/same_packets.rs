//! Rows that share a packet across segments, added up as they happened.

use std::collections::HashMap;

use super::owners::Gathered;
use crate::input::asking::fault::{Fault, quoted};
use crate::input::reading::packets::{LOST, Packet, Packets};
use crate::input::reading::{Reading, Series};
use crate::input::spans::{Leg, joined};
use crate::model::limits;

pub const AS_SAME_PACKETS: &str = "Its segments' rows have the same packet numbers, but were paired at random. If they are the same packets, add them as they happened";

/// Each packet's number, or else its time.
fn keys(own: &Gathered) -> Option<Vec<i64>> {
    if own.numbers.len() == own.packets.len() {
        return Some(own.numbers.clone());
    }
    own.packets.iter().map(|own| own.time.is_finite().then(|| own.time.to_bits() as i64)).collect()
}

/// Whether the first two segments have one option each that begins with the same numbers.
pub fn seem_shared(all: &[Gathered]) -> bool {
    let Some(first) = all.first().filter(|own| own.numbers.len() > 1) else { return false };
    let alike = all.iter().filter(|own| own.case == first.case && own.numbers == first.numbers);
    let segments: Vec<_> = alike.map(|own| &own.segment).collect();
    // Numbers that every option of a segment has too only count the rows.
    segments.len() > 1 && segments.windows(2).all(|pair| pair[0] != pair[1])
}

struct Keyed<'a> {
    rows: &'a Gathered,
    keys: Vec<i64>,
    delays: HashMap<i64, f64>,
}

impl<'a> Keyed<'a> {
    fn new(rows: &'a Gathered) -> Result<Self, Fault> {
        let name = quoted(rows.option.as_deref().unwrap_or_default());
        let keys = keys(rows).ok_or_else(|| Fault::new(format!("To be added as the same packets, each row of {name} needs a packet's number or a time.")))?;
        let delays: HashMap<_, _> =
            keys.iter().copied().zip(rows.packets.delays.iter().copied()).collect();
        match delays.len() == keys.len() {
            true => Ok(Self { rows, keys, delays }),
            false => Err(Fault::new(format!(
                "{name} has a packet's number or time twice, so its rows can't be matched with other segments'."
            ))),
        }
    }
}

/// The packets that took these options. One that a later segment never saw is lost.
fn sums(taken: &[&Keyed], segments: &[Vec<Keyed>]) -> Packets {
    let mut packets = Packets::default();
    let is_seen =
        |key, segment: &Vec<Keyed>| segment.iter().any(|own| own.delays.contains_key(key));
    for (key, Packet { time, .. }) in taken[0].keys.iter().zip(taken[0].rows.packets.iter()) {
        let part = |(own, segment): (&&Keyed, _)| {
            own.delays.get(key).copied().or_else(|| (!is_seen(key, segment)).then_some(LOST))
        };
        // Rounded, so that a sum of decimals stays one.
        let sum = taken.iter().zip(segments).map(part).sum::<Option<f64>>();
        packets.extend(sum.map(|sum| Packet { delay: (sum * 1e9).round() / 1e9, time }));
    }
    packets
}

/// Adds a measurement across all the table's segments for each way that packets took.
pub fn add(all: &[Gathered], reading: &mut Reading) -> Result<(), Fault> {
    let mut cases: Vec<&Option<String>> = Vec::new();
    all.iter().for_each(|own| cases.extend((!cases.contains(&&own.case)).then_some(&own.case)));
    let before = reading.series.len();
    for case in cases {
        let mut segments: Vec<Vec<Keyed>> = Vec::new();
        for rows in all.iter().filter(|own| own.case == *case && own.segment.is_some()) {
            match segments.iter_mut().find(|own| own[0].rows.segment == rows.segment) {
                Some(segment) => segment.push(Keyed::new(rows)?),
                None => segments.push(vec![Keyed::new(rows)?]),
            }
        }
        let count =
            segments.iter().fold(1_u64, |count, own| count.saturating_mul(own.len() as u64));
        limits::COMBINATIONS.check(count)?;
        for mut number in (0..count as usize).filter(|_| segments.len() > 1) {
            let mut taken = Vec::new();
            for segment in &segments {
                taken.push(&segment[number % segment.len()]);
                number /= segment.len();
            }
            let packets = sums(&taken, &segments);
            if packets.delays.iter().any(|delay| delay.is_finite()) {
                let leg = |own: &&Keyed| Leg {
                    segment: own.rows.segment.clone().unwrap_or_default(),
                    option: own.rows.option.clone().unwrap_or_default(),
                };
                let name = joined(&Vec::from_iter(taken.iter().map(leg)));
                let series = Series::new(Some(name.option), packets.into_samples()?);
                reading.series.push(Series { segment: name.segment, case: case.clone(), ..series });
            }
        }
    }
    if reading.series.len() > before {
        reading.note("Rows that share a packet across segments were added as they happened.");
    } else if all.iter().any(|own| own.segment != all[0].segment) {
        return Err(Fault::new(
            "No packet's number or time stands in every segment, so none could be added up.",
        ));
    }
    Ok(())
}
