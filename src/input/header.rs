//! What a column's heading says about it.

use super::table::{Row, Table};
use super::{Unit, number};

/// Which point of a histogram's bin a column gives.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Edge {
    Lower,
    Centre,
    Upper,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Segment,
    Option,
    Cost,
    Delay,
    Bin(Edge),
    Count,
    Fraction,
    Density,
    CumulativeCount,
    CumulativeFraction,
    /// True for a packet that arrived.
    Success,
    /// True for a packet that did not.
    Loss,
    /// Free text that may say "timeout".
    Status,
    Unit,
}

/// How surely a heading has its role.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match {
    /// A word that often means something else, such as "time" or "name".
    Vague,
    /// The word among others, as in "uplink latency".
    Partial,
    Exact,
}

use Match::{Exact, Partial, Vague};

const VOCABULARY: [(Role, Match, &str); 21] = [
    (
        Role::Segment,
        Exact,
        "segment segments seg class stage section leg abschnitt segmento tronçon 段 区間 分段 구간 сегмент",
    ),
    (Role::Segment, Vague, "hop domain group layer"),
    (
        Role::Option,
        Exact,
        "option options opt item choice alternative candidate variant variante opción opzione 选项 選択肢 オプション 옵션 вариант",
    ),
    (Role::Option, Vague, "name link provider vendor technology"),
    (
        Role::Cost,
        Exact,
        "cost costs price prices fee kosten preis coût prix coste costo precio prezzo 成本 价格 費用 価格 コスト 비용 цена стоимость",
    ),
    (
        Role::Delay,
        Exact,
        "delay delays latency latencies rtt owd elapsed roundtrip roundtriptime responsetime latenz verzögerung latence délai latencia retardo latenza 时延 延迟 遅延 지연 задержка",
    ),
    (
        Role::Delay,
        Vague,
        "ping lat duration time weight value values sample samples measurement measurements",
    ),
    (Role::Bin(Edge::Lower), Exact, "bin bins bucket edge edges range interval"),
    (Role::Bin(Edge::Lower), Partial, "lower low lo from start left begin min"),
    (Role::Bin(Edge::Centre), Partial, "centre center mid midpoint middle"),
    (Role::Bin(Edge::Upper), Partial, "upper high hi to end right le max upto"),
    (
        Role::Count,
        Exact,
        "count counts cnt frequency freq occurrence occurrences observations anzahl häufigkeit effectif",
    ),
    (Role::Count, Vague, "n packets samples hits weight requests"),
    (
        Role::Fraction,
        Exact,
        "fraction share probability prob proportion percent percentage pct pmf relativefrequency anteil",
    ),
    (Role::Density, Exact, "density pdf"),
    (Role::CumulativeCount, Exact, "totalcount cumulativecount cumcount"),
    (
        Role::CumulativeFraction,
        Exact,
        "percentile quantile cdf ecdf cumulative cumulativefraction cumulativeprobability cumulativepercent",
    ),
    (Role::Success, Exact, "success successful ok received delivered"),
    (Role::Loss, Exact, "lost loss dropped timeout timedout failed"),
    (Role::Status, Exact, "status result outcome"),
    (Role::Unit, Exact, "unit units einheit"),
];
/// Words that change nothing about a heading.
const FILLERS: &str =
    "in of the id name no nr number num measured network path packet packets eur usd gbp";
/// Words that make a heading about delay something other than a measured delay.
const NOT_MEASURED: &str = "jitter budget limit target threshold std stddev stdev variance variation sla index idx stamp timestamp";

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

#[derive(Debug, Clone, Default)]
pub struct Heading {
    pub text: String,
    /// Without its unit.
    pub words: Vec<String>,
    pub unit: Option<Unit>,
    /// The 3 of `sample_3`.
    pub ordinal: Option<u64>,
    roles: Vec<(Role, Match)>,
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

impl Heading {
    pub fn new(text: &str) -> Self {
        let mut words = words(text);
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
        let mut heading = Self { text: text.to_owned(), words, unit, ordinal, roles: Vec::new() };
        if !number::looks_numeric(text) && heading.words.len() <= 6 {
            heading.roles = heading.find_roles();
        }
        heading
    }

