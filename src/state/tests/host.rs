//! A browser in miniature, in which a test decides what happens next.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use crate::input::OptionName;
use crate::project::{Edit, StoredWork, Work};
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
    /// How often it has been changed.
    changes: u32,
}

impl Storage {
    fn bundle(&self, id: &str) -> Result<Bundle, StorageFailure> {
        let record =
            self.records.iter().find(|record| record.id == id).ok_or(StorageFailure::Gone)?;
        Ok(Bundle { record: record.clone(), files: self.files.clone() })
    }

    fn run(&mut self, errand: Errand) -> Result<ErrandDone, StorageFailure> {
        let removed = match errand {
            Errand::Save(Draft { record, seen }, files) => {
                self.files.extend(files);
                if !record.file_ids.iter().all(|id| self.files.contains_key(id)) {
                    return Err(StorageFailure::Gone);
                }
                let record = record.placed(&seen, &self.records);
                self.records.retain(|other| other.id != record.id);
                self.records.insert(0, record.clone());
                self.changes += 1;
                return Ok(ErrandDone::Saved(record, self.records.clone()));
            }
            Errand::List => return Ok(ErrandDone::Listed(self.records.clone())),
            Errand::Open(id) | Errand::Follow(id) => {
                return self.bundle(&id).map(ErrandDone::Opened);
            }
            Errand::Remove(id) | Errand::Discard(id) => Some(id),
            Errand::RemoveAll => None,
        };
        let bundle = removed.as_ref().and_then(|id| self.bundle(id).ok());
        self.records.retain(|record| removed.as_ref().is_some_and(|id| record.id != *id));
        self.changes += 1;
        Ok(ErrandDone::Removed(bundle, self.records.clone()))
    }
}

/// Something that is waiting to happen.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pending {
    Worker(WorkerKey),
    Storage,
    Timer,
    /// Word of another tab's change.
    News,
}

pub struct Host {
    pub state: State,
    storage: Rc<RefCell<Storage>>,
    /// How many of its changes this tab has made or heard of.
    heard: u32,
    journal: Vec<Draft>,
    remembered: Option<Remembered>,
    workers: Vec<Worker>,
    errand: Option<Errand>,
    timers: VecDeque<Timer>,
    visit: u64,
}

impl Host {
    pub fn new() -> Self {
        Self::visiting(Rc::default(), 1, None)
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

    fn visiting(storage: Rc<RefCell<Storage>>, visit: u64, remembered: Option<Remembered>) -> Self {
        let (workers, errand, timers, journal) = Default::default();
        let (state, heard) = (State::new(2, visit), storage.borrow().changes);
        let mut host =
            Self { state, storage, heard, journal, remembered, workers, errand, timers, visit };
        host.send(Event::Start);
        host
    }

    /// Whatever was under way is lost, but for the journal.
    pub fn reload(self) -> Self {
        for draft in self.journal {
            let _ = self.storage.borrow_mut().run(Errand::Save(draft, Files::new()));
        }
        Self::visiting(self.storage, self.visit + 1, self.remembered)
    }

    pub fn duplicate(&self) -> Self {
        let mut twin =
            Self::visiting(self.storage.clone(), self.visit + 100, self.remembered.clone());
        twin.settle();
        twin
    }

    pub fn records(&self) -> Vec<StoredWork> {
        self.storage.borrow().records.clone()
    }

    pub fn works(&self) -> Vec<Work> {
        self.records().iter().map(|record| record.open().unwrap().work).collect()
    }

    fn find_first_work(&mut self) {
        let (records, files) = (self.records(), self.storage.borrow().files.clone());
        self.send(Event::Storage(StorageEvent::Listed(Ok(records.clone()))));
        if let Some(record) = Remembered::first_work(self.remembered.as_ref(), &records).cloned() {
            self.send(Event::Storage(StorageEvent::Found(Bundle { record, files })));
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
                Effect::Journal(drafts) => self.journal = drafts,
                Effect::Remember(work) => self.remembered = Some(work),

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
            (self.heard < self.storage.borrow().changes).then_some(Pending::News),
        ];
        busy.map(|worker| Pending::Worker(worker.key)).chain(others.into_iter().flatten()).collect()
    }

    pub fn advance(&mut self, pending: Pending) {
        let event = match pending {
            Pending::Timer => Event::Elapsed(self.timers.pop_front().unwrap()),
            Pending::Storage => {
                let mut storage = self.storage.borrow_mut();
                let before = storage.changes;
                let outcome = storage.run(self.errand.take().unwrap());
                self.heard += storage.changes - before;
                Event::Storage(StorageEvent::Done(outcome))
            }
            Pending::News => {
                self.heard = self.storage.borrow().changes;
                Event::Storage(StorageEvent::ChangedElsewhere)
            }
            Pending::Worker(key) => Event::Signal(key, self.worker(key).next_signal()),
        };
        self.send(event);
    }

    /// A worker crashes, or the storage refuses.
    pub fn fail(&mut self, pending: Pending) {
        match pending {
            Pending::Timer | Pending::News => {}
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

    /// Sends it, and waits for all that comes of it.
    pub fn act(&mut self, event: Event) {
        self.send(event);
        self.settle();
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
        self.send(Event::edit(Edit::SetCost { of, cost: cost.into() }));
    }

    pub fn set_limit(&mut self, limit: f64) {
        self.send(Event::change(move |saved| saved.limit_ms = Some(limit)));
    }

    /// As its field shows it.
    pub fn cost_of(&self, name: &OptionName) -> Option<f64> {
        self.state
            .listing
            .entries()
            .iter()
            .find(|entry| OptionName::from(*entry) == *name)?
            .cost
            .map(|own| own.one_off)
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
