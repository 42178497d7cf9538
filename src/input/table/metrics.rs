//! Which of several metrics is the delay, where rows or series say what they measure.

use super::grid::Table;
use super::header::Header;
use super::heading::Heading;
use super::preview::Preview;
use super::schema::{Metric, Schema};
use super::vocabulary::{Match, Role, Side};
use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::overrides::Overrides;
use crate::input::asking::question::Question;
use crate::input::reading::Reading;
use crate::input::values::unit::Unit;

const MOST_METRICS: usize = 500;

/// The column that says what each row's value is, unless a heading already calls it a delay.
pub fn column(header: &Header, preview: &Preview, schema: &Schema) -> Option<usize> {
    if preview.numeric.iter().any(|&column| preview.heading(column).is_sure_delay()) {
        return None;
    }
    let worded = || {
        (0..preview.width).filter(|&column| {
            !preview.numeric.contains(&column)
                && !schema.is_key(column)
                && preview.filled(column).next().is_some()
        })
    };
    let names_delay = |&column: &usize| {
        preview.distinct(column).iter().take(40).any(|cell| {
            !cell.contains(' ')
                && Heading::new(cell).is_sure_delay()
                && Unit::from_word(cell).is_none()
                || Heading::new(cell).sureness(Role::Delay) == Some(Match::Exact)
        })
    };
    worded().find(|&column| preview.heading(column).side == Some(Side::Metric)).or_else(|| {
        worded().filter(|&column| header.column(Role::Unit) != Some(column)).find(names_delay)
    })
}

pub fn among_rows(
    table: Table,
    schema: &Schema,
    column: usize,
    overrides: &Overrides,
    reading: &mut Reading,
) -> Result<Metric, Fault> {
    let heading = schema.header.as_ref().map_or("", |row| row.cell(column));
    let (mut rows, mut names) = (table.rows(schema.start), Vec::<String>::new());
    while let Some(row) = rows.next().filter(|_| names.len() < MOST_METRICS) {
        let name = row.cell(column);
        if !name.is_empty()
            && name != heading
            && !table.is_remark(row)
            && !names.iter().any(|known| known == name)
        {
            names.push(name.to_owned());
        }
    }
    Ok(Metric { column, name: choose(names, overrides, reading)? })
}

/// The one that the user named, or the only one whose name says that it is a delay.
pub fn choose(
    names: Vec<String>,
    overrides: &Overrides,
    reading: &mut Reading,
) -> Result<String, Fault> {
    if names.is_empty() {
        return Err(Fault::new("This file records no values. Export it again, or leave it out."));
    }
    let sureness: Vec<_> = names
        .iter()
        .map(|name| Heading::new(name))
        .map(|own| {
            own.sureness(Role::Delay).map(|found| (found > Match::Vague, !own.names_statistic()))
        })
        .collect();
    let best = sureness.iter().flatten().max();
    let likely: Vec<&String> = names
        .iter()
        .zip(&sureness)
        .filter(|found| best.is_some() && found.1.as_ref() == best)
        .map(|found| found.0)
        .collect();
    let offered: Vec<String> = likely
        .iter()
        .copied()
        .chain(names.iter().filter(|name| !likely.contains(name)))
        .take(40)
        .cloned()
        .collect();
    let wanted = overrides.column.as_deref().map(str::trim);
    let named =
        names.iter().find(|name| wanted.is_some_and(|wanted| wanted.eq_ignore_ascii_case(name)));
    let problem = match (named, wanted, &likely[..]) {
        (Some(name), ..) | (None, None, &[name]) => {
            reading.note(format!("Delays were taken from the metric {}.", quoted(name)));
            if let Some(losses) = names.iter().find(|name| {
                let heading = Heading::new(name);
                heading.mentions("loss lost success timeouts failures")
                    || heading.is("packetsreceived")
            }) {
                reading.caution(format!(
                    "The metric {} tells of losses, which are not counted.",
                    quoted(losses)
                ));
            }
            (reading.file.columns, reading.file.column) = (offered, Some(name.clone()));
            return Ok(name.clone());
        }
        (None, Some(wanted), _) => format!("There is no metric {}", quoted(wanted)),
        (.., []) => "No metric is named as a delay".into(),
        _ => "Several metrics could be the delay".into(),
    };
    Err(Fault::new(format!("{problem}. Choose one of {}.", listed(&offered)))
        .asking(Question::Column(offered)))
}
