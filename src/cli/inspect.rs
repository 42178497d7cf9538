use serde::Serialize;

use super::load::Input;
use super::{Failure, Outcome, output};
use crate::analysis::summary::OptionSummary;
use crate::input::{Account, FileReading, Rollout, cautions, condensed};
use crate::model::{Basis, Rule};
use crate::numeric::display::{exact_percent, grouped, significant};
use crate::report::purchase;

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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cases: Vec<String>,
    #[serde(skip_serializing_if = "Rollout::is_empty")]
    rollout: Rollout,
    rules: Vec<Rule>,
    notes: Vec<String>,
    cautions: Vec<String>,
    files: Vec<File>,
}

#[derive(Serialize)]
struct File {
    path: String,
    read_as: String,
    #[serde(flatten)]
    account: Account,
}

impl Inspect {
    pub fn run(self) -> Result<Outcome, Failure> {
        let dataset = self.input.load()?;
        let notes = condensed(&dataset.notes).iter().map(ToString::to_string).collect();
        let file =
            |FileReading { path, layout, account, .. }| File { path, read_as: layout, account };
        let (billing, cases) = (dataset.billing(), dataset.cases().into_iter().cloned().collect());
        let summary = |(entry, price)| OptionSummary::new(entry, price, &billing);
        let report = Report {
            options: dataset.entries.iter().zip(dataset.prices()).map(summary).collect(),
            cases,
            rollout: Rollout {
                answers: Vec::new(),
                passages: Vec::new(),
                ..dataset.rollout.clone()
            },
            rules: dataset.plain_rules(),
            notes,
            cautions: cautions(&dataset.notes),
            files: dataset.files.into_iter().filter(|file| !file.is_skipped).map(file).collect(),
        };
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
                Some(purchase(&option.option, option.case.as_deref())),
                option
                    .price
                    .map(|price| price.to_string())
                    .or(report.rollout.has_case_prices(&option.segment).then(|| "by case".into())),
            ];
            let counts = [option.samples, option.lost]
                .map(|count| count.map(grouped).or(option.quote.as_ref().map(|_| "quote".into())));
            let known = names.into_iter().chain(counts).map(|cell| cell.unwrap_or("?".into()));
            let delays = [option.min, option.median, option.p99, option.max]
                .map(|delay| delay.map_or("lost".into(), |delay| significant(delay, 4)));
            rows.push(match option.basis {
                Basis::Elsewhere => known
                    .take(3)
                    .chain(["with others", "", "", "", "", ""].map(Into::into))
                    .collect(),
                _ => known.chain(delays).collect(),
            });
        }
        let files = report
            .files
            .iter()
            .map(|file| format!("{}: Read as {}. {}", file.path, file.read_as, file.account));
        let notes = report.notes.iter().map(|note| {
            format!("{}: {note}", if report.cautions.contains(note) { "caution" } else { "note" })
        });
        let lines: String = files
            .chain(report.rules.iter().map(|rule| format!("rule: {rule}")))
            .chain(report.rollout.requirements.iter().map(|own| {
                format!(
                    "requirement: {} within {} ms in {}",
                    exact_percent(own.target),
                    own.limit_ms,
                    own.case
                )
            }))
            .chain(notes)
            .map(|line| line.replace(char::is_control, " ") + "\n")
            .collect();
        output::print(format!("{}\n{lines}", output::table(&rows, 2)))?;
        Ok(Outcome::Answered)
    }
}
