//! `fping`: a line per packet (`-c`, `-l`, `-e`), or a list of times per host (`-C`).

use super::evidence::{Evidence, Format, Subject};
use crate::input::probe::event::{DUPLICATES, Event, Host, Totals};
use crate::input::probe::grammar::{leading_delay, number_after};
use crate::input::probe::log::{Log, lines};
use crate::input::probe::target::Habits;
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};

pub const FORMAT: Format = Format { name: "fping", evidence, read };

fn split_host(line: &str) -> Option<(Host<'_>, &str)> {
    let (before, report) = line.rsplit_once(" : ")?;
    Some((Host::named(before.split_whitespace().next_back()?), report.trim_start()))
}

/// The times of `-C`, with `None` for a loss.
fn listed_times(report: &str) -> Option<Vec<Option<f64>>> {
    let time = |word: &str| match word {
        "-" => Some(None),
        _ => word.parse().ok().filter(|_| word.starts_with(|c: char| c.is_ascii_digit())).map(Some),
    };
    report.split_whitespace().map(time).collect()
}

fn own_line(line: &str) -> Event<'_> {
    if let Some((before, after)) = line.split_once(" is ") {
        let host = Host::named(before.rsplit(' ').next().unwrap_or(before));
        return match after.strip_prefix("alive (").and_then(leading_delay) {
            Some((delay, _)) => Event::Reply { host, number: None, delay },
            None if after == "unreachable" => Event::lost(host, None),
            None => Event::Other,
        };
    }
    let Some((host, report)) = split_host(line) else { return Event::Other };
    if let Some((_, counts)) = report.split_once(" = ").filter(|_| report.starts_with("xmt/rcv/")) {
        let mut counts = counts.split('/').map(|count| count.parse::<u32>().ok().map(u64::from));
        let (sent, received) = (counts.next().flatten(), counts.next().flatten());
        return Event::Totals(host, Totals { sent, received: received.min(sent), base: 0 });
    }
    let Some(number) = number_after(report, "[").map(i64::from) else { return Event::Other };
    match report.split_once("bytes, ").and_then(|parts| leading_delay(parts.1)) {
        _ if report.starts_with("duplicate") => Event::LeftOut(DUPLICATES),
        Some((delay, _)) => Event::Reply { host, number: Some(number), delay },
        None if report.contains("timed out") => Event::lost(host, Some(number)),
        None => Event::Other,
    }
}

fn evidence(subject: &Subject) -> Evidence {
    // One time alone after a colon could be any labelled number.
    let lists_times = |line: &str| {
        let several = |(host, report): (Host, _)| {
            listed_times(report).is_some_and(|times| {
                times.len() > 1 || host.name.is_some_and(|name| name.contains(['.', ':']))
            })
        };
        split_host(line).is_some_and(several)
    };
    let is_own = |line| own_line(line) != Event::Other && !line.contains(" is unreachable");
    Evidence::Lines.given(
        subject.lines().any(is_own)
            || lines(subject.head).take(20).any(|line| lists_times(line.text)),
    )
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let habits = Habits { shows_losses: true, base: Some(0), ..Habits::default() };
    let mut log = Log::new("fping output", Trip::Round, habits, context);
    // Without -q, the list repeats the lines above it.
    let has_packet_lines = subject.text.contains(" : [");
    for line in lines(subject.text) {
        let list =
            split_host(line.text).and_then(|(host, report)| Some((host, listed_times(report)?)));
        match list {
            Some((host, times)) if has_packet_lines => {
                let (sent, received) = (times.len() as u64, times.iter().flatten().count() as u64);
                log.hear(
                    Event::Totals(
                        host,
                        Totals { sent: Some(sent), received: Some(received), base: 0 },
                    ),
                    &line,
                )?;
            }
            Some((host, times)) => {
                for time in times {
                    let reply = |delay| Event::Reply { host, number: None, delay };
                    log.hear(time.map_or(Event::lost(host, None), reply), &line)?;
                }
            }
            None => log.hear(own_line(line.text), &line)?,
        }
    }
    log.finish()
}
