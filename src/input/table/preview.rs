//! A table's first rows, and what they show of each column.

use std::sync::LazyLock;

use super::grid::Row;
use super::heading::Heading;
use super::schema::Schema;
use super::vocabulary::{Role, Side};
use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::overrides::{Grouping, Overrides};
use crate::input::asking::question::Question;
use crate::input::reading::Reading;
use crate::input::values::clock;
use crate::input::values::list;
use crate::input::values::number;
use crate::input::values::outcome::{means_lost, means_missing};
use crate::input::values::unit::Unit;
use crate::numeric::order::SharedSort;

/// Columns are judged this far to the right.
pub const MOST_COLUMNS: usize = 200;
/// And this many are offered to choose from.
const MOST_OFFERED: usize = 40;
const MOST_SHOWN: usize = 6;
/// Columns that agree in this many rows are one.
const FEWEST_REPEATED: usize = 12;
const COARSE_TICKS: f64 = 5.0;

pub struct Preview<'a> {
    /// Fewer than the columns, or none, where the table lacks them.
    pub headings: &'a [Heading],
    pub rows: Vec<&'a Row>,
    pub width: usize,
    /// The columns that mostly hold numbers.
    pub numeric: Vec<usize>,
}

impl<'a> Preview<'a> {
    pub fn new(headings: &'a [Heading], rows: Vec<&'a Row>) -> Self {
        let width = rows
            .iter()
            .map(|row| row.width())
            .max()
            .unwrap_or(0)
            .max(headings.len())
            .min(MOST_COLUMNS);
        let mut preview = Self { headings, rows, width, numeric: Vec::new() };
        let is_number = |cell: &str| {
            number::looks_numeric(cell) || means_lost(cell) || cell == number::NO_RESULT
        };
        preview.numeric = (0..width)
            .filter(|&column| preview.mostly(column, is_number) || preview.has_lists(column))
            .collect();
        preview
    }

