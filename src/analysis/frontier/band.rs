use crate::model::AllowedRisk;
use crate::numeric::normal;
use crate::search::proof::Share;

/// A range of risks, from the loosest to the tightest.
#[derive(Clone, Copy)]
pub struct Band {
    pub loosest: AllowedRisk,
    pub tightest: AllowedRisk,
}

impl Band {
    pub(super) fn at(self, place: f64) -> AllowedRisk {
        let [from, to] =
            [self.loosest, self.tightest].map(|allowed| normal::z_score(allowed.scale()));
        let between =
            normal::tail(from + (to - from) * place).clamp(self.tightest.value, self.loosest.value);
        match place {
            0.0 => self.loosest,
            1.0 => self.tightest,
            _ => AllowedRisk::new(between),
        }
    }

    pub fn part(self, Share { index, count }: Share) -> Self {
        let at = |index: usize| self.at(index as f64 / count as f64);
        Self { loosest: at(index), tightest: at(index + 1) }
    }
}
