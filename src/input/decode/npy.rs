//! NumPy's arrays: a list of numbers, a matrix, or records with named fields.

use super::npy_header::{self, Field, Header};
use super::sheet::{Cell, SheetWriter};
use super::{Decoded, Failure, Sheet, damaged};
use crate::input::table::builder::{Builder, unambiguous};
use crate::input::unpack::source::Body;
use crate::model::limits;

fn unsupported(what: &str) -> Failure {
    Failure::Unreadable(format!(
        "This NumPy file holds {what}. Save a list of numbers, or a CSV file."
    ))
}

/// As a table's cell would give it; `None` for a type that no table has.
fn text(field: &Field, bytes: &[u8]) -> Option<String> {
    let word = |bytes: &[u8]| {
        let append = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        if field.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        }
    };
    let signed = || (word(bytes) << (64 - 8 * bytes.len())) as i64 >> (64 - 8 * bytes.len());
    Some(match (field.kind, bytes.len()) {
        ('f', 8) => unambiguous(f64::from_bits(word(bytes))),
        ('f', 4) => unambiguous(f32::from_bits(word(bytes) as u32)),
        ('m' | 'M', 8) if signed() == i64::MIN => "NaT".into(),
        // In a multiple such as `100ms`, the digits would join the value's.
        ('m', 8) => {
            let unit = field.unit.as_ref().filter(|unit| unit.chars().all(char::is_alphabetic))?;
            format!("{} {unit}", signed())
        }
        ('i' | 'M', 1..=8) => signed().to_string(),
        ('u', 1..=8) => word(bytes).to_string(),
        ('b', 1) => (bytes != [0]).to_string(),
        ('S' | 'a', _) => String::from_utf8_lossy(bytes).trim_end_matches('\0').into(),
        ('U', _) => bytes
            .chunks(4)
            .filter_map(|unit| char::from_u32(word(unit) as u32))
            .filter(|&c| c != '\0')
            .collect(),
        _ => return None,
    })
}

pub fn read(file: &[u8], room: u64) -> Decoded {
    let (Header { fields, shape, is_by_columns }, bytes) =
        npy_header::read(file).ok_or_else(|| damaged("its header can't be read"))?;
    let fields = fields.ok_or_else(|| unsupported("nested fields"))?;
    if fields.iter().any(|field| field.kind == 'O') {
        return Err(unsupported("pickled objects, which are never opened"));
    }
    let count = shape.iter().fold(1_u64, |count, &length| count.saturating_mul(length));
    limits::SAMPLES.check(count)?;
    let size = fields.iter().fold(0_usize, |size, field| size.saturating_add(field.bytes));
    if count == 0 || size == 0 {
        return Err(unsupported("nothing"));
    }
    let bytes = bytes
        .get(..size.saturating_mul(count as usize))
        .ok_or_else(|| damaged("it is cut short"))?;
    let cell = |field: &Field, bytes| {
        let Field { kind, bytes: size, .. } = field;
        text(field, bytes).ok_or_else(|| unsupported(&format!("the type {kind}{size}")))
    };
    let lengths: Vec<usize> =
        shape.iter().map(|&length| length as usize).filter(|&length| length > 1).collect();
    match (&lengths[..], &fields[..]) {
        ([] | [_], _) => {
            let mut table = Builder::within(room);
            for mut record in bytes.chunks(size) {
                for field in &fields {
                    let (own, rest) = record.split_at(field.bytes);
                    record = rest;
                    // Padding between fields has no name.
                    if !field.name.is_empty() {
                        table.text(&field.name, &cell(field, own)?);
                    }
                }
                table.end_record()?;
            }
            Ok(Sheet::only(table.finish(), Body::Records))
        }
        (&[rows, columns], [field]) => {
            let mut sheet = SheetWriter::default();
            for (row, column) in
                (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
            {
                let index =
                    if is_by_columns { column * rows + row } else { row * columns + column };
                sheet.put(
                    row as u64,
                    column as u64,
                    Cell::Words(cell(field, &bytes[index * size..][..size])?),
                    room,
                )?;
            }
            Ok(vec![sheet.finish("")])
        }
        _ => Err(unsupported("more than two dimensions")),
    }
}
