//! A change of files that takes effect only once a worker has read it.

use crate::model::saved::Saved;
use crate::project::{Batch, Work};
use crate::study::examples::Example;
use crate::worker::Intake;

/// Where a change comes from, which decides what it replaces and how it is stored.
#[derive(Debug, Clone, PartialEq)]
pub enum Origin {
    /// A project or another whole path is work of its own; anything less is for the present work.
    Dropped,
    Added,
    /// Chosen as work of its own.
    Opened,
    /// A file is read differently, or removed.
    Adjusted,
    Example(Example),
    Link,
    Stored {
        revision: String,
    },
    Closed,
}

/// It holds the intake and not its outcome, so that edits made meanwhile are kept.
#[derive(Clone)]
pub struct Trial {
    pub origin: Origin,
    /// `None` for the present work, as it is when the trial ends.
    pub base: Option<Work>,
    pub intake: Option<Intake>,
    /// The present work's, when the user began this.
    pub saved_before: Saved,
    /// The user has seen what it changes, and applied it.
    pub is_approved: bool,
}

impl Trial {
    pub fn batch(&self) -> Option<&Batch> {
        self.intake.as_ref().map(Intake::batch)
    }

    pub fn batch_mut(&mut self) -> Option<&mut Batch> {
        self.intake.as_mut().map(Intake::batch_mut)
    }

    pub fn is_about(&self, batch: &str) -> bool {
        self.batch().is_some_and(|own| own.id == batch)
    }

    /// Whether it is the user's own, and would be lost with the page.
    pub fn is_unsaved(&self) -> bool {
        matches!(self.origin, Origin::Dropped | Origin::Added | Origin::Opened | Origin::Adjusted)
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
