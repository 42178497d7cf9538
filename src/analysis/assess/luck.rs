//! How much of a plan's confidence is luck: the search favours options whose samples were kind.

use std::ops::Range;
use std::sync::Arc;

use super::resample::Resampler;
use crate::confidence::{Convolution, Evaluator};
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{Dependence, Item, Path, Plan, Samples};
use crate::numeric::random::{self, Random};
use crate::search::{Tester, improve};

/// These are run even after the deadline, since fewer say nothing about the spread.
const LEAST_REPLICATES: usize = 4;
/// With fewer, the bound widens as Student's t does, by this times 1 / (replicates − 1).
const ENOUGH_REPLICATES: f64 = 12.0;
const WIDENING: f64 = 1.9;
/// A resample is twice as noisy as the data, so its search gains more by luck than the real one
/// did: between √2 and 2 times for Gaussian noise, and less for rare events. The upper bound
/// takes no such discount.
const REAL_SHARE_OF_GAIN: f64 = 0.7;
/// Standard deviations for a one-sided 95%, with a little for the error in the deviation itself.
const SPREADS: f64 = 1.8;

/// −ln(confidence), on which no ratio takes a risk past 1.
pub fn hazard(risk: f64) -> f64 {
    -libm::log1p(-risk.min(1.0 - 1e-6))
}

/// A ratio between two risks.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ratio {
    /// Added to both before the ratio is taken, which keeps it finite at 0.
    offset: f64,
    log: f64,
}

impl Ratio {
    pub fn between(risk: f64, higher: f64, offset: f64) -> Self {
        Self { offset, log: libm::log((hazard(higher) + offset) / (hazard(risk) + offset)) }
    }

    pub fn power(self, exponent: f64) -> Self {
        Self { log: self.log * exponent, ..self }
    }

    pub fn max(self, other: Self) -> Self {
        Self { log: self.log.max(other.log), ..self }
    }

    fn times(self, risk: f64) -> f64 {
        -libm::expm1(self.offset - (hazard(risk) + self.offset) * libm::exp(self.log))
    }

    pub fn raise(self, risk: f64) -> f64 {
        self.times(risk).max(risk)
    }

    /// The risk that is raised to `raised`, or 0.
    pub fn undo(self, raised: f64) -> f64 {
        self.power(-1.0).times(raised).clamp(0.0, raised)
    }
}

/// From a risk on the samples to the one to expect, and to its 95% upper bound.
pub struct Luck {
    pub expected: Ratio,
    pub upper: Ratio,
    pub offset: f64,
}

impl Luck {
    pub fn none(offset: f64) -> Self {
        let same = Ratio { offset, log: 0.0 };
        Self { expected: same, upper: same, offset }
    }
}

/// The risks of the plan that one resample's search chose.
struct Replicate {
    believed: f64,
    /// On all samples, with a tail beyond each option's slowest.
    on_all: f64,
    on_left_out: f64,
}

pub struct Trials<'a> {
    /// Its allowed risk is what the searches aim at.
    instance: &'a Instance,
    near: &'a [usize],
    /// Most of what a search chooses is in `near`.
    near_with_tails: Vec<Arc<Samples>>,
    seed: u64,
    count: usize,
}

impl<'a> Trials<'a> {
    pub fn new(instance: &'a Instance, near: &'a [usize], seed: u64, count: usize) -> Self {
        let with_tail = |samples| Arc::new(Resampler { samples }.with_unseen_tail());
        let near_with_tails = instance.samples(near).into_iter().map(with_tail).collect();
        Self { instance, near, near_with_tails, seed, count }
    }

