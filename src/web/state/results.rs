//! What the workers have found for the present data and settings, and nothing older.

use std::collections::HashMap;

use super::{Purpose, State};
use crate::analysis::Rated;
use crate::analysis::advice::Advice;
use crate::analysis::assess::{Assessment, Verdict};
use crate::analysis::frontier::Point;
use crate::analysis::portrait::Portrait;
use crate::input::{InputError, cautions};
use crate::job::{Job, Solution, Status, Tally, Task, Trial};
use crate::model::{Plan, Requirement};
use crate::report::{Answer, NewData};
use crate::settings::Settings;
use crate::workbench::{Checked, Swap};

/// All that decides a solve.
#[derive(Clone, PartialEq)]
pub struct Inputs {
    pub problem: u32,
    pub requirement: Requirement,
    pub settings: Settings,
}

impl Inputs {
    pub fn job(&self, task: Task) -> Job {
        Job::new(self.requirement, &self.settings, task)
    }

    pub fn unconstrained(&self) -> Self {
        let settings = Settings { constraints: Vec::new(), ..self.settings.clone() };
        Self { settings, ..*self }
    }
}

pub struct Check {
    pub plan: Plan,
    /// `None` while it is being read.
    pub outcome: Option<Result<Checked, InputError>>,
}

#[derive(Default)]
pub struct Results {
    pub(super) inputs: Option<Inputs>,
    pub(super) tally: Option<Tally>,
    pub(super) free_tally: Option<Tally>,
    /// What has been ordered, so that nothing is ordered twice.
    pub(super) ordered: Vec<Purpose>,
    /// Runs while other work waits for the proof.
    pub(super) head_start: Option<gloo::timers::callback::Timeout>,
    pub solution: Option<Solution>,
    /// The answer without pins and exclusions.
    pub free: Option<Solution>,
    pub stopped: bool,
    /// Stop came before the search had ended.
    pub cut_short: bool,
    pub refused: Option<String>,
    pub advice: Option<Advice>,
    pub frontier: Vec<Point>,
    /// Whether each share proved all its stairs.
    pub frontier_ends: Vec<bool>,
    pub trials: Vec<Trial>,
    pub assessments: HashMap<Plan, Assessment>,
    pub safest: Option<Rated>,
    pub assessing: f64,
    /// The shortlist, DDALS's other outputs, and an adopted plan.
    pub rated: HashMap<Plan, Rated>,
    pub portrait: Option<(Plan, Portrait)>,
    pub swaps: Option<(Purpose, Vec<Swap>)>,
    pub check: Option<Check>,
}

impl State {
    pub fn is_solving(&self) -> bool {
        self.is_on(|purpose| matches!(purpose, Purpose::Solve(_)))
    }

    pub fn purposes(&self) -> impl Iterator<Item = &Purpose> {
        self.crew.purposes()
    }

    pub fn is_on(&self, matches: impl Fn(&Purpose) -> bool) -> bool {
        self.purposes().any(matches)
    }

    pub fn adopted(&self) -> Option<Plan> {
        self.overview()?.plan_named(self.work.saved.adopted.as_ref()?)
    }

    /// The search's own plan, if it meets the target.
    pub fn cheapest(&self) -> Option<&Rated> {
        self.results.solution.as_ref()?.best.as_ref().filter(|best| best.feasible)
    }

    pub fn is_proven_cheapest(&self) -> bool {
        self.results.solution.as_ref().is_some_and(|solution| solution.status == Status::Optimal)
    }

    /// The plan on show: the adopted one, the safe one if that is asked for, or the search's own.
    pub fn shown(&self) -> Option<&Rated> {
        let own = self.results.solution.as_ref().and_then(|solution| solution.best.as_ref());
        match self.adopted() {
            Some(plan) => own.filter(|own| own.plan == plan).or(self.results.rated.get(&plan)),
            None => self.results.safest.as_ref().filter(|_| self.work.saved.settings.safe).or(own),
        }
    }

    /// The plan to buy: the cheapest found that is safe on new traffic.
    pub fn recommended(&self) -> Option<&Rated> {
        let is_safe = |rated: &&Rated| {
            self.results
                .assessments
                .get(&rated.plan)
                .is_some_and(|found| found.verdict == Verdict::Safe)
        };
        self.results.safest.as_ref().filter(is_safe).filter(|_| !self.is_solving())
    }

    pub fn portrait(&self) -> Option<&Portrait> {
        let (plan, portrait) = self.results.portrait.as_ref()?;
        (self.shown()?.plan == *plan).then_some(portrait)
    }

    pub fn assessment(&self) -> Option<&Assessment> {
        self.results.assessments.get(&self.shown()?.plan)
    }

    pub fn answer(&self) -> Option<Answer> {
        let (overview, requirement, solution) =
            (self.overview()?, self.requirement()?, self.results.solution.as_ref()?);
        let mut answer = Answer::new(solution, overview, requirement, &self.work.saved.settings);
        if self.adopted().is_some() && self.shown().is_none() {
            return None;
        }
        if let Some(shown) = self
            .shown()
            .filter(|shown| solution.best.as_ref().is_none_or(|own| own.plan != shown.plan))
        {
            answer.replace_plan(shown, overview);
        }
        answer.cautions = cautions(&overview.notes);
        answer.advice = self.results.advice.clone();
        answer.new_data =
            self.assessment().map(|assessment| NewData::new(assessment, &answer.plan, requirement));
        Some(answer)
    }
}
