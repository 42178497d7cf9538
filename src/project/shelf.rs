//! What a catalogue's batches hold, and the data set that it makes of them.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::catalogue::{Batch, Catalogue, Provision, Series};
use super::edit::Delays;
use crate::input::{
    Dataset, Entry, Fault, InputError, Note, OptionName, Origin, Unmeasured, pool, priced_only,
};
use crate::model::Samples;

/// Batches as they were read, so that an edit needs no second reading.
#[derive(Default)]
pub struct Shelf(Vec<(Batch, Dataset)>);

/// A catalogue's options with their samples.
pub struct Assembled {
    pub dataset: Dataset,
    /// For each of its files, the batch that it came in.
    pub batches: Vec<String>,
}

/// Finds the samples that a catalogue's options refer to.
pub(super) struct Lookup<'a>(HashMap<[Option<&'a str>; 4], &'a Arc<Samples>>);

impl Lookup<'_> {
    pub fn series(&self, Series { batch, name, case }: &Series) -> Option<Arc<Samples>> {
        let key =
            [Some(batch.as_str()), name.segment.as_deref(), Some(&name.option), case.as_deref()];
        self.0.get(&key).map(|&found| found.clone())
    }

    pub fn samples(&self, provision: &Provision) -> Result<Option<Arc<Samples>>, Fault> {
        if let Some(quote) = &provision.quote {
            return Ok(Some(Samples::quoted(quote.clone())?.into()));
        }
        let parts: Vec<_> =
            provision.series.iter().filter_map(|series| self.series(series)).collect();
        (!parts.is_empty()).then(|| pool(&parts)).transpose()
    }
}

impl Shelf {
    pub fn get(&self, batch: &Batch) -> Option<&Dataset> {
        self.0.iter().find(|held| held.0 == *batch).map(|held| &held.1)
    }

    /// Reads it, unless that has been done.
    pub fn stock(
        &mut self,
        batch: &Batch,
        read: impl FnOnce() -> Result<Dataset, InputError>,
    ) -> Result<(), InputError> {
        if self.get(batch).is_none() {
            self.0.push((batch.clone(), read()?));
        }
        Ok(())
    }

    pub fn retain(&mut self, is_wanted: impl Fn(&Batch) -> bool) {
        self.0.retain(|held| is_wanted(&held.0));
    }

    fn of<'a>(
        &'a self,
        catalogue: &'a Catalogue,
    ) -> impl Iterator<Item = (&'a Batch, &'a Dataset)> {
        catalogue.batches.iter().filter_map(|batch| Some((batch, self.get(batch)?)))
    }

    pub(super) fn lookup<'a>(&'a self, batches: impl Iterator<Item = &'a Batch>) -> Lookup<'a> {
        let entries = batches.filter_map(|batch| Some((batch, self.get(batch)?))).flat_map(
            |(batch, read)| {
                read.entries.iter().map(|own| {
                    (
                        [
                            Some(batch.id.as_str()),
                            own.segment.as_deref(),
                            Some(&own.option),
                            own.case.as_deref(),
                        ],
                        &own.samples,
                    )
                })
            },
        );
        Lookup(entries.collect())
    }

    /// Every batch of the catalogue must have been stocked.
    pub fn assemble(&self, catalogue: &Catalogue) -> Result<Assembled, Fault> {
        let lookup = self.lookup(catalogue.batches.iter());
        let (rules, unmeasured) = (catalogue.rules.clone(), catalogue.unmeasured.clone());
        let (mut dataset, mut lacking) = (
            Dataset { rules, unmeasured, rollout: catalogue.rollout.clone(), ..Dataset::default() },
            Vec::new(),
        );
        for own in &catalogue.options {
            match lookup.samples(&own.samples)? {
                Some(samples) => dataset.entries.push(own.with(samples)),
                None => lacking.push(own),
            }
        }
        dataset.spare_prices = lacking.iter().map(|own| own.with(())).collect();
        dataset.complete();
        let measured: HashSet<OptionName> = dataset.entries.iter().map(Into::into).collect();
        lacking.retain(|&own| {
            let is_leg = |leg: &Entry| leg.samples.is_empty() && leg.option == own.option;
            !(measured.contains(&own.into())
                || own.segment.is_none() && dataset.entries.iter().any(is_leg))
        });
        lacking.dedup_by(|a, b| a.is_same_option(b));
        account_for_lacking(&mut dataset, &lacking);

        let mut batches = Vec::new();
        let used: HashMap<_, _> = (catalogue.options.iter())
            .flat_map(|own| {
                own.samples
                    .series
                    .iter()
                    .map(move |series| ((series.batch.as_str(), &series.name, &series.case), own))
            })
            .collect();
        for (batch, read) in self.of(catalogue) {
            let files = |is_used: bool| {
                let alike = read.origins.iter().filter(|own| {
                    used.contains_key(&(batch.id.as_str(), &own.name, &own.case)) == is_used
                });
                alike.flat_map(|own| &own.files).collect::<HashSet<_>>()
            };
            // What was said of a file goes once all its samples have.
            let spent = &files(false) - &files(true);
            let is_live =
                |note: &&Note| !spent.contains(&note.file) && !note.is_about_spare_prices();
            dataset.notes.extend(read.notes.iter().filter(is_live).cloned());
            dataset
                .files
                .extend(read.files.iter().filter(|file| !spent.contains(&file.path)).cloned());
            dataset.origins.extend(read.origins.iter().filter_map(|own| {
                let option = used.get(&(batch.id.as_str(), &own.name, &own.case))?;
                Some(Origin { name: (*option).into(), ..own.clone() })
            }));
            batches.resize(dataset.files.len(), batch.id.clone());
        }
        if let Some((_, first)) = self.of(catalogue).next() {
            (dataset.saved, dataset.name) = (first.saved.clone(), first.name.clone());
        }
        dataset.settle();
        Ok(Assembled { dataset, batches })
    }
}

/// A segment that has lost its samples must not drop out of the path.
fn account_for_lacking(dataset: &mut Dataset, lacking: &[&Entry<Provision>]) {
    let measured: HashSet<_> = dataset.entries.iter().map(|own| own.segment.clone()).collect();
    let mut left_out = Vec::new();
    for own in lacking {
        let is_named = |known: &Unmeasured| {
            Some(&known.segment) == own.segment.as_ref()
                && known.option.as_ref().is_none_or(|name| *name == own.option)
        };
        match own.segment.clone().filter(|_| !measured.contains(&own.segment)) {
            _ if dataset.unmeasured.iter().any(is_named) => {}
            Some(segment) => {
                let cause = "Its options' names and prices are kept.".into();
                dataset.unmeasured.push(Unmeasured { segment, option: None, cause });
            }
            None => left_out.push(&own.option),
        }
    }
    dataset.notes.extend((!left_out.is_empty()).then(|| priced_only("Prices", left_out)));
}
