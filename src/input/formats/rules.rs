//! A table of rules between options.

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::{Fault, MOST_FAULTS, quoted};
use crate::input::dataset::given_rule::GivenRule;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table::grid::Row;
use crate::input::values::name::{loosely, tidy_name};
use crate::model::{Rule, limits};

pub const FORMAT: Format = Format { name: "rules", evidence, read };

const HEADINGS: [&str; 5] = ["segment", "option", "rule", "othersegment", "otheroption"];

fn column(row: &Row, heading: &str) -> Option<usize> {
    row.cells().take(50).position(|cell| loosely(cell) == heading)
}

fn header<'a>(subject: &'a Subject) -> Option<&'a Row> {
    let is_header = |row: &&Row| {
        column(row, "rule").is_some()
            && HEADINGS[3..].iter().any(|name| column(row, name).is_some())
    };
    subject.survey().rows.iter().take(20).find(is_header)
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(!subject.is_json() && header(subject).is_some())
}

/// A segment or an option that is left blank carries over from the row above.
fn rule(cells: [String; 5], above: Option<&Rule>) -> Result<Rule, Fault> {
    let [mut segment, mut option, kind, other_segment, other_option] = cells;
    if let Some(above) = above.filter(|above| segment.is_empty() || segment == above.segment) {
        segment.clone_from(&above.segment);
        if option.is_empty() {
            option.clone_from(&above.option);
        }
    }
    let make = match loosely(&kind).as_str() {
        "needs" | "need" | "requires" => Rule::needs,
        "excludes" | "exclude" => Rule::excludes,
        _ => {
            return Err(Fault::new(format!(
                "The rule {} is neither “needs” nor “excludes”.",
                quoted(&kind)
            )));
        }
    };
    if [&segment, &option, &other_segment, &other_option].iter().any(|name| name.is_empty()) {
        return Err(Fault::new(
            "A rule names two options, each with its segment. Fill in the empty cell.",
        ));
    }
    Ok(make(&segment, &option, &other_segment, &other_option))
}

fn read(subject: &Subject, _: Context) -> Result<Reading, Refusal> {
    let (table, header) = (subject.survey().table, header(subject).expect("it was the evidence"));
    let columns = HEADINGS.map(|heading| column(header, heading));
    if columns.contains(&None) {
        let message = "A table of rules has the columns segment, option, rule, other_segment and other_option.";
        return Err(Fault::new(message).on_line(table.line_at(header.start)).into());
    }
    let (mut reading, mut faults, mut rows) =
        (Reading::new("rules"), Vec::new(), table.rows(header.end));
    while let Some(row) = rows.next().filter(|_| faults.len() < MOST_FAULTS) {
        if table.is_remark(row) || row.cells().eq(header.cells()) {
            reading.leave_out("comments and repeated headings", 1);
            continue;
        }
        let (cells, line) = (
            columns.map(|column| tidy_name(row.cell(column.unwrap_or(0)))),
            table.line_at(row.start),
        );
        match rule(cells, reading.rules.last().map(|given| &given.rule)) {
            Ok(rule) => reading.rules.push(GivenRule { line: Some(line), ..rule.into() }),
            Err(fault) => faults.push(fault.on_line(line)),
        }
        limits::RULES.check(reading.rules.len() as u64)?;
    }
    if faults.is_empty() { Ok(reading) } else { Err(Refusal::Faults(faults)) }
}
