//! The errands to the browser's storage, one after another, and what is known to be there.

use std::collections::{HashMap, VecDeque};

use super::{Draft, Effect, Errand, Files, StorageFailure};
use crate::project::StoredWork;

/// A record with the files that it names.
#[derive(Clone)]
pub struct Bundle {
    pub record: StoredWork,
    pub files: Files,
}

#[derive(Default)]
pub struct Store {
    /// Newest first.
    pub records: Vec<StoredWork>,
    /// By a work's id: the stored revision that this tab's changes build on.
    pub(super) seen: HashMap<String, String>,
    /// The last of another tab's revisions that this one set out to show.
    pub(super) followed: String,
    /// What the user deleted last, so that it can be brought back.
    pub deleted: Option<Bundle>,
    pub failure: Option<StorageFailure>,
    /// The present work's latest save failed.
    pub is_behind: bool,
    pub has_started: bool,
    pub effects: Vec<Effect>,
    /// The first is under way.
    errands: VecDeque<Errand>,
}

impl Store {
    pub fn record(&self, id: &str) -> Option<&StoredWork> {
        self.records.iter().find(|record| record.id == id)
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

    pub fn is_idle(&self) -> bool {
        self.errands.is_empty()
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

    /// Removes a record that holds nothing worth keeping, unless another tab has since changed it.
    pub fn discard(&mut self, id: &str) {
        let is_as_seen =
            self.record(id).is_none_or(|record| Some(&record.revision) == self.seen.get(id));
        if is_as_seen && self.failure.is_none() {
            self.send(Errand::Discard(id.into()));
        }
    }

    /// Ends the errand that is under way, and starts the next. A save has gone to `saved`.
    pub fn finish(&mut self, saved: Option<&StoredWork>) -> Option<Errand> {
        let ended = self.errands.pop_front();
        if let Some(Errand::Save(Draft { record, .. }, _)) = &ended {
            saved.into_iter().for_each(|saved| self.redirect(&record.id, saved));
            self.write_journal();
        }
        self.effects.extend(self.errands.front().cloned().map(Effect::Storage));
        ended
    }

    /// Another tab may have taken the record, so that the saves in line follow to a new one.
    fn redirect(&mut self, id: &str, saved: &StoredWork) {
        self.seen.insert(saved.id.clone(), saved.revision.clone());
        for errand in &mut self.errands {
            if let Errand::Save(draft, _) = errand
                && draft.record.id == id
            {
                (draft.record.id, draft.seen) = (saved.id.clone(), saved.revision.clone());
            }
        }
    }
}
