use std::path::PathBuf;
use std::time::Duration;

use indicatif::ProgressBar;

use super::answer_text::text;
use super::load::{self, Input};
use super::search_flags::{Effort, Judging, Limit, Tuning, WhatIf, fraction, margin};
use super::{Failure, Outcome, output};
use crate::input::cautions;
use crate::library::{Progress, Solver};
use crate::model::saved::Saved;
use crate::model::settings::Method;
use crate::model::settings::Output;
use crate::model::{Dependence, Goal, Margin, Requirement};

use crate::project::file;
use crate::report::{Answer, export};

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
    /// What to optimise; "confidence" ignores the target, and "delay" the limit [default: cost]
    #[arg(long)]
    goal: Option<Goal>,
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
    /// Also say how the plan will do on new traffic, and count its outages
    #[arg(long)]
    assess: bool,
    /// Give the best plan that is safe on new traffic
    #[arg(long)]
    safe: bool,
    /// How much longer delays may be, and how many times the misses; or "steady" [default: 10%,5x]
    #[arg(long, value_name = "P%,Nx", value_parser = margin, allow_hyphen_values = true)]
    margin: Option<Margin>,
    /// How many late or lost packets in a row do no harm [default: 0]
    #[arg(long, value_name = "K")]
    survival: Option<u32>,
    /// Also say at what price each option would enter or leave the plan, and at what term
    #[arg(long)]
    prices: bool,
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
        // The answer in words ends with the cautions.
        let dataset = self.input.load_telling(|note| self.json || self.csv || !note.is_caution)?;
        let (problem, mut settings) = (load::problem(&dataset)?, self.what_if.settings(&dataset)?);
        settings.goal = self.goal.unwrap_or(settings.goal);
        let requirement = match self.limit.requirement(self.target, &dataset) {
            Err(_) if settings.goal == Goal::Delay => {
                self.limit.or_any().requirement(self.target, &dataset)
            }
            given => given,
        }?;
        let requirement = requirement.under(self.dependence.unwrap_or(requirement.dependence));
        when_read();
        self.judging.apply(&mut settings);
        self.effort.apply(&mut settings);
        self.tuning.apply(&mut settings);
        settings.method = self.method.unwrap_or(settings.method);
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.output = self.output.unwrap_or(settings.output);
        settings.margin = self.margin.unwrap_or(settings.margin);
        settings.survival = self.survival.unwrap_or(settings.survival);
        // Neither flag means anything without an assessment.
        settings.assess |= self.assess || self.margin.is_some() || self.survival.is_some();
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
        self.save_project.iter().try_for_each(|path| self.input.check_is_not_among(path))?;
        let earlier = dataset.saved.clone().unwrap_or_default();
        let mut saved = Saved {
            limit_ms: Some(requirement.limit),
            target: Some(requirement.target),
            dependence: requirement.dependence,
            settings: settings.clone(),
            ..earlier.clone()
        };
        // As on the page, a picked plan stays for as long as the same is asked.
        let is_same = saved
            == Saved { target: earlier.target.or(Some(Requirement::USUAL_TARGET)), ..earlier };
        saved.adopted.take_if(|names| !is_same || problem.select(names).is_err());

        let spinner = ProgressBar::new_spinner();
        if !spinner.is_hidden() {
            spinner.enable_steady_tick(Duration::from_millis(100));
        }
        let show = |progress| {
            if let Progress::Solving { cost: Some(cost), lower_bound, .. } = progress {
                let bound = lower_bound.map(|bound| {
                    format!(", and none costs less than {}", problem.billing.money(bound))
                });
                spinner.set_message(format!(
                    "A plan for {}{}",
                    problem.billing.money(cost),
                    bound.unwrap_or_default()
                ));
            }
        };
        let solver = Solver::new(&problem, requirement).settings(settings);
        let solver = solver.threads(self.effort.threads()).on_progress(show);
        let answer = solver.solve().and_then(|answer| {
            let prices = if self.prices { solver.break_even(&answer)? } else { Vec::new() };
            let other_terms = if self.prices { solver.break_even_terms(&answer)? } else { None };
            Ok(Answer { prices, other_terms, cautions: cautions(&dataset.notes), ..answer })
        });
        spinner.finish_and_clear();
        let answer = answer?;
        if let Some(path) = &self.save_project {
            output::write_file(path, file::write(&dataset, &saved))?;
        }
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
