//! Work as the browser stores it between visits.

use serde::{Deserialize, Serialize};

use super::Work;
use crate::input::project::VERSION;

/// Rises when the same files may read differently.
const READER: u32 = 1;

/// The record that a tab writes to, as that tab last saw it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Slot {
    pub id: String,
    pub revision: String,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum StoredError {
    #[error(
        "“{0}” was stored by a newer version of this page, and has been left as it is. Reload to get that version."
    )]
    Newer(String),
    #[error("The stored work “{title}” is damaged ({cause}), and has been left as it is.")]
    Damaged { title: String, cause: String },
}

/// Every version keeps these outer fields, so that an older page can list a newer one's work and
/// leave its files alone.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct StoredWork {
    pub version: u32,
    pub id: String,
    /// Changes with every save, which shows when another tab has written here.
    pub revision: String,
    /// In ms since 1970.
    pub saved_at: f64,
    pub title: String,
    pub file_ids: Vec<String>,
    #[serde(default)]
    reader: u32,
    work: serde_json::Value,
}

impl StoredWork {
    pub fn new(work: &Work, id: String, revision: String, saved_at: f64) -> Self {
        let file_ids = work.data.files.iter().map(|file| file.id.clone()).collect();
        let title = work.title();
        Self {
            version: work.format_version(),
            reader: READER,
            id,
            revision,
            saved_at,
            title,
            file_ids,
            work: serde_json::to_value(work).expect("plain data always serialises"),
        }
    }

    pub fn open(&self) -> Result<Work, StoredError> {
        if self.version > VERSION {
            return Err(StoredError::Newer(self.title.clone()));
        }
        let opened = |work: Work| Work {
            is_read_anew: self.reader < READER && !work.is_example,
            has_earlier_safe: self.version < 3 && work.saved.settings.safe,
            ..work
        };
        let damaged = |error: serde_json::Error| StoredError::Damaged {
            title: self.title.clone(),
            cause: error.to_string(),
        };
        Work::deserialize(&self.work).map(opened).map_err(damaged)
    }

    pub fn slot(&self) -> Slot {
        Slot { id: self.id.clone(), revision: self.revision.clone() }
    }

    /// A revision begins with the name of the visit that wrote it.
    fn writer(&self) -> Option<&str> {
        self.revision.split('-').next()
    }

    /// As it is to be written among `existing`: as a new record if another tab has written to its
    /// own since the revision `seen`, and under a title that no other record has.
    pub fn placed(mut self, seen: &str, existing: &[Self]) -> Self {
        let is_taken = |other: &Self| other.revision != seen && other.writer() != self.writer();
        if existing.iter().any(|other| other.id == self.id && is_taken(other)) {
            self.id = self.revision.clone();
        }
        let is_free = |title: &String| {
            existing.iter().all(|other| other.id == self.id || other.title != *title)
        };
        let numbered = (2..).map(|number| format!("{} ({number})", self.title));
        let titles = [self.title.clone()].into_iter().chain(numbered);
        let own = existing.iter().find(|other| other.id == self.id).map(|own| own.title.clone());
        let kept = own.filter(|own| own.starts_with(&format!("{} (", self.title)));
        self.title = kept.into_iter().chain(titles).find(is_free).unwrap_or_default();
        self
    }
}
