//! What the state asks of its host.

use serde::{Deserialize, Serialize};

use super::{Attachment, Files, WorkerKey};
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
    /// The saves that have not ended. They are noted at once, so that a reload can finish them.
    Journal(Vec<Draft>),
    Remember(Remembered),
    AskForPersistence,
    DownloadText {
        name: &'static str,
        media_type: &'static str,
        text: String,
    },
    DownloadFile {
        name: &'static str,
        file: Attachment,
    },
    /// The page's address with this fragment.
    ShareLink(String),
    Print,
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

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Timer {
    /// For the proof of the solve with this number to have the cores to itself.
    HeadStart(u32),
    /// For the answer to be drawn before the frontier takes the cores.
    Breather(u32),
    /// For a worker to notice that it is to stop.
    Leaving(WorkerKey),
}

impl Timer {
    pub fn milliseconds(self) -> u32 {
        match self {
            Self::HeadStart(_) => 3000,
            Self::Breather(_) => 700,
            Self::Leaving(_) => 2000,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub record: StoredWork,
    /// The revision that this tab last saw in the record.
    pub seen: String,
}

#[derive(Clone)]
pub enum Errand {
    Save(Draft, Files),
    Open(String),
    Remove(String),
    RemoveAll,
}

/// What this tab opens after a reload.
#[derive(Debug, Clone, PartialEq)]
pub enum Remembered {
    Nothing,
    Own(String),
    /// A record that another tab may have open, so that changes go to a copy.
    Borrowed(String),
}

impl Remembered {
    /// On a tab's first visit, which remembers nothing, it is the newest.
    pub fn first_work<'a>(
        remembered: Option<&Self>,
        records: &'a [StoredWork],
    ) -> Option<&'a StoredWork> {
        match remembered {
            Some(Self::Own(id) | Self::Borrowed(id)) => {
                records.iter().find(|record| record.id == *id)
            }
            Some(Self::Nothing) => None,
            None => records.first(),
        }
    }
}
