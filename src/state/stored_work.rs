//! Opening and removing stored work, and keeping in step with other tabs.

use super::{
    Bundle, Draft, Effect, Errand, ErrandDone, Keeping, Origin, State, StorageEvent, StorageFailure,
};
use crate::project::{Opened, StoredWork, Work};
use crate::worker::Intake;

impl State {
    fn open_record(&mut self, Bundle { record, files }: Bundle) {
        let latest = self.store.latest(&record);
        let origin = Origin::Stored { revision: latest.revision.clone() };
        match latest.open() {
            Ok(Opened { work, earlier }) => {
                self.files.extend(files);
                self.open(origin, work, earlier.map(Intake::Migrate));
            }
            Err(error) => self.notice = Some(error.to_string()),
        }
    }

    /// Whether another tab's change can be shown without losing anything here.
    fn may_follow(&self) -> bool {
        self.trials.is_empty() && self.keeping() == Keeping::UpToDate
    }

    pub(super) fn follow_other_tabs(&mut self) {
        let (store, id) = (&self.store, &self.work.id);
        let is_new = |record: &&StoredWork| {
            store.seen.get(id).is_some_and(|seen| *seen != record.revision)
                && record.revision != store.followed
        };
        if let Some(record) =
            store.record(id).filter(is_new).filter(|_| store.is_idle() && self.may_follow())
        {
            self.store.followed = record.revision.clone();
            self.store.send(Errand::Follow(self.work.id.clone()));
        }
    }

    /// The storage may have given the work another record or another name.
    fn take_placing(&mut self, asked: &StoredWork, saved: &StoredWork) {
        let is_present = asked.id == self.work.id;
        for work in self.history.works().chain([&mut self.work]).filter(|work| work.id == asked.id)
        {
            work.id.clone_from(&saved.id);
            if work.name == asked.title {
                work.name.clone_from(&saved.title);
            }
        }
        self.store.failure = None;
        self.store.is_behind &= !is_present;
        if is_present && saved.id != asked.id {
            self.note_as_own();
            self.notice = Some(format!(
                "Another tab has changed this work too. Both are kept, and this tab's is now called “{}”.",
                saved.title
            ));
        }
    }

    fn errand_done(&mut self, outcome: Result<ErrandDone, StorageFailure>) {
        let saved = if let Ok(ErrandDone::Saved(saved, _)) = &outcome { Some(saved) } else { None };
        let Some(errand) = self.store.finish(saved) else { return };
        match (errand, outcome) {
            (Errand::Save(draft, _), Ok(ErrandDone::Saved(saved, records))) => {
                self.store.records = records;
                self.take_placing(&draft.record, &saved);
            }
            (Errand::Remove(_), Ok(ErrandDone::Removed(deleted, records))) => {
                (self.store.deleted, self.store.records) = (deleted, records)
            }
            (
                _,
                Ok(
                    ErrandDone::Saved(_, records)
                    | ErrandDone::Removed(_, records)
                    | ErrandDone::Listed(records),
                ),
            ) => self.store.records = records,
            (Errand::Follow(id), Ok(_)) if id != self.work.id || !self.may_follow() => {
                self.store.followed.clear()
            }
            (_, Ok(ErrandDone::Opened(bundle))) => self.open_record(bundle),
            (Errand::Open(_), Err(failure)) => {
                self.notice = Some(format!(
                    "That work could not be opened from the browser's storage: {failure}."
                ))
            }
            // A deletion is announced by itself.
            (Errand::Follow(_), Err(StorageFailure::Gone)) => {}
            (errand, Err(failure)) => {
                self.store.is_behind |=
                    matches!(errand, Errand::Save(draft, _) if draft.record.id == self.work.id);
                self.store.failure = Some(failure)
            }
        }
    }

    pub(super) fn storage_event(&mut self, event: StorageEvent) {
        match event {
            // A save that has ended meanwhile knows better.
            StorageEvent::Listed(Ok(_)) if !self.store.records.is_empty() => {}
            StorageEvent::Listed(Ok(records)) => self.store.records = records,
            StorageEvent::Listed(Err(failure)) => self.store.failure = Some(failure),
            // Files that were dropped while the page was starting go first.
            StorageEvent::Found(_) if self.is_reading() || self.loaded.is_some() => {}
            StorageEvent::Found(bundle) => self.open_record(bundle),
            StorageEvent::Started => self.store.has_started = true,
            StorageEvent::Done(outcome) => self.errand_done(outcome),
            StorageEvent::ChangedElsewhere => self.store.send(Errand::List),
            StorageEvent::Open(id) => self.store.send(Errand::Open(id)),
            StorageEvent::Close => self.open(Origin::Closed, Work::default(), None),
            StorageEvent::Keep => self.save(),
            StorageEvent::Remove(id) => self.store.send(Errand::Remove(id)),
            StorageEvent::Restore => {
                if let Some(Bundle { record, files }) = self.store.deleted.take() {
                    self.store.save(Draft { seen: record.revision.clone(), record }, files);
                }
            }
            StorageEvent::RemoveAll => {
                self.cancel_reading();
                self.return_to(Work::default());
                (self.history, self.files, self.refusals, self.store.deleted) = Default::default();
                self.store.send(Errand::RemoveAll);
            }
            StorageEvent::LinkChanged => self.effects.push(Effect::OpenLink),
            StorageEvent::LinkLeft if self.keeping() == Keeping::NotStored => {
                self.show(Work::default());
                self.effects.push(Effect::FindFirstWork);
            }
            StorageEvent::LinkLeft => {}
        }
    }
}
