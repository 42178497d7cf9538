//! The numbers on a line of any log, each with the words that label it.

use crate::input::table::heading::Heading;
use crate::input::table::vocabulary::Role;
use crate::input::values::name::has_word;
use crate::input::values::outcome::means_missing;
use crate::input::values::unit::Unit;

const MOST_WORDS: usize = 4;
/// Words after which prose gives a duration.
const LEADS: &str = "took in after is was of";
/// For a duration that only a host's name labels.
const NAMELESS: &str = "delay";

/// The text of a label that has `N/A` or the like in place of its number.
pub const NO_VALUE: &str = "lost";

pub struct Number<'a> {
    pub label: String,
    /// With its unit, if that is one of time.
    pub text: &'a str,
    has_unit: bool,
    /// A colon or an equals sign stands before it.
    pub has_sign: bool,
    /// It stands in brackets.
    is_set_off: bool,
}

impl Number<'_> {
    pub fn may_be_delay(&self) -> bool {
        let is_led = || self.label.rsplit(' ').next().is_some_and(|word| has_word(LEADS, word));
        let heading = || Heading::new(&self.label);
        let is_named = || {
            heading().sureness(Role::Delay).is_some()
                && !heading().mentions("value sample measurement weight")
        };
        self.has_unit && (self.has_sign || self.is_set_off || is_led() || is_named())
            || self.has_sign && is_named()
    }
}

#[derive(Default)]
pub struct Labelled<'a> {
    pub numbers: Vec<Number<'a>>,
    pub host: Option<&'a str>,
}

fn is_host(word: &str) -> bool {
    let is_name = word.rsplit_once('.').is_some_and(|(name, end)| {
        !name.is_empty()
            && end.len() > 1
            && end.bytes().all(|byte| byte.is_ascii_lowercase())
            && !has_word("py rs cc cpp go js", end)
    });
    is_name || word.parse::<std::net::Ipv4Addr>().is_ok()
}

/// The length of the number that a word is, but for a unit of time.
fn number_length(word: &str) -> Option<usize> {
    let end = word.rfind(|c: char| c.is_ascii_digit())? + 1;
    let is_number = word[..end].replacen(',', ".", 1).parse::<f64>().is_ok();
    (is_number && (end == word.len() || Unit::from_word(&word[end..]).is_some())).then_some(end)
}

pub fn labelled(line: &str) -> Labelled<'_> {
    let place = |word: &str| word.as_ptr().addr() - line.as_ptr().addr();
    let is_break = |c: char| c.is_whitespace() || ":=;|[](){}<>\"'#".contains(c);
    let words = line
        .split(is_break)
        .map(|word| word.trim_end_matches([',', '.']))
        .filter(|word| !word.is_empty());
    let (mut words, mut found) = (words.peekable(), Labelled::default());
    let (mut label, mut passed) = (Vec::new(), 0);
    while let Some(word) = words.next() {
        let (start, between) = (place(word), &line[passed..place(word)]);
        passed = start + word.len();
        let has_sign = between.contains([':', '=']);
        if between.contains([',', ';', '|']) || between.contains('\t') && !has_sign {
            label.clear();
        }
        // The parts of a time of day are no numbers of their own.
        let is_digit = |c: char| c.is_ascii_digit();
        let is_part = line[passed..]
            .strip_prefix(':')
            .is_some_and(|rest| rest.starts_with(is_digit) && word.len() <= 2)
            || between == ":" && line[..start - 1].ends_with(is_digit) && word.len() <= 2;
        if has_sign && !label.is_empty() && word.len() > 2 && means_missing(word) {
            let name = label[label.len().saturating_sub(MOST_WORDS)..].join(" ");
            found.numbers.push(Number {
                label: name,
                text: NO_VALUE,
                has_unit: false,
                has_sign,
                is_set_off: false,
            });
            label.clear();
            continue;
        }
        // `ss` writes a round trip with its variation, as in `rtt:20.1/3.5`.
        let word = word
            .split_once('/')
            .filter(|parts| has_sign && parts.1.parse::<f64>().is_ok() && parts.0.contains('.'))
            .map_or(word, |parts| parts.0);
        let Some(length) = number_length(word).filter(|_| !is_part) else {
            match is_host(word) {
                true => found.host = Some(word),
                false => label.extend(word.contains(char::is_alphabetic).then_some(word)),
            }
            continue;
        };
        let unit = words.next_if(|next| {
            length == word.len()
                && Unit::from_word(next).is_some()
                && line[passed..place(next)].trim().is_empty()
        });
        passed = unit.map_or(passed, |unit| place(unit) + unit.len());
        let has_unit = unit.is_some() || length < word.len();
        let mut name = label[label.len().saturating_sub(MOST_WORDS)..].join(" ");
        label.clear();
        match found.numbers.last_mut() {
            _ if !name.is_empty() => {}
            // As in "Latency of packet 5: 12.3".
            Some(before) if has_sign && !before.has_unit && !before.has_sign => {
                let (rest, last) =
                    before.label.rsplit_once(' ').unwrap_or((NAMELESS, &before.label));
                (name, before.label) = (rest.into(), last.into());
            }
            _ if has_unit && (found.host.is_some() || between.contains('>')) => {
                name = NAMELESS.into()
            }
            _ => continue,
        }
        found.numbers.push(Number {
            label: name,
            text: &line[start..unit.map_or(start + word.len(), |_| passed)],
            has_unit,
            has_sign,
            is_set_off: between.contains('('),
        });
    }
    found
}
