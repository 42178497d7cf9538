//! Several delays in one cell, as in `[4.1, 5.0, 3.9]` or `4.1;5.0;3.9`.

use super::number;
use super::outcome::{means_lost, means_missing};

pub fn items(cell: &str) -> Option<impl Iterator<Item = &str> + Clone> {
    let (inside, separators): (_, &[char]) =
        match cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            Some(inside) if inside.contains(';') => (inside, &[';']),
            Some(inside) if inside.contains(',') => (inside, &[',']),
            // NumPy prints no commas.
            Some(inside) => (inside, &[' ', '\n']),
            None => (Some(cell).filter(|cell| cell.contains([';', '|']))?, &[';', '|']),
        };
    let items = inside
        .split(separators)
        .map(|item| item.trim().trim_matches(['\'', '"']))
        .filter(|item| !item.is_empty());
    let is_delay = |item| number::looks_numeric(item) || means_lost(item) || means_missing(item);
    items.clone().all(is_delay).then_some(items)
}

/// Two numbers may be the ends of a range.
pub fn is_long(cell: &str) -> bool {
    items(cell).is_some_and(|items| items.filter(|item| number::looks_numeric(item)).count() > 2)
}
