//! Segments that measurements tie together, and the delays of every combination of their options.

use std::sync::Arc;

use super::laws::{CaseRecipes, Laws, Recipes};
use super::recipe::{Measurement, Measurements, Part, Way};
use super::{COMBINATIONS, Leg};
use crate::input::asking::fault::{listed, quoted};
use crate::input::dataset::{Dataset, Entry};
use crate::input::reading::account::Note;
use crate::model::{Basis, Member, ModelError, Samples, Segment, SegmentIndex, Span, limits};
use crate::numeric::order::SharedSort;

struct Measured<'a> {
    /// The places of its segments on the path, each with the place of its option.
    legs: Vec<[usize; 2]>,
    entry: &'a Entry,
}

/// A data set, parted into what is bought and what was measured across segments.
pub struct Together<'a> {
    /// Without those measurements, and without delays in the segments that they pass through.
    pub stated: Dataset,
    path: Vec<Vec<&'a Entry>>,
    /// Places on the path, rising.
    groups: Vec<Vec<usize>>,
    measured: Vec<Measured<'a>>,
    /// One `None` where there are no cases, or no measurement here names one.
    cases: Vec<Option<&'a str>>,
    may_estimate: bool,
}

/// The first entry of each option.
fn options<'a>(rows: &[&'a Entry]) -> Vec<&'a Entry> {
    rows.chunk_by(|a, b| a.is_same_option(b)).map(|rows| rows[0]).collect()
}

/// Among the places that a measurement's segments have, they stand in its order.
fn order_by(path: &mut [Vec<&Entry>], legs: &[Leg]) {
    let place = |leg: &Leg| path.iter().position(|rows| leg.is_in(rows[0].segment.as_deref()));
    let mut places: Vec<usize> = legs.iter().filter_map(place).collect();
    let moved: Vec<_> = places.iter().map(|&at| path[at].clone()).collect();
    places.sort_short_by(Ord::cmp);
    places.into_iter().zip(moved).for_each(|(at, rows)| path[at] = rows);
}

impl<'a> Together<'a> {
    /// `None` unless something was measured across segments. The data set must have every leg.
    pub fn new(dataset: &'a Dataset) -> Option<Self> {
        let (mut across, mut alone) = (Vec::new(), Vec::new());
        for (entry, legs) in dataset.entries.iter().zip(dataset.legs()) {
            match legs {
                Some(legs) => across.push((entry, legs)),
                None => alone.push(entry),
            }
        }
        across.first()?;
        let mut path: Vec<Vec<&Entry>> =
            alone.chunk_by(|a, b| a.segment == b.segment).map(Vec::from).collect();
        across
            .chunk_by(|a, b| a.0.segment == b.0.segment)
            .for_each(|own| order_by(&mut path, &own[0].1));
        let all_options: Vec<_> = path.iter().map(|rows| options(rows)).collect();
        let locate = |leg: &Leg| {
            let at = path.iter().position(|rows| leg.is_in(rows[0].segment.as_deref()))?;
            let mut all = all_options[at].iter();
            let exact = all.clone().position(|own| own.option == leg.option);
            Some([
                at,
                exact
                    .or_else(|| all.position(|own| leg.is(own.segment.as_deref(), &own.option)))?,
            ])
        };
        let located = |(entry, legs): &(&'a Entry, Vec<Leg>)| {
            Some(Measured { legs: legs.iter().map(locate).collect::<Option<_>>()?, entry })
        };
        let mut measured: Vec<Measured> = across.iter().map(located).collect::<Option<_>>()?;

        let mut groups: Vec<Vec<usize>> = Vec::new();
        for own in &measured {
            let mut joined: Vec<usize> = own.legs.iter().map(|leg| leg[0]).collect();
            let touches =
                |group: &mut Vec<usize>| own.legs.iter().any(|leg| group.contains(&leg[0]));
            joined.extend(groups.extract_if(.., touches).flatten());
            joined.sort_short_by(Ord::cmp);
            joined.dedup();
            groups.push(joined);
        }
        groups.sort_short_by(Ord::cmp);

        let (rules, rollout) = (dataset.rules.clone(), dataset.rollout.clone());
        let (mut stated, none) =
            (Dataset { rules, rollout, ..Dataset::default() }, Arc::new(Samples::elsewhere()));
        for (at, rows) in path.iter().enumerate() {
            if !groups.iter().any(|group| group.contains(&at)) {
                stated.entries.extend(rows.iter().copied().cloned());
                continue;
            }
            for (option, rows) in rows.chunk_by(|a, b| a.is_same_option(b)).enumerate() {
                stated.entries.push(Entry { case: None, ..rows[0].with(none.clone()) });
                let own = rows.iter().filter(|own| own.samples.basis() != Basis::Elsewhere);
                measured.extend(own.map(|&entry| Measured { legs: vec![[at, option]], entry }));
            }
        }
        // A case's own measurement takes the place of a general one.
        measured.sort_by_number(|own| f64::from(u8::from(own.entry.case.is_some())));
        let cases = match measured.iter().any(|own| own.entry.case.is_some()) {
            true => dataset.cases().into_iter().map(|name| Some(name.as_str())).collect(),
            false => vec![None],
        };
        Some(Self {
            stated,
            path,
            groups,
            measured,
            cases,
            may_estimate: !dataset.rollout.is_measured_only,
        })
    }

