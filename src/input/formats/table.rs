//! Any table: delimited text, a workbook's sheet, or the records of a binary file.

use super::evidence::{Evidence, Format, Subject};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table::{self, schema::Profile};
use crate::input::unpack::source::Body;

pub const FORMAT: Format = Format { name: "table", evidence, read };

fn evidence(subject: &Subject) -> Evidence {
    if subject.is_json() {
        Evidence::None
    } else if subject.body == Body::Records || subject.survey().is_plainly_a_table() {
        Evidence::Structure
    } else {
        Evidence::Fallback
    }
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    match subject.body {
        Body::Records => table::read_records(subject.text, Profile::default(), context),
        Body::File | Body::Sheet => table::read(subject.survey(), Profile::default(), context),
    }
}
