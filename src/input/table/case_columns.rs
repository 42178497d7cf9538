//! The column that names the cases, and one that looks as if it did.

use super::preview::Preview;
use super::schema::Schema;
use super::vocabulary::FILLERS;
use crate::input::asking::overrides::Overrides;
use crate::input::reading::Reading;
use crate::input::values::name::has_word;

pub const CASE_WORDS: &str = "case cases";
pub const LIKELY_WORDS: &str = "site sites direction dir route routes";

pub fn find(preview: &Preview, overrides: &Overrides, schema: &mut Schema, reading: &mut Reading) {
    let headed = |names: &str, schema: &Schema| {
        (0..preview.width).filter(|&column| !schema.is_key(column)).find(|&column| {
            let words =
                preview.heading(column).words.iter().filter(|word| !has_word(FILLERS, word));
            has_word(names, &words.cloned().collect::<String>())
        })
    };
    let chosen = overrides
        .cases
        .as_deref()
        .and_then(|name| preview.find(name))
        .filter(|&column| !schema.is_key(column));
    reading.file.cases = chosen.and(overrides.cases.clone());
    schema.case = chosen.or_else(|| headed(CASE_WORDS, schema));
    schema.likely_case = headed(LIKELY_WORDS, schema).map(|column| (column, preview.name(column)));
}
