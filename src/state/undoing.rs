//! Undo and Redo, each of which puts a whole earlier work in the present one's place.

use std::rc::Rc;

use super::{Exploring, Sharing, State};
use crate::project::Work;

impl State {
    /// Files that are still being read or reviewed are the last change.
    pub(super) fn undo(&mut self) {
        if self.trials.iter().any(|trial| trial.is_unsaved()) {
            return self.cancel_reading();
        }
        if let Some(work) = self.history.undo(&self.work) {
            self.return_to(work);
        }
    }

    pub(super) fn redo(&mut self) {
        if let Some(work) = self.history.redo(&self.work) {
            self.return_to(work);
        }
    }

    pub(super) fn return_to(&mut self, work: Work) {
        self.show(work);
        self.save();
    }

    pub(super) fn show(&mut self, work: Work) {
        let before = std::mem::replace(&mut self.work, work);
        let is_other_work = before.id != self.work.id || self.work.catalogue.is_empty();
        if is_other_work {
            self.leave(&before);
            self.loaded = None;
        }
        let (listing, overview) =
            (Rc::make_mut(&mut self.listing), self.loaded.as_ref().map(|own| &own.overview));
        listing.removal = None;
        if overview.is_none()
            || self.loaded.as_ref().is_some_and(|own| own.catalogue == self.work.catalogue)
        {
            listing.refill(overview, is_other_work);
        }
        (self.exploring, self.sharing, self.recap) = (Exploring::default(), Sharing::Closed, None);
    }
}
