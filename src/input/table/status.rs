//! Whether a row's status, flag or error says that its packet was lost.

use super::grid::Row;
use super::schema::{Outcome, Telling};
use crate::input::asking::fault::{Fault, quoted};
use crate::input::asking::overrides::Overrides;
use crate::input::asking::question::Question;
use crate::input::reading::Reading;
use crate::input::values::number;
use crate::input::values::outcome::{arrived, means_missing, tells_of_failure, truth};
use crate::numeric::order::SharedSort;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Silent,
    Arrived,
    Lost,
    PartlyLost,
    Unknown,
}

struct Column {
    outcome: Outcome,
    /// The last cell and its verdict, since most rows repeat it.
    last: (String, Verdict),
    has_arrivals: bool,
    /// The first unknown words that stood beside a delay, and their rows' offsets.
    unknown: Vec<(String, usize)>,
}

pub struct Statuses<'a> {
    columns: Vec<Column>,
    overrides: &'a Overrides,
    /// Some row stands for several packets, and lost some of them.
    has_partial_losses: bool,
    /// The first unknown word that stood beside no delay, and so was taken for a loss.
    presumed_loss: Option<String>,
}

fn judge(cell: &str, telling: Telling, overrides: &Overrides) -> Verdict {
    let has_arrived = match (telling, cell.trim_end_matches(".0").parse::<u64>()) {
        _ if cell.is_empty() => return Verdict::Silent,
        _ if overrides.marks_loss(cell) => Some(false),
        _ if overrides.marks_arrival(cell) => Some(true),
        _ if means_missing(cell) => return Verdict::Silent,
        (Telling::Success, _) => truth(cell).or_else(|| arrived(cell)),
        (Telling::LostShare(whole), _) => match number::value(cell) {
            Some(share) if share > 0.0 && share != whole => return Verdict::PartlyLost,
            share => Some(share != Some(whole)),
        },
        (Telling::Loss, _) => truth(cell).map(|is_lost| !is_lost),
        (Telling::Error, _) => Some(
            truth(cell) == Some(false)
                || truth(cell).is_none() && arrived(cell) == Some(true)
                || cell.eq_ignore_ascii_case("ok"),
        ),
        (Telling::Message, _) => Some(!tells_of_failure(cell)),
        (Telling::HttpStatus, Ok(code)) => Some((100..400).contains(&code)),
        (_, Ok(code)) => (code >= 100).then_some(code < 400),
        // As in "200 OK".
        _ => cell
            .split_once(' ')
            .and_then(|parts| parts.0.parse::<u16>().ok())
            .filter(|code| (100..600).contains(code))
            .map(|code| code < 400)
            .or_else(|| arrived(cell)),
    };
    has_arrived.map_or(Verdict::Unknown, |yes| if yes { Verdict::Arrived } else { Verdict::Lost })
}

impl<'a> Statuses<'a> {
    pub fn new(outcomes: &[Outcome], overrides: &'a Overrides) -> Self {
        let column = |&outcome| Column {
            outcome,
            last: (String::new(), Verdict::Silent),
            has_arrivals: false,
            unknown: Vec::new(),
        };
        let mut columns: Vec<Column> = outcomes.iter().map(column).collect();
        columns.sort_by_number(|column| f64::from(column.outcome.telling != Telling::Success));
        Self { columns, overrides, has_partial_losses: false, presumed_loss: None }
    }

    /// Whether the user has said that a row with this status is no packet.
    pub fn is_ignored(&self, row: &Row) -> bool {
        let is_ignored = |cell: &str| {
            cell.contains(char::is_alphabetic)
                && !means_missing(cell)
                && self.overrides.ignores(cell)
        };
        !self.overrides.ignore.is_empty()
            && self.columns.iter().any(|own| is_ignored(row.cell(own.outcome.column)))
    }

    #[inline]
    pub fn is_lost(&mut self, row: &Row, delay_column: usize) -> bool {
        for column in &mut self.columns {
            let Outcome { telling, .. } = column.outcome;
            let cell = row.cell(column.outcome.column);
            if cell != column.last.0 {
                cell.clone_into(&mut column.last.0);
                column.last.1 = judge(cell, telling, self.overrides);
            }
            let has_delay = || {
                row.cell(delay_column)
                    .starts_with(|c: char| c.is_ascii_digit() || c == '<' || c == '.')
            };
            match column.last.1 {
                Verdict::Silent => {}
                Verdict::PartlyLost => self.has_partial_losses = true,
                // A remark may mention a timeout that this packet didn't have.
                Verdict::Lost
                    if telling == Telling::Message
                        && has_delay()
                        && cell.split(' ').count() > 4 => {}
                Verdict::Lost => return true,
                Verdict::Arrived => {
                    column.has_arrivals = true;
                    if telling == Telling::Success {
                        return false;
                    }
                }
                Verdict::Unknown if !has_delay() => {
                    self.presumed_loss.get_or_insert_with(|| cell.to_owned());
                    return true;
                }
                Verdict::Unknown => {
                    if column.unknown.len() < 4
                        && column.unknown.iter().all(|known| known.0 != cell)
                    {
                        column.unknown.push((cell.to_owned(), row.start));
                    }
                }
            }
        }
        false
    }

    pub fn tell(&self, reading: &mut Reading) {
        if self.has_partial_losses {
            reading.caution("Some rows lost a share of their packets. Only a row that lost all counts as a loss, so the confidence is too high.");
        }
        if let Some(word) = &self.presumed_loss {
            reading.caution(format!(
                "Rows with no delay and an unknown status, such as {}, count as lost. If they are no packets, ignore that status.",
                quoted(word)
            ));
        }
    }

    /// A word that stands beside every delay sets no packet apart, and needs no asking.
    pub fn questions(&self, line_at: impl Fn(usize) -> usize) -> Vec<Fault> {
        let unclear =
            self.columns.iter().filter(|column| column.has_arrivals || column.unknown.len() > 1);
        let question = |(word, offset): &(String, usize)| {
            let message = format!(
                "The status {} is not known. Say whether such a packet was lost or arrived.",
                quoted(word)
            );
            Fault::new(message).on_line(line_at(*offset)).asking(Question::Outcome(word.clone()))
        };
        unclear.flat_map(|column| &column.unknown).map(question).collect()
    }
}
