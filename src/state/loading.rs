//! Changes of files, which wait in line for the reader.

use std::rc::Rc;

use super::page::{Loaded, Reading};
use super::trial::{Step, Trial};
use super::worker_queue::Order;
use super::{
    Arrival, Attachment, Exploring, Incoming, Origin, Purpose, Refusal, Sharing, State, Tab,
};
use crate::input::{Fault, InputError, Overrides, Saved};
use crate::project::link::{self, LinkError};
use crate::project::{Data, FileRef, Work};
use crate::worker::{Dropped, Overview, ProblemId, Reply, Request};

impl State {
    fn trial(&self, origin: Origin, base: Option<Work>, steps: Vec<Step>) -> Trial {
        Trial { origin, base, steps, saved_before: self.work.saved.clone() }
    }

    /// It takes the place of other work that is still being opened, and waits for the user's own files.
    pub(super) fn open(&mut self, origin: Origin, work: Work, steps: Vec<Step>) {
        self.refusal = None;
        self.trials.retain(|trial| trial.is_unsaved() && trial.origin != Origin::Undone);
        self.trials.push_back(self.trial(origin, Some(work), steps));
    }

    pub(super) fn hold(&mut self, files: Vec<Incoming>) -> Vec<FileRef> {
        let hold = |Incoming { path, bytes }| {
            let id = self.fresh_id();
            self.files.insert(id.clone(), bytes);
            FileRef { id, path }
        };
        files.into_iter().map(hold).collect()
    }

    pub(super) fn receive(&mut self, arrival: Arrival, origin: Origin) {
        let files = match arrival {
            Arrival::Coming => return self.coming.push_back(self.work.saved.clone()),
            Arrival::Files(files) => Ok(vec![Step::Add(self.hold(files))]),
            Arrival::Failed(error) => Err(error),
        };
        let saved_before = (origin != Origin::Link).then(|| self.coming.pop_front()).flatten();
        match files {
            Err(error) => self.refusal = Some(Refusal { error, trial: None }),
            Ok(steps) if origin == Origin::Link => self.open(origin, Work::default(), steps),
            Ok(steps) => {
                let trial = self.trial(origin, None, steps);
                self.refusal.take_if(|refusal| !refusal.awaits_measurements());
                self.trials.push_back(Trial {
                    saved_before: saved_before.unwrap_or(trial.saved_before),
                    ..trial
                });
            }
        }
    }

    /// It goes before any other files, which might replace the work that it is meant for.
    pub(super) fn adjust(&mut self, step: Step) {
        let place = self.trials.iter().take_while(|trial| trial.origin == Origin::Adjusted).count();
        self.refusal.take_if(|refusal| {
            refusal.trial.as_ref().is_none_or(|trial| trial.origin == Origin::Adjusted)
        });
        self.trials.insert(place, self.trial(Origin::Adjusted, None, vec![step]));
    }

    pub(super) fn overrule(&mut self, path: String, overrides: Overrides) {
        let asked = |refusal: &mut Refusal| {
            refusal.error.faults.iter().any(|fault| fault.file.as_ref() == Some(&path))
        };
        let retried = self.refusal.take_if(asked).and_then(|refusal| refusal.trial);
        let step = Step::Overrule { path, overrides };
        let Some(mut trial) = retried else { return self.adjust(step) };
        trial.steps.push(step);
        self.trials.push_front(trial);
    }

    /// A file's overrides, with those that are still being read.
    pub fn overrides(&self, path: &str) -> Overrides {
        let steps = self
            .trials
            .iter()
            .filter(|trial| trial.origin == Origin::Adjusted)
            .flat_map(|trial| &trial.steps);
        let latest = steps.rev().find_map(|step| match step {
            Step::Overrule { path: own, overrides } if own == path => Some(overrides),
            _ => None,
        });
        latest.or(self.work.data.overrides.get(path)).cloned().unwrap_or_default()
    }

    /// The share that has been read of files that the user is waiting for.
    pub fn reading_progress(&self) -> Option<f64> {
        let (trial, progress) = (self.trials.front()?, self.reading.as_ref()?.progress);
        (trial.origin != Origin::Adjusted || progress > 0.0).then_some(progress)
    }

    pub(super) fn cancel_reading(&mut self) {
        self.pool.reader.cancel(|purpose| *purpose == Purpose::Read);
        self.trials.clear();
        self.reading = None;
    }

    pub(super) fn undo(&mut self) {
        self.cancel_reading();
        if let Some(work) = self.history.last().cloned() {
            self.open(Origin::Undone, work, Vec::new());
        }
    }

