//! Takes a batch into a catalogue. Newer beats older, whether that was typed or read.

mod reread;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::catalogue::{Batch, Catalogue, Provision, Series};
use super::changes::{Change, Changes, Glance, Merge, OptionChange};
use super::edit::Delays;
use super::matching::Matcher;
use super::offer::{Offer, offers};
use super::shelf::{Lookup, Shelf};
use crate::input::{
    CasePrice, CaseRequirement, Dataset, Entry, Fault, GivenRule, OptionName, Rollout, Unmeasured,
    joined, legs, remember,
};
use crate::model::{Samples, limits};

struct Intake<'a> {
    catalogue: Catalogue,
    batch: &'a str,
    lookup: Lookup<'a>,
    matcher: Matcher,
    /// For each option's first place, all of its places.
    rows: HashMap<usize, Vec<usize>>,
    changes: Changes,
}

impl<'a> Intake<'a> {
    /// `catalogue` has the batch already, and none of its options.
    fn new(catalogue: Catalogue, batches: &'a [Batch], batch: &'a Batch, shelf: &'a Shelf) -> Self {
        let (matcher, lookup) = (Matcher::new(&catalogue), shelf.lookup(batches.iter()));
        let (mut rows, mut first) = (HashMap::new(), 0);
        for own in catalogue.options.chunk_by(Entry::is_same_option) {
            rows.insert(first, (first..first + own.len()).collect());
            first += own.len();
        }
        Self { catalogue, batch: &batch.id, lookup, matcher, rows, changes: Changes::default() }
    }

    fn provision(&self, offer: &Offer) -> Provision {
        let quote = offer.samples.as_ref().and_then(|samples| samples.quote()).cloned();
        let series = offer.samples.iter().filter(|_| quote.is_none());
        let series = series
            .map(|_| Series {
                batch: self.batch.into(),
                name: offer.name.clone(),
                case: offer.case.clone(),
            })
            .collect();
        Provision { series, quote, aliases: Vec::new() }
    }

    /// In the catalogue's spelling.
    fn case_of(&self, name: &String) -> String {
        self.matcher.case(name).unwrap_or(name).clone()
    }

    fn note(&mut self, place: usize, change: Change) {
        let own = &self.catalogue.options[place];
        self.changes.options.push(OptionChange {
            name: own.into(),
            case: own.case.clone(),
            change,
        });
    }

    fn add(&mut self, offer: &Offer, OptionName { segment, option }: OptionName) {
        let case = offer.case.as_ref().map(|name| self.case_of(name));
        self.catalogue.options.push(Entry {
            segment,
            option,
            case,
            cost: offer.cost,
            samples: self.provision(offer),
        });
        let delays = offer.samples.as_deref().map(Glance::from);
        self.note(self.catalogue.options.len() - 1, Change::New { cost: offer.cost, delays });
    }

    fn add_beside(&mut self, offer: &Offer, place: usize) {
        let (options, twin) =
            (&self.catalogue.options, OptionName::from(&self.catalogue.options[place]));
        let numbered = |number: u32| OptionName {
            option: format!("{} ({number})", twin.option),
            ..twin.clone()
        };
        let is_used =
            |name: &OptionName| options.iter().any(|own| name.names(own) && own.case == offer.case);
        let name = (2..).map(numbered).find(|name| !is_used(name));
        self.add(offer, name.expect("the numbers never run out"));
    }

    /// `first` is the place of the option's first case.
    fn renew(&mut self, offer: &Offer, first: usize, merge: Merge) -> Result<(), Fault> {
        self.changes.known_options += 1;
        let (case, options) =
            (offer.case.as_ref().map(|name| self.case_of(name)), &mut self.catalogue.options);
        let rows = self.rows.entry(first).or_default();
        if offer.samples.is_some() {
            let place =
                rows.iter().copied().find(|&place| options[place].case == case).unwrap_or_else(
                    || {
                        let samples = Provision {
                            aliases: options[first].samples.aliases.clone(),
                            ..Provision::default()
                        };
                        options.push(Entry { case, ..options[first].with(samples) });
                        rows.push(options.len() - 1);
                        options.len() - 1
                    },
                );
            if !self.renew_samples(offer, place, merge)? {
                return Ok(());
            }
        }
        let segment = offer.name.segment.as_ref().filter(|_| offer.has_segment);
        let segment = segment.map(|name| self.matcher.segment(name).unwrap_or(name).clone());
        let own = &self.catalogue.options[first];
        let (segment, from) = (own.segment.clone().or(segment), own.cost);
        let to = offer.cost.filter(|&cost| from != Some(cost));
        let is_changed = to.is_some() || segment != own.segment;
        for &place in self.rows[&first].iter().filter(|_| is_changed) {
            let own = &mut self.catalogue.options[place];
            (own.segment, own.cost) = (segment.clone(), to.or(from));
        }
        let name = OptionName::from(&self.catalogue.options[first]);
        self.changes.options.extend(to.map(|to| OptionChange {
            name,
            case: None,
            change: Change::Price { from, to },
        }));
        Ok(())
    }

