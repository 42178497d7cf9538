//! Changes to the work. One that touches the data takes effect only once a worker has read it.

use std::rc::Rc;

use super::{Action, Loaded, Purpose, State};
use crate::input::Saved;
use crate::input::{Edit, Fault, InputError, Overrides, Question};
use crate::settings::Constraint;
use crate::study::examples::Example;
use crate::web::browser::intake::{Arrival, Incoming};
use crate::web::browser::{address, fresh_id, storage::Slot};
use crate::web::lane::Order;
use crate::web::wire::Message;
use crate::workbench::{Change, Data, FileRef, Overview, Reply, Request, Work, link};

const UNDO_STEPS: usize = 100;

/// Where a change comes from, which decides what it replaces and how it is stored.
#[derive(Clone, PartialEq)]
pub enum Origin {
    /// A whole problem replaces the data; anything less is added to it.
    Dropped,
    Added,
    Example(Example),
    Link,
    /// With the record that this tab may write to, if it is its own.
    Stored(Option<Slot>),
    Edited,
    Undone,
}

#[derive(Clone)]
pub struct Proposal {
    pub work: Work,
    pub origin: Origin,
    pub progress: f64,
    change: Change,
}

pub struct Refusal {
    pub error: InputError,
    /// What was refused, for another try with a question answered.
    pub proposal: Option<Proposal>,
}

impl State {
    /// The work with the changes that are still being read.
    fn latest_work(&self) -> Work {
        self.pending
            .as_ref()
            .filter(|pending| pending.origin == Origin::Edited)
            .map_or(&self.work, |pending| &pending.work)
            .clone()
    }

    pub(super) fn attachments(&self, data: &Data) -> Vec<web_sys::Blob> {
        data.files.iter().filter_map(|file| self.blobs.get(&file.id).cloned()).collect()
    }

    pub(super) fn propose(&mut self, work: Work, origin: Origin, change: Change) {
        self.refusal = None;
        let proposal = Proposal { work, origin, progress: 0.0, change };
        if proposal.work.data.files.is_empty() {
            return self.commit(proposal, None);
        }
        let data = proposal.work.data.clone();
        self.reads += 1;
        self.crew.desk.forget(|purpose| matches!(purpose, Purpose::Example(_)));
        self.crew.desk.push(Order {
            purpose: Purpose::Read,
            blobs: self.attachments(&data),
            request: Request::Read { data, change, problem: self.reads },
        });
        self.crew.warm_up();
        self.pending = Some(proposal);
    }

    pub(super) fn receive(&mut self, arrival: Arrival, origin: Origin) {
        let files = match arrival {
            Ok(files) => files,
            Err(error) => return self.refusal = Some(Refusal { error, proposal: None }),
        };
        let joins = origin == Origin::Added || origin == Origin::Dropped && !self.work.is_example;
        // A price list that came first waits for its measurements.
        let awaits_more = |refusal: &Refusal| {
            refusal.error.faults.iter().all(|fault| fault.question == Some(Question::Measurements))
        };
        let waiting = self.refusal.take().filter(awaits_more).and_then(|refusal| refusal.proposal);
        let being_read = self
            .pending
            .take()
            .filter(|pending| matches!(pending.origin, Origin::Dropped | Origin::Added));
        let mut work = match waiting.or(being_read) {
            Some(proposal) if matches!(origin, Origin::Dropped | Origin::Added) => proposal.work,
            _ if joins => self.work.clone(),
            _ => Work { data: Data::default(), ..self.work.clone() },
        };
        let change =
            if origin == Origin::Added { Change::Other } else { Change::Dropped(files.len()) };
        work.data.files.retain(|old| files.iter().all(|new| new.path != old.path));
        for Incoming { path, blob } in files {
            work.data
                .overrides
                .retain(|known, _| *known != path && !known.starts_with(&format!("{path}/")));
            work.data.files.push(FileRef { id: fresh_id(), path });
            self.blobs.extend(work.data.files.last().map(|file| (file.id.clone(), blob)));
        }
        self.propose(work, origin, change);
    }

    pub(super) fn fetch_example(&mut self, example: Example) {
        self.crew.desk.forget(|purpose| *purpose == Purpose::Read);
        self.crew.desk.push(Order {
            purpose: Purpose::Example(example),
            request: Request::Example(example),
            blobs: Vec::new(),
        });
        self.pending = Some(Proposal {
            work: Work::default(),
            origin: Origin::Example(example),
            progress: 0.0,
            change: Change::Other,
        });
    }

    pub(super) fn edit(&mut self, edit: Edit) {
        let mut work = self.latest_work();
        follow_renaming(&mut work.saved, &edit);
        work.data.edits.push(edit);
        self.propose(work, Origin::Edited, Change::Edited);
    }

    pub(super) fn overrule(&mut self, path: String, overrides: Overrides) {
        let asked = |refusal: &Refusal| {
            refusal.error.faults.iter().any(|fault| fault.file.as_ref() == Some(&path))
        };
        let retried = self.refusal.take().filter(asked).and_then(|refusal| refusal.proposal);
        let Proposal { mut work, origin, change, .. } = retried.unwrap_or_else(|| Proposal {
            work: self.latest_work(),
            origin: Origin::Edited,
            progress: 0.0,
            change: Change::Other,
        });
        work.data.overrides.insert(path, overrides);
        self.propose(work, origin, change);
    }

    pub(super) fn remove_file(&mut self, id: &str) {
        let mut work = self.latest_work();
        work.data.files.retain(|file| file.id != id);
        self.propose(work, Origin::Edited, Change::Other);
    }

    pub(super) fn cancel_reading(&mut self) {
        self.crew.desk.cancel(|purpose| matches!(purpose, Purpose::Read | Purpose::Example(_)));
        self.pending = None;
    }

