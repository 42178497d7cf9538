//! What a column's heading says about it.

use super::vocabulary::Match::{Exact, Partial, Vague};
use super::vocabulary::{
    DELAY_WORDS, FILLERS, MOMENT_WORDS, Match, Meaning, NOT_MEASURED, RECEIVED_WORDS, Role,
    SENT_WORDS, SIDE_NAMES, SIDE_WORDS, STATISTICS, Side, TIME_WORDS, VOCABULARY, WELL_KNOWN,
};
use crate::input::reading::account::Trip;
use crate::input::values::name::has_word;
use crate::input::values::number;
use crate::input::values::unit::Unit;

#[derive(Debug, Clone, Default)]
pub struct Heading {
    pub text: String,
    /// Without its unit.
    pub words: Vec<String>,
    pub unit: Option<Unit>,
    /// The 3 of `sample_3`.
    pub ordinal: Option<u64>,
    pub roles: Vec<(Role, Match)>,
    pub side: Option<Side>,
}

/// Splits at punctuation, and between the parts of `rttMs` or `sample12`.
fn words(text: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for c in text.chars().take(200) {
        let camel = previous.is_lowercase()
            && c.is_uppercase()
            && words.last().is_some_and(|word| word.chars().count() > 1);
        if !c.is_alphanumeric() || camel || previous.is_ascii_digit() != c.is_ascii_digit() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| c.is_alphanumeric()) {
            word.extend(c.to_lowercase());
        }
        previous = c;
    }
    words.retain(|word| !word.is_empty());
    words
}

/// Without the values of labels, as in `rtt{region="us"}`, or a host's last part.
fn without_labels(text: &str) -> String {
    let mut pieces = text.split('=');
    let first = pieces.next().unwrap_or_default();
    let after_value = |piece| match str::strip_prefix(piece, '"') {
        Some(quoted) => quoted.split_once('"').map_or("", |parts| parts.1),
        None => str::trim_start_matches(piece, |c: char| c.is_alphanumeric() || "-_.".contains(c)),
    };
    let bare = if text.to_lowercase().contains("unit=") {
        text.into()
    } else {
        [first].into_iter().chain(pieces.map(after_value)).collect::<Vec<_>>().join(" ")
    };
    bare.strip_suffix(".us").filter(|host| host.contains('.')).map_or(bare.clone(), Into::into)
}

impl Heading {
    /// Its words, unit and number, before any meaning is found in them.
    fn parsed(text: &str) -> Self {
        let mut words =
            if text.contains(['=', '.']) { words(&without_labels(text)) } else { words(text) };
        let ordinal = words.iter().rev().find_map(|word| word.parse().ok());
        // In `s1` the s is no unit.
        let unit_at = words.iter().rposition(|word| Unit::from_word(word).is_some());
        let unit_at = unit_at.filter(|&at| at > 0 || ordinal.is_none() || words[0] != "s");
        // Nor is it in "Latency from US east", or "Latency measured every 10 s".
        let is_prose = |at: usize| {
            words[at] == "us" && text.contains(" US") && text.contains(char::is_lowercase)
                || words.len() > 4 && words[at.max(1) - 1].parse::<u64>().is_ok()
        };
        // A unit comes last, or in brackets: not so in "Operator's latency" or "rtt_us_east".
        let is_stray = |at: usize| {
            let is_last = words[at + 1..].iter().all(|word| word.parse::<u64>().is_ok());
            ["s", "us"].contains(&words[at].as_str()) && !is_last && !text.contains(['(', '['])
        };
        let unit = unit_at
            .filter(|&at| !is_prose(at) && !is_stray(at))
            .and_then(|at| Unit::from_word(&words.remove(at)));
        Self { text: text.to_owned(), words, unit, ordinal, ..Self::default() }
    }

    /// The heading after this one. If only their numbers differ, it means the same, which spares
    /// thousands of sample columns the vocabulary.
    pub fn followed_by(&self, text: &str) -> Self {
        let stem = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
        let is_numbered = text.contains(|c: char| c.is_ascii_digit());
        if self.ordinal.is_none() || !is_numbered || stem(text) != stem(&self.text) {
            return Self::new(text);
        }
        Self { roles: self.roles.clone(), side: self.side, unit: self.unit, ..Self::parsed(text) }
    }