    /// Returns whether the offer went to this option, and not to one beside it.
    fn renew_samples(&mut self, offer: &Offer, place: usize, merge: Merge) -> Result<bool, Fault> {
        let own = &self.catalogue.options[place];
        let (before, mut fresh) = (self.lookup.samples(&own.samples)?, self.provision(offer));
        let is_known = |new: &Arc<Samples>| {
            let mut parts =
                own.samples.series.iter().filter_map(|series| self.lookup.series(series));
            before.as_ref() == Some(new)
                || merge != Merge::Replace && parts.any(|part| part == *new)
        };
        let is_measured = before.as_ref().is_some_and(|samples| !samples.is_quoted());
        // Measurements win over a quote, however new that is.
        let new =
            offer.samples.as_ref().filter(|new| !(is_known(new) || is_measured && new.is_quoted()));
        let (is_again, from) = (is_measured && new.is_some(), before.as_deref().map(Glance::from));
        self.changes.measured_again += u64::from(is_again);
        if is_again && merge == Merge::KeepBoth {
            self.add_beside(offer, place);
            return Ok(false);
        }
        if let Some(new) = new {
            fresh.aliases.clone_from(&own.samples.aliases);
            let change = match from.filter(|_| is_again && merge == Merge::Pool) {
                Some(from) => {
                    fresh.series.splice(..0, own.samples.series.iter().cloned());
                    Change::Pooled {
                        from,
                        to: self.lookup.samples(&fresh)?.as_deref().unwrap_or(new).into(),
                    }
                }
                None => Change::Replaced { from, to: (&**new).into() },
            };
            self.catalogue.options[place].samples = fresh;
            self.note(place, change);
        }
        Ok(true)
    }

    fn take(&mut self, offers: &[Offer], merge: Merge) -> Result<(), Fault> {
        let (mut taken, meanings) =
            (HashSet::new(), self.catalogue.meanings(&self.matcher, offers));
        for (offer, meaning) in offers.iter().zip(meanings) {
            self.changes.shares_segments |= meaning.shares_segments;
            match meaning.place {
                Some(place) if taken.insert((place, &offer.case, offer.samples.is_some())) => {
                    self.renew(offer, place, merge)?
                }
                Some(place) => self.add_beside(offer, place),
                None => self.add(offer, meaning.name),
            }
        }
        self.name_loose_by_legs();
        Ok(())
    }

    /// For files that came before the price list that explains their names.
    fn name_loose_by_legs(&mut self) {
        let priced = self.catalogue.priced_names();
        let is_loose = |own: &Entry<Provision>| {
            own.segment.is_none() && own.cost.is_none() && !own.samples.is_empty()
        };
        for place in 0..self.catalogue.options.len() {
            let options = &mut self.catalogue.options;
            let legs =
                is_loose(&options[place]).then(|| priced.legs_in(&options[place].option)).flatten();
            if let Some(name) = legs
                .map(|legs| joined(&legs))
                .filter(|name| !options.iter().any(|own| name.names(own)))
            {
                (options[place].segment, options[place].option) = (name.segment, name.option);
            }
        }
    }

    fn take_rollout(&mut self, new: &Rollout) -> Result<(), Fault> {
        let known = self.catalogue.rollout.prices.iter().enumerate();
        let mut places: HashMap<_, _> =
            known.map(|(place, own)| ((own.of.clone(), own.case.clone()), place)).collect();
        for CasePrice { of, case, cost } in &new.prices {
            let own = self
                .matcher
                .option(of, of.segment.is_some(), true)
                .map(|place| (&self.catalogue.options[place]).into());
            let segment =
                of.segment.as_ref().map(|name| self.matcher.segment(name).unwrap_or(name).clone());
            let (name, case) =
                (own.unwrap_or(OptionName { segment, ..of.clone() }), self.case_of(case));
            let prices = &mut self.catalogue.rollout.prices;
            let place = *places.entry((name.clone(), case.clone())).or_insert(prices.len());
            let from = prices.get_mut(place).map(|own| std::mem::replace(&mut own.cost, *cost));
            prices.extend(from.is_none().then(|| CasePrice {
                of: name.clone(),
                case: case.clone(),
                cost: *cost,
            }));
            let change = Change::Price { from, to: *cost };
            self.changes.options.extend((from != Some(*cost)).then_some(OptionChange {
                name,
                case: Some(case),
                change,
            }));
        }
        for own in &new.requirements {
            let own = CaseRequirement { case: self.case_of(&own.case), ..*own };
            if !self.catalogue.rollout.requirements.contains(&own) {
                self.changes.new_requirements.push(own.case.clone());
                self.catalogue.rollout.require(own);
            }
        }
        let own = &mut self.catalogue.rollout;
        own.each.extend(
            new.each.iter().filter(|name| !own.each.contains(name)).cloned().collect::<Vec<_>>(),
        );
        new.passages.iter().for_each(|passage| own.remember_passage(passage.clone()));
        new.answers.iter().for_each(|answer| remember(&mut own.answers, answer.clone()));
        own.term_months = new.term_months.or(own.term_months);
        own.case_column = new.case_column.clone().or(own.case_column.take());
        own.is_measured_only |= new.is_measured_only;
        own.take_currency(new.currency.as_ref())
    }

