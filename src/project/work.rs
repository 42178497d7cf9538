//! What the user has given and chosen.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::input::Saved;
use crate::input::{Edit, Overrides};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FileRef {
    /// Names its bytes, which never change.
    pub id: String,
    pub path: String,
}

impl FileRef {
    /// Whether `path` is its own, or that of a member of it.
    pub fn holds(&self, path: &str) -> bool {
        path.strip_prefix(&self.path).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Data {
    pub files: Vec<FileRef>,
    /// By path.
    pub overrides: BTreeMap<String, Overrides>,
    pub edits: Vec<Edit>,
}

impl Data {
    /// Typed quotes are data too.
    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && !self.edits.iter().any(|edit| matches!(edit, Edit::Quote { .. }))
    }

    /// Whether it is the same work as `earlier`, perhaps with changes.
    pub fn continues(&self, earlier: &Self) -> bool {
        let shares_quotes = self
            .edits
            .iter()
            .any(|edit| matches!(edit, Edit::Quote { .. }) && earlier.edits.contains(edit));
        self.files.iter().any(|file| earlier.files.contains(file))
            || shares_quotes && (self.files.is_empty() || earlier.files.is_empty())
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Work {
    pub data: Data,
    pub saved: Saved,
    /// The limit is the page's own pick, which new data may replace.
    pub limit_is_suggested: bool,
    pub is_example: bool,
    /// Its files hold rules or quotes, which the first release would misread.
    pub has_planning_files: bool,
    /// It was stored by a release that read files differently.
    #[serde(skip)]
    pub is_read_anew: bool,
    /// It asks for the safe plan, and was stored when that meant something else.
    #[serde(skip)]
    pub has_earlier_safe: bool,
}

impl Work {
    /// The first version of the stored formats that knows all of it.
    pub fn format_version(&self) -> u32 {
        let fits_version_1 = self.data.overrides.values().all(Overrides::fits_version_1)
            && self.data.edits.iter().all(Edit::fits_version_1)
            && !self.has_planning_files;
        self.saved.format_version().max(if fits_version_1 { 1 } else { 2 })
    }

    /// Its title without a file's extension, or anything that a file's name can't hold.
    pub fn file_stem(&self) -> String {
        let title = self.title();
        let is_extension = |end: &str| {
            end.len() <= 7 && end.starts_with(char::is_alphabetic) && !end.contains(' ')
        };
        let stem = title
            .rsplit_once('.')
            .filter(|parts| is_extension(parts.1))
            .map_or(&*title, |parts| parts.0);
        stem.trim_end_matches(".ddals").replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "_")
    }

    pub fn title(&self) -> String {
        let mut tops: Vec<&str> =
            self.data.files.iter().filter_map(|file| file.path.split('/').next()).collect();
        tops.dedup();
        match tops[..] {
            [] => "Typed quotes".into(),
            [only] => only.into(),
            [first, ..] => format!("{first} and {} more", tops.len() - 1),
        }
    }
}
