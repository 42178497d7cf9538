//! The columns beside the delays: when, which packet, with what outcome, and of which option.

use super::footer::is_summary_label;
use super::groups::{self, FEW};
use super::heading::Heading;
use super::preview::Preview;
use super::schema::{Clock, Outcome, Profile, Schema, Telling};
use super::vocabulary::{Role, Side};
use crate::input::asking::fault::quoted;
use crate::input::asking::overrides::{NO_COLUMN, Overrides};
use crate::input::reading::{Reading, Refusal};
use crate::input::values::clock;
use crate::input::values::unit::Unit;

use crate::input::values::outcome::{arrived, means_missing, truth};

/// Longer text may mention a timeout without being one.
const LONGEST_STATUS: usize = 100;

pub fn statistics_caution(name: &str) -> String {
    format!(
        "Each value of {} sums up many packets. Single packets vary more, so the confidence is that of these values and not of a packet.",
        quoted(name)
    )
}

pub fn find(
    preview: &Preview,
    profile: Profile,
    overrides: &Overrides,
    schema: &mut Schema,
    reading: &mut Reading,
) -> Result<(), Refusal> {
    let spare = |schema: &Schema| {
        (0..preview.width).filter(|&column| !schema.uses(column)).collect::<Vec<_>>()
    };
    let is_summary = |&column: &usize| {
        preview.distinct(column).len() > 1
            && preview.distinct(column).into_iter().filter(|cell| is_summary_label(cell)).count()
                * 2
                > preview.rows.len()
            && !preview.counts_rows(column)
            && preview.values(column).is_empty()
    };
    if spare(schema).iter().any(is_summary) {
        return Err(Refusal::NoData(
            "has only summary figures, and no single packet's delay".into(),
        ));
    }
    let is_packets = (schema.delays.len() == 1 || schema.is_sum) && schema.binning.is_none();
    let [time, sequence, status] =
        [&overrides.time_column, &overrides.sequence_column, &overrides.status_column]
            .map(|name| stated(preview, name.as_deref(), reading));
    // A column that the user has given one role gets no other.
    let spare = |schema: &Schema| {
        let is_stated = |column: &usize| {
            [&time, &sequence, &status]
                .iter()
                .any(|own| own.iter().flatten().any(|one| one == column))
        };
        spare(schema).into_iter().filter(|column| !is_stated(column)).collect::<Vec<_>>()
    };
    if is_packets || !schema.column_options.is_empty() {
        let stated_clock = |column: usize| Clock {
            column,
            unit: (!preview.has_stamps(column))
                .then(|| preview.heading(column).unit.unwrap_or(Unit::S)),
        };
        schema.clock = time.map_or_else(
            || {
                profile
                    .clock
                    .or(schema.sent)
                    .or_else(|| spare(schema).into_iter().find_map(|column| clock(preview, column)))
            },
            |own| own.map(stated_clock),
        );
    }
    if is_packets {
        let is_sequence = |&column: &usize| {
            preview.heading(column).side == Some(Side::Sequence)
                && preview.numeric.contains(&column)
        };
        schema.sequence = sequence.unwrap_or_else(|| spare(schema).into_iter().find(is_sequence));
        let is_run = |&column: &usize| {
            preview.heading(column).mentions("run trial experiment session")
                && !preview.counts_rows(column)
        };
        schema.run = spare(schema).into_iter().find(is_run).filter(|_| overrides.same_packets);
    }
    let has_one_delay = schema.delays.len() == 1 || schema.is_sum;
    if has_one_delay || !schema.column_options.is_empty() {
        let outcome = |column| {
            Some(Outcome { column, telling: telling(preview, column, schema.delays.start)? })
        };
        let stated_outcome =
            |column| outcome(column).unwrap_or(Outcome { column, telling: Telling::Status });
        schema.outcomes = status.map_or_else(
            || spare(schema).into_iter().filter_map(outcome).collect(),
            |own| own.map(stated_outcome).into_iter().collect(),
        );
    }
    if has_one_delay {
        groups::find(preview, &spare(schema), profile, overrides, schema, reading)?;
    }
    let could_label = |&column: &usize| {
        !schema.holds_delays(column)
            && (preview.numeric.contains(&column)
                || preview.has_stamps(column)
                || preview.filled(column).all(is_summary_label)
                    && 2 * preview.filled(column).count() <= preview.rows.len())
    };
    schema.footer_labels = (0..preview.width.min(8))
        .filter(|&column| !schema.is_key(column))
        .filter(could_label)
        .collect();
    for column in spare(schema) {
        let heading = preview.heading(column);
        schema.names_each_row |= preview.distinct(column).len() == preview.rows.len()
            && preview.values(column).is_empty()
            && !preview.mostly(column, |cell| cell.starts_with(|c: char| c.is_ascii_digit()));
        if heading.mentions("loss lost dropped drops timeouts fail fails failed failures")
            && preview.values(column).iter().any(|&value| value > 0.0)
        {
            reading.caution(format!(
                "The column {} is not a yes or no for each packet, so its losses are not counted.",
                quoted(&heading.text)
            ));
        }
        let is_filled = preview.filled(column).count() * 2 > preview.rows.len();
        if !heading.text.is_empty() || is_filled {
            reading.file.account.unused_columns.push(preview.name(column));
        }
    }
    Ok(())
}

