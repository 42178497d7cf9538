//! How a plan will do on new traffic. `docs/new-traffic.md` has the method, its record and its limits.

mod bound;
mod contenders;
mod correlation;
mod delay;
mod luck;
mod next;
mod outlook;
mod resample;
pub mod safe;
mod verdict;

use serde::{Deserialize, Serialize};

use luck::{Luck, Trials};
pub use next::hoeffding_samples;
pub use outlook::Outlook;
use outlook::fewest_samples;
pub use verdict::{Order, Verdict, samples_to_show};

use super::CertifiedPlan;
use super::outages::Outages;
use crate::confidence::certify::{Effort, certify_plan};
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::settings::Settings;
use crate::model::{AllowedRisk, CaseIndex, Condition, Demand, Goal, SegmentIndex};

/// Risks of less than this many samples' worth are compared by difference more than by ratio.
const OFFSET_SAMPLES: f64 = 1.5;
/// Resamples for luck's mean alone, and for its spread too.
const FEW_REPLICATES: usize = 16;
const MANY_REPLICATES: usize = 60;

/// What the order of one case's samples shows.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Replayed {
    /// Along its route, for the chosen option.
    pub orders: Vec<(SegmentIndex, Order)>,
    pub outages: Option<Outages>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Assessment {
    /// The worst of the outlooks', and never safe with a condition unmet.
    pub verdict: Verdict,
    /// What the plan fails on its samples, before any margin.
    pub unmet: Option<Condition>,
    /// For each demand: every case's own or main requirement, and then the further ones.
    pub outlooks: Vec<Outlook>,
    /// For the main requirement and each further one, the place of the worst case's outlook. Under a
    /// stated margin, only these allow for luck.
    deciding: Vec<usize>,
    /// For each case.
    pub replays: Vec<Replayed>,
}

impl Assessment {
    /// The worst case's, for the main requirement and then each further one.
    pub fn deciding(&self) -> impl Iterator<Item = &Outlook> {
        self.deciding.iter().map(|&place| &self.outlooks[place])
    }

    pub fn main(&self) -> &Outlook {
        &self.outlooks[self.deciding[0]]
    }

    /// The case with the most outages, and then the longest. `None` if no case has an order.
    pub fn worst_outages(&self) -> Option<(CaseIndex, &Outages)> {
        let known = self
            .replays
            .iter()
            .zip(0..)
            .filter_map(|(own, case)| Some((CaseIndex(case), own.outages.as_ref()?)));
        known.min_by_key(|(_, own)| std::cmp::Reverse((own.runs, own.longest)))
    }
}

pub struct Assessor<'a> {
    pub instance: &'a Instance,
    pub settings: &'a Settings,
    /// The result doesn't depend on their number.
    pub threads: usize,
}

/// Where each requirement's worst outlook is.
fn worst_places(outlooks: &[Outlook], goal: Goal) -> Vec<usize> {
    let places = Vec::from_iter(0..outlooks.len());
    let groups =
        places.chunk_by(|&a, &b| outlooks[a].stated.further() == outlooks[b].stated.further());
    let worse = |a: usize, b: usize| {
        if outlooks[b].severity(goal) > outlooks[a].severity(goal) { b } else { a }
    };
    groups.filter_map(|group| group.iter().copied().reduce(worse)).collect()
}

impl Assessor<'_> {
    /// The same for a plan however it was come by. `progress` hears the share that is done.
    pub fn assess(
        &self,
        plan: &[usize],
        deadline: Deadline,
        progress: &mut dyn FnMut(f64),
    ) -> Assessment {
        let certified = CertifiedPlan::new(self.instance, plan, Effort::Decide);
        let instance =
            &certified.delay.map_or(self.instance.clone(), |own| self.instance.with_limit(own));
        let (only, demands, margin) =
            (instance.only(plan), Vec::from_iter(instance.demands()), self.settings.margin);
        let outlook = |demand: Demand, luck: &Luck| {
            Outlook::new(&only.case_on(demand.case, &only.route(demand.case)), demand, margin, luck)
        };

        // A stated margin's verdict doesn't rest on luck, so among cases only the worst are resampled.
        let is_sifted = margin.stress().is_some() && instance.case_count() > 1;
        let rough =
            demands.iter().filter(|_| is_sifted).map(|&demand| outlook(demand, &Luck::none(1.0)));
        let mut outlooks: Vec<Outlook> = rough.collect();
        let wanted = if is_sifted {
            worst_places(&outlooks, instance.goal)
        } else {
            (0..demands.len()).collect()
        };
        for (done, &place) in wanted.iter().enumerate() {
            let (done, count) = (done as f64, wanted.len() as f64);
            let time = deadline.part(1.0 / (count - done));
            let luck = self.luck(instance, demands[place], plan, time, &mut |share| {
                progress((done + share) / count)
            });
            outlooks.splice(place..outlooks.len().min(place + 1), [outlook(demands[place], &luck)]);
        }

        let replay = |&demand: &Demand| {
            let (parts, route) = (instance.parts(plan, demand.case), instance.route(demand.case));
            let orders = route
                .into_iter()
                .map(SegmentIndex)
                .zip(parts.iter().copied().map(Order::of))
                .collect();
            Replayed { orders, outages: Outages::replay(&parts, demand, self.settings.survival) }
        };
        let allowed = if certified.is_feasible() { Verdict::Safe } else { Verdict::AtRisk };
        Assessment {
            verdict: outlooks.iter().map(|one| one.verdict).fold(allowed, Verdict::worse),
            unmet: certified.unmet,
            deciding: if is_sifted { wanted } else { worst_places(&outlooks, instance.goal) },
            outlooks,
            replays: demands[..instance.case_count()].iter().map(replay).collect(),
        }
    }

    /// The searches aim where this plan lies, since that is the selection it has been through.
    fn luck(
        &self,
        instance: &Instance,
        demand: Demand,
        plan: &[usize],
        deadline: Deadline,
        progress: &mut dyn FnMut(f64),
    ) -> Luck {
        let sharers = instance.case_count() as f64;
        let alone = &instance
            .alone(demand)
            .with_costs(|item| instance.buyer(item).map_or(item.cost / sharers, |_| item.cost));
        let plan = &alone.part_of(instance, plan);
        let scarcest = fewest_samples(alone, plan);
        let offset = OFFSET_SAMPLES / scarcest.clamp(1.0, 1e15);
        if scarcest.is_infinite() {
            return Luck::none(offset);
        }
        let own = certify_plan(alone, plan, Effort::Estimate).risk();
        let aim = alone.allowed.value.min(1.5 * own + 0.25 / scarcest.max(1.0)).max(own);
        let (aimed, seed) = (&alone.with_allowed(AllowedRisk::new(aim)), self.settings.seed);
        let instance = &contenders::contenders(aimed, plan, seed);
        let count = self.settings.margin.stress().map_or(MANY_REPLICATES, |_| FEW_REPLICATES);
        Trials::new(instance, &instance.adopt(aimed, plan), seed, count).luck(
            offset,
            self.threads,
            deadline,
            progress,
        )
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