    pub fn new(text: &str) -> Self {
        let mut heading = Self::parsed(text);
        let names_it = |names: &str| {
            let mut names = names.as_bytes().split(|&byte| byte == b'|');
            names.any(|name| name.eq_ignore_ascii_case(text.as_bytes()))
        };
        if let Some((meaning, unit, _)) = WELL_KNOWN.iter().find(|known| names_it(known.2)) {
            heading.unit = *unit;
            match meaning {
                Meaning::Delay => heading.roles.push((Role::Delay, Exact)),
                Meaning::Side(side) => heading.side = Some(*side),
            }
        } else if !number::looks_numeric(text) && heading.words.len() <= 6 {
            heading.roles = heading.find_roles();
            heading.find_side();
            heading.take_meaning_of_last_key();
        }
        heading
    }

    /// How surely a cell has a role that only its own words give. Most cells have none of those, which is quick to see.
    pub fn sureness_of(cell: &str, role: Role) -> Option<Match> {
        let letters: String = cell
            .chars()
            .filter(|c| c.is_alphabetic())
            .take(200)
            .flat_map(char::to_lowercase)
            .collect();
        let mut words = VOCABULARY
            .iter()
            .filter(|entry| entry.0 == role && letters.len() > 1)
            .flat_map(|entry| entry.2.split(' '));
        words.any(|word| letters.contains(word)).then(|| Self::new(cell).sureness(role))?
    }

    pub fn mentions(&self, list: &str) -> bool {
        self.words.iter().any(|word| has_word(list, word))
    }

    /// A nested key, such as `tags.host`, tells whose a packet is as its last part does.
    fn take_meaning_of_last_key(&mut self) {
        if let Some((_, key)) = self.text.rsplit_once('.').filter(|_| self.roles.is_empty()) {
            let is_telling = |side: &Side| {
                matches!(side, Side::Target | Side::Error | Side::Code | Side::Sequence)
            };
            self.side = self.side.or(Self::new(key).side.filter(is_telling));
        }
    }

    /// Whether its words name this role, as those of `request_failed` name a loss.
    pub fn hints_at(&self, role: Role) -> bool {
        VOCABULARY.iter().any(|entry| entry.0 == role && self.mentions(entry.2))
    }

    fn find_side(&mut self) {
        // "100 bytes" says what was measured under it, and not that it holds sizes.
        if self.is_sure_delay() || self.words.len() == 2 && self.words[0].parse::<u64>().is_ok() {
            return;
        }
        // As in "packet_id (count)".
        let name = self
            .text
            .split_once(['(', '['])
            .map_or_else(|| self.words.concat(), |parts| words(parts.0).concat());
        let is_moment = |list: &str| {
            self.mentions(list)
                && self
                    .words
                    .iter()
                    .all(|word| has_word(list, word) || has_word(MOMENT_WORDS, word))
        };
        let moments = [(Side::Sent, SENT_WORDS), (Side::Received, RECEIVED_WORDS)];
        let found = moments.into_iter().find(|side| is_moment(side.1));
        let found = found.or_else(|| SIDE_NAMES.into_iter().find(|side| has_word(side.1, &name)));
        let found = found.or_else(|| SIDE_WORDS.into_iter().find(|side| self.mentions(side.1)));
        self.side = found.map(|found| found.0);
        if self.side.is_some() {
            let numbers = matches!(self.side, Some(Side::Sequence | Side::Counter))
                && self.text.contains(['(', '[']);
            self.roles
                .retain(|found| found.0 != Role::Delay && !(numbers && found.0 == Role::Count));
        } else if (self.unit.is_some() && self.mentions(TIME_WORDS)
            || self.mentions("ping") && !self.hints_at(Role::Loss) && !self.hints_at(Role::Success))
            && !self.mentions(NOT_MEASURED)
        {
            self.roles.push((Role::Delay, Vague));
        }
    }

    pub fn is_sure_delay(&self) -> bool {
        self.sureness(Role::Delay) > Some(Vague)
    }

    pub fn could_be_measured(&self) -> bool {
        self.sureness(Role::Delay).is_some() || self.sureness(Role::Cost).is_some()
    }

    /// Whether a value under it holds for a whole run of packets: whose they are, or in what unit.
    pub fn describes_a_series(&self) -> bool {
        [Role::Segment, Role::Option, Role::Cost, Role::Unit]
            .into_iter()
            .any(|role| self.sureness(role).is_some())
            || matches!(self.side, Some(Side::Target | Side::Group | Side::Metric))
    }

