use serde::Serialize;

use super::load::Input;
use super::{Failure, Outcome, output};
use crate::analysis::summary::OptionSummary;
use crate::input::condensed;
use crate::words::{grouped, significant};

#[derive(clap::Args)]
pub struct Inspect {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Report {
    options: Vec<OptionSummary>,
    notes: Vec<String>,
}

impl Inspect {
    pub fn run(self) -> Result<Outcome, Failure> {
        let dataset = self.input.load()?;
        let notes = condensed(&dataset.notes).iter().map(ToString::to_string).collect();
        let report =
            Report { options: dataset.entries.iter().map(OptionSummary::from).collect(), notes };
        if self.json {
            output::json(&report)?;
            return Ok(Outcome::Answered);
        }
        let mut rows = vec![output::row([
            "Segment", "Option", "Cost", "Samples", "Lost", "Min ms", "Median", "99%", "Max",
        ])];
        for option in &report.options {
            let names = [
                option.segment.clone(),
                Some(option.option.clone()),
                option.cost.map(|cost| cost.to_string()),
            ];
            let counts = [option.samples, option.lost].map(|count| count.map(grouped));
            let known = names.into_iter().chain(counts).map(|cell| cell.unwrap_or("?".into()));
            let delays = [option.min, option.median, option.p99, option.max]
                .map(|delay| delay.map_or("lost".into(), |delay| significant(delay, 4)));
            rows.push(known.chain(delays).collect());
        }
        let notes: String = report
            .notes
            .iter()
            .map(|note| format!("note: {}\n", note.replace(char::is_control, " ")))
            .collect();
        output::print(format!(
            "{}{}{notes}",
            output::table(&rows, 2),
            if notes.is_empty() { "" } else { "\n" }
        ))?;
        Ok(Outcome::Answered)
    }
}
