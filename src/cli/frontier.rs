use serde::Serialize;

use super::load::Input;
use super::search_flags::{Effort, Limit, WhatIf, fraction};
use super::{Failure, Outcome, output};
use crate::analysis::frontier::Point;
use crate::job::threads::Runner;
use crate::model::Problem;
use crate::report::{Alternative, Names};
use crate::words::{self, money};

#[derive(clap::Args)]
pub struct Frontier {
    #[command(flatten)]
    limit: Limit,
    /// The lowest target
    #[arg(long, value_parser = fraction, default_value = "0.9")]
    from: f64,
    /// The highest target
    #[arg(long, value_parser = fraction, default_value = "0.9999")]
    to: f64,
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

#[derive(Serialize)]
struct Listed {
    #[serde(flatten)]
    plan: Alternative,
    confidence_bounds: [f64; 2],
    proven: bool,
}

#[derive(Serialize)]
struct Report {
    points: Vec<Listed>,
    complete: bool,
}

impl Frontier {
    pub fn run(self) -> Result<Outcome, Failure> {
        let dataset = self.input.load_aloud()?;
        let (problem, requirement) =
            (dataset.problem()?, self.limit.requirement(Some(self.from), &dataset)?);
        let mut settings = self.what_if.settings(&dataset)?;
        self.effort.apply(&mut settings);
        let found = Runner {
            problem: &problem,
            requirement,
            settings: &settings,
            threads: self.effort.threads(),
        }
        .frontier(self.to)?;
        if self.json {
            let listed = |Point { rated, proven }: &Point| Listed {
                plan: Alternative::new(rated, &problem),
                confidence_bounds: [rated.confidence.low, rated.confidence.high],
                proven: *proven,
            };
            output::json(&Report {
                points: found.points.iter().map(listed).collect(),
                complete: found.complete,
            })?;
        } else if found.points.is_empty() {
            let verdict = if found.complete { "delivers" } else { "was found that delivers" };
            output::print(format!(
                "No plan {verdict} {} of packets within {} ms.\n",
                words::exact_percent(self.from),
                requirement.limit
            ))?;
        } else {
            let ending = if found.complete {
                "Every step is proven. Any that is left out lowers the risk by less than 0.2%."
            } else {
                "Not every step was proven, so some may be missing."
            };
            output::print(format!("{}\n{ending}\n", table(&found.points, &problem, self.from)))?;
        }
        Ok(Outcome::of(!found.points.is_empty()))
    }
}

/// Each plan shows as its changes from the one before.
fn table(points: &[Point], problem: &Problem, from: f64) -> String {
    let mut rows = vec![output::row(["Cost", "Confidence", "Status", "Changes"])];
    for (index, Point { rated, proven }) in points.iter().enumerate() {
        let changed = (0..rated.plan.len())
            .filter(|&s| index == 0 || points[index - 1].rated.plan[s] != rated.plan[s]);
        let changes: Vec<String> = changed
            .map(|s| problem.pick(s, rated.plan[s]))
            .map(|pick| format!("{}/{}", pick.segment, pick.option))
            .collect();
        let status = if *proven { "proven" } else { "best found" };
        rows.push(output::row([
            &money(rated.cost),
            &words::confidence(rated.confidence.low, from),
            status,
            &changes.join(", "),
        ]));
    }
    output::table(&rows, 4)
}
