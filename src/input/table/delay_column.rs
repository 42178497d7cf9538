//! The one column that holds the delays, and whether its rows are packets or bins.

use super::grid::Row;
use super::groups::looks_like_host;
use super::header::Header;
use super::heading::Heading;
use super::preview::Preview;
use super::schema::{Binning, Schema};
use super::vocabulary::{Edge, Match, Role};
use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::overrides::{Grouping, Overrides, Shape};
use crate::input::asking::question::Question;
use crate::input::reading::{Reading, Refusal};
use crate::input::values::clock;
use crate::input::values::number;

pub const AMOUNTS: [Role; 5] =
    [Role::Count, Role::CumulativeCount, Role::Fraction, Role::Density, Role::CumulativeFraction];

pub struct Search<'a> {
    pub header: &'a Header,
    pub preview: &'a Preview<'a>,
    /// The numeric columns that are not names or costs.
    pub free: &'a [usize],
    /// By the user, or by the tool's format.
    pub chosen: Option<usize>,
    pub overrides: &'a Overrides,
    /// The file came with others, so it may be no data at all.
    pub is_bundled: bool,
}

pub enum Finding {
    Prices,
    Column(usize),
    /// Each of these columns is an option.
    Options(Vec<usize>),
    /// Each is a part of the row's delay.
    Parts(Vec<usize>),
}

fn value(row: &Row, column: usize) -> Option<f64> {
    number::plain(row.cell(column)).map(|(value, _)| value)
}

