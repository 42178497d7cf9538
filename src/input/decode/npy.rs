//! NumPy's arrays: a list of numbers, a matrix, or records with named fields.

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar, TypeStr};

use super::sheet::{Cell, SheetWriter};
use super::{Decoded, Failure, Sheet, damaged};
use crate::input::table::builder::{Builder, unambiguous};
use crate::input::unpack::source::Body;
use crate::model::limits;

/// A dictionary of a list of fields, each with a shape.
const DEEPEST: i32 = 4;

fn unsupported(what: &str) -> Failure {
    Failure::Unreadable(format!(
        "This NumPy file holds {what}. Save a list of numbers, or a CSV file."
    ))
}

/// As a table's cell would give it; `None` for a type that no table has.
fn text(kind: &TypeStr, bytes: &[u8]) -> Option<String> {
    let word = |bytes: &[u8]| {
        let append = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        if kind.endianness() == Endianness::Big {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        }
    };
    let signed = || (word(bytes) << (64 - 8 * bytes.len())) as i64 >> (64 - 8 * bytes.len());
    Some(match (kind.type_char(), bytes.len()) {
        (TypeChar::Float, 8) => unambiguous(f64::from_bits(word(bytes))),
        (TypeChar::Float, 4) => unambiguous(f32::from_bits(word(bytes) as u32)),
        (TypeChar::TimeDelta | TypeChar::DateTime, 8) if signed() == i64::MIN => "NaT".into(),
        (TypeChar::TimeDelta, 8) => format!("{} {}", signed(), kind.time_units()?.to_str()),
        (TypeChar::Int | TypeChar::DateTime, 1..=8) => signed().to_string(),
        (TypeChar::Uint, 1..=8) => word(bytes).to_string(),
        (TypeChar::Bool, 1) => (bytes != [0]).to_string(),
        (TypeChar::ByteStr, _) => String::from_utf8_lossy(bytes).trim_end_matches('\0').into(),
        (TypeChar::UnicodeStr, _) => bytes
            .chunks(4)
            .filter_map(|unit| char::from_u32(word(unit) as u32))
            .filter(|&c| c != '\0')
            .collect(),
        _ => return None,
    })
}

/// The library would set aside as many bytes as the header claims, and recurse as deep as it nests.
fn header(rest: &mut &[u8]) -> Result<NpyHeader, Failure> {
    let size = rest.get(8..if rest.get(6) == Some(&1) { 10 } else { 12 }).unwrap_or_default();
    let length = size.iter().rev().fold(0, |length, &byte| length << 8 | usize::from(byte));
    let text = rest
        .get(8 + size.len()..)
        .and_then(|after| after.get(..length))
        .ok_or_else(|| damaged("it is cut short"))?;
    let depths = text.iter().scan(0, |depth: &mut i32, byte| {
        *depth += i32::from(b"([{".contains(byte)) - i32::from(b")]}".contains(byte));
        Some(*depth)
    });
    if depths.max() > Some(DEEPEST) {
        return Err(unsupported("nested fields"));
    }
    if text.windows(3).any(|kind| kind == b"'|O") {
        return Err(unsupported("pickled objects, which are never opened"));
    }
    NpyHeader::from_reader(rest).map_err(damaged)
}

/// Arrays that were saved one after another to an open file are one table.
pub fn read(mut rest: &[u8], room: u64) -> Decoded<Vec<Sheet>> {
    let (mut table, mut matrix, mut matrix_rows) =
        (Builder::within(room), SheetWriter::default(), 0);
    while rest.starts_with(b"\x93NUMPY") {
        matrix_rows += add_array(&mut rest, &mut table, &mut matrix, matrix_rows, room)?;
    }
    match (table.names().count(), matrix_rows) {
        _ if !rest.is_empty() => Err(damaged("something else follows its arrays")),
        (0, 0) => Err(unsupported("nothing")),
        (_, 0) => Ok(Sheet::only(table.finish(), Body::Records)),
        (0, _) => Ok(vec![matrix.finish("")]),
        _ => Err(unsupported("both lists and matrices")),
    }
}

/// Returns how many rows it has added to the matrix.
fn add_array(
    rest: &mut &[u8],
    table: &mut Builder,
    sheet: &mut SheetWriter,
    rows_before: u64,
    room: u64,
) -> Decoded<u64> {
    let header = header(rest)?;
    let plain = |name: String, kind: DType| match kind {
        DType::Plain(kind) => Ok((name, kind)),
        _ => Err(unsupported("nested fields")),
    };
    let fields: Vec<(String, TypeStr)> = match header.dtype() {
        DType::Record(fields) => fields
            .into_iter()
            .map(|field| plain(field.name, field.dtype))
            .collect::<Result<_, _>>()?,
        other => vec![plain("value".into(), other)?],
    };
    let count = header.shape().iter().fold(1_u64, |count, &length| count.saturating_mul(length));
    limits::SAMPLES.check(count)?;
    let size = fields
        .iter()
        .fold(0_usize, |size, field| size.saturating_add(field.1.num_bytes().unwrap_or(0)));
    if count == 0 || size == 0 {
        return Ok(0);
    }
    let bytes = rest
        .split_off(..size.saturating_mul(count as usize))
        .ok_or_else(|| damaged("it is cut short"))?;
    let cell =
        |kind, bytes| text(kind, bytes).ok_or_else(|| unsupported(&format!("the type {kind}")));
    match (
        &header
            .shape()
            .iter()
            .map(|&length| length as usize)
            .filter(|&length| length > 1)
            .collect::<Vec<_>>()[..],
        &fields[..],
    ) {
        ([] | [_], _) => {
            for mut record in bytes.chunks(size) {
                for (name, kind) in &fields {
                    let (own, rest) = record.split_at(kind.num_bytes().unwrap_or(0));
                    record = rest;
                    // Padding between fields has no name.
                    if !name.is_empty() {
                        table.text(name, &cell(kind, own)?);
                    }
                }
                table.end_record()?;
            }
            Ok(0)
        }
        (&[rows, columns], [(_, kind)]) => {
            for (row, column) in
                (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
            {
                let index = if header.order() == Order::C {
                    row * columns + column
                } else {
                    column * rows + row
                };
                sheet.put(
                    rows_before + row as u64,
                    column as u64,
                    Cell::Words(cell(kind, &bytes[index * size..][..size])?),
                    room,
                )?;
            }
            Ok(rows as u64)
        }
        _ => Err(unsupported("more than two dimensions")),
    }
}
