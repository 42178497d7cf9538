//! What the state asks of its host.

use serde::{Deserialize, Serialize};

use super::{Attachment, Files, Tab, Timer, WorkerKey};
use crate::project::StoredWork;
use crate::worker::Request;

pub enum Effect {
    Worker(WorkerKey, WorkerOrder),
    /// Ends in `Event::Elapsed`.
    Wait(Timer),
    /// Looks for the linked project; else this tab's own work; else the newest.
    FindFirstWork,
    OpenLink,
    /// Once the work is the user's own, a reload must open that and not the link.
    ForgetLink,
    /// Ends in `StorageEvent::Done`. One is under way at a time.
    Storage(Errand),
    /// The saves that have not ended. They are noted at once, so that the next visit can finish them.
    Journal(Vec<Draft>),
    Remember(Remembered),

    DownloadText {
        name: String,
        media_type: &'static str,
        text: String,
    },
    DownloadFile {
        name: String,
        file: Attachment,
    },
    /// The page's address with this fragment.
    ShareLink(String),
    /// Once the page has been drawn.
    Print,
    /// Puts the view in the address. With `is_step`, Back returns to the last one.
    NoteTab {
        tab: Tab,
        is_step: bool,
    },
}

pub enum WorkerOrder {
    /// Unless it is running already.
    Start,
    /// `is_urgent` puts it before the next drawing.
    Send {
        request: Box<Request>,
        attachments: Vec<Attachment>,
        is_urgent: bool,
    },
    /// It then signals a crash, which shows that its memory is free.
    AskToStop,
    End,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Draft {
    pub record: StoredWork,
    /// The revision that this tab last saw in the record.
    pub seen: String,
}

#[derive(Clone)]
pub enum Errand {
    Save(Draft, Files),
    List,
    Open(String),
    /// Opens the present work as another tab has left it.
    Follow(String),
    /// Hands back what it has removed.
    Remove(String),
    Discard(String),
    RemoveAll,
}

/// What this tab opens after a reload.
#[derive(Debug, Clone, PartialEq)]
pub enum Remembered {
    Nothing,
    Work(String),
}

impl Remembered {
    /// On a tab's first visit, which remembers nothing, it is the newest.
    pub fn first_work<'a>(
        remembered: Option<&Self>,
        records: &'a [StoredWork],
    ) -> Option<&'a StoredWork> {
        match remembered {
            Some(Self::Work(id)) => records.iter().find(|record| record.id == *id),
            Some(Self::Nothing) => None,
            None => records.first(),
        }
    }
}
