//! The columns that name the cases, and one that looks as if it did.

use super::preview::Preview;
use super::schema::Schema;
use super::vocabulary::FILLERS;
use crate::input::asking::fault::{Fault, listed};
use crate::input::asking::overrides::Overrides;
use crate::input::reading::Reading;
use crate::input::values::name::has_word;

pub const CASE_WORDS: &str = "case cases";
pub const LIKELY_WORDS: &str = "site sites direction dir route routes";

pub fn find(
    preview: &Preview,
    overrides: &Overrides,
    schema: &mut Schema,
    reading: &mut Reading,
) -> Result<(), Fault> {
    let headed = |names: &str, schema: &Schema| {
        (0..preview.width).filter(|&column| !schema.is_key(column)).find(|&column| {
            let words =
                preview.heading(column).words.iter().filter(|word| !has_word(FILLERS, word));
            has_word(names, &words.cloned().collect::<String>())
        })
    };
    let chosen =
        overrides.cases.as_deref().map_or(Ok(Vec::new()), |name| named(preview, name, schema))?;
    reading.file.cases = overrides.cases.clone().filter(|_| !chosen.is_empty());
    schema.cases =
        if chosen.is_empty() { Vec::from_iter(headed(CASE_WORDS, schema)) } else { chosen };
    schema.likely_case = headed(LIKELY_WORDS, schema).map(|column| (column, preview.name(column)));
    Ok(())
}

/// One column, or several joined by `+`. With only some of those, a table's cases would match no other's.
fn named(preview: &Preview, name: &str, schema: &Schema) -> Result<Vec<usize>, Fault> {
    let find = |name: &str| preview.find(name).filter(|&column| !schema.is_key(column));
    if let Some(column) = find(name) {
        return Ok(vec![column]);
    }
    let (found, lacking): (Vec<&str>, Vec<_>) =
        name.split('+').partition(|own| find(own).is_some());
    if found.is_empty() || lacking.is_empty() {
        return Ok(found.into_iter().filter_map(find).collect());
    }
    Err(Fault::new(format!(
        "The cases are named by {} and {}, but this table has only the first. Give it all of those columns, or none.",
        listed(found),
        listed(lacking)
    )))
}
