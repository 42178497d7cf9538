use std::sync::Arc;

use super::{Basis, ModelError, Period, Price, Samples};

/// An option's delays in one case.
#[derive(Debug, Clone, PartialEq)]
pub struct CaseSamples {
    pub case: String,
    pub samples: Arc<Samples>,
}

/// One option for a segment: a name, a cost and measured delays.
#[derive(Debug, Clone, PartialEq)]
pub struct Choice {
    pub(crate) name: String,
    pub(crate) price: Price,
    /// Its price over its problem's term.
    pub(crate) cost: f64,
    /// For every case that has none in `by_case`. One of the two holds some.
    pub(crate) general: Option<Arc<Samples>>,
    pub(crate) by_case: Vec<CaseSamples>,
}

impl Choice {
    /// Fails if the cost is negative or not finite.
    pub fn new(
        name: impl Into<String>,
        cost: f64,
        samples: impl Into<Arc<Samples>>,
    ) -> Result<Self, ModelError> {
        Self::priced(name.into(), cost.into(), Some(samples.into()), Vec::new())
    }

    /// One that serves only this case, and any that [`with_case`](Self::with_case) adds.
    pub fn for_case(
        name: impl Into<String>,
        cost: f64,
        case: impl Into<String>,
        samples: impl Into<Arc<Samples>>,
    ) -> Result<Self, ModelError> {
        let own = CaseSamples { case: case.into(), samples: samples.into() };
        Self::priced(name.into(), cost.into(), None, vec![own])
    }

    pub(crate) fn priced(
        name: String,
        price: Price,
        general: Option<Arc<Samples>>,
        by_case: Vec<CaseSamples>,
    ) -> Result<Self, ModelError> {
        let price = price.checked()?;
        Ok(Self { name, price, cost: price.over(1.0), general, by_case })
    }

    /// With these delays in this case, in place of any others.
    pub fn with_case(mut self, case: impl Into<String>, samples: impl Into<Arc<Samples>>) -> Self {
        let case = case.into();
        self.by_case.retain(|own| own.case != case);
        self.by_case.push(CaseSamples { case, samples: samples.into() });
        self
    }

    /// With this monthly charge on top of its cost, which is then one-off.
    pub fn with_monthly(self, amount: f64) -> Result<Self, ModelError> {
        let price = Price { recurring: amount, period: Period::Month, ..self.price };
        Self::priced(self.name, price, self.general, self.by_case)
    }

    /// Its name, which no other option of its segment has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it adds to a plan's cost, over the term of its problem.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Its measured delays. Where it has them only by case, those of its first.
    pub fn samples(&self) -> &Samples {
        self.all_samples().next().expect("an option has some")
    }

    /// Its delays in this case, if it can serve that.
    pub fn samples_in(&self, case: &str) -> Option<&Samples> {
        self.shared_in(case).map(|samples| &**samples)
    }

    pub(crate) fn shared_in(&self, case: &str) -> Option<&Arc<Samples>> {
        let own = self.by_case.iter().find(|own| own.case == case);
        own.map(|own| &own.samples).or(self.general.as_ref())
    }

    /// In any case.
    pub(crate) fn rests_on(&self, basis: Basis) -> bool {
        self.all_samples().any(|samples| samples.basis() == basis)
    }

    pub(crate) fn all_samples(&self) -> impl Iterator<Item = &Arc<Samples>> {
        self.general.iter().chain(self.by_case.iter().map(|own| &own.samples))
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn all_samples_mut(&mut self) -> impl Iterator<Item = &mut Arc<Samples>> {
        self.general.iter_mut().chain(self.by_case.iter_mut().map(|own| &mut own.samples))
    }
}
