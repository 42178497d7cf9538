use std::sync::Arc;

use super::foes::{Foe, foes};
use super::settings::Settings;
use super::{
    AllowedRisk, Demand, Dependence, Goal, OptionIndex, Problem, Requirement, Samples, Selection,
};
use crate::numeric::decimal::{self, Ticks};
use crate::numeric::order::SharedSort;

/// For each segment, the place of one item among an instance's.
pub type Plan = Vec<usize>;

/// An option that a search may choose.
#[derive(Debug, Clone, PartialEq)]
pub struct Item {
    pub option: OptionIndex,
    pub cost: f64,
    pub samples: Arc<Samples>,
    /// The options that rules keep it from. Sorted.
    pub foes: Arc<[Foe]>,
}

impl Item {
    /// Whether it can take the other's place in any plan, and leave it no worse.
    fn stands_in_for(&self, other: &Self) -> bool {
        let place = |foe: &Foe| (foe.segment, foe.option);
        self.cost <= other.cost
            && self
                .foes
                .iter()
                .all(|foe| other.foes.binary_search_by_key(&place(foe), place).is_ok())
            && self.samples.no_slower_than(&other.samples)
    }
}

/// What a search works on: the options left open, without names, and the requirement.
/// Its plans index `segments`; `options` turns one into a plan of the problem.
#[derive(Debug, Clone)]
pub struct Instance {
    /// None is empty.
    pub segments: Vec<Vec<Item>>,
    pub limit: f64,
    pub allowed: AllowedRisk,
    pub dependence: Dependence,
    /// The further requirements.
    pub also: Vec<Demand>,
    /// The most that a plan may cost, with room for rounding in its sum. It may be infinite.
    pub budget: f64,
    pub goal: Goal,
    /// Two plans' costs are equal or at least this far apart.
    cost_step: f64,
}

impl Instance {
    pub fn new(problem: &Problem, requirement: Requirement) -> Self {
        let items = |(segment, foes): (&super::Segment, Vec<Vec<Foe>>)| {
            let options = segment.options.iter().zip(foes).enumerate();
            options
                .map(|(option, (o, foes))| Item {
                    option: OptionIndex(option),
                    cost: o.cost,
                    samples: o.samples.clone(),
                    foes: foes.into(),
                })
                .collect()
        };
        let segments: Vec<Vec<Item>> =
            problem.segments.iter().zip(foes(problem)).map(items).collect();
        let mut costs: Vec<f64> = segments.iter().flatten().map(|item| item.cost).collect();
        costs.sort_by_number(|&cost| cost);
        let cost_step = decimal::lattice_step(&costs).map_or(0.0, decimal::from_ticks);
        let Requirement { limit, dependence, .. } = requirement;
        let (also, budget, goal) = (Vec::new(), f64::INFINITY, Goal::Cost);
        Self {
            segments,
            limit,
            allowed: requirement.allowed(),
            dependence,
            also,
            budget,
            goal,
            cost_step,
        }
    }

    /// With the settings' further requirements, budget and goal.
    pub fn under(self, settings: &Settings) -> Self {
        Self {
            also: settings.also.iter().copied().map(Demand::from).collect(),
            budget: settings.budget.map_or(f64::INFINITY, |budget| budget * (1.0 + 1e-12)),
            goal: settings.goal,
            ..self
        }
    }

    pub fn with_segments(&self, segments: Vec<Vec<Item>>) -> Self {
        Self { segments, also: self.also.clone(), ..*self }
    }

    pub fn main_demand(&self) -> Demand {
        Demand { limit: self.limit, allowed: self.allowed }
    }

    /// The main requirement, and then the further ones.
    pub fn demands(&self) -> impl Iterator<Item = Demand> + Clone {
        [self.main_demand()].into_iter().chain(self.also.iter().copied())
    }

