//! Sysinternals PsPing, over TCP or ICMP.

use super::evidence::{Evidence, Format, Subject};
use crate::input::probe::event::{Event, Host};
use crate::input::probe::grammar::{classify, leading_delay};
use crate::input::probe::log::{Log, lines};
use crate::input::probe::target::Habits;
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::outcome::tells_of_failure;

pub const FORMAT: Format = Format { name: "psping", evidence, read };

/// The host and the outcome on a probe's line. An error may stand on the next line instead.
fn probe(line: &str) -> Option<(&str, &str)> {
    let (_, rest) =
        ["Connecting to ", "Reply from "].iter().find_map(|words| line.split_once(words))?;
    let host = rest.split(' ').next()?.trim_end_matches(':');
    Some((host, rest.rsplit_once(": ").map_or("", |parts| parts.1))).filter(|_| !rest.contains('='))
}

fn evidence(subject: &Subject) -> Evidence {
    let is_reply = |line| probe(line).is_some_and(|(_, outcome)| leading_delay(outcome).is_some());
    let is_named = subject.head.contains("PsPing v");
    Evidence::Lines.given(is_named || subject.lines().any(is_reply))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let habits = Habits { shows_losses: true, ..Habits::default() };
    let mut log = Log::new("PsPing output", Trip::Round, habits, context);
    // The warm-up's lines still to come, and whether the last probe was among them.
    let (mut warmups, mut was_warmup, mut awaits_error) = (0_u32, false, None);
    for line in lines(subject.text) {
        let event = match (probe(line.text), awaits_error.take()) {
            (Some((host, outcome)), _) => {
                was_warmup = warmups > 0 || line.text.contains("(warmup)");
                warmups = warmups.saturating_sub(1);
                let host = Host::named(host);
                match leading_delay(outcome) {
                    _ if was_warmup => Event::LeftOut("warm-up probes"),
                    Some((delay, _)) => Event::Reply { host, number: None, delay },
                    None if outcome.is_empty() || outcome.ends_with(':') => {
                        awaits_error = Some(host);
                        Event::Other
                    }
                    None => Event::lost(Host::default(), None),
                }
            }
            (None, Some(host)) if line.text.ends_with('.') => Event::lost(host, None),
            (None, _) => {
                let count = line
                    .text
                    .split_once("(warmup ")
                    .and_then(|parts| parts.1.split(')').next()?.parse().ok());
                warmups = count.unwrap_or(warmups);
                match classify(line.text) {
                    totals @ Event::Totals(..) => totals,
                    _ if tells_of_failure(line.text)
                        && (warmups > 0 || was_warmup && line.text.contains("operation")) =>
                    {
                        warmups = warmups.saturating_sub(1);
                        Event::LeftOut("warm-up probes")
                    }
                    _ if tells_of_failure(line.text) => Event::lost(Host::default(), None),
                    _ => Event::Other,
                }
            }
        };
        log.hear(event, &line)?;
    }
    log.finish()
}