    fn measurements(
        &self,
        group: &[usize],
        case: Option<&str>,
    ) -> Result<Measurements<'a>, ModelError> {
        let serves = |own: &&Measured| {
            group.contains(&own.legs[0][0])
                && own.entry.case.as_deref().is_none_or(|own| Some(own) == case)
        };
        let measurement = |own: &Measured<'a>| {
            let option = |&at: &usize| own.legs.iter().find(|leg| leg[0] == at).map(|leg| leg[1]);
            Measurement { way: group.iter().map(option).collect(), samples: &own.entry.samples }
        };
        Measurements::new(self.measured.iter().filter(serves).map(measurement).collect())
    }

    fn names(&self, group: &[usize]) -> Vec<Vec<&'a str>> {
        let of_segment =
            |&at: &usize| options(&self.path[at]).iter().map(|own| &*own.option).collect();
        group.iter().map(of_segment).collect()
    }

    /// Every way through these options of each segment, the last one's changing fastest.
    fn ways(&self, open: &[Vec<usize>]) -> Result<Vec<Way>, ModelError> {
        let count = open.iter().fold(1_u64, |count, own| count.saturating_mul(own.len() as u64));
        limits::COMBINATIONS.check(count)?;
        limits::COMBINATIONS_IN_CASES.check(count * self.cases.len() as u64)?;
        let longer = |ways: Vec<Way>, options: &Vec<usize>| {
            let onwards = |way: &Way| {
                options.iter().map(|&own| [&way[..], &[Some(own)]].concat()).collect::<Vec<_>>()
            };
            ways.iter().flat_map(onwards).collect()
        };
        Ok(open.iter().fold(vec![Vec::new()], longer))
    }

    /// What was worked out, what could not be, and why.
    pub fn notes(&self) -> Result<Vec<Note>, ModelError> {
        let (mut estimated, mut unknown, mut contradictions) = (Vec::new(), Vec::new(), Vec::new());
        for group in &self.groups {
            let names = self.names(group);
            let ways =
                self.ways(&Vec::from_iter(names.iter().map(|own| (0..own.len()).collect())))?;
            for &case in &self.cases {
                let mut known = self.measurements(group, case)?;
                let label = |way: &Way| {
                    label(way, &names) + &case.map_or(String::new(), |own| format!(" in {own}"))
                };
                for way in &ways {
                    let before = known.contradictions.len();
                    let Some(parts) = known.recipe(way, self.may_estimate) else {
                        unknown.push(label(way));
                        contradictions.extend(
                            known.contradictions.get(before).map(|pair| pair.each_ref().map(label)),
                        );
                        continue;
                    };
                    let is_estimate =
                        parts.iter().any(|part| matches!(part, Part::Estimated { .. }));
                    estimated.extend(is_estimate.then(|| label(way)));
                }
            }
        }
        let mut notes = Vec::new();
        if !estimated.is_empty() {
            notes.push(Note::new(
                COMBINATIONS,
                format!("Not measured, so worked out from the others: {}.", listed(&estimated)),
            ));
        }
        if !unknown.is_empty() {
            let why = if self.may_estimate {
                "Neither measured nor possible to work out"
            } else {
                "Not measured"
            };
            notes.push(Note::caution(
                COMBINATIONS,
                format!("{why}, so left out of every plan and proof: {}.", listed(&unknown)),
            ));
        }
        notes.extend(contradictions.first().map(|[near, far]| {
            let [near, far] = [near, far].map(|name| quoted(name));
            Note::caution(COMBINATIONS, format!("{far} is faster than {near}, so it can't be that path and more. Either they share no path, conditions changed, or a nearer point must be measured."))
        }));
        Ok(notes)
    }

    /// Adds the segments that hold the delays to those that are bought.
    pub fn add_to(&self, segments: &mut Vec<Segment>) -> Result<Vec<Span>, ModelError> {
        let (mut laws, mut spans, stated) = (Laws::default(), Vec::new(), segments.len());
        let mut planned = Vec::new();
        for group in &self.groups {
            let names: Vec<&str> =
                group.iter().filter_map(|&at| self.path[at][0].segment.as_deref()).collect();
            let members: Vec<usize> =
                (0..stated).filter(|&at| names.contains(&&*segments[at].name)).collect();
            let mut buyers: Vec<Option<String>> = Vec::new();
            for buyer in members.iter().map(|&at| &segments[at].buyer).filter(|own| own.is_some()) {
                buyers.extend((!buyers.contains(buyer)).then(|| buyer.clone()));
            }
            for buyer in if buyers.is_empty() { vec![None] } else { buyers } {
                let is_bought =
                    |&at: &usize| segments[at].buyer.is_none() || segments[at].buyer == buyer;
                let member = |at: usize| Member {
                    segment: SegmentIndex(at),
                    options: segments[at].options.len(),
                };
                let members: Vec<Member> =
                    members.iter().copied().filter(is_bought).map(member).collect();
                let recipes = self.recipes(group, &members, segments, buyer.as_deref())?;
                laws.count(&recipes)?;
                planned.push((names.join("+"), buyer, members, recipes));
            }
        }
        for (name, buyer, members, recipes) in planned {
            for part in 0..recipes.most_parts() {
                let name =
                    if part == 0 { name.clone() } else { format!("{name}, part {}", part + 1) };
                spans
                    .push(Span { segment: SegmentIndex(segments.len()), members: members.clone() });
                segments.push(Segment {
                    name,
                    buyer: buyer.clone(),
                    options: laws.choices(&recipes, part)?,
                });
            }
        }
        Ok(spans)
    }

    fn recipes(
        &self,
        group: &[usize],
        members: &[Member],
        segments: &[Segment],
        buyer: Option<&str>,
    ) -> Result<Recipes<'a>, ModelError> {
        let names = self.names(group);
        let open = |(member, names): (&Member, &Vec<&str>)| {
            let offered = segments[member.segment.0].options.iter();
            offered.filter_map(|own| names.iter().position(|name| *name == own.name)).collect()
        };
        let ways = self.ways(&Vec::from_iter(members.iter().zip(&names).map(open)))?;
        let mut by_case = Vec::new();
        for &case in
            self.cases.iter().filter(|own| buyer.is_none() || own.is_none() || **own == buyer)
        {
            let mut known = self.measurements(group, case)?;
            let all = ways.iter().map(|way| known.recipe(way, self.may_estimate)).collect();
            by_case.push(CaseRecipes { case: case.filter(|_| buyer.is_none()), all });
        }
        Ok(Recipes { names: ways.iter().map(|way| label(way, &names)).collect(), by_case })
    }
}

fn label(way: &Way, names: &[Vec<&str>]) -> String {
    let passed = way.iter().zip(names).filter_map(|(option, names)| Some(names[(*option)?]));
    passed.collect::<Vec<_>>().join("+")
}
