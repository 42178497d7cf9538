use std::collections::HashSet;
use std::sync::Arc;

use super::{ModelError, Samples, decimal, limits};

/// One option for a segment: a name, a cost and measured delays.
#[derive(Debug, Clone, PartialEq)]
pub struct Choice {
    pub(crate) name: String,
    pub(crate) cost: f64,
    pub(crate) samples: Arc<Samples>,
}

impl Choice {
    /// Fails if the cost is negative or not finite.
    pub fn new(
        name: impl Into<String>,
        cost: f64,
        samples: impl Into<Arc<Samples>>,
    ) -> Result<Self, ModelError> {
        if !(0.0..=limits::HIGHEST_COST).contains(&cost) {
            return Err(ModelError::Cost(cost));
        }
        Ok(Self { name: name.into(), cost: cost + 0.0, samples: samples.into() })
    }
}

/// One stretch of the path, with the options for it.
#[derive(Debug, Clone, PartialEq)]
pub struct Segment {
    pub(crate) name: String,
    pub(crate) options: Vec<Choice>,
}

impl Segment {
    /// Fails if there is no option, more than 1,000, or two with one name.
    pub fn new(name: impl Into<String>, options: Vec<Choice>) -> Result<Self, ModelError> {
        let name = name.into();
        if options.is_empty() {
            return Err(ModelError::NoOptions(name));
        }
        limits::OPTIONS.check(options.len() as u64)?;
        all_distinct(options.iter().map(|option| &option.name))?;
        Ok(Self { name, options })
    }
}

/// The segments of a path, in order.
#[derive(Debug, Clone, PartialEq)]
pub struct Problem {
    pub(crate) segments: Vec<Segment>,
}

impl Problem {
    /// Fails if there is no segment, two with one name, or too much data.
    pub fn new(segments: Vec<Segment>) -> Result<Self, ModelError> {
        if segments.is_empty() {
            return Err(ModelError::NoSegments);
        }
        limits::SEGMENTS.check(segments.len() as u64)?;
        all_distinct(segments.iter().map(|segment| &segment.name))?;
        let problem = Self { segments };
        limits::SAMPLES.check(problem.stored_samples())?;
        Ok(problem)
    }

    pub(crate) fn stored_samples(&self) -> u64 {
        let options = self.segments.iter().flat_map(|segment| &segment.options);
        options.map(|option| option.samples.stored()).sum()
    }

    pub(crate) fn chosen<'a>(&'a self, plan: &[usize]) -> impl Iterator<Item = &'a Choice> + Clone {
        self.segments.iter().zip(plan).map(|(segment, &option)| &segment.options[option])
    }

    pub(crate) fn cost(&self, plan: &[usize]) -> f64 {
        decimal::sum(self.chosen(plan).map(|option| option.cost))
    }

    pub(crate) fn samples(&self, plan: &[usize]) -> Vec<&Samples> {
        self.chosen(plan).map(|option| &*option.samples).collect()
    }
}

fn all_distinct<'a>(mut names: impl Iterator<Item = &'a String>) -> Result<(), ModelError> {
    let mut seen = HashSet::new();
    match names.find(|name| !seen.insert(*name)) {
        Some(name) => Err(ModelError::DuplicateName(name.clone())),
        None => Ok(()),
    }
}
