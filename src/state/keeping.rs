//! Keeping the work between visits.

use super::{Draft, Effect, Origin, Remembered, State};
use crate::project::StoredWork;

/// How the present work stands in the browser's storage.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Keeping {
    /// A field holds text that is not yet part of the work.
    Typing,
    Saving,
    UpToDate,
    /// A link's project is stored only once the user changes it.
    NotStored,
    /// By another tab.
    Deleted,
    Failed,
}

impl State {
    pub fn keeping(&self) -> Keeping {
        let is_arriving = self.is_reading()
            && (self.trials.iter().any(|trial| trial.is_unsaved()) || !self.coming.is_empty());
        match () {
            () if self.store.is_saving() || is_arriving => Keeping::Saving,
            () if self.store.is_behind => Keeping::Failed,
            () if self.is_typing => Keeping::Typing,
            () if self.work.catalogue.is_empty() || self.store.record(&self.work.id).is_some() => {
                Keeping::UpToDate
            }
            () if self.store.seen.contains_key(&self.work.id) => Keeping::Deleted,
            () => Keeping::NotStored,
        }
    }

    /// Whether closing the page now would lose something of the user's.
    pub fn has_unsaved_work(&self) -> bool {
        let is_plain_example = self.work.is_untouched_example() && !self.is_reading();
        matches!(self.keeping(), Keeping::Saving | Keeping::Failed | Keeping::Deleted)
            && !is_plain_example
    }

    /// Stores work that has just been read.
    pub(super) fn keep(&mut self, origin: Origin) {
        match origin {
            // Back and a reload still lead to the user's own work.
            Origin::Link => {}
            Origin::Stored { revision } => {
                self.store.seen.insert(self.work.id.clone(), revision);
                self.note_as_own();
            }
            _ => self.save(),
        }
    }

    pub(super) fn note_as_own(&mut self) {
        let id = Some(self.work.id.clone()).filter(|_| !self.work.catalogue.is_empty());
        self.effects.push(Effect::Remember(id.map_or(Remembered::Nothing, Remembered::Work)));
        if self.store.failure.is_none() {
            self.effects.push(Effect::ForgetLink);
        }
    }

    pub(super) fn save(&mut self) {
        self.note_as_own();
        if self.work.catalogue.is_empty() {
            return;
        }
        // This very record may be waiting to be opened again, as it was before.
        let id = &self.work.id;
        self.trials.retain(|trial| trial.base.as_ref().is_none_or(|base| base.id != *id));
        let (seen, revision) =
            (self.store.seen.get(id).cloned().unwrap_or_default(), self.fresh_id());
        let record = StoredWork::new(&self.work, revision);
        let files = record
            .file_ids
            .iter()
            .filter_map(|id| Some((id.clone(), self.files.get(id)?.clone())))
            .collect();
        self.store.save(Draft { record, seen }, files);
    }
}
