//! Stored work of versions 1 and 2, which was a pile of files with a list of edits.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::catalogue::{Batch, Catalogue, FileRef};
use super::changes::Merge;
use super::edit::Edit;
use super::shelf::Shelf;
use crate::input::{Fault, OptionName, Overrides};

/// As it was stored.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct StoredData {
    files: Vec<FileRef>,
    overrides: BTreeMap<String, Overrides>,
    edits: Vec<Edit>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct EarlierData {
    /// A question that its files now raise is answered in its overrides.
    pub batch: Batch,
    edits: Vec<Edit>,
}

impl From<StoredData> for EarlierData {
    fn from(StoredData { files, overrides, edits }: StoredData) -> Self {
        Self {
            batch: Batch { overrides, is_taken_as_read: true, ..Batch::new("first".into(), files) },
            edits,
        }
    }
}

impl EarlierData {
    /// Its batch must be on the shelf. Also returns why any edit no longer applies.
    pub fn catalogue(&self, shelf: &Shelf) -> Result<(Catalogue, Vec<Fault>), Fault> {
        let mut catalogue = match self.batch.files.is_empty() {
            true => Catalogue::default(),
            false => Catalogue::default().with_batch(&self.batch, Merge::Replace, shelf)?.0,
        };
        let faults =
            self.edits.iter().filter_map(|edit| replay(&mut catalogue, edit).err()).collect();
        Ok((catalogue, faults))
    }
}

/// A file that came after a segment was renamed knows it by its new name.
fn replay(catalogue: &mut Catalogue, edit: &Edit) -> Result<(), Fault> {
    let within = |name: &String| {
        let options = catalogue.options.iter().filter(|own| own.segment.as_ref() == Some(name));
        options.map(OptionName::from).collect::<Vec<_>>()
    };
    if let Edit::RenameSegment { from, to } = edit
        && from != to
        && !within(from).is_empty()
    {
        for later in within(to) {
            catalogue.apply(&Edit::assignment(later, from.clone()))?;
        }
    }
    catalogue.apply(edit)
}
