//! Rows that share a packet across segments, added up as they happened.

use std::collections::{HashMap, HashSet};

use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::dataset::Entry;
use crate::input::reading::Reading;
use crate::input::reading::account::Note;
use crate::input::reading::identities::Identities;
use crate::input::reading::packets::{LOST, Packet, Packets};
use crate::input::spans::{Leg, joined};
use crate::model::{Samples, limits};
use crate::numeric::decimal;
use crate::numeric::order::SharedSort;

/// One option's rows in one file.
pub struct Rows {
    pub leg: Leg,
    pub case: Option<String>,
    pub file: String,
    /// Where the input first names its option.
    pub place: usize,
    /// Its table has other segments too, and so is an experiment of its own.
    pub is_whole: bool,
    pub identities: Identities,
}

impl Rows {
    /// Whether the user wants them added.
    fn is_asked(&self) -> bool {
        self.identities.packets.len() > 0
    }

    fn goes_with(&self, other: &Self) -> bool {
        self.case == other.case && (self.file == other.file || !self.is_whole && !other.is_whole)
    }
}

/// The rows that have the first one's numbers, if those are of one option in each of several segments.
fn seeming(all: &[Rows]) -> Vec<&Rows> {
    let Some(first) = all.iter().find(|own| own.identities.numbering.is_some()) else {
        return Vec::new();
    };
    let together = || all.iter().filter(|own| own.goes_with(first));
    let alike: Vec<&Rows> =
        together().filter(|own| own.identities.numbering == first.identities.numbering).collect();
    let is_apart = |own: &Rows| {
        own.identities.numbering.is_none()
            && alike.iter().all(|other| other.leg.segment != own.leg.segment)
    };
    // Numbers that every option of a segment has too only count the rows, as do those of some files among others.
    let is_shared = alike.len() > 1
        && alike.windows(2).all(|pair| pair[0].leg.segment != pair[1].leg.segment)
        && (first.is_whole || alike.len() == together().filter(|own| !is_apart(own)).count());
    if is_shared { alike } else { Vec::new() }
}

/// For rows that were not added, whether or not that was asked for.
fn offer(rows: &Rows) -> Note {
    if rows.is_asked() {
        return Note::caution(
            &rows.file,
            "These share no packet numbers or times with another segment's, so nothing was added as the same packets.",
        );
    }
    let how =
        if cfg!(target_arch = "wasm32") { "under Data, Files" } else { "with --same-packets" };
    Note::caution(
        &rows.file,
        format!(
            "The segments' rows have the same packet numbers, but were paired at random. If they are the same packets, add them as they happened {how}."
        ),
    )
}

pub fn without_segment(file: &str) -> Note {
    Note::caution(
        file,
        "It was not added to other files as the same packets, since nothing beside it names its segment. Give it together with the price list.",
    )
}

struct Passed {
    /// Its place among the segment's.
    option: usize,
    delay: f64,
}

/// How each packet crossed one segment.
#[derive(Default)]
struct Crossing<'a> {
    options: Vec<&'a Rows>,
    packets: HashMap<i64, Passed>,
}

impl<'a> Crossing<'a> {
    fn add(&mut self, rows: &'a Rows) -> Result<(), Fault> {
        let Identities { keys, packets, .. } = &rows.identities;
        let fault = |message: String| Fault::new(message).in_file(&rows.file);
        if keys.is_empty() {
            return Err(fault(format!(
                "To be added as the same packets, each row of {} needs a packet's number or a time.",
                quoted(&rows.leg.option)
            )));
        }
        let option =
            self.options.iter().position(|own| own.leg == rows.leg).unwrap_or(self.options.len());
        self.options.push(rows);
        for (&key, &delay) in keys.iter().zip(&packets.delays) {
            if self.packets.insert(key, Passed { option, delay }).is_some() {
                return Err(fault(format!(
                    "A packet's number or time stands twice in the segment {}, so its rows can't be matched with other segments'. If they are of several runs, name those in a column “run”.",
                    quoted(&rows.leg.segment)
                )));
            }
        }
        Ok(())
    }
}

fn crossings<'a>(all: impl Iterator<Item = &'a Rows>) -> Result<Vec<Crossing<'a>>, Fault> {
    let mut segments: Vec<Crossing> = Vec::new();
    for rows in all {
        let place = segments
            .iter()
            .position(|own| own.options[0].leg.segment == rows.leg.segment)
            .unwrap_or(segments.len());
        segments.extend((place == segments.len()).then(Crossing::default));
        segments[place].add(rows)?;
    }
    Ok(segments)
}

