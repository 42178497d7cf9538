//! The page's state, and every way in which it changes.

mod crew;
mod exports;
mod follow_up;
mod keeping;
mod loading;
mod results;
mod solving;

use std::collections::HashMap;
use std::rc::Rc;

use web_sys::Blob;
use yew::Callback;

pub use crew::Purpose;
use crew::{Crew, LaneId};
pub use exports::{Export, Sharing};
pub use follow_up::FRONTIER;
pub use keeping::{Keeping, StorageEvent};
pub use loading::{Origin, Proposal, Refusal};
pub use results::{Check, Results};

use super::browser::intake::Arrival;
use super::lane::{Heard, Signal};
use crate::input::Saved;
use crate::input::{Edit, Overrides};
use crate::model::{Plan, Requirement};
use crate::study::examples::Example;
use crate::workbench::{Overview, Work};

pub const USUAL_TARGET: f64 = 0.99;

pub enum Action {
    Files(Arrival, Origin),
    Example(Example),
    Edit(Edit),
    Overrule {
        path: String,
        overrides: Overrides,
    },
    RemoveFile(String),
    CancelReading,
    /// Changes the requirement, the settings or the plan on show.
    Change(Box<dyn FnOnce(&mut Saved)>),
    /// Shows another plan than the search's own; `None` goes back to that.
    Adopt(Option<Plan>),
    Undo,
    Stop,
    /// Does what Stop left undone.
    Resume,
    Compare,
    /// Opens a segment's list of options, or closes it.
    Toggle(usize),
    CheckAgainst(Arrival),
    Export(Export),
    Shared(Sharing),
    Storage(StorageEvent),
    Notify(String),
    Dismiss,
    Hovering(bool),
    HeadStartOver,
    Signal(LaneId, Signal),
}

impl Action {
    pub fn change(change: impl FnOnce(&mut Saved) + 'static) -> Self {
        Self::Change(Box::new(change))
    }
}

/// The data, once a worker has read it.
#[derive(Clone)]
pub struct Loaded {
    pub overview: Rc<Overview>,
    /// Missing while options lack a segment or a cost.
    problem: Option<Blob>,
    /// Tells the workers' caches one problem from another.
    number: u32,
}

pub struct State {
    pub work: Work,
    pub loaded: Option<Loaded>,
    pub history: Vec<Work>,
    /// A change of data that a worker is reading. Until it succeeds, the old data stays.
    pub pending: Option<Proposal>,
    pub refusal: Option<Refusal>,
    /// Something that went wrong other than with the input.
    pub notice: Option<String>,
    pub results: Results,
    pub open_segment: Option<usize>,
    pub sharing: Sharing,
    pub keeping: Keeping,
    pub hovering: bool,
    pub dispatch: Callback<Action>,
    /// Every file of this visit, by id, so that Undo can go back to any.
    blobs: HashMap<String, Blob>,
    crew: Crew,
    /// How many have been ordered. Only the latest is ever heard.
    reads: u32,
}

impl State {
    pub fn new(dispatch: Callback<Action>) -> Self {
        let state = Self {
            work: Work::default(),
            loaded: None,
            history: Vec::new(),
            pending: None,
            refusal: None,
            notice: None,
            results: Results::default(),
            open_segment: None,
            sharing: Sharing::Closed,
            keeping: Keeping::default(),
            hovering: false,
            blobs: HashMap::new(),
            crew: Crew::new(&dispatch),
            reads: 0,
            dispatch,
        };
        state.open_first_work();
        state
    }

    pub fn overview(&self) -> Option<&Overview> {
        self.loaded.as_ref().map(|loaded| &*loaded.overview)
    }

    /// `None` until there is a whole problem to hold it against.
    pub fn requirement(&self) -> Option<Requirement> {
        self.loaded.as_ref()?.problem.as_ref()?;
        let saved = &self.work.saved;
        let plain = Requirement::new(saved.limit_ms?, saved.target.unwrap_or(USUAL_TARGET));
        Some(plain.ok()?.under(saved.dependence))
    }

    /// A handler that dispatches the action that `make` returns.
    pub fn on<E: 'static>(&self, make: impl Fn(E) -> Action + 'static) -> Callback<E> {
        self.dispatch.reform(make)
    }

    pub fn apply(&mut self, action: Action) {
        match action {
            Action::Files(arrival, origin) => self.receive(arrival, origin),
            Action::Example(example) => self.fetch_example(example),
            Action::Edit(edit) => self.edit(edit),
            Action::Overrule { path, overrides } => self.overrule(path, overrides),
            Action::RemoveFile(id) => self.remove_file(&id),
            Action::CancelReading => self.cancel_reading(),
            Action::Change(change) => self.change(change),
            Action::Adopt(plan) => self.adopt(plan),
            Action::Undo => self.undo(),
            Action::Stop => self.stop(),
            Action::Resume => self.resume(),
            Action::Compare => self.compare(),
            Action::Toggle(segment) => {
                self.open_segment = Some(segment).filter(|_| self.open_segment != Some(segment))
            }
            Action::CheckAgainst(arrival) => self.check_against(arrival),
            Action::Export(export) => self.export(export),
            Action::Shared(sharing) => self.sharing = sharing,
            Action::Storage(event) => self.storage_event(event),
            Action::Notify(notice) => self.notice = Some(notice),
            Action::Dismiss => (self.refusal, self.notice) = (None, None),
            Action::HeadStartOver => self.results.head_start = None,
            Action::Hovering(hovering) => self.hovering = hovering,
            Action::Signal(lane, signal) => match self.crew.lane(lane).hear(signal) {
                Some(Heard::Reply(purpose, message)) if purpose.is_about_files() => {
                    self.hear_about_files(purpose, *message)
                }
                Some(Heard::Reply(purpose, message)) => self.hear_result(purpose, message.value),
                Some(Heard::Crash(reason, lost)) => self.crashed(&reason, &lost),
                None => {}
            },
        }
        self.follow_up();
    }

    fn crashed(&mut self, reason: &str, lost: &[Purpose]) {
        if lost.contains(&Purpose::Read)
            || lost.iter().any(|purpose| matches!(purpose, Purpose::Example(_)))
        {
            self.pending = None;
        }
        if lost.contains(&Purpose::Link) {
            self.sharing = Sharing::Closed;
        }
        if lost.iter().any(|purpose| !purpose.is_about_files()) {
            self.stop();
        }
        self.notice = Some(format!(
            "A background worker crashed ({reason}), and a new one takes its place. Your data and the best plan so far are kept. If it happens again, the data may be too large for this browser, or the page may need a reload."
        ));
    }
}
