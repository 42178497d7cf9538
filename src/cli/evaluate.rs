use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::answer_text::cases_table;
use super::load::{self, Input, comma_list};
use super::search_flags::{Judging, Limit, fraction, further};
use super::{Failure, Outcome, output};
use crate::analysis::{Further, InCase};
use crate::library::Solver;
use crate::model::Dependence;
use crate::model::settings::{Evaluation, Settings};
use crate::model::{Billing, Problem, Requirement, Segment, SolveError};
use crate::numeric::display;
use crate::report::{Names, Pick};
use crate::study::generate::World;
use crate::study::judge::Judge;

#[derive(clap::Args)]
pub struct Evaluate {
    #[command(flatten)]
    limit: Limit,
    /// What each case must meet, unless it has a target of its own [default: 0.99]
    #[arg(long, value_parser = fraction)]
    target: Option<f64>,
    /// One option per segment, in order; or SEGMENT/OPTION[@CASE] for each, in any order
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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cases: Vec<InCase>,
    #[serde(skip_serializing_if = "Option::is_none")]
    broken_rule: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    quoted: Vec<Pick>,
    #[serde(skip_serializing_if = "Option::is_none")]
    estimated: Option<bool>,
}

/// An option for each of the problem's segments: by its place, by the place of its name among the
/// segments' names, or labelled with its segment and perhaps its case.
fn option_names(problem: &Problem, text: &str) -> Result<Vec<String>, Failure> {
    let (given, mut used) = (comma_list(text), HashSet::new());
    let mut names: Vec<&String> = problem.segments().iter().map(|own| &own.name).collect();
    names.dedup();
    // What one case buys takes no place among the others.
    let is_for_a_case = |text: &str| {
        problem.segments().iter().any(|own| {
            let rest = text.strip_prefix(&own.name).and_then(|rest| rest.strip_prefix('/'));
            rest.zip(own.case()).is_some_and(|(rest, case)| rest.ends_with(&format!("@{case}")))
        })
    };
    let general: Vec<usize> = (0..given.len()).filter(|&at| !is_for_a_case(&given[at])).collect();
    let mut choose = |(place, segment): (usize, &Segment)| {
        let place = match general.len() {
            count if count == problem.segments().len() => Some(place),
            count => names
                .iter()
                .position(|name| **name == segment.name)
                .filter(|_| count == names.len()),
        };
        let placed = place.map(|place| (general[place], given[general[place]].clone()));
        let labelled = |case: String| {
            segment.options.iter().find_map(|own| {
                let label = format!("{}/{}{case}", segment.name, own.name);
                Some((given.iter().position(|name| *name == label)?, own.name.clone()))
            })
        };
        let (place, name) = (segment.case().and_then(|case| labelled(format!("@{case}"))))
            .or_else(|| placed.clone().filter(|own| segment.find(&own.1).is_ok()))
            .or_else(|| labelled(String::new()))
            .or(placed)?;
        used.insert(place);
        Some(name)
    };
    let chosen: Option<Vec<String>> =
        problem.segments().iter().enumerate().map(&mut choose).collect();
    let chosen = chosen.filter(|_| given.len() == names.len() || !problem.cases.is_empty());
    let chosen =
        chosen.ok_or(SolveError::PlanLength { named: given.len(), segments: names.len() })?;
    problem.select(&chosen)?;
    match (0..given.len()).find(|place| !used.contains(place)) {
        Some(place) => Err(format!(
            "the plan names “{}”, which is no option that it has room for",
            given[place]
        )
        .into()),
        None => Ok(chosen),
    }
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
        let requirement = self.limit.requirement(self.target, &dataset)?;
        let (legs, rollout, mut unpriced) = (dataset.legs(), &dataset.rollout, Vec::new());
        for entry in dataset
            .entries
            .iter_mut()
            .zip(legs)
            .filter_map(|(entry, legs)| legs.is_none().then_some(entry))
            .filter(|own| own.cost.is_none() && !rollout.has_case_prices(&own.segment))
        {
            unpriced.push(entry.label());
            entry.cost = Some(0.0.into());
        }
        let problem = load::problem(&dataset)?;
        let names = option_names(&problem, &self.plan)?;
        let picks = problem.all_picks(&problem.select(&names)?);
        let saved = dataset.saved.take().unwrap_or_default();
        let also = if self.also.is_empty() { saved.settings.also } else { self.also };
        let mut settings = Settings { seed: self.seed, also, ..Settings::default() };
        self.judging.apply(&mut settings);
        let evaluator = settings.evaluator;
        let figures = Solver::new(&problem, requirement).settings(settings).evaluate(&names)?;

        let is_priced =
            |pick: &Pick| !unpriced.contains(&format!("{}/{}", pick.segment, pick.option));
        if self.laws.is_some() && !problem.cases.is_empty() {
            return Err("--laws is for one path, and has no place for cases".into());
        }
        let real =
            self.laws.as_deref().map(|path| real_confidence(path, &picks, requirement.limit));
        let found = Evaluated {
            cost: picks.iter().all(is_priced).then_some(figures.cost),
            confidence: figures.confidence,
            any_dependence: figures.any_dependence,
            confidence_bounds: figures.confidence_bounds,
            real_confidence: real.transpose()?,
            also: figures.also,
            cases: figures.cases,
            broken_rule: figures
                .broken_rule
                .map(|index| problem.rules[index].among(&problem.rules)),
            estimated: (!problem.spans.is_empty()).then(|| picks.iter().any(|pick| pick.estimated)),
            quoted: picks.into_iter().filter(|pick| pick.quoted).collect(),
        };
        if self.json {
            output::json(&found)?;
        } else {
            output::print(found.text(evaluator, requirement.limit, &problem.billing))?;
        }
        Ok(Outcome::Answered)
    }
}

impl Evaluated {
    fn text(&self, evaluator: Evaluation, limit: f64, billing: &Billing) -> String {
        let binding = self.cases.iter().find(|own| own.binds);
        let limit = binding
            .map_or(format!("{limit} ms"), |own| format!("{} ms in {}", own.limit_ms, own.case));
        let cost = self.cost.map_or(String::new(), |cost| {
            format!("costs {}{} and ", billing.money(cost), billing.span())
        });
        let measured = if self.estimated == Some(true) { "" } else { "the measured " };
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
            .chain(
                (self.estimated == Some(true))
                    .then(|| "That is an estimate, worked out from other measurements.\n".into()),
            )
            .chain(self.broken_rule.iter().map(|rule| format!("It breaks the rule that {rule}.\n")))
            .chain(
                self.quoted.iter().map(|pick| format!("{} is taken at its word.\n", pick.label())),
            )
            .collect();
        format!(
            "This plan {cost}delivers {how}{shown} of {measured}packets within {limit}.\nIf the segments slow down together, at least {} is guaranteed.\n{remarks}{real}{}",
            display::confidence(self.any_dependence, 1.0),
            cases_table(&self.cases, Dependence::Independent, None)
        )
    }
}
