//! Reads each file in turn, and decides what becomes of those that hold no measurements.

use super::asking::fault::{Fault, InputError, MOST_FAULTS};
use super::asking::overrides::Overrides;
use super::assemble;
use super::assemble::Wanted;
use super::assemble::unmeasured::Unread;
use super::dataset::Dataset;
use super::decode::{self, Decoder};
use super::document;
use super::formats::published;
use super::reading::account::{FileReading, Note};
use super::reading::{Context, Refusal};
use super::unpack::source::{Source, promises_data};
use super::unpack::{Unpacked, unpack};
use crate::model::limits;

pub struct Reader<'a> {
    /// The user's choices for a file's path.
    pub overrides: &'a dyn Fn(&str) -> Overrides,
    /// Hears the share that is done.
    pub progress: &'a dyn Fn(f64),
    pub decoder: Decoder<'a>,
}

impl Default for Reader<'_> {
    fn default() -> Self {
        Self { overrides: &|_| Overrides::default(), progress: &|_| (), decoder: &decode::decode }
    }
}

impl Reader<'_> {
    /// Reads all sources as one data set.
    pub fn read(&self, sources: Vec<Source>) -> Result<Dataset, InputError> {
        self.read_for(sources, Wanted::Measurements)
    }

    /// The same for files that are only a part of the data, such as new prices.
    pub fn read_part(
        &self,
        sources: Vec<Source>,
        has_options: bool,
    ) -> Result<Dataset, InputError> {
        self.read_for(
            sources,
            if has_options { Wanted::AnythingForOptions } else { Wanted::Anything },
        )
    }

    fn read_for(&self, sources: Vec<Source>, wanted: Wanted) -> Result<Dataset, InputError> {
        let Unpacked { documents, mut faults, mut notes, skipped } =
            unpack(sources, &|path| (self.overrides)(path).skip, self.decoder)?;
        let (mut readings, documents) = published::extract(documents, &mut faults);
        let all_bytes: usize = documents.iter().map(|document| document.bytes.len()).sum();
        let (mut done_bytes, mut samples, mut unread) = (0, 0, Vec::new());
        for document in documents {
            let (path, bundled, size) =
                (document.path.clone(), document.bundled, document.bytes.len());
            if bundled && document::is_prose(&path) {
                notes.push(Note::new(&path, "Left out, because it describes the data."));
                continue;
            }
            let context = Context {
                overrides: &(self.overrides)(&path),
                samples_before: samples,
                bundled,
                is_named_summary: document::is_named_summary(&path),
                progress: &|share| {
                    (self.progress)((done_bytes as f64 + share * size as f64) / all_bytes as f64)
                },
            };
            match document::read(document, context, self.decoder) {
                Ok(reading) => {
                    samples += reading.stored_samples();
                    limits::SAMPLES.check(samples)?;
                    readings.push(reading);
                }
                Err(Refusal::NoData(reason)) if bundled => unread.push(Unread { path, reason }),
                Err(Refusal::Foreign(reason)) if bundled && !promises_data(&path) => {
                    unread.push(Unread { path, reason })
                }
                Err(Refusal::NoData(reason) | Refusal::Foreign(reason)) => {
                    faults.push(Fault::new(format!("This file {reason}.")).in_file(&path))
                }
                Err(Refusal::Faults(found)) => {
                    faults.extend(found.into_iter().map(|fault| fault.in_file(&path)))
                }
            }
            if faults.len() >= MOST_FAULTS {
                break;
            }
            done_bytes += size;
        }
        InputError::unless_empty(faults)?;
        notes.extend(unread.iter().map(Unread::note));
        notes.extend(skipped.iter().map(|path| Note::new(path, "Left out, as you chose.")));
        let mut dataset = assemble::assemble(readings, notes, &unread, wanted)?;
        dataset.files.extend(skipped.into_iter().map(|path| FileReading {
            path,
            is_skipped: true,
            ..FileReading::default()
        }));
        Ok(dataset)
    }
}
