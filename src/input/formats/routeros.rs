//! MikroTik RouterOS's `/ping`, which prints a table.

use super::evidence::{Evidence, Format, Subject};
use crate::input::probe::event::{Event, Host, Totals};
use crate::input::probe::grammar::{addresses, number_after};
use crate::input::probe::log::Log;
use crate::input::probe::target::Habits;
use crate::input::reading::account::Trip;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::clock::duration;

pub const FORMAT: Format = Format { name: "routeros", evidence, read };

fn is_heading(line: &str) -> bool {
    line.split_whitespace().rev().take(5).eq(["STATUS", "TIME", "TTL", "SIZE", "HOST"])
}

fn own_line(line: &str) -> Event<'_> {
    if let Some(sent) = number_after(line, "sent=") {
        let received = number_after(line, "received=").map(u64::from);
        return Event::Totals(
            Host::default(),
            Totals { sent: Some(sent.into()), received, base: 0 },
        );
    }
    let words: Vec<&str> = line.split_whitespace().collect();
    let at = words.iter().position(|word| addresses(word).next().is_some());
    let before = at.map_or(words.first(), |at| words[..at].last());
    let number = before.and_then(|word| word.parse::<u32>().ok()).map(i64::from);
    match (at, &words[at.map_or(0, |at| at + 1)..]) {
        _ if line.contains(['=', '>']) || at.is_none() && number.is_none() => Event::Other,
        (Some(at), [_size, _ttl, time]) if duration(time).is_some() => Event::Reply {
            host: Host::named(words[at]),
            number,
            delay: duration(time).unwrap_or_default(),
        },
        // A status is an error, even beside a router's address and a time. But IPv6 names its replies.
        (Some(at), [_size, _ttl, time, "echo", "reply"]) => {
            duration(time).map_or(Event::Other, |delay| Event::Reply {
                host: Host::named(words[at]),
                number,
                delay,
            })
        }
        (Some(at), ["timeout"]) => Event::lost(Host::named(words[at]), number),
        (_, [.., last]) if last.starts_with(char::is_alphabetic) => {
            Event::lost(Host::default(), number)
        }
        _ => Event::Other,
    }
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(subject.lines().any(is_heading))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let habits = Habits { shows_losses: true, has_running_totals: true, ..Habits::default() };
    let mut log = Log::new("RouterOS ping output", Trip::Round, habits, context);
    log.hear_all(subject.text, own_line)?;
    log.finish()
}
