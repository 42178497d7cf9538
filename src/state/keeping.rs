//! Keeping the work between visits.

use super::{Draft, Effect, Origin, State};
use crate::project::{Slot, StoredWork};

/// How the present work stands in the browser's storage.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Keeping {
    Saving,
    UpToDate,
    /// A link's project is stored only once the user changes it.
    NotStored,
    Failed,
}

impl State {
    pub fn keeping(&self) -> Keeping {
        match () {
            () if self.store.is_saving()
                || self.trials.iter().any(|trial| trial.is_unsaved())
                || !self.coming.is_empty() =>
            {
                Keeping::Saving
            }
            () if self.store.is_behind => Keeping::Failed,
            () if self.work.data.is_empty() || self.store.present().is_some() => Keeping::UpToDate,
            () => Keeping::NotStored,
        }
    }

    /// Whether closing the page now would lose something of the user's.
    pub fn has_unsaved_work(&self) -> bool {
        let is_plain_example = self.work.is_example && !self.is_reading();
        matches!(self.keeping(), Keeping::Saving | Keeping::Failed) && !is_plain_example
    }

    /// Stores work that has just been read. `leaves_record` says that the last work stays stored
    /// as it was, beside this one.
    pub(super) fn keep(&mut self, origin: Origin, leaves_record: bool) {
        match origin {
            Origin::Link => return self.store.move_to(None, None),
            Origin::Stored { slot, is_own: true } => self.store.move_to(Some(slot), None),
            Origin::Stored { slot, .. } => self.store.move_to(None, Some(slot.id)),
            _ if self.work.data.is_empty() => self.store.move_to(None, None),
            _ => {
                if leaves_record {
                    self.store.move_to(None, None);
                }
                self.save();
            }
        }
        if self.store.failure.is_none() {
            self.effects.push(Effect::ForgetLink);
        }
    }

    pub(super) fn save(&mut self) {
        if self.work.data.is_empty() {
            return;
        }
        let slot = self
            .store
            .slot
            .clone()
            .unwrap_or_else(|| Slot { id: self.fresh_id(), revision: String::new() });
        if self.store.slot.is_none() {
            self.store.move_to(Some(slot.clone()), None);
        }
        // This very record may be waiting to be opened again.
        for trial in &mut self.trials {
            if matches!(&trial.origin, Origin::Stored { slot: opened, .. } if opened.id == slot.id)
            {
                trial.base = Some(self.work.clone());
            }
        }
        let revision = self.fresh_id();
        let record = StoredWork::new(&self.work, slot.id, revision, 0.0);
        let files = record
            .file_ids
            .iter()
            .filter_map(|id| Some((id.clone(), self.files.get(id)?.clone())))
            .collect();
        self.store.save(Draft { record, seen: slot.revision }, files);
        if !self.work.is_example && !std::mem::replace(&mut self.has_asked_for_persistence, true) {
            self.effects.push(Effect::AskForPersistence);
        }
    }
}
