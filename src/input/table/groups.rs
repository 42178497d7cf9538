//! The columns whose values split a table into options.

use super::footer::is_summary_label;
use super::owners::MOST_GROUPS;
use super::preview::Preview;
use super::schema::{Profile, Schema};
use super::vocabulary::{Side, TARGETS};
use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::overrides::{Grouping, Overrides};
use crate::input::reading::Reading;
use crate::input::values::number;

/// More different words than this are messages or readings, and not statuses or groups.
pub const FEW: usize = 12;
const MOST_LABELS: usize = 6;
const FEWEST_IN_A_RUN: usize = 5;

pub fn looks_like_host(text: &str) -> bool {
    let is_name =
        text.split('.').count() > 2 && !text.contains([' ', '_']) && !number::looks_numeric(text);
    is_name || text.contains("://") || text.parse::<std::net::IpAddr>().is_ok()
}

fn is_flag(cell: &str) -> bool {
    cell.eq_ignore_ascii_case("true") || cell.eq_ignore_ascii_case("false")
}

pub fn find(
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
            let heading = preview.heading(column);
            // A column that starts partway would split each option in two.
            let is_full = 10 * preview.filled(column).count() >= 9 * preview.rows.len();
            heading.words.len() <= 2 && heading.mentions("from to")
                || heading.text.is_empty()
                    && is_full
                    && !preview.mostly(column, |cell| {
                        cell.contains(':') && !looks_like_host(cell) || is_flag(cell)
                    })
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
    let named = |name: &str| {
        let find = |name| {
            preview
                .find(name)
                .filter(|column| !schema.is_key(*column) && !schema.holds_delays(*column))
        };
        find(name).map(|column| vec![column]).or_else(|| name.split('+').map(find).collect())
    };
    schema.groups = match &overrides.group {
        Some(Grouping::By(name)) => match named(name) {
            Some(columns) => columns,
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
        let all = |columns: &[usize]| Grouping::By(preview.names(columns).join("+"));
        reading.file.groupings = offered.iter().chain(chosen).map(by).collect();
        let several = [&schema.groups, &offered].into_iter().filter(|own| own.len() > 1);
        reading.file.groupings.extend(several.map(|own| all(own)).chain([Grouping::Pooled]));
        reading.file.groupings.dedup();
        reading.file.grouping =
            Some(if schema.groups.is_empty() { Grouping::Pooled } else { all(&schema.groups) });
    }
    // A size that was set for each run, and not one that follows from each message.
    let is_setting = |column: usize| {
        let is_common = |value: &&str| {
            preview.filled(column).filter(|cell| cell == value).count() >= FEWEST_IN_A_RUN
        };
        preview.heading(column).mentions("size payload qos rnti imsi")
            && preview.distinct(column).iter().all(is_common)
    };
    let is_label = |&column: &usize| {
        let is_few = (1..=MOST_GROUPS).contains(&preview.distinct(column).len())
            && 4 * preview.distinct(column).len() <= preview.rows.len().max(4 * FEW)
            && repeats(column)
            && (is_worded(column) || is_setting(column));
        (is_few || offered.contains(&column))
            && !schema.groups.contains(&column)
            && profile.groups.is_none()
            && schema.likely_case.as_ref().is_none_or(|likely| likely.0 != column)
    };
    schema.labels = spare
        .iter()
        .copied()
        .filter(is_label)
        .take(MOST_LABELS)
        .map(|column| (column, preview.name(column)))
        .collect();
    Ok(())
}
