//! Files in `SEGMENT/OPTION/NAME.ext`, which are runs of one option, or its cases.

use std::collections::HashSet;

use super::price_list::PriceList;
use crate::input::reading::Reading;
use crate::input::reading::account::{AS_CASES, Note};
use crate::input::spans::legs;
use crate::input::unpack::source::split_extension;
use crate::input::values::name::{has_word, tidy_name};

/// In place of a column: each file's name is its case's.
pub const BY_FILE: &str = "file";

/// The names in a path, from the file's own outwards.
fn names(path: &str) -> Vec<String> {
    path.rsplit('/').map(|part| tidy_name(split_extension(part).0)).collect()
}

/// As `run 3` and `trial_12` are.
fn is_numbered_run(name: &str) -> bool {
    let word = name.trim_end_matches(|c: char| c.is_ascii_digit() || " _-".contains(c));
    word.len() < name.len()
        && has_word("run trial rep repeat repetition round iteration", &word.to_lowercase())
}

/// Whether several segments' folders hold different options, whose files have the same names.
fn repeats_names(paths: &[&Vec<String>]) -> bool {
    let distinct = |parts: std::ops::Range<usize>| {
        paths.iter().map(|own| &own[parts.clone()]).collect::<HashSet<_>>().len()
    };
    distinct(2..3) > 1
        && distinct(1..2) == distinct(1..3)
        && distinct(0..1) > 1
        && 2 * distinct(0..1) <= paths.len()
}

/// Gives each such file's series the names of its folders.
pub fn name_by_folders(readings: &mut [Reading], list: &PriceList) {
    let is_nameless = |own: &Reading| {
        own.saved.is_none()
            && !own.series.is_empty()
            && own.series.iter().all(|one| one.option.is_none() && one.segment.is_none())
    };
    let paths: Vec<Option<Vec<String>>> = readings
        .iter()
        .map(|own| is_nameless(own).then(|| names(&own.file.path)).filter(|names| names.len() > 2))
        .collect();
    let depth = paths.iter().flatten().map(Vec::len).max().unwrap_or(0);
    let repeats =
        repeats_names(&Vec::from_iter(paths.iter().flatten().filter(|own| own.len() == depth)));
    for (reading, path) in readings.iter_mut().zip(&paths) {
        let is_by_file = reading.file.cases.as_deref() == Some(BY_FILE);
        let is_nested = |names: &&Vec<String>| {
            !list.has(&names[1], &names[0])
                && (list.has(&names[2], &names[1])
                    || legs(Some(&names[2]), &names[1]).is_some()
                    || is_numbered_run(&names[0])
                    || names.len() == depth && (is_by_file || repeats))
        };
        let nested = path.as_ref().filter(is_nested);
        for series in reading.series.iter_mut().filter(|_| reading.saved.is_none()) {
            if is_by_file && series.case.is_none() && (nested.is_some() || series.segment.is_some())
            {
                series.case = names(&reading.file.path).into_iter().next();
            }
            if let Some(names) = nested {
                (series.option, series.segment) = (Some(names[1].clone()), Some(names[2].clone()));
            }
        }
        if let Some(names) = nested.filter(|_| reading.series.iter().all(|own| own.case.is_none()))
        {
            reading.file.offered_cases = Some(BY_FILE.into());
            let text = format!(
                "The files in an option's folder were pooled as its runs. If they are sites or directions, {AS_CASES}"
            );
            reading
                .notes
                .push(Note { is_caution: !is_numbered_run(&names[0]), ..Note::new("", text) });
        }
    }
}
