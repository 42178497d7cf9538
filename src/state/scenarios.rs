//! Plans that are kept under names, and their figures on the present data.

use super::results::Review;
use super::{Purpose, State};
use crate::input::folded;
use crate::job::{Job, Task, Update};
use crate::model::saved::{Chosen, Saved, Scenario};
use crate::model::settings::Settings;
use crate::report::Names;

impl State {
    /// The plan on show, with what it was asked to meet.
    pub(super) fn scenario(&self, name: String) -> Option<Scenario> {
        let (answer, requirement) = (self.answer()?, self.typed_requirement()?);
        Some(Scenario {
            name,
            limit_ms: requirement.limit,
            target: requirement.target,
            dependence: requirement.dependence,
            settings: Settings { safe: false, ..answer.settings },
            plan: answer
                .plan
                .into_iter()
                .map(|pick| Chosen { segment: pick.segment, option: pick.option, case: pick.case })
                .collect(),
        })
    }

    pub(super) fn keep_scenario(&mut self, name: String) {
        let Some(scenario) = self.scenario(name) else { return };
        self.change(|saved| {
            match saved
                .scenarios
                .iter_mut()
                .find(|known| folded(&known.name) == folded(&scenario.name))
            {
                Some(known) => *known = scenario,
                None => saved.scenarios.push(scenario),
            }
        });
    }

    pub(super) fn open_scenario(&mut self, index: usize) {
        let (Some(scenario), Some(overview)) =
            (self.work.saved.scenarios.get(index), self.overview())
        else {
            return;
        };
        let names = |plan| overview.picks(&plan).into_iter().map(|pick| pick.option).collect();
        let mut work = self.work.clone();
        work.limit_is_suggested = false;
        work.saved = Saved {
            limit_ms: Some(scenario.limit_ms),
            target: Some(scenario.target),
            dependence: scenario.dependence,
            settings: scenario.settings.clone(),
            adopted: overview.plan_of(scenario).map(names),
            ..work.saved
        };
        self.accept(work);
    }

    pub fn review(&self, scenario: &Scenario) -> Option<&Review> {
        self.results.reviews.iter().find(|review| review.scenario == *scenario)
    }

    pub(super) fn review_job(&self, scenario: &Scenario) -> Option<Job> {
        let task = Task::Review(self.overview()?.plan_of(scenario)?);
        Some(Job::new(scenario.requirement().ok()?, &scenario.settings, task))
    }

    pub(super) fn unreviewed(&self) -> impl Iterator<Item = Purpose> {
        let is_due = |scenario: &&Scenario| {
            self.review(scenario).is_none_or(|review| review.assessment.is_none())
                && self.review_job(scenario).is_some()
        };
        let due = self.work.saved.scenarios.iter().filter(is_due);
        due.map(|scenario| Purpose::Review(Box::new(scenario.clone())))
    }

    pub(super) fn hear_review(&mut self, scenario: Scenario, update: Update) {
        let reviews = &mut self.results.reviews;
        match update {
            Update::Certified(mut plans) => {
                reviews.retain(|review| review.scenario != scenario);
                reviews.push(Review { scenario, certified: plans.remove(0), assessment: None });
            }
            Update::Assessment(assessment) => {
                if let Some(review) = reviews.iter_mut().find(|review| review.scenario == scenario)
                {
                    review.assessment = Some(assessment);
                }
            }
            _ => {}
        }
    }
}
