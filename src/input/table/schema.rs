//! Which column holds what.

use std::ops::Range;

use super::grid::Row;
use super::price_columns::Pricing;
use super::vocabulary::{Edge, Role};
use crate::input::values::unit::Unit;

#[derive(Clone, Copy)]
pub struct Binning {
    pub column: usize,
    /// One of the roles of counts and fractions.
    pub amount: Role,
    /// `None` when the delay is the packets' own.
    pub edge: Option<Edge>,
}

#[derive(Clone, Copy)]
pub struct Clock {
    pub column: usize,
    /// `None` for dates, and for numbers that count from 1970.
    pub unit: Option<Unit>,
}

/// How a column tells that a packet was lost.
#[derive(Clone, Copy, PartialEq)]
pub enum Telling {
    /// True for a packet that arrived. It overrules the others.
    Success,
    Loss,
    /// A share of the row's packets, of which this is all.
    LostShare(f64),
    /// One of a few words or codes.
    Status,
    /// The same, where 0 is a request that got no answer.
    HttpStatus,
    /// Anything but nothing.
    Error,
    /// Free text that may say "timeout".
    Message,
}

#[derive(Clone, Copy)]
pub struct Outcome {
    pub column: usize,
    pub telling: Telling,
}

/// What a column of a price list quotes.
#[derive(Clone, Copy, PartialEq)]
pub enum Figure {
    Fixed,
    Fibre,
    Percentile(f64),
    Max,
}

#[derive(Clone, Copy)]
pub struct QuoteColumn {
    pub column: usize,
    pub figure: Figure,
    pub unit: Option<Unit>,
}

/// Only the rows with this name in this column hold delays.
pub struct Metric {
    pub column: usize,
    pub name: String,
}

#[derive(Default)]
pub struct Schema {
    /// Where the data starts in the text.
    pub start: usize,
    /// To know it when it is repeated.
    pub header: Option<Row>,
    /// How many cells a row should have.
    pub width: usize,
    pub segment: Option<usize>,
    pub option: Option<usize>,
    /// Their values name a case together.
    pub cases: Vec<usize>,
    /// A column that is headed as cases often are, with its heading.
    pub likely_case: Option<(usize, String)>,
    pub pricing: Pricing,
    /// Empty in a price list. It may reach past any row's end.
    pub delays: Range<usize>,
    pub quotes: Vec<QuoteColumn>,
    /// Columns within `delays` that hold something else.
    pub skipped: Vec<usize>,
    /// If each column of `delays` is an option of its own: their names.
    pub column_options: Vec<String>,
    /// The columns of `delays` are the parts of one packet's delay.
    pub is_sum: bool,
    /// A cell of the delay column may hold a list of delays.
    pub has_lists: bool,
    /// If the delay column holds the times of arrival: the times of sending.
    pub sent: Option<Clock>,
    /// For the first columns of `delays`; the last holds for the rest.
    pub units: Vec<Option<Unit>>,
    pub unit_column: Option<usize>,
    pub binning: Option<Binning>,
    /// Its delays are means or percentiles of many packets.
    pub has_statistics: bool,
    /// A column gives each row a name of its own, as a list of results does.
    pub names_each_row: bool,
    pub clock: Option<Clock>,
    pub sequence: Option<usize>,
    /// Names the runs, each of which numbers its packets anew.
    pub run: Option<usize>,
    pub outcomes: Vec<Outcome>,
    /// Each combination of values in these columns is an option.
    pub groups: Vec<usize>,
    /// A blank group is not the one above, as it is in a spreadsheet.
    pub has_whole_rows: bool,
    /// Further columns of a few words, with their headings. Rows that differ in one are pooled with a caution.
    pub labels: Vec<(usize, String)>,
    pub metric: Option<Metric>,
    /// Columns of numbers or times, in which a footer would have its label.
    pub footer_labels: Vec<usize>,
}

impl Schema {
    pub fn has_prices(&self) -> bool {
        !self.pricing.columns.is_empty()
    }

    /// No column names segments or options.
    pub fn is_one_option(&self) -> bool {
        self.segment.is_none() && self.option.is_none()
    }

    pub fn is_key(&self, column: usize) -> bool {
        [self.segment, self.option].contains(&Some(column))
            || self.cases.contains(&column)
            || self.pricing.all_columns().any(|own| own == column)
    }

    pub fn holds_delays(&self, column: usize) -> bool {
        self.delays.contains(&column) && !self.skipped.contains(&column)
    }

    pub fn uses(&self, column: usize) -> bool {
        let clocks = [self.clock, self.sent].map(|clock| clock.map(|clock| clock.column));
        let amounts = self.binning.map(|binning| binning.column);
        let metrics = self.metric.as_ref().map(|metric| metric.column);
        self.is_key(column)
            || self.holds_delays(column)
            || [self.unit_column, self.sequence, self.run, clocks[0], clocks[1], amounts, metrics]
                .contains(&Some(column))
            || self.quotes.iter().any(|quote| quote.column == column)
            || self.groups.contains(&column)
            || self.outcomes.iter().any(|outcome| outcome.column == column)
    }

    /// Makes the columns' span the delays, without the columns between them.
    pub fn take_delays(&mut self, columns: &[usize]) {
        self.delays = columns.first().map_or(0..0, |&first| first..columns[columns.len() - 1] + 1);
        self.skipped = self.delays.clone().filter(|column| !columns.contains(column)).collect();
    }

    pub fn unit(&self, column: usize) -> Option<Unit> {
        self.units.get(column - self.delays.start).or(self.units.last()).copied().flatten()
    }
}

/// What a tool's format knows of its tables, beyond their headings.
#[derive(Default, Clone, Copy)]
pub struct Profile<'a> {
    /// Completes "Read as …".
    pub layout: Option<&'static str>,
    pub delay: Option<usize>,
    pub unit: Option<Unit>,
    pub clock: Option<Clock>,
    /// In place of the columns that headings and values suggest.
    pub groups: Option<&'a [usize]>,
    /// Each row says all there is to say of it, as a JSON record does.
    pub has_whole_rows: bool,
    /// Hears the rows in order, and gives the reason why one is no sample.
    pub left_out: Option<RowFilter<'a>>,
}

pub type RowFilter<'a> = &'a dyn Fn(&Row) -> Option<&'static str>;
