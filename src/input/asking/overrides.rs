use serde::{Deserialize, Serialize};

use crate::input::values::unit::Unit;
use crate::model::Trip;

/// What stands before a number's fraction.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl DecimalMark {
    pub(crate) fn character(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub(crate) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

/// What the rows of a table stand for.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Shape {
    /// A row is one packet.
    Samples,
    /// A row is a bin: a delay and a count.
    Histogram,
}

/// What splits a file into options.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Grouping {
    /// Nothing: all its samples are one option's.
    Pooled,
    /// Each column of numbers is an option.
    Columns,
    /// Each value in this column is an option.
    By(String),
}

impl From<&str> for Grouping {
    fn from(text: &str) -> Self {
        match text {
            "none" => Self::Pooled,
            "columns" => Self::Columns,
            name => Self::By(name.to_owned()),
        }
    }
}

/// The loss marker that stands for a cell with nothing in it.
pub const EMPTY_MARKER: &str = "empty";
/// And the one that stands for any delay below 0.
pub const NEGATIVE_MARKER: &str = "negative";
/// In place of a column's name: no column has that role.
pub const NO_COLUMN: &str = "none";

#[cfg(not(target_arch = "wasm32"))]
fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|ms: &f64| ms.is_finite()).ok_or("it must be a number of ms")
}

/// The user's word on what the reader would otherwise work out.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Overrides {
    /// The column that holds the delays, by its heading or its number from 1; or the metric
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "NAME"))]
    pub column: Option<String>,
    /// The column of the times of sending; each delay is then the time from it to --received
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub sent: Option<String>,
    /// The column of the times of arrival
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub received: Option<String>,
    /// What to add to each delay, where the receiver's clock is that far behind the sender's
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "MS", allow_negative_numbers = true, value_parser = finite))]
    pub clock_offset: Option<f64>,
    /// The column that says when each packet was measured, or "none"
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub time_column: Option<String>,
    /// The column that numbers the packets, so that a gap is a loss, or "none"
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub sequence_column: Option<String>,
    /// The column that says whether each packet arrived, or "none"
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub status_column: Option<String>,

    /// The unit of delays whose own cell names none
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub unit: Option<Unit>,
    /// The decimal mark
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub decimal: Option<DecimalMark>,
    /// Whether a table's rows are packets or a histogram's bins
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub read_as: Option<Shape>,
    /// How many packets stand behind a histogram of fractions
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..)))]
    pub sample_count: Option<u64>,
    /// A value or status that stands for a lost packet, such as 9999, "empty" or "negative"
    #[cfg_attr(
        not(target_arch = "wasm32"),
        arg(long, value_name = "TEXT", allow_hyphen_values = true)
    )]
    pub loss_marker: Vec<String>,
    /// A value or status that stands for a packet that arrived
    #[cfg_attr(
        not(target_arch = "wasm32"),
        arg(long, value_name = "TEXT", allow_hyphen_values = true)
    )]
    pub arrived: Vec<String>,
    /// A value that stands for no measurement at all, and is left out
    #[cfg_attr(
        not(target_arch = "wasm32"),
        arg(long, value_name = "TEXT", allow_hyphen_values = true)
    )]
    pub ignore: Vec<String>,
    /// The column whose values are the options, or several joined by +; "none" pools all, and "columns" takes each column
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "NAME"))]
    pub group: Option<Grouping>,
    /// The column that names the cases, if it is not headed "case", or several joined by +; "file" takes each file's name
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub cases: Option<String>,
    /// What the delays are, where the file doesn't say
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub(crate) trip: Option<Trip>,
    /// Halve round trips to get one-way delays, which assumes a symmetric path
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub halve: bool,
    /// The packets also passed through this option of another segment; "none" says through no other
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "SEGMENT/OPTION"))]
    pub through: Vec<String>,
    /// Add up the rows that share a packet's number or time across segments, or a row's several delays
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub same_packets: bool,
    /// The format, where a file fits several
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "NAME"))]
    pub format: Option<String>,
    /// Take delays that look implausible as they were read, with a caution and no question
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub as_read: bool,
    /// The file is to be left out.
    #[cfg_attr(not(target_arch = "wasm32"), arg(skip))]
    pub skip: bool,
    /// It also holds for other files of this shape, and for later ones.
    #[cfg_attr(not(target_arch = "wasm32"), arg(skip))]
    pub(crate) is_for_shape: bool,
    /// Of several answers for one shape, the one with the highest number is the latest.
    #[cfg_attr(not(target_arch = "wasm32"), arg(skip))]
    pub(crate) number: u32,
}

