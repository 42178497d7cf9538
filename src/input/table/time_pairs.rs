//! Two columns of times, with the delay between them.

use std::ops::RangeInclusive;

use super::preview::Preview;
use super::schema::{Clock, Schema};
use super::vocabulary::{RECEIVED_WORDS, SENT_WORDS, Side};
use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::overrides::{Overrides, TimePair};
use crate::input::asking::question::Question;
use crate::input::reading::Reading;
use crate::input::values::clock::{self, Nanos, SECOND};
use crate::input::values::unit::Unit;

/// Two times that nothing names are further apart than this only by chance.
const LONGEST_UNNAMED: Nanos = 60 * SECOND;
const MOST_TIME_COLUMNS: usize = 8;
const MOST_OFFERED: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub struct Pair {
    pub sent: usize,
    pub received: usize,
}

impl Pair {
    pub fn named(self, preview: &Preview) -> TimePair {
        TimePair { sent: preview.name(self.sent), received: preview.name(self.received) }
    }

    fn are_stamps(self, preview: &Preview) -> bool {
        preview.has_stamps(self.sent) && preview.has_stamps(self.received)
    }

    /// For each row. Numbers that count from anywhere are taken as seconds.
    fn gaps(self, preview: &Preview) -> Vec<Option<Nanos>> {
        let unit = Some(Unit::S).filter(|_| !self.are_stamps(preview));
        let time = |cell| clock::instant(cell, unit);
        preview
            .rows
            .iter()
            .map(|row| Some(time(row.cell(self.received))? - time(row.cell(self.sent))?))
            .collect()
    }

    /// Whether it holds for at least that many quarters of the rows that have both times.
    fn mostly(self, preview: &Preview, quarters: usize, holds: impl Fn(Nanos) -> bool) -> bool {
        let gaps: Vec<Nanos> = self.gaps(preview).into_iter().flatten().collect();
        !gaps.is_empty()
            && 4 * gaps.iter().filter(|&&gap| holds(gap)).count() >= quarters * gaps.len()
    }

    /// The unit in which a column gives the time between the two, if it does.
    pub fn unit_of(self, preview: &Preview, column: usize) -> Option<Unit> {
        let gaps = self.are_stamps(preview).then(|| self.gaps(preview))?;
        let both = preview
            .rows
            .iter()
            .zip(gaps)
            .filter_map(|(row, gap)| clock::billionths(row.cell(column)).zip(gap));
        let both: Vec<(i128, Nanos)> = both.filter(|own| own.0 > 0).collect();
        // Another gap may be of the same size by chance, but then it doesn't rise and fall with the column.
        let steps = both
            .windows(2)
            .map(|two| two[1].0.cmp(&two[0].0) as i8 * two[1].1.cmp(&two[0].1) as i8);
        let goes_along = steps.clone().filter(|&step| step > 0).count()
            >= 4 * steps.filter(|&step| step < 0).count();
        let agrees = |unit: &Unit| {
            let mostly = |range: RangeInclusive<f64>| {
                let ratio = |&(value, gap): &(i128, Nanos)| {
                    gap as f64 * 1e9 / value as f64 / unit.nanoseconds() as f64
                };
                4 * both.iter().filter(|own| range.contains(&ratio(own))).count() > 3 * both.len()
            };
            mostly(0.95..=1.05) || goes_along && mostly(0.45..=2.2)
        };
        Unit::ALL.into_iter().find(agrees)
    }

    /// Makes the time between the two the delay.
    pub fn take(
        self,
        preview: &Preview,
        overrides: &Overrides,
        schema: &mut Schema,
        reading: &mut Reading,
    ) -> Result<(), Fault> {
        let headed = preview.heading(self.sent).unit.or(preview.heading(self.received).unit);
        let is_dated = preview.has_stamps(self.sent);
        let [sent, received] =
            [self.sent, self.received].map(|column| quoted(&preview.name(column)));
        // A counter of ns since a machine's start can pass for a date in a coarser unit.
        let as_date =
            preview.filled(self.sent).find_map(|cell| clock::epoch_unit(clock::billionths(cell)?));
        let is_finer =
            |unit: &Unit| as_date.is_some_and(|date| unit.nanoseconds() < date.nanoseconds());
        let unit = overrides.unit.or(headed).filter(|unit| {
            !is_dated || is_finer(unit) && (overrides.sent.is_some() || headed == Some(*unit))
        });
        if unit.is_none() && !is_dated {
            let message = format!(
                "The delay is the time from {sent} to {received}, but nothing gives their unit. Choose it."
            );
            return Err(Fault::new(message).asking(Question::Unit));
        }
        reading.caution(format!(
            "Each delay is the time from {sent} to {received}. If two clocks gave these, it is only as right as their synchronisation."
        ));
        schema.sent = Some(Clock { column: self.sent, unit });
        Ok(())
    }
}

