//! Solution feasibility enhancement: which listed plan to put forward.

use crate::model::settings::Output;

use crate::numeric::order::SharedSort;
use crate::search::{Candidate, Shortlist};

impl Output {
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) const ALL: [Self; 4] = [Self::O, Self::V1, Self::V2, Self::V3];
    /// How many plans V3 holds.
    pub(crate) const GROUP: usize = 10;

    /// The listed plans in this output's order of preference.
    pub(crate) fn ranking(self, shortlist: &Shortlist, allowed_risk: f64) -> Vec<&Candidate> {
        let mut ranked: Vec<&Candidate> = shortlist.cheapest.iter().collect();
        ranked.extend(shortlist.safest.iter().filter(|c| !shortlist.cheapest.contains(c)));
        match self {
            Self::O | Self::V3 => ranked.sort_by_number(|listed| listed.cost),
            Self::V1 => {
                let excess = |c: &Candidate| c.risk.max(allowed_risk / 2.0);
                ranked[..shortlist.cheapest.len()].sort_by_number(|listed| excess(listed));
            }
            Self::V2 => {
                let points = |list: &[Candidate], c: &Candidate| {
                    list.iter()
                        .position(|listed| listed.plan == c.plan)
                        .map_or(0, |rank| Shortlist::LENGTH - rank)
                };
                let score =
                    |c| 7 * points(&shortlist.cheapest, c) + 3 * points(&shortlist.safest, c);
                ranked.sort_by_number(|&c| -(score(c) as f64));
            }
        }
        ranked
    }
}
