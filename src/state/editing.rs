//! Changes that need no reading to be accepted. Each is part of the work at once, and is stored.

use std::rc::Rc;

use super::{Exploring, Refusal, Sharing, State};
use crate::analysis::ways_out::{Change, WayOut};
use crate::input::tidy_name;
use crate::model::saved::Saved;
use crate::model::settings::Settings;
use crate::model::{Requirement, Stated};
use crate::project::{Edit, Work};

/// For work that begins with no file.
const NAME_OF_QUOTES: &str = "Quoted options";

impl State {
    pub(super) fn accept(&mut self, work: Work) {
        let before = std::mem::replace(&mut self.work, work);
        self.history.remember(before);
        if self.listing.removal.is_some() {
            Rc::make_mut(&mut self.listing).removal = None;
        }
        (self.sharing, self.is_typing, self.recap) = (Sharing::Closed, false, None);
        self.save();
    }

    pub(super) fn rename(&mut self, name: &str) {
        let name = tidy_name(name);
        if !name.is_empty() && name != self.work.name {
            self.accept(Work { name, is_example: false, ..self.work.clone() });
        }
    }

    pub(super) fn edit(&mut self, mut edits: Vec<Edit>) {
        edits.iter_mut().for_each(|edit| self.listing.use_known_spelling(edit));
        if edits.is_empty() {
            return;
        }
        let mut work = Work { is_example: false, ..self.work.clone() };
        // Even a refusal makes a new listing, which the fields then go back to.
        let mut listing = (*self.listing).clone();
        let outcome = edits
            .iter()
            .try_for_each(|edit| work.catalogue.apply(edit))
            .and_then(|()| listing.apply(&edits));
        if let Err(fault) = outcome {
            self.listing = Rc::new(listing);
            return self.refuse(Refusal { error: fault.into(), trial: None });
        }
        self.refusals.retain(|refusal| refusal.trial.is_some());
        if work.id.is_empty() {
            (work.id, work.name) = (self.fresh_id(), NAME_OF_QUOTES.into());
        }
        edits.iter().for_each(|edit| follow_renaming(&mut work.saved, edit));
        self.exploring = Exploring::default();
        self.accept(work);
        self.listing = Rc::new(listing);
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
        let settings = Settings { safe: before.settings.safe, ..now.settings.clone() };
        let is_same_question =
            Saved { settings, adopted: before.adopted.clone(), ..now.clone() } == *before;
        if now.adopted == before.adopted && asked != *before {
            work.saved.adopted = None;
        }
        self.exploring.opened = None;
        // It stays true while only the plan on show changes.
        let recap = self.recap.take().filter(|_| is_same_question);
        self.accept(work);
        self.recap = recap;
    }

    pub(super) fn take_way_out(&mut self, WayOut(changes): &WayOut) {
        let mut cases = self.overview().map_or(Vec::new(), |overview| overview.cases.clone());
        let before = cases.clone();
        self.change(|saved| {
            for &change in changes {
                let (stated, set): (_, &dyn Fn(&mut Requirement)) = match change {
                    Change::Budget(budget) => {
                        saved.settings.budget = Some(budget);
                        continue;
                    }
                    Change::Limit(Stated::Main, limit) => {
                        saved.limit_ms = Some(limit);
                        continue;
                    }
                    Change::Target(Stated::Main, target) => {
                        saved.target = Some(target);
                        continue;
                    }
                    Change::Limit(stated, limit) => (stated, &move |own| own.limit = limit),
                    Change::Target(stated, target) => (stated, &move |own| own.target = target),
                };
                let own = match stated {
                    Stated::Own(case) => {
                        cases.get_mut(case.0).and_then(|own| own.requirement.as_mut())
                    }
                    _ => stated.further().and_then(|index| saved.settings.also.get_mut(index)),
                };
                own.into_iter().for_each(set);
            }
        });
        let changed = cases.into_iter().zip(before).filter(|(new, old)| new != old);
        self.edit(
            changed
                .map(|(own, _)| Edit::Require { case: own.name, requirement: own.requirement })
                .collect(),
        );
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
