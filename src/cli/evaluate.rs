use std::path::{Path, PathBuf};

use serde::Serialize;

use super::load::{Input, comma_list};
use super::search_flags::{Judging, Limit};
use super::{Failure, Outcome, output};
use crate::analysis::{Confidence, Rated};
use crate::confidence::certify::Effort;
use crate::confidence::{Evaluation, union};
use crate::model::{AllowedRisk, Instance, Plan, Problem, Segment};
use crate::random;
use crate::report::Names;
use crate::settings::Settings;
use crate::study::generate::{Judge, World};
use crate::words::{self, money};

#[derive(clap::Args)]
pub struct Evaluate {
    #[command(flatten)]
    limit: Limit,
    /// One option per segment, in order; or SEGMENT/OPTION for each, in any order
    #[arg(long, value_name = "OPTION,...", allow_hyphen_values = true)]
    plan: String,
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
}

fn find_plan(problem: &Problem, text: &str) -> Result<Plan, Failure> {
    let names = comma_list(text);
    if names.len() != problem.segments.len() {
        return Err(format!(
            "the plan names {}, but the input has {}",
            words::counted(names.len() as u64, "option"),
            words::counted(problem.segments.len() as u64, "segment")
        )
        .into());
    }
    let find = |(segment, name): (&Segment, &String)| {
        let labelled = || {
            segment
                .options
                .iter()
                .position(|option| names.contains(&format!("{}/{}", segment.name, option.name)))
        };
        let found =
            segment.options.iter().position(|option| option.name == *name).or_else(labelled);
        found.ok_or_else(|| format!("segment “{}” has no option “{name}”", segment.name).into())
    };
    problem.segments.iter().zip(&names).map(find).collect()
}

fn real_confidence(
    path: &Path,
    problem: &Problem,
    plan: &[usize],
    limit: f64,
) -> Result<f64, Failure> {
    let unreadable = |error: &dyn ToString| {
        format!("can't read the laws in {}: {}", path.display(), error.to_string())
    };
    let text = std::fs::read_to_string(path).map_err(|error| unreadable(&error))?;
    let mut world: World = serde_json::from_str(&text).map_err(|error| unreadable(&error))?;
    let chosen = problem.picks(plan).into_iter().map(|pick| {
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
        let plan = find_plan(&problem, &self.plan)?;
        let mut settings = Settings::default();
        self.judging.apply(&mut settings);
        settings.check()?;

        let (single, only) =
            (Instance::new(&problem, requirement).only(&plan), vec![0; plan.len()]);
        let (confidence, confidence_bounds) = if settings.evaluator == Evaluation::Convolution {
            let found = Rated::new(&single, &only, Effort::Report).confidence;
            (found.value, Some([found.low, found.high]))
        } else {
            // With every risk allowed, no evaluator stops early.
            let single = single.with_allowed(AllowedRisk::new(1.0));
            let confidence = 1.0
                - settings
                    .evaluator
                    .build(&single, settings.draws, random::stream(self.seed, 1))?
                    .risk(&only, &[]);
            let bounds = match settings.evaluator {
                Evaluation::Exact => Some([confidence; 2]),
                Evaluation::Bernstein | Evaluation::Hoeffding => Some([confidence, 1.0]),
                _ => None,
            };
            (confidence, bounds)
        };
        let guarantee = union::certify(&single.samples(&only), single.limit, single.allowed);
        let is_priced = problem
            .picks(&plan)
            .iter()
            .all(|pick| !unpriced.contains(&format!("{}/{}", pick.segment, pick.option)));
        let real = self
            .laws
            .as_deref()
            .map(|path| real_confidence(path, &problem, &plan, requirement.limit))
            .transpose()?;
        let found = Evaluated {
            cost: is_priced.then(|| problem.cost(&plan)),
            confidence,
            any_dependence: Confidence::new(guarantee, single.allowed).low,
            confidence_bounds,
            real_confidence: real,
        };
        if self.json {
            output::json(&found)?;
        } else {
            output::print(found.text(settings.evaluator, requirement.limit))?;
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
        let shown =
            words::confidence(self.confidence_bounds.map_or(self.confidence, |[low, _]| low), 1.0);
        let real = self.real_confidence.map_or(String::new(), |real| {
            format!("Under the true laws it delivers {}.\n", words::confidence(real, 1.0))
        });
        format!(
            "This plan {cost}delivers {how}{shown} of the measured packets within {limit} ms.\nIf the segments slow down together, at least {} is guaranteed.\n{real}",
            words::confidence(self.any_dependence, 1.0)
        )
    }
}
