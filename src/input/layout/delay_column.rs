//! The one column that holds the delays, and whether its rows are packets or bins.

use super::Refusal;
use super::schema::{Binning, Schema};
use crate::input::fault::{listed, quoted};
use crate::input::header::{Edge, Header, Heading, Match, Role};
use crate::input::table::Row;
use crate::input::{Fault, Question, Shape, Unit, number};

const AMOUNTS: [Role; 5] =
    [Role::Count, Role::CumulativeCount, Role::Fraction, Role::Density, Role::CumulativeFraction];

pub struct Evidence<'a> {
    pub header: &'a Header,
    /// The first rows below it.
    pub data: &'a [&'a Row],
    /// The numeric columns that are not names or costs.
    pub free: &'a [usize],
    /// The user's word on the column and on the rows.
    pub chosen: Option<usize>,
    pub shape: Option<Shape>,
}

fn value(row: &Row, column: usize) -> Option<f64> {
    number::plain(row.cell(column)).map(|(value, _)| value)
}

impl Evidence<'_> {
    /// Sets the schema's binning, and returns the column; `None` for a price list.
    pub fn find(&self, schema: &mut Schema) -> Result<Option<usize>, Refusal> {
        let amount = AMOUNTS.into_iter().find_map(|role| self.amount(role, schema));
        schema.has_two_shapes = amount.is_some() || self.shape.is_some();
        let amount = amount.filter(|_| self.shape != Some(Shape::Samples));
        let others: Vec<usize> = self
            .free
            .iter()
            .copied()
            .filter(|&column| amount.is_none_or(|amount| amount.column != column))
            .collect();
        let delay = match self.candidates(amount.is_some(), &others, schema)[..] {
            [column] => column,
            [] if schema.cost.is_some() && schema.option.is_some() => return Ok(None),
            [] if others.is_empty() => return Err(Refusal::NoData("has no column of delays")),
            _ => {
                let message = format!(
                    "Several columns could hold the delays: {}. Choose one.",
                    listed(&schema.candidates)
                );
                return Err(Fault::new(message)
                    .asking(Question::Column(schema.candidates.clone()))
                    .into());
            }
        };

        let edge = self.bin().filter(|bin| bin.0 == delay).map(|bin| bin.1);
        let is_histogram = self.shape.map_or(edge.is_some(), |shape| shape == Shape::Histogram);
        let only_other =
            others.iter().copied().find(|&column| column != delay).filter(|_| others.len() == 2);
        let unnamed = only_other.filter(|_| is_histogram).map(|column| Binning {
            column,
            amount: Role::Count,
            edge,
        });
        let Some(mut binning) = amount.or(unnamed) else {
            self.refuse_hidden_histogram(delay, only_other, schema)?;
            return Ok(Some(delay));
        };
        // Prometheus counts everything up to each bound.
        if binning.amount == Role::Count
            && self.heading(delay).is_some_and(|heading| heading.is("le"))
        {
            binning.amount = Role::CumulativeCount;
        }
        if let Some(weights) = self.heading(binning.column).filter(|heading| !heading.is("count")) {
            schema.notes.push(format!(
                "The column {} was taken to say how many packets had each delay.",
                quoted(&weights.text)
            ));
        }
        schema.binning = Some(Binning { edge, ..binning });
        Ok(Some(delay))
    }

    fn heading(&self, column: usize) -> Option<&Heading> {
        self.header.headings.get(column)
    }

    fn named(&self, word: &str) -> Option<usize> {
        self.header.headings.iter().position(|heading| heading.is(word))
    }

    /// As timestamps, row numbers and the edges of bins do.
    fn only_rises(&self, column: usize) -> bool {
        let rises = |pair: &[&Row]| {
            value(pair[0], column).zip(value(pair[1], column)).is_some_and(|(a, b)| a < b)
        };
        self.data.len() > 1 && self.data.windows(2).all(rises)
    }

    /// Whether the column grows by `step` from each of an option's rows to its next.
    fn steps_by(&self, column: usize, step: f64, schema: &Schema) -> bool {
        let same_option = |a: &Row, b: &Row| {
            [schema.segment, schema.option]
                .into_iter()
                .flatten()
                .all(|key| a.cell(key) == b.cell(key))
        };
        let previous = |(index, row): (usize, &&Row)| {
            let before = self.data[..index].iter().rfind(|other| same_option(other, row))?;
            Some(value(before, column).map(|before| before + step) == value(row, column))
        };
        let mut steps = self.data.iter().enumerate().filter_map(previous).peekable();
        steps.peek().is_some() && steps.all(|fits| fits)
    }

    fn sure_delays(&self) -> Option<Vec<usize>> {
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
        delay.is_none_or(|delay| delay == bin.0).then_some(bin)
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
            column == 0 && numbers_rows && self.data.len() > 2
        } else {
            let in_hertz = heading.text.to_lowercase().starts_with("freq") && self.free.len() > 2;
            let is_alone = sureness == Match::Vague && self.sure_delays().is_none();
            role == Role::Count
                && (numbers_rows || self.steps_by(column, 0.0, schema) || in_hertz || is_alone)
        };
        let is_sure = !doubtful || self.bin().is_some() || self.shape == Some(Shape::Histogram);
        is_sure.then_some(Binning { column, amount: role, edge: None })
    }

    fn candidates(&self, has_amount: bool, others: &[usize], schema: &mut Schema) -> Vec<usize> {
        if let Some(column) = self.chosen.or(self.bin().filter(|_| has_amount).map(|bin| bin.0)) {
            return vec![column];
        }
        let elapsed = self.named("elapsed");
        if let Some(column) =
            elapsed.filter(|_| self.named("success").or(self.named("responsecode")).is_some())
        {
            schema.notes.push("JMeter results: “elapsed” is the delay in ms, a failed request is a lost packet, and all labels are pooled.".into());
            schema.units = vec![Some(Unit::Ms)];
            return vec![column];
        }
        if let Some(columns) = self.sure_delays() {
            // Beside "rtt", an "elapsed" is the time since the start.
            return columns
                .iter()
                .copied()
                .filter(|&column| columns.len() == 1 || Some(column) != elapsed)
                .collect();
        }
        let plausible =
            |column: &usize| has_amount || others.len() == 1 || !self.only_rises(*column);
        let vague = self.header.best(Role::Delay).map_or(Vec::new(), |(columns, _)| columns);
        let vague: Vec<usize> = vague
            .into_iter()
            .filter(|column| others.contains(column) || self.free.is_empty())
            .filter(plausible)
            .collect();
        let is_price_list = schema.cost.is_some() && schema.option.is_some() && !has_amount;
        if vague.is_empty() && !is_price_list {
            others.iter().copied().filter(plausible).collect()
        } else {
            vague
        }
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
        match self.shape {
            Some(Shape::Histogram) if self.free.len() > 1 => return Err(no_counts),
            Some(_) => return Ok(()),
            None if self.heading(delay).is_some_and(names_edges) => return Err(no_counts),
            None => {}
        }
        if self.named("count").is_some_and(|column| !self.free.contains(&column)) {
            return Err(Fault::new(
                "The column of counts holds no numbers. Fill it in, or remove it if each row is one packet.",
            ));
        }
        let could_be_amounts = |&column: &usize| {
            let values: Option<Vec<f64>> = self.data.iter().map(|row| value(row, column)).collect();
            let is_unknown = self
                .heading(column)
                .is_some_and(|heading| heading.unit.is_none() && !heading.text.contains('('));
            is_unknown
                && !self.only_rises(column)
                && values.is_some_and(|all| {
                    all.iter().all(|one| one.fract() == 0.0)
                        || (all.iter().sum::<f64>() - 1.0).abs() < 0.01
                })
        };
        match only_other.filter(|&other| other > delay && schema.option.is_none() && self.only_rises(delay)).filter(could_be_amounts) {
            Some(_) => Err(Fault::new("The delays rise from row to row, so the column beside them may say how many packets had each. Choose whether this is a histogram.").asking(Question::Shape)),
            None => Ok(()),
        }
    }
}
