//! All that the page holds.

use std::collections::VecDeque;
use std::rc::Rc;

use super::pool::Pool;
use super::results::Results;
use super::store::Store;
use super::trial::Trial;
use super::{
    Attachment, Effect, Exploring, Files, Listing, Printing, Proposal, Questioning, Recap, Refusal,
    Sharing, Tab,
};
use crate::model::saved::Saved;
use crate::model::{Goal, Requirement};
use crate::project::{Catalogue, History, Work};
use crate::worker::{Overview, ProblemId, Request};

/// The data, once a worker has read it.
pub struct Loaded {
    pub catalogue: Catalogue,
    pub overview: Overview,
    /// Missing while options lack a segment or a cost.
    pub problem: Option<Attachment>,
    pub id: ProblemId,
}

/// What the reader has been asked.
pub struct Reading {
    pub request: Request,
    /// It is the first trial's, and not the present work's.
    pub is_trial: bool,
    pub progress: f64,
}

pub struct State {
    /// With every edit, read or not. This is what is stored.
    pub work: Work,
    pub listing: Rc<Listing>,
    pub history: History,
    pub refusals: Vec<Refusal>,
    pub(super) questioning: Option<Questioning>,
    pub recap: Option<Recap>,
    /// Something that went wrong other than with the input.
    pub notice: Option<String>,
    pub results: Results,
    pub tab: Tab,
    pub exploring: Exploring,
    /// The case whose path is on show, in place of that of the one that binds.
    pub(super) chosen_case: Option<String>,
    pub printing: Printing,
    pub sharing: Sharing,
    pub store: Store,
    pub hovering: bool,
    pub is_typing: bool,
    pub is_outdated: bool,
    pub(super) loaded: Option<Loaded>,
    /// The first is being read or reviewed.
    pub(super) trials: VecDeque<Trial>,
    pub(super) reading: Option<Reading>,
    pub(super) proposed: Option<Proposal>,
    /// The reader has crashed on the edits that are still unread.
    pub(super) has_failed_to_read: bool,
    /// For each choice of files that has yet to arrive, the settings at that moment.
    pub(super) coming: VecDeque<Saved>,
    /// Every file of this visit, so that Undo can go back to any.
    pub(super) files: Files,
    pub(super) pool: Pool,
    pub(super) effects: Vec<Effect>,

    visit: u64,
    count: u32,
}

impl State {
    /// `visit` is a random number, which keeps this tab's ids apart from every other's.
    pub fn new(cores: usize, visit: u64) -> Self {
        Self {
            work: Work::default(),
            listing: Rc::default(),
            history: History::default(),
            refusals: Vec::new(),
            questioning: None,
            recap: None,
            notice: None,
            results: Results::default(),
            tab: Tab::Plan,
            exploring: Exploring::default(),
            chosen_case: None,
            printing: Printing::No,
            sharing: Sharing::Closed,
            store: Store::default(),
            hovering: false,
            loaded: None,
            trials: VecDeque::new(),
            reading: None,
            has_failed_to_read: false,
            coming: VecDeque::new(),
            files: Files::new(),
            pool: Pool::new(cores),
            effects: Vec::new(),
            proposed: None,
            is_typing: false,
            is_outdated: false,
            visit,
            count: 0,
        }
    }

    pub(super) fn fresh_number(&mut self) -> u32 {
        self.count += 1;
        self.count
    }

    pub(super) fn fresh_id(&mut self) -> String {
        let number = self.fresh_number();
        format!("{:x}-{number:x}", self.visit)
    }

    pub(super) fn attachments(&self, request: &Request) -> Vec<Attachment> {
        request.files().into_iter().filter_map(|file| self.files.get(&file.id).cloned()).collect()
    }

    pub fn overview(&self) -> Option<&Overview> {
        self.loaded.as_ref().map(|loaded| &loaded.overview)
    }

    pub fn has_unread_edits(&self) -> bool {
        self.loaded.as_ref().map_or(!self.work.catalogue.is_empty(), |loaded| {
            loaded.catalogue != self.work.catalogue
        })
    }

    /// Whether the data may be about to change.
    pub fn is_reading(&self) -> bool {
        self.reading.is_some() || !self.coming.is_empty()
    }

    /// What the plan on show is held against: under the goal of least delay, the limit that it attains.
    pub fn requirement(&self) -> Option<Requirement> {
        let typed = self.typed_requirement()?;
        Some(Requirement {
            limit: self.shown().and_then(|shown| shown.delay).unwrap_or(typed.limit),
            ..typed
        })
    }

    pub(super) fn go(&mut self, tab: Tab, is_step: bool) {
        if std::mem::replace(&mut self.tab, tab) != tab {
            // What Stop ended stays ended, but this view has figures of its own.
            (self.exploring, self.results.stopped) = Default::default();
            Rc::make_mut(&mut self.listing).hold(false);
            self.effects.push(Effect::NoteTab { tab, is_step });
        }
    }

    /// The limit that the frontier is traced at: under the goal of least delay, the least.
    pub fn charted_limit(&self) -> Option<f64> {
        self.cheapest().and_then(|own| own.delay).or(self.work.saved.limit_ms)
    }

    pub fn has_cost_goal(&self) -> bool {
        self.work.saved.settings.goal == Goal::Cost
    }

    /// `None` until there is a whole problem to hold it against.
    pub(super) fn typed_requirement(&self) -> Option<Requirement> {
        self.loaded.as_ref()?.problem.as_ref()?;
        let saved = &self.work.saved;
        let plain =
            Requirement::new(saved.limit_ms?, saved.target.unwrap_or(Requirement::USUAL_TARGET));
        Some(plain.ok()?.under(saved.dependence))
    }
}
