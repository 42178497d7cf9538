//! A trial that has been read becomes the work.

use std::rc::Rc;

use super::page::Loaded;
use super::trial::Trial;
use super::{Exploring, Origin, Recap, Sharing, State, Tab};
use crate::input::split_extension;
use crate::model::saved::Saved;
use crate::project::{Batch, Changes, Work};
use crate::worker::Overview;

impl State {
    /// Ends the first trial. `changes` are there if it adds files to the present work.
    pub(super) fn land(&mut self, loaded: Option<Loaded>, changes: Option<Changes>) {
        let Some(trial) = self.trials.pop_front() else { return };
        let loaded = loaded.filter(|loaded| !loaded.catalogue.is_empty());
        let was_whole = self.typed_requirement().is_some();
        let is_revision = changes.is_some() || trial.origin == Origin::Adjusted;
        let work = match &loaded {
            Some(loaded) => self.outcome(&trial, loaded, is_revision),
            None => Work::default(),
        };
        let is_other_work = work.id != self.work.id;
        let recap = match changes {
            Some(changes) => Some(self.recap_of(&changes)).filter(|_| was_whole),
            None => self
                .removed_file(&trial)
                .map(|path| Recap { text: format!("Removed {path}."), plan: None }),
        };
        let before = std::mem::replace(&mut self.work, work);
        if before.catalogue != self.work.catalogue {
            self.exploring = Exploring::default();
        }
        if is_other_work {
            self.leave(&before);
        }
        if before != self.work {
            self.history.remember(before);
        }
        let overview = loaded.as_ref().map(|loaded| &loaded.overview);
        Rc::make_mut(&mut self.listing).refill(overview, is_other_work);
        (self.loaded, self.sharing, self.recap) = (loaded, Sharing::Closed, recap);
        let is_whole = self.overview().is_none_or(|overview| overview.suggested_limit.is_ok());
        match trial.origin {
            _ if !is_whole => self.go(Tab::Data, false),
            // The address says which view these were left in.
            Origin::Stored { .. } | Origin::Link => {}
            Origin::Dropped if !was_whole => self.go(Tab::Plan, false),
            _ if is_other_work => self.go(Tab::Plan, false),
            _ => {}
        }
        self.keep(trial.origin);
    }

    fn removed_file<'a>(&'a self, trial: &Trial) -> Option<&'a String> {
        let after = trial.batch().filter(|_| trial.origin == Origin::Adjusted)?;
        let before = self.work.catalogue.batch(&after.id)?;
        before.files.iter().find(|file| !after.files.contains(file)).map(|file| &file.path)
    }

    /// What was about this work goes with it.
    pub(super) fn leave(&mut self, work: &Work) {
        let is_for_it = |trial: &Trial| trial.origin == Origin::Adjusted;
        self.refusals.retain(|refusal| !refusal.trial.as_ref().is_some_and(is_for_it));
        self.trials.retain(|trial| !is_for_it(trial));
        (self.store.is_behind, self.chosen_case) = (false, None);
        if work.is_untouched_example() {
            self.store.discard(&work.id);
        }
    }

    fn outcome(&mut self, trial: &Trial, loaded: &Loaded, is_revision: bool) -> Work {
        let Loaded { catalogue, overview, .. } = loaded;
        let mut work = match (&trial.origin, &trial.base) {
            _ if is_revision => Work { is_example: false, ..self.work.clone() },
            (Origin::Stored { .. }, Some(stored)) => stored.clone(),
            _ => Work { id: self.fresh_id(), ..self.new_work(trial, overview) },
        };
        work.catalogue = catalogue.clone();
        fit_to_data(&mut work, overview, self.overview().filter(|_| is_revision));
        work
    }

    /// New data takes its own requirement if it has one, and else what the user had typed.
    fn new_work(&self, trial: &Trial, overview: &Overview) -> Work {
        let title =
            overview.name.clone().or(trial.batch().and_then(Batch::title)).unwrap_or_default();
        let mut work = Work { name: title.replacen(".ddals.json", "", 1), ..Work::default() };
        match trial.origin {
            Origin::Example(example) => {
                (work.saved.limit_ms, work.is_example) = (Some(example.limit()), true);
                work.name = split_extension(&title).0.trim_end_matches(".ddals").into();
            }
            Origin::Link => work.saved = overview.saved.clone().unwrap_or_default(),
            _ => {
                let Work { saved: present, limit_is_suggested, is_example, .. } = &self.work;
                let mut typed = Saved { adopted: None, scenarios: Vec::new(), ..present.clone() };
                typed.settings.safe = false;
                typed.limit_ms.take_if(|_| *limit_is_suggested || *is_example);
                work.saved = overview.saved.clone().unwrap_or(typed);
                let own_limit = work.saved.limit_ms;
                trial.carry_changes(present, &mut work.saved);
                // The page's own pick for the last data is no choice of the user's.
                if *limit_is_suggested {
                    work.saved.limit_ms = own_limit;
                }
            }
        }
        work
    }
}

/// `earlier` is the same work before this change.
pub(super) fn fit_to_data(work: &mut Work, overview: &Overview, earlier: Option<&Overview>) {
    // An option may come back once the data is whole.
    let Ok(limit) = overview.suggested_limit else { return };
    let is_other_path =
        earlier.is_some_and(|earlier| earlier.listed().len() != overview.listed().len());
    if work.saved.limit_ms.is_none() || work.limit_is_suggested && is_other_path {
        (work.saved.limit_ms, work.limit_is_suggested) = (Some(limit), true);
    }
    work.saved.settings.constraints.retain(|constraint| overview.offers(constraint));
    work.saved.adopted.take_if(|names| overview.plan_named(names).is_none());
}
