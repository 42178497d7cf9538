//! What a search works on: decisions without names, and the constraints on them.

use std::ops::Deref;
use std::sync::{Arc, LazyLock};

use super::budget::Budget;
use super::{Constraint, Delays, Failure, Taken};
use crate::model::{
    AllowedRisk, CaseIndex, Condition, Demand, Dependence, Goal, Item, OptionIndex, Path, Place,
    Plan, Samples, SegmentIndex, Selection,
};
use crate::numeric::order::SharedSort;

/// It dereferences to the path of its first demand, which local searches steer by.
#[derive(Debug, Clone)]
pub struct Instance {
    lead: Path,
    /// These two have names, since the proof's bounds are made of them.
    delays: Delays,
    budget: Budget,
    others: Vec<Box<dyn Constraint>>,
    pub goal: Goal,
}

impl Deref for Instance {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.lead
    }
}

/// Judging plans.
impl Instance {
    /// The quickest to check come first.
    pub fn constraints(&self) -> impl Iterator<Item = &dyn Constraint> {
        let others = self.others.iter().map(|own| &**own);
        [&self.budget as &dyn Constraint].into_iter().chain(others).chain([&self.delays as _])
    }

    fn taken<'a>(&'a self, plan: &'a [usize]) -> Taken<'a> {
        Taken { path: &self.lead, plan }
    }

    pub fn failures<'a>(&'a self, plan: &'a [usize]) -> impl Iterator<Item = Failure> + 'a {
        self.constraints().flat_map(|constraint| constraint.failures(self.taken(plan)))
    }

    /// By every constraint. `None` if it is too close to call.
    pub fn accepts(&self, plan: &[usize]) -> Option<bool> {
        let mut verdict = Some(true);
        for failure in self.failures(plan) {
            if failure.is_certain {
                return Some(false);
            }
            verdict = None;
        }
        verdict
    }

    /// Whether anything binds besides delays and the budget.
    pub fn has_rules(&self) -> bool {
        !self.others.is_empty()
    }

    /// The first such condition that the plan fails.
    pub fn broken_rule(&self, plan: &[usize]) -> Option<Condition> {
        let mut failures = self.others.iter().flat_map(|own| own.failures(self.taken(plan)));
        failures.next().map(|failure| failure.condition)
    }

    /// Names each decision and option that no plan may take along with this item.
    pub fn propagate(&self, item: &Item, mut bar: impl FnMut(usize, OptionIndex)) {
        let mut within = |Place { segment, option }| {
            self.position(segment).into_iter().for_each(|decision| bar(decision, option));
        };
        self.others.iter().for_each(|own| own.propagate(item, &mut within));
    }

    /// With the choices that follow from its others.
    pub fn followed(&self, mut plan: Selection) -> Selection {
        self.others.iter().for_each(|own| own.follow(&mut plan));
        plan
    }

    /// Whether it has one requirement, and no rule.
    pub fn is_plain(&self) -> bool {
        self.demands().len() <= 1 && !self.has_rules()
    }

    /// The most that a plan may cost. It may be infinite.
    pub fn budget(&self) -> f64 {
        self.budget.ceiling()
    }

    /// Each case's own requirement or the main one, and then the further ones.
    pub fn demands(&self) -> impl ExactSizeIterator<Item = Demand> + Clone {
        self.delays.demands.iter().copied()
    }

    /// The plan's delays along one case's route.
    pub fn parts<'a>(&'a self, plan: &'a [usize], case: CaseIndex) -> Vec<&'a Samples> {
        self.delays.parts(self.taken(plan), case)
    }
}

/// The same decisions under other constraints.
impl Instance {
    pub fn new(path: Path, delays: Delays, budget: Option<f64>, goal: Goal) -> Self {
        Self { lead: path, delays, budget: Budget(budget), others: Vec::new(), goal }.led()
    }

    pub fn and(mut self, constraint: impl Constraint + 'static) -> Self {
        self.others.push(Box::new(constraint));
        self
    }

    /// Brings the lead path into line with the first demand.
    fn led(mut self) -> Self {
        let first = self.delays.demands.first().copied();
        self.lead.allowed = first.map_or(AllowedRisk::new(1.0), |demand| demand.allowed);
        first.into_iter().for_each(|demand| follow(&mut self.lead, &self.delays, demand));
        self
    }

    pub fn with_demands(&self, demands: impl IntoIterator<Item = Demand>) -> Self {
        let mut changed = self.clone();
        changed.delays.demands = demands.into_iter().collect();
        changed.led()
    }

    /// The demands that pass this test are the ones whose limit or target is changed from here on.
    pub fn varying(&self, is_varied: impl Fn(Demand) -> bool) -> Self {
        self.with_demands(self.demands().map(|own| Demand { is_varied: is_varied(own), ..own }))
    }

