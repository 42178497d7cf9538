//! Upper bounds on the risk from concentration inequalities, as in the paper's appendix.

use super::Evaluator;
use crate::model::{Item, Path, Samples};
use crate::numeric::tolerance::SAME_DELAY;

/// Combines a bound for the packets that arrive, given the limit's lead over the mean, with
/// those that are lost.
fn risk_with_losses(path: &Path, plan: &[usize], bound: impl Fn(f64) -> f64) -> f64 {
    let parts = path.samples(plan);
    let lead = path.limit - parts.iter().map(|part| part.mean()).sum::<f64>();
    let arriving: f64 = parts.iter().map(|part| 1.0 - part.lost_share()).product();
    if lead > path.limit * SAME_DELAY { 1.0 - arriving * (1.0 - bound(lead)) } else { 1.0 }
}

fn range(samples: &Samples) -> f64 {
    samples.max() - samples.min()
}

pub struct Bernstein<'a>(pub &'a Path);

impl Evaluator for Bernstein<'_> {
    fn risk(&mut self, plan: &[usize], _: &[usize]) -> f64 {
        let variance: f64 = self.0.items(plan).map(|item| item.samples.variance()).sum();
        let widest = self.0.items(plan).map(|item| range(&item.samples)).fold(0.0, f64::max);
        risk_with_losses(self.0, plan, |lead| {
            libm::exp(-lead * lead / 2.0 / (variance + widest * lead / 3.0))
        })
    }
}

const ORDER: usize = 10;

/// Of the delays mapped onto [0, 1].
struct Moments {
    range: f64,
    raw: [f64; ORDER + 1],
}

impl Moments {
    fn new(samples: &Samples) -> Self {
        let (range, arrived) = (range(samples), (samples.total() - samples.lost()) as f64);
        let mut raw = [0.0; ORDER + 1];
        for bin in samples.bins() {
            let mut term = bin.weight() / arrived;
            for moment in &mut raw {
                *moment += term;
                term *= (bin.delay - samples.min()) / range;
            }
        }
        Self { range, raw }
    }

    /// The factor C_K by which the higher moments shrink this delay's squared range.
    fn shrinkage(&self, y: f64) -> f64 {
        if y > 200.0 {
            return 1.0;
        }
        let derivative = |r: usize| {
            let (mut sum, mut term) = (libm::exp(y), 1.0);
            for j in 0..ORDER - r {
                sum += term * (self.raw[j + r] / self.raw[ORDER] - 1.0);
                term *= y / (j + 1) as f64;
            }
            sum
        };
        (derivative(2) / derivative(1)).powi(2)
    }
}

pub struct Hoeffding<'a> {
    path: &'a Path,
    moments: Vec<Vec<Moments>>,
}

impl<'a> Hoeffding<'a> {
    pub fn new(path: &'a Path) -> Self {
        let moments =
            |items: &Vec<Item>| items.iter().map(|item| Moments::new(&item.samples)).collect();
        Self { path, moments: path.decisions.iter().map(moments).collect() }
    }
}

impl Evaluator for Hoeffding<'_> {
    fn risk(&mut self, plan: &[usize], _: &[usize]) -> f64 {
        let chosen = self.moments.iter().zip(plan).map(|(moments, &item)| &moments[item]);
        let varied = chosen.filter(|moments| moments.range > 0.0);
        let scale: f64 = varied.clone().map(|m| (m.range * m.raw[2] / m.raw[1]).powi(2)).sum();
        risk_with_losses(self.path, plan, |lead| {
            let squares = varied
                .clone()
                .map(|m| m.range * m.range * m.shrinkage(4.0 * lead * m.range / scale));
            libm::exp(-2.0 * lead * lead / squares.fold(0.0, |sum, square| sum + square))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{enumerated_risk, every_plan, lumpy_instance, seeded};

    #[test]
    fn neither_bound_exceeds_the_exact_confidence_and_both_say_something() {
        let mut useful = [0, 0];
        for (seed, mut rng) in seeded(150) {
            let instance = lumpy_instance(&mut rng, 2);
            let mut bounds: [Box<dyn Evaluator>; 2] =
                [Box::new(Bernstein(&instance)), Box::new(Hoeffding::new(&instance))];
            for plan in every_plan(&instance) {
                let truth = enumerated_risk(&instance.samples(&plan), instance.limit);
                for (bound, useful) in bounds.iter_mut().zip(&mut useful) {
                    let risk = bound.risk(&plan, &[]);
                    assert!(truth - 1e-12 <= risk && risk <= 1.0, "seed {seed}: {risk} < {truth}");
                    *useful += u32::from(risk < 0.1);
                }
            }
        }
        assert!(useful.iter().all(|&count| count > 100), "{useful:?}");
    }
}
