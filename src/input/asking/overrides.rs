use serde::{Deserialize, Serialize};

use crate::input::values::unit::Unit;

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

/// The user's word on what the reader would otherwise work out.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Overrides {
    /// The column that holds the delays, by its heading or its number from 1; or the metric
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "NAME"))]
    pub column: Option<String>,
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
    /// A value or status that stands for a lost packet, such as 9999, or "empty"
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
    /// The column whose values are the options; "none" pools all, and "columns" takes each column
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "NAME"))]
    pub group: Option<Grouping>,
    /// The column that names the cases, if it is not headed "case"; "file" takes each file's name
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub cases: Option<String>,
    /// Halve round trips to get one-way delays, which assumes a symmetric path
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub halve: bool,
    /// The packets also passed through this option of another segment; "none" says through no other
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "SEGMENT/OPTION"))]
    pub through: Vec<String>,
    /// Add up a table's rows that share a packet's number or time across segments
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub same_packets: bool,
    /// The format, where a file fits several
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "NAME"))]
    pub format: Option<String>,
    /// The file is to be left out.
    #[cfg_attr(not(target_arch = "wasm32"), arg(skip))]
    pub skip: bool,
}

/// One override, as a button or a flag gives it.
#[derive(Debug, Clone, PartialEq)]
pub enum Setting {
    Column(String),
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
            Setting::Column(name) => self.column = Some(name),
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
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn or(self, others: Self) -> Self {
        Self {
            column: self.column.or(others.column),
            unit: self.unit.or(others.unit),
            decimal: self.decimal.or(others.decimal),
            read_as: self.read_as.or(others.read_as),
            sample_count: self.sample_count.or(others.sample_count),
            loss_marker: [self.loss_marker, others.loss_marker].concat(),
            arrived: [self.arrived, others.arrived].concat(),
            ignore: [self.ignore, others.ignore].concat(),
            group: self.group.or(others.group),
            cases: self.cases.or(others.cases),
            halve: self.halve || others.halve,
            through: [self.through, others.through].concat(),
            same_packets: self.same_packets || others.same_packets,
            format: self.format.or(others.format),
            skip: self.skip || others.skip,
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
