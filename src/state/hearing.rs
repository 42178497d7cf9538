//! Takes in what the workers have found.

use super::{Check, Purpose, State};

use crate::job::{SafePlan, Safety, Update};
use crate::numeric::order::SharedSort;
use crate::worker::Reply;

impl State {
    pub(super) fn hear_result(&mut self, purpose: Purpose, reply: Reply) {
        match (purpose, reply) {
            (purpose, Reply::Update(update)) => self.hear_update(purpose, update),
            (Purpose::Check(plan), Reply::Checked(checked)) => {
                self.results.check = Some(Check { plan, outcome: Some(Ok(checked)) })
            }
            (Purpose::Check(plan), Reply::Refused(error)) => {
                self.results.check = Some(Check { plan, outcome: Some(Err(error)) })
            }
            (_, Reply::Refused(error)) => {
                self.stop();
                self.notice = Some(format!("A background worker could not go on. {error}"));
            }
            _ => {}
        }
    }

    fn hear_update(&mut self, purpose: Purpose, update: Update) {
        let (goal, results) = (self.work.saved.settings.goal, &mut self.results);
        match (purpose, update) {
            (purpose, update) if purpose.is_forecast() => {
                if let Some(forecast) = &mut results.forecast {
                    forecast.hear(&purpose, update)
                }
            }
            (Purpose::Solve(_), Update::Refused(reason)) => results.refused = Some(reason),
            (Purpose::SolveSafe(_), Update::Refused(reason)) => {
                results.refusals.push((Purpose::ChooseSafe, reason))
            }
            (purpose, Update::Refused(reason)) => results.refusals.push((purpose, reason)),
            (
                purpose @ (Purpose::Solve(share)
                | Purpose::SolveFree(share)
                | Purpose::SolveSafe(share)),
                update,
            ) => self.hear_solve(&purpose, share, update),
            (Purpose::Review(scenario) | Purpose::Earlier(scenario), update) => {
                self.hear_review(*scenario, update)
            }
            (Purpose::Advise, update) => results.remedies.record(update),
            (Purpose::Crossovers(traffic), Update::Crossovers(found)) => {
                results.crossovers[traffic as usize] = Some(found)
            }
            (Purpose::Rivals(traffic), Update::Rival(rival)) => {
                results.rivals[traffic as usize].push(rival)
            }
            (Purpose::Frontier, update) => results.frontier.record(update),
            (_, Update::Trial(trial)) => {
                results.trials.push(trial);
                results.trials.sort_by_number(|trial| f64::from(trial.method as u8));
            }
            (_, Update::Trace(steps)) => results.trace = steps.into(),
            (Purpose::Assess(plan), Update::Assessment(assessment)) => {
                results.assessments.insert(plan, assessment);
            }
            (_, Update::Safest { certified, assessment }) => {
                let safety = Safety::new(results.safe.solution.as_ref(), assessment.verdict, goal);
                results.assessments.insert(certified.plan.clone(), assessment.clone());
                results.safest = Some(SafePlan { certified, assessment, safety });
            }
            (Purpose::Detail(viewed), Update::Detail(detail)) => {
                results.detail = Some((viewed, detail))
            }
            (Purpose::Split(viewed), Update::Split(split)) => results.split = Some((viewed, split)),
            (Purpose::Swaps(plan, _), Update::Swaps(segment, swaps)) => {
                results.swaps.take_if(|known| known.0 != plan);
                results.swaps.get_or_insert((plan, Default::default())).1.insert(segment, swaps);
            }
            (_, Update::Certified(plans)) => {
                results.certified.extend(plans.into_iter().map(|own| (own.plan.clone(), own)))
            }
            _ => {}
        }
    }
}
