use super::load::{self, Input};
use super::search_flags::{Effort, Limit, WhatIf, fraction, margin};
use super::{Failure, Outcome, output};
use crate::analysis::assess::Verdict;
use crate::job::runner::Runner;
use crate::model::{Billing, Margin};
use crate::numeric::display::confidence;
use crate::study::back_test::{self, Judged, Round};

#[derive(clap::Args)]
pub struct BackTest {
    #[command(flatten)]
    limit: Limit,
    /// The share of packets that must meet the limit [default: 0.99]
    #[arg(long, value_parser = fraction)]
    target: Option<f64>,
    /// The margin to test: how much longer delays may be, and how many times the misses; or "steady" [default: 10%,5x]
    #[arg(long, value_name = "P%,Nx", value_parser = margin, allow_hyphen_values = true)]
    margin: Option<Margin>,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    what_if: WhatIf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl BackTest {
    pub fn run(self) -> Result<Outcome, Failure> {
        let dataset = self.input.load_aloud()?;
        let (problem, requirement) =
            (load::problem(&dataset)?, self.limit.requirement(self.target, &dataset)?);
        let mut settings = self.what_if.settings(&dataset)?;
        self.effort.apply(&mut settings);
        settings.margin = self.margin.unwrap_or(settings.margin);
        let runner = Runner {
            threads: self.effort.threads(),
            ..Runner::new(&problem, requirement, &settings)
        };
        let rounds = back_test::run(runner)?;
        for entry in dataset.entries.iter().filter(|entry| !back_test::can_split(&entry.samples)) {
            output::remark(format!(
                "caution: {} can't be split by time, so all its samples stand on both sides.",
                entry.label()
                    + &entry.case.as_ref().map_or(String::new(), |case| format!(" in {case}"))
            ));
        }
        if self.json {
            output::json(&rounds)?;
        } else {
            output::print(
                text(&rounds, requirement.target, &problem.billing)
                    + &record(&rounds, settings.margin),
            )?;
        }
        Ok(Outcome::of(rounds.iter().any(|round| round.cheapest.is_some())))
    }
}

fn text(rounds: &[Round], target: f64, billing: &Billing) -> String {
    let mut rows = vec![output::row([
        "Planned on",
        "Plan",
        "Verdict",
        "Cost",
        "With margin",
        "Later",
        "Margin held",
        "Target met",
    ])];
    for round in rounds {
        let span = format!("{:.0}% to {:.0}%", 100.0 * round.from, 100.0 * round.to);
        let yes = |holds: bool| if holds { "yes" } else { "no" };
        let row = |name: &str, Judged { cost, verdict, low, later, met, .. }: &Judged| {
            let (bound, seen) = (confidence(*low, target), confidence(*later, target));
            output::row([
                &span,
                name,
                verdict.label(),
                &billing.money(*cost),
                &bound,
                &seen,
                yes(later >= low),
                yes(*met),
            ])
        };
        let none = || output::row([&span, "none meets the target", "", "", "", "", "", ""]);
        rows.push(round.cheapest.as_ref().map_or_else(none, |plan| row("cheapest", plan)));
        rows.extend(round.safest.as_ref().map(|plan| row("safest", plan)));
    }
    output::table(&rows, 3)
}

fn record(rounds: &[Round], margin: Margin) -> String {
    let safest = rounds.iter().filter_map(|round| round.safest.as_ref());
    let safe: Vec<_> = safest.filter(|plan| plan.verdict == Verdict::Safe).collect();
    let cheapest = rounds.iter().filter_map(|round| round.cheapest.as_ref());
    format!(
        "\nWith {}, {} of {} rounds had a safe plan, and {} of those held later. The cheapest plan held in {}.\n",
        margin.words(),
        safe.len(),
        rounds.len(),
        safe.iter().filter(|plan| plan.met).count(),
        cheapest.filter(|plan| plan.met).count()
    )
}
