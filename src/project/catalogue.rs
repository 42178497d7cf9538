//! The options of a piece of work, each with its price and where its samples came from.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::edit::{Delays, Edit};
use crate::input::{
    Dataset, Entry, Fault, GivenRule, OptionName, Overrides, Passage, Rollout, StandingAnswer,
    Unmeasured, legs,
};
use crate::model::{Quote, Samples};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FileRef {
    /// Names its bytes, which never change.
    pub id: String,
    pub path: String,
}

/// Files that came together, and are read together.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Batch {
    pub id: String,
    pub files: Vec<FileRef>,
    /// By path.
    pub overrides: BTreeMap<String, Overrides>,
    /// The column that names the cases, in all its files.
    #[serde(default)]
    pub cases: Option<String>,
    /// What the user had said of earlier files' shapes when it came.
    #[serde(default)]
    pub answers: Vec<StandingAnswer>,
    /// An earlier release stored it, so a doubt is a caution, and must not keep the work from opening.
    #[serde(default)]
    pub is_taken_as_read: bool,
}

impl Batch {
    pub fn new(id: String, files: Vec<FileRef>) -> Self {
        Self { id, files, ..Self::default() }
    }

    pub fn overrides_of(&self, path: &str) -> Overrides {
        let own = self.overrides.get(path).cloned().unwrap_or_default();
        Overrides {
            cases: self.cases.clone(),
            as_read: own.as_read || self.is_taken_as_read,
            ..own
        }
    }

    /// A choice of cases holds for all its files, since prices and samples must agree on them.
    pub fn overrule(&mut self, path: String, mut overrides: Overrides) {
        self.cases = overrides.cases.take();
        if overrides.is_for_shape {
            overrides.number = self.overrides.values().map(|own| own.number).max().unwrap_or(0) + 1;
        }
        self.overrides.insert(path, overrides);
    }

    /// For files that are read once, and not kept.
    #[cfg(any(test, not(target_arch = "wasm32")))]
    pub fn named(name: &str) -> Self {
        Self::new(name.into(), vec![FileRef { id: name.into(), path: name.into() }])
    }

    /// A name for work that begins with it.
    pub fn title(&self) -> Option<String> {
        let mut tops: Vec<&str> =
            self.files.iter().filter_map(|file| file.path.split('/').next()).collect();
        tops.dedup();
        Some(match tops[..] {
            [] => return None,
            [only] => only.into(),
            [first, ..] => format!("{first} and {} more", tops.len() - 1),
        })
    }
}

/// One option's samples in a batch, by the name that they have there.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub batch: String,
    pub name: OptionName,
    #[serde(default)]
    pub case: Option<String>,
}

/// An option's delays. With neither series nor a quote, it only keeps its name and price.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Provision {
    /// Several are pooled.
    pub series: Vec<Series>,
    pub quote: Option<Quote>,
    /// What files called it before the user renamed it, and so what next week's will.
    pub aliases: Vec<OptionName>,
}

impl Delays for Provision {
    fn from_quote(samples: Samples) -> Self {
        Self { quote: samples.quote().cloned(), ..Self::default() }
    }

    fn is_quote(&self) -> bool {
        self.quote.is_some()
    }

    fn is_empty(&self) -> bool {
        self.series.is_empty() && self.quote.is_none()
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Catalogue {
    /// Oldest first.
    pub batches: Vec<Batch>,
    /// In the path's order.
    pub options: Vec<Entry<Provision>>,
    pub rules: Vec<GivenRule>,
    pub unmeasured: Vec<Unmeasured>,
    #[serde(default)]
    pub rollout: Rollout,
}

impl Catalogue {
    pub fn is_empty(&self) -> bool {
        self.batches.is_empty() && self.options.is_empty()
    }

    pub fn batch(&self, id: &str) -> Option<&Batch> {
        self.batches.iter().find(|batch| batch.id == id)
    }

    pub fn files(&self) -> impl Iterator<Item = &FileRef> {
        self.batches.iter().flat_map(|batch| &batch.files)
    }

    fn exchange(&mut self, dataset: &mut Dataset<Provision>) {
        std::mem::swap(&mut self.options, &mut dataset.entries);
        std::mem::swap(&mut self.rules, &mut dataset.rules);
        std::mem::swap(&mut self.unmeasured, &mut dataset.unmeasured);
        std::mem::swap(&mut self.rollout, &mut dataset.rollout);
    }

    /// Lends its parts to what works on any data set.
    pub(super) fn as_dataset<T>(&mut self, work: impl FnOnce(&mut Dataset<Provision>) -> T) -> T {
        let mut dataset = Dataset::default();
        self.exchange(&mut dataset);
        let outcome = work(&mut dataset);
        self.exchange(&mut dataset);
        outcome
    }

    /// Changes nothing if it fails.
    pub fn apply(&mut self, edit: &Edit) -> Result<(), Fault> {
        let mut edited = self.clone();
        edited.note_aliases(edit);
        // A project file keeps no aliases, and a loose file's name says nothing of where it was placed.
        if let Edit::Rename { from, to } = edit
            && from.segment != to.segment
            && from.option != to.option
        {
            edited.rollout.remember_passage(Passage { named: from.clone(), means: to.clone() });
        }
        edited.as_dataset(|dataset| {
            // The edit may be about an option that so far only a measurement across segments names.
            dataset.add_legs(Provision::default);
            dataset.apply(edit)
        })?;
        edited.options.retain(|own| {
            own.cost.is_some()
                || !own.samples.is_empty()
                || self.options.iter().any(|old| old.is_same_option(own))
        });
        edited.options.iter_mut().for_each(|own| {
            let name = OptionName::from(&*own);
            own.samples.aliases.retain(|alias| *alias != name);
        });
        *self = edited;
        Ok(())
    }

    fn note_aliases(&mut self, edit: &Edit) {
        for own in &mut self.options {
            let is_across =
                own.cost.is_none() && legs(own.segment.as_deref(), &own.option).is_some();
            let is_renamed = match edit {
                Edit::Rename { .. } | Edit::RenameSegment { .. } if is_across => true,
                Edit::Rename { from, .. } => from.names(own),
                Edit::RenameSegment { from, .. } => own.segment.as_ref() == Some(from),
                _ => false,
            };
            let name = is_renamed.then(|| OptionName::from(&*own));
            own.samples.aliases.extend(name.filter(|name| !own.samples.aliases.contains(name)));
        }
    }
}
