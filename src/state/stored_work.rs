//! Opening and removing stored work, and what the storage answers.

use super::{Effect, Errand, ErrandDone, Files, Origin, State, StorageEvent, StorageFailure};
use crate::project::{StoredWork, Work};

impl State {
    fn open_record(&mut self, record: &StoredWork, files: Files, is_own: bool) {
        match self.store.latest(record).open() {
            Ok(work) => {
                self.files.extend(files);
                self.open(Origin::Stored { slot: record.slot(), is_own }, work, Vec::new());
            }
            Err(error) => self.notice = Some(error.to_string()),
        }
    }

    fn errand_done(&mut self, outcome: Result<ErrandDone, StorageFailure>) {
        let slot =
            if let Ok(ErrandDone::Saved(slot, _)) = &outcome { Some(slot.clone()) } else { None };
        match (self.store.finish(slot), outcome) {
            (_, Ok(ErrandDone::Saved(_, records))) => {
                (self.store.records, self.store.failure) = (records, None)
            }
            (_, Ok(ErrandDone::Removed(records))) => self.store.records = records,
            // Another tab may have this work open, so changes go to a copy.
            (_, Ok(ErrandDone::Opened(record, files))) => self.open_record(&record, files, false),
            (Some(Errand::Open(_)), Err(failure)) => {
                self.notice = Some(format!(
                    "That work could not be opened from the browser's storage: {failure}."
                ))
            }
            (_, Err(failure)) => self.store.failure = Some(failure),
        }
    }

    pub(super) fn storage_event(&mut self, event: StorageEvent) {
        match event {
            // A save that has ended meanwhile knows better.
            StorageEvent::Listed(Ok(_)) if !self.store.records.is_empty() => {}
            StorageEvent::Listed(Ok(records)) => self.store.records = records,
            StorageEvent::Listed(Err(failure)) => self.store.failure = Some(failure),
            // Files that were dropped while the page was starting go first.
            StorageEvent::Found { .. } if self.is_reading() || self.loaded.is_some() => {}
            StorageEvent::Found { record, files, is_own } => {
                self.open_record(&record, files, is_own)
            }
            StorageEvent::Started => self.store.has_started = true,
            StorageEvent::Done(outcome) => self.errand_done(outcome),
            StorageEvent::Open(id) => self.store.send(Errand::Open(id)),
            StorageEvent::Close => self.open(Origin::Closed, Work::default(), Vec::new()),
            StorageEvent::Remove(id) => self.store.send(Errand::Remove(id)),
            StorageEvent::RemoveAll => {
                self.cancel_reading();
                self.open(Origin::Closed, Work::default(), Vec::new());
                self.read_next();
                (self.history, self.files) = Default::default();
                self.store.send(Errand::RemoveAll);
            }
            StorageEvent::LinkChanged => self.effects.push(Effect::OpenLink),
        }
    }
}
