//! NumPy's arrays: a list of numbers, a matrix, or records with named fields.

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar, TypeStr};

use super::sheet::{Cell, SheetWriter};
use super::{Decoded, Failure, Sheet, damaged};
use crate::input::source::Body;
use crate::input::table::builder::{Builder, unambiguous};
use crate::model::limits;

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

pub fn read(mut bytes: &[u8], room: u64) -> Decoded {
    let header = NpyHeader::from_reader(&mut bytes).map_err(damaged)?;
    if header.uses_pickled_array() {
        return Err(unsupported("pickled objects, which are never opened"));
    }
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
        return Err(unsupported("nothing"));
    }
    let bytes = bytes
        .get(..size.saturating_mul(count as usize))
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
            let mut table = Builder::within(room);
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
            Ok(Sheet::only(table.finish(), Body::Records))
        }
        (&[rows, columns], [(_, kind)]) => {
            let mut sheet = SheetWriter::default();
            for (row, column) in
                (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
            {
                let index = if header.order() == Order::C {
                    row * columns + column
                } else {
                    column * rows + row
                };
                sheet.put(
                    row as u64,
                    column as u64,
                    Cell::Words(cell(kind, &bytes[index * size..][..size])?),
                    room,
                )?;
            }
            Ok(vec![sheet.finish("")])
        }
        _ => Err(unsupported("more than two dimensions")),
    }
}
