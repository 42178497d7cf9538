use crate::model::Plan;

/// A plan, with its risk by the evaluator that steered the search.
#[derive(Debug, Clone, PartialEq)]
pub struct Candidate {
    pub plan: Plan,
    pub cost: f64,
    pub risk: f64,
}

/// The paper's two lists of feasible plans: the cheapest seen, and the most confident.
#[derive(Debug, Clone, Default)]
pub struct Shortlist {
    pub cheapest: Vec<Candidate>,
    pub safest: Vec<Candidate>,
}

impl Shortlist {
    pub const LENGTH: usize = 30;

    pub fn offer(&mut self, candidate: Candidate) {
        insert(&mut self.cheapest, &candidate, |c| [c.cost, c.risk]);
        insert(&mut self.safest, &candidate, |c| [c.risk, c.cost]);
    }
}

fn insert(list: &mut Vec<Candidate>, candidate: &Candidate, key: impl Fn(&Candidate) -> [f64; 2]) {
    let place = list.partition_point(|listed| key(listed) <= key(candidate));
    if place < Shortlist::LENGTH && list.iter().all(|listed| listed.plan != candidate.plan) {
        list.insert(place, candidate.clone());
        list.truncate(Shortlist::LENGTH);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_list_keeps_its_thirty_best_plans_once() {
        let mut shortlist = Shortlist::default();
        for item in (0..100).chain(0..100) {
            shortlist.offer(Candidate {
                plan: vec![item],
                cost: item as f64,
                risk: 1.0 / (1 + item) as f64,
            });
        }
        let items = |list: &[Candidate]| list.iter().map(|c| c.plan[0]).collect::<Vec<_>>();
        assert_eq!(items(&shortlist.cheapest), (0..30).collect::<Vec<_>>());
        assert_eq!(items(&shortlist.safest), (70..100).rev().collect::<Vec<_>>());
    }
}
