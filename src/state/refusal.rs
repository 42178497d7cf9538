//! Input that could not be used, and the ways to go on with it.

use super::trial::Trial;
use crate::input::{Fault, InputError, Overrides, Question, Setting};
use crate::project::Work;

pub struct Refusal {
    pub error: InputError,
    /// What was refused, for another try with a question answered.
    pub trial: Option<Trial>,
}

/// Another way to read a file that was refused.
pub struct Remedy {
    pub label: String,
    pub path: String,
    pub overrides: Overrides,
}

impl Refusal {
    pub(super) fn awaits_measurements(&self) -> bool {
        self.error.faults.iter().all(|fault| fault.question == Some(Question::Measurements))
    }

    pub fn remedies(&self, fault: &Fault, present: &Work) -> Vec<Remedy> {
        let (Some(path), Some(trial)) = (&fault.file, &self.trial) else { return Vec::new() };
        let data = trial.work(present).data;
        let remedy = |label: String, setting: Setting| {
            let mut overrides = data.overrides.get(path).cloned().unwrap_or_default();
            overrides.set(setting);
            Remedy { label, path: path.clone(), overrides }
        };
        let answers = fault.question.iter().flat_map(Question::answers);
        let mut remedies: Vec<_> =
            answers.map(|answer| remedy(answer.label, answer.setting)).collect();
        let is_first =
            self.error.faults.iter().find(|other| other.file == fault.file) == Some(fault);
        let has_others = data.files.iter().any(|file| file.path != *path);
        if is_first && has_others && fault.question != Some(Question::Measurements) {
            remedies.push(remedy("Leave this file out".into(), Setting::Skip));
        }
        remedies
    }
}