/// `None` where the user has said nothing that fits this table; `Some(None)` for no column at all.
fn stated(preview: &Preview, name: Option<&str>, reading: &mut Reading) -> Option<Option<usize>> {
    let (name, found) = (name?, preview.find(name?));
    if found.is_none() && name != NO_COLUMN {
        reading.caution(format!("There is no column {} here.", quoted(name)));
        return None;
    }
    Some(found)
}

fn clock(preview: &Preview, column: usize) -> Option<Clock> {
    let heading = preview.heading(column);
    if preview.has_stamps(column)
        && !matches!(heading.side, Some(Side::Sequence | Side::Counter | Side::Other))
    {
        return Some(Clock { column, unit: None });
    }
    let is_time = matches!(heading.side, Some(Side::Clock | Side::Sent))
        || heading.mentions("time elapsed offset");
    let is_readable = preview.mostly(column, |cell| clock::instant(cell, heading.unit).is_some());
    (is_time && is_readable && preview.rises(column))
        .then_some(Clock { column, unit: heading.unit })
}

/// For a column with the share of each row's packets that were lost: the value that means all.
fn whole_share(preview: &Preview, column: usize) -> Option<f64> {
    let (heading, values) = (preview.heading(column), preview.values(column));
    let is_percent = heading.mentions("pct percent percentage")
        || heading.text.contains('%')
        || preview.mostly(column, |cell| cell.ends_with('%'));
    let is_share = heading.mentions("loss lost drop dropped")
        && (is_percent || heading.mentions("rate ratio fraction"))
        || heading.mentions("loss")
            && !heading.mentions("path count")
            && values.contains(&0.0)
            && !values.is_sorted();
    let is_fraction = !is_percent && values.iter().all(|&value| value <= 1.0);
    (is_share && !values.is_empty()).then_some(if is_fraction { 1.0 } else { 100.0 })
}

fn telling(preview: &Preview, column: usize, delays: usize) -> Option<Telling> {
    // Of a nested key, such as `result.name`, only the last part speaks.
    let whole = preview.heading(column);
    let last_key = whole
        .text
        .rsplit_once('.')
        .filter(|parts| {
            !matches!(whole.side, Some(Side::Error | Side::Code)) && !parts.1.is_empty()
        })
        .map(|parts| Heading::new(parts.1));
    let (heading, words, values) =
        (last_key.as_ref().unwrap_or(whole), preview.distinct(column), preview.values(column));
    let has = |role| heading.sureness(role).is_some();
    let are_flags = words.iter().all(|word| truth(word).is_some());
    let are_codes = values.iter().all(|value| value.fract() == 0.0);
    if are_flags && (has(Role::Success) || has(Role::Loss)) {
        return Some(if has(Role::Success) { Telling::Success } else { Telling::Loss });
    }
    let (good, bad) = (
        heading.hints_at(Role::Success),
        heading.hints_at(Role::Loss) || heading.mentions("error"),
    );
    let goes_with_delays = || {
        preview
            .rows
            .iter()
            .all(|row| truth(row.cell(column)) == Some(!means_missing(row.cell(delays))))
    };
    if heading.text.is_empty() && values.is_empty() && goes_with_delays() {
        return Some(Telling::Success);
    }
    if are_flags && good != bad && heading.side.is_none() {
        return Some(if good != heading.mentions("not no") {
            Telling::Success
        } else {
            Telling::Loss
        });
    }
    if let Some(whole) = whole_share(preview, column) {
        return Some(Telling::LostShare(whole));
    }
    if heading.side == Some(Side::Error) {
        // A number in most rows is a margin of error.
        let is_margin = !are_codes
            || 2 * values.iter().filter(|&&value| value != 0.0).count() > preview.rows.len()
                && words.len() > 3;
        return (heading.unit.is_none() && !is_margin).then_some(Telling::Error);
    }
    let is_unexplained = heading.roles.is_empty() && heading.side.is_none();
    let tells = |word: &&str| {
        word.len() <= LONGEST_STATUS && truth(word).is_none() && arrived(word).is_some()
    };
    // "Up" and "down" may as well be directions, unless what is down has no delay.
    let mut down =
        preview.rows.iter().filter(|row| row.cell(column).eq_ignore_ascii_case("down")).peekable();
    let is_down = down.peek().is_some() && down.all(|row| means_missing(row.cell(delays)));
    let has_statuses = is_unexplained
        && (is_down
            || words.iter().any(|word| {
                tells(word) && !["up", "down"].contains(&word.to_lowercase().as_str())
            }))
        && words.iter().all(|word| arrived(word).is_some());
    let is_named = has(Role::Status)
        || heading.hints_at(Role::Status) && !heading.mentions("state") && words.iter().any(tells)
        || heading.side == Some(Side::Code)
        || has(Role::Success) && values.is_empty() && !preview.has_stamps(column);
    // A "state" may be the radio's or the country's.
    let is_status = has_statuses
        || is_named
            && are_codes
            && (!heading.is("state") && !heading.is("code")
                || words.iter().any(tells)
                || values.contains(&200.0));
    if !is_status {
        return heading
            .mentions("message msg note notes comment remark info reason")
            .then_some(Telling::Message)
            .filter(|_| values.is_empty());
    }
    let is_http = heading.mentions("http response")
        || values.iter().any(|value| (200.0..400.0).contains(value));
    Some(match words.len() {
        _ if is_http => Telling::HttpStatus,
        0..=FEW => Telling::Status,
        _ => Telling::Message,
    })
}
