//! Every way in which the state changes.

use super::{Attachment, Bundle, Decision, Origin, Place, Tab, Timer, Tryout, WorkerKey};
use crate::analysis::ways_out::WayOut;
use crate::input::{InputError, Overrides};
use crate::model::saved::Saved;
use crate::model::{SegmentIndex, Selection};
use crate::project::{Edit, StoredWork};
use crate::study::examples::Example;
use crate::worker::Reply;

pub enum Event {
    Start,
    Files(Arrival, Origin),
    Example(Example),
    /// They name options as the listing does, and are undone together.
    Edit(Vec<Edit>),
    /// Whether the focus is in the listing, whose rows then stay put.
    Editing(bool),
    Overrule {
        batch: String,
        path: String,
        overrides: Overrides,
    },
    /// For all of a batch's files that may hold the same packets.
    SamePackets {
        batch: String,
        are_added: bool,
    },
    /// Shows what a file would give, or ends that.
    TryOut(Option<Tryout>),
    RemoveFile {
        batch: String,
        path: String,
    },
    /// About the files under review.
    Decide(Decision),
    Rename(String),
    /// Whether a field holds text that it has yet to report.
    Typing(bool),
    CancelReading,
    /// Changes the requirement, the settings or the plan on show.
    Change(Box<dyn FnOnce(&mut Saved)>),
    /// Shows another plan than the search's own; `None` goes back to that.
    Adopt(Option<Selection>),
    ShowSafe,
    TakeWayOut(WayOut),
    /// The user has chosen a view.
    Go(Tab),
    /// The address names one, after a reload or Back.
    Addressed(Tab),
    /// The browser has begun or ended printing.
    Printing(bool),
    Undo,
    Redo,
    Stop,
    /// Does what Stop left undone.
    Resume,
    Compare,
    WorkOutPrices,
    /// Keeps the plan on show under this name, in place of any other that has it.
    KeepScenario(String),
    OpenScenario(usize),
    /// Shows this case's path and evidence; `None` goes back to the one that binds.
    ViewCase(Option<String>),
    /// The pointer or the focus has come to a tile, or left it.
    Point(Place),
    Leave(Place),
    /// Opens a tile's menu, or closes it.
    Open(Option<Place>),
    /// Unfolds a segment's options, or folds them.
    Toggle(SegmentIndex),
    CheckAgainst(Arrival),
    Export(Export),
    Shared(Sharing),
    Storage(StorageEvent),
    Notify(String),
    /// The site no longer has this release's code.
    Outdated,
    DismissNotice,
    DismissRefusal(usize),
    DismissRecap,
    Hovering(bool),
    Elapsed(Timer),
    Signal(WorkerKey, Signal),
}

impl Event {
    pub fn change(change: impl FnOnce(&mut Saved) + 'static) -> Self {
        Self::Change(Box::new(change))
    }

    pub fn edit(edit: Edit) -> Self {
        Self::Edit(vec![edit])
    }
}

pub struct Incoming {
    pub path: String,
    pub bytes: Attachment,
}

pub enum Arrival {
    /// The user has chosen files, and one of the others will follow.
    Coming,
    Files(Vec<Incoming>),
    Failed(InputError),
}

pub enum Signal {
    Reply(Box<Reply>, Option<Attachment>),
    /// With the reason.
    Crash(String),
}

#[derive(Clone, Copy)]
pub enum Export {
    Template,
    Csv,
    Json,
    Project,
    Link,
    Print,
}

#[derive(Clone, PartialEq)]
pub enum Sharing {
    Closed,
    Ready { url: String, copied: bool },
    TooLong,
}

pub enum StorageEvent {
    Listed(Result<Vec<StoredWork>, StorageFailure>),
    /// The work to start with.
    Found(Bundle),
    /// The first work has been looked for.
    Started,
    Done(Result<ErrandDone, StorageFailure>),
    Open(String),
    /// Leaves the work stored, and shows the first screen.
    Close,
    /// Stores the present work as it is.
    Keep,
    Remove(String),
    /// Undoes the last `Remove`.
    Restore,
    RemoveAll,
    /// Another tab has written or removed a record.
    ChangedElsewhere,
    LinkChanged,
    /// The address holds no project any more.
    LinkLeft,
}

/// Lists of records are of all that are left, newest first.
pub enum ErrandDone {
    /// With the record as it was written.
    Saved(StoredWork, Vec<StoredWork>),
    Opened(Bundle),
    Listed(Vec<StoredWork>),
    Removed(Option<Bundle>, Vec<StoredWork>),
}

#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub enum StorageFailure {
    #[error("it is full")]
    Full,
    #[error("a newer version of this page has changed it")]
    Newer,
    #[error("it is blocked or unavailable")]
    Blocked,
    #[error("it has been deleted, in whole or in part")]
    Gone,
}
