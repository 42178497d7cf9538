//! The several tools named `tcping`, which time a TCP connection.

use super::evidence::{Evidence, Format, Subject};
use crate::input::probe::event::{Event, Host};
use crate::input::probe::grammar::{classify, keyed_delay};
use crate::input::probe::log::Log;
use crate::input::probe::target::Habits;
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::outcome::tells_of_failure;

pub const FORMAT: Format = Format { name: "tcping", evidence, read };

/// The host on a line that tells of one probe.
fn probed(line: &str) -> Option<&str> {
    let word_after = |words: &str| line.split_once(words)?.1.split([' ', '(']).next();
    let by_port = || word_after("Probing ").filter(|_| line.contains("/tcp"))?.split('/').next();
    let by_streak = || word_after(" from ").filter(|_| line.contains("TCP_conn="));
    by_port()
        .or_else(by_streak)
        .or_else(|| word_after("Ping tcp://").filter(|_| line.contains(" - ")))
}

fn own_line(line: &str) -> Event<'_> {
    let Some(host) = probed(line).map(Host::named) else {
        // Its other lines tell of downtime, which is no probe.
        return Some(classify(line))
            .filter(|event| matches!(event, Event::Totals(..)))
            .unwrap_or(Event::Other);
    };
    let has_failed = tells_of_failure(line)
        || ["ailed", "closed", "rror"].iter().any(|word| line.contains(word));
    match keyed_delay(line) {
        _ if has_failed => Event::lost(host, None),
        Some((delay, _)) => Event::Reply { host, number: None, delay },
        None => Event::LeftOut("lines that break off"),
    }
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Lines.given(subject.lines().any(|line| probed(line).is_some()))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let habits = Habits { shows_losses: true, ..Habits::default() };
    let mut log = Log::new("tcping output", Trip::Round, habits, context);
    log.hear_all(subject.text, own_line)?;
    log.finish()
}
