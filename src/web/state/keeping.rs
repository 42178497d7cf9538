//! Keeping the work between visits.

use std::collections::HashMap;

use wasm_bindgen_futures::spawn_local;
use web_sys::Blob;

use super::{Action, Origin, State};
use crate::input::Fault;
use crate::web::browser::storage::{self, Failure, Slot, Stored};
use crate::web::browser::{address, intake};
use crate::workbench::{Change, StoredWork, Work};

pub enum StorageEvent {
    Listed(Vec<StoredWork>),
    /// The first work has been looked for.
    Started,
    Open(StoredWork),
    Opened {
        work: Box<Work>,
        blobs: HashMap<String, Blob>,
        slot: Option<Slot>,
    },
    Saved {
        stored: Stored,
        epoch: u32,
    },
    Failed(String),
    /// Leaves the work stored, and shows the first screen.
    Close,
    Remove(String),
    RemoveAll,
    LinkChanged,
}

#[derive(Default)]
pub struct Keeping {
    /// Newest first.
    pub records: Vec<StoredWork>,
    pub slot: Option<Slot>,
    pub failure: Option<String>,
    pub has_started: bool,
    pub is_saving: bool,
    /// Another change came during a save.
    is_behind: bool,
    /// Counts the times that the tab has moved on to another record.
    epoch: u32,
}

impl Keeping {
    fn move_to(&mut self, slot: Option<Slot>) {
        storage::remember_id(slot.as_ref().map_or("", |slot| &slot.id));
        (self.slot, self.epoch) = (slot, self.epoch + 1);
    }
}

async fn open(record: StoredWork, is_own: bool) -> Action {
    let work = match record.open() {
        Ok(work) => Box::new(work),
        Err(reason) => return Action::Notify(reason),
    };
    match storage::files(&record).await {
        Ok(blobs) => Action::Storage(StorageEvent::Opened {
            work,
            blobs,
            slot: is_own.then(|| Slot::from(&record)),
        }),
        Err(Failure(reason)) => Action::Notify(format!(
            "“{}” could not be opened from the browser's storage: {reason}.",
            record.title
        )),
    }
}

async fn open_link() -> Option<Action> {
    let arrival = match address::linked_project().await? {
        Ok(file) => intake::secured(vec![file]).await,
        Err(reason) => Err(Fault::new(reason).into()),
    };
    Some(Action::Files(arrival, Origin::Link))
}

fn listed(records: Result<Vec<StoredWork>, Failure>) -> Action {
    Action::Storage(
        records.map_or_else(|Failure(reason)| StorageEvent::Failed(reason), StorageEvent::Listed),
    )
}

impl State {
    /// The linked project; else this tab's own work; else a copy of the newest.
    pub(super) fn open_first_work(&self) {
        let dispatch = self.dispatch.clone();
        spawn_local(async move {
            let linked = open_link().await.map(|action| dispatch.emit(action));
            let (records, own) = (storage::list().await, storage::remembered_id());
            let wanted = |record: &&StoredWork| own.as_ref().is_none_or(|id| *id == record.id);
            let first = records.iter().flatten().find(wanted).cloned().filter(|_| linked.is_none());
            dispatch.emit(listed(records));
            if let Some(record) = first {
                dispatch.emit(open(record, own.is_some()).await);
            }
            dispatch.emit(Action::Storage(StorageEvent::Started));
        });
    }

    /// `leaves_record` says that the last work stays stored as it was, beside this one.
    pub(super) fn keep(&mut self, origin: Origin, leaves_record: bool) {
        match origin {
            // A link's project is stored only once the user changes it.
            Origin::Link => return self.keeping.move_to(None),
            Origin::Stored(slot) => self.keeping.move_to(slot),
            _ if self.work.data.files.is_empty() => self.keeping.move_to(None),
            _ => {
                if leaves_record {
                    self.keeping.move_to(None);
                }
                self.save();
            }
        }
        if self.keeping.failure.is_none() {
            address::forget_link();
        }
    }

    fn save(&mut self) {
        if std::mem::replace(&mut self.keeping.is_saving, true) {
            return self.keeping.is_behind = true;
        }
        let (work, blobs, dispatch) =
            (self.work.clone(), self.blobs.clone(), self.dispatch.clone());
        let (slot, epoch) = (self.keeping.slot.clone(), self.keeping.epoch);
        spawn_local(async move {
            dispatch.emit(Action::Storage(match storage::save(&work, &blobs, slot).await {
                Ok(stored) => StorageEvent::Saved { stored, epoch },
                Err(Failure(reason)) => StorageEvent::Failed(reason),
            }));
        });
    }

    fn saving_ended(&mut self) {
        self.keeping.is_saving = false;
        if std::mem::take(&mut self.keeping.is_behind) && !self.work.data.files.is_empty() {
            self.save();
        }
    }

    fn spawn(&self, task: impl Future<Output = Action> + 'static) {
        let dispatch = self.dispatch.clone();
        spawn_local(async move { dispatch.emit(task.await) });
    }

    pub(super) fn storage_event(&mut self, event: StorageEvent) {
        match event {
            StorageEvent::Listed(records) => self.keeping.records = records,
            StorageEvent::Started => self.keeping.has_started = true,
            // Another tab may have this work open, so changes go to a copy.
            StorageEvent::Open(record) => self.spawn(open(record, false)),
            // Files that were dropped while the page was starting go first.
            StorageEvent::Opened { .. }
                if !self.keeping.has_started
                    && (self.pending.is_some() || self.loaded.is_some()) => {}
            StorageEvent::Opened { work, blobs, slot } => {
                self.blobs.extend(blobs);
                self.propose(*work, Origin::Stored(slot), Change::Other);
            }
            StorageEvent::Saved { stored, epoch } => {
                if epoch == self.keeping.epoch {
                    storage::remember_id(&stored.slot.id);
                    self.keeping.slot = Some(stored.slot);
                }
                (self.keeping.records, self.keeping.failure) = (stored.records, None);
                self.saving_ended();
            }
            StorageEvent::Failed(reason) => {
                self.keeping.failure = Some(reason);
                self.saving_ended();
            }
            StorageEvent::Close => {
                self.cancel_reading();
                self.propose(Work::default(), Origin::Edited, Change::Other);
            }
            StorageEvent::Remove(id) => {
                self.spawn(async { listed(storage::remove(Some(id)).await) })
            }
            StorageEvent::RemoveAll => {
                self.storage_event(StorageEvent::Close);
                (self.history, self.blobs) = Default::default();
                self.spawn(async { listed(storage::remove(None).await) });
            }
            StorageEvent::LinkChanged => {
                self.spawn(async { open_link().await.unwrap_or(Action::Hovering(false)) })
            }
        }
    }
}
