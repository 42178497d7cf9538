//! Parquet's two kinds of time that have twelve bytes. The library cuts an INT96 timestamp to whole
//! ms, and can't give an INTERVAL at all, so both are read as plain bytes.

use std::collections::HashMap;
use std::sync::Arc;

use parquet::basic::{ConvertedType, Type as Physical};
use parquet::errors::Result;
use parquet::file::metadata::{ColumnChunkMetaData, RowGroupMetaData};
use parquet::schema::types::{SchemaDescriptor, Type, TypePtr};

const JULIAN_DAY_OF_1970: i128 = 2_440_588;
const DAY_MS: i128 = 86_400_000;
/// The levels that writers put between a list and its entries.
const LIST_LEVELS: [&str; 6] = ["list", "element", "item", "array", "bag", "array_element"];

#[derive(Clone, Copy)]
pub enum PackedTime {
    Timestamp,
    Interval,
}

impl PackedTime {
    fn of(field: &Type) -> Option<Self> {
        match field.is_primitive().then(|| field.get_physical_type())? {
            Physical::INT96 => Some(Self::Timestamp),
            _ => (field.get_basic_info().converted_type() == ConvertedType::INTERVAL)
                .then_some(Self::Interval),
        }
    }

    /// As a table's cell.
    pub fn text(self, bytes: &[u8]) -> Option<String> {
        let &[first, second, third] = bytes.as_chunks().0 else { return None };
        let [first, second, third] =
            [first, second, third].map(|word| i128::from(u32::from_le_bytes(word)));
        Some(match self {
            Self::Timestamp => ((third - JULIAN_DAY_OF_1970) * DAY_MS * 1_000_000
                + (second << 32 | first))
                .to_string(),
            Self::Interval => format!("{} ms", (30 * first + second) * DAY_MS + third),
        })
    }
}

/// By the names that the table's columns get.
pub fn packed_times(schema: &SchemaDescriptor) -> HashMap<String, PackedTime> {
    let named = schema.columns().iter().filter_map(|column| {
        let parts = column.path().parts().iter().enumerate();
        let names: Vec<&str> = parts
            .filter(|own| own.0 == 0 || !LIST_LEVELS.contains(&own.1.as_str()))
            .map(|own| own.1.as_str())
            .collect();
        Some((names.join("."), PackedTime::of(column.self_type())?))
    });
    named.collect()
}

fn as_bytes(field: &TypePtr) -> Result<TypePtr> {
    Ok(match &**field {
        Type::GroupType { basic_info, fields } => {
            let fields = fields.iter().map(as_bytes).collect::<Result<_>>()?;
            Arc::new(Type::GroupType { basic_info: basic_info.clone(), fields })
        }
        plain if PackedTime::of(plain).is_none() => field.clone(),
        packed => {
            let builder =
                Type::primitive_type_builder(packed.name(), Physical::FIXED_LEN_BYTE_ARRAY);
            Arc::new(
                builder
                    .with_length(12)
                    .with_repetition(packed.get_basic_info().repetition())
                    .build()?,
            )
        }
    })
}

/// A row group's columns as they are to be read.
pub fn retyped(group: &RowGroupMetaData) -> Result<RowGroupMetaData> {
    let schema =
        Arc::new(SchemaDescriptor::new(as_bytes(&group.schema_descr().root_schema_ptr())?));
    let columns =
        schema.columns().iter().map(|column| ColumnChunkMetaData::builder(column.clone()).build());
    let columns = columns.collect::<Result<_>>()?;
    RowGroupMetaData::builder(schema)
        .set_num_rows(group.num_rows())
        .set_column_metadata(columns)
        .build()
}