/// The packets that took these options, in the order of the segment that saw most. One that another
/// segment never saw is lost, and so is their share of those that none saw.
fn packets_through(way: &[usize], segments: &[Crossing]) -> Packets {
    let fullest = (0..way.len()).rev().max_by_key(|&at| segments[at].packets.len()).unwrap_or(0);
    let options = &segments[fullest].options;
    let (mut packets, mut unseen) = (Packets::default(), 0);
    for Rows { identities: own, .. } in
        options.iter().filter(|own| own.leg == options[way[fullest]].leg)
    {
        let before = packets.len();
        for (key, Packet { time, .. }) in own.keys.iter().zip(own.packets.iter()) {
            let part = |(&option, segment): (&usize, &Crossing)| match segment.packets.get(key) {
                Some(own) => (own.option == option).then_some(own.delay),
                None => Some(LOST),
            };
            let sum = way.iter().zip(segments).map(part).sum::<Option<f64>>();
            packets.extend(sum.map(|sum| Packet { delay: decimal::tidy(sum), time }));
        }
        unseen += own.gaps * (packets.len() - before) as u64 / own.keys.len() as u64;
    }
    packets.spread_losses(unseen);
    packets
}

/// A measurement across segments, and the file that its packets start in.
pub struct Sum {
    pub entry: Entry<Samples>,
    pub file: String,
}

fn add_sums(segments: &[Crossing], sums: &mut Vec<Sum>) -> Result<(), Fault> {
    let rows = || segments.iter().flat_map(|own| &own.options);
    let first = segments[0].options[0];
    if rows().any(|own| own.identities.restarts != first.identities.restarts) {
        let message = "The packets' numbers start again more often in some segments than in others, so the runs can't be matched. Name them in a column “run”.";
        return Err(Fault::new(message).in_file(&first.file));
    }
    let count =
        segments.iter().fold(1_u64, |count, own| count.saturating_mul(own.options.len() as u64));
    limits::COMBINATIONS.check(count)?;
    for mut number in 0..count as usize {
        let (mut way, mut legs) = (Vec::new(), Vec::new());
        for Crossing { options, .. } in segments {
            way.push(number % options.len());
            legs.push(options[number % options.len()].leg.clone());
            number /= options.len();
        }
        let packets = packets_through(&way, segments);
        if packets.delays.iter().any(|delay| delay.is_finite()) {
            let name = joined(&legs);
            let entry = Entry {
                segment: name.segment,
                option: name.option,
                case: first.case.clone(),
                cost: None,
                samples: packets.into_samples()?,
            };
            sums.push(Sum { entry, file: segments[0].options[way[0]].file.clone() });
        }
    }
    Ok(())
}

/// One for each way that packets took through the segments of a table, or of the files that hold one each.
fn sums(all: &[Rows], notes: &mut Vec<Note>) -> Result<Vec<Sum>, Fault> {
    let (mut open, mut sums): (Vec<&Rows>, _) = (
        all.iter()
            .filter(|own| own.is_asked() && (own.is_whole || !own.identities.keys.is_empty()))
            .collect(),
        Vec::new(),
    );
    while let Some(&first) = open.first() {
        let together: Vec<&Rows>;
        (together, open) = open.iter().partition(|own| own.goes_with(first));
        if together.iter().all(|own| own.leg.segment == first.leg.segment) {
            continue;
        }
        let (segments, before) = (crossings(together.into_iter())?, sums.len());
        add_sums(&segments, &mut sums)?;
        let names = listed(segments.iter().map(|own| &own.options[0].leg.segment));
        if sums.len() == before {
            return Err(Fault::new(format!(
                "No packet's number or time stands in all of {names}, so none could be added up."
            ))
            .in_file(&first.file));
        }
        notes.push(Note::new(
            &first.file,
            format!("Rows that share a packet across {names} were added as they happened."),
        ));
    }
    Ok(sums)
}

/// Adds what the user has asked to, or else offers that where it seems right.
pub fn settle(
    all: &mut [Rows],
    readings: &mut [Reading],
    notes: &mut Vec<Note>,
) -> Result<Vec<Sum>, Fault> {
    all.sort_by_number(|own| own.place as f64);
    let (sums, asked) =
        (sums(all, notes)?, Vec::from_iter(all.iter().filter(|own| own.is_asked())));
    let shared = if asked.is_empty() { seeming(all) } else { asked };
    notes.extend(shared.first().filter(|_| sums.is_empty()).map(|rows| offer(rows)));
    let files: HashSet<&String> = shared.iter().map(|own| &own.file).collect();
    readings
        .iter_mut()
        .for_each(|Reading { file, .. }| file.shares_packets |= files.contains(&file.path));
    Ok(sums)
}
