//! The paper's experiments. Each run of a case with a seed stands alone and yields rows of one
//! shape, so that any subset can be run anywhere and the rows joined.

mod calibration;
mod evaluators;
mod run;
mod searches;
pub mod summary;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use run::Run;
pub use run::{Record, Study};

use super::cases::{BENCHMARKS, Benchmark, Drawn, TARGET};
use super::generate::Family;
use super::judge::Judge;
use crate::compile;
use crate::model::Requirement;
use crate::model::settings::Settings;
use crate::study::StudyError;

pub struct Case {
    family: Family,
    benchmark: &'static Benchmark,
    limit: f64,
}

impl Case {
    /// As in `app-ls4@70`.
    pub fn name(&self) -> String {
        format!("{}-{}@{}", self.family.name(), self.benchmark.name, self.limit)
    }

    /// The cases whose names contain one of the patterns, or the study's usual ones.
    pub fn matching(study: Study, patterns: &[String]) -> Result<Vec<Self>, StudyError> {
        let usual: Vec<String> =
            study.usual_cases().iter().map(|&pattern| pattern.into()).collect();
        let patterns = if patterns.is_empty() { &usual } else { patterns };
        let own_families = |pattern: &String| {
            study == Study::Calibration
                || ["heavy", "bursty", "drifting"].iter().any(|name| pattern.contains(name))
        };
        let mut cases = Vec::new();
        for family in [Family::Lab, Family::App, Family::Heavy, Family::Bursty, Family::Drifting] {
            for benchmark in &BENCHMARKS {
                cases.extend(benchmark.limits(family).map(|limit| Self {
                    family,
                    benchmark,
                    limit,
                }));
            }
        }
        let matches = |case: &Self, pattern: &String| {
            case.name().contains(&pattern.to_lowercase())
                && (matches!(case.family, Family::Lab | Family::App) || own_families(pattern))
        };
        if let Some(pattern) =
            patterns.iter().find(|pattern| !cases.iter().any(|case| matches(case, pattern)))
        {
            return Err(StudyError::UnknownCase(pattern.clone()));
        }
        cases.retain(|case| patterns.iter().any(|pattern| matches(case, pattern)));
        Ok(cases)
    }
}

pub struct Experiment<'a> {
    pub study: Study,
    pub cases: Vec<Case>,
    pub seeds: Vec<u64>,
    pub instance_seed: u64,
    pub settings: &'a Settings,
}

impl Experiment<'_> {
    pub fn runs(&self) -> usize {
        self.cases.len() * self.seeds.len()
    }

    /// Calls `tick` after each run. The rows come in the same order on any number of threads.
    pub fn conduct(
        &self,
        threads: usize,
        tick: &(dyn Fn() + Sync),
    ) -> Result<Vec<Record>, StudyError> {
        let draws: Vec<OnceLock<Result<Drawn, StudyError>>> =
            self.cases.iter().map(|_| OnceLock::new()).collect();
        let results: Vec<OnceLock<Result<Vec<Record>, StudyError>>> =
            (0..self.runs()).map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let work = || {
            while let Some(index) =
                Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < results.len())
            {
                let case = index / self.seeds.len();
                let result = results[index].get_or_init(|| {
                    self.run(&self.cases[case], self.seeds[index % self.seeds.len()], &draws[case])
                });
                if result.is_err() {
                    next.fetch_max(results.len(), Ordering::Relaxed);
                }
                tick();
            }
        };
        std::thread::scope(|scope| (0..threads.max(1)).for_each(|_| drop(scope.spawn(work))));
        let finished = results.into_iter().filter_map(OnceLock::into_inner);
        Ok(finished.collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn run(
        &self,
        case: &Case,
        seed: u64,
        shared: &OnceLock<Result<Drawn, StudyError>>,
    ) -> Result<Vec<Record>, StudyError> {
        let fresh = OnceLock::new();
        let (cell, draw_seed) = if self.study == Study::Calibration {
            (&fresh, crate::numeric::random::mix(self.instance_seed, seed))
        } else {
            (shared, self.instance_seed)
        };
        let drawn = cell
            .get_or_init(|| case.benchmark.draw(case.family, draw_seed))
            .as_ref()
            .map_err(Clone::clone)?;
        let requirement = Requirement::new(case.limit, TARGET)?;
        let mut run = Run {
            drawn,
            instance: compile::instance(&drawn.problem, requirement, &Settings::default()),
            judge: Judge::new(&drawn.world, case.limit),
            settings: Settings { seed, ..self.settings.clone() },
            template: Record {
                study: self.study,
                case: case.name(),
                variant: String::new(),
                seed,
                metric: String::new(),
                value: 0.0,
            },
            records: Vec::new(),
        };
        let outcome = match self.study {
            Study::Main => searches::main(&mut run),
            Study::Models => searches::models(&mut run),
            Study::Ablation => searches::ablation(&mut run),
            Study::Lambda => searches::lambda(&mut run),
            Study::Iterations => searches::iterations(&mut run),
            Study::Accuracy => evaluators::accuracy(&mut run),
            Study::Screening => evaluators::screening(&mut run),
            Study::SampleSizes => evaluators::sample_sizes(&mut run),
            Study::Calibration => calibration::run(&mut run, requirement),
        };
        outcome
            .map(|()| run.records)
            .map_err(|error| StudyError::InCase { case: case.name(), source: Box::new(error) })
    }
}