    fn find_roles(&self) -> Vec<(Role, Match)> {
        let words = &self.words;
        let meant: Vec<&str> =
            words.iter().map(String::as_str).filter(|word| !has(FILLERS, word)).collect();
        let mentions = |list: &str| words.iter().any(|word| has(list, word));
        let about_delay = mentions(VOCABULARY[5].2) || words.concat().contains("roundtrip");
        let found = |&(role, sureness, list): &(Role, Match, &str)| {
            let counted =
                meant.len() < words.len() && role == Role::Delay && mentions("id no nr number num");
            let whole = has(list, &words.concat()) || has(list, &meant.concat()) && !counted;
            let among_others = match (role, sureness) {
                (Role::Cost, _) => mentions(list) && self.ordinal.is_none(),
                (Role::Delay, Exact) => about_delay && !mentions(NOT_MEASURED) && !counted,
                (Role::Bin(_), Partial) => {
                    let rest = |word: &&str| {
                        has(list, word)
                            || has("bin bucket edge bound range delay latency rtt value", word)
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

/// Headings are read this far; later ones belong to samples.
const MOST_HEADINGS: usize = 2000;

/// Names and costs, or a first number, come within this many cells of a row.
const KEY_CELLS: usize = 24;

pub struct Header {
    pub headings: Vec<Heading>,
    /// Its index among the rows searched.
    pub index: usize,
}

impl Header {
    pub fn new(row: &Row, index: usize) -> Self {
        Self {
            headings: row.cells().take(row.width().min(MOST_HEADINGS)).map(Heading::new).collect(),
            index,
        }
    }

    /// How many headings have a role.
    pub fn known(&self) -> usize {
        self.headings.iter().filter(|heading| !heading.roles.is_empty()).count()
    }

    /// How many different things its headings name.
    pub fn distinct_roles(&self) -> usize {
        let mut roles: Vec<_> = Vec::new();
        for &(role, _) in self.headings.iter().filter_map(|heading| heading.roles.first()) {
            roles.extend((!roles.contains(&role)).then_some(role));
        }
        roles.len()
    }

    /// Whether it only gives units, as a second row of headings may.
    fn is_units(&self) -> bool {
        self.headings.iter().all(|heading| heading.roles.is_empty() || heading.words.is_empty())
    }

    /// The columns that have this role most surely, and how surely.
    pub fn best(&self, role: Role) -> Option<(Vec<usize>, Match)> {
        let sureness = self.headings.iter().filter_map(|heading| heading.sureness(role)).max()?;
        let columns = (0..self.headings.len())
            .filter(|&column| self.headings[column].sureness(role) == Some(sureness));
        Some((columns.collect(), sureness))
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.best(role).map(|(columns, _)| columns[0])
    }
}

pub fn holds_data(row: &Row) -> bool {
    row.cells()
        .take(MOST_HEADINGS)
        .any(|cell| number::looks_numeric(cell) || number::means_lost(cell))
}

/// The row with the most known headings. A title may have one too, so among equals the last one
/// before any data wins.
pub fn find(table: Table, rows: &[Row]) -> Option<Header> {
    let mut best: Option<Header> = None;
    let mut data_since = false;
    for (index, row) in rows.iter().enumerate() {
        let leading = row.cells().take(KEY_CELLS);
        let numbers = leading.clone().filter(|cell| number::looks_numeric(cell)).count();
        // Most rows are plainly data, and reading thousands of cells as headings is slow.
        let names_options = |cell: &str| {
            !number::looks_numeric(cell) && Heading::new(cell).sureness(Role::Option) == Some(Exact)
        };
        if numbers > 0 && !leading.clone().any(names_options) {
            data_since |= !table.is_remark(row);
            continue;
        }
        let header = Header::new(row, index);
        let is_remark_on_units =
            header.headings.iter().any(|heading| heading.sureness(Role::Unit).is_some())
                && header
                    .column(Role::Delay)
                    .is_none_or(|column| header.headings[column].words.is_empty());
        let is_title = is_remark_on_units
            || table.is_remark(row)
                && header.known() * 2 < header.headings.len() - usize::from(row.cell(0) == "#");
        // Numbers head columns only beside sure words, as in `segment,option,cost,1,2,3`.
        let sure = |role| header.best(role).is_some_and(|(_, sureness)| sureness == Exact);
        let is_data = holds_data(row)
            && !(sure(Role::Option) && sure(Role::Cost)
                || sure(Role::Option) && sure(Role::Segment))
            && (numbers > 0 || header.known() < 2);
        let to_beat = best.as_ref().map_or(1, |best| best.known() + usize::from(data_since));
        let gives_units =
            header.is_units() && best.as_ref().is_some_and(|best| best.index + 1 == index);
        if !is_data && !is_title && !gives_units && header.known() >= to_beat {
            (best, data_since) = (Some(header), false);
        } else {
            data_since |= is_data && !table.is_remark(row);
        }
    }
    // One known word, with more words below it, is a title over headings that are unknown.
    let heads_data = |header: &Header| {
        let below = rows[header.index + 1..].iter().find(|row| !table.is_remark(row));
        let is_words = |row: &Row| {
            !holds_data(row)
                && !row.cell(0).starts_with(|c: char| c.is_ascii_digit())
                && Header::new(row, 0).known() == 0
        };
        let is_sure = header
            .headings
            .iter()
            .any(|heading| heading.roles.iter().any(|found| found.1 == Exact));
        header.known() > 1 || is_sure || below.is_some_and(|row| !is_words(row))
    };
    best.filter(heads_data)
}
