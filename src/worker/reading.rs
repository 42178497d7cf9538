//! From the page's files and edits to a data set.

use std::collections::HashSet;

use super::{Channel, Dropped, Reply};
use crate::input::{Dataset, Edit, Fault, InputError, Note, OptionName, Reader, Source};
use crate::project::{Data, FileRef};

/// `first` is the attachment that holds the data's first file.
pub fn read_attached(
    data: &Data,
    first: usize,
    channel: &dyn Channel,
) -> Result<Dataset, InputError> {
    if data.files.is_empty() {
        return Ok(Dataset::default());
    }
    let source = |(index, file): (usize, &FileRef)| {
        let bytes = channel.attachment(first + index).map_err(|fault| fault.in_file(&file.path))?;
        Ok::<_, Fault>(Source::new(&file.path, bytes))
    };
    let sources = data.files.iter().enumerate().map(source).collect::<Result<_, _>>()?;
    let reader = Reader {
        overrides: &|path| data.overrides.get(path).cloned().unwrap_or_default(),
        progress: &|share| channel.send(Reply::Reading(share)),
        decoder: &|order, bytes| channel.decode(order, bytes),
    };
    reader.read(sources)
}

/// A file that came after a segment was renamed knows it by its new name.
fn replay(dataset: &mut Dataset, edit: &Edit) -> Result<(), Fault> {
    let has =
        |name: &String| dataset.entries.iter().any(|entry| entry.segment.as_ref() == Some(name));
    if let Edit::RenameSegment { from, to } = edit
        && from != to
        && has(from)
    {
        let later = dataset.entries.iter().filter(|entry| entry.segment.as_ref() == Some(to));
        for option in later.map(|entry| entry.option.clone()).collect::<Vec<_>>() {
            let [from, to] = [to, from].map(|segment| OptionName {
                segment: Some(segment.clone()),
                option: option.clone(),
            });
            dataset.apply(&Edit::Rename { from, to })?;
        }
    }
    dataset.apply(edit)
}

/// Whether they are nothing but further options for some of the open segments.
fn extends(dataset: &Dataset, open: &[OptionName]) -> bool {
    let known: HashSet<_> = open.iter().map(|name| (&name.segment, &name.option)).collect();
    let segments: HashSet<_> = open.iter().map(|name| &name.segment).collect();
    let named: HashSet<_> = dataset.entries.iter().map(|entry| &entry.segment).collect();
    let is_new =
        dataset.entries.iter().all(|entry| !known.contains(&(&entry.segment, &entry.option)));
    let is_part = named.len() < segments.len() || segments.len() == 1;
    is_new && is_part && !named.is_empty() && named.is_subset(&segments) && dataset.saved.is_none()
}

/// A price list is no other problem, even if its quotes could stand alone.
fn is_all_quoted(dataset: &Dataset) -> bool {
    dataset.entries.iter().all(|entry| entry.samples.quote().is_some())
}

/// Keeps the last files that were read, so that an edit needs no second reading.
#[derive(Default)]
pub struct Reading(Option<(Data, Dataset)>);

impl Reading {
    pub fn edited(
        &mut self,
        data: &Data,
        first: usize,
        channel: &dyn Channel,
    ) -> Result<Dataset, InputError> {
        let unedited = Data { edits: Vec::new(), ..data.clone() };
        let mut dataset = match &self.0 {
            Some((held, dataset)) if *held == unedited => dataset.clone(),
            _ => {
                let dataset = read_attached(&unedited, first, channel)?;
                self.0.insert((unedited, dataset)).1.clone()
            }
        };
        for edit in &data.edits {
            // It may name an option that another reading of the files no longer has.
            if let Err(fault) = replay(&mut dataset, edit) {
                dataset
                    .notes
                    .push(Note::new("Your changes", format!("One no longer applies. {fault}")));
            }
        }
        Ok(dataset)
    }

    /// The data to go on with: the dropped files alone if they are another problem, or else all.
    pub fn after_drop(
        &mut self,
        data: Data,
        dropped: &Dropped,
        channel: &dyn Channel,
    ) -> Result<(Data, Dataset), InputError> {
        let older = data.files.len().saturating_sub(dropped.count);
        let mut alone =
            Data { files: data.files[older..].to_vec(), edits: Vec::new(), ..data.clone() };
        alone.overrides.retain(|path, _| data.files[older..].iter().any(|file| file.holds(path)));
        let read = self.edited(&alone, older, channel);
        let replaces = match &read {
            Ok(dataset) if !dropped.open.is_empty() && extends(dataset, &dropped.open) => false,
            // Rules alone wait for their options, whichever come first.
            Ok(dataset)
                if older > 0
                    && (dataset.entries.is_empty() || dropped.open.is_empty())
                    && dataset.saved.is_none() =>
            {
                false
            }
            _ if dropped.is_on_example => true,
            Ok(dataset) if is_all_quoted(dataset) => dataset.saved.is_some(),
            Ok(dataset) => dataset.problem().is_ok() || dataset.saved.is_some(),
            Err(_) => false,
        };
        if replaces {
            return Ok((alone, read?));
        }
        self.edited(&data, 0, channel).map(|dataset| (data, dataset))
    }
}