/// The columns that a delay lies between.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TimePair {
    pub sent: String,
    pub received: String,
}

/// One override, as a button or a flag gives it.
#[derive(Debug, Clone, PartialEq)]
pub enum Setting {
    Column(String),
    Times(TimePair),
    ClockOffset(f64),
    NoSequence,
    AsRead,
    SamePackets,
    Unit(Unit),
    Decimal(DecimalMark),
    ReadAs(Shape),
    Lost(String),
    Arrived(String),
    Ignored(String),
    Group(Grouping),
    Cases(String),
    Format(String),
    Skip,
}

impl Overrides {
    pub(crate) fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Column(name) => {
                (self.column, self.sent, self.received) = (Some(name), None, None)
            }
            Setting::Times(TimePair { sent, received }) => {
                (self.column, self.sent, self.received) = (None, Some(sent), Some(received))
            }
            Setting::ClockOffset(ms) => self.clock_offset = Some(ms),
            Setting::NoSequence => self.sequence_column = Some(NO_COLUMN.into()),
            Setting::AsRead => self.as_read = true,
            Setting::SamePackets => self.same_packets = true,
            Setting::Unit(unit) => self.unit = Some(unit),
            Setting::Decimal(mark) => self.decimal = Some(mark),
            Setting::ReadAs(shape) => self.read_as = Some(shape),
            Setting::Lost(marker) => self.loss_marker.push(marker),
            Setting::Arrived(marker) => self.arrived.push(marker),
            Setting::Ignored(marker) => self.ignore.push(marker),
            Setting::Group(grouping) => self.group = Some(grouping),
            Setting::Format(name) => self.format = Some(name),
            Setting::Cases(column) => self.cases = Some(column),
            Setting::Skip => self.skip = true,
        }
    }

    /// With `others` where it says nothing itself.
    pub(crate) fn or(self, others: Self) -> Self {
        // One column of delays and a pair of times exclude each other.
        let has_column = self.column.is_some();
        let has_times = self.sent.is_some() || self.received.is_some();
        Self {
            column: self.column.or(others.column.filter(|_| !has_times)),
            sent: self.sent.or(others.sent.filter(|_| !has_column)),
            received: self.received.or(others.received.filter(|_| !has_column)),
            clock_offset: self.clock_offset.or(others.clock_offset),
            time_column: self.time_column.or(others.time_column),
            sequence_column: self.sequence_column.or(others.sequence_column),
            status_column: self.status_column.or(others.status_column),
            as_read: self.as_read || others.as_read,
            is_for_shape: self.is_for_shape,
            number: self.number,
            unit: self.unit.or(others.unit),
            decimal: self.decimal.or(others.decimal),
            read_as: self.read_as.or(others.read_as),
            sample_count: self.sample_count.or(others.sample_count),
            loss_marker: [self.loss_marker, others.loss_marker].concat(),
            arrived: [self.arrived, others.arrived].concat(),
            ignore: [self.ignore, others.ignore].concat(),
            group: self.group.or(others.group),
            cases: self.cases.or(others.cases),
            trip: self.trip.or(others.trip),
            halve: self.halve || others.halve,
            through: [self.through, others.through].concat(),
            same_packets: self.same_packets || others.same_packets,
            format: self.format.or(others.format),
            skip: self.skip || others.skip,
        }
    }

    /// Without what can only be true of one measurement.
    pub(crate) fn about_shape(&self) -> Self {
        Self {
            sample_count: None,
            cases: None,
            halve: false,
            through: Vec::new(),
            skip: false,
            is_for_shape: false,
            number: 0,
            ..self.clone()
        }
    }

    pub(crate) fn marks_loss(&self, cell: &str) -> bool {
        self.loss_marker.iter().any(|marker| is_marker(marker, cell))
    }

    pub(crate) fn ignores(&self, cell: &str) -> bool {
        self.ignore.iter().any(|marker| is_marker(marker, cell))
    }

    pub(crate) fn marks_arrival(&self, cell: &str) -> bool {
        self.arrived.iter().any(|marker| is_marker(marker, cell))
    }
}

/// In any case, and with any number of zeros after the decimal mark.
fn is_marker(marker: &str, cell: &str) -> bool {
    fn bare(text: &str) -> &str {
        let is_zeros = |digits: &str| digits.bytes().all(|digit| digit == b'0');
        text.split_once(['.', ',']).filter(|parts| is_zeros(parts.1)).map_or(text, |parts| parts.0)
    }
    let marker = marker.trim();
    bare(marker).eq_ignore_ascii_case(bare(cell)) || marker == EMPTY_MARKER && cell.is_empty()
}
