use super::load::{self, Input};
use super::search_flags::{Effort, Limit, WhatIf, fraction};
use super::{Failure, Outcome, output};
use crate::library::Solver;
use crate::model::Billing;
use crate::numeric::display;
use crate::report::FrontierPoint;
use crate::report::Names;
use crate::report::sentences::ON_ESTIMATES;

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

impl Frontier {
    pub fn run(self) -> Result<Outcome, Failure> {
        let dataset = self.input.load_aloud()?;
        let (problem, requirement) =
            (load::problem(&dataset)?, self.limit.requirement(Some(self.from), &dataset)?);
        let mut settings = self.what_if.settings(&dataset)?;
        self.effort.apply(&mut settings);
        let solver = Solver::new(&problem, requirement).settings(settings);
        let found = solver.threads(self.effort.threads()).frontier(self.to)?;
        if self.json {
            output::json(&found)?;
        } else if found.points.is_empty() {
            let verdict = if found.complete { "delivers" } else { "was found that delivers" };
            output::print(format!(
                "No plan {verdict} {} of packets within {} ms.\n",
                display::exact_percent(self.from),
                requirement.limit
            ))?;
        } else {
            let ending = if found.complete {
                "Every step is proven. Any that is left out lowers the risk by less than 0.2%."
            } else {
                "Not every step was proven, so some may be missing."
            };
            output::print(format!(
                "{}\n{ending}{}\n",
                table(&found.points, self.from, &problem.billing),
                if problem.has_estimates() { ON_ESTIMATES } else { "" }
            ))?;
        }
        Ok(Outcome::of(!found.points.is_empty()))
    }
}

/// Each plan shows as its changes from the one before.
fn table(points: &[FrontierPoint], from: f64, billing: &Billing) -> String {
    let mut rows = vec![output::row(["Cost", "Confidence", "Status", "Changes"])];
    for (index, point) in points.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| &points[index].plan);
        let changed = point
            .plan
            .iter()
            .enumerate()
            .filter(|(at, pick)| before.is_none_or(|plan| plan[*at] != **pick));
        let changes: Vec<String> = changed
            .map(|(_, pick)| pick.address() + if pick.quoted { " (quoted)" } else { "" })
            .collect();
        rows.push(output::row([
            &billing.money(point.cost),
            &display::confidence(point.confidence_bounds[0], from),
            &point.standing,
            &changes.join(", "),
        ]));
    }
    output::table(&rows, 4)
}
