//! The paper's problem: decisions along one path, under one requirement. Evaluators work on it.

use std::sync::Arc;

use super::{
    AllowedRisk, CaseLaws, Dependence, OptionIndex, Place, Samples, SegmentIndex, Selection,
};
use crate::numeric::decimal::{self, Ticks};
use crate::numeric::order::SharedSort;
use crate::numeric::tolerance::{MOST_OF_A_STEP, SAME_COST};

/// For each decision, the place of one item among those that are open.
pub type Plan = Vec<usize>;

/// An option that a search may choose.
#[derive(Debug, Clone, PartialEq)]
pub struct Item {
    pub segment: SegmentIndex,
    pub option: OptionIndex,
    pub cost: f64,
    /// Its delays on this path.
    pub samples: Arc<Samples>,
    /// Its delays on every path, where there are several cases.
    pub by_case: Option<Arc<CaseLaws>>,
}

impl Item {
    pub fn place(&self) -> Place {
        Place { segment: self.segment, option: self.option }
    }
}

#[derive(Debug, Clone)]
pub struct Path {
    /// In the order of their segments. None is empty.
    pub decisions: Vec<Vec<Item>>,
    pub limit: f64,
    pub allowed: AllowedRisk,
    pub dependence: Dependence,
    /// Two plans' costs are equal or at least this far apart.
    cost_step: f64,
}

impl Path {
    /// It allows every risk, until it is given a requirement.
    pub fn new(decisions: Vec<Vec<Item>>, dependence: Dependence) -> Self {
        let mut costs: Vec<f64> = decisions.iter().flatten().map(|item| item.cost).collect();
        costs.sort_by_number(|&cost| cost);
        let cost_step = decimal::lattice_step(&costs).map_or(0.0, decimal::from_ticks);
        Self { decisions, limit: 0.0, allowed: AllowedRisk::new(1.0), dependence, cost_step }
    }

    /// With some of its own items.
    pub fn with_decisions(&self, decisions: Vec<Vec<Item>>) -> Self {
        Self { decisions, ..*self }
    }

    pub fn with_allowed(&self, allowed: AllowedRisk) -> Self {
        Self { allowed, ..self.clone() }
    }

    pub fn with_limit(&self, limit: f64) -> Self {
        Self { limit, ..self.clone() }
    }

    pub fn len(&self) -> usize {
        self.decisions.len()
    }

    /// The place of a segment's decision, if the path has it.
    pub fn position(&self, segment: SegmentIndex) -> Option<usize> {
        let own = |items: &Vec<Item>| items[0].segment;
        match self.decisions.get(segment.0).map(own) == Some(segment) {
            true => Some(segment.0),
            false => self.decisions.binary_search_by_key(&segment, own).ok(),
        }
    }

    pub fn items<'a>(&'a self, plan: &[usize]) -> impl Iterator<Item = &'a Item> + Clone {
        self.decisions.iter().zip(plan).map(|(items, &item)| &items[item])
    }

    pub fn samples(&self, plan: &[usize]) -> Vec<&Samples> {
        self.items(plan).map(|item| &*item.samples).collect()
    }

    pub fn cost(&self, plan: &[usize]) -> f64 {
        self.items(plan).map(|item| item.cost).sum()
    }

    /// The cost for reporting, without the dust of adding in binary.
    pub fn exact_cost(&self, plan: &[usize]) -> f64 {
        decimal::sum(self.items(plan).map(|item| item.cost))
    }

    /// The plan that takes each decision's first item with the least `key`.
    pub fn plan_minimising(&self, key: impl Fn(usize, usize) -> f64) -> Plan {
        let least = |(decision, items): (usize, &Vec<Item>)| {
            (0..items.len())
                .min_by(|&a, &b| key(decision, a).total_cmp(&key(decision, b)))
                .unwrap_or(0)
        };
        self.decisions.iter().enumerate().map(least).collect()
    }

    pub fn cheapest_plan(&self) -> Plan {
        self.plan_minimising(|decision, item| self.decisions[decision][item].cost)
    }

    /// The highest cost that counts as cheaper than `cost`, clear of rounding in its sum.
    pub fn just_below(&self, cost: f64) -> f64 {
        cost - (MOST_OF_A_STEP * self.cost_step).max(cost * SAME_COST).max(f64::MIN_POSITIVE)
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
        self.decisions.iter().zip(selection.options()).map(locate).collect()
    }

    /// What a plan of `whole` takes in this path's decisions, whose items are the same there.
    pub fn part_of(&self, whole: &Self, plan: &[usize]) -> Plan {
        let places = self.decisions.iter().filter_map(|items| whole.position(items[0].segment));
        places.map(|decision| plan[decision]).collect()
    }

    /// Each decision's smallest delay.
    pub fn origins(&self) -> Vec<f64> {
        let least = |items: &Vec<Item>| {
            let arriving = items.iter().filter(|item| !item.samples.bins().is_empty());
            arriving.map(|item| item.samples.min()).reduce(f64::min).unwrap_or(0.0)
        };
        self.decisions.iter().map(least).collect()
    }

    /// What is left of the limit after the origins; negative if nothing can meet it.
    pub fn room(&self) -> Ticks {
        let spend = |room: Ticks, &origin: &f64| (room - decimal::ticks(origin)).max(-1);
        self.origins().iter().fold(decimal::ticks(self.limit), spend)
    }

    /// The largest step that every delay lies on, counted from its origin, if there is one.
    pub fn lattice_step(&self) -> Option<Ticks> {
        let mut step = 0;
        for (items, origin) in self.decisions.iter().zip(self.origins()) {
            for item in items.iter().filter(|item| !item.samples.bins().is_empty()) {
                let offset = decimal::ticks(item.samples.min()) - decimal::ticks(origin);
                step = decimal::gcd(decimal::gcd(item.samples.lattice_step()?, step), offset);
            }
        }
        Some(if step == 0 { decimal::ONE } else { step })
    }
}
