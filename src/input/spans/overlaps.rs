//! Round trips that may well start at the device, and so hold the segments before their own.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use super::{Leg, legs};
use crate::input::asking::fault::quoted;
use crate::input::assemble::runs::BY_FILE;
use crate::input::dataset::{Dataset, Entry, OptionName, Origin};
use crate::input::reading::account::{FileReading, Note, pooled_cases};
use crate::model::Trip;

/// For packets that pass through no other segment.
pub const NOTHING: &str = "none";

/// A file of round trips for one segment.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Probe {
    /// Its place among the data set's files.
    pub file: usize,
    /// The option where its packets turn round.
    pub end: OptionName,
}

/// `before` has the options of the segment that they may pass through.
fn how_to_say(path: &str, segment: &str, before: &[Entry]) -> String {
    if cfg!(target_arch = "wasm32") {
        return format!(
            "Choose an option of {} in the picture to say what they pass through.",
            quoted(segment)
        );
    }
    let is_only = before.iter().all(|own| own.is_same_option(&before[0]));
    let option = if is_only { &before[0].option } else { "OPTION" };
    let flag =
        format!("{path}:through={}/{option}", before[0].segment.as_deref().unwrap_or_default());
    format!(
        "Say so for each file or folder, as with --for {flag:?}, or else with through={NOTHING}."
    )
}

impl Dataset {
    /// A table of several segments says for itself what each row is of.
    fn probed(&self) -> Vec<(usize, &Origin)> {
        let is_probe =
            |own: &(usize, &FileReading)| [own.1.account.trip, own.1.trip].contains(&Trip::Round);
        let places: HashMap<&String, usize> = self
            .files
            .iter()
            .enumerate()
            .filter(is_probe)
            .map(|(at, own)| (&own.path, at))
            .collect();
        let mut segments = vec![Vec::new(); self.files.len()];
        let mut all = Vec::new();
        for origin in &self.origins {
            for &file in origin.files.iter().filter_map(|path| places.get(path)) {
                let own = &mut segments[file];
                own.extend(
                    (own.last() != Some(&&origin.name.segment)).then_some(&origin.name.segment),
                );
                all.push((file, origin));
            }
        }
        all.retain(|own| segments[own.0].len() == 1);
        all
    }

    pub fn probes(&self) -> Vec<Probe> {
        let probe = |(file, Origin { name, .. }): (usize, &Origin)| {
            let last = legs(name.segment.as_deref(), &name.option).and_then(|mut all| all.pop());
            let end = last.map_or(name.clone(), |leg| OptionName {
                segment: Some(leg.segment),
                option: leg.option,
            });
            Probe { file, end }
        };
        // A file whose own name says what it passed through needs no question.
        let is_open = |(file, Origin { name, .. }): &(usize, &Origin)| {
            self.files[*file].is_placed || legs(name.segment.as_deref(), &name.option).is_none()
        };
        self.probed().into_iter().filter(is_open).map(probe).collect()
    }

    /// A combination is named by its options alone, so sites that set a table's groups apart fall together.
    pub fn pooled_site_cautions(&self) -> Vec<Note> {
        let is_across =
            |own: &&Origin| legs(own.name.segment.as_deref(), &own.name.option).is_some();
        let across: HashSet<&String> =
            self.origins.iter().filter(is_across).flat_map(|own| &own.files).collect();
        let told: HashSet<&String> =
            self.notes.iter().filter(|note| note.offers_cases()).map(|note| &note.file).collect();
        let caution = |file: &FileReading| {
            let column = file.offered_cases.as_ref().filter(|name| *name != BY_FILE)?;
            (across.contains(&file.path) && !told.contains(&file.path))
                .then(|| Note::caution(&file.path, pooled_cases(column)))
        };
        self.files.iter().filter_map(caution).collect()
    }

    /// Asks about each segment whose probes follow another's, or whose log has several targets.
    pub fn overlap_cautions(&self) -> Vec<Note> {
        let (probed, mut notes) = (self.probed(), Vec::new());
        let mut earlier: Vec<&[Entry]> = Vec::new();
        let all_rows = self.entries.chunk_by(|a, b| a.segment == b.segment);
        let all_legs = self.legs();
        let spanning: Vec<&Vec<Leg>> = all_legs.iter().flatten().collect();
        let probed_segments: HashSet<_> = probed.iter().map(|own| &own.1.name.segment).collect();
        let mut at = 0;
        for rows in all_rows.clone() {
            let is_across = all_legs[at].is_some();
            at += rows.len();
            let (Some(segment), false) = (&rows[0].segment, is_across) else { continue };
            let is_probed = |name: &Option<String>| probed_segments.contains(name);
            let open: Vec<usize> = (probed.iter())
                .filter(|own| own.1.name.segment == rows[0].segment && !self.files[own.0].is_placed)
                .map(|own| own.0)
                .collect();
            let has_targets = open.windows(2).any(|pair| pair[0] == pair[1]);
            let passed = |[first, then]: [&Option<String>; 2]| {
                let place = |legs: &[Leg], name: &Option<String>| {
                    legs.iter().position(|leg| leg.is_in(name.as_deref()))
                };
                spanning
                    .iter()
                    .any(|legs| place(legs, first).is_some_and(|at| Some(at) < place(legs, then)))
            };
            let known = || all_rows.clone().find(|own| passed([&own[0].segment, &rows[0].segment]));
            let mut maybe =
                earlier.iter().copied().filter(|own| !passed([&rows[0].segment, &own[0].segment]));
            let guessed = || {
                let probed = maybe.clone().find(|own| is_probed(&own[0].segment));
                probed.or(maybe.next().filter(|_| has_targets))
            };
            if let Some((&file, before)) =
                open.first().and_then(|file| Some((file, known().or_else(guessed)?)))
            {
                let path = &self.files[file].path;
                let how = how_to_say(path, segment, before);
                let twice = quoted(before[0].segment.as_deref().unwrap_or_default());
                notes.push(Note::caution(path, format!("If the round trips for {} start at the device, they hold {twice} already, which then counts twice. {how}", quoted(segment))));
            }
            earlier.push(rows);
        }
        notes
    }
}
