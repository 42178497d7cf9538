//! Which of a catalogue's options a name in a new file means.

use std::collections::HashMap;

use super::catalogue::Catalogue;
use crate::input::{OptionName, folded, loosely};

/// The places of the options that go by each key.
#[derive(Default)]
struct Index(HashMap<String, Vec<usize>>);

impl Index {
    fn add(&mut self, key: String, place: usize) {
        let places = self.0.entry(key).or_default();
        places.extend((!places.contains(&place)).then_some(place));
    }

    fn only(&self, key: &str) -> Option<usize> {
        self.0.get(key).filter(|places| places.len() == 1).map(|places| places[0])
    }
}

fn exact(OptionName { segment, option }: &OptionName) -> String {
    format!("{}\n{}", folded(segment.as_deref().unwrap_or_default()), folded(option))
}

/// As in a file named `radio-mmwave`.
fn joined(OptionName { segment, option }: &OptionName) -> String {
    loosely(segment.as_deref().unwrap_or_default()) + &loosely(option)
}

/// Without the week or date at its end, as in `Slice wk2` or `Slice 2026-03-09`.
fn undated(name: &str) -> Option<&str> {
    const SEPARATORS: [char; 3] = [' ', '_', '-'];
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || SEPARATORS.contains(&c));
    let digits = name[stem.len()..].bytes().filter(u8::is_ascii_digit).count();
    let is_period =
        |word: &str| ["week", "wk", "kw", "day"].iter().any(|own| own.eq_ignore_ascii_case(word));
    let before_period = stem.rsplit_once(SEPARATORS).filter(|own| digits > 0 && is_period(own.1));
    before_period.map(|own| own.0).or((digits == 8).then_some(stem)).filter(|own| !own.is_empty())
}

#[derive(Default)]
pub struct Matcher {
    by_name: Index,
    by_alias: Index,
    joined: Index,
    by_option: Index,
    /// By the names of files whose packets passed through more than those say, with and without a segment.
    by_passage: Index,
    /// Each option's segment now, and the present name for each that a segment has had.
    own_segments: Vec<Option<String>>,
    segments: HashMap<String, String>,
    cases: HashMap<String, String>,
}

impl Matcher {
    pub fn new(catalogue: &Catalogue) -> Self {
        let mut matcher = Self::default();
        for (place, own) in catalogue.options.iter().enumerate() {
            let name = OptionName::from(own);
            matcher.own_segments.push(name.segment.clone());
            // An option goes by the first of its cases.
            if place > 0 && catalogue.options[place - 1].is_same_option(own) {
                continue;
            }
            matcher.by_name.add(exact(&name), place);
            for alias in &own.samples.aliases {
                matcher.by_alias.add(exact(alias), place);
                matcher
                    .segments
                    .extend(alias.segment.as_deref().map(loosely).zip(own.segment.clone()));
            }
            for known in own.samples.aliases.iter().chain([&name]) {
                matcher.joined.add(joined(known), place);
                matcher.by_option.add(loosely(&known.option), place);
            }
        }
        let present = matcher
            .own_segments
            .iter()
            .flatten()
            .chain(catalogue.unmeasured.iter().map(|own| &own.segment));
        matcher.segments.extend(present.map(|segment| (loosely(segment), segment.clone())));
        let priced = catalogue.rollout.prices.iter().map(|own| &own.case);
        let cases = catalogue.options.iter().filter_map(|own| own.case.as_ref()).chain(priced);
        matcher.cases.extend(cases.map(|case| (folded(case), case.clone())));
        for own in &catalogue.rollout.passages {
            let Some(place) = matcher.option(&own.means, true, false) else { continue };
            matcher.by_passage.add(exact(&own.named), place);
            matcher.by_passage.add(loosely(&own.named.option), place);
        }
        matcher
    }

    /// The catalogue's name for a case, if it has that one.
    pub fn case(&self, name: &str) -> Option<&String> {
        self.cases.get(&folded(name))
    }

    /// The catalogue's name for a segment, if it has that one.
    pub fn segment(&self, name: &str) -> Option<&String> {
        self.segments.get(&loosely(name))
    }

    /// The measurement across segments that an earlier file of this name gave.
    pub fn passage(&self, name: &OptionName, has_segment: bool) -> Option<usize> {
        let is_unplaced =
            !has_segment && name.segment.as_deref().and_then(|own| self.segment(own)).is_none();
        self.by_passage
            .only(&exact(name))
            .or(self.by_passage.only(&loosely(&name.option)).filter(|_| is_unplaced))
    }

    /// `may_stray` says that no other option in the new files has this name, and `has_segment` that
    /// a table names its segment, where a folder's name may be just a date.
    pub fn option(&self, name: &OptionName, has_segment: bool, may_stray: bool) -> Option<usize> {
        let known_segment = name.segment.as_deref().and_then(|segment| self.segment(segment));
        let respelled = OptionName { segment: known_segment.cloned(), ..name.clone() };
        let is_unplaced = !has_segment && known_segment.is_none();
        let by_option = || {
            let place = self.by_option.only(&loosely(&name.option));
            place.filter(|&place| is_unplaced || self.own_segments[place].is_none())
        };
        (self.by_name.only(&exact(name)))
            .or_else(|| self.by_alias.only(&exact(name)))
            .or_else(|| self.joined.only(&joined(name)))
            .or_else(|| self.joined.only(&joined(&respelled)).filter(|_| known_segment.is_some()))
            .or_else(|| {
                self.joined.only(&loosely(&name.option)).filter(|_| is_unplaced && may_stray)
            })
            .or_else(|| by_option().filter(|_| may_stray))
            .or_else(|| {
                let option = undated(&name.option).filter(|_| !has_segment)?.into();
                self.option(&OptionName { option, ..name.clone() }, has_segment, may_stray)
            })
    }
}
