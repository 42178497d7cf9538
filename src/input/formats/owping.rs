//! perfSONAR's `owping` (one-way) and `twping` (round trips) with `-v`, and owping's raw `-R`.

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::Fault;
use crate::input::probe::event::{Event, Host, Totals};
use crate::input::probe::grammar::{leading_delay, number_after};
use crate::input::probe::log::{Line, Log, lines};
use crate::input::probe::target::Habits;
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};

pub const FORMAT: Format = Format { name: "owping", evidence, read };

/// `SEQ STIME SS SERR RTIME RS RERR TTL`, with times in 2^-32 s. A lost packet has no time of receipt.
fn raw_record(line: &str) -> Option<(i64, Option<f64>)> {
    let [number, sent, _, _, received, _, _, ..] =
        line.split_whitespace().take(8).collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let sent: u64 = sent.parse().ok().filter(|_| sent.len() == 20)?;
    let received: u64 = received.parse().ok()?;
    let nanoseconds = (received.wrapping_sub(sent) as i64 as f64 * 1e9 / 2_f64.powi(32)).round();
    Some((number.parse::<u32>().ok()?.into(), (received != 0).then_some(nanoseconds / 1e6)))
}

fn record(line: &str) -> Option<(i64, Option<f64>)> {
    let Some(number) = number_after(line, "seq_no=").map(i64::from) else {
        return raw_record(line);
    };
    if line.contains("*LOST*") {
        return Some((number, None));
    }
    let value = line.split_once(" delay=")?.1;
    let sign = if value.starts_with('-') { -1.0 } else { 1.0 };
    Some((number, Some(sign * leading_delay(value.trim_start_matches('-'))?.0)))
}

/// "25 sent, 3 lost", which ends a session.
fn totals(line: &str) -> Option<Totals> {
    let (before, after) = line.split_once(" sent, ")?;
    let sent: u32 = before.rsplit(' ').next()?.parse().ok()?;
    let lost = after.split_once(" lost")?.0.parse().ok()?;
    Some(Totals {
        sent: Some(sent.into()),
        received: Some(sent.checked_sub(lost)?.into()),
        base: 0,
    })
}

/// "A to B", without the ports, which change from session to session.
fn direction(line: &str) -> Option<String> {
    let mut ends = line
        .split_once("ping statistics from ")?
        .1
        .split('[')
        .skip(1)
        .filter_map(|end| end.split(']').next());
    Some(format!("{} to {}", ends.next()?, ends.next()?))
}

fn evidence(subject: &Subject) -> Evidence {
    let is_own = |line: Line| record(line.text).is_some() || direction(line.text).is_some();
    Evidence::Lines.given(lines(subject.head).take(40).any(is_own))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let is_two_way = ["fwd_delay=", "twping"].iter().any(|word| subject.text.contains(word));
    let (layout, trip) =
        if is_two_way { ("twping output", Trip::Round) } else { ("owping output", Trip::OneWay) };
    let habits = Habits { shows_losses: true, is_unordered: true, ..Habits::default() };
    let mut log = Log::new(layout, trip, habits, context);
    let all: Vec<Line> = lines(subject.text).collect();
    for session in all.split_inclusive(|line| totals(line.text).is_some()) {
        let name = session.iter().find_map(|line| direction(line.text));
        let host = name.as_deref().map_or(Host::default(), Host::named);
        for line in session {
            let event = match record(line.text) {
                Some((_, Some(delay))) if delay < 0.0 => {
                    let message = format!(
                        "A delay here is negative ({delay} ms), so the two clocks disagree. Synchronise them, and measure again."
                    );
                    return Err(Fault::new(message).into());
                }
                Some((number, Some(delay))) => Event::Reply { host, number: Some(number), delay },
                Some((number, None)) => Event::lost(host, Some(number)),
                None => {
                    totals(line.text).map_or(Event::Other, |totals| Event::Totals(host, totals))
                }
            };
            log.hear(event, line)?;
        }
    }
    if !is_two_way && subject.text.contains("(unsync") {
        log.reading.caution(
            "The clocks were not synchronised, so these one-way delays may be off by any amount.",
        );
    }
    log.finish()
}
