//! What the user has given and chosen, which the browser stores between visits.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::input::Saved;
use crate::input::{Edit, Overrides};

/// Version 2 adds overrides and a dependence, which version 1 would ignore. Work without any stays at 1.
const VERSION: u32 = 2;
/// Rises when the same files may read differently.
const READER: u32 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FileRef {
    /// Names its bytes, which never change.
    pub id: String,
    pub path: String,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Data {
    pub files: Vec<FileRef>,
    /// By path.
    pub overrides: BTreeMap<String, Overrides>,
    pub edits: Vec<Edit>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Work {
    pub data: Data,
    pub saved: Saved,
    /// The limit is the page's own pick, which new data may replace.
    pub limit_is_suggested: bool,
    pub is_example: bool,
    /// It was stored by a release that read files differently.
    #[serde(skip)]
    pub is_read_anew: bool,
}

impl Work {
    pub fn title(&self) -> String {
        let mut tops: Vec<&str> =
            self.data.files.iter().filter_map(|file| file.path.split('/').next()).collect();
        tops.dedup();
        match tops[..] {
            [] => "No data".into(),
            [only] => only.into(),
            [first, ..] => format!("{first} and {} more", tops.len() - 1),
        }
    }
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
            version: if work.data.overrides.values().all(Overrides::fits_version_1)
                && work.saved.dependence.is_independent()
            {
                1
            } else {
                VERSION
            },
            reader: READER,
            id,
            revision,
            saved_at,
            title,
            file_ids,
            work: serde_json::to_value(work).expect("plain data always serialises"),
        }
    }

    pub fn open(&self) -> Result<Work, String> {
        if self.version > VERSION {
            return Err(format!(
                "“{}” was stored by a newer version of this page, and has been left as it is. Reload to get that version.",
                self.title
            ));
        }
        let opened =
            |work: Work| Work { is_read_anew: self.reader < READER && !work.is_example, ..work };
        Work::deserialize(&self.work).map(opened).map_err(|error| {
            format!(
                "The stored work “{}” is damaged ({error}), and has been left as it is.",
                self.title
            )
        })
    }
}
