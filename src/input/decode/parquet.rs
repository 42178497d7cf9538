//! Parquet's rows as records.

use std::collections::HashMap;
use std::sync::Arc;

use bytes::Bytes;
use parquet::file::metadata::ParquetMetaDataReader;
use parquet::file::reader::RowGroupReader;
use parquet::record::Field;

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
}

impl Writer {
    fn put(&mut self, name: &str, field: &Field) {
        let table = &mut self.table;
        match field {
            Field::Null => table.null(name),
            Field::Str(words) => table.text(name, words),
            Field::Bytes(bytes) => table.text(name, &String::from_utf8_lossy(bytes.data())),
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

pub fn read(file: Bytes, room: u64) -> Decoded {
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
    let mut writer =
        Writer { table: Builder::within(room), durations: durations.unwrap_or_default() };
    let file = Arc::new(file);
    for metadata in metadata.row_groups() {
        for row in
            (RowGroup { file: file.clone(), metadata }).get_row_iter(None).map_err(damaged)?
        {
            let row = row.map_err(damaged)?;
            let lists = row.get_column_iter().filter_map(|(name, field)| {
                measurements(field).filter(|_| Heading::new(name).could_be_measured())
            });
            // A row with a list of delays stands for that many rows.
            for index in 0..lists.map(<[Field]>::len).max().unwrap_or(1) {
                for (name, field) in row.get_column_iter() {
                    let entry =
                        measurements(field).map_or(Some(field), |entries| entries.get(index));
                    entry.into_iter().for_each(|entry| writer.put(name, entry));
                }
                writer.table.end_record()?;
            }
        }
    }
    if writer.table.names().count() == 0 {
        return Err(Failure::Unreadable(
            "This Parquet file has no rows. Export it again, or leave it out.".into(),
        ));
    }
    Ok(Sheet::only(writer.table.finish(), Body::Records))
}
