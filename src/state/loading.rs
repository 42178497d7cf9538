//! Keeps the reader on the next of what is to be read.

use std::rc::Rc;

use super::landing::fit_to_data;
use super::page::{Loaded, Reading};
use super::trial::Trial;
use super::worker_queue::Order;
use super::{Attachment, Incoming, Origin, Proposal, Purpose, Refusal, State};
use crate::input::{Fault, InputError};
use crate::project::link::{self, LinkError};
use crate::project::{Changes, Work};
use crate::worker::{Intake, Newness, ProblemId, Reply, Request};

impl State {
    /// The share that has been read of files that the user is waiting for.
    pub fn reading_progress(&self) -> Option<f64> {
        let reading =
            self.reading.as_ref().filter(|own| own.is_trial && self.proposal().is_none())?;
        let trial = self.trials.front()?;
        let is_present = trial.base.as_ref().map_or(trial.origin == Origin::Adjusted, |base| {
            !base.id.is_empty() && base.id == self.work.id
        });
        (!is_present || reading.progress > 0.0).then_some(reading.progress)
    }

    pub(super) fn cancel_reading(&mut self) {
        self.pool.reader.cancel(|purpose| *purpose == Purpose::Read);
        self.trials.clear();
        self.reading = None;
    }

    fn request_for(&self, trial: &Trial) -> Request {
        let mut intake = trial.intake.clone();
        match (&trial.origin, &mut intake) {
            (&Origin::Example(example), None) => return Request::Example(example),
            (Origin::Dropped, Some(Intake::Add { newness, .. })) => {
                *newness =
                    if self.work.is_example { Newness::IfUnrelated } else { Newness::IfOtherPath }
            }
            _ => {}
        }
        let catalogue = trial.base.as_ref().unwrap_or(&self.work).catalogue.clone();
        Request::Read { catalogue, intake, problem: ProblemId::default() }
    }

    fn edits_to_read(&self) -> Option<Reading> {
        let catalogue = self.has_unread_edits().then(|| self.work.catalogue.clone())?;
        let request = Request::Read { catalogue, intake: None, problem: ProblemId::default() };
        Some(Reading { request, is_trial: false, progress: 0.0 })
    }

    /// Ends the trials that need no more reading, and gives what is next.
    fn next_reading(&mut self) -> Option<Reading> {
        loop {
            let Some(trial) = self.trials.front() else { return self.edits_to_read() };
            let request = self.request_for(trial);
            let is_proposed = self.proposal().map(|own| own.request == request);
            let is_held = |loaded: &Loaded| matches!(&request, Request::Read { catalogue, intake: None, .. } if *catalogue == loaded.catalogue);
            match is_proposed {
                Some(true) if trial.is_approved => {
                    let Proposal { loaded, changes, .. } = self.proposed.take()?;
                    self.land(Some(loaded), Some(changes));
                }
                // The user has gone on to other work.
                Some(_)
                    if !trial.is_approved
                        && self.trials.iter().any(|later| later.base.is_some()) =>
                {
                    drop(self.trials.pop_front())
                }
                Some(true) => return self.edits_to_read(),
                Some(false) if self.has_unread_edits() => return self.edits_to_read(),
                None if trial.origin == Origin::Closed => self.land(None, None),
                None if self.loaded.as_ref().is_some_and(is_held) => {
                    let loaded = self.loaded.take();
                    self.land(loaded, None)
                }
                _ => return Some(Reading { request, is_trial: true, progress: 0.0 }),
            }
        }
    }

    pub(super) fn read_next(&mut self) {
        let wanted = self.next_reading();
        let trials = &self.trials;
        self.proposed.take_if(|own| !trials.iter().any(|trial| trial.is_about(&own.batch)));
        let [new, old] = [&wanted, &self.reading]
            .map(|one| one.as_ref().map(|own| (&own.request, own.is_trial)));
        if new == old {
            return;
        }
        self.pool.reader.forget(|purpose| *purpose == Purpose::Read);
        self.reading = wanted;
        let Some(mut request) = self.reading.as_ref().map(|own| own.request.clone()) else {
            return;
        };
        if let Request::Read { problem, .. } = &mut request {
            *problem = ProblemId(self.fresh_number());
        }
        let attachments = self.attachments(&request);
        self.pool.reader.push(Order { purpose: Purpose::Read, request, attachments });
        self.pool.warm_up();
    }

