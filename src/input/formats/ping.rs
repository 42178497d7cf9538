//! `ping` from Linux, BSD, macOS, BusyBox, Windows and routers, in any language.

use super::evidence::{Evidence, Format, Subject};
use crate::input::probe::event::Event;
use crate::input::probe::grammar::{classify, contains_any_case};
use crate::input::probe::log::Log;
use crate::input::probe::target::Habits;
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};

pub const FORMAT: Format = Format { name: "ping", evidence, read };

/// Other probes write `time=` too.
fn own_line(line: &str) -> Event<'_> {
    let is_foreign = line.contains("seq_no=")
        || line.contains("packet-loss=")
        || contains_any_case(line, "tcp") && !contains_any_case(line, "ttl=");
    if is_foreign { Event::Other } else { classify(line) }
}

fn evidence(subject: &Subject) -> Evidence {
    let of_line = |line| match own_line(line) {
        Event::Reply { .. } => Evidence::Lines,
        Event::Start { .. } => Evidence::Frame,
        Event::NoDelay { .. } => Evidence::Frame.given(line.contains("icmp_")),
        Event::Totals(..) => Evidence::Frame
            .given(contains_any_case(subject.head, "ping") || line.contains("packets transmitted")),
        _ => Evidence::Frame.given(line.contains("packets transmitted")),
    };
    subject.lines().map(of_line).max().unwrap_or(Evidence::None)
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut log = Log::new("ping output", Trip::Round, Habits::default(), context);
    log.hear_all(subject.text, own_line)?;
    log.finish()
}