    /// A price list that came first waits for its measurements.
    fn join_waiting_prices(&mut self) {
        let Some(trial) = self
            .trials
            .front_mut()
            .filter(|trial| matches!(trial.origin, Origin::Dropped | Origin::Added))
        else {
            return;
        };
        let Some(mut waiting) = self
            .refusal
            .take_if(|refusal| refusal.awaits_measurements())
            .and_then(|refusal| refusal.trial)
        else {
            return;
        };
        waiting.steps.append(&mut trial.steps);
        *trial =
            Trial { base: Some(Work { data: Data::default(), ..self.work.clone() }), ..waiting };
    }

    /// Ends the trials that need no reading, and gives the request for what is next.
    fn next_request(&mut self) -> Option<Request> {
        let problem = ProblemId::default();
        loop {
            self.join_waiting_prices();
            let Some(trial) = self.trials.front() else {
                return self.has_unread_edits().then(|| Request::Read {
                    data: self.work.data.clone(),
                    dropped: None,
                    problem,
                });
            };
            let data = trial.work(&self.work).data;
            let loaded = match trial.origin {
                Origin::Example(example) if data.files.is_empty() => {
                    return Some(Request::Example(example));
                }
                _ if data.is_empty() => None,
                _ if self.loaded.as_ref().is_some_and(|loaded| loaded.data == data) => {
                    self.loaded.take()
                }
                _ => {
                    let is_on_present = trial.base.is_none();
                    let dropped = (trial.origin == Origin::Dropped).then(|| Dropped {
                        count: trial.newest_files(),
                        open: if is_on_present { self.listing.names() } else { Vec::new() },
                        is_on_example: is_on_present && self.work.is_example,
                    });
                    return Some(Request::Read { data, dropped, problem });
                }
            };
            self.end_trial(loaded);
        }
    }

    /// Keeps the reader on the latest of what is to be read.
    pub(super) fn read_next(&mut self) {
        let wanted = self.next_request();
        if wanted.as_ref() == self.reading.as_ref().map(|reading| &reading.request) {
            return;
        }
        self.pool.reader.forget(|purpose| *purpose == Purpose::Read);
        self.reading = wanted.clone().map(|request| Reading { request, progress: 0.0 });
        let Some(mut request) = wanted else { return };
        let mut attachments = Vec::new();
        if let Request::Read { data, problem, .. } = &mut request {
            (attachments, *problem) = (self.attachments(data), ProblemId(self.fresh_number()));
        }
        self.pool.reader.push(Order { purpose: Purpose::Read, request, attachments });
        self.pool.warm_up();
    }

    pub(super) fn hear_reading(&mut self, reply: Reply, attachment: Option<Attachment>) {
        match reply {
            Reply::Reading(share) => {
                self.reading.iter_mut().for_each(|reading| reading.progress = share)
            }
            Reply::Read { data, overview, problem: id } => {
                (self.reading, self.has_failed_to_read) = (None, false);
                let loaded = Loaded { data, overview, problem: attachment, id };
                if self.trials.is_empty() {
                    self.catch_up(loaded)
                } else {
                    self.end_trial(Some(loaded))
                }
            }
            Reply::File => {
                let Some(Request::Example(example)) =
                    self.reading.take().map(|reading| reading.request)
                else {
                    return;
                };
                let file =
                    attachment.map(|bytes| Incoming { path: example.file_name().into(), bytes });
                let step = Step::Add(self.hold(file.into_iter().collect()));
                self.trials
                    .front_mut()
                    .into_iter()
                    .for_each(|trial| trial.steps.push(step.clone()));
            }
            Reply::Refused(error) => {
                self.reading = None;
                let trial = self.trials.pop_front();
                if trial.is_none() {
                    self.take_back_unread_edits();
                }
                self.refusal = Some(Refusal { error: in_users_terms(error), trial });
            }
            _ => {}
        }
    }

    /// What the reader was on is dropped, except that edits get a second try. Returns whether anything was.
    pub(super) fn reader_crashed(&mut self) -> bool {
        if self.reading.take().is_none() {
            return false;
        }
        if self.trials.pop_front().is_some() {
            return true;
        }
        let gives_up = std::mem::replace(&mut self.has_failed_to_read, true);
        if gives_up {
            self.take_back_unread_edits();
        }
        gives_up
    }

    fn take_back_unread_edits(&mut self) {
        self.has_failed_to_read = false;
        if let Some(loaded) = self.loaded.take() {
            self.work.data = loaded.data.clone();
            self.catch_up(loaded);
            self.save();
        } else {
            (self.work, self.listing) = Default::default();
        }
    }