    /// The first is the main one. With none, every risk is allowed.
    pub fn with_demands(&self, demands: impl IntoIterator<Item = Demand>) -> Self {
        let mut demands = demands.into_iter();
        let Demand { limit, allowed } =
            demands.next().unwrap_or(Demand { limit: self.limit, allowed: AllowedRisk::new(1.0) });
        Self { segments: self.segments.clone(), limit, allowed, also: demands.collect(), ..*self }
    }

    pub fn without_budget(&self) -> Self {
        Self { budget: f64::INFINITY, ..self.clone() }
    }

    pub fn with_goal(&self, goal: Goal) -> Self {
        Self { goal, ..self.clone() }
    }

    pub fn has_rules(&self) -> bool {
        self.segments.iter().flatten().any(|item| !item.foes.is_empty())
    }

    /// Whether it has one requirement, and no rule.
    pub fn is_plain(&self) -> bool {
        self.also.is_empty() && !self.has_rules()
    }

    /// A rule that keeps this item from the plan's choices in the segments that `plan` covers.
    pub fn rule_against(&self, item: &Item, plan: &[usize]) -> Option<usize> {
        let is_taken = |foe: &&Foe| {
            plan.get(foe.segment.0)
                .is_some_and(|&at| self.segments[foe.segment.0][at].option == foe.option)
        };
        item.foes.iter().find(is_taken).map(|foe| foe.rule)
    }

    pub fn broken_rule(&self, plan: &[usize]) -> Option<usize> {
        self.items(plan).find_map(|item| self.rule_against(item, plan))
    }

    /// What searches work on. At a target of 1, only each option's slowest sample matters.
    pub fn steering(&self) -> Self {
        match self.demands().all(|demand| demand.allowed.exact == 0) {
            true => self.with_samples(|item| Arc::new(item.samples.worst_case())),
            false => self.clone(),
        }
    }

    /// Keeps the items that pass the test, or the whole segment if none does.
    pub fn filtered(&self, keep: impl Fn(usize, &Item) -> bool) -> Self {
        let filter = |(segment, items): (usize, &Vec<Item>)| {
            let kept: Vec<Item> =
                items.iter().filter(|item| keep(segment, item)).cloned().collect();
            if kept.is_empty() { items.clone() } else { kept }
        };
        self.with_segments(self.segments.iter().enumerate().map(filter).collect())
    }

    /// Keeps these of each segment's options, in this order.
    pub fn with_options(&self, options: &[Vec<OptionIndex>]) -> Self {
        let pick = |(items, options): (&Vec<Item>, &Vec<OptionIndex>)| {
            let find =
                |&option: &OptionIndex| items.iter().find(|item| item.option == option).cloned();
            options.iter().filter_map(find).collect()
        };
        self.with_segments(self.segments.iter().zip(options).map(pick).collect())
    }

    pub fn with_samples(&self, mut replace: impl FnMut(&Item) -> Arc<Samples>) -> Self {
        let mut changed = self.clone();
        changed.segments.iter_mut().flatten().for_each(|item| item.samples = replace(item));
        changed
    }

    pub fn with_allowed(&self, allowed: AllowedRisk) -> Self {
        Self { allowed, ..self.clone() }
    }

    pub fn with_limit(&self, limit: f64) -> Self {
        Self { limit, ..self.clone() }
    }

    /// Drops each item that another can stand in for. The rest are sorted by cost.
    pub fn without_dominated(&self) -> Self {
        let filter = |items: &Vec<Item>| {
            let mut sorted: Vec<&Item> = items.iter().collect();
            sorted.sort_by_number(|item| item.cost);
            let mut kept: Vec<Item> = Vec::new();
            for item in sorted {
                if !kept.iter().any(|other| other.stands_in_for(item)) {
                    kept.retain(|other| !item.stands_in_for(other));
                    kept.push(item.clone());
                }
            }
            kept
        };
        self.with_segments(self.segments.iter().map(filter).collect())
    }