    fn hear_trial(&mut self, request: Request, loaded: Loaded, changes: Option<Changes>) {
        let unseen = self.trials.front().filter(|trial| !trial.is_approved).and_then(Trial::batch);
        match (unseen, changes) {
            // A review that is open stays so, whichever way to merge is tried.
            (Some(batch), Some(changes)) if changes.needs_review() || self.proposal().is_some() => {
                self.proposed = Some(Proposal { batch: batch.id.clone(), request, loaded, changes })
            }
            (_, changes) => self.land(Some(loaded), changes),
        }
    }

    pub(super) fn hear_reading(&mut self, reply: Reply, attachment: Option<Attachment>) {
        if let Reply::Reading(share) = reply {
            return self.reading.iter_mut().for_each(|reading| reading.progress = share);
        }
        let Some(Reading { request, is_trial, .. }) =
            self.reading.take_if(|_| !matches!(reply, Reply::Finished))
        else {
            return;
        };
        match (reply, request) {
            (Reply::Read { catalogue, changes, overview, problem: id }, request) => {
                self.has_failed_to_read = false;
                let loaded = Loaded { catalogue, overview: *overview, problem: attachment, id };
                if is_trial {
                    self.hear_trial(request, loaded, changes)
                } else {
                    self.catch_up(loaded)
                }
            }
            (Reply::File, Request::Example(example)) => {
                let file =
                    attachment.map(|bytes| Incoming { path: example.file_name().into(), bytes });
                let intake = self.hold(file.into_iter().collect());
                if let Some(trial) = self.trials.front_mut() {
                    trial.intake = Some(intake);
                }
            }
            (Reply::Refused(error), _) => {
                let trial = is_trial.then(|| self.trials.pop_front()).flatten();
                if !is_trial {
                    self.take_back_unread_edits();
                }
                self.refuse(Refusal { error: in_users_terms(error), trial });
                self.question_refused_file();
            }
            _ => {}
        }
    }

    /// What the reader was on is dropped, except that edits get a second try. Returns whether anything was.
    pub(super) fn reader_crashed(&mut self) -> bool {
        let Some(reading) = self.reading.take() else { return false };
        if reading.is_trial {
            return self.trials.pop_front().is_some();
        }
        let gives_up = std::mem::replace(&mut self.has_failed_to_read, true);
        if gives_up {
            self.take_back_unread_edits();
        }
        gives_up
    }

    /// What is taken back stays within Redo's reach.
    fn take_back_unread_edits(&mut self) {
        self.has_failed_to_read = false;
        self.history.future.push(self.work.clone());
        let read = self
            .loaded
            .as_ref()
            .map(|loaded| Work { catalogue: loaded.catalogue.clone(), ..self.work.clone() });
        self.return_to(read.unwrap_or_default());
    }

    /// The edits have been read.
    fn catch_up(&mut self, loaded: Loaded) {
        let before = self.work.saved.clone();
        let earlier = self.loaded.as_ref().map(|earlier| &earlier.overview);
        fit_to_data(&mut self.work, &loaded.overview, earlier);
        Rc::make_mut(&mut self.listing).refill(Some(&loaded.overview), false);
        self.loaded = Some(loaded);
        if self.work.saved != before {
            self.save();
        }
    }
}

/// A link has no lines or columns that its user could mend.
fn in_users_terms(error: InputError) -> InputError {
    let is_damaged_link = |fault: &Fault| {
        fault.file.as_deref() == Some(link::FILE_NAME) && !fault.message.contains("newer")
    };
    if error.faults.iter().any(is_damaged_link) {
        Fault::new(LinkError::Damaged.to_string()).into()
    } else {
        error
    }
}
