use std::path::PathBuf;
use std::time::Duration;

use indicatif::ProgressBar;

use super::load::Input;
use super::search_flags::{Effort, Judging, Limit, Tuning, WhatIf, fraction};
use super::{Failure, Outcome, output};
use crate::analysis::assess::Verdict;
use crate::input::{Saved, cautions, project};
use crate::library::{Progress, Solver};
use crate::model::Dependence;
use crate::model::settings::Method;
use crate::model::settings::Output;
use crate::numeric::display::{self, money};
use crate::report::{Answer, export, sentences};

#[derive(clap::Args)]
pub struct Solve {
    #[command(flatten)]
    limit: Limit,
    /// The share of packets that must meet the limit [default: 0.99]
    #[arg(long, value_parser = fraction)]
    target: Option<f64>,
    /// With "any", the target must hold even if segments slow down together [default: independent]
    #[arg(long)]
    dependence: Option<Dependence>,
    /// How to search [default: auto]
    #[arg(long)]
    method: Option<Method>,
    #[command(flatten)]
    judging: Judging,
    /// The same seed gives the same plan [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    effort: Effort,
    /// Also say what to expect on new traffic
    #[arg(long)]
    assess: bool,
    /// Give the cheapest plan found that is safe on new traffic
    #[arg(long)]
    safe: bool,
    #[command(flatten)]
    what_if: WhatIf,
    #[command(flatten)]
    tuning: Tuning,
    /// Which plan DDALS answers with; v3 also lists the ten cheapest found [default: o]
    #[arg(long)]
    output: Option<Output>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Also save the data and settings as a project, which the page opens too
    #[arg(long, value_name = "FILE")]
    save_project: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl Solve {
    pub fn run(self, when_read: impl FnOnce()) -> Result<Outcome, Failure> {
        let dataset = self.input.load_aloud()?;
        let (problem, requirement) =
            (dataset.problem()?, self.limit.requirement(self.target, &dataset)?);
        let requirement = requirement.under(self.dependence.unwrap_or(requirement.dependence));
        when_read();
        let mut settings = self.what_if.settings(&dataset)?;
        self.judging.apply(&mut settings);
        self.effort.apply(&mut settings);
        self.tuning.apply(&mut settings);
        settings.method = self.method.unwrap_or(settings.method);
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.output = self.output.unwrap_or(settings.output);
        settings.assess |= self.assess;
        settings.safe |= self.safe;
        settings.check()?;
        if matches!(self.output, Some(Output::V1 | Output::V2)) && settings.method != Method::Ddals
        {
            return Err(
                "--output v1 and v2 choose among DDALS's plans, so they need --method ddals".into(),
            );
        }
        if let Some(plan) = dataset.saved.as_ref().and_then(|saved| saved.adopted.as_ref()) {
            output::remark(format!(
                "note: the project shows a plan of its own choosing; see it with `ddals evaluate --plan \"{}\"`",
                plan.join(",")
            ));
        }
        if let Some(path) = &self.save_project {
            let saved = Saved {
                limit_ms: Some(requirement.limit),
                target: Some(requirement.target),
                dependence: requirement.dependence,
                settings: settings.clone(),
                adopted: None,
            };
            output::write_file(path, project::write(&dataset, &saved))?;
        }

        let spinner = ProgressBar::new_spinner();
        if !spinner.is_hidden() {
            spinner.enable_steady_tick(Duration::from_millis(100));
        }
        let show = |progress| {
            if let Progress::Solving { cost: Some(cost), lower_bound, .. } = progress {
                let bound =
                    lower_bound.map(|bound| format!(", and none costs less than {}", money(bound)));
                spinner.set_message(format!(
                    "A plan for {}{}",
                    money(cost),
                    bound.unwrap_or_default()
                ));
            }
        };
        let solver = Solver::new(&problem, requirement).settings(settings);
        let answer = solver.threads(self.effort.threads()).on_progress(show).solve();
        spinner.finish_and_clear();
        let answer = Answer { cautions: cautions(&dataset.notes), ..answer? };
        output::print(if self.json {
            export::json(&answer)
        } else if self.csv {
            export::csv(&answer)
        } else {
            text(&answer)
        })?;
        Ok(Outcome::of(answer.status.has_plan()))
    }
}

fn text(answer: &Answer) -> String {
    let mut lines = vec![answer.headline()];
    let late = if answer.timed_out { "; the time limit ended the search" } else { "" };
    lines.extend(
        answer
            .proof()
            .map(|proof| format!("{proof}{late}."))
            .or(answer.timed_out.then(|| "The time limit ended the search.".into())),
    );
    lines.extend(answer.other_dependence().filter(|_| answer.status.has_plan()));
    lines.extend(answer.saving_over_ddals());
    if let Some(advice) = &answer.advice {
        let best = advice.best_target.map_or("about 0".into(), display::exact_percent);
        lines.push(format!("The best confidence found within {} ms is {best}.", answer.limit_ms));
        lines.push(
            advice.least_limit_ms.map_or(sentences::too_lossy(advice.proven).into(), |limit| {
                format!("The smallest limit found that meets the target is {limit} ms.")
            }),
        );
    }
    if let Some(cost) = answer.cost {
        if !answer.status.has_plan() {
            lines.push(format!("\nThe closest plan found delivers {}:", answer.shown_confidence()));
        }
        let mut rows = vec![output::row(["Segment", "Option", "Cost"])];
        rows.extend(
            answer
                .plan
                .iter()
                .map(|pick| output::row([&pick.segment, &pick.option, &money(pick.cost)])),
        );
        rows.push(output::row(["Total", "", &money(cost)]));
        lines.push(format!("\n{}", output::table(&rows, 2)));
    }
    for other in &answer.alternatives {
        let changes = other.plan.iter().zip(&answer.plan).filter(|(theirs, ours)| theirs != ours);
        let changes: Vec<String> =
            changes.map(|(pick, _)| format!("{}/{}", pick.segment, pick.option)).collect();
        if !changes.is_empty() {
            lines.push(format!(
                "Or {} at {}, with {}",
                money(other.cost),
                display::confidence(other.confidence, answer.target),
                changes.join(", ")
            ));
        }
    }
    match &answer.new_data {
        Some(new) => {
            lines.extend([
                format!("{}. {}", new.verdict.label(), new.expectation()),
                new.reason(answer.target),
            ]);
            lines.extend(
                [
                    new.room(answer.limit_ms, answer.target),
                    new.unjudged_drift(),
                    new.drift(),
                    new.correlation_warning(),
                ]
                .into_iter()
                .flatten()
                .chain(new.to_measure().map(|line| format!("  {line}")))
                .chain(new.paper_bound()),
            );
            if new.verdict == Verdict::AtRisk && !answer.settings.safe {
                lines.push("--safe looks for the cheapest plan that is safe.".into());
            }
        }
        None if answer.status.has_plan() => lines.push(
            "New traffic usually does worse than the samples; --assess says by how much.".into(),
        ),
        None => {}
    }
    lines.extend(
        answer
            .cautions
            .iter()
            .map(|caution| format!("Caution: {}", caution.replace(char::is_control, " "))),
    );
    lines.join("\n").trim_end().to_owned() + "\n"
}