    pub fn len(&self) -> usize {
        self.segments.len()
    }

    pub fn items<'a>(&'a self, plan: &[usize]) -> impl Iterator<Item = &'a Item> + Clone {
        self.segments.iter().zip(plan).map(|(items, &item)| &items[item])
    }

    pub fn samples(&self, plan: &[usize]) -> Vec<&Samples> {
        self.items(plan).map(|item| &*item.samples).collect()
    }

    pub fn cost(&self, plan: &[usize]) -> f64 {
        self.items(plan).map(|item| item.cost).sum()
    }

    /// The plan that takes each segment's first item with the least `key`.
    pub fn plan_minimising(&self, key: impl Fn(usize, usize) -> f64) -> Plan {
        let least = |(segment, items): (usize, &Vec<Item>)| {
            (0..items.len())
                .min_by(|&a, &b| key(segment, a).total_cmp(&key(segment, b)))
                .unwrap_or(0)
        };
        self.segments.iter().enumerate().map(least).collect()
    }

    pub fn cheapest_plan(&self) -> Plan {
        self.plan_minimising(|segment, item| self.segments[segment][item].cost)
    }

    /// The highest cost that counts as cheaper than `cost`, clear of rounding in its sum.
    pub fn just_below(&self, cost: f64) -> f64 {
        cost - (0.99 * self.cost_step).max(cost * 1e-12).max(f64::MIN_POSITIVE)
    }

    /// The same plan as the problem's options.
    pub fn options(&self, plan: &[usize]) -> Selection {
        self.items(plan).map(|item| item.option).collect()
    }

    /// The reverse of `options`, unless one of them has been filtered out.
    pub fn locate(&self, selection: &Selection) -> Option<Plan> {
        let locate = |(items, option): (&Vec<Item>, OptionIndex)| {
            items.iter().position(|item| item.option == option)
        };
        self.segments.iter().zip(selection.options()).map(locate).collect()
    }

    /// The instance that has this plan and no other.
    pub fn only(&self, plan: &[usize]) -> Self {
        self.with_segments(self.items(plan).map(|item| vec![item.clone()]).collect())
    }

    /// A plan of this instance that is at least as good as `plan` of the instance that it was
    /// filtered from for dominance.
    pub fn adopt(&self, from: &Self, plan: &[usize]) -> Plan {
        let stand_in = |(items, old): (&Vec<Item>, &Item)| {
            let same = items.iter().position(|item| item.option == old.option);
            same.or_else(|| items.iter().position(|item| item.stands_in_for(old))).unwrap_or(0)
        };
        self.segments.iter().zip(from.items(plan)).map(stand_in).collect()
    }

    /// Each segment's smallest delay.
    pub fn origins(&self) -> Vec<f64> {
        let least = |items: &Vec<Item>| {
            let arriving = items.iter().filter(|item| !item.samples.bins().is_empty());
            arriving.map(|item| item.samples.min()).reduce(f64::min).unwrap_or(0.0)
        };
        self.segments.iter().map(least).collect()
    }

    /// What is left of the limit after the origins; negative if nothing can meet it.
    pub fn room(&self) -> Ticks {
        let spend = |room: Ticks, &origin: &f64| (room - decimal::ticks(origin)).max(-1);
        self.origins().iter().fold(decimal::ticks(self.limit), spend)
    }

    /// The largest step that every delay lies on, counted from its origin, if there is one.
    pub fn lattice_step(&self) -> Option<Ticks> {
        let mut step = 0;
        for (items, origin) in self.segments.iter().zip(self.origins()) {
            for item in items.iter().filter(|item| !item.samples.bins().is_empty()) {
                let offset = decimal::ticks(item.samples.min()) - decimal::ticks(origin);
                step = decimal::gcd(decimal::gcd(item.samples.lattice_step()?, step), offset);
            }
        }
        Some(if step == 0 { decimal::ONE } else { step })
    }
}
