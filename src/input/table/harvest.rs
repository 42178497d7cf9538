//! From the rows gathered for each option to its samples or its price.

use super::footer::{FOOTERS, is_summary_label};
use super::histogram;
use super::owners::{Gathered, name_by_groups};
use super::schema::{Binning, Schema};
use super::sequence_gaps::fill_gaps;
use super::vocabulary::Edge;
use crate::input::asking::fault::{Fault, listed};
use crate::input::asking::overrides::EMPTY_MARKER;
use crate::input::asking::question::Question;
use crate::input::reading::identities::Identities;
use crate::input::reading::{Context, PriceRow, Reading, Refusal, Series};

pub struct Harvest {
    pub gathered: Vec<Gathered>,
    /// Bins were written as ranges, of which the upper ends were taken.
    pub has_ranges: bool,
    /// One sequence runs through all options, so that a gap is nobody's.
    pub shares_numbers: bool,
}

pub fn harvest(
    found: Harvest,
    schema: &Schema,
    context: Context,
    reading: &mut Reading,
) -> Result<(), Refusal> {
    let Harvest { mut gathered, has_ranges, shares_numbers } = found;
    if !schema.column_options.is_empty() {
        let mut columns = schema.delays.clone();
        gathered.retain(|_| columns.next().is_some_and(|column| schema.holds_delays(column)));
    }
    let longest = gathered.iter().map(|option| option.packets.len()).max().unwrap_or(0);
    let is_footer = |option: &mut Gathered| {
        let mut names = option.segment.iter().chain(&option.option).chain(&option.group);
        schema.binning.is_none()
            && option.packets.len() == 1
            && longest > 3
            && names.any(|name| is_summary_label(name))
    };
    reading.leave_out(FOOTERS, gathered.extract_if(.., is_footer).count() as u64);
    if name_by_groups(&mut gathered) {
        reading.note(format!(
            "Each of {} is an option of its own.",
            listed(gathered.iter().filter_map(|option| option.option.as_ref()))
        ));
    }
    let is_fixed =
        |own: &(usize, &String)| gathered.iter().all(|other| other.group[own.0] == *own.1);
    let labels = gathered.iter().take(1).flat_map(|first| first.group.iter().enumerate());
    reading.file.fixed_labels = labels.filter(is_fixed).map(|own| own.1.clone()).collect();
    let signs =
        [longest == 1 || schema.names_each_row, schema.has_statistics, context.is_named_summary];
    let is_summary = context.bundled
        && schema.binning.is_none()
        && signs.into_iter().filter(|&sign| sign).count() > 1;
    if is_summary && (!schema.has_prices() || schema.option.is_none()) {
        return Err(Refusal::NoData(
            "sums up measurements, and holds no single packet's delay".into(),
        ));
    }
    if schema.delays.is_empty() || is_summary {
        reading.notes.retain(|note| !note.is_caution);
        reading.file.layout = "a price list".into();
        let price = |row: Gathered| {
            Some(PriceRow {
                segment: row.segment,
                option: row.option?,
                case: row.case,
                cost: row.cost,
                quote: row.quote,
            })
        };
        reading.prices.extend(gathered.into_iter().filter_map(price));
        return if reading.prices.iter().any(|price| price.cost.is_some()) {
            Ok(())
        } else {
            Err(all_empty().into())
        };
    }

    let is_empty = |option: &Gathered| {
        option.packets.len() == 0
            || schema.binning.is_some() && option.amounts.iter().all(|&amount| amount == 0.0)
    };
    if schema.option.is_none() && context.overrides.ignores("") {
        gathered.retain(|option| !is_empty(option));
    }
    let unmeasured: Vec<&String> = gathered
        .iter()
        .filter(|option| is_empty(option))
        .filter_map(|option| option.option.as_ref())
        .collect();
    if !unmeasured.is_empty() {
        let (names, is_probed) =
            (listed(unmeasured), schema.option.is_none() && schema.binning.is_none());
        let advice = if is_probed {
            "Say whether its empty cells are lost packets"
        } else {
            "Add some, or remove the rows"
        };
        let question = is_probed.then(|| Question::LossMarker(EMPTY_MARKER.into()));
        return Err(Fault {
            question,
            ..Fault::new(format!("There are no samples for {names}. {advice}."))
        }
        .into());
    }
    if gathered.iter().all(is_empty) {
        return Err(all_empty().into());
    }
    gathered.retain(|option| !is_empty(option));
    reading.assumptions.is_curated = schema.option.is_some();
    let mut stored = context.samples_before
        + gathered.iter().map(|option| option.packets.len() as u64).sum::<u64>();
    for Gathered { segment, option, case, cost, mut packets, numbers, runs, amounts, .. } in
        gathered
    {
        let is_to_be_added =
            context.overrides.same_packets && schema.binning.is_none() && !schema.is_sum;
        let mut identities = Identities::new(&packets, &numbers, &runs, is_to_be_added);
        let samples = if let Some(binning) = schema.binning {
            if histogram::looks_like_packets(&packets.delays, &amounts)
                && context.overrides.read_as.is_none()
            {
                reading.assumptions.doubtful_counts =
                    schema.header.as_ref().map(|row| row.cell(binning.column).into());
            }
            let binning = Binning {
                edge: if has_ranges { Some(Edge::Upper) } else { binning.edge },
                ..binning
            };
            histogram::samples(
                packets.delays,
                amounts,
                binning,
                context.overrides.sample_count,
                reading,
            )?
        } else {
            if !shares_numbers {
                stored -= packets.len() as u64;
                fill_gaps(&mut packets, &numbers, stored, reading)?;
                stored += packets.len() as u64;
                identities.gaps = packets.len().saturating_sub(numbers.len()) as u64;
            }
            packets.into_samples()?
        };
        reading.series.push(Series { segment, option, case, cost, samples, identities });
    }
    Ok(())
}

fn all_empty() -> Fault {
    Fault::new(
        "Every cell that should hold a number is empty. Fill them in, or leave this file out.",
    )
}
