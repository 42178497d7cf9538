use std::path::{Path, PathBuf};

use serde::Serialize;

use super::load::{Input, comma_list};
use super::search_flags::{Judging, Limit, further};
use super::{Failure, Outcome, output};
use crate::analysis::Further;
use crate::library::Solver;
use crate::model::settings::{Evaluation, Settings};
use crate::model::{Problem, Requirement};
use crate::numeric::display::{self, money};
use crate::report::{Names, Pick};
use crate::study::generate::World;
use crate::study::judge::Judge;

#[derive(clap::Args)]
pub struct Evaluate {
    #[command(flatten)]
    limit: Limit,
    /// One option per segment, in order; or SEGMENT/OPTION for each, in any order
    #[arg(long, value_name = "OPTION,...", allow_hyphen_values = true)]
    plan: String,
    /// A further requirement, such as 30@0.9999
    #[arg(long, value_name = "MS@TARGET", value_parser = further)]
    also: Vec<Requirement>,
    #[command(flatten)]
    judging: Judging,
    /// The seed for Monte Carlo
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The true laws from `ddals generate`, to give the real confidence too
    #[arg(long, value_name = "FILE")]
    laws: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Evaluated {
    /// New measurements may come without costs.
    cost: Option<f64>,
    confidence: f64,
    any_dependence: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    confidence_bounds: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    real_confidence: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    also: Vec<Further>,
    #[serde(skip_serializing_if = "Option::is_none")]
    broken_rule: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    quoted: Vec<Pick>,
}

/// A name for each segment in order, with any `SEGMENT/OPTION` put in its place.
fn option_names(problem: &Problem, text: &str) -> Vec<String> {
    let given = comma_list(text);
    let mut names = given.clone();
    for (segment, name) in problem.segments.iter().zip(&mut names) {
        let is_labelled = |option: &&String| given.contains(&format!("{}/{option}", segment.name));
        let labelled = segment.options.iter().map(|option| &option.name).find(is_labelled);
        if let Some(option) = labelled.filter(|_| segment.find(name).is_err()) {
            name.clone_from(option);
        }
    }
    names
}

fn real_confidence(path: &Path, plan: &[Pick], limit: f64) -> Result<f64, Failure> {
    let unreadable = |error: &dyn ToString| {
        format!("can't read the laws in {}: {}", path.display(), error.to_string())
    };
    let text = std::fs::read_to_string(path).map_err(|error| unreadable(&error))?;
    let mut world: World = serde_json::from_str(&text).map_err(|error| unreadable(&error))?;
    let chosen = plan.iter().map(|pick| {
        let mut segment =
            world.segments.iter().find(|segment| segment.name == pick.segment).cloned();
        segment.iter_mut().for_each(|segment| {
            segment.options.retain(|option| option.name == pick.option && option.law.is_valid())
        });
        segment.filter(|segment| !segment.options.is_empty()).ok_or_else(|| {
            unreadable(&format!("it has no valid law for {}/{}", pick.segment, pick.option))
        })
    });
    world.segments = chosen.collect::<Result<_, _>>()?;
    Ok(Judge::new(&world, limit).confidence(&vec![0; plan.len()])?)
}

impl Evaluate {
    pub fn run(self) -> Result<Outcome, Failure> {
        let mut dataset = self.input.load_aloud()?;
        let requirement = self.limit.requirement(None, &dataset)?;
        let unpriced: Vec<String> = dataset
            .entries
            .iter()
            .filter(|entry| entry.cost.is_none())
            .map(|entry| entry.label())
            .collect();
        dataset.entries.iter_mut().for_each(|entry| entry.cost = entry.cost.or(Some(0.0)));
        let problem = dataset.problem()?;
        let names = option_names(&problem, &self.plan);
        let picks = problem.picks(&problem.select(&names)?);
        let saved = dataset.saved.take().unwrap_or_default();
        let also = if self.also.is_empty() { saved.settings.also } else { self.also };
        let mut settings = Settings { seed: self.seed, also, ..Settings::default() };
        self.judging.apply(&mut settings);
        let evaluator = settings.evaluator;
        let figures = Solver::new(&problem, requirement).settings(settings).evaluate(&names)?;

        let is_priced =
            |pick: &Pick| !unpriced.contains(&format!("{}/{}", pick.segment, pick.option));
        let real =
            self.laws.as_deref().map(|path| real_confidence(path, &picks, requirement.limit));
        let found = Evaluated {
            cost: picks.iter().all(is_priced).then_some(figures.cost),
            confidence: figures.confidence,
            any_dependence: figures.any_dependence,
            confidence_bounds: figures.confidence_bounds,
            real_confidence: real.transpose()?,
            also: figures.also,
            broken_rule: figures
                .broken_rule
                .map(|index| problem.rules[index].among(&problem.rules)),
            quoted: picks.into_iter().filter(|pick| pick.quoted).collect(),
        };
        if self.json {
            output::json(&found)?;
        } else {
            output::print(found.text(evaluator, requirement.limit))?;
        }
        Ok(Outcome::Answered)
    }
}

impl Evaluated {
    fn text(&self, evaluator: Evaluation, limit: f64) -> String {
        let cost = self.cost.map_or(String::new(), |cost| format!("costs {} and ", money(cost)));
        let how = match evaluator {
            Evaluation::Bernstein | Evaluation::Hoeffding => "at least ",
            Evaluation::MonteCarlo | Evaluation::AcceleratedMonteCarlo => "about ",
            _ => "",
        };
        let shown = display::confidence(
            self.confidence_bounds.map_or(self.confidence, |[low, _]| low),
            1.0,
        );
        let real = self.real_confidence.map_or(String::new(), |real| {
            format!("Under the true laws it delivers {}.\n", display::confidence(real, 1.0))
        });
        let further = self.also.iter().map(|one| {
            format!(
                "Within {} ms it delivers {}.\n",
                one.limit_ms,
                display::confidence(one.confidence_bounds[0], one.target)
            )
        });
        let remarks: String = further
            .chain(self.broken_rule.iter().map(|rule| format!("It breaks the rule that {rule}.\n")))
            .chain(
                self.quoted.iter().map(|pick| format!("{} is taken at its word.\n", pick.label())),
            )
            .collect();
        format!(
            "This plan {cost}delivers {how}{shown} of the measured packets within {limit} ms.\nIf the segments slow down together, at least {} is guaranteed.\n{remarks}{real}",
            display::confidence(self.any_dependence, 1.0)
        )
    }
}
