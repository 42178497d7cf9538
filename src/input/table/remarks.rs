//! What the user should hear about the columns that a table's reading passed over.

use std::collections::BTreeSet;

use super::heading::Heading;
use super::schema::Schema;
use super::vocabulary::Side;
use crate::input::asking::fault::listed;
use crate::input::asking::overrides::Grouping;
use crate::input::reading::Reading;
use crate::input::reading::account::pooled_cases;

/// `are_mixed` says for each of the schema's labels whether one option's rows differ in it.
pub fn remark_on_labels(schema: &Schema, are_mixed: &[bool], reading: &mut Reading) {
    let names: Vec<&String> =
        schema.labels.iter().zip(are_mixed).filter(|own| *own.1).map(|own| &own.0.1).collect();
    if names.is_empty() {
        return;
    }
    reading.caution(format!(
        "Rows that differ in {} were pooled. If they are different options, group by that column.",
        listed(&names)
    ));
    let file = &mut reading.file;
    for grouping in names.into_iter().cloned().map(Grouping::By).chain([Grouping::Pooled]) {
        file.groupings.extend((!file.groupings.contains(&grouping)).then_some(grouping));
    }
    file.grouping.get_or_insert(Grouping::Pooled);
}

pub fn remark_on_columns(
    schema: &Schema,
    mixes_cases: bool,
    unused_figures: &BTreeSet<usize>,
    reading: &mut Reading,
) {
    let heading = |&column: &usize| schema.header.as_ref().map_or("", |header| header.cell(column));
    if let Some((column, name)) = &schema.likely_case {
        let is_split = schema.groups.contains(column) && reading.series.len() > 1;
        let names: Vec<&str> = schema.cases.iter().map(heading).chain([name.as_str()]).collect();
        reading.file.offered_cases =
            (mixes_cases || is_split && schema.cases.is_empty()).then(|| names.join("+"));
        if mixes_cases {
            reading.caution(pooled_cases(name));
        }
    }
    let is_numbering = |name: &&str| {
        name.is_empty() || *name == "#" || Heading::new(name).side == Some(Side::Counter)
    };
    let names: Vec<&str> =
        unused_figures.iter().map(heading).filter(|name| !is_numbering(name)).collect();
    if !names.is_empty() {
        reading.caution(format!("The figures under {} are not part of any cost. If they are prices, head them “one-off” or “monthly”.", listed(names)));
    }
}