    /// The edits have been read.
    fn catch_up(&mut self, loaded: Loaded) {
        let before = self.work.clone();
        let earlier = self.loaded.as_ref().map(|earlier| &earlier.overview);
        fit_to_data(&mut self.work, &loaded.overview, earlier);
        Rc::make_mut(&mut self.listing).refill(Some(&loaded.overview), false);
        self.loaded = Some(loaded);
        if self.work != before {
            self.save();
        }
    }

    fn end_trial(&mut self, loaded: Option<Loaded>) {
        let Some(trial) = self.trials.pop_front() else { return };
        let was_whole = self.typed_requirement().is_some();
        let mut work = trial.work(&self.work);
        if let Some(loaded) = &loaded {
            work.data = loaded.data.clone();
        }
        let is_other_work = !work.data.continues(&self.work.data);
        match &loaded {
            Some(loaded) => {
                self.settle_requirement(&trial, &mut work, &loaded.overview, is_other_work);
                fit_to_data(
                    &mut work,
                    &loaded.overview,
                    self.overview().filter(|_| !is_other_work),
                );
            }
            None => work = Work::default(),
        }
        let before = std::mem::replace(&mut self.work, work);
        let leaves_record = is_other_work && !before.is_example;
        if before.data != self.work.data {
            self.exploring = Exploring::default();
        }
        if trial.origin == Origin::Undone {
            self.history.pop();
        } else {
            self.remember(before);
        }
        let overview = loaded.as_ref().map(|loaded| &loaded.overview);
        Rc::make_mut(&mut self.listing).refill(overview, is_other_work);
        (self.loaded, self.sharing) = (loaded, Sharing::Closed);
        if is_other_work {
            // Its question was about a file of the last work.
            self.refusal.take_if(|refusal| {
                refusal.trial.as_ref().is_some_and(|trial| trial.origin == Origin::Adjusted)
            });
        }
        let is_whole = self.overview().is_none_or(|overview| overview.suggested_limit.is_ok());
        match trial.origin {
            _ if !is_whole => self.go(Tab::Data, false),
            // The address says which view these were left in.
            Origin::Stored { .. } | Origin::Link | Origin::Undone => {}
            Origin::Dropped if !was_whole => self.go(Tab::Plan, false),
            _ if is_other_work => self.go(Tab::Plan, false),
            _ => {}
        }
        self.keep(trial.origin, leaves_record);
    }

    /// New data takes its own requirement if it has one, and else what the user had typed.
    fn settle_requirement(
        &self,
        trial: &Trial,
        work: &mut Work,
        overview: &Overview,
        is_other_work: bool,
    ) {
        match trial.origin {
            Origin::Example(example) => {
                work.saved = Saved { limit_ms: Some(example.limit()), ..Saved::default() };
                work.is_example = true;
            }
            Origin::Link => work.saved = overview.saved.clone().unwrap_or_default(),
            Origin::Dropped | Origin::Added if is_other_work => {
                let had_no_limit = work.limit_is_suggested || work.is_example;
                (work.saved.adopted, work.saved.settings.safe) = (None, false);
                work.saved.scenarios.clear();
                work.saved.limit_ms.take_if(|_| had_no_limit);
                (work.limit_is_suggested, work.is_read_anew, work.is_example) =
                    (false, false, false);
                work.saved = overview.saved.clone().unwrap_or(work.saved.clone());
                trial.carry_changes(&self.work.saved, &mut work.saved);
                // The page's own pick for the last data is no choice of the user's.
                let own_pick = self.work.saved.limit_ms.filter(|_| self.work.limit_is_suggested);
                if own_pick.is_some() && work.saved.limit_ms == own_pick {
                    work.saved.limit_ms = overview.saved.as_ref().and_then(|saved| saved.limit_ms);
                }
            }
            _ => {}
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

/// `earlier` is the same work before this change.
fn fit_to_data(work: &mut Work, overview: &Overview, earlier: Option<&Overview>) {
    work.is_example &= work.data.files.len() == 1 && work.data.edits.is_empty();
    work.has_planning_files =
        !overview.rules.is_empty() || overview.options().any(|option| option.quote.is_some());
    // An option may come back once the data is whole.
    let Ok(limit) = overview.suggested_limit else { return };
    let is_other_path =
        earlier.is_some_and(|earlier| earlier.segments.len() != overview.segments.len());
    if work.saved.limit_ms.is_none() || work.limit_is_suggested && is_other_path {
        (work.saved.limit_ms, work.limit_is_suggested) = (Some(limit), true);
    }
    work.saved.settings.constraints.retain(|constraint| {
        overview.options().any(|o| {
            o.segment.as_ref() == Some(&constraint.segment) && o.option == constraint.option
        })
    });
    work.saved.adopted.take_if(|names| overview.plan_named(names).is_none());
}
