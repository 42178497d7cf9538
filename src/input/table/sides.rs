//! The columns beside the delays: when, which packet, with what outcome, and of which option.

use super::footer::is_summary_label;
use super::grid::Row;
use super::preview::Preview;
use super::schema::{Clock, Outcome, Profile, Schema, Telling};
use super::vocabulary::{Role, Side, TARGETS};
use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::overrides::{Grouping, Overrides};
use crate::input::reading::{Reading, Refusal};
use crate::input::values::clock;
use crate::input::values::number;
use crate::input::values::outcome::{arrived, truth};

/// More different words than this are messages or readings, and not statuses or groups.
const FEW: usize = 12;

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
    let is_packets = schema.delays.len() == 1 && schema.binning.is_none();
    if is_packets || !schema.column_options.is_empty() {
        schema.clock = profile
            .clock
            .or(schema.sent)
            .or_else(|| spare(schema).into_iter().find_map(|column| clock(preview, column)));
    }
    if is_packets {
        let is_sequence = |&column: &usize| {
            preview.heading(column).side == Some(Side::Sequence)
                && preview.numeric.contains(&column)
        };
        schema.sequence = spare(schema).into_iter().find(is_sequence);
    }
    if schema.delays.len() == 1 {
        let outcome = |column| Some(Outcome { column, telling: telling(preview, column)? });
        schema.outcomes = spare(schema).into_iter().filter_map(outcome).collect();
        find_groups(preview, &spare(schema), profile, overrides, schema, reading)?;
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
        if heading.mentions("loss lost dropped drops timeouts")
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

fn telling(preview: &Preview, column: usize) -> Option<Telling> {
    let (heading, words, values) =
        (preview.heading(column), preview.distinct(column), preview.values(column));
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
    if are_flags && good != bad && heading.side.is_none() {
        return Some(if good != heading.mentions("not no") {
            Telling::Success
        } else {
            Telling::Loss
        });
    }
    if heading.side == Some(Side::Error) {
        // A number in most rows is a margin of error.
        let is_margin = !are_codes
            || 2 * values.iter().filter(|&&value| value != 0.0).count() > preview.rows.len()
                && words.len() > 3;
        return (heading.unit.is_none() && !is_margin).then_some(Telling::Error);
    }
    let is_unexplained = heading.roles.is_empty() && heading.side.is_none();
    let tells = |word: &&str| truth(word).is_none() && arrived(word).is_some();
    // "Up" and "down" may as well be directions.
    let has_statuses = is_unexplained
        && words
            .iter()
            .any(|word| tells(word) && !["up", "down"].contains(&word.to_lowercase().as_str()))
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

pub fn looks_like_host(text: &str) -> bool {
    let is_name =
        text.split('.').count() > 2 && !text.contains([' ', '_']) && !number::looks_numeric(text);
    is_name || text.contains("://") || text.parse::<std::net::IpAddr>().is_ok()
}

fn find_groups(
    preview: &Preview,
    spare: &[usize],
    profile: Profile,
    overrides: &Overrides,
    schema: &mut Schema,
    reading: &mut Reading,
) -> Result<(), Fault> {
    let side = |column: usize| preview.heading(column).side;
    let is_worded = |column: usize| {
        !preview.numeric.contains(&column)
            && !preview.has_stamps(column)
            && !preview.filled(column).all(is_summary_label)
    };
    let repeats =
        |column: usize| preview.distinct(column).len() * 2 <= preview.filled(column).count();
    let rank =
        |&column: &usize| TARGETS.split(' ').position(|name| preview.heading(column).is(name));
    let target =
        spare.iter().copied().filter(|&column| side(column) == Some(Side::Target)).min_by_key(rank);
    let is_group = |&column: &usize| match side(column) {
        Some(Side::Target) => target == Some(column),
        Some(Side::Group | Side::Metric) => repeats(column) || preview.rows.len() < 2,
        None if is_worded(column) && repeats(column) => {
            preview.heading(column).text.is_empty()
                && !preview.mostly(column, |cell| cell.contains(':') && !looks_like_host(cell))
                || target.is_none() && preview.mostly(column, looks_like_host)
        }
        _ => false,
    };
    let suggested: Vec<usize> = spare
        .iter()
        .copied()
        .filter(|column| {
            profile.groups.map_or_else(|| is_group(column), |groups| groups.contains(column))
        })
        .collect();
    let varies = |&column: &usize| {
        (2..=FEW).contains(&preview.distinct(column).len()) && repeats(column) && is_worded(column)
    };
    let offered: Vec<usize> = spare
        .iter()
        .copied()
        .filter(|column| suggested.contains(column) || varies(column))
        .collect();
    schema.groups = match &overrides.group {
        Some(Grouping::By(name)) => match preview
            .find(name)
            .filter(|column| !schema.is_key(*column) && !schema.holds_delays(*column))
        {
            Some(column) => vec![column],
            // The choice may be meant for other files, unless this one has groups too.
            None if offered.is_empty() => Vec::new(),
            None => {
                return Err(Fault::new(format!(
                    "There is no column {} to group by. Choose one of {}.",
                    quoted(name),
                    listed(preview.names(&offered))
                )));
            }
        },
        Some(Grouping::Pooled) => Vec::new(),
        _ if schema.option.is_some() => Vec::new(),
        _ => suggested,
    };
    schema.outcomes.retain(|outcome| !schema.groups.contains(&outcome.column));
    let by = |&column: &usize| Grouping::By(preview.name(column));
    if !offered.is_empty() || !schema.groups.is_empty() {
        let chosen = schema.groups.iter().filter(|column| !offered.contains(column));
        reading.file.groupings =
            offered.iter().chain(chosen).map(by).chain([Grouping::Pooled]).collect();
        reading.file.grouping = Some(schema.groups.first().map_or(Grouping::Pooled, by));
    }
    let keys: Vec<usize> = [schema.segment, schema.option, schema.case]
        .into_iter()
        .flatten()
        .chain(schema.groups.iter().copied())
        .collect();
    let is_mixed = |&column: &usize| {
        let differs = |pair: &[&Row]| {
            let [a, b] = [pair[0], pair[1]].map(|row| row.cell(column));
            a != b
                && !a.is_empty()
                && !b.is_empty()
                && keys.iter().all(|&key| pair[0].cell(key) == pair[1].cell(key))
        };
        !schema.groups.contains(&column) && preview.rows.windows(2).any(differs)
    };
    let pooled: Vec<usize> = offered
        .into_iter()
        .filter(|&own| schema.likely_case.as_ref().is_none_or(|likely| likely.0 != own))
        .filter(is_mixed)
        .collect();
    if !pooled.is_empty() && profile.groups.is_none() {
        reading.caution(format!("Rows that differ in {} were pooled. If they are different options, group by that column.", listed(preview.names(&pooled))));
    }
    Ok(())
}
