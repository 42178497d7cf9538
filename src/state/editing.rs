//! Changes that need no reading to be accepted. Each is part of the work at once, and is stored.

use std::rc::Rc;

use super::{Effect, Exploring, Origin, Refusal, Sharing, State};
use crate::analysis::ways_out::{Change, WayOut};
use crate::input::{Edit, Saved};
use crate::model::settings::Settings;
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

    pub(super) fn edit(&mut self, mut edits: Vec<Edit>) {
        edits.iter_mut().for_each(|edit| self.listing.use_known_spelling(edit));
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
        self.exploring = Exploring::default();
        self.accept(work);
    }

    pub(super) fn change(&mut self, change: impl FnOnce(&mut Saved)) {
        let mut work = self.work.clone();
        change(&mut work.saved);
        if work.saved == self.work.saved {
            return;
        }
        work.limit_is_suggested &= work.saved.limit_ms == self.work.saved.limit_ms;
        work.has_earlier_safe = false;
        // A picked plan stays on show while only its judging changes.
        let (before, now) = (&self.work.saved, &work.saved);
        let Settings { margin, survival, .. } = before.settings;
        let settings = Settings { margin, survival, ..now.settings.clone() };
        let asked = Saved { settings, scenarios: before.scenarios.clone(), ..now.clone() };
        if now.adopted == before.adopted && asked != *before {
            work.saved.adopted = None;
        }
        self.exploring.opened = None;
        self.accept(work);
    }

    pub(super) fn take_way_out(&mut self, WayOut(changes): &WayOut) {
        self.change(|saved| {
            for &change in changes {
                match change {
                    Change::Limit(0, limit) => saved.limit_ms = Some(limit),
                    Change::Target(0, target) => saved.target = Some(target),
                    Change::Limit(index, limit) => saved
                        .settings
                        .also
                        .get_mut(index - 1)
                        .into_iter()
                        .for_each(|own| own.limit = limit),
                    Change::Target(index, target) => saved
                        .settings
                        .also
                        .get_mut(index - 1)
                        .into_iter()
                        .for_each(|own| own.target = target),
                    Change::Budget(budget) => saved.settings.budget = Some(budget),
                }
            }
        });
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