    pub(super) fn change(&mut self, change: impl FnOnce(&mut Saved)) {
        let mut work = self.work.clone();
        change(&mut work.saved);
        if work.saved == self.work.saved {
            return;
        }
        work.limit_is_suggested &= work.saved.limit_ms == self.work.saved.limit_ms;
        if work.saved.adopted == self.work.saved.adopted {
            work.saved.adopted = None;
        }
        if let Some(pending) = self.pending.as_mut().filter(|pending| {
            matches!(pending.origin, Origin::Edited | Origin::Dropped | Origin::Added)
        }) {
            (pending.work.saved, pending.work.limit_is_suggested) =
                (work.saved.clone(), work.limit_is_suggested);
        }
        self.commit(
            Proposal { work, origin: Origin::Edited, progress: 0.0, change: Change::Other },
            self.loaded.clone(),
        );
    }

    pub(super) fn undo(&mut self) {
        self.cancel_reading();
        let Some(work) = self.history.last().cloned() else { return };
        if work.data == self.work.data {
            self.commit(
                Proposal { work, origin: Origin::Undone, progress: 0.0, change: Change::Other },
                self.loaded.clone(),
            );
        } else {
            self.propose(work, Origin::Undone, Change::Other);
        }
    }

    pub(super) fn hear_about_files(
        &mut self,
        purpose: Purpose,
        Message { value, mut blobs }: Message<Reply>,
    ) {
        match (purpose, value) {
            (Purpose::Read, Reply::Reading(share)) => {
                self.pending.iter_mut().for_each(|pending| pending.progress = share)
            }
            (Purpose::Read, Reply::Read { data, overview }) => {
                let Some(mut proposal) = self.pending.take() else { return };
                proposal.work.data = data;
                self.fit_settings(&mut proposal, &overview);

                self.commit(
                    proposal,
                    Some(Loaded {
                        overview: Rc::new(overview),
                        problem: blobs.pop(),
                        number: self.reads,
                    }),
                );
            }
            (Purpose::Read | Purpose::Example(_), Reply::Refused(mut error)) => {
                if error.faults.iter().any(|fault| {
                    fault.file.as_deref() == Some(address::LINK_NAME)
                        && !fault.message.contains("newer")
                }) {
                    error = Fault::new(link::DAMAGED).into();
                }
                self.refusal = Some(Refusal { error, proposal: self.pending.take() });
            }
            (Purpose::Example(example), Reply::File) => {
                let files =
                    blobs.pop().map(|blob| Incoming { path: example.file_name().into(), blob });
                self.dispatch
                    .emit(Action::Files(Ok(files.into_iter().collect()), Origin::Example(example)));
            }
            (_, reply) => self.hear_export(reply, blobs.pop()),
        }
    }

    /// Whether the proposal shares no file with the present work.
    fn is_other_work(&self, work: &Work) -> bool {
        !work.data.files.iter().any(|file| self.work.data.files.contains(file))
    }

    fn fit_settings(&self, Proposal { work, origin, .. }: &mut Proposal, overview: &Overview) {
        if !matches!(origin, Origin::Stored(_) | Origin::Undone | Origin::Edited)
            && self.is_other_work(work)
        {
            (work.saved.adopted, work.saved.settings.safe, work.is_example) = (None, false, false);
            if work.limit_is_suggested || self.work.is_example {
                work.saved.limit_ms = None;
            }
            (work.limit_is_suggested, work.is_read_anew) = (false, false);
            if let Origin::Example(example) = origin {
                (work.saved, work.is_example) =
                    (Saved { limit_ms: Some(example.limit()), ..Saved::default() }, true);
            } else if let Some(saved) = &overview.saved {
                work.saved = saved.clone();
            }
        }
        work.is_example &= work.data.files.len() == 1 && work.data.edits.is_empty();
        if let (None, Ok(limit)) = (work.saved.limit_ms, &overview.suggested_limit) {
            (work.saved.limit_ms, work.limit_is_suggested) = (Some(*limit), true);
        }
        let exists = |constraint: &Constraint| {
            overview.options().any(|o| {
                o.segment.as_ref() == Some(&constraint.segment) && o.option == constraint.option
            })
        };
        // An option may come back once the data is whole.
        if overview.suggested_limit.is_ok() {
            work.saved.settings.constraints.retain(exists);
            work.saved.adopted.take_if(|names| overview.plan_named(names).is_none());
        }
    }

    fn commit(&mut self, Proposal { work, origin, .. }: Proposal, loaded: Option<Loaded>) {
        let is_other_work = self.is_other_work(&work);
        let before = std::mem::replace(&mut self.work, work);
        if origin == Origin::Undone {
            self.history.pop();
        } else if !before.data.files.is_empty() {
            self.history.drain(..self.history.len().saturating_sub(UNDO_STEPS));
            self.history.push(before.clone());
        }
        if before.data != self.work.data {
            self.open_segment = None;
        }
        self.loaded = loaded;
        self.sharing = super::Sharing::Closed;
        self.keep(origin, is_other_work && !before.is_example);
        self.restart_if_stale();
    }
}

/// Keeps pins and exclusions on the options that they name.
fn follow_renaming(saved: &mut Saved, edit: &Edit) {
    for constraint in &mut saved.settings.constraints {
        match edit {
            Edit::RenameSegment { from, to } if constraint.segment == *from => {
                constraint.segment = to.trim().into()
            }
            Edit::Rename { from, to }
                if from.segment.as_ref() == Some(&constraint.segment)
                    && from.option == constraint.option
                    && from.segment == to.segment =>
            {
                constraint.option = to.option.trim().into();
            }
            _ => {}
        }
    }
    saved.adopted = None;
}
