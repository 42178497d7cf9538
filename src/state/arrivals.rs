//! New files and new ways to read the old ones, which join the line for the reader.

use super::trial::Trial;
use super::{Arrival, Incoming, Origin, Refusal, State};
use crate::input::Overrides;
use crate::project::{Batch, FileRef, Merge, Work};
use crate::worker::{Intake, Newness};

impl State {
    fn trial(&self, origin: Origin, base: Option<Work>, intake: Option<Intake>) -> Trial {
        Trial { origin, base, intake, saved_before: self.work.saved.clone(), is_approved: false }
    }

    /// It takes the place of other work that is still being opened, and waits for the user's own files.
    pub(super) fn open(&mut self, origin: Origin, work: Work, intake: Option<Intake>) {
        if work.id != self.work.id || work.id.is_empty() {
            self.refusals.clear();
        }
        self.trials.retain(Trial::is_unsaved);
        self.trials.push_back(self.trial(origin, Some(work), intake));
    }

    pub(super) fn hold(&mut self, files: Vec<Incoming>) -> Intake {
        let hold = |Incoming { path, bytes }| {
            let id = self.fresh_id();
            self.files.insert(id.clone(), bytes);
            FileRef { id, path }
        };
        let files = files.into_iter().map(hold).collect();
        Intake::Add {
            batch: Batch::new(self.fresh_id(), files),
            merge: Merge::Replace,
            newness: Newness::Never,
        }
    }

    pub(super) fn receive(&mut self, arrival: Arrival, origin: Origin) {
        let files = match arrival {
            Arrival::Coming => return self.coming.push_back(self.work.saved.clone()),
            Arrival::Files(files) => Ok(files),
            Arrival::Failed(error) => Err(error),
        };
        let saved_before = (origin != Origin::Link).then(|| self.coming.pop_front()).flatten();
        let files = match files {
            Ok(files) => files,
            Err(error) => return self.refuse(Refusal { error, trial: None }),
        };
        self.refusals.retain(|refusal| refusal.outlasts(&files));
        let intake = Some(self.hold(files));
        if origin == Origin::Link {
            return self.open(origin, Work::default(), intake);
        }
        let base = (origin == Origin::Opened).then(Work::default);
        let trial = self.trial(origin, base, intake);
        self.trials
            .push_back(Trial { saved_before: saved_before.unwrap_or(trial.saved_before), ..trial });
    }

    /// One of the catalogue's batches, with the adjustments that are still being read.
    pub fn adjusted(&self, id: &str) -> Option<&Batch> {
        let latest = self.trials.iter().rfind(|trial| trial.base.is_none() && trial.is_about(id));
        latest.map_or(self.work.catalogue.batch(id), Trial::batch)
    }

    /// It goes before any other files, which might replace the work that it is meant for.
    fn adjust(&mut self, id: &str, change: impl FnOnce(&mut Batch)) {
        let Some(mut batch) = self.adjusted(id).cloned() else { return };
        change(&mut batch);
        let place = self.trials.iter().take_while(|trial| trial.origin == Origin::Adjusted).count();
        self.refusals.retain(|refusal| {
            refusal.trial.as_ref().is_some_and(|trial| trial.origin != Origin::Adjusted)
        });
        self.trials.insert(place, self.trial(Origin::Adjusted, None, Some(Intake::Reread(batch))));
    }

    pub(super) fn overrule(&mut self, id: &str, path: String, overrides: Overrides) {
        self.questioning = None;
        let asked = |refusal: &mut Refusal| {
            refusal.trial.as_ref().is_some_and(|trial| trial.is_about(id))
                && refusal.error.faults.iter().any(|fault| fault.file.as_ref() == Some(&path))
        };
        let retried = self.refusals.extract_if(.., asked).next().and_then(|refusal| refusal.trial);
        let overrule = |batch: &mut Batch| batch.overrule(path, overrides);
        let Some(mut trial) = retried else { return self.adjust(id, overrule) };
        if let Some(batch) = trial.batch_mut() {
            overrule(batch);
        }
        self.trials.push_front(trial);
    }

    pub(super) fn add_same_packets(&mut self, id: &str, are_added: bool) {
        let files = self.overview().into_iter().flat_map(|own| own.files.iter().zip(&own.batches));
        let paths: Vec<String> = files
            .filter(|own| own.0.shares_packets && own.1 == id)
            .map(|own| own.0.path.clone())
            .collect();
        self.adjust(id, |batch| {
            for path in paths {
                // Next week's files of this shape are of the same packets too.
                let so_far = batch.overrides_of(&path);
                batch.overrule(
                    path,
                    Overrides { same_packets: are_added, is_for_shape: true, ..so_far },
                );
            }
        });
    }

    /// A member of an archive is left out, since the archive stays.
    pub(super) fn remove_file(&mut self, id: &str, path: String) {
        self.adjust(id, |batch| match batch.files.iter().position(|file| file.path == path) {
            Some(place) => drop(batch.files.remove(place)),
            None => batch.overrides.entry(path).or_default().skip = true,
        });
    }
}
