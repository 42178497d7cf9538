//! The flags that say what is required and how to search. Each overrules a project's own setting.

use super::Failure;
use super::load::find_purchase;
use crate::input::Dataset;
use crate::job::runner;
use crate::model::settings::Evaluation;
use crate::model::settings::{Constraint, Settings, Stance};
use crate::model::{Margin, Requirement};
use crate::numeric::decimal;

/// `0.99`, or `99%`.
pub fn fraction(text: &str) -> Result<f64, String> {
    let (number, power) = text.strip_suffix('%').map_or((text, 0), |number| (number, -2));
    let value = decimal::shift(
        number
            .trim()
            .parse()
            .map_err(|_| "write a fraction such as 0.99, or a percentage such as 99%")?,
        power,
    );
    if value > 1.0 && power == 0 {
        Err(format!("write a fraction such as 0.99, or {text}% with its sign"))
    } else {
        Ok(value)
    }
}

pub fn further(text: &str) -> Result<Requirement, String> {
    let form = "write a limit in ms and a target, such as 30@0.9999";
    let (limit, target) = text.split_once('@').ok_or(form)?;
    let limit = limit.trim().trim_end_matches("ms").trim().parse().map_err(|_| form)?;
    Requirement::new(limit, fraction(target)?).map_err(|error| error.to_string())
}

/// `10%,5x` in either order, one of the two, or `steady`.
pub fn margin(text: &str) -> Result<Margin, String> {
    let form = "write how much longer delays may be and how many times the misses, as in 10%,5x; or steady";
    if text.trim().eq_ignore_ascii_case("steady") {
        return Ok(Margin::STEADY);
    }
    let (mut percent, mut misses) = (None, None);
    for part in text.split(',').map(str::trim) {
        let (place, number) = match part.strip_suffix('%') {
            Some(number) => (&mut percent, number),
            None => (&mut misses, part.strip_suffix(['x', 'X', '×']).ok_or(form)?),
        };
        if place.replace(number.trim().parse::<f64>().map_err(|_| form)?).is_some() {
            return Err(form.into());
        }
    }
    Margin::new(decimal::shift(percent.unwrap_or(0.0), -2), misses.unwrap_or(1.0))
        .map_err(|error| error.to_string())
}

#[derive(clap::Args)]
pub struct Limit {
    /// The delay limit in ms; needed unless a project gives it
    #[arg(long, value_name = "MS", allow_negative_numbers = true)]
    limit: Option<f64>,
}

impl Limit {
    /// For a goal that ignores it.
    pub fn or_any(&self) -> Self {
        Self { limit: self.limit.or(Some(0.0)) }
    }

    pub fn requirement(
        &self,
        target: Option<f64>,
        dataset: &Dataset,
    ) -> Result<Requirement, Failure> {
        let saved = dataset.saved.clone().unwrap_or_default();
        // No case follows it where each has its own, and so any of theirs will do.
        let own = &dataset.rollout.requirements;
        let spare = own.first().filter(|_| own.len() == dataset.cases().len());
        let limit = self
            .limit
            .or(saved.limit_ms)
            .or(spare.map(|own| own.limit_ms))
            .ok_or("give the delay limit in ms, as in --limit 20")?;
        Ok(Requirement::new(limit, target.or(saved.target).unwrap_or(Requirement::USUAL_TARGET))?
            .under(saved.dependence))
    }
}

#[derive(clap::Args)]
pub struct Judging {
    /// How plans are judged [default: convolution]
    #[arg(long)]
    evaluator: Option<Evaluation>,
    /// Draws per Monte Carlo evaluation [default: 1000000]
    #[arg(long, value_name = "N")]
    draws: Option<u32>,
}

impl Judging {
    pub fn apply(&self, settings: &mut Settings) {
        settings.evaluator = self.evaluator.unwrap_or(settings.evaluator);
        settings.draws = self.draws.unwrap_or(settings.draws);
    }
}

#[derive(clap::Args)]
pub struct Tuning {
    /// Standard deviations in the surrogate weight [default: 5]
    #[arg(long, value_name = "λ")]
    lambda: Option<f64>,
    /// DDALS's rounds of local search [default: 30]
    #[arg(long, value_name = "N")]
    iterations: Option<u32>,
}

impl Tuning {
    pub fn apply(&self, settings: &mut Settings) {
        settings.lambda = self.lambda.unwrap_or(settings.lambda);
        settings.iterations = self.iterations.unwrap_or(settings.iterations);
    }
}

#[derive(clap::Args)]
pub struct Effort {
    /// Seconds for a search [default: 10]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
    /// How many threads to use [default: one per core; a solve uses at most 4]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Effort {
    pub fn apply(&self, settings: &mut Settings) {
        settings.time_limit = self.time_limit.unwrap_or(settings.time_limit);
    }

    pub fn threads(&self) -> usize {
        self.threads.map_or_else(runner::cores, usize::from)
    }
}

#[derive(clap::Args)]
pub struct WhatIf {
    /// An option that the plan must take
    #[arg(long, value_name = "SEGMENT/OPTION[@CASE]")]
    pin: Vec<String>,
    /// An option that the plan must not take
    #[arg(long, value_name = "SEGMENT/OPTION[@CASE]")]
    exclude: Vec<String>,
    /// A further requirement, such as 30@0.9999
    #[arg(long, value_name = "MS@TARGET", value_parser = further)]
    also: Vec<Requirement>,
    /// No plan may cost more
    #[arg(long, value_name = "COST", allow_negative_numbers = true)]
    budget: Option<f64>,
}

impl WhatIf {
    /// The project's settings or the defaults, with these flags.
    pub fn settings(&self, dataset: &Dataset) -> Result<Settings, Failure> {
        let mut settings = dataset.saved.clone().unwrap_or_default().settings;
        if !self.also.is_empty() {
            settings.also.clone_from(&self.also);
        }
        settings.budget = self.budget.or(settings.budget);
        let mut given = Vec::new();
        for (names, rule) in [(&self.pin, Stance::Pin), (&self.exclude, Stance::Exclude)] {
            for name in names {
                let (found, case) = find_purchase(dataset, name)?;
                given.push(Constraint {
                    segment: found.segment.unwrap_or_default(),
                    option: found.option,
                    rule,
                    case,
                });
            }
        }
        settings.constraints.retain(|saved| !given.iter().any(|flag| flag.overrules(saved)));
        settings.constraints.extend(given);
        Ok(settings)
    }
}
