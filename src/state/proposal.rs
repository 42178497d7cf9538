//! The review of files that would change the work, and what becomes of its plan.

use super::page::Loaded;
use super::results::{Inputs, Review};
use super::worker_queue::Order;
use super::{Origin, Purpose, State};
use crate::input::Note;
use crate::job::{Job, Tally, Task, Update};
use crate::model::saved::Scenario;
use crate::model::settings::{Method, Settings};
use crate::project::{Changes, Merge, Work};
use crate::report::Answer;
use crate::worker::{Intake, Overview, ProblemId, Request};

/// A review must not keep the reader from the user's next step.
const FORECAST_SECONDS: f64 = 1.5;

/// What the first trial would make of the work.
pub struct Proposal {
    pub changes: Changes,
    pub(super) batch: String,
    /// What the reader was asked.
    pub(super) request: Request,
    pub(super) loaded: Loaded,
}

#[derive(Clone, Copy)]
pub enum Decision {
    Merge(Merge),
    Apply,
    OpenAsNewWork,
    Dismiss,
}

/// The plans on a proposal's data.
pub struct Forecast {
    problem: ProblemId,
    chosen: Option<Scenario>,
    review: Option<Review>,
    tally: Tally,
}

/// What the last change of files did.
pub struct Recap {
    pub text: String,
    /// The plan that was on show before it.
    pub plan: Option<Scenario>,
}

impl Review {
    fn answer(&self, overview: &Overview) -> Option<Answer> {
        let (scenario, nothing) = (&self.scenario, Tally::default().solution());
        let mut answer =
            Answer::new(&nothing, overview, scenario.requirement().ok()?, &scenario.settings);
        answer.replace_plan(&self.certified, overview);
        self.assessment.iter().for_each(|found| answer.take_assessment(found));
        Some(answer)
    }
}

impl State {
    pub fn proposal(&self) -> Option<&Proposal> {
        self.proposed
            .as_ref()
            .filter(|own| self.trials.front().is_some_and(|trial| trial.is_about(&own.batch)))
    }

    /// The files under review, and what is to become of the samples that they renew.
    pub fn proposed_files(&self) -> Option<(String, Merge)> {
        let Some(Intake::Add { batch, merge, .. }) = &self.trials.front()?.intake else {
            return None;
        };
        Some((batch.title()?, *merge))
    }

    /// What the reader assumed of the files under review, and not of the present ones.
    pub fn new_cautions(&self) -> Vec<String> {
        let Some((proposal, present)) = self.proposal().zip(self.overview()) else {
            return Vec::new();
        };
        let is_new = |note: &&Note| {
            note.is_caution && present.notes.iter().all(|known| known.text != note.text)
        };
        proposal.loaded.overview.notes.iter().filter(is_new).map(ToString::to_string).collect()
    }

    /// How many drops wait behind the one under review.
    pub fn later_drops(&self) -> usize {
        self.trials.len().saturating_sub(1)
    }

    pub(super) fn decide(&mut self, decision: Decision) {
        let is_open = self.proposal().is_some();
        let Some(trial) = self.trials.front_mut().filter(|_| is_open) else { return };
        match (decision, &mut trial.intake) {
            (Decision::Merge(chosen), Some(Intake::Add { merge, .. })) => *merge = chosen,
            (Decision::Merge(_), _) => {}
            (Decision::Apply, _) => trial.is_approved = true,
            (Decision::OpenAsNewWork, _) => {
                (trial.origin, trial.base, self.proposed) =
                    (Origin::Opened, Some(Work::default()), None)
            }
            (Decision::Dismiss, _) => drop(self.trials.pop_front()),
        }
    }

    fn chosen_plan(&self) -> Option<Scenario> {
        self.cheapest().map(drop).or(self.adopted().map(drop))?;
        self.scenario(String::new()).filter(|_| !self.is_solving())
    }

    pub(super) fn recap_of(&self, changes: &Changes) -> Recap {
        let plan = self.chosen_plan().filter(|_| !changes.only_adds());
        Recap { text: changes.in_short(), plan }
    }

    /// The plan from before the last change of files, on the present data.
    pub fn earlier_plan(&self) -> Option<Answer> {
        self.review(self.recap.as_ref()?.plan.as_ref()?)?.answer(self.overview()?)
    }

    fn forecast(&self) -> Option<(&Forecast, &Overview)> {
        let loaded = &self.proposal().filter(|_| self.reading.is_none())?.loaded;
        Some((
            self.results.forecast.as_ref().filter(|own| own.problem == loaded.id)?,
            &loaded.overview,
        ))
    }

    /// The plan on show, on the proposed data.
    pub fn forecast_of_chosen(&self) -> Option<Answer> {
        let (forecast, overview) = self.forecast()?;
        forecast.review.as_ref()?.answer(overview)
    }

    pub fn forecast_of_best(&self) -> Option<Answer> {
        let (forecast, overview) = self.forecast().filter(|own| own.0.tally.is_settled())?;
        Some(Answer::new(
            &forecast.tally.solution(),
            overview,
            self.typed_requirement()?,
            &self.work.saved.settings,
        ))
    }

    pub(super) fn order_forecast(&mut self, inputs: &Inputs) {
        let Some(Proposal { loaded, .. }) = self.proposal().filter(|_| self.reading.is_none())
        else {
            return;
        };
        let chosen = self.chosen_plan();
        let is_asked = |own: &Forecast| own.problem == loaded.id && own.chosen == chosen;
        let Some(problem) = loaded
            .problem
            .clone()
            .filter(|_| !self.results.forecast.as_ref().is_some_and(is_asked))
        else {
            return;
        };
        let (id, time_limit) = (loaded.id, inputs.settings.time_limit.min(FORECAST_SECONDS));
        let settings = Settings { time_limit, method: Method::Auto, ..inputs.settings.clone() };
        let plan = chosen.as_ref().and_then(|own| loaded.overview.plan_of(own));
        let tasks = [
            plan.map(|plan| (Purpose::ForecastChosen, Task::Review(plan))),
            Some((Purpose::ForecastBest, Task::Solve)),
        ];
        self.pool.reader.forget(Purpose::is_forecast);
        for (purpose, task) in tasks.into_iter().flatten() {
            let request =
                Request::Run { problem: id, job: Job::new(inputs.requirement, &settings, task) };
            self.pool.reader.push(Order { purpose, request, attachments: vec![problem.clone()] });
        }
        self.results.forecast =
            Some(Forecast { problem: id, chosen, review: None, tally: Tally::default() });
    }
}

impl Forecast {
    pub(super) fn hear(&mut self, purpose: &Purpose, update: Update) {
        match (update, &mut self.review) {
            (update, _) if *purpose == Purpose::ForecastBest => self.tally.record(0, update),
            (Update::Certified(mut plans), review) => {
                *review = self.chosen.clone().zip(plans.pop()).map(|(scenario, certified)| Review {
                    scenario,
                    certified,
                    assessment: None,
                })
            }
            (Update::Assessment(found), Some(review)) => review.assessment = Some(found),
            _ => {}
        }
    }
}
