//! From the recipes for a group's combinations to options with delays.

use std::sync::Arc;

use super::recipe::Part;
use super::subtraction::{Added, estimate, subtract};
use crate::model::{Basis, CaseSamples, Choice, ModelError, Price, Samples, limits};

pub struct CaseRecipes<'a> {
    /// `None` for all that the segment serves.
    pub case: Option<&'a str>,
    /// For each combination, unless its delays are unknown.
    pub all: Vec<Option<Vec<Part<'a>>>>,
}

pub struct Recipes<'a> {
    pub names: Vec<String>,
    pub by_case: Vec<CaseRecipes<'a>>,
}

impl<'a> Recipes<'a> {
    fn known(&self) -> impl Iterator<Item = &Vec<Part<'a>>> {
        self.by_case.iter().flat_map(|own| own.all.iter().flatten())
    }

    pub fn most_parts(&self) -> usize {
        self.known().map(Vec::len).max().unwrap_or(1)
    }
}

/// Each subtraction is made once, since it takes long and serves several combinations.
#[derive(Default)]
pub struct Laws(Vec<Subtraction>);

struct Subtraction {
    sources: [*const Samples; 2],
    added: Option<Added>,
}

impl Laws {
    fn entry(&mut self, sources: [&Arc<Samples>; 2]) -> &mut Option<Added> {
        let sources = sources.map(Arc::as_ptr);
        let place = self.0.iter().position(|own| own.sources == sources).unwrap_or(self.0.len());
        self.0.extend((place == self.0.len()).then_some(Subtraction { sources, added: None }));
        &mut self.0[place].added
    }

    /// Refuses too many before any is made.
    pub fn count(&mut self, recipes: &Recipes) -> Result<(), ModelError> {
        for part in recipes.known().flatten() {
            if let Part::Estimated { near, far, .. } = part {
                self.entry([near, far]);
                limits::SUBTRACTIONS.check(self.0.len() as u64)?;
            }
        }
        Ok(())
    }

    fn law(&mut self, parts: Option<&Vec<Part>>, place: usize) -> Result<Arc<Samples>, ModelError> {
        Ok(match parts.map(|parts| parts.get(place)) {
            None => Samples::constant(f64::INFINITY).with_basis(Basis::Unknown).into(),
            Some(None) => Samples::elsewhere().into(),
            Some(Some(Part::Measured(samples))) => Arc::clone(samples),
            Some(Some(Part::Estimated { base, near, far })) => {
                let added = self.entry([near, far]).get_or_insert_with(|| subtract(near, far));
                estimate([base, near, far], added)?.into()
            }
        })
    }

    /// For each combination, its part at this place.
    pub fn choices(&mut self, recipes: &Recipes, place: usize) -> Result<Vec<Choice>, ModelError> {
        let mut choices = Vec::new();
        for (combination, name) in recipes.names.iter().enumerate() {
            let (mut general, mut by_case) = (None, Vec::new());
            for CaseRecipes { case, all } in &recipes.by_case {
                let samples = self.law(all[combination].as_ref(), place)?;
                match case {
                    Some(case) => by_case.push(CaseSamples { case: (*case).into(), samples }),
                    None => general = Some(samples),
                }
            }
            choices.push(Choice::priced(name.clone(), Price::default(), general, by_case)?);
        }
        Ok(choices)
    }
}
