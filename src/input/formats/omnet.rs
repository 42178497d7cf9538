//! OMNeT++ vector files: `vector ID MODULE NAME`, its attributes, and rows of `ID [EVENT] TIME VALUE`.

use std::collections::HashMap;

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::Fault;
use crate::input::probe::log::split_by_target;
use crate::input::reading::packets::{Packet, Packets};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table::heading::Heading;
use crate::input::table::metrics;
use crate::input::table::sides::statistics_caution;
use crate::input::values::unit::Unit;
use crate::numeric::order::SharedSort;

pub const FORMAT: Format = Format { name: "omnet", evidence, read };

struct Vector<'a> {
    module: &'a str,
    name: &'a str,
    unit: Option<Unit>,
    packets: Packets,
}

/// Without a plain recording mode, as in `endToEndDelay:vector`. One such as `vector(mean)` stays.
pub fn statistic(name: &str) -> &str {
    name.strip_suffix(":vector").unwrap_or(name)
}

/// The one among these statistics that is the delay.
pub fn choose<'a>(
    names: impl Iterator<Item = &'a str>,
    context: Context,
    reading: &mut Reading,
) -> Result<String, Fault> {
    let mut names: Vec<&str> = names.collect();
    names.sort_short_by(Ord::cmp);
    names.dedup();
    let name = metrics::choose(
        names.into_iter().map(str::to_owned).collect(),
        context.overrides,
        reading,
    )?;
    if Heading::new(&name).names_statistic() {
        reading.caution(statistics_caution(&name));
    }
    Ok(name)
}

/// Makes an option of each module.
pub fn finish(
    mut modules: Vec<(String, Packets)>,
    context: Context,
    mut reading: Reading,
) -> Result<Reading, Refusal> {
    modules.retain(|own| own.1.len() > 0);
    split_by_target(modules, context, &mut reading)?;
    if reading.series.is_empty() {
        return Err(Fault::new(
            "The vector of delays has no rows. Turn its recording on, and simulate again.",
        )
        .into());
    }
    reading.caution("A vector records only the packets that arrived, so losses are not counted.");
    Ok(reading)
}

fn evidence(subject: &Subject) -> Evidence {
    let mut lines = subject.head.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let is_versioned =
        lines.next().is_some_and(|line| ["version 2", "version 3"].contains(&line.trim()));
    Evidence::Signature.given(is_versioned && lines.any(|line| line.starts_with("run ")))
}

/// A word, which may be in quotes, and the rest.
fn word(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    text.strip_prefix('"')
        .map_or(Some(text.split_once([' ', '\t']).unwrap_or((text, ""))), |quoted| {
            quoted.split_once('"')
        })
}

fn declaration(line: &str) -> Option<(&str, Vector<'_>)> {
    let (id, rest) = word(line.strip_prefix("vector ")?)?;
    let (module, rest) = word(rest)?;
    let name = statistic(word(rest)?.0);
    Some((id, Vector { module, name, unit: None, packets: Packets::default() }))
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut reading = Reading::new("OMNeT++ vectors");
    let names = subject.text.lines().filter_map(declaration).map(|found| found.1.name);
    let metric = choose(names, context, &mut reading)?;

    let (mut vectors, mut by_id, mut is_declaring) = (Vec::<Vector>::new(), HashMap::new(), false);
    for (index, line) in subject.text.lines().enumerate() {
        if let Some((id, vector)) = declaration(line) {
            is_declaring = vector.name == metric;
            by_id.insert(id, is_declaring.then_some(vectors.len()));
            vectors.extend(is_declaring.then_some(vector));
        } else if let Some((unit, vector)) =
            line.strip_prefix("attr unit ").zip(vectors.last_mut().filter(|_| is_declaring))
        {
            vector.unit = Unit::from_word(unit.trim());
        }
        let mut words = line.split_whitespace();
        match words.next().and_then(|id| by_id.get(id)) {
            Some(&Some(place)) => {
                let mut numbers =
                    words.rev().map(|word| word.parse::<f64>().ok().filter(|value| *value >= 0.0));
                let (value, time) = numbers.next().flatten().zip(numbers.next().flatten()).ok_or_else(|| {
                    Fault::new("This row has no time and delay of 0 or more. Correct it, or remove it.").on_line(index + 1)
                })?;
                // Simulation time is in seconds.
                let unit = context.overrides.unit.or(vectors[place].unit).unwrap_or(Unit::S);
                reading.file.unit = Some(unit);
                vectors[place].packets.push(Packet { delay: unit.to_ms(value), time });
            }
            Some(None) => reading.leave_out("rows of other vectors", 1),
            None => reading.leave_out("declarations and attributes", u64::from(!line.is_empty())),
        }
    }
    finish(
        vectors.into_iter().map(|own| (own.module.to_owned(), own.packets)).collect(),
        context,
        reading,
    )
}
