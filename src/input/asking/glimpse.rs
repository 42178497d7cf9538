//! A file's first rows with the role of each column, and the delays that come of them.

use serde::{Deserialize, Serialize};

use super::fault::Fault;
use super::overrides::Overrides;
#[cfg(any(feature = "web", test))]
use super::overrides::{Grouping, NO_COLUMN};
use crate::input::values::unit::Unit;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum ColumnRole {
    Unused,
    Delay,
    Sent,
    Received,
    Time,
    Sequence,
    Status,
    Group,
    Case,
    /// A name, a price or a count, which only its heading can make it.
    ByHeading,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SketchedColumn {
    pub name: String,
    pub role: ColumnRole,
    pub cells: Vec<String>,
}

/// What a file gives when it is read in one way.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Yield {
    /// A sentence for each of its first options.
    pub delays: Vec<String>,
    pub cautions: Vec<String>,
    pub unit: Option<Unit>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Glimpse {
    /// Empty for a file that is no table.
    pub columns: Vec<SketchedColumn>,
    pub outcome: Result<Yield, Fault>,
}

impl Overrides {
    /// Takes a column from the role that it has, and gives it another.
    #[cfg(any(feature = "web", test))]
    pub(crate) fn assign(&mut self, column: &SketchedColumn, role: ColumnRole) {
        self.cast(column.role, None);
        self.cast(role, Some(column.name.clone()));
    }

    #[cfg(any(feature = "web", test))]
    fn cast(&mut self, role: ColumnRole, name: Option<String>) {
        let or_none = Some(name.clone().unwrap_or(NO_COLUMN.into()));
        match role {
            ColumnRole::Delay if name.is_some() => {
                self.group.take_if(|own| *own == Grouping::Columns);
                (self.column, self.sent, self.received) = (name, None, None);
            }
            ColumnRole::Delay => self.column = None,
            ColumnRole::Sent => (self.column, self.sent) = (None, name),
            ColumnRole::Received => (self.column, self.received) = (None, name),
            ColumnRole::Time => self.time_column = or_none,
            ColumnRole::Sequence => self.sequence_column = or_none,
            ColumnRole::Status => self.status_column = or_none,
            ColumnRole::Group => self.group = Some(name.map_or(Grouping::Pooled, Grouping::By)),
            ColumnRole::Case => self.cases = name,
            ColumnRole::Unused | ColumnRole::ByHeading => {}
        }
    }
}
