use crate::model::AllowedRisk;
use crate::numeric::tolerance::SAME_RISK;

/// A fault in the certifier itself.
#[derive(Debug, PartialEq)]
pub struct Contradiction;

/// What is known for certain about a plan's risk.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Certificate {
    pub low: f64,
    pub high: f64,
    /// Whether the risk is at most the allowed one; `None` when it is too close to call.
    pub meets: Option<bool>,
}

impl Certificate {
    pub fn risk(&self) -> f64 {
        (self.low + self.high) / 2.0
    }

    pub fn is_feasible(&self) -> bool {
        self.meets == Some(true)
    }

    /// Two enclosures of one risk overlap, and can't give opposite verdicts.
    pub fn narrow(
        &mut self,
        low: f64,
        high: f64,
        allowed: AllowedRisk,
    ) -> Result<(), Contradiction> {
        let (low, high) = (self.low.max(low), self.high.min(high));
        let meets = (high < allowed.value || low > allowed.value).then_some(high < allowed.value);
        if low > high * (1.0 + SAME_RISK) + SAME_RISK
            || meets.zip(self.meets).is_some_and(|(new, old)| new != old)
        {
            return Err(Contradiction);
        }
        *self = Self { low: low.min(high), high: high.max(low), meets: meets.or(self.meets) };
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn enclosures_that_contradict_each_other_give_no_verdict() {
        let (allowed, known) =
            (AllowedRisk::new(0.01), Certificate { low: 0.005, high: 0.02, meets: None });
        for [low, high] in [[0.0, 0.004], [0.03, 1.0]] {
            let mut certificate = known;
            assert_eq!(
                (certificate.narrow(low, high, allowed), certificate),
                (Err(Contradiction), known)
            );
        }
        assert_eq!(
            Certificate { meets: Some(false), ..known }.narrow(0.0, 0.008, allowed),
            Err(Contradiction)
        );
        let mut certificate = known;
        assert_eq!(
            (certificate.narrow(0.0, 0.008, allowed), certificate.meets),
            (Ok(()), Some(true))
        );
    }
}
