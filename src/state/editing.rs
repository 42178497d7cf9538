//! Changes that need no reading to be accepted. Each is part of the work at once, and is stored.

use std::rc::Rc;

use super::{Effect, Origin, Refusal, Sharing, State};
use crate::input::{Edit, Saved};
use crate::model::Goal;
use crate::project::Work;

const UNDO_STEPS: usize = 100;

impl State {
    pub(super) fn remember(&mut self, work: Work) {
        if !work.data.is_empty() {
            self.history.drain(..self.history.len().saturating_sub(UNDO_STEPS));
            self.history.push(work);
        }
    }

    pub(super) fn accept(&mut self, work: Work) {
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
        work.saved.settings.safe &= work.saved.settings.goal == Goal::Cost;
        if work.saved.adopted == self.work.saved.adopted
            && work.saved.scenarios == self.work.saved.scenarios
        {
            work.saved.adopted = None;
        }
        self.accept(work);
    }
}

/// Keeps pins, exclusions and scenarios on the options that they name.
fn follow_renaming(saved: &mut Saved, edit: &Edit) {
    let mut all_settings = vec![&mut saved.settings];
    for scenario in &mut saved.scenarios {
        scenario
            .plan
            .iter_mut()
            .for_each(|chosen| edit.rename(&mut chosen.segment, &mut chosen.option));
        all_settings.push(&mut scenario.settings);
    }
    for constraint in all_settings.into_iter().flat_map(|settings| &mut settings.constraints) {
        edit.rename(&mut constraint.segment, &mut constraint.option);
    }
    saved.adopted = None;
}
