//! A table of each case's own limit and target.

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::{Fault, MOST_FAULTS, quoted};
use crate::input::dataset::rollout::CaseRequirement;
use crate::input::probe::grammar::contains_any_case;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table::case_columns::{CASE_WORDS, LIKELY_WORDS};
use crate::input::table::grid::Row;
use crate::input::table::heading::Heading;
use crate::input::values::name::{has_word, tidy_name};
use crate::input::values::number;
use crate::input::values::unit::Unit;
use crate::model::{Requirement, limits};
use crate::numeric::decimal;

pub const FORMAT: Format = Format { name: "requirements", evidence, read };

struct Columns<'a> {
    header: &'a Row,
    case: usize,
    limit: usize,
    target: usize,
}

fn columns<'a>(subject: &'a Subject) -> Option<Columns<'a>> {
    let is_likely =
        |row: &&Row| row.width() <= 6 && row.cells().any(|cell| contains_any_case(cell, "limit"));
    subject.survey().rows.iter().take(20).filter(is_likely).find_map(|header| {
        let headings: Vec<Heading> = header.cells().map(Heading::new).collect();
        let limit = headings.iter().position(|own| own.mentions("limit"))?;
        let target =
            headings.iter().position(|own| own.mentions("target confidence reliability"))?;
        let named =
            |words: &str| headings.iter().position(|own| has_word(words, &own.words.concat()));
        let only_other =
            (0..3).find(|own| ![limit, target].contains(own)).filter(|_| header.width() == 3);
        let case = named(CASE_WORDS).or(named(LIKELY_WORDS)).or(only_other)?;
        let is_other_table = headings
            .iter()
            .zip(0..)
            .any(|(own, column)| column != limit && (own.is_sure_delay() || own.is("option")));
        (!is_other_table && limit != target).then_some(Columns { header, case, limit, target })
    })
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(!subject.is_json() && columns(subject).is_some())
}

fn requirement(row: &Row, columns: &Columns) -> Result<CaseRequirement, Fault> {
    let figure = |column: usize, what: &str| {
        let cell = row.cell(column);
        let value = number::value(cell).ok_or_else(|| {
            Fault::new(format!("The {what} {} is not a number. Correct it.", quoted(cell)))
        })?;
        Ok::<_, Fault>((value, number::parts(cell).map_or("", |parts| parts.suffix)))
    };
    let ((limit, unit), (target, sign)) =
        (figure(columns.limit, "limit")?, figure(columns.target, "target")?);
    let unit = Unit::from_word(unit)
        .or(Heading::new(columns.header.cell(columns.limit)).unit)
        .unwrap_or(Unit::Ms);
    let is_percent =
        sign == "%" || target > 1.0 || columns.header.cell(columns.target).contains('%');
    let asked = Requirement::new(
        unit.to_ms(limit),
        if is_percent { decimal::shift(target, -2) } else { target },
    )?;
    let case = Some(tidy_name(row.cell(columns.case))).filter(|name| !name.is_empty());
    Ok(CaseRequirement::new(
        case.ok_or_else(|| Fault::new("This row names no case. Fill it in."))?,
        asked,
    ))
}

fn read(subject: &Subject, _: Context) -> Result<Reading, Refusal> {
    let (table, columns) = (subject.survey().table, columns(subject).expect("it was the evidence"));
    let (mut reading, mut faults, mut rows) =
        (Reading::new("requirements"), Vec::new(), table.rows(columns.header.end));
    while let Some(row) = rows.next().filter(|_| faults.len() < MOST_FAULTS) {
        if table.is_remark(row) || row.cells().eq(columns.header.cells()) {
            reading.leave_out("comments and repeated headings", 1);
            continue;
        }
        let known = &mut reading.rollout.requirements;
        let fault = match requirement(row, &columns) {
            Ok(new) if known.iter().any(|own| own.case == new.case && *own != new) => Fault::new(
                format!("{} has another requirement above. Give each case one.", quoted(&new.case)),
            ),
            Ok(new) => {
                known.push(new);
                limits::CASES.check(known.len() as u64)?;
                continue;
            }
            Err(fault) => fault,
        };
        faults.push(fault.on_line(table.line_at(row.start)));
    }
    if faults.is_empty() { Ok(reading) } else { Err(Refusal::Faults(faults)) }
}