    pub fn varied(&self) -> impl Iterator<Item = Demand> + Clone {
        self.demands().filter(|demand| demand.is_varied)
    }

    pub fn with_allowed(&self, allowed: AllowedRisk) -> Self {
        self.with_demands(
            self.demands().map(|own| if own.is_varied { Demand { allowed, ..own } } else { own }),
        )
    }

    pub fn with_limit(&self, limit: f64) -> Self {
        self.with_demands(
            self.demands().map(|own| if own.is_varied { Demand { limit, ..own } } else { own }),
        )
    }

    pub fn under(mut self, dependence: Dependence) -> Self {
        self.lead.dependence = dependence;
        self
    }

    pub fn without_budget(&self) -> Self {
        Self { budget: Budget(None), ..self.clone() }
    }

    pub fn with_goal(&self, goal: Goal) -> Self {
        Self { goal, ..self.clone() }
    }

    /// With only these of its conditions.
    pub fn relaxed(&self, is_kept: &dyn Fn(Condition) -> bool) -> Self {
        let mut changed = self.clone();
        changed.budget.retain(is_kept);
        changed.delays.retain(is_kept);
        changed.others.iter_mut().for_each(|own| own.retain(is_kept));
        changed.led()
    }
}

/// The same constraints on other items.
impl Instance {
    fn on(&self, lead: Path) -> Self {
        Self { lead, delays: self.delays.clone(), others: self.others.clone(), ..*self }
    }

    /// With some of its own items.
    pub fn with_decisions(&self, decisions: Vec<Vec<Item>>) -> Self {
        self.on(self.lead.with_decisions(decisions))
    }

    /// Keeps the items that pass the test. Fails with a segment in which none does.
    pub fn filtered(&self, keep: impl Fn(&Item) -> bool) -> Result<Self, SegmentIndex> {
        let filter = |items: &Vec<Item>| {
            let kept: Vec<Item> = items.iter().filter(|item| keep(item)).cloned().collect();
            if kept.is_empty() { Err(items[0].segment) } else { Ok(kept) }
        };
        Ok(self.with_decisions(self.decisions.iter().map(filter).collect::<Result<_, _>>()?))
    }

    /// Keeps these of each decision's options, in this order.
    pub fn with_options(&self, options: &[Vec<OptionIndex>]) -> Self {
        let pick = |(items, options): (&Vec<Item>, &Vec<OptionIndex>)| {
            let find =
                |&option: &OptionIndex| items.iter().find(|item| item.option == option).cloned();
            options.iter().filter_map(find).collect()
        };
        self.with_decisions(self.decisions.iter().zip(options).map(pick).collect())
    }

    /// The instance that has this plan and no other.
    pub fn only(&self, plan: &[usize]) -> Self {
        self.with_decisions(self.items(plan).map(|item| vec![item.clone()]).collect())
    }

    pub fn with_samples(&self, mut replace: impl FnMut(&Arc<Samples>) -> Arc<Samples>) -> Self {
        let mut changed = self.clone();
        for item in changed.lead.decisions.iter_mut().flatten() {
            match &mut item.by_case {
                Some(laws) => *laws = laws.map(&mut replace).into(),
                None => item.samples = replace(&item.samples),
            }
        }
        changed.led()
    }

    pub fn with_costs(&self, cost: impl Fn(&Item) -> f64) -> Self {
        let mut decisions = self.decisions.clone();
        decisions.iter_mut().flatten().for_each(|item| item.cost = cost(item));
        self.on(Path::new(decisions, self.dependence)).led()
    }

    /// What searches work on. At a target of 1, only each option's slowest sample matters.
    pub fn steering(&self) -> Self {
        match self.allowed.exact == 0 && self.demands().all(|demand| demand.allowed.exact == 0) {
            true => self.with_samples(|samples| samples.worst_case().into()),
            false => self.clone(),
        }
    }

    /// Whether `new` can take the place of `old` in any plan, and leave it no worse.
    fn stands_in(&self, new: &Item, old: &Item) -> bool {
        new.cost <= old.cost && self.constraints().all(|own| own.survives_swap(old, new))
    }

    /// In any case.
    pub fn is_no_slower(&self, new: &Item, old: &Item) -> bool {
        self.delays.survives_swap(old, new)
    }

    /// Whether two decisions can exchange their choices in any plan.
    pub fn are_twins(&self, pair: [usize; 2]) -> bool {
        let [a, b] = pair.map(|decision| &self.decisions[decision]);
        let same = |(a, b): (&Item, &Item)| {
            a.cost == b.cost && self.constraints().all(|own| own.is_blind_to([a, b]))
        };
        a.len() == b.len() && a.iter().zip(b).all(same)
    }

