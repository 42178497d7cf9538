//! A cell's number under the file's decimal mark, or the fault that says why it has none.

use super::{Cells, Kind};
use crate::input::asking::fault::{Fault, quoted};
use crate::input::asking::overrides::DecimalMark;
use crate::input::asking::question::Question;
use crate::input::table::grid::{Delimiter, Row};
use crate::input::values::number::{self, NO_RESULT, Parts, Unreadable};

impl Cells<'_> {
    pub(super) fn number(
        &mut self,
        row: &Row,
        cell: &str,
        parts: Option<Parts>,
        kind: Kind,
        what: &str,
        advice: &str,
    ) -> Option<f64> {
        if cell == NO_RESULT {
            let message = format!(
                "This {what} is a formula that was saved without its result. Open the workbook in a spreadsheet program, and save it again."
            );
            let question = (what == "delay").then(|| Question::Ignoring(NO_RESULT.into()));
            self.stop(row, Fault { question, ..Fault::new(message) });
            return None;
        }
        let mark = match &parts {
            Some(parts) if parts.has_separator() => self.mark(row, cell, parts, kind)?,
            _ => DecimalMark::Point,
        };
        let problem = match parts.ok_or(Unreadable::NotANumber).and_then(|parts| parts.value(mark))
        {
            Ok(value) if value >= 0.0 => return Some(value),
            Ok(_) if what == "delay" => {
                "is negative. Correct it, or write “lost” if it stands for a lost packet.".into()
            }
            Ok(_) => "is negative. It must be 0 or more.".into(),
            Err(Unreadable::NotANumber) => format!("is not a number. {advice}"),
            Err(Unreadable::WrongMark) => format!(
                "doesn't fit the decimal mark “{}” of the others. Use one mark throughout.",
                mark.character()
            ),
        };
        let mut fault = Fault::new(format!("The {what} {} {problem}", quoted(cell)));
        let could_mark_loss = !cell.contains(|c: char| c.is_ascii_digit())
            || cell.parse::<i64>().is_ok()
            || cell == "-1.0";
        fault.question =
            (what == "delay" && could_mark_loss).then(|| Question::LossMarker(cell.into()));
        // One answer settles every cell that holds the same.
        if fault.question.is_none()
            || self.faults.iter().all(|known| known.question != fault.question)
        {
            self.fault(row, fault);
        }
        None
    }

    fn mark(&mut self, row: &Row, cell: &str, parts: &Parts, kind: Kind) -> Option<DecimalMark> {
        if let Some(mark) = self.marks[kind as usize] {
            return Some(mark);
        }
        let other = if kind == Kind::Cost { Kind::Measured } else { Kind::Cost };
        let shown = number::mark_of(cell).or_else(|| (self.find_mark)(kind));
        let mark = shown.or(self.marks[other as usize]).or_else(|| (self.find_mark)(other));
        self.marks[kind as usize] = mark.or_else(|| self.presumed_mark(row, cell, parts));
        self.marks[kind as usize]
    }

    /// For a file in which every number with a separator looks like `1,234`.
    fn presumed_mark(&mut self, row: &Row, cell: &str, parts: &Parts) -> Option<DecimalMark> {
        let has_comma = parts.digits.contains(',');
        let semicolons = self.table.delimiter == Delimiter::Byte(b';');
        let is_text = self.table.text[row.start..row.end].contains(&format!("\"{cell}\""));
        let mark = match parts.currency() {
            Some("$" | "£" | "¥") if has_comma => DecimalMark::Point,
            Some("€") if !has_comma && semicolons => DecimalMark::Comma,
            _ if parts.value(DecimalMark::Point).is_err() => DecimalMark::Point,
            _ if !(has_comma || semicolons || self.has_fine_unit && is_text) => DecimalMark::Point,
            _ if has_comma && semicolons => DecimalMark::Comma,
            _ => {
                let message = format!(
                    "The separator in {} may mark decimals or thousands, and no other number tells which. Choose the decimal mark.",
                    quoted(cell)
                );
                self.stop(row, Fault::new(message).asking(Question::DecimalMark));
                return None;
            }
        };
        if let Ok(value) = parts.value(mark) {
            let text = format!(
                "{} was read as {value}; no number in the file shows its decimal mark for certain.",
                quoted(cell)
            );
            // Three decimals after a point are common, and nearly always just that.
            let is_english = matches!(parts.currency(), Some("$" | "£" | "¥"));
            if has_comma && !is_english || mark == DecimalMark::Comma || self.has_fine_unit {
                self.caution(&text)
            } else {
                self.notes.push(text)
            }
        }
        Some(mark)
    }
}
