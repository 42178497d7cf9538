use super::*;
use crate::model::deadline::Deadline;
use crate::model::{Condition, Plan};
use crate::search::find;
use crate::testing::{enumerated_risk, every_plan, lumpy_instance, seeded};

/// A kind that the solver has never heard of: at most one decision takes its first option.
#[derive(Debug, Clone)]
struct OneFirstOption;

impl Constraint for OneFirstOption {
    fn failures<'a>(&'a self, plan: Taken<'a>) -> Box<dyn Iterator<Item = Failure> + 'a> {
        Box::new(
            plan.items()
                .filter(|item| item.option.0 == 0)
                .skip(1)
                .map(|_| Condition::Rule(0).into()),
        )
    }

    fn retain(&mut self, _: &dyn Fn(Condition) -> bool) {}
}

#[test]
fn a_kind_that_only_judges_whole_plans_gets_the_proven_optimum() {
    let mut dearer = 0;
    for (seed, mut rng) in seeded(300) {
        let free = lumpy_instance(&mut rng, 1);
        let meets = |plan: &Plan| {
            enumerated_risk(&free.samples(plan), free.limit) <= free.allowed.value + 1e-12
        };
        let cheapest = |most: usize| {
            let obeying = every_plan(&free)
                .into_iter()
                .filter(|plan| plan.iter().filter(|&&item| item == 0).count() <= most);
            obeying.filter(meets).map(|plan| free.cost(&plan)).fold(f64::INFINITY, f64::min)
        };
        let instance = free.clone().and(OneFirstOption).without_dominated();
        let found = find::cheapest(&instance, &instance.cheapest_plan(), Deadline::never(), 1.0);
        assert_eq!(
            (found.cost(&instance), found.is_proven(&instance)),
            (cheapest(1), true),
            "seed {seed}"
        );
        dearer += u32::from(cheapest(1) > cheapest(usize::MAX));
    }
    assert!(dearer > 30, "{dearer}");
}