    /// As "mean latency" and "P99" do, and "total delay" doesn't.
    pub fn names_statistic(&self) -> bool {
        let is_percentile = |pair: &[String]| {
            pair[0] == "p" && pair[1].len() > 1 && pair[1].starts_with(['5', '7', '9'])
        };
        self.mentions(STATISTICS) && !self.mentions("total")
            || self.words.windows(2).any(is_percentile)
    }

    pub fn trip(&self) -> Trip {
        let name = self.words.concat();
        if name.contains("oneway") || self.mentions("owd") {
            Trip::OneWay
        } else if name.contains("roundtrip") || self.mentions("rtt rtts irtt ping resptime") {
            Trip::Round
        } else {
            Trip::Unknown
        }
    }

    fn find_roles(&self) -> Vec<(Role, Match)> {
        let words = &self.words;
        let meant: Vec<&str> =
            words.iter().map(String::as_str).filter(|word| !has_word(FILLERS, word)).collect();
        let mentions = |list: &str| self.mentions(list);
        let (name, meant_name) = (words.concat(), meant.concat());
        let about_delay = mentions(DELAY_WORDS) || name.contains("roundtrip");
        let found = |&(role, sureness, list): &(Role, Match, &str)| {
            let counted =
                meant.len() < words.len() && role == Role::Delay && mentions("id no nr number num");
            let whole = has_word(list, &name)
                || meant_name != name && has_word(list, &meant_name) && !counted;
            let among_others = match (role, sureness) {
                (Role::Cost, _) => mentions(list) && self.ordinal.is_none(),
                (Role::Delay, Exact) => about_delay && !mentions(NOT_MEASURED) && !counted,
                (Role::Bin(_), Partial) => {
                    let rest = |word: &&str| {
                        has_word(list, word)
                            || has_word("bin bucket edge bound range delay latency rtt value", word)
                    };
                    mentions(list) && meant.iter().all(rest)
                }
                (Role::Bin(_), _) => mentions("bin bucket") && !mentions("count width size index"),
                (Role::Count, Exact) => {
                    words.len() == 2 && mentions(list) && mentions("bin bucket sample samples")
                }
                _ => false,
            };
            match role {
                // "Lower" says more about a bin than "bin" does.
                Role::Bin(_) => (whole || among_others)
                    .then_some((role, if sureness == Exact { Vague } else { Exact })),
                _ if whole => Some((role, sureness)),
                _ => among_others.then_some((role, Partial)),
            }
        };
        let mut roles: Vec<_> = VOCABULARY.iter().filter_map(found).collect();
        if self.unit.is_some() && !mentions(NOT_MEASURED) {
            roles.retain(|(role, _)| matches!(role, Role::Delay | Role::Bin(_) | Role::Unit));
            roles.extend(words.is_empty().then_some((Role::Delay, Partial)));
        }
        roles.extend((self.text == "%").then_some((Role::Fraction, Exact)));
        roles
    }

    pub fn sureness(&self, role: Role) -> Option<Match> {
        self.roles.iter().filter(|found| found.0 == role).map(|found| found.1).max()
    }

    /// It seems to name a unit that is unknown or garbled, as in "delay (min)" or "delay (?s)".
    pub fn has_odd_unit(&self) -> bool {
        let is_odd = |word: &String| {
            ["min", "mins", "minutes", "h", "hours", "ps", "ticks", "cycles", "slots"]
                .contains(&word.as_str())
                && self.text.to_lowercase().contains(&format!("({word})"))
                || !word.is_ascii() && word.ends_with('s') && word.chars().count() <= 3
        };
        self.text.contains("?s")
            || self.text.contains("\u{fffd}s")
            || self.unit.is_none() && self.words.iter().any(is_odd)
    }

    pub fn is(&self, word: &str) -> bool {
        self.words.concat() == word
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heading_means_the_same_whichever_one_it_follows() {
        let texts = [
            "sample_9_ms",
            "sample_10_ms",
            "sample_10_us",
            "sample__ms",
            "s7",
            "s8",
            "31",
            "32",
            "cost",
            "rtt 3 (s)",
        ];
        for (before, text) in texts.iter().flat_map(|before| texts.map(|text| (before, text))) {
            let (followed, alone) = (Heading::new(before).followed_by(text), Heading::new(text));
            assert_eq!(format!("{followed:?}"), format!("{alone:?}"), "after {before}");
        }
    }
}
