//! Knows a line of ping by its shape, whatever stands before it and whatever its language.

use std::net::{IpAddr, SocketAddr};

use super::event::{DUPLICATES, Event, Host, Totals};
use crate::input::reading::sequence::Fate;
use crate::input::values::name::has_word;
use crate::input::values::outcome::{means_lost, tells_of_failure};
use crate::input::values::unit::Unit;

const DELAY_KEYS: &str = "time rtt delay latency ping zeit temps tiempo tempo durata tijd tid czas čas aika idő süre время час 时间 時間 시간";
const NUMBER_KEYS: [&str; 7] =
    ["seq=", "icmp_req=", "Sequence=", "seq_no=", "pořadí=", "icmp_seq ", "Request "];
/// The word for bytes starts so, unless it is in another script.
const BYTES: [&str; 7] = ["by", "bay", "baj", "báj", "oct", "tav", "data"];

pub fn contains_any_case(line: &str, word: &str) -> bool {
    line.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
}

/// The number that a text starts with, in ms by the unit after it, and the rest.
pub fn leading_delay(text: &str) -> Option<(f64, &str)> {
    let mut end =
        text.find(|c: char| !matches!(c, '0'..='9' | '.' | ',')).filter(|&end| end > 0)?;
    if let [b'e', b'+' | b'-', b'0'..=b'9', b'0'..=b'9', ..] = text.as_bytes()[end..] {
        end += 4;
    }
    let after = text[end..].trim_start();
    let (word, rest) =
        after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
    let value: f64 = text[..end].parse().or_else(|_| text[..end].replace(',', ".").parse()).ok()?;
    Some((Unit::from_word(word)?.to_ms(value), rest))
}

fn has_hop_limit(line: &str) -> bool {
    ["ttl=", "hlim=", "hop limit="].iter().any(|key| contains_any_case(line, key))
}

/// The 12.5 of `time=12.5 ms`, `Zeit=14ms` or `time<1ms`, and what follows it.
pub fn keyed_delay(line: &str) -> Option<(f64, &str)> {
    let mut unknown = None;
    for (at, sign) in line.match_indices(['=', '<']) {
        let (before, after) = (line[..at].trim_end(), &line[at + 1..]);
        // Summaries put a space after their `=`, and only Huawei's replies do too.
        let after = after.strip_prefix(' ').filter(|_| before.ends_with(" time")).unwrap_or(after);
        let under_one = after.strip_prefix("1m").filter(|_| sign == "<").map(|rest| (1.0, rest));
        let Some(found) = leading_delay(after).or(under_one) else { continue };
        let key =
            before.rsplit(|c: char| !c.is_alphabetic() && c != '_').next().unwrap_or_default();
        if has_word(DELAY_KEYS, key) || has_word(DELAY_KEYS, &key.to_lowercase()) {
            return Some(found);
        }
        unknown = unknown.or(Some(found).filter(|_| has_hop_limit(line) || !key.is_ascii()));
    }
    unknown
}

pub fn number_after(line: &str, key: &str) -> Option<u32> {
    let rest = line.split_once(key)?.1;
    rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())].parse().ok()
}

fn sequence_number(line: &str) -> Option<i64> {
    NUMBER_KEYS.iter().find_map(|key| number_after(line, key)).map(i64::from)
}

/// The IP addresses in a text, with their ports.
pub fn addresses(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '.' && c != ':');
    let bare = words.map(|word| word.strip_suffix([':', '.']).unwrap_or(word));
    bare.filter(|word| {
        word.len() > 2 && (word.parse::<IpAddr>().is_ok() || word.parse::<SocketAddr>().is_ok())
    })
}

/// The host that answered, which is named last before the reply's fields.
fn sender(line: &str) -> Host<'_> {
    let before = line.split(['=', '<']).next().unwrap_or(line);
    Host { name: None, address: addresses(before).next_back() }
}

/// As in `56(84) bytes` or `32 バイト`.
fn tells_size(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().take(40).collect();
    words.iter().enumerate().any(|(index, word)| {
        let rest = word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '(' || c == ')');
        let next = if rest.is_empty() { words.get(index + 1).unwrap_or(&"") } else { rest };
        let is_bytes = BYTES.iter().any(|start| next.to_lowercase().starts_with(start));
        rest.len() < word.len() && (is_bytes || next.starts_with(|c: char| !c.is_ascii()))
    })
}

fn start(line: &str) -> Option<Event<'_>> {
    if let Some((_, after)) = line.split_once("PING6(") {
        let host = Host { name: None, address: addresses(after).next_back() };
        return Some(Event::Start { host, base: Some(0) });
    }
    if let Some((_, after)) = ["PING ", "PINK "].iter().find_map(|word| line.rsplit_once(word)) {
        let name = after.split_whitespace().next()?.split('(').next()?;
        let host = Host {
            name: Some(name.strip_suffix(':').unwrap_or(name)),
            address: addresses(after).next(),
        };
        // BSD and its offspring write "(address): 56 data bytes", and count from 0.
        let is_bsd = after.contains("): ") && !after.contains("(84)")
            || after.contains(") from ") && after.contains(" (") && after.ends_with("data bytes");
        return tells_size(after).then_some(Event::Start { host, base: Some(i64::from(!is_bsd)) });
    }
    let address =
        addresses(line).next().filter(|_| line.ends_with([':', '：']) && !line.contains('='))?;
    let name = line
        .split_once(&format!(" [{address}"))
        .and_then(|parts| parts.0.split_whitespace().next_back());
    tells_size(line)
        .then_some(Event::Start { host: Host { name, address: Some(address) }, base: None })
}