    /// The earlier measurements across segments that pass through an option with new samples of its own.
    fn not_renewed(&self) -> Vec<String> {
        let renewed = || {
            self.changes
                .options
                .iter()
                .filter(|own| matches!(own.change, Change::Replaced { .. } | Change::Pooled { .. }))
                .map(|own| &own.name)
        };
        let is_stale = |own: &&Entry<Provision>| {
            let legs = legs(own.segment.as_deref(), &own.option)
                .filter(|_| own.cost.is_none())
                .unwrap_or_default();
            legs.iter()
                .any(|leg| renewed().any(|name| leg.is(name.segment.as_deref(), &name.option)))
                && own.samples.series.iter().all(|series| series.batch != self.batch)
        };
        let mut names: Vec<String> =
            self.catalogue.options.iter().filter(is_stale).map(|own| own.option.clone()).collect();
        names.dedup();
        names
    }

    /// With the catalogue's names in it.
    fn respelled(&self, mut given: GivenRule) -> GivenRule {
        for [segment, option] in given.rule.ends_mut() {
            let name = OptionName { segment: Some(segment.clone()), option: option.clone() };
            if let Some(own) =
                self.matcher.option(&name, true, false).map(|place| &self.catalogue.options[place])
            {
                (*segment, *option) = (own.segment.clone().unwrap_or_default(), own.option.clone());
            }
        }
        given
    }

    fn finish(
        mut self,
        rules: Vec<GivenRule>,
        unmeasured: &[Unmeasured],
    ) -> Result<(Catalogue, Changes), Fault> {
        let rules: Vec<GivenRule> = rules.into_iter().map(|given| self.respelled(given)).collect();
        for own in unmeasured {
            let segment = self.matcher.segment(&own.segment).unwrap_or(&own.segment).clone();
            let own = Unmeasured { segment, ..own.clone() };
            self.catalogue.unmeasured.retain(|known| known.label() != own.label());
            self.catalogue.unmeasured.push(own);
        }
        self.changes.not_renewed = self.not_renewed();
        let rules_before = self.catalogue.rules.len();
        self.catalogue.as_dataset(|dataset| {
            dataset.group();
            dataset.add_rules(rules);
            dataset.forget_provided();
            dataset.place_case_prices();
            let cases =
                dataset.cases().into_iter().filter(|name| self.matcher.case(name).is_none());
            self.changes.new_cases = cases.cloned().collect();
            dataset.check_counts()
        })?;
        limits::RULES.check(self.catalogue.rules.len() as u64)?;
        self.changes.new_rules = (self.catalogue.rules.len() - rules_before) as u64;
        let groups = self.catalogue.options.chunk_by(|a, b| a.segment == b.segment);
        let segments = groups.filter_map(|group| group[0].segment.clone());
        self.changes.new_segments =
            segments.filter(|name| self.matcher.segment(name).is_none()).collect();
        Ok((self.catalogue, self.changes))
    }
}

impl Catalogue {
    /// All batches must be on the shelf, as in the rest of this file.
    pub fn with_batch(
        &self,
        batch: &Batch,
        merge: Merge,
        shelf: &Shelf,
    ) -> Result<(Self, Changes), Fault> {
        let (mut next, empty) = (self.clone(), Dataset::default());
        next.batches.push(batch.clone());
        let (batches, read) = (next.batches.clone(), shelf.get(batch).unwrap_or(&empty));
        let mut intake = Intake::new(next, &batches, batch, shelf);
        intake.take(&offers(read), merge)?;
        intake.take_rollout(&read.rollout)?;
        let (mut next, changes) = intake.finish(read.rules.clone(), &read.unmeasured)?;
        next.drop_spent_batches(shelf);
        Ok((next, changes))
    }

    /// Measurements go once none is in use, and other files once a later batch has their names.
    fn drop_spent_batches(&mut self, shelf: &Shelf) {
        let used: HashSet<&String> = self
            .options
            .iter()
            .flat_map(|own| &own.samples.series)
            .map(|series| &series.batch)
            .collect();
        let is_spent = |(place, batch): (usize, &Batch)| {
            let later = || self.batches[place + 1..].iter().flat_map(|own| &own.files);
            match shelf.get(batch).is_some_and(|read| !read.origins.is_empty()) {
                true => !used.contains(&batch.id),
                false => batch.files.iter().all(|file| later().any(|new| new.path == file.path)),
            }
        };
        let mut spent =
            self.batches.iter().enumerate().map(is_spent).collect::<Vec<_>>().into_iter();
        self.batches.retain(|_| spent.next() == Some(false));
    }
}
