//! A browser in miniature, in which a test decides what happens next.

use std::collections::VecDeque;

use crate::input::{Edit, OptionName};
use crate::project::{StoredWork, Work};
use crate::state::*;
use crate::testing::Recorder;
use crate::worker::{Request, Server};

/// Each option has one delay, so that the right answer is a matter of adding up.
pub fn table(rows: &[&str]) -> String {
    format!("segment,option,cost,delay_ms\n{}\n", rows.join("\n"))
}

pub fn path() -> String {
    table(&["Radio,slow,4,8", "Radio,fast,9,2", "Core,far,1,6", "Core,near,3,1"])
}

pub fn name(segment: &str, option: &str) -> OptionName {
    OptionName { segment: Some(segment.into()), option: option.into() }
}

struct Worker {
    key: WorkerKey,
    server: Server,
    inbox: VecDeque<(Request, Vec<Attachment>)>,
    /// It outlasts the worker, as messages that are on their way do.
    outbox: VecDeque<Signal>,
}

#[derive(Default)]
pub struct Storage {
    /// Newest first.
    pub records: Vec<StoredWork>,
    files: Files,
    journal: Vec<Draft>,
    remembered: Option<Remembered>,
    pub requests_for_persistence: u32,
}

impl Storage {
    fn run(&mut self, errand: Errand) -> Result<ErrandDone, StorageFailure> {
        match errand {
            Errand::Save(Draft { record, seen }, files) => {
                self.files.extend(files);
                if !record.file_ids.iter().all(|id| self.files.contains_key(id)) {
                    return Err(StorageFailure::Gone);
                }
                let record = record.placed(&seen, &self.records);
                self.records.retain(|other| other.id != record.id);
                self.records.insert(0, record);
                return Ok(ErrandDone::Saved(self.records[0].slot(), self.records.clone()));
            }
            Errand::Open(id) => {
                let record = self.records.iter().find(|record| record.id == id);
                return Ok(ErrandDone::Opened(
                    record.ok_or(StorageFailure::Gone)?.clone(),
                    self.files.clone(),
                ));
            }
            Errand::Remove(id) => self.records.retain(|record| record.id != id),
            Errand::RemoveAll => self.records.clear(),
        }
        Ok(ErrandDone::Removed(self.records.clone()))
    }

    pub fn works(&self) -> impl Iterator<Item = Work> {
        self.records.iter().map(|record| record.open().unwrap())
    }
}

/// Something that is waiting to happen.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pending {
    Worker(WorkerKey),
    Storage,
    Timer,
}

pub struct Host {
    pub state: State,
    pub storage: Storage,
    workers: Vec<Worker>,
    errand: Option<Errand>,
    timers: VecDeque<Timer>,
    visit: u64,
}

impl Host {
    pub fn new() -> Self {
        Self::visiting(Storage::default(), 1)
    }

    /// With the path at 10 ms, where `slow` and `near` cost 7.
    pub fn solved() -> Self {
        let mut host = Self::new();
        host.drop_file("path.csv", &path());
        host.settle();
        host.set_limit(10.0);
        host.settle();
        host
    }

    fn visiting(storage: Storage, visit: u64) -> Self {
        let (workers, errand, timers) = Default::default();
        let mut host =
            Self { state: State::new(2, visit), storage, workers, errand, timers, visit };
        host.send(Event::Start);
        host
    }

    /// Whatever was under way is lost.
    pub fn reload(self) -> Self {
        Self::visiting(self.storage, self.visit + 1)
    }

    fn find_first_work(&mut self) {
        for draft in std::mem::take(&mut self.storage.journal) {
            let _ = self.storage.run(Errand::Save(draft, Files::new()));
        }
        let (records, files) = (self.storage.records.clone(), self.storage.files.clone());
        self.send(Event::Storage(StorageEvent::Listed(Ok(records.clone()))));
        let remembered = self.storage.remembered.clone();
        if let Some(record) = Remembered::first_work(remembered.as_ref(), &records).cloned() {
            let is_own = matches!(remembered, Some(Remembered::Own(_)));
            self.send(Event::Storage(StorageEvent::Found { record, files, is_own }));
        }
    }