/// Asks which of these pairs, or of these columns, gives the delay.
pub fn question(preview: &Preview, pairs: &[Pair], columns: &[usize]) -> Fault {
    let pairs: Vec<TimePair> =
        pairs.iter().take(MOST_OFFERED).map(|pair| pair.named(preview)).collect();
    let between: Vec<String> = pairs
        .iter()
        .map(|own| format!("from {} to {}", quoted(&own.sent), quoted(&own.received)))
        .collect();
    let columns = preview.ranked(columns);
    let or_column = if columns.is_empty() {
        String::new()
    } else {
        format!(", or stand in {}", preview.shown(&columns))
    };
    let message =
        format!("The delay could be the time {}{or_column}. Choose one.", between.join(" or "));
    Fault::new(message).asking(Question::Times { pairs, columns: preview.names(&columns) })
}

/// The pair that the user has named. `None` for a table that has neither column, such as a price list.
pub fn stated(preview: &Preview, overrides: &Overrides) -> Result<Option<Pair>, Fault> {
    let found = [&overrides.sent, &overrides.received].map(|name| preview.find(name.as_deref()?));
    let lacking = match found {
        [None, None] => return Ok(None),
        [Some(sent), Some(received)] if sent != received => {
            return Ok(Some(Pair { sent, received }));
        }
        [Some(_), _] => "arrival",
        [None, _] => "sending",
    };
    let others: Vec<usize> =
        (0..preview.width).filter(|&column| !found.contains(&Some(column))).collect();
    let message = format!(
        "The times of {lacking} are needed too. Choose one of {}.",
        listed(preview.names(&others))
    );
    let pairs = likely(preview).iter().map(|pair| pair.named(preview)).collect();
    Err(Fault::new(message).asking(Question::Times { pairs, columns: Vec::new() }))
}

/// For a table with no headings: its pair of times, if no other number could be the delay.
pub fn alone(preview: &Preview) -> Result<Option<Pair>, Fault> {
    let is_other = |&column: &usize| {
        !preview.has_stamps(column)
            && !preview.counts_rows(column)
            && preview.distinct(column).len() > 1
    };
    let others: Vec<usize> = preview.numeric.iter().copied().filter(is_other).collect();
    match &likely(preview)[..] {
        [] => Ok(None),
        [pair] if others.iter().all(|&column| pair.unit_of(preview, column).is_some()) => {
            Ok(Some(*pair))
        }
        pairs => Err(question(preview, pairs, &others)),
    }
}

/// The first columns that are headed as times of sending and of arrival.
pub fn headed(preview: &Preview) -> Option<Pair> {
    let first = |side| (0..preview.width).find(|&column| preview.side(column) == Some(side));
    let pair = Pair { sent: first(Side::Sent)?, received: first(Side::Received)? };
    // Counts of packets sent and received go the other way. Dates do where the clocks differ.
    (pair.are_stamps(preview)
        || !pair.mostly(preview, 2, |gap| gap <= 0) && pair.mostly(preview, 0, |_| true))
    .then_some(pair)
}

/// The pairs in which one time closely follows the other, by varying amounts. The widest come first.
pub fn likely(preview: &Preview) -> Vec<Pair> {
    let hints = |column: usize, words: &str| preview.heading(column).mentions(words);
    let is_hinted = |column: usize| {
        (hints(column, SENT_WORDS) || hints(column, RECEIVED_WORDS))
            && preview.mostly_rises(column)
            && !preview.counts_rows(column)
            && matches!(
                preview.side(column),
                None | Some(Side::Clock | Side::Sent | Side::Received)
            )
    };
    let is_time = |&column: &usize| {
        preview.has_stamps(column) && preview.side(column) != Some(Side::Sequence)
            || is_hinted(column)
    };
    let times: Vec<usize> = (0..preview.width).filter(is_time).take(MOST_TIME_COLUMNS).collect();
    let follows = |pair: &Pair| {
        let [from, to] = [pair.sent, pair.received]
            .map(|column| [SENT_WORDS, RECEIVED_WORDS].map(|words| hints(column, words)));
        let are_alike =
            preview.numeric.contains(&pair.sent) == preview.numeric.contains(&pair.received);
        let gaps: Vec<Nanos> = pair.gaps(preview).into_iter().flatten().collect();
        // Clocks that tick in seconds time no packet.
        let is_fine = gaps.iter().any(|gap| gap % SECOND != 0) || !pair.are_stamps(preview);
        let is_close = match pair.are_stamps(preview) {
            _ if from == [false, true] && to == [true, false] => false,
            true if from == [true, false] && to == [false, true] => {
                pair.mostly(preview, 3, |gap| gap.abs() < LONGEST_UNNAMED)
            }
            true => {
                pair.mostly(preview, 3, |gap| (0..LONGEST_UNNAMED).contains(&gap))
                    && gaps.iter().sum::<Nanos>() != 0
            }
            // In a queue, a packet's time runs from its arrival.
            false => {
                (from[0] || hints(pair.sent, "arrival") && hints(pair.received, "finish end"))
                    && to[1]
                    && pair.mostly(preview, 3, |gap| gap > 0)
            }
        };
        are_alike && is_fine && is_close && gaps.windows(2).any(|two| two[0] != two[1])
    };
    let all = times
        .iter()
        .flat_map(|&sent| times.iter().rev().map(move |&received| Pair { sent, received }));
    all.filter(follows).collect()
}
