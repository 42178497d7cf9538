//! What the input names and gives no samples for. A segment that dropped out would make the path
//! shorter, and its plan too good to be true.

use std::collections::HashSet;

use crate::input::asking::fault::quoted;
use crate::input::dataset::Dataset;
use crate::input::document::NOT_TEXT;
use crate::input::reading::account::{Note, Unmeasured, priced_only};

use super::price_list::Listed;
use crate::input::unpack::source::{file_name, promises_data, split_extension};
use crate::input::values::name::{loosely, tidy_name};

/// A file that came along with others, and holds no measurements.
pub struct Unread {
    pub path: String,
    /// Completes "It …".
    pub reason: String,
}

fn folder_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |parts| parts.0)
}

impl Unread {
    pub fn note(&self) -> Note {
        let text = format!("Left out, because it {}.", self.reason);
        Note { is_caution: promises_data(&self.path), ..Note::new(&self.path, text) }
    }

    fn cause(&self) -> String {
        format!("{} {}.", self.path, self.reason)
    }

    fn segment(&self) -> String {
        tidy_name(file_name(folder_of(&self.path)))
    }

    fn is_named(&self, name: &str) -> bool {
        loosely(split_extension(file_name(&self.path)).0) == loosely(name)
    }
}

pub fn find(dataset: &mut Dataset, prices: &[Listed], unread: &[Unread]) {
    let mut known: HashSet<String> =
        dataset.entries.iter().filter_map(|entry| entry.segment.as_deref()).map(loosely).collect();
    let measured = known.clone();
    let mut unused: Vec<&Listed> = Vec::new();
    let loose = dataset.entries.iter().find(|own| own.segment.is_none() && own.cost.is_none());
    let unplaced = loose.map_or(String::new(), |own| {
        format!(
            " If {} does, name that file after the options that it passed through.",
            quoted(&own.option)
        )
    });
    for listed in prices.iter().filter(|listed| !listed.used) {
        let (segment, option) = (listed.name.segment.as_deref(), &listed.name.option);
        let is_within = |file: &&Unread| {
            segment.is_none_or(|segment| {
                loosely(&file.segment()) == loosely(segment) || file.is_named(segment)
            })
        };
        let own_file = unread.iter().filter(is_within).find(|file| file.is_named(option));
        let Some(segment) = segment.map(str::to_owned).or(own_file.map(Unread::segment)) else {
            unused.push(listed);
            continue;
        };
        if known.insert(loosely(&segment)) {
            let cause = own_file.or(unread.iter().find(is_within)).map_or(
                format!("{} names it, but no file measures it.{unplaced}", listed.file),
                Unread::cause,
            );
            dataset.unmeasured.push(Unmeasured { segment, option: None, cause });
        } else if measured.contains(&loosely(&segment)) {
            match own_file {
                Some(file) => dataset.unmeasured.push(Unmeasured {
                    segment,
                    option: Some(option.clone()),
                    cause: file.cause(),
                }),
                None => unused.push(listed),
            }
        }
    }
    if let Some(first) = unused.first() {
        dataset
            .notes
            .push(priced_only(&first.file, unused.iter().map(|listed| &listed.name.option)));
    }

    // With no list of segments, a folder beside the segments' folders names one too.
    if prices.iter().all(|listed| listed.name.segment.is_none()) {
        let names_segment = |folder: &&str| measured.contains(&loosely(file_name(folder)));
        let parents: HashSet<&str> = dataset
            .files
            .iter()
            .map(|file| folder_of(&file.path))
            .filter(names_segment)
            .map(folder_of)
            .collect();
        for file in unread
            .iter()
            .filter(|file| file.reason != NOT_TEXT && folder_of(&file.path).contains('/'))
        {
            if parents.contains(folder_of(folder_of(&file.path)))
                && known.insert(loosely(&file.segment()))
            {
                dataset.unmeasured.push(Unmeasured {
                    segment: file.segment(),
                    option: None,
                    cause: file.cause(),
                });
            }
        }
    }
}