    fn worker(&mut self, key: WorkerKey) -> &mut Worker {
        if self.workers.iter().all(|worker| worker.key != key) {
            let (server, inbox, outbox) = Default::default();
            self.workers.push(Worker { key, server, inbox, outbox });
        }
        self.workers.iter_mut().find(|worker| worker.key == key).unwrap()
    }

    pub fn send(&mut self, event: Event) {
        for effect in update(&mut self.state, event) {
            match effect {
                Effect::Worker(key, WorkerOrder::Send { request, attachments, .. }) => {
                    self.worker(key).inbox.push_back((*request, attachments))
                }
                Effect::Worker(key, WorkerOrder::End | WorkerOrder::AskToStop) => {
                    self.worker(key).inbox.clear()
                }
                Effect::Wait(timer) => self.timers.push_back(timer),
                Effect::Storage(errand) => {
                    assert!(self.errand.replace(errand).is_none(), "two errands at once")
                }
                Effect::Journal(drafts) => self.storage.journal = drafts,
                Effect::Remember(work) => self.storage.remembered = Some(work),
                Effect::AskForPersistence => self.storage.requests_for_persistence += 1,
                Effect::FindFirstWork => self.find_first_work(),
                _ => {}
            }
        }
    }

    pub fn pending(&self) -> Vec<Pending> {
        let busy =
            self.workers.iter().filter(|worker| worker.inbox.len() + worker.outbox.len() > 0);
        let others = [
            self.errand.as_ref().map(|_| Pending::Storage),
            self.timers.front().map(|_| Pending::Timer),
        ];
        busy.map(|worker| Pending::Worker(worker.key)).chain(others.into_iter().flatten()).collect()
    }

    pub fn advance(&mut self, pending: Pending) {
        let event = match pending {
            Pending::Timer => Event::Elapsed(self.timers.pop_front().unwrap()),
            Pending::Storage => {
                Event::Storage(StorageEvent::Done(self.storage.run(self.errand.take().unwrap())))
            }
            Pending::Worker(key) => Event::Signal(key, self.worker(key).next_signal()),
        };
        self.send(event);
    }

    /// A worker crashes, or the storage refuses.
    pub fn fail(&mut self, pending: Pending) {
        match pending {
            Pending::Timer => {}
            Pending::Storage => {
                self.errand = None;
                self.send(Event::Storage(StorageEvent::Done(Err(StorageFailure::Full))));
            }
            Pending::Worker(key) => {
                self.workers.retain(|worker| worker.key != key);
                self.send(Event::Signal(key, Signal::Crash("out of memory".into())));
            }
        }
    }

    pub fn settle(&mut self) {
        while let Some(&next) = self.pending().first() {
            self.advance(next);
        }
    }

    pub fn give_file(&mut self, origin: Origin, path: &str, text: &str) {
        let file = Incoming { path: path.into(), bytes: Attachment::new(text.as_bytes().to_vec()) };
        self.send(Event::Files(Arrival::Coming, origin.clone()));
        self.send(Event::Files(Arrival::Files(vec![file]), origin));
    }

    pub fn drop_file(&mut self, path: &str, text: &str) {
        self.give_file(Origin::Dropped, path, text);
    }

    pub fn set_cost(&mut self, of: OptionName, cost: f64) {
        self.send(Event::edit(Edit::SetCost { of, cost }));
    }

    pub fn set_limit(&mut self, limit: f64) {
        self.send(Event::change(move |saved| saved.limit_ms = Some(limit)));
    }

    /// As its field shows it.
    pub fn cost_of(&self, name: &OptionName) -> Option<f64> {
        self.state.listing.entries().iter().find(|entry| OptionName::from(*entry) == *name)?.cost
    }

    pub fn cost(&self) -> Option<f64> {
        self.state.answer()?.cost
    }
}

impl Worker {
    fn next_signal(&mut self) -> Signal {
        if self.outbox.is_empty() {
            let (request, attachments) = self.inbox.pop_front().unwrap();
            let recorder = Recorder::new(
                attachments.iter().map(|bytes| bytes.get::<Vec<u8>>().clone()).collect(),
            );
            self.server.serve(request, &recorder, &|| 0.0);
            self.outbox.extend(recorder.replies().into_iter().map(|(reply, bytes)| {
                Signal::Reply(Box::new(reply), (!bytes.is_empty()).then(|| Attachment::new(bytes)))
            }));
        }
        self.outbox.pop_front().unwrap()
    }
}
