use std::sync::{Arc, OnceLock};

use super::generate::World;
use crate::compile;
use crate::confidence::{Convolution, Evaluator};
use crate::model::settings::Settings;
use crate::model::{Choice, ModelError, Problem, Requirement, Samples, Segment};

/// A plan's confidence under the true laws, which the paper calls its real confidence level.
pub struct Judge<'a> {
    world: &'a World,
    limit: f64,
    histograms: Vec<Vec<OnceLock<Arc<Samples>>>>,
}

impl<'a> Judge<'a> {
    pub fn new(world: &'a World, limit: f64) -> Self {
        let histograms =
            world.segments.iter().map(|segment| vec![OnceLock::new(); segment.options.len()]);
        Self { world, limit, histograms: histograms.collect() }
    }

    pub fn confidence(&self, plan: &[usize]) -> Result<f64, ModelError> {
        let segment = |(index, &option): (usize, &usize)| {
            let law = self.world.segments[index].options[option].law;
            let histogram =
                self.histograms[index][option].get_or_init(|| Arc::new(law.histogram(self.limit)));
            Segment::new(index.to_string(), vec![Choice::new("", 0.0, histogram.clone())?])
        };
        let path = Problem::new(plan.iter().enumerate().map(segment).collect::<Result<_, _>>()?)?;
        // The target only sets the evaluator's precision.
        let instance =
            compile::instance(&path, Requirement::new(self.limit, 0.9999)?, &Settings::default());
        Ok(1.0 - Convolution::new(&instance).risk(&vec![0; plan.len()], &[]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::confidence::certify::{Effort, certify};
    use crate::model::AllowedRisk;
    use crate::study::generate::{Family, Size};

    #[test]
    fn the_real_confidence_is_what_a_great_many_samples_show() {
        for family in [Family::Lab, Family::App, Family::Heavy, Family::Bursty] {
            let world = World::random(family, Size { segments: 4, options: 1, samples: 0 }, 3);
            let problem = world.measure(200_000, 1).unwrap();
            let sampled = 1.0
                - certify(
                    &problem
                        .segments
                        .iter()
                        .map(|own| own.options[0].samples())
                        .collect::<Vec<_>>(),
                    20.0,
                    AllowedRisk::new(0.01),
                    Effort::Report,
                )
                .risk();
            let real = Judge::new(&world, 20.0).confidence(&[0; 4]).unwrap();
            assert!((sampled - real).abs() < 0.004 && real < 1.0, "{family:?}: {sampled}, {real}");
        }
    }
}
