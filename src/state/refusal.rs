//! Input that could not be used, and the ways to go on with it.

use super::trial::Trial;
use super::{Incoming, State};
use crate::input::{Fault, InputError, Overrides, Question, Setting};

pub struct Refusal {
    pub error: InputError,
    /// What was refused, for another try with a question answered.
    pub trial: Option<Trial>,
}

/// Another way to read a file that was refused.
pub struct Remedy {
    pub label: String,
    pub batch: String,
    pub path: String,
    pub overrides: Overrides,
}

impl Refusal {
    /// Whether a click may yet make it readable.
    fn is_open(&self) -> bool {
        self.error.faults.iter().any(|fault| !self.remedies(fault).is_empty())
    }

    /// An open question stays beside new files, unless they are its own files again.
    pub(super) fn outlasts(&self, files: &[Incoming]) -> bool {
        let own = self.trial.iter().filter_map(Trial::batch).flat_map(|batch| &batch.files);
        let paths: std::collections::HashSet<_> = own.map(|file| &file.path).collect();
        self.is_open() && !files.iter().any(|new| paths.contains(&new.path))
    }

    /// Its faults, without those that only repeat an earlier file's question; and how many files each stands for.
    pub fn distinct_faults(&self) -> Vec<(&Fault, usize)> {
        let mut all: Vec<(&Fault, usize)> = Vec::new();
        for fault in &self.error.faults {
            let is_alike = |own: &Fault| {
                own.question.is_some() && own.question == fault.question && own.file != fault.file
            };
            match all.iter_mut().find(|own| is_alike(own.0)) {
                Some(first) => first.1 += 1,
                None => all.push((fault, 1)),
            }
        }
        all
    }

    pub fn remedies(&self, fault: &Fault) -> Vec<Remedy> {
        let Some((path, batch)) =
            fault.file.as_ref().zip(self.trial.as_ref().and_then(Trial::batch))
        else {
            return Vec::new();
        };
        let remedy = |label: String, setting: Setting| {
            let mut overrides = batch.overrides_of(path);
            overrides.is_for_shape |= setting != Setting::Skip;
            overrides.set(setting);
            Remedy { label, batch: batch.id.clone(), path: path.clone(), overrides }
        };
        let answers = fault.question.iter().flat_map(Question::answers);
        let mut remedies: Vec<_> =
            answers.map(|answer| remedy(answer.label, answer.setting)).collect();
        let is_first =
            self.error.faults.iter().find(|other| other.file == fault.file) == Some(fault);
        let has_others = batch.files.iter().any(|file| file.path != *path);
        if is_first && has_others && fault.question != Some(Question::Measurements) {
            remedies.push(remedy("Leave this file out".into(), Setting::Skip));
        }
        remedies
    }
}

impl State {
    pub(super) fn refuse(&mut self, refusal: Refusal) {
        self.refusals.retain(Refusal::is_open);
        self.refusals.push(refusal);
    }
}
