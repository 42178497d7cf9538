//! From bins and amounts to samples. A bin counts at its upper edge, which errs on the safe side.

use super::schema::Binning;
use super::vocabulary::{Edge, Role};
use crate::input::asking::fault::Fault;
use crate::input::reading::Reading;
use crate::input::values::number;
use crate::model::Samples;
use crate::numeric::decimal;
use crate::numeric::order::SharedSort;

/// The upper end of a bin written as a range: `1-2`, `[1, 2)`, `≤ 2` or the open `> 50`.
pub fn upper_end(cell: &str) -> Option<&str> {
    if number::plain(cell).is_some() {
        return None;
    }
    if cell.starts_with(['>', '≥']) || cell.ends_with('+') || cell.eq_ignore_ascii_case("more") {
        return Some("inf");
    }
    if let Some(rest) = ["<=", "≤", "<"].iter().find_map(|sign| cell.strip_prefix(sign)) {
        return Some(rest.trim());
    }
    let inside = cell.trim_start_matches(['[', '(']).trim_end_matches([']', ')', '[']);
    let bracketed: &[&str] = if inside.len() < cell.len() { &[";", ", ", ","] } else { &[] };
    let mut splits = ["–", " to ", "..", "-"]
        .iter()
        .chain(bracketed)
        .filter_map(|between| inside.split_once(between));
    splits.find(|(lower, _)| number::looks_numeric(lower.trim())).map(|(_, upper)| upper.trim())
}

/// Bins come in order of their delays or of their counts, but a count that only grows numbers packets.
pub fn looks_like_packets(delays: &[f64], amounts: &[f64]) -> bool {
    let falls = |values: &[f64]| values.windows(2).filter(|pair| pair[1] < pair[0]).count();
    let is_shuffled =
        |values: &[f64]| (values.len() / 4..3 * values.len() / 4).contains(&falls(values));
    delays.len() >= 12
        && is_shuffled(delays)
        && 10 * falls(amounts) < amounts.len()
        && amounts.last() > amounts.first().map(|first| first + 10.0).as_ref()
}

pub fn samples(
    mut delays: Vec<f64>,
    mut amounts: Vec<f64>,
    binning: Binning,
    sample_count: Option<u64>,
    reading: &mut Reading,
) -> Result<Samples, Fault> {
    if let Some(edge) = binning.edge {
        delays = upper_edges(&delays, edge)?;
        reading.note(match edge {
            Edge::Lower => {
                "Each row's delay was taken as its bin's lower edge. The bin counts at its upper edge, which errs on the safe side."
            }
            _ => "Each bin counts at its upper edge, which errs on the safe side.",
        });
        if delays.iter().zip(&amounts).any(|(delay, &amount)| delay.is_infinite() && amount > 0.0) {
            reading.caution("Packets in a bin with no upper edge count as lost.");
        }
    }
    let places = decimal::places(amounts.iter().copied());
    let are_counts =
        matches!(binning.amount, Role::Count | Role::CumulativeCount) && places == Some(0);
    if matches!(binning.amount, Role::CumulativeCount | Role::CumulativeFraction) {
        let reached = amounts.iter().copied().fold(0.0, f64::max);
        let all = if are_counts {
            reached
        } else if reached > 1.0 {
            100.0
        } else {
            1.0
        };
        if reached > all || !amounts.is_sorted() || !delays.is_sorted() {
            return Err(Fault::new(
                "In a table of percentiles, the delays and the running totals must both rise, up to 100%. Give one table per option.",
            ));
        }
        reading.note(if reached < all {
            "Packets count at the next percentile's delay, and those beyond the last as lost, which errs on the safe side."
        } else {
            "Packets count at the next percentile's delay, which errs on the safe side."
        });
        delays.push(f64::INFINITY);
        amounts.push(all);
        amounts = std::iter::once(amounts[0])
            .chain(amounts.windows(2).map(|pair| pair[1] - pair[0]))
            .collect();
    }
    if are_counts {
        return Ok(Samples::from_counts(
            delays.into_iter().zip(amounts.into_iter().map(|count| count as u64)),
        )?);
    }

    let sum: f64 = amounts.iter().sum();
    if binning.amount == Role::Density {
        reading.note("Densities were scaled to add up to 1, taking the bins as equally wide.");
    } else if [1.0, 100.0].iter().all(|all| (sum / all - 1.0).abs() > 0.01) {
        return Err(Fault::new(format!(
            "The histogram's amounts are not whole counts, and as shares they add up to {sum:.4}, not 1 or 100. Add the missing bins, with “lost” for packets that never arrived."
        )));
    }
    if sample_count.is_none() {
        reading.note(
            "This histogram gives shares, not counts. Give its number of samples to judge how it will do on new traffic.",
        );
    }
    reading.file.has_fractions = true;
    // Short decimals become whole weights exactly, so that 0.99 still meets a target of 0.99.
    let scale = places
        .filter(|_| sum < 200.0)
        .map_or(1e14 / sum, |places| decimal::shift(1.0, places as i32));
    let weights = amounts.iter().map(|amount| (amount * scale).round() as u64);
    Ok(Samples::from_counts(delays.into_iter().zip(weights))?.with_measured(sample_count))
}

fn upper_edges(delays: &[f64], edge: Edge) -> Result<Vec<f64>, Fault> {
    let mut marks: Vec<f64> = delays.iter().copied().filter(|delay| delay.is_finite()).collect();
    marks.sort_by_number(|&mark| mark);
    marks.dedup();
    if edge == Edge::Upper {
        return Ok(delays.to_vec());
    }
    let [.., before_last, last] = marks[..] else {
        return Err(Fault::new(
            "A histogram with one bin doesn't show how wide that bin is. Give its upper edge in a column headed “upper”.",
        ));
    };
    let upper = |&delay: &f64| {
        if delay.is_infinite() {
            return delay;
        }
        let next = marks.get(marks.partition_point(|&mark| mark <= delay));
        let next = next.map_or(2 * decimal::ticks(last) - decimal::ticks(before_last), |&next| {
            decimal::ticks(next)
        });
        decimal::from_ticks(if edge == Edge::Lower {
            next
        } else {
            (decimal::ticks(delay) + next) / 2
        })
    };
    Ok(delays.iter().map(upper).collect())
}
