//! Any log that labels its numbers, as in `Ping: 24.6 ms` or `message 5 took 0.02 s`. The labels
//! become the headings of a table, in which a label that comes again starts the next row.

use std::collections::{HashMap, HashSet};

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::quoted;
use crate::input::probe::grammar::contains_any_case;
use crate::input::probe::labels::{Labelled, NO_VALUE, labelled};
use crate::input::probe::log::lines;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::builder::Builder;
use crate::input::table::grid::Row;
use crate::input::table::schema::Profile;
use crate::input::table::survey::Survey;
use crate::input::values::name::has_word;
use crate::input::values::number;
use crate::input::values::outcome::tells_of_failure;
use crate::numeric::display::counted;

pub const FORMAT: Format = Format { name: "labelled", evidence, read };

/// Prose may mention a delay or two.
const FEWEST_LINES: usize = 3;
/// A label that is this many times rarer than the commonest is a summary's or a setting's.
const RARE: usize = 4;
const LONGEST_LINE: usize = 1000;
const FAILURES: &str = "lost failed fail failure dropped offline down";

fn evidence(subject: &Subject) -> Evidence {
    let is_table = |survey: &Survey| {
        survey.is_delimited() && survey.header().is_some_and(|header| header.distinct_roles() > 1)
            || survey.is_plainly_a_table()
    };
    // Pieces of JSON label their numbers too, but only their nesting says what belongs together.
    let is_member = |line: &&str| line.contains("\":") && line.split_whitespace().count() < 3;
    let has_members = 10 * subject.lines().filter(is_member).count() > 9 * subject.lines().count();
    if subject.is_json()
        || super::json::is_log(subject)
        || has_members
        || is_table(subject.survey())
    {
        return Evidence::None;
    }
    // Some lines of a log may have been pasted below a table.
    let is_figures = |row: &&Row| {
        row.width() > 2 && row.cells().all(|cell| cell.is_empty() || number::looks_numeric(cell))
    };
    let fewest = subject.survey().rows.iter().filter(is_figures).count().max(FEWEST_LINES);
    let mut counts: HashMap<String, usize> = HashMap::new();
    let mut delays =
        subject.lines().flat_map(|line| labelled(line).numbers).filter(|own| own.may_be_delay());
    Evidence::Labels.given(
        delays.any(|own| {
            *counts.entry(own.label).and_modify(|count| *count += 1).or_insert(1) >= fewest
        }),
    )
}

/// A line of totals may speak of failures too, but it counts them.
fn is_failure(text: &str, line: &Labelled) -> bool {
    let speaks = |text: &str| {
        tells_of_failure(text)
            || text
                .to_lowercase()
                .split(|c: char| !c.is_alphabetic())
                .any(|word| has_word(FAILURES, word))
    };
    let is_counted = line
        .numbers
        .iter()
        .any(|own| own.has_sign && own.label.rsplit(' ').next().is_some_and(speaks));
    speaks(text) && !is_counted && !text.contains('%')
}

/// The lines that give no measurement.
#[derive(Default)]
struct OtherLines<'a> {
    count: u64,
    /// How often each of the first few comes.
    first: Vec<(&'a str, u64)>,
}

impl<'a> OtherLines<'a> {
    const MOST_KEPT: usize = 50;

    fn add(&mut self, line: &'a str) {
        if !line.contains(char::is_alphanumeric) {
            return;
        }
        self.count += 1;
        match self.first.iter().position(|own| own.0 == line) {
            Some(at) => self.first[at].1 += 1,
            None if self.first.len() < Self::MOST_KEPT => self.first.push((line, 1)),
            None => {}
        }
    }

    fn commonest(&self) -> Option<&'a str> {
        self.first.iter().rev().max_by_key(|own| own.1).map(|own| own.0)
    }
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let all = || {
        lines(subject.text).map(|line| {
            (labelled(if line.text.len() > LONGEST_LINE { "" } else { line.text }), line)
        })
    };
    let (mut counts, mut hosts) = (HashMap::<String, usize>::new(), HashSet::new());
    // The words before a target's name, which tell it from a router that reports a failure.
    let mut leads = HashSet::new();
    let lead = |line: &str, host: &str| {
        line[..host.as_ptr().addr() - line.as_ptr().addr()]
            .replace(|c: char| !c.is_alphabetic(), "")
    };
    for (Labelled { numbers, host }, line) in all() {
        let has_delay = numbers.iter().any(|own| own.may_be_delay() || own.text == NO_VALUE);
        if let Some(host) = host.filter(|_| has_delay) {
            hosts.insert(host);
            leads.insert(lead(line.text, host));
        }
        numbers.into_iter().for_each(|own| *counts.entry(own.label).or_default() += 1);
    }
    let commonest = counts.values().copied().max().unwrap_or(0);
    counts.retain(|_, count| *count * RARE >= commonest && *count > 1);

    let (mut table, mut given) = (Builder::default(), Vec::<String>::new());
    let (mut others, mut losses, mut is_closed, mut has_strays) =
        (OtherLines::default(), 0, false, false);
    for (mut found, line) in all() {
        let is_marked = |marker: &String| {
            marker.contains(char::is_alphabetic) && contains_any_case(line.text, marker)
        };
        let has_failed =
            is_failure(line.text, &found) || context.overrides.loss_marker.iter().any(is_marked);
        found.numbers.retain(|own| counts.contains_key(&own.label));
        // A target's name alone, among lines that give each target's delay, is a probe with no reply.
        let is_lost = has_failed
            || found.numbers.is_empty()
                && line.text.split(' ').count() < 3
                && found.host.is_some_and(|host| hosts.contains(host));
        if found.numbers.is_empty() && !is_lost {
            others.add(line.text);
            continue;
        }
        if is_closed
            || is_lost && !given.is_empty()
            || found.numbers.iter().any(|own| given.contains(&own.label))
        {
            table.end_record()?;
            given.clear();
        }
        if line.time.is_finite() {
            table.number("timestamp (s)", line.time);
        }
        match found.host.filter(|host| {
            hosts.contains(host) || is_lost && leads.contains(&lead(line.text, host))
        }) {
            _ if hosts.len() < 2 => {}
            Some(host) => table.text("target", host),
            None => has_strays |= is_lost,
        }
        for own in found.numbers {
            table.text(&own.label, own.text);
            given.push(own.label);
        }
        table.text("outcome", if is_lost { "lost" } else { "ok" });
        (losses, is_closed) = (losses + u64::from(is_lost), is_lost);
    }
    table.end_record()?;
    let profile = Profile { layout: Some("a log of labelled numbers"), ..Profile::default() };
    let mut reading = table::read_records(&table.finish(), profile, context)?;
    reading.leave_out("other lines", others.count);
    if has_strays {
        reading.caution("Some failures name none of the targets, and were counted for the one named before them.");
    }
    match (losses, others.commonest()) {
        (0, None) => {}
        (0, Some(line)) => reading.caution(format!(
            "Lines unlike the rest, such as {}, were left out. If any tell of losses, make their words the loss marker.",
            quoted(line)
        )),
        _ => reading.note(format!("{} of a failure counted as lost.", counted(losses, "line"))),
    }
    Ok(reading)
}
