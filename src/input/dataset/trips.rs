//! Whether a problem's delays are round trips or one way.

use super::Dataset;
use crate::input::reading::account::Note;
use crate::model::{Samples, Trip};

/// Stands for a file in the notes about that.
pub const TRIPS: &str = "Round trips";

impl Dataset {
    /// Delays that don't say are taken to be like those that do.
    pub fn trip(&self) -> Trip {
        let has = |trip| self.files.iter().any(|file| file.trip == trip);
        [Trip::Round, Trip::OneWay].into_iter().find(|&trip| has(trip)).unwrap_or_default()
    }

    pub fn has_fibre(&self) -> bool {
        self.entries.iter().any(|own| own.samples.quote().is_some_and(|own| own.fibre_km.is_some()))
    }

    /// Has each fibre crossed as often as the measurements cross it, and says so.
    pub(in crate::input) fn follow_trip(&mut self) {
        let trip = self.trip();
        for entry in &mut self.entries {
            let fibre = entry.samples.quote().filter(|quote| quote.fibre_km.is_some());
            if let Some(Ok(samples)) = fibre.map(|quote| Samples::quoted_for(quote.clone(), trip)) {
                entry.samples = samples.into();
            }
        }
        if trip == Trip::Round && self.entries.iter().any(|own| own.samples.quote().is_some()) {
            let text = "Fibre counts twice, there and back. Other quoted delays are taken to be round trips already.";
            self.notes.push(Note::caution(TRIPS, text));
        }
        if trip == Trip::Unknown
            && self.has_fibre()
            && self.entries.iter().any(|own| own.samples.quote().is_none())
        {
            let how = if cfg!(target_arch = "wasm32") {
                "under Data, Files"
            } else {
                "with --trip round or --trip one-way"
            };
            self.notes.push(Note::caution(TRIPS, format!("Fibre counts once, which is too little if the measurements are round trips. Say what they are {how}.")));
        }
        let first = |trip| self.files.iter().find(|file| file.trip == trip);
        if let Some((round, one_way)) = first(Trip::Round).zip(first(Trip::OneWay)) {
            let text = format!(
                "{} has round trips and {} one-way delays, so their sum is neither. Halve the round trips, or measure both alike.",
                round.path, one_way.path
            );
            self.notes.insert(0, Note::caution(&one_way.path, text));
        }
    }
}