    /// Drops each item that another can stand in for. The rest are sorted by cost.
    pub fn without_dominated(&self) -> Self {
        let filter = |items: &Vec<Item>| {
            let mut sorted: Vec<&Item> = items.iter().collect();
            sorted.sort_by_number(|item| item.cost);
            let mut kept: Vec<Item> = Vec::new();
            for item in sorted {
                if !kept.iter().any(|other| self.stands_in(other, item)) {
                    kept.retain(|other| !self.stands_in(item, other));
                    kept.push(item.clone());
                }
            }
            kept
        };
        self.with_decisions(self.decisions.iter().map(filter).collect())
    }

    /// A plan of this instance that is at least as good as `plan` of the instance that it was
    /// filtered from for dominance.
    pub fn adopt(&self, from: &Self, plan: &[usize]) -> Plan {
        let stand_in = |(items, old): (&Vec<Item>, &Item)| {
            let same = items.iter().position(|item| item.option == old.option);
            same.or_else(|| items.iter().position(|item| self.stands_in(item, old))).unwrap_or(0)
        };
        self.decisions.iter().zip(from.items(plan)).map(stand_in).collect()
    }
}

/// Its cases, one at a time.
impl Instance {
    pub fn case_count(&self) -> usize {
        self.delays.routes.as_ref().map_or(1, |routes| routes.segments.len())
    }

    /// Those that have a demand, in the order of their first.
    pub fn demanding_cases(&self) -> Vec<CaseIndex> {
        let mut seen = std::collections::HashSet::new();
        self.demands().map(|demand| demand.case).filter(|&case| seen.insert(case)).collect()
    }

    /// The one case that buys in this item's segment, where there are several.
    pub fn buyer(&self, item: &Item) -> Option<CaseIndex> {
        self.delays.routes.as_ref()?.buyers[item.segment.0]
    }

    /// `None` if the case doesn't pass through the item's segment.
    pub fn law<'a>(&self, item: &'a Item, case: CaseIndex) -> Option<&'a Arc<Samples>> {
        self.delays.law(item, case)
    }

    /// The item's delays in each case that it is on the route of.
    pub fn laws<'a>(
        &'a self,
        item: &'a Item,
    ) -> impl Iterator<Item = (CaseIndex, &'a Arc<Samples>)> {
        self.delays.cases_of(item).filter_map(|case| Some((case, self.law(item, case)?)))
    }

    /// With all decisions. Those off the demand's route add no delay.
    pub fn path_of(&self, demand: Demand) -> Path {
        let mut path = self.lead.clone();
        follow(&mut path, &self.delays, demand);
        path
    }

    /// The decisions that a case passes through.
    pub fn route(&self, case: CaseIndex) -> Vec<usize> {
        match &self.delays.routes {
            Some(routes) => {
                routes.segments[case.0].iter().filter_map(|&own| self.position(own)).collect()
            }
            None => (0..self.len()).collect(),
        }
    }

    /// The shared decisions, and those that a case makes for itself.
    pub fn concerning(&self, case: CaseIndex) -> Vec<usize> {
        let concerns = |&decision: &usize| {
            self.buyer(&self.decisions[decision][0]).is_none_or(|own| own == case)
        };
        (0..self.len()).filter(concerns).collect()
    }

    /// An instance of one case: its demands on these decisions, with no budget.
    pub fn case_on(&self, case: CaseIndex, decisions: &[usize]) -> Self {
        let alone = |item: &Item| Item {
            samples: self.law(item, case).unwrap_or(&NO_DELAY).clone(),
            by_case: None,
            ..*item
        };
        let items = |&decision: &usize| self.decisions[decision].iter().map(alone).collect();
        let lead = self.lead.with_decisions(decisions.iter().map(items).collect());
        let demands = self.demands().filter(|demand| demand.case == case).collect();
        let delays = Delays { demands, routes: None };
        Self { lead, delays, budget: Budget(None), others: self.others.clone(), goal: self.goal }
            .led()
    }

    /// One demand on its own route.
    pub fn alone(&self, demand: Demand) -> Self {
        let mut case = self.case_on(demand.case, &self.route(demand.case));
        case.delays.demands = vec![Demand { is_varied: true, ..demand }];
        case.led()
    }
}

static NO_DELAY: LazyLock<Arc<Samples>> = LazyLock::new(|| Samples::constant(0.0).into());

fn follow(path: &mut Path, delays: &Delays, demand: Demand) {
    (path.limit, path.allowed) = (demand.limit, demand.allowed);
    for item in path.decisions.iter_mut().flatten().filter(|item| item.by_case.is_some()) {
        item.samples = delays.law(item, demand.case).unwrap_or(&NO_DELAY).clone();
    }
}
