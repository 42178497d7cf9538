//! The columns of a table that has a row of samples per option.

use std::ops::Range;

use super::grid::Row;
use super::header::Header;
use super::heading::Heading;
use super::preview::MOST_COLUMNS;
use super::schema::Schema;
use super::vocabulary::{Match, Role};

pub struct SampleColumns {
    pub columns: Range<usize>,
    pub skipped: Vec<usize>,
}

/// Columns whose headings count up, as `sample_1` and `sample_2` do but `p50` and `p99` don't, or
/// that all say "delay".
fn numbered_columns(headings: &[Heading]) -> Option<Vec<usize>> {
    let stem = |heading: &Heading| -> String {
        heading.words.iter().filter(|word| word.parse::<u64>().is_err()).cloned().collect()
    };
    let stems: Vec<String> = headings.iter().map(stem).collect();
    let group = |first: usize| {
        let is_numbered = headings[first].ordinal.is_some();
        let alike = |&column: &usize| {
            stems[column] == stems[first] && headings[column].ordinal.is_some() == is_numbered
        };
        let columns: Vec<usize> = (0..headings.len()).filter(alike).collect();
        let has_successor = |column: &usize| {
            let next = headings[*column].ordinal.and_then(|ordinal| ordinal.checked_add(1));
            columns.iter().any(|&other| next.is_some() && headings[other].ordinal == next)
        };
        let repeats = columns.len() > 1
            && !is_numbered
            && headings[first].sureness(Role::Delay).is_some()
            && headings[columns[1]].text == headings[first].text;
        (repeats || columns.iter().take(3).any(has_successor)).then_some(columns)
    };
    (0..headings.len().min(MOST_COLUMNS)).find_map(group)
}

pub fn find(header: &Header, data: &[&Row], schema: &Schema) -> Option<SampleColumns> {
    schema.option?;
    let (headings, last) = (&header.headings, header.headings.len() - 1);
    if let Some(numbered) = numbered_columns(headings) {
        let is_other = |column: &usize| numbered.binary_search(column).is_err();
        let has_own_delay = (0..=last)
            .filter(is_other)
            .any(|column| headings[column].sureness(Role::Delay) == Some(Match::Exact));
        let trails_off = |heading: &Heading| ["...", "…"].contains(&heading.text.as_str());
        let end = numbered[numbered.len() - 1] + 1;
        let skipped = (numbered[0]..end)
            .filter(|column| is_other(column) && !trails_off(&headings[*column]))
            .collect();
        let end = if headings[end..].iter().all(trails_off) { usize::MAX } else { end };
        return (!has_own_delay).then(|| SampleColumns { columns: numbered[0]..end, skipped });
    }
    // One heading, or none, over a run of samples. Two extra cells may be stray decimal commas.
    let heading = &headings[last];
    let extra =
        data.iter().map(|row| row.width()).max().unwrap_or(0).saturating_sub(headings.len());
    let first = if schema.is_key(last) {
        (extra > 1 && header.column(Role::Delay).is_none()).then_some(last + 1)
    } else if heading.ordinal == Some(1) {
        header.column(Role::Delay).is_none_or(|column| column == last).then_some(last)
    } else {
        let plural = heading.words.last().is_some_and(|word| word.ends_with('s'));
        (heading.sureness(Role::Delay).is_some() && (extra > 2 || plural && extra > 0))
            .then_some(last)
    };
    first.map(|first| SampleColumns { columns: first..usize::MAX, skipped: Vec::new() })
}
