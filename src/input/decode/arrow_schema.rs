//! The units of duration columns. Parquet has no such type, so Arrow's writers store plain
//! integers, and keep the unit in a FlatBuffer among the metadata.

use std::collections::{HashMap, VecDeque};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::input::values::unit::Unit;

/// `Duration` in the union `Type` of Arrow's Schema.fbs.
const DURATION: u8 = 18;
const STRUCT: u8 = 13;
/// Fields may share children, so a small buffer could hold endlessly many.
const MOST_FIELDS: usize = 10_000;

#[derive(Clone, Copy)]
struct Place<'a> {
    buffer: &'a [u8],
    at: usize,
}

impl<'a> Place<'a> {
    fn bytes<const N: usize>(self) -> Option<[u8; N]> {
        self.buffer.get(self.at..)?.first_chunk().copied()
    }

    fn moved(self, by: i64) -> Option<Self> {
        Some(Self { at: usize::try_from(self.at as i64 + by).ok()?, ..self })
    }

    fn number(self) -> Option<i64> {
        self.bytes().map(|bytes| i32::from_le_bytes(bytes).into())
    }

    fn followed(self) -> Option<Self> {
        self.moved(self.number()?)
    }

    /// Of a table; `None` for a field that has its default.
    fn field(self, index: i64) -> Option<Self> {
        let layout = self.moved(-self.number()?)?;
        let entry =
            |at: i64| layout.moved(at)?.bytes().map(|bytes| i64::from(u16::from_le_bytes(bytes)));
        let at = 4 + 2 * index;
        self.moved(entry(at).filter(|&offset| offset > 0 && Some(at) < entry(0))?)
    }

    fn text(self) -> Option<&'a str> {
        let bytes = self.buffer.get(self.at + 4..)?.get(..usize::try_from(self.number()?).ok()?)?;
        str::from_utf8(bytes).ok()
    }
}

/// The entries of a vector of tables.
fn tables(vector: Place) -> impl Iterator<Item = Place> {
    (1..=vector.number().unwrap_or(0))
        .take(MOST_FIELDS)
        .map_while(move |index| vector.moved(4 * index)?.followed())
}

fn unit(field: Place) -> Option<Unit> {
    field.field(2)?.bytes().filter(|kind| *kind == [DURATION])?;
    let [unit] = field.field(3)?.followed()?.field(0).map_or(Some([1]), Place::bytes)?;
    [Unit::S, Unit::Ms, Unit::Us, Unit::Ns].get(usize::from(unit)).copied()
}

/// By the columns' names. A record's fields are joined to its name by points, and a list's entries have its name.
pub fn durations(encoded: &str) -> Option<HashMap<String, Unit>> {
    let bytes = BASE64_STANDARD.decode(encoded).ok()?;
    let message = Place { buffer: &bytes, at: if bytes.starts_with(&[0xFF; 4]) { 8 } else { 4 } }
        .followed()?;
    let name = |field: Place| {
        field.field(0).and_then(|own| Some(own.followed()?.text()?.to_owned())).unwrap_or_default()
    };
    let fields = tables(message.field(2)?.followed()?.field(1)?.followed()?);
    let mut waiting: VecDeque<_> = fields.map(|field| (name(field), field)).collect();
    let mut found = HashMap::new();
    for _ in 0..MOST_FIELDS {
        let Some((path, field)) = waiting.pop_front() else { break };
        let is_record = field.field(2).and_then(Place::bytes) == Some([STRUCT]);
        let children = field.field(5).and_then(Place::followed).into_iter().flat_map(tables);
        let named = children.map(|own| {
            (if is_record { format!("{path}.{}", name(own)) } else { path.clone() }, own)
        });
        waiting.extend(named.take(MOST_FIELDS - waiting.len()));
        found.extend(unit(field).map(|unit| (path, unit)));
    }
    Some(found)
}
