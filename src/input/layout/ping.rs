//! The output of `ping` on Linux, macOS and Windows, in any language.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Reading, Series};
use crate::input::{Fault, Unit};
use crate::model::{Samples, limits};
use crate::words::counted;

const SEQUENCE_SPAN: i64 = 1 << 16;

pub fn is_ping(text: &str) -> bool {
    let starts_run = |line: &str| {
        ["PING ", "PING6(", "Pinging "].iter().any(|start| line.starts_with(start))
            && line.contains("bytes")
    };
    let is_reply = |line: &str| {
        round_trip(line).is_some() && (sequence(line).is_some() || line.contains(": "))
    };
    text.lines().take(60).any(|line| starts_run(line) || is_reply(line) && !line.starts_with('#'))
}

/// The 12.5 of `time=12.5 ms`, `Zeit=14ms` or `time<1ms`. Summaries put spaces round their `=`.
fn round_trip(line: &str) -> Option<f64> {
    line.match_indices(['=', '<']).find_map(|(at, _)| {
        let rest = &line[at + 1..];
        let digits =
            rest.find(|c: char| !matches!(c, '0'..='9' | '.' | ',')).filter(|&end| end > 0)?;
        let unit = rest[digits..].trim_start().split(|c: char| !c.is_alphabetic()).next()?;
        let unit = Unit::from_word(unit).filter(|_| line[..at].ends_with(char::is_alphabetic))?;
        Some(unit.to_ms(rest[..digits].replace(',', ".").parse().ok()?))
    })
}

fn sequence(line: &str) -> Option<i64> {
    let rest = ["seq=", "icmp_seq ", "icmp_req="].iter().find_map(|key| line.split_once(key))?.1;
    // At the very end of the text, the number itself may be cut short.
    rest[..rest.find(|c: char| !c.is_ascii_digit())?].parse::<u32>().ok().map(i64::from)
}

#[derive(Default)]
struct Log {
    delays: Vec<f64>,
    duplicates: u64,
}

/// One run of a Unix ping, whose packets are numbered.
#[derive(Default)]
struct Run {
    replies: BTreeMap<i64, f64>,
    first: Option<i64>,
    highest: Option<i64>,
    sent: Option<i64>,
}

impl Run {
    /// Numbers wrap round at 65,536.
    fn note(&mut self, number: i64) -> i64 {
        let wrapped =
            |highest: &i64| number < SEQUENCE_SPAN && highest - number > SEQUENCE_SPAN / 2;
        let laps = self
            .highest
            .filter(wrapped)
            .map_or(0, |highest| (highest - number + SEQUENCE_SPAN / 2) / SEQUENCE_SPAN);
        let number = number + laps * SEQUENCE_SPAN;
        self.first = Some(self.first.map_or(number, |first| first.min(number)));
        self.highest = self.highest.max(Some(number));
        number
    }

    fn close(&mut self, log: &mut Log) -> Result<(), Fault> {
        let run = std::mem::take(self);
        let first = run.first.unwrap_or(0);
        let end =
            run.highest.map_or(first, |highest| highest + 1).max(first + run.sent.unwrap_or(0));
        limits::SAMPLES.check(log.delays.len() as u64 + (end - first) as u64)?;
        log.delays.extend(
            (first..end).map(|number| run.replies.get(&number).copied().unwrap_or(f64::INFINITY)),
        );
        Ok(())
    }
}

fn read_numbered(text: &str) -> Result<Log, Fault> {
    let (mut log, mut run) = (Log::default(), Run::default());
    for line in text.split_inclusive('\n') {
        if line.starts_with("PING") {
            run.close(&mut log)?;
            // Linux counts from 1, and says "56(84) bytes". The others mostly count from 0.
            let from_zero =
                line.contains(": ") && line.contains("data bytes") || line.starts_with("PING6");
            run.first = Some(i64::from(!from_zero));
        } else if let Some((sent, _)) = line.split_once(" packets transmitted") {
            run.sent = sent.trim().parse::<u32>().ok().map(i64::from);
            run.close(&mut log)?;
        } else if let Some(number) = sequence(line) {
            match round_trip(line) {
                Some(delay) => {
                    // A first number that comes again after later ones, unmarked, starts another run.
                    let is_behind = run
                        .highest
                        .is_some_and(|highest| number < highest && highest < SEQUENCE_SPAN / 2);
                    if number <= 1
                        && is_behind
                        && run.replies.contains_key(&number)
                        && !line.contains("DUP")
                    {
                        run.close(&mut log)?;
                    }
                    let number = run.note(number);
                    log.duplicates += u64::from(run.replies.contains_key(&number));
                    run.replies.entry(number).or_insert(delay);
                }
                // A reply that was cut off is no loss, but the gap before it is.
                None if line.contains("bytes from")
                    && !line.contains("nreachable")
                    && !line.contains("exceeded") =>
                {
                    if run.highest.is_some_and(|highest| number > highest) {
                        run.note(number - 1);
                    }
                }
                None => drop(run.note(number)),
            }
        }
    }
    run.close(&mut log)?;
    Ok(log)
}

/// Windows prints a line per packet, between a line that ends in a colon and a blank one.
fn read_unnumbered(text: &str) -> Log {
    let mut log = Log::default();
    for block in text.split("\n\n") {
        let lines = block.split_inclusive('\n').filter(|line| !line.trim().is_empty());
        let is_summary = |line: &str| line.starts_with([' ', '\t']) || line.contains(" = ");
        let is_frame = |line: &str| {
            line.trim_end().ends_with([':', '：'])
                || line.contains(">") && round_trip(line).is_none()
                || ["Control-C", "^C", "STRG-C"].contains(&line.trim())
        };
        if lines.clone().any(|line| {
            !is_summary(line)
                && (round_trip(line).is_some()
                    || line.contains("timed out")
                    || line.starts_with("Pinging"))
        }) {
            let packets = lines.take_while(|line| !is_summary(line)).filter(|line| !is_frame(line));
            let whole = |line: &str| {
                line.ends_with('\n')
                    || line.trim_end().ends_with(['.', '。']) && !line.contains("from")
                    || !text.ends_with(line)
                    || line.ends_with("nreachable.")
            };
            log.delays.extend(
                packets
                    .filter_map(|line| round_trip(line).or(whole(line).then_some(f64::INFINITY))),
            );
        }
    }
    log
}

pub fn read(text: &str) -> Result<Reading, Fault> {
    let numbered =
        text.contains("seq=") || text.contains("icmp_") || text.contains("packets transmitted");
    let log = if numbered { read_numbered(text)? } else { read_unnumbered(text) };
    if log.delays.is_empty() {
        return Err(Fault::new(
            "This ping output is empty: it shows no packet, answered or lost. Run ping again.",
        ));
    }
    let mut reading = Reading::new("ping output");
    reading.notes.push("Ping times are round trips, and were taken as they are. A packet with no reply counts as lost.".into());
    if log.duplicates > 0 {
        reading.notes.push(format!("Left out {}.", counted(log.duplicates, "duplicate answer")));
    }
    reading.series.push(Series {
        segment: None,
        option: None,
        cost: None,
        samples: Arc::new(Samples::new(log.delays)?),
    });
    Ok(reading)
}