    pub fn heading(&self, column: usize) -> &'a Heading {
        static NONE: LazyLock<Heading> = LazyLock::new(Heading::default);
        self.headings.get(column).unwrap_or(&NONE)
    }

    /// Its heading; or its number from 1, if it has none that an earlier column doesn't have too.
    pub fn name(&self, column: usize) -> String {
        let is_taken =
            |text: &String| self.headings.iter().take(column).any(|own| own.text == *text);
        Some(self.heading(column).text.clone())
            .filter(|text| !text.is_empty() && !is_taken(text))
            .unwrap_or((column + 1).to_string())
    }

    pub fn names(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().take(MOST_OFFERED).map(|&column| self.name(column)).collect()
    }

    /// Each name with its first values, to choose by.
    pub fn shown(&self, columns: &[usize]) -> String {
        let one = |&column: &usize| {
            let cells: Vec<String> = self
                .distinct(column)
                .into_iter()
                .take(3)
                .map(|cell| cell.chars().filter(|c| !c.is_control()).take(20).collect())
                .collect();
            format!("{} ({})", quoted(&self.name(column)), cells.join(", "))
        };
        let first: Vec<String> = columns.iter().take(MOST_SHOWN).map(one).collect();
        match columns.len().saturating_sub(MOST_SHOWN) {
            0 => first.join(", "),
            more => format!("{} and {more} more", first.join(", ")),
        }
    }

    /// The likeliest delays first: those that vary, and never fall below 0 or only rise.
    pub fn ranked(&self, columns: &[usize]) -> Vec<usize> {
        let mut columns = columns.to_vec();
        columns.sort_by_number(|&column| {
            let is_negative = self.values(column).iter().any(|&value| value < -1.0);
            let is_long = self.rows.len() > 5;
            let faults = [
                is_long && self.distinct(column).len() < 3,
                is_long && self.rises(column),
                is_negative,
                self.heading(column).names_statistic(),
            ];
            faults.into_iter().map(f64::from).sum()
        });
        columns
    }

    /// What the heading says, unless the values belie it: "Send (ms)" may be how long sending took.
    pub fn side(&self, column: usize) -> Option<Side> {
        let heading = self.heading(column);
        let is_duration = || {
            heading.unit.is_some()
                && self.rows.len() > 5
                && !self.has_stamps(column)
                && !self.mostly_rises(column)
        };
        heading.side.filter(|side| !(matches!(side, Side::Sent | Side::Received) && is_duration()))
    }

    /// As times do, even where some rows are out of order.
    pub fn mostly_rises(&self, column: usize) -> bool {
        let values = self.values(column);
        let steps = |holds: fn(f64, f64) -> bool| {
            values.windows(2).filter(|pair| holds(pair[0], pair[1])).count()
        };
        steps(|before, after| after > before) > 3 * steps(|before, after| after < before)
    }

    /// The column with this heading or number.
    pub fn find(&self, name: &str) -> Option<usize> {
        let wanted = name.trim().to_lowercase();
        let by_heading =
            self.headings.iter().position(|heading| heading.text.to_lowercase() == wanted);
        let width =
            self.rows.first().map_or(0, |row| row.width()).max(self.headings.len()).max(self.width);
        by_heading.or_else(|| {
            wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < width)
        })
    }

    pub fn chosen(&self, overrides: &Overrides) -> Option<usize> {
        self.find(overrides.column.as_deref()?)
    }

    pub fn refuse_missing_column(
        &self,
        overrides: &Overrides,
        among: &[usize],
    ) -> Result<(), Fault> {
        let Some(wanted) = &overrides.column else { return Ok(()) };
        let names = self.names(among);
        let message =
            format!("There is no column {}. Choose one of {}.", quoted(wanted), listed(&names));
        Err(Fault::new(message).asking(Question::Column(names)))
    }

    pub fn take_as_options(&self, columns: &[usize], schema: &mut Schema, reading: &mut Reading) {
        schema.take_delays(columns);
        schema.column_options = schema.delays.clone().map(|column| self.name(column)).collect();
        (reading.file.groupings, reading.file.grouping) =
            (vec![Grouping::Columns], Some(Grouping::Columns));
        reading.note(format!(
            "Each of the columns {} is an option of its own.",
            listed(self.names(columns))
        ));
    }

    pub fn take_as_parts(&self, columns: &[usize], schema: &mut Schema, reading: &mut Reading) {
        let parts: Vec<usize> = columns
            .iter()
            .copied()
            .filter(|&column| !self.heading(column).names_statistic())
            .collect();
        (schema.is_sum, reading.file.shares_packets) = (true, true);
        if let Some(whole) = self.whole_among(&parts) {
            schema.take_delays(&[whole]);
            let name = quoted(&self.name(whole));
            return reading
                .note(format!("{name} is each packet's whole delay, so nothing was added to it."));
        }
        schema.take_delays(if parts.is_empty() { columns } else { &parts });
        let taken: Vec<usize> =
            schema.delays.clone().filter(|&column| schema.holds_delays(column)).collect();
        reading.note(format!("Each packet's delay is the sum of {}.", listed(self.names(&taken))));
    }

    /// The one that holds the others, by its heading or by being their sum.
    fn whole_among(&self, columns: &[usize]) -> Option<usize> {
        let ms = |row: &Row, column: usize| {
            let unit = self.heading(column).unit.unwrap_or(Unit::Ms);
            unit.to_ms(number::value(row.cell(column)).unwrap_or(0.0).abs())
        };
        let is_named = |&column: &usize| {
            let name = self.heading(column).words.concat();
            let is_longest =
                |row: &&Row| columns.iter().all(|&own| ms(row, own) <= ms(row, column));
            ["total", "overall", "e2e", "endtoend"].iter().any(|word| name.contains(word))
                && 2 * self.rows.iter().copied().filter(is_longest).count() > self.rows.len()
        };
        let is_sum = |&column: &usize| {
            let adds_up = |row: &&Row| {
                let all: f64 = columns.iter().map(|&own| ms(row, own)).sum();
                (all - 2.0 * ms(row, column)).abs() <= 0.005 * all
            };
            columns.len() > 2 && self.rows.iter().all(adds_up)
        };
        columns.iter().copied().find(is_sum).or_else(|| columns.iter().copied().find(is_named))
    }

    /// Without those that only repeat an earlier one, perhaps in another unit.
    pub fn without_repeats(&self, columns: &[usize]) -> Vec<usize> {
        let repeats = |column: usize, earlier: usize| {
            let [own, other] = [column, earlier].map(|one| self.values(one));
            let agree = |factor: &f64| {
                own.iter().zip(&other).all(|(a, b)| (a * factor - b).abs() <= 1e-4 * b.abs())
            };
            own.len() == other.len()
                && own.len() >= FEWEST_REPEATED
                && [1e-6, 1e-3, 1.0, 1e3, 1e6].iter().any(agree)
        };
        let is_new =
            |at: &usize| columns[..*at].iter().all(|&earlier| !repeats(columns[*at], earlier));
        (0..columns.len()).filter(is_new).map(|at| columns[at]).collect()
    }

    pub fn filled(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows.iter().map(move |row| row.cell(column)).filter(|cell| !means_missing(cell))
    }

    /// Whether it holds for at least half of the filled cells, and for one.
    pub fn mostly(&self, column: usize, holds: impl Fn(&str) -> bool) -> bool {
        let count = self.filled(column).filter(|cell| holds(cell)).count();
        count > 0 && 2 * count >= self.filled(column).count()
    }

    pub fn distinct(&self, column: usize) -> Vec<&'a str> {
        let mut seen = Vec::new();
        self.filled(column).for_each(|cell| seen.extend((!seen.contains(&cell)).then_some(cell)));
        seen
    }

    pub fn values(&self, column: usize) -> Vec<f64> {
        self.filled(column).filter_map(number::value).collect()
    }

    /// As timestamps, row numbers and the edges of bins do. A coarse clock may repeat itself.
    pub fn rises(&self, column: usize) -> bool {
        let values = self.values(column);
        let is_strict = values.windows(2).all(|pair| pair[0] < pair[1]);
        values.len() > 1
            && (is_strict
                || values.len() >= 12 && values.is_sorted() && values[0] < values[values.len() / 2])
    }

    /// Whether it mostly goes up by one, perhaps starting again.
    pub fn counts_rows(&self, column: usize) -> bool {
        let values = self.values(column);
        let steps = values.windows(2).filter(|pair| pair[1] - pair[0] == 1.0).count();
        steps > 0
            && 4 * steps >= 3 * (values.len() - 1)
            && values.iter().all(|value| value.fract() == 0.0)
    }

    /// Dates, times of day, or numbers that count from 1970 and stay within a year or so.
    pub fn has_stamps(&self, column: usize) -> bool {
        // A packet that never arrived may have 0 for its time.
        let values: Vec<f64> =
            self.values(column).into_iter().filter(|&value| value > 0.0).collect();
        let is_steady = values.iter().all(|value| (value / values[0] - 1.0).abs() < 0.02);
        is_steady && self.mostly(column, |cell| clock::instant(cell, None).is_some())
    }

    /// Whether its heading may be a delay's, and its cells hold several.
    pub fn has_lists(&self, column: usize) -> bool {
        let heading = self.heading(column);
        (heading.sureness(Role::Delay).is_some() || heading.mentions("times results"))
            && self.filled(column).any(list::is_long)
            && self
                .mostly(column, |cell| list::items(cell).is_some() || number::looks_numeric(cell))
    }

    /// Whether it has one number in so many rows that it is a setting. A coarse clock repeats small ones.
    pub fn is_constant(&self, column: usize) -> bool {
        let values = self.values(column);
        values.len() >= FEWEST_REPEATED
            && self.distinct(column).len() == 1
            && (values[0] > COARSE_TICKS || values[0].fract() != 0.0)
    }

    /// Whether nearly each of many rows has a number of its own.
    pub fn numbers_packets(&self, column: usize) -> bool {
        self.numeric.contains(&column)
            && self.rows.len() >= FEWEST_REPEATED
            && 10 * self.distinct(column).len() > 9 * self.rows.len()
    }

    /// Whether its cells name a unit of time.
    pub fn has_units(&self, column: usize) -> bool {
        let has_unit = |cell: &str| {
            number::parts(cell).is_some_and(|parts| Unit::from_word(parts.suffix).is_some())
        };
        self.filled(column).any(has_unit)
            && self.mostly(column, |cell| has_unit(cell) || means_lost(cell))
    }
}
