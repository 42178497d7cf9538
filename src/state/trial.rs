//! A change of files that takes effect only once a worker has read it.

use crate::input::{Overrides, Saved};
use crate::project::{FileRef, Slot, Work};
use crate::study::examples::Example;

/// Where a change comes from, which decides what it replaces and how it is stored.
#[derive(Debug, Clone, PartialEq)]
pub enum Origin {
    /// Another problem replaces the data; anything less is added to it.
    Dropped,
    Added,
    /// A file is read differently, or removed.
    Adjusted,
    Example(Example),
    Link,
    /// From this record, which the tab may write to if it is its own.
    Stored {
        slot: Slot,
        is_own: bool,
    },
    Undone,
    Closed,
}

#[derive(Clone)]
pub enum Step {
    Add(Vec<FileRef>),
    Overrule { path: String, overrides: Overrides },
    Remove(String),
}

/// It holds steps and not their outcome, so that edits made meanwhile are kept.
#[derive(Clone)]
pub struct Trial {
    pub origin: Origin,
    /// `None` for the present work, as it is when the trial ends.
    pub base: Option<Work>,
    pub steps: Vec<Step>,
    /// The present work's, when the user began this.
    pub saved_before: Saved,
}

impl Trial {
    pub fn work(&self, present: &Work) -> Work {
        let mut work = self.base.as_ref().unwrap_or(present).clone();
        let data = &mut work.data;
        for step in &self.steps {
            match step {
                Step::Add(files) => {
                    data.files.retain(|old| files.iter().all(|new| new.path != old.path));
                    data.overrides.retain(|path, _| !files.iter().any(|new| new.holds(path)));
                    data.files.extend_from_slice(files);
                }
                Step::Overrule { path, overrides } => {
                    drop(data.overrides.insert(path.clone(), overrides.clone()))
                }
                Step::Remove(id) => data.files.retain(|file| file.id != *id),
            }
        }
        work
    }

    /// How many files it added last.
    pub fn newest_files(&self) -> usize {
        let count =
            |step: &Step| if let Step::Add(files) = step { Some(files.len()) } else { None };
        self.steps.iter().rev().find_map(count).unwrap_or(0)
    }

    /// Whether it is the user's own, and would be lost with the page.
    pub fn is_unsaved(&self) -> bool {
        matches!(self.origin, Origin::Dropped | Origin::Added | Origin::Adjusted | Origin::Undone)
    }

    /// Gives `saved` whatever the user has changed since beginning this.
    pub fn carry_changes(&self, now: &Saved, saved: &mut Saved) {
        fn carry<T: Clone + PartialEq>(before: &T, now: &T, into: &mut T) {
            if before != now {
                into.clone_from(now);
            }
        }
        let before = &self.saved_before;
        carry(&before.limit_ms, &now.limit_ms, &mut saved.limit_ms);
        carry(&before.target, &now.target, &mut saved.target);
        carry(&before.dependence, &now.dependence, &mut saved.dependence);
        carry(&before.settings, &now.settings, &mut saved.settings);
    }
}
