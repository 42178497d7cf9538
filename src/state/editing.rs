//! Changes that need no reading to be accepted. Each is part of the work at once, and is stored.

use std::rc::Rc;

use super::{Effect, Origin, Refusal, Sharing, State};
use crate::input::{Edit, Saved};
use crate::project::Work;

const UNDO_STEPS: usize = 100;

impl State {
    pub(super) fn remember(&mut self, work: Work) {
        if !work.data.files.is_empty() {
            self.history.drain(..self.history.len().saturating_sub(UNDO_STEPS));
            self.history.push(work);
        }
    }

    fn accept(&mut self, work: Work) {
        let before = std::mem::replace(&mut self.work, work);
        self.remember(before);
        // It was made on what is on show, which an Undo that is still being read would throw away.
        self.trials.retain(|trial| trial.origin != Origin::Undone);
        self.sharing = Sharing::Closed;
        self.save();
        if self.store.failure.is_none() {
            self.effects.push(Effect::ForgetLink);
        }
    }

    pub(super) fn edit(&mut self, edits: Vec<Edit>) {
        if edits.is_empty() {
            return;
        }
        // Even a refusal makes a new listing, which the fields then go back to.
        let mut listing = (*self.listing).clone();
        let outcome = listing.apply(&edits);
        self.listing = Rc::new(listing);
        if let Err(fault) = outcome {
            return self.refusal = Some(Refusal { error: fault.into(), trial: None });
        }
        self.refusal.take_if(|refusal| refusal.trial.is_none());
        let mut work = Work { is_example: false, ..self.work.clone() };
        edits.iter().for_each(|edit| follow_renaming(&mut work.saved, edit));
        work.data.edits.extend(edits);
        self.open_segment = None;
        self.accept(work);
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
        self.accept(work);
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
