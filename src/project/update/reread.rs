//! Takes a batch into a catalogue again, once it is read in another way.

use super::Intake;
use crate::input::{Dataset, Entry, Fault, OptionName};
use crate::project::catalogue::{Batch, Catalogue, Provision};
use crate::project::changes::Merge;
use crate::project::edit::Delays;
use crate::project::offer::{Offer, offers};
use crate::project::shelf::Shelf;
use std::collections::{HashMap, HashSet};

impl Catalogue {
    /// `batch` is one of its own with other overrides, or fewer files. Only what then reads
    /// differently changes, so later prices and samples stay.
    pub fn with_reread(&self, batch: &Batch, shelf: &Shelf) -> Result<Self, Fault> {
        let (mut next, empty) = (self.clone(), Dataset::default());
        let Some(own) = next.batches.iter_mut().find(|own| own.id == batch.id) else {
            return Ok(next);
        };
        let [old, new] = [&std::mem::replace(own, batch.clone()), batch]
            .map(|one| shelf.get(one).unwrap_or(&empty));
        let (before, after) = (offers(old), offers(new));
        let [earlier, later] = [&before, &after].map(|all| {
            all.iter().map(|own| ((&own.name, &own.case), own)).collect::<HashMap<_, _>>()
        });
        let is_measured =
            |offer: &Offer| offer.samples.as_ref().is_some_and(|own| !own.is_quoted());
        let news = |offer: &Offer| match earlier.get(&(&offer.name, &offer.case)) {
            None => Some(offer.clone()),
            Some(known) => {
                let is_same =
                    known.samples == offer.samples || is_measured(known) && is_measured(offer);
                let (cost, samples) = (
                    offer.cost.filter(|_| known.cost != offer.cost),
                    offer.samples.clone().filter(|_| !is_same),
                );
                (cost.is_some() || samples.is_some()).then(|| Offer {
                    cost,
                    samples,
                    ..offer.clone()
                })
            }
        };
        let news: Vec<Offer> = after.iter().filter_map(news).collect();
        let is_regrouped = news.iter().any(is_measured);
        let gone_quotes: Vec<_> = before
            .iter()
            .filter(|own| !later.contains_key(&(&own.name, &own.case)))
            .filter_map(|own| Some((&own.name, own.samples.as_ref()?.quote()?)))
            .collect();
        let mut bereft = HashSet::new();
        for own in &mut next.options {
            let (name, had_delays) = (OptionName::from(&*own), !own.samples.is_empty());
            own.samples.series.retain(|one| {
                one.batch != batch.id
                    || later.get(&(&one.name, &one.case)).is_some_and(|offer| is_measured(offer))
            });
            own.samples.quote.take_if(|quote| gone_quotes.contains(&(&name, quote)));
            bereft.extend((had_delays && own.samples.is_empty()).then(|| (name, own.case.clone())));
        }
        next.rules.retain(|given| !old.rules.contains(given) || new.rules.contains(given));
        next.unmeasured.retain(|own| !old.unmeasured.contains(own) || new.unmeasured.contains(own));

        next.rollout = next.rollout.without(&old.rollout.without(&new.rollout));
        let batches = next.batches.clone();
        let mut intake = Intake::new(next, &batches, batch, shelf);
        intake.take(&news, Merge::Replace)?;
        intake.take_rollout(&new.rollout.without(&old.rollout))?;
        let rules = new.rules.iter().filter(|given| !old.rules.contains(given)).cloned().collect();
        let unmeasured: Vec<_> =
            new.unmeasured.iter().filter(|own| !old.unmeasured.contains(own)).cloned().collect();
        let (mut next, _) = intake.finish(rules, &unmeasured)?;
        let legs: Vec<_> =
            next.as_dataset(|dataset| dataset.legs()).into_iter().flatten().flatten().collect();
        let is_void = |own: &Entry<Provision>| {
            own.samples.is_empty()
                && !legs.iter().any(|leg| leg.is(own.segment.as_deref(), &own.option))
                && bereft.contains(&(own.into(), own.case.clone()))
                && (is_regrouped || own.segment.is_none() && own.cost.is_none())
        };
        next.options.retain(|own| !is_void(own));
        next.batches.retain(|own| !own.files.is_empty());
        Ok(next)
    }
}
