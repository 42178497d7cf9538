//! OMNeT++'s and Simu5G's vectors as `opp_scavetool export` writes them: a row for each (CSV-R), or a
//! pair of columns (CSV-S).

use std::collections::HashMap;

use super::evidence::{Evidence, Format, Subject};
use super::omnet;
use crate::input::asking::fault::{Fault, quoted};
use crate::input::reading::packets::{Packet, Packets, UNTIMED};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table::grid::{Delimiter, Row, Table};
use crate::input::values::unit::Unit;

pub const FORMAT: Format = Format { name: "scavetool", evidence, read };

const RECORD_HEADINGS: [&str; 4] = ["run", "type", "module", "name"];
const MOST_TITLES: usize = 10;
const DELIMITERS: [char; 3] = [',', ';', '\t'];

#[derive(Default)]
struct Vector {
    run: String,
    module: String,
    name: String,
    unit: Option<Unit>,
    /// As written, between spaces.
    times: String,
    values: String,
}

/// For `NAME:vector MODULE (VARIABLES, #REPETITION - RUN)`. A vector that the model names itself has no `:vector`.
fn headed(cell: &str) -> Option<Vector> {
    let (whole, run) = cell.split_once(" (").unwrap_or((cell, ""));
    let (name, module) = whole.rsplit_once(' ')?;
    let has_run =
        module.contains('.') && run.split_once(" - ").is_some_and(|own| own.0.contains('#'));
    (name.contains(":vector") || has_run).then_some(())?;
    let run = run.split(" - ").next().unwrap_or(run);
    Some(Vector { run: run.into(), module: module.into(), name: name.into(), ..Vector::default() })
}

/// The table from its headings on, if it has a row for each vector.
fn records<'a>(subject: &Subject<'a>) -> Option<Table<'a>> {
    let parts = |line: &str, delimiter: char| {
        let has = |name: &&str| {
            line.split(delimiter)
                .any(|cell| cell.trim_matches(['"', ' ']).eq_ignore_ascii_case(name))
        };
        RECORD_HEADINGS.iter().all(has)
    };
    subject.head.lines().take(MOST_TITLES).find_map(|line| {
        let delimiter = DELIMITERS.into_iter().find(|&own| parts(line, own))?;
        let text = &subject.text[line.as_ptr().addr() - subject.text.as_ptr().addr()..];
        Some(Table { text, delimiter: Delimiter::Byte(delimiter as u8) })
    })
}

fn evidence(subject: &Subject) -> Evidence {
    let has_pairs = || {
        subject.head.lines().take(3).any(|line| {
            let first = match line.strip_prefix('"') {
                Some(quoted) => quoted.split_once('"'),
                None => line.split_once(DELIMITERS),
            };
            first.and_then(|own| headed(own.0)).is_some()
        })
    };
    Evidence::Signature.given(records(subject).is_some() || has_pairs())
}

fn from_records(table: Table) -> Vec<Vector> {
    let mut rows = table.rows(0);
    let header = rows.next().cloned().unwrap_or_default();
    let place = |name: &str| {
        header.cells().position(|cell| cell.eq_ignore_ascii_case(name)).unwrap_or(usize::MAX)
    };
    let [run, kind, module, name] = RECORD_HEADINGS.map(place);
    let [times, values, key, value] = ["vectime", "vecvalue", "attrname", "attrvalue"].map(place);
    let (mut vectors, mut units) = (Vec::new(), HashMap::new());
    while let Some(row) = rows.next() {
        let [run, module, name] = [run, module, name].map(|column| row.cell(column).to_owned());
        match row.cell(kind) {
            "vector" => vectors.push(Vector {
                run,
                module,
                name,
                unit: None,
                times: row.cell(times).into(),
                values: row.cell(values).into(),
            }),
            "attr" if row.cell(key) == "unit" => {
                _ = units.insert(name, Unit::from_word(row.cell(value)))
            }
            _ => {}
        }
    }
    for own in &mut vectors {
        own.unit = units.get(&own.name).copied().flatten();
        // A run's name goes on with its date and its process.
        own.run = own.run.rsplitn(4, '-').nth(3).unwrap_or(&own.run).into();
    }
    vectors
}

fn from_pairs(table: Table) -> Vec<Vector> {
    let (mut rows, mut vectors) = (table.rows(0), Vec::<Vector>::new());
    let headings = |row: &Row| row.cells().step_by(2).map_while(headed).collect();
    while let Some(row) =
        rows.next().filter(|row| vectors.is_empty() || !row.cell(0).starts_with('*'))
    {
        for (at, own) in vectors.iter_mut().enumerate().take(row.len()) {
            own.times.extend([row.cell(2 * at), " "]);
            own.values.extend([row.cell(2 * at + 1), " "]);
        }
        if vectors.is_empty() {
            vectors = headings(row);
        }
    }
    vectors
}

/// A spreadsheet may have saved it with a decimal comma.
fn number(word: &str) -> Option<f64> {
    word.parse().or_else(|_| word.replace(',', ".").parse()).ok()
}

fn packets(vector: &Vector, unit: Unit) -> Result<Packets, Fault> {
    let (mut packets, mut times) = (Packets::default(), vector.times.split_whitespace());
    for word in vector.values.split_whitespace() {
        let value = number(word).filter(|value| *value >= 0.0);
        let value = value.ok_or_else(|| {
            Fault::new(format!("The value {} is no delay of 0 or more. Correct it.", quoted(word)))
        })?;
        packets.push(Packet {
            delay: unit.to_ms(value),
            time: times.next().and_then(number).unwrap_or(UNTIMED),
        });
    }
    Ok(packets)
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut reading = Reading::new("an OMNeT++ export");
    let delimiter = Some(subject.survey())
        .filter(|own| own.is_delimited())
        .map_or(Delimiter::Byte(b','), |own| own.table.delimiter);
    let table = Table { text: subject.text, delimiter };
    let mut vectors = records(subject).map_or_else(|| from_pairs(table), from_records);
    if vectors.is_empty() {
        return Err(Refusal::NoData(
            "is an OMNeT++ export of scalars, with no vector of single packets' delays".into(),
        ));
    }
    let metric = omnet::choose(
        vectors.iter().map(|own| omnet::statistic(&own.name)),
        context,
        &mut reading,
    )?;
    let others = vectors.extract_if(.., |own| omnet::statistic(&own.name) != metric).count();
    reading.leave_out("other vectors", others as u64);
    let has_runs = vectors.iter().any(|own| own.run != vectors[0].run);
    let mut modules = Vec::new();
    for own in &vectors {
        // Simulation time is in seconds.
        let unit = context.overrides.unit.or(own.unit).unwrap_or(Unit::S);
        reading.file.unit = Some(unit);
        let name =
            if has_runs { format!("{} {}", own.run, own.module) } else { own.module.clone() };
        modules.push((name, packets(own, unit)?));
    }
    omnet::finish(modules, context, reading)
}