    /// `progress` hears the share that is done.
    pub fn luck(
        &self,
        offset: f64,
        threads: usize,
        deadline: Deadline,
        progress: &mut dyn FnMut(f64),
    ) -> Luck {
        let mut replicates = Vec::new();
        while replicates.len() < LEAST_REPLICATES
            || replicates.len() < self.count && !deadline.passed()
        {
            let batch = replicates.len()..self.count.min(replicates.len() + threads);
            replicates.extend(self.batch(batch, deadline));
            progress(replicates.len() as f64 / self.count as f64);
        }
        let count = replicates.len() as f64;
        let mean = |of: &dyn Fn(&Replicate) -> f64| replicates.iter().map(of).sum::<f64>() / count;
        let level = |risk: f64| hazard(risk) + offset;
        let gain = |replicate: &Replicate| {
            Ratio::between(replicate.believed, replicate.on_all, offset).log
        };
        let on_all = mean(&gain);
        let on_left_out = libm::log(mean(&|r| level(r.on_left_out)) / mean(&|r| level(r.believed)));
        let spread = (mean(&|r| (gain(r) - on_all).powi(2)) * count / (count - 1.0)).sqrt();
        let spread = spread
            * (1.0 + WIDENING * (1.0 / (count - 1.0) - 1.0 / (ENOUGH_REPLICATES - 1.0)).max(0.0));
        let gain = ((on_all + on_left_out) / 2.0).max(0.0);
        Luck {
            expected: Ratio { offset, log: REAL_SHARE_OF_GAIN * gain },
            upper: Ratio { offset, log: gain + SPREADS * spread },
            offset,
        }
    }

    /// One on this thread, and the others on threads of their own.
    fn batch(&self, indices: Range<usize>, deadline: Deadline) -> Vec<Replicate> {
        // A search that time cuts short would pick less luckily, and flatter the real one.
        let own = || self.replicate(indices.start, deadline.only_when_cancelled());
        if cfg!(target_arch = "wasm32") || indices.len() == 1 || deadline.now().is_infinite() {
            return vec![own()];
        }
        std::thread::scope(|scope| {
            let start = |index| scope.spawn(move || self.replicate(index, Deadline::never()));
            let others: Vec<_> = indices.clone().skip(1).map(start).collect();
            let finished = others.into_iter().map(|thread| thread.join().expect("it never panics"));
            [own()].into_iter().chain(finished).collect()
        })
    }

    /// Solves the problem again on a resample, and judges that answer by the other samples.
    fn replicate(&self, index: usize, deadline: Deadline) -> Replicate {
        let mut random = random::stream(self.seed, index as u64);
        let mut decisions = self.instance.decisions.clone();
        // Only the chosen options' draws are wanted again, so they are redone rather than kept.
        let mut draw = |item: &mut Item| {
            let before = random.clone();
            item.samples = Arc::new(Resampler { samples: &item.samples }.draw(&mut random).kept());
            before
        };
        let starts: Vec<Vec<Random>> =
            decisions.iter_mut().map(|items| items.iter_mut().map(&mut draw).collect()).collect();
        let drawn = self.instance.with_decisions(decisions).under(Dependence::Independent);
        let mut tester = Tester::convolving(&drawn, deadline);
        improve::run_quickly(&mut tester, self.near);
        let best = tester.shortlist.cheapest.first().or(tester.closest.as_ref());
        let (chosen, believed): (Plan, f64) =
            best.map_or((self.near.to_vec(), 1.0), |best| (best.plan.clone(), best.risk));
        drop(tester);

        // One evaluator serves both judges: each segment has the first one's law, then the second's.
        let mut judges = Path::clone(&drawn.only(&chosen));
        for (segment, items) in judges.decisions.iter_mut().enumerate() {
            let item = chosen[segment];
            let resampler = Resampler { samples: &self.instance.decisions[segment][item].samples };
            let left_out = resampler.draw(&mut starts[segment][item].clone()).left_out();
            items.push(Item { samples: Arc::new(left_out), ..items[0].clone() });
            items[0].samples = match item == self.near[segment] {
                true => self.near_with_tails[segment].clone(),
                false => Arc::new(resampler.with_unseen_tail()),
            };
        }
        let mut evaluator = Convolution::new(&judges);
        let [on_all, on_left_out] =
            [0, 1].map(|judge| evaluator.risk(&vec![judge; judges.len()], &[]));
        Replicate { believed, on_all, on_left_out }
    }
}
