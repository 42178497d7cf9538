//! Parquet's rows as records.

use std::collections::HashMap;
use std::sync::Arc;

use bytes::Bytes;
use parquet::file::metadata::ParquetMetaDataReader;
use parquet::file::reader::RowGroupReader;
use parquet::record::{Field, Row};

use super::parquet_times::{PackedTime, packed_times, retyped};
use super::zstd_pages::RowGroup;
use super::{Decoded, Failure, Sheet, arrow_schema, damaged};
use crate::input::table::builder::Builder;
use crate::input::table::heading::Heading;
use crate::input::unpack::source::Body;
use crate::input::values::unit::Unit;
use crate::model::limits;

struct Writer {
    table: Builder,
    durations: HashMap<String, Unit>,
    packed_times: HashMap<String, PackedTime>,
    /// Of each name that has been met.
    promises: HashMap<String, u8>,
}

impl Writer {
    fn put(&mut self, name: &str, field: &Field) {
        let table = &mut self.table;
        match field {
            Field::Null => table.null(name),
            Field::Str(words) => table.text(name, words),
            Field::Bytes(bytes) => {
                let time = self.packed_times.get(name).and_then(|kind| kind.text(bytes.data()));
                table.text(
                    name,
                    &time.unwrap_or_else(|| String::from_utf8_lossy(bytes.data()).into()),
                )
            }
            Field::Float(number) => table.number(name, number),
            Field::Double(number) => table.number(name, number),
            Field::TimestampMillis(time) | Field::TimestampMicros(time) => table.number(name, time),
            Field::Long(count) => match self.durations.get(name) {
                Some(unit) => table.text(name, &format!("{count} {}", unit.symbol())),
                None => table.number(name, count),
            },
            Field::Group(row) => row
                .get_column_iter()
                .for_each(|(inner, field)| self.put(&format!("{name}.{inner}"), field)),
            Field::ListInternal(_) | Field::MapInternal(_) => {}
            other => table.number(name, other),
        }
    }
}

/// The entries of a list of numbers or records.
fn measurements(field: &Field) -> Option<&[Field]> {
    let Field::ListInternal(list) = field else { return None };
    Some(list.elements())
        .filter(|entries| entries.iter().any(|entry| !matches!(entry, Field::Str(_) | Field::Null)))
}

/// A row's fields, with those of the records in it under dotted names.
fn flattened<'a>(prefix: &str, row: &'a Row, fields: &mut Vec<(String, &'a Field)>) {
    for (name, field) in row.get_column_iter() {
        match field {
            Field::Group(inner) => flattened(&format!("{prefix}{name}."), inner, fields),
            _ => fields.push((format!("{prefix}{name}"), field)),
        }
    }
}

/// How much a name sounds like that of single packets' delays.
fn promise(name: &str) -> u8 {
    let heading = Heading::new(name);
    u8::from(heading.could_be_measured())
        + u8::from(heading.is_sure_delay() && !heading.names_statistic())
}

impl Writer {
    fn promise(&mut self, name: &str, field: &Field) -> u8 {
        match measurements(field).and_then(<[Field]>::first) {
            Some(Field::Group(row)) => row
                .get_column_iter()
                .map(|own| self.promise(&format!("{name}.{}", own.0), own.1))
                .max()
                .unwrap_or(0),
            _ if self.promises.contains_key(name) => self.promises[name],
            _ => *self.promises.entry(name.into()).or_insert(promise(name)),
        }
    }

    /// A row with a list of delays stands for that many rows, unless it has a likelier delay of its own.
    fn put_row(&mut self, row: &Row) -> Result<(), Failure> {
        let mut fields = Vec::new();
        flattened("", row, &mut fields);
        let (mut own_promise, mut lists) = (1, Vec::new());
        for (name, field) in &fields {
            match measurements(field) {
                Some(entries) => lists.push((self.promise(name, field), entries.len())),
                None if matches!(field, Field::ListInternal(_)) => {}
                None => own_promise = own_promise.max(self.promise(name, field)),
            }
        }
        let rows = lists.into_iter().filter(|own| own.0 >= own_promise).map(|own| own.1).max();
        for index in 0..rows.unwrap_or(1) {
            for (name, field) in &fields {
                let entry = measurements(field)
                    .map_or(Some(*field), |entries| rows.and(entries.get(index)));
                entry.into_iter().for_each(|entry| self.put(name, entry));
            }
            self.table.end_record()?;
        }
        Ok(())
    }
}

pub fn read(file: Bytes, room: u64) -> Decoded<Vec<Sheet>> {
    let metadata = ParquetMetaDataReader::new().parse_and_finish(&file).map_err(damaged)?;
    let columns = || metadata.row_groups().iter().flat_map(|group| group.columns());
    limits::SAMPLES.check(metadata.file_metadata().num_rows() as u64)?;
    limits::BYTES.check(
        columns().fold(0_u64, |sum, column| sum.saturating_add(column.uncompressed_size() as u64)),
    )?;
    let mut pairs = metadata.file_metadata().key_value_metadata().into_iter().flatten();
    let durations = pairs
        .find(|pair| pair.key == "ARROW:schema")
        .and_then(|pair| arrow_schema::durations(pair.value.as_ref()?));
    let mut writer = Writer {
        table: Builder::within(room),
        durations: durations.unwrap_or_default(),
        packed_times: packed_times(metadata.file_metadata().schema_descr()),
        promises: HashMap::new(),
    };
    let file = Arc::new(file);
    for metadata in metadata.row_groups() {
        let group =
            RowGroup { file: file.clone(), metadata, read_as: retyped(metadata).map_err(damaged)? };
        for row in group.get_row_iter(None).map_err(damaged)? {
            writer.put_row(&row.map_err(damaged)?)?;
        }
    }
    if writer.table.names().count() == 0 {
        return Err(Failure::Unreadable(
            "This Parquet file has no rows. Export it again, or leave it out.".into(),
        ));
    }
    Ok(Sheet::only(writer.table.finish(), Body::Records))
}