impl Search<'_> {
    /// Also sets the schema's binning, or its times of sending.
    pub fn find(&self, schema: &mut Schema, reading: &mut Reading) -> Result<Finding, Refusal> {
        let amount = AMOUNTS.into_iter().find_map(|role| self.amount(role, schema));
        reading.file.has_two_shapes = amount.is_some() || self.overrides.read_as.is_some();
        let amount = amount.filter(|_| self.overrides.read_as != Some(Shape::Samples));
        let others: Vec<usize> = self
            .free
            .iter()
            .copied()
            .filter(|&column| amount.is_none_or(|amount| amount.column != column))
            .collect();
        let measurable: Vec<usize> =
            others.iter().copied().filter(|&column| self.could_be_delay(column)).collect();
        let candidates = self.candidates(amount.is_some(), &measurable, schema);
        if let Some(pair) = self.times(&candidates, amount.is_some() || schema.has_prices())? {
            pair.take(self.preview, self.overrides, schema, reading)?;
            return Ok(Finding::Column(pair.received));
        }
        let could_be_options = schema.is_one_option() && amount.is_none();
        let is_series = |&column: &usize| {
            let name = &self.preview.heading(column).text;
            name.contains("=\"")
                || name.split(' ').any(looks_like_host)
                    && self.preview.heading(column).roles.is_empty()
                || self.preview.has_units(column) && self.preview.heading(column).roles.is_empty()
        };
        let candidates = self.with_rivals(candidates, &measurable, could_be_options, reading);
        let delay = match candidates[..] {
            [column] => column,
            [] if schema.has_prices() && schema.option.is_some() => return Ok(Finding::Prices),
            [] if measurable.is_empty() && others.is_empty() => {
                return Err(Refusal::NoData("has no column of delays".into()));
            }
            [] if measurable.iter().all(|&column| self.preview.heading(column).is("time")) => {
                let reason = format!(
                    "has no column of delays: {} hold other things",
                    listed(self.preview.names(&others))
                );
                let question = Fault::new(format!("This file {reason}."))
                    .asking(Question::Column(self.preview.names(&others)));
                return Err(if self.is_bundled {
                    Refusal::NoData(reason)
                } else {
                    question.into()
                });
            }
            [_, _, ..] if amount.is_none() && self.overrides.same_packets => {
                return Ok(Finding::Parts(candidates));
            }
            [_, _, ..]
                if could_be_options
                    && (self.overrides.group == Some(Grouping::Columns)
                        || candidates.iter().all(is_series)) =>
            {
                return Ok(Finding::Options(candidates));
            }
            [first, ..]
                if self.preview.heading(first).is_sure_delay()
                    && self.preview.without_repeats(&candidates).len() == 1 =>
            {
                first
            }
            _ => {
                let ranked = self.preview.ranked(if candidates.is_empty() {
                    &measurable
                } else {
                    &candidates
                });
                let names = self.preview.names(&ranked);
                let message = format!(
                    "Several columns could hold the delays: {}. Choose one.",
                    self.preview.shown(&ranked)
                );
                let question =
                    if could_be_options { Question::ColumnOrAll } else { Question::Column };
                return Err(Fault::new(message).asking(question(names)).into());
            }
        };
        self.confirm(delay, schema, reading)?;

        let edge = self.bin().filter(|bin| bin.0 == delay).map(|bin| bin.1);
        let is_histogram =
            self.overrides.read_as.map_or(edge.is_some(), |shape| shape == Shape::Histogram);
        let only_other =
            others.iter().copied().find(|&column| column != delay).filter(|_| others.len() == 2);
        let unnamed = only_other.filter(|_| is_histogram).map(|column| Binning {
            column,
            amount: Role::Count,
            edge,
        });
        let Some(mut binning) = amount.or(unnamed) else {
            self.refuse_hidden_histogram(delay, only_other, schema)?;
            return Ok(Finding::Column(delay));
        };
        // Prometheus counts everything up to each bound.
        if binning.amount == Role::Count
            && self.heading(delay).is_some_and(|heading| heading.is("le"))
        {
            binning.amount = Role::CumulativeCount;
        }
        if let Some(weights) = self.heading(binning.column).filter(|heading| !heading.is("count")) {
            reading.note(format!(
                "The column {} was taken to say how many packets had each delay.",
                quoted(&weights.text)
            ));
        }
        schema.binning = Some(Binning { edge, ..binning });
        Ok(Finding::Column(delay))
    }

    /// Sizes, rates, counters and timestamps never are.
    fn could_be_delay(&self, column: usize) -> bool {
        let heading = self.preview.heading(column);
        let is_flag =
            [Role::Success, Role::Loss].into_iter().any(|role| heading.sureness(role).is_some());
        self.preview.side(column).is_none() && !is_flag && !self.preview.has_stamps(column)
    }

    /// No column is the delay merely by being the only number.
    fn confirm(&self, column: usize, schema: &Schema, reading: &mut Reading) -> Result<(), Fault> {
        let (heading, name) = (self.preview.heading(column), self.preview.name(column));
        let is_explained = self.chosen.is_some()
            || heading.roles.iter().any(|found| matches!(found.0, Role::Delay | Role::Bin(_)))
            || heading.unit.is_some()
            || self.preview.has_units(column)
            || looks_like_host(&heading.text)
            || self.unit_by_times(column).is_some();
        if is_explained {
            return Ok(());
        }
        let is_plain = |other: usize| {
            other == column
                || schema.is_key(other)
                || self.preview.counts_rows(other)
                || AMOUNTS.iter().any(|&role| self.preview.heading(other).sureness(role).is_some())
        };
        if (0..self.preview.width).all(is_plain) {
            reading.caution(format!(
                "No heading names the delays, so they were taken from the column {}.",
                quoted(&name)
            ));
            return Ok(());
        }
        let message = format!(
            "No column is headed “delay” or “latency”. If {} holds the delays, choose it.",
            self.preview.shown(&[column])
        );
        Err(Fault::new(message).asking(Question::Column(vec![name])))
    }

    fn heading(&self, column: usize) -> Option<&Heading> {
        self.header.headings.get(column)
    }

    /// Whether the column grows by `step` from each of an option's rows to its next.
    fn steps_by(&self, column: usize, step: f64, schema: &Schema) -> bool {
        let same_option = |a: &Row, b: &Row| {
            [schema.segment, schema.option]
                .into_iter()
                .flatten()
                .chain(schema.cases.iter().copied())
                .all(|key| a.cell(key) == b.cell(key))
        };
        let previous = |(index, row): (usize, &&Row)| {
            let before =
                self.preview.rows[..index].iter().rfind(|other| same_option(other, row))?;
            Some(value(before, column).map(|before| before + step) == value(row, column))
        };
        let mut steps = self.preview.rows.iter().enumerate().filter_map(previous).peekable();
        steps.peek().is_some() && steps.all(|fits| fits)
    }

    pub fn sure_delays(&self) -> Option<Vec<usize>> {
        self.header
            .best(Role::Delay)
            .filter(|(_, sureness)| *sureness > Match::Vague)
            .map(|(columns, _)| columns)
    }

    /// The column of bins' edges, unless another is plainly the delay.
    fn bin(&self) -> Option<(usize, Edge)> {
        let edged = |edge: Edge| Some((self.header.column(Role::Bin(edge))?, edge));
        let bin = [Edge::Upper, Edge::Centre, Edge::Lower].into_iter().find_map(edged)?;
        let is_plain = |&column: &usize| {
            self.heading(column).and_then(|heading| heading.sureness(Role::Delay))
                == Some(Match::Exact)
        };
        let delay = self.chosen.or(self.sure_delays().map(|columns| columns[0])).filter(is_plain);
        // "Edge" may as well be a place, and "max" a statistic.
        let values = self.preview.values(bin.0);
        let falls = values.windows(2).filter(|pair| pair[1] < pair[0]).count();
        let has_amounts = AMOUNTS
            .iter()
            .any(|&role| self.header.best(role).is_some_and(|found| found.1 == Match::Exact));
        let is_place = self.preview.heading(bin.0).is("edge") && self.overrides.read_as.is_none();
        (delay.is_none_or(|delay| delay == bin.0)
            && (has_amounts || !is_place && 4 * falls < values.len().max(1)))
        .then_some(bin)
    }

    /// The column of this kind of amount, unless it more likely numbers the rows or gives a radio band.
    fn amount(&self, role: Role, schema: &Schema) -> Option<Binning> {
        let (columns, sureness) = self.header.best(role)?;
        let column = columns
            .into_iter()
            .find(|column| self.free.contains(column) && Some(*column) != self.chosen)?;
        let heading = self.heading(column)?;
        let numbers_rows = self.steps_by(column, 1.0, schema);
        let doubtful = if heading.is("count") {
            column == 0 && numbers_rows && self.preview.rows.len() > 2
        } else {
            let in_hertz = heading.text.to_lowercase().starts_with("freq") && self.free.len() > 2;
            let is_alone = sureness == Match::Vague && self.sure_delays().is_none();
            role == Role::Count
                && (numbers_rows || self.steps_by(column, 0.0, schema) || in_hertz || is_alone)
        };
        let is_sure =
            !doubtful || self.bin().is_some() || self.overrides.read_as == Some(Shape::Histogram);
        is_sure.then_some(Binning { column, amount: role, edge: None })
    }

    fn candidates(&self, has_amount: bool, measurable: &[usize], schema: &Schema) -> Vec<usize> {
        // Beside edges that rise, the one other number is their count.
        let bin = self.bin().filter(|bin| {
            has_amount
                || self.free.len() == 2
                    && self.preview.rises(bin.0)
                    && self.sure_delays().is_none_or(|columns| columns == [bin.0])
        });
        if let Some(column) = self.chosen.or(bin.map(|bin| bin.0)) {
            return vec![column];
        }
        // A run's packets say more than its mean does.
        let is_summed_up = |column: &usize| self.preview.heading(*column).names_statistic();
        let lists =
            Vec::from_iter(self.free.iter().copied().filter(|&own| self.preview.has_lists(own)));
        if !lists.is_empty() && self.sure_delays().is_none_or(|all| all.iter().all(is_summed_up)) {
            return lists;
        }
        if let Some(mut columns) = self.sure_delays() {
            // Beside "rtt", an "elapsed" is the time since the start.
            let is_runtime = |&column: &usize| {
                self.preview.heading(column).is("elapsed")
                    && (columns.len() > 1
                        || measurable.len() > 1
                            && self.preview.rows.len() > 5
                            && self.preview.rises(column))
            };
            let runtime = columns.iter().copied().find(is_runtime);
            // A column with nothing in it is no candidate beside one that has delays.
            let has_filled = columns.iter().any(|column| self.free.contains(column));
            columns.retain(|&column| {
                Some(column) != runtime
                    && (!has_filled || self.preview.filled(column).next().is_some())
            });
            if !columns.is_empty() {
                return columns;
            }
        }
        let plausible = |column: &usize| {
            has_amount
                || self.free.len() == 1
                || looks_like_host(&self.preview.heading(*column).text)
                || self.preview.heading(*column).is("edge")
                || self.is_short_and_timed(*column)
                || !self.preview.rises(*column) && !self.preview.counts_rows(*column)
        };
        let vague = (0..self.header.headings.len()).filter(|&column| {
            self.preview.heading(column).sureness(Role::Delay) == Some(Match::Vague)
        });
        let holds_durations = |column: usize| {
            self.preview.mostly(column, |cell| clock::duration(cell).is_some())
                && !self.preview.heading(column).is("time")
        };
        let vague: Vec<usize> = vague
            .filter(|column| {
                measurable.contains(column)
                    || self.free.is_empty() && !self.preview.has_stamps(*column)
                    || holds_durations(*column)
            })
            .filter(plausible)
            .collect();
        let is_price_list = schema.has_prices() && schema.option.is_some() && !has_amount;
        if vague.is_empty() && !is_price_list {
            measurable.iter().copied().filter(plausible).collect()
        } else {
            vague
        }
    }

    /// A few durations may rise by chance.
    fn is_short_and_timed(&self, column: usize) -> bool {
        let heading = self.preview.heading(column);
        self.preview.rows.len() <= 5 && heading.unit.is_some() && heading.roles.is_empty()
    }

    /// The edges of bins must never pass for samples.
    fn refuse_hidden_histogram(
        &self,
        delay: usize,
        only_other: Option<usize>,
        schema: &Schema,
    ) -> Result<(), Fault> {
        let names_edges = |heading: &Heading| {
            heading.words.iter().any(|word| ["bin", "bucket", "edge"].contains(&word.as_str()))
        };
        let no_counts = Fault::new(
            "This looks like a histogram, but no column is headed “count” or “fraction”. Head one so.",
        );
        match self.overrides.read_as {
            Some(Shape::Histogram) if self.free.len() > 1 => return Err(no_counts),
            Some(_) => return Ok(()),
            None if self.heading(delay).is_some_and(names_edges) && self.bin().is_some() => {
                return Err(no_counts);
            }
            None => {}
        }
        if self.header.named("count").is_some_and(|column| !self.free.contains(&column)) {
            return Err(Fault::new(
                "The column of counts holds no numbers. Fill it in, or remove it if each row is one packet.",
            ));
        }
        let could_be_amounts = |&column: &usize| {
            let values: Option<Vec<f64>> =
                self.preview.rows.iter().map(|row| value(row, column)).collect();
            let is_unknown = self
                .heading(column)
                .is_some_and(|heading| heading.unit.is_none() && !heading.text.contains('('));
            is_unknown
                && !self.preview.rises(column)
                && values.is_some_and(|all| {
                    all.iter().all(|one| one.fract() == 0.0)
                        || (all.iter().sum::<f64>() - 1.0).abs() < 0.01
                })
        };
        match only_other.filter(|&other| other > delay && schema.option.is_none() && self.preview.rises(delay)).filter(could_be_amounts) {
            Some(_) => Err(Fault::new("The delays rise from row to row, so the column beside them may say how many packets had each. Choose whether this is a histogram.").asking(Question::Shape)),
            None => Ok(()),
        }
    }
}
