//! From a data set's rows to a problem: which samples and which price count in each case.

use std::collections::HashMap;

use super::trips::TRIPS;
use super::{Dataset, Entry};
use crate::input::asking::fault::{Fault, InputError, listed, quoted};
use crate::input::asking::question::Question;
use crate::input::reading::account::{Note, Unmeasured};
use crate::input::spans::{COMBINATIONS, Together};
use crate::model::{
    Basis, Billing, CaseSamples, Choice, ModelError, Price, Problem, Samples, Segment, limits,
};

/// Stands for a file in the notes that follow from all files together.
const CASES: &str = "Cases";
/// Such notes are made anew each time, and not stored.
pub const FOR_ALL_FILES: [&str; 3] = [CASES, COMBINATIONS, TRIPS];

/// One segment's entries, with the prices that cases pay there.
struct Offers<'a> {
    entries: &'a [Entry],
    /// By option and case. `None` where the segment is bought once for all.
    prices: Option<HashMap<[&'a str; 2], Price>>,
}

impl<'a> Offers<'a> {
    fn name(&self) -> &'a str {
        self.entries[0].segment.as_deref().unwrap_or_default()
    }

    fn options(&self) -> impl Iterator<Item = &'a [Entry]> + use<'a> {
        self.entries.chunk_by(Entry::is_same_option)
    }

    fn price(&self, option: &Entry, case: &str) -> Option<Price> {
        self.prices
            .as_ref()
            .and_then(|all| all.get(&[&*option.option, case]).copied())
            .or(option.cost)
    }

    fn whole(&self) -> Result<Segment, ModelError> {
        let choice = |rows: &[Entry]| {
            let general = rows.iter().find(|own| own.case.is_none()).map(|own| own.samples.clone());
            let by_case = rows.iter().filter_map(|own| {
                Some(CaseSamples { case: own.case.clone()?, samples: own.samples.clone() })
            });
            Choice::priced(
                rows[0].option.clone(),
                rows[0].cost.unwrap_or_default(),
                general,
                by_case.collect(),
            )
        };
        Segment::new(self.name(), self.options().map(choice).collect::<Result<_, _>>()?)
    }

    /// The options that have no price at all, and the cases that pass through and can buy nothing.
    fn unpriced(&self, cases: &[&String]) -> Vec<String> {
        let is_priced = |rows: &&[Entry]| {
            rows[0].cost.is_some() || cases.iter().any(|case| self.price(&rows[0], case).is_some())
        };
        let mut labels: Vec<String> =
            self.options().filter(|rows| !is_priced(rows)).map(|rows| rows[0].label()).collect();
        if labels.is_empty() && self.prices.is_some() {
            let is_stranded = |case: &&&String| {
                let mut serving = self.options().filter(|rows| serves(rows, case)).peekable();
                serving.peek().is_some() && serving.all(|rows| self.price(&rows[0], case).is_none())
            };
            labels.extend(
                cases.iter().filter(is_stranded).map(|case| format!("{} for {case}", self.name())),
            );
        }
        labels
    }

    /// What some cases lack here.
    fn gaps(&self, cases: &[&String]) -> Vec<String> {
        let (segment, mut all) = (quoted(self.name()), Vec::new());
        let (passing, skipping): (Vec<&String>, Vec<_>) =
            cases.iter().partition(|case| serves(self.entries, case));
        if !skipping.is_empty() {
            all.push(format!(
                "The segment {segment} has no samples for {}, whose path was taken to skip it.",
                listed(skipping)
            ));
        }
        for rows in self.options() {
            let (served, unserved): (Vec<&String>, Vec<_>) =
                passing.iter().partition(|case| serves(rows, case));
            let unpriced: Vec<_> =
                served.iter().filter(|case| self.price(&rows[0], case).is_none()).collect();
            let option = quoted(&rows[0].label());
            if !unserved.is_empty() {
                let fate = if self.prices.is_some() {
                    "it is not offered there"
                } else {
                    "no plan can take it"
                };
                all.push(format!("{option} has no samples for {}, so {fate}.", listed(unserved)));
            }
            if rows.len() > passing.len()
                && rows.iter().any(|own| own.case.is_none() && !own.samples.is_quoted())
            {
                all.push(format!("{option} has samples with no case, which are not used, since every case has its own. If they are new, say which case they are of."));
            }
            if !unpriced.is_empty() && unpriced.len() < served.len() {
                all.push(format!(
                    "{option} has no price for {}, so it is not offered there.",
                    listed(unpriced)
                ));
            }
        }
        all
    }
}

fn serves(rows: &[Entry], case: &str) -> bool {
    rows.iter().any(|own| own.case.as_ref().is_none_or(|own| own == case))
}

