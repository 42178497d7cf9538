//! The other columns, and pairs of times, that have a claim to be the delay.

use super::delay_column::{AMOUNTS, Search};
use super::grid::Row;
use super::groups::looks_like_host;
use super::time_pairs::{self, Pair};
use super::vocabulary::{Match, NOT_MEASURED, Role, TIME_WORDS};
use crate::input::asking::fault::Fault;
use crate::input::asking::overrides::Grouping;
use crate::input::reading::Reading;
use crate::input::values::number;
use crate::input::values::unit::Unit;
use crate::numeric::order::SharedSort;

impl Search<'_> {
    /// The unit in which a column repeats the time between two others.
    pub fn unit_by_times(&self, column: usize) -> Option<Unit> {
        time_pairs::likely(self.preview).iter().find_map(|pair| pair.unit_of(self.preview, column))
    }

    /// The two times that the delay lies between, unless a column has it.
    pub fn times(&self, candidates: &[usize], has_amounts: bool) -> Result<Option<Pair>, Fault> {
        let preview = self.preview;
        if let Some(pair) = time_pairs::stated(preview, self.overrides)? {
            return Ok(Some(pair));
        }
        let headed = time_pairs::headed(preview)
            .filter(|_| !AMOUNTS.iter().any(|&role| self.header.column(role).is_some()));
        if self.chosen.is_some() || self.sure_delays().is_some() {
            return Ok(headed.filter(|pair| Some(pair.received) == self.chosen));
        }
        let pairs = headed.map_or_else(
            || if has_amounts { Vec::new() } else { time_pairs::likely(preview) },
            |pair| vec![pair],
        );
        let is_rival = |&column: &usize| {
            let heading = preview.heading(column);
            (heading.mentions(TIME_WORDS) || heading.unit.is_some() && headed.is_none())
                && !preview.mostly_rises(column)
                && !preview.is_constant(column)
                && pairs.iter().all(|pair| {
                    ![pair.sent, pair.received].contains(&column)
                        && pair.unit_of(preview, column).is_none()
                })
        };
        let rivals: Vec<usize> = candidates.iter().copied().filter(is_rival).collect();
        match pairs[..] {
            [] => Ok(None),
            [pair] if rivals.is_empty() => Ok(Some(pair)),
            _ => Err(time_pairs::question(preview, &pairs, &rivals)),
        }
    }

    /// Adds the columns that have as good a claim as these, and notes the delays that are passed over.
    pub fn with_rivals(
        &self,
        mut candidates: Vec<usize>,
        measurable: &[usize],
        could_be_options: bool,
        reading: &mut Reading,
    ) -> Vec<usize> {
        let preview = self.preview;
        let heading = |column: usize| preview.heading(column);
        let Some(&first) = candidates.first().filter(|_| self.chosen.is_none() && could_be_options)
        else {
            return candidates;
        };
        let has_unit = |&column: &usize| heading(column).unit.is_some();
        let is_spare = |column: &usize| !candidates.contains(column);
        let is_alike = |&column: &usize| {
            let (own, other) = (heading(column), heading(first));
            own.side.is_none()
                && (own.sureness(Role::Delay).is_some()
                    && own.sureness(Role::Delay) == other.sureness(Role::Delay)
                    || looks_like_host(&own.text) && looks_like_host(&other.text))
        };
        // A target that never answered has a column too.
        let silent = (0..self.header.headings.len().min(preview.width))
            .filter(is_spare)
            .filter(is_alike)
            .filter(|&column| preview.filled(column).next().is_none());
        let varies =
            |column: &usize| preview.distinct(*column).len() > 2 && !preview.mostly_rises(*column);
        let others = measurable
            .iter()
            .copied()
            .filter(is_spare)
            .filter(varies)
            .filter(|&column| !heading(column).mentions(NOT_MEASURED));
        // A setting or a mean may be headed as a delay too.
        if matches!(candidates[..], [only] if preview.is_constant(only)) {
            let others = Vec::from_iter(others);
            candidates.extend(others);
            candidates.sort_by_number(|&column| column as f64);
            return candidates;
        }
        let timed: Vec<usize> =
            others.filter(|column| has_unit(column) || heading(*column).is_sure_delay()).collect();
        let rivals: Vec<usize> = match heading(first).sureness(Role::Delay) {
            _ if self.overrides.group == Some(Grouping::Columns) => {
                timed.into_iter().chain(silent).collect()
            }
            _ if candidates.len() > 1 => silent.collect(),
            // A part of the delay must not pass for all of it.
            Some(Match::Partial | Match::Vague)
                if timed.iter().any(|&column| self.exceeds(column, first)) =>
            {
                timed
            }
            _ => {
                let passed = timed.into_iter().filter(|&column| {
                    heading(column).is_sure_delay() && self.exceeds(column, first)
                });
                reading.assumptions.unread_delays =
                    passed.chain(silent).map(|column| preview.name(column)).collect();
                Vec::new()
            }
        };
        candidates.extend(rivals);
        candidates.sort_by_number(|&column| column as f64);
        candidates
    }

    /// Whether one column's times are longer than another's in nearly every row.
    fn exceeds(&self, column: usize, other: usize) -> bool {
        let ms = |row: &Row, own: usize| {
            Some(
                self.preview
                    .heading(own)
                    .unit
                    .unwrap_or(Unit::Ms)
                    .to_ms(number::value(row.cell(own))?.abs()),
            )
        };
        let is_longer = |row: &&&Row| ms(row, column) > ms(row, other);
        !self.preview.heading(column).names_statistic()
            && 10 * self.preview.rows.iter().filter(is_longer).count()
                >= 9 * self.preview.rows.len()
    }
}
