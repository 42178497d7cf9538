//! The errands to the browser's storage, one after another, and what is known to be there.

use std::collections::VecDeque;

use super::{Draft, Effect, Errand, Files, Remembered, StorageFailure};
use crate::project::{Slot, StoredWork};

#[derive(Default)]
pub struct Store {
    /// Newest first.
    pub records: Vec<StoredWork>,
    /// Where the present work is written.
    pub slot: Option<Slot>,
    /// The record that it was opened from, until a change makes a copy.
    borrowed: Option<String>,
    pub failure: Option<StorageFailure>,
    /// The present work's latest save failed.
    pub is_behind: bool,
    pub has_started: bool,
    pub effects: Vec<Effect>,
    /// The first is under way.
    errands: VecDeque<Errand>,
}

impl Store {
    pub fn move_to(&mut self, slot: Option<Slot>, borrowed: Option<String>) {
        let own = slot.as_ref().map(|slot| Remembered::Own(slot.id.clone()));
        let remembered = own.or(borrowed.clone().map(Remembered::Borrowed));
        self.effects.push(Effect::Remember(remembered.unwrap_or(Remembered::Nothing)));
        (self.slot, self.borrowed, self.is_behind) = (slot, borrowed, false);
    }

    /// The record that holds the present work.
    pub fn present(&self) -> Option<&StoredWork> {
        let id = self.slot.as_ref().map(|slot| &slot.id).or(self.borrowed.as_ref())?;
        self.records.iter().find(|record| record.id == *id)
    }

    fn drafts(&self) -> impl Iterator<Item = &Draft> {
        self.errands.iter().filter_map(|errand| {
            if let Errand::Save(draft, _) = errand { Some(draft) } else { None }
        })
    }

    /// What the record will hold once the saves in line have ended.
    pub fn latest<'a>(&'a self, record: &'a StoredWork) -> &'a StoredWork {
        let drafts = self.drafts().map(|draft| &draft.record);
        drafts.filter(|draft| draft.id == record.id).last().unwrap_or(record)
    }

    pub fn is_saving(&self) -> bool {
        self.drafts().next().is_some()
    }

    fn write_journal(&mut self) {
        self.effects.push(Effect::Journal(self.drafts().cloned().collect()));
    }

    pub fn send(&mut self, errand: Errand) {
        if self.errands.is_empty() {
            self.effects.push(Effect::Storage(errand.clone()));
        }
        self.errands.push_back(errand);
    }

    /// In place of a save to the same record that is last in line.
    pub fn save(&mut self, draft: Draft, files: Files) {
        let is_outdone = |last: &Errand| matches!(last, Errand::Save(old, _) if old.record.id == draft.record.id);
        if self.errands.len() > 1 && self.errands.back().is_some_and(is_outdone) {
            self.errands.pop_back();
        }
        self.send(Errand::Save(draft, files));
        self.write_journal();
    }

    /// Ends the errand that is under way, and starts the next. A save may have gone to `slot`.
    pub fn finish(&mut self, slot: Option<Slot>) -> Option<Errand> {
        let ended = self.errands.pop_front();
        if let Some(Errand::Save(Draft { record, .. }, _)) = &ended {
            let is_present = self.slot.as_ref().is_some_and(|own| own.id == record.id);
            if let Some(slot) = &slot {
                self.redirect(&record.id, slot);
            }
            match slot {
                Some(slot) if is_present => self.move_to(Some(slot), None),
                _ => self.is_behind |= is_present,
            }
            self.write_journal();
        }
        self.effects.extend(self.errands.front().cloned().map(Effect::Storage));
        ended
    }

    /// Another tab may have taken the record, so that the saves in line follow to a new one.
    fn redirect(&mut self, id: &str, slot: &Slot) {
        for errand in &mut self.errands {
            if let Errand::Save(draft, _) = errand
                && draft.record.id == id
            {
                (draft.record.id, draft.seen) = (slot.id.clone(), slot.revision.clone());
            }
        }
    }
}