fn last_count(clause: &str) -> Option<u64> {
    let mut words = clause.split_whitespace().rev();
    words
        .find_map(|word| word.parse::<u32>().ok().filter(|_| !word.starts_with('+')))
        .map(u64::from)
}

/// Two counts, sent and received, and then a share; or each count after an `=`, as Windows has it.
fn totals(line: &str) -> Option<Totals> {
    if let Some((_, counts)) = line.split_once("sent/received: ") {
        let [sent, received] = ["", "/"].map(|before| number_after(counts, before).map(u64::from));
        return Some(Totals { sent, received, base: 0 });
    }
    let line = line.replace(['，', '、'], ", ");
    let clauses: Vec<&str> =
        line.split(", ").map(|clause| clause.trim_end_matches([',', ' '])).collect();
    let is_equation = |clause: &&str| {
        clause.rsplit_once("= ").is_some_and(|parts| parts.1.parse::<u32>().is_ok())
    };
    let both = clauses.windows(2).find_map(|pair| {
        let (sent, received) = (last_count(pair[0])?, last_count(pair[1])?);
        let has_shape = pair.iter().all(is_equation)
            || line.contains('%') && !pair.concat().contains(['%', '=']);
        has_shape.then_some((sent, received))
    });
    if let Some((sent, received)) = both {
        // Only iputils ends with the time taken.
        let base = i64::from(clauses.last().is_some_and(|last| !last.contains(['%', '='])));
        return Some(Totals { sent: Some(sent), received: Some(received), base });
    }
    let before =
        |phrases: &[&str]| phrases.iter().find_map(|phrase| last_count(line.split_once(phrase)?.0));
    let sent = before(&[" packets transmitted", " packet(s) transmitted", " probes sent"]);
    let received = before(&[" packet(s) received", " successful, "]);
    sent.or(received).map(|_| Totals { sent, received, base: 1 })
}

fn reply<'a>(line: &'a str, delay: f64, after: &str) -> Event<'a> {
    let (host, number) = (sender(line), sequence_number(line));
    let mark = after.split_once(['(', '（']).map_or("", |parts| parts.1);
    if mark.contains("DUP") || line.contains("DUP!") {
        return Event::LeftOut(DUPLICATES);
    }
    // Every other remark that ping shouts is of a damaged packet, in some language.
    let is_damaged = mark.contains("CHECKSUM")
        || mark.contains(['!', '！'])
            && !["ADDRESS", "ADRES"].iter().any(|word| mark.contains(word));
    if is_damaged || !has_hop_limit(line) && tells_of_failure(&line[..line.len() - after.len()]) {
        return Event::lost(host, number);
    }
    Event::Reply { host, number, delay }
}

/// A sentence, but not a shell's complaint, which has signs that ping never writes, or a script's word on sending.
fn could_tell_of_a_loss(line: &str) -> bool {
    let is_other = ["()", ">", "\\", "\"", "...", "sent ", "sending ", "pinging "]
        .iter()
        .any(|sign| contains_any_case(line, sign));
    line.ends_with(['.', '。']) && line.contains(char::is_alphabetic) && !is_other
}

/// For a line without its timestamp.
pub fn classify(line: &str) -> Event<'_> {
    if let Some((delay, after)) = keyed_delay(line).filter(|_| !line.contains("min/")) {
        return reply(line, delay, after);
    }
    if let Some(event) = start(line) {
        return event;
    }
    if let Some(totals) = totals(line) {
        return Event::Totals(Host::default(), totals);
    }
    if let Some((_, after)) = line.split_once("--- ") {
        return Event::Focus(Host { name: after.split_whitespace().next(), address: None });
    }
    let is_setting = ["timeout is", "timeout=", "-timeout", "Timeout in"]
        .iter()
        .any(|words| line.contains(words));
    let last_word = line.rsplit(' ').next().unwrap_or(line);
    let is_summary =
        line.contains('%') || ["min", "max"].iter().all(|word| contains_any_case(line, word));
    let is_bare_loss = means_lost(last_word) && !is_summary;
    let has_failed = !is_setting && (tells_of_failure(line) || is_bare_loss);
    // An error comes from a router, so its address doesn't tell whose packet it was.
    let nobody = Host::default();
    match sequence_number(line) {
        Some(number) => {
            let is_final =
                has_failed && !["yet", "timeout for"].iter().any(|words| line.contains(words));
            let (host, fate) = match () {
                () if is_final => (nobody, Fate::Failed),
                () if has_hop_limit(line) => (sender(line), Fate::Untimed),
                () => (nobody, Fate::Awaited),
            };
            Event::NoDelay { host, number: Some(number), fate }
        }
        None if has_failed => Event::lost(nobody, None),

        None if could_tell_of_a_loss(line) => Event::Doubtful,
        None => Event::Other,
    }
}
