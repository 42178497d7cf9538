//! A table's first rows, with the role that each column has been given.

use super::preview::Preview;
use super::schema::Schema;
use crate::input::asking::glimpse::{ColumnRole, SketchedColumn};
use crate::input::asking::overrides::Overrides;
use crate::input::reading::Context;

const ROWS: usize = 4;
const MOST_COLUMNS: usize = 60;
const LONGEST_CELL: usize = 32;

fn found(schema: &Schema, column: usize) -> Option<ColumnRole> {
    Some(match Some(column) {
        _ if schema.holds_delays(column) && schema.sent.is_some() => ColumnRole::Received,
        _ if schema.holds_delays(column) => ColumnRole::Delay,
        own if own == schema.sent.map(|clock| clock.column) => ColumnRole::Sent,
        own if own == schema.clock.map(|clock| clock.column) => ColumnRole::Time,
        own if own == schema.sequence => ColumnRole::Sequence,
        _ if schema.cases.contains(&column) => ColumnRole::Case,
        _ if schema.groups.contains(&column) => ColumnRole::Group,
        _ if schema.outcomes.iter().any(|own| own.column == column) => ColumnRole::Status,
        _ => return schema.uses(column).then_some(ColumnRole::ByHeading),
    })
}

fn stated(preview: &Preview, overrides: &Overrides, column: usize) -> Option<ColumnRole> {
    let names = [
        (&overrides.column, ColumnRole::Delay),
        (&overrides.sent, ColumnRole::Sent),
        (&overrides.received, ColumnRole::Received),
        (&overrides.time_column, ColumnRole::Time),
        (&overrides.sequence_column, ColumnRole::Sequence),
        (&overrides.status_column, ColumnRole::Status),
    ];
    let is_this =
        |name: &Option<String>| name.as_deref().and_then(|name| preview.find(name)) == Some(column);
    names.into_iter().find(|own| is_this(own.0)).map(|own| own.1)
}

/// Does nothing unless a sketch is wanted. The schema may be unfinished.
pub fn leave(preview: &Preview, schema: &Schema, context: Context) {
    let Some(sketch) = context.sketch else { return };
    let column = |column: usize| SketchedColumn {
        name: preview.name(column),
        role: found(schema, column)
            .or_else(|| stated(preview, context.overrides, column))
            .unwrap_or(ColumnRole::Unused),
        cells: preview
            .rows
            .iter()
            .take(ROWS)
            .map(|row| row.cell(column).chars().take(LONGEST_CELL).collect())
            .collect(),
    };
    sketch.replace((0..preview.width.min(MOST_COLUMNS)).map(column).collect());
}