impl Dataset {
    fn offers(&self) -> impl Iterator<Item = Offers<'_>> {
        self.entries.chunk_by(|a, b| a.segment == b.segment).map(|entries| {
            let own = self.rollout.prices.iter().filter(|own| own.of.segment == entries[0].segment);
            let prices = own.map(|own| ([&*own.of.option, &*own.case], own.cost));
            Offers {
                entries,
                prices: self
                    .rollout
                    .is_bought_for_each(&entries[0].segment)
                    .then(|| prices.collect()),
            }
        })
    }

    pub fn billing(&self) -> Billing {
        let prices = self
            .entries
            .iter()
            .filter_map(|own| own.cost)
            .chain(self.rollout.prices.iter().map(|own| own.cost));
        Billing::new(self.rollout.currency.clone(), self.rollout.term_months, prices)
    }

    /// For each entry, its case's price or else its option's.
    pub fn prices(&self) -> Vec<Option<Price>> {
        let of_segment = |offers: Offers| -> Vec<_> {
            offers
                .entries
                .iter()
                .map(|own| own.case.as_ref().map_or(own.cost, |case| offers.price(own, case)))
                .collect()
        };
        self.offers().flat_map(of_segment).collect()
    }

    /// Gives an entry with no delays of its own to each option that is only measured along with others.
    pub fn complete(&mut self) {
        let derived = self.entries.extract_if(.., |own| own.samples.basis() == Basis::Elsewhere);
        let derived: Vec<_> = derived.map(|own| own.with(())).collect();
        let mut priced: Vec<_> =
            derived.iter().filter_map(|own| own.cost.and(own.segment.clone())).collect();
        priced.dedup();
        self.spare_prices.splice(..0, derived);
        self.add_legs(|| Samples::elsewhere().into());
        // A segment that has lost its measurements must not drop out of the path.
        let cause = "The measurements that passed through it are gone.";
        self.unmeasured.extend(priced.into_iter().map(|segment| Unmeasured {
            segment,
            option: None,
            cause: cause.into(),
        }));
        self.forget_measured();
    }

    /// After the last edit: completes it, and adds the notes that follow from all files together.
    pub fn settle(&mut self) {
        self.complete();
        self.notes.retain(|note| !FOR_ALL_FILES.contains(&&*note.file));
        self.notes.splice(..0, self.overlap_cautions());
        self.notes.splice(..0, self.pooled_site_cautions());
        self.follow_trip();
        let (cases, together) = (self.cases(), Together::new(self));
        let stated = together.as_ref().map_or(&*self, |own| &own.stated);
        let within_limit = stated.entries.chunk_by(Entry::is_same_option).count() * cases.len();
        let offers = stated.offers().filter(|_| {
            !cases.is_empty() && limits::OPTIONS_IN_CASES.check(within_limit as u64).is_ok()
        });
        let gaps = offers.flat_map(|own| own.gaps(&cases)).map(|text| Note::caution(CASES, text));
        let notes: Vec<Note> =
            gaps.chain(together.iter().flat_map(Together::notes).flatten()).collect();
        self.notes.extend(notes);
    }

    /// Fails, naming them, while options lack samples, a segment or a cost, or costs lack a term.
    pub fn problem(&self) -> Result<Problem, InputError> {
        let problem = self.problem_of_any_term()?;
        let message = "Some prices are one-off and some recur. Give the term to add them up over.";
        problem.billing.months().ok_or_else(|| Fault::new(message).asking(Question::Term))?;
        Ok(problem)
    }

    pub fn problem_of_any_term(&self) -> Result<Problem, InputError> {
        let together = Together::new(self);
        let stated = together.as_ref().map_or(self, |own| &own.stated);
        let (cases, options) = (self.cases(), stated.entries.chunk_by(Entry::is_same_option));
        limits::OPTIONS_IN_CASES.check((options.clone().count() * cases.len()) as u64)?;
        let lacking = |labels: Vec<String>, what: &str| {
            let message = format!(
                "No {what} is given for {}. Add a price list with the columns segment, option and cost.",
                listed(&labels)
            );
            (!labels.is_empty()).then(|| Fault::new(message))
        };
        let loose = options.filter(|rows| rows[0].segment.is_none()).map(|rows| rows[0].label());
        let faults = [
            lacking(loose.collect(), "segment"),
            lacking(stated.offers().flat_map(|own| own.unpriced(&cases)).collect(), "cost"),
        ];
        let unmeasured = self.unmeasured.iter().map(Fault::from);
        InputError::unless_empty(unmeasured.chain(faults.into_iter().flatten()).collect())?;

        let mut segments = Vec::new();
        for offers in stated.offers() {
            let whole = offers.whole()?;
            if offers.prices.is_none() {
                segments.push(whole);
                continue;
            }
            cases.first().ok_or_else(|| ModelError::NoCases(whole.name.clone()))?;
            let rows: HashMap<&String, &Entry> =
                offers.options().map(|rows| (&rows[0].option, &rows[0])).collect();
            segments.extend(cases.iter().filter_map(|case| {
                whole.offered_to(case, |own| offers.price(rows[&own.name], case))
            }));
        }
        InputError::unless_empty(stated.rule_faults())?;
        let spans = together.iter().map(|own| own.add_to(&mut segments)).next().transpose()?;
        let mut problem = Problem::new(segments)?.with_rules(self.plain_rules())?;
        (problem.spans, problem.trip) = (spans.unwrap_or_default(), self.trip());
        problem.billing.currency.clone_from(&self.rollout.currency);
        for own in &self.rollout.requirements {
            problem = problem.requiring(&own.case, own.requirement()?)?;
        }
        match self.rollout.term_months {
            Some(months) => Ok(problem.over_term(months)?),
            None => Ok(problem),
        }
    }
}
