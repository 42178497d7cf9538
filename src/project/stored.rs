//! Work as the browser stores it between visits.

use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use super::Work;
use super::migration::{EarlierData, StoredData};
use crate::input::project::VERSION;

/// Rises when the same files may read differently.
const READER: u32 = 2;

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
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct StoredWork {
    pub version: u32,
    pub id: String,
    /// The visit that wrote it and a rising number, as in `c3-1f`. It shows when another tab has.
    pub revision: String,
    /// In ms since 1970.
    pub saved_at: f64,
    pub title: String,
    pub file_ids: Vec<String>,
    #[serde(default)]
    reader: u32,
    work: Box<RawValue>,
}

pub struct Opened {
    pub work: Work,
    /// Before version 3: what its catalogue is still to be made from.
    pub earlier: Option<EarlierData>,
}

#[derive(Deserialize)]
struct Earlier {
    #[serde(default)]
    data: StoredData,
}

impl StoredWork {
    pub fn new(work: &Work, revision: String) -> Self {
        Self {
            version: VERSION,
            reader: READER,
            id: work.id.clone(),
            revision,
            saved_at: 0.0,
            title: work.name.clone(),
            file_ids: work.catalogue.files().map(|file| file.id.clone()).collect(),
            work: to_raw_value(work).expect("plain data always serialises"),
        }
    }

    pub fn open(&self) -> Result<Opened, StoredError> {
        if self.version > VERSION {
            return Err(StoredError::Newer(self.title.clone()));
        }
        let damaged = |error: serde_json::Error| StoredError::Damaged {
            title: self.title.clone(),
            cause: error.to_string(),
        };
        let work: Work = serde_json::from_str(self.work.get()).map_err(damaged)?;
        let earlier = (self.version < 3).then(|| serde_json::from_str::<Earlier>(self.work.get()));
        let work = Work {
            id: self.id.clone(),
            name: self.title.clone(),
            is_read_anew: self.reader < READER && !work.is_example,
            predates_rollouts: self.version < 3,
            has_earlier_safe: self.version < 3 && work.saved.settings.safe,
            ..work
        };
        Ok(Opened {
            work,
            earlier: earlier.transpose().map_err(damaged)?.map(|own| own.data.into()),
        })
    }

    fn writer_and_number(&self) -> (&str, Option<u64>) {
        let (writer, number) = self.revision.split_once('-').unwrap_or((&self.revision, ""));
        (writer, u64::from_str_radix(number, 16).ok())
    }

    /// What is to be written among `existing`: a new record if another tab has written to its own
    /// since the revision `seen`, and under a title that no other record has.
    pub fn placed(mut self, seen: &str, existing: &[Self]) -> Self {
        if let Some(own) = existing.iter().find(|other| other.id == self.id) {
            let [(writer, number), (theirs, their_number)] =
                [&self, own].map(Self::writer_and_number);
            if writer == theirs && number < their_number {
                return own.clone();
            }
            if writer != theirs && own.revision != seen {
                self.id = self.revision.clone();
            }
        }
        let is_free = |title: &String| {
            existing.iter().all(|other| other.id == self.id || other.title != *title)
        };
        let numbered = (2..).map(|number| format!("{} ({number})", self.title));
        self.title =
            [self.title.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        self
    }
}
