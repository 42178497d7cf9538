//! The row of headings, and where it is.

use super::grid::{Delimiter, Row, Table};
use super::heading::Heading;
use super::vocabulary::Match::Exact;
use super::vocabulary::{Match, Role};
use crate::input::values::clock;
use crate::input::values::list;
use crate::input::values::number;
use crate::input::values::outcome::means_lost;

/// Headings are read this far; later ones belong to samples.
const MOST_HEADINGS: usize = 2000;

/// Names and costs, or a first number, come within this many cells of a row.
const KEY_CELLS: usize = 24;

#[derive(Clone)]
pub struct Header {
    pub headings: Vec<Heading>,
    /// Its index among the rows searched.
    pub index: usize,
}

impl Header {
    pub fn new(row: &Row, index: usize) -> Self {
        let mut headings: Vec<Heading> = Vec::new();
        for cell in row.cells().take(row.width().min(MOST_HEADINGS)) {
            let before = headings.last().filter(|_| headings.len() > KEY_CELLS);
            headings.push(before.map_or_else(|| Heading::new(cell), |one| one.followed_by(cell)));
        }
        Self { headings, index }
    }

    /// How many headings have a role.
    pub fn known(&self) -> usize {
        self.headings.iter().filter(|heading| !heading.roles.is_empty()).count()
    }

    /// How many different things its headings name.
    pub fn distinct_roles(&self) -> usize {
        let mut roles: Vec<_> = Vec::new();
        for &(role, _) in self.headings.iter().filter_map(|heading| heading.roles.first()) {
            roles.extend((!roles.contains(&role)).then_some(role));
        }
        roles.len()
    }

    /// Whether it only gives units, as a second row of headings may.
    fn is_units(&self) -> bool {
        self.headings.iter().all(|heading| heading.roles.is_empty() || heading.words.is_empty())
    }

    /// The columns that have this role most surely, and how surely.
    pub fn best(&self, role: Role) -> Option<(Vec<usize>, Match)> {
        let sureness = self.headings.iter().filter_map(|heading| heading.sureness(role)).max()?;
        let columns = (0..self.headings.len())
            .filter(|&column| self.headings[column].sureness(role) == Some(sureness));
        Some((columns.collect(), sureness))
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.best(role).map(|(columns, _)| columns[0])
    }

    pub fn named(&self, word: &str) -> Option<usize> {
        self.headings.iter().position(|heading| heading.is(word))
    }
}

pub fn holds_data(row: &Row) -> bool {
    let is_data = |cell| number::looks_numeric(cell) || means_lost(cell) || list::is_long(cell);
    row.cells().take(MOST_HEADINGS).any(is_data)
}

/// The row with the most known headings. A title may have one too, so among equals the last one
/// before any data wins.
pub fn find(table: Table, rows: &[Row]) -> Option<Header> {
    let mut best: Option<Header> = None;
    let mut data_since = false;
    for (index, row) in rows.iter().enumerate() {
        let leading = row.cells().take(KEY_CELLS);
        let numbers = leading.clone().filter(|cell| number::looks_numeric(cell)).count();
        // Most rows are plainly data, and reading thousands of cells as headings is slow.
        let names_options = |cell: &str| {
            !number::looks_numeric(cell) && Heading::sureness_of(cell, Role::Option) == Some(Exact)
        };
        if numbers > 0 && !leading.clone().any(names_options) {
            data_since |= !table.is_remark(row);
            continue;
        }
        let header = Header::new(row, index);
        let is_remark_on_units =
            header.headings.iter().any(|heading| heading.sureness(Role::Unit).is_some())
                && header
                    .column(Role::Delay)
                    .is_none_or(|column| header.headings[column].words.is_empty());
        let is_title = is_remark_on_units
            || table.is_remark(row)
                && header.known() * 2 < header.headings.len() - usize::from(row.cell(0) == "#");
        // Numbers head columns only beside sure words, as in `segment,option,cost,1,2,3`.
        let sure = |role| header.best(role).is_some_and(|(_, sureness)| sureness == Exact);
        let is_data = holds_data(row)
            && !(sure(Role::Option) && sure(Role::Cost)
                || sure(Role::Option) && sure(Role::Segment))
            && (numbers > 0 || header.known() < 2);
        let to_beat = best.as_ref().map_or(1, |best| best.known() + usize::from(data_since));
        let gives_units =
            header.is_units() && best.as_ref().is_some_and(|best| best.index + 1 == index);
        if !is_data && !is_title && !gives_units && header.known() >= to_beat {
            (best, data_since) = (Some(header), false);
        } else {
            data_since |= is_data && !table.is_remark(row);
        }
    }
    // One known word, with more words below it, is a title over headings that are unknown.
    let heads_data = |header: &Header| {
        let below = rows[header.index + 1..].iter().find(|row| !table.is_remark(row));
        let is_words = |row: &Row| {
            !holds_data(row)
                && !row.cell(0).starts_with(|c: char| c.is_ascii_digit())
                && Header::new(row, 0).known() == 0
        };
        let is_sure = header
            .headings
            .iter()
            .any(|heading| heading.roles.iter().any(|found| found.1 == Exact));
        // So is a line of words over a single column.
        let is_split_title = table.delimiter == Delimiter::Space
            && header.headings.len() > 1
            && rows[header.index + 1..].iter().take(3).filter(|row| row.width() == 1).count() == 3;
        !is_split_title
            && (header.known() > 1 || is_sure || below.is_some_and(|row| !is_words(row)))
    };
    best.filter(heads_data)
}

/// The row just above the data, if it names no delay but still says what some column holds.
pub fn find_by_sides(table: Table, rows: &[Row]) -> Option<Header> {
    let is_dated = |row: &Row| clock::instant(row.cell(0), None).is_some();
    let first =
        rows.iter().position(|row| (holds_data(row) || is_dated(row)) && !table.is_remark(row))?;
    let header = Header::new(&rows[first.checked_sub(1)?], first - 1);
    let is_telling = header.headings.iter().any(|heading| heading.side.is_some());
    (is_telling && header.headings.len() >= rows[first].width() && !holds_data(&rows[first - 1]))
        .then_some(header)
}
