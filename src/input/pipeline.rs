//! Reads each file in turn, and decides what becomes of those that hold no measurements.

use std::cell::RefCell;

use super::asking::fault::{Fault, InputError, MOST_FAULTS};
use super::asking::file_shape::{StandingAnswer, remember};
use super::asking::glimpse::{Glimpse, Yield};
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
use super::unpack::source::Document;
use super::unpack::source::{Source, promises_data};
use super::unpack::{Unpacked, unpack};
use crate::model::limits;
use crate::numeric::order::SharedSort;

pub struct Reader<'a> {
    /// The user's choices for a file's path.
    pub overrides: &'a dyn Fn(&str) -> Overrides,
    /// What the user has said of earlier files' shapes.
    pub answers: &'a [StandingAnswer],
    /// Hears the share that is done.
    pub progress: &'a dyn Fn(f64),
    pub decoder: Decoder<'a>,
}

impl Default for Reader<'_> {
    fn default() -> Self {
        Self {
            overrides: &|_| Overrides::default(),
            answers: &[],
            progress: &|_| (),
            decoder: &decode::decode,
        }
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

    /// The earlier answers, with those that were given for these documents' shapes built on them.
    fn answers_among(&self, documents: &[Document]) -> Vec<StandingAnswer> {
        let mut given: Vec<_> = documents
            .iter()
            .map(|own| (own, (self.overrides)(&own.path)))
            .filter(|own| own.1.is_for_shape)
            .collect();
        given.sort_by_number(|own| own.1.number.into());
        let mut answers = self.answers.to_vec();
        for (document, own) in
            given.into_iter().filter(|own| own.1.about_shape() != Overrides::default())
        {
            let Some(shape) = document::shape(document, self.decoder) else { continue };
            let earlier = answers
                .iter()
                .find(|other| other.shape == shape)
                .map(|other| other.overrides.clone());
            remember(
                &mut answers,
                StandingAnswer {
                    shape,
                    overrides: own.about_shape().or(earlier.unwrap_or_default()),
                },
            );
        }
        answers
    }

    /// How the one document at `path` would be read, with its doubts as cautions.
    pub fn glimpse(&self, sources: Vec<Source>, path: &str) -> Result<Glimpse, Fault> {
        let documents = unpack(sources, &|_| false, self.decoder)?.documents;
        let document = documents
            .into_iter()
            .find(|own| own.path == path)
            .ok_or_else(|| Fault::new("This file can't be opened."))?;
        let sketch = RefCell::default();
        let context = Context {
            overrides: &Overrides { as_read: true, is_for_shape: false, ..(self.overrides)(path) },
            samples_before: 0,
            bundled: false,
            is_named_summary: false,
            progress: &|_| (),
            sketch: Some(&sketch),
        };
        let outcome = document::read(document, context, self.answers, self.decoder);
        let outcome = outcome
            .map(|reading| Yield::from(&reading))
            .map_err(|refusal| refusal.into_faults(path).remove(0));
        Ok(Glimpse { columns: sketch.into_inner(), outcome })
    }

    fn read_for(&self, sources: Vec<Source>, wanted: Wanted) -> Result<Dataset, InputError> {
        let Unpacked { documents, mut faults, mut notes, skipped } =
            unpack(sources, &|path| (self.overrides)(path).skip, self.decoder)?;
        let (mut readings, documents) = published::extract(documents, &mut faults);
        let all_bytes: usize = documents.iter().map(|document| document.bytes.len()).sum();
        let answers = self.answers_among(&documents);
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
                sketch: None,
                progress: &|share| {
                    (self.progress)((done_bytes as f64 + share * size as f64) / all_bytes as f64)
                },
            };
            match document::read(document, context, &answers, self.decoder) {
                Ok(reading) => {
                    samples += reading.stored_samples();
                    limits::SAMPLES.check(samples)?;
                    readings.push(reading);
                }
                Err(Refusal::NoData(reason)) if bundled => unread.push(Unread { path, reason }),
                Err(Refusal::Foreign(reason)) if bundled && !promises_data(&path) => {
                    unread.push(Unread { path, reason })
                }
                Err(refusal) => faults.extend(refusal.into_faults(&path)),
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
