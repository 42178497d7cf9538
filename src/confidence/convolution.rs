//! The evaluator that steers searches: a product of spectra, kept up to date swap by swap.
//!
//! Histograms are damped exponentially before their transform, so that mass which wraps round the
//! grid vanishes. The spectrum of a long sum dies quickly, and only its live part is kept.

use std::borrow::Cow;
use std::f64::consts::TAU;
use std::rc::Rc;

use super::Evaluator;
use super::certify::{Effort, certify_plan};
use super::products::{Products, Spectrum};
use crate::model::{Path, Samples};
use crate::numeric::decimal;
use crate::numeric::fourier::{self, Complex64, RealTransform};
use crate::numeric::simd::nearest;

/// How far a delay at the limit is damped, as a power of e. What wraps round is damped twice as
/// far, to 3·10^-10, while rounding errors grow only to 10^-11.
const DAMPING: f64 = 11.0;
/// A fast transform takes as long as this many terms of a plain one for each cell.
const TERMS_PER_CELL: usize = 5;
const MOST_COEFFICIENTS: usize = 1025;
/// Options per segment that decide how many coefficients to keep.
const SURVEYED_OPTIONS: usize = 24;
const KEPT_FROM_SURVEY: usize = 1 << 20;
const CACHED_COEFFICIENTS: usize = 4 << 20;

pub struct Convolution<'a> {
    path: Cow<'a, Path>,
    grid: Grid,
    /// Sum a spectrum's cells up to the limit, and up to just either side of it.
    within: [Spectrum; 3],
    /// The sum's law has steps that the grid blurs, so close calls go to the certifier.
    rough: bool,
    /// How many coefficients each spectrum has.
    kept: usize,
    cache: Vec<Vec<Option<Rc<Spectrum>>>>,
    cached: usize,
    products: Products,
    /// The plan whose spectra are in `products`.
    held: Vec<usize>,
    /// The segments that `rest` leaves out.
    open: Vec<usize>,
    rest: Spectrum,
    scratch: Spectrum,
}

struct Grid {
    origins: Vec<f64>,
    cells: usize,
    step: f64,
    /// The last cell that meets the limit, if any does.
    last: Option<usize>,
    on_lattice: bool,
    damping: Vec<f64>,
    transform: RealTransform,
    /// Buffers for the transform, whose last result is in `coefficients`.
    masses: Vec<f64>,
    coefficients: Vec<Complex64>,
    /// How many of `masses` may not be 0.
    used: usize,
    /// The first roots of unity, for a plain transform.
    roots: Vec<Complex64>,
}

struct Transform {
    coefficients: Vec<Complex64>,
    /// The variance, in cells², that sharing samples between cells has added.
    blur: f64,
}

/// A transform that the survey has made, and that need not be made again.
struct Surveyed {
    segment: usize,
    item: usize,
    transform: Transform,
}

struct Survey {
    live: usize,
    transforms: Vec<Surveyed>,
}

impl Grid {
    fn new(path: &Path) -> Self {
        let origins = path.origins();
        let cells = (16 * path.len()).next_power_of_two().max(1024);
        let spread = |(items, origin): (&Vec<crate::model::Item>, &f64)| {
            items.iter().map(|item| item.samples.max() - origin).fold(0.0, f64::max)
        };
        let longest: f64 = path.decisions.iter().zip(&origins).map(spread).sum();
        let room = path.room().min(decimal::ticks((longest * 1.25).min(1e12)));
        let lattice = path.lattice_step().filter(|step| room / step < cells as i128);
        let (step, last) = match lattice {
            Some(step) => (decimal::from_ticks(step), (room / step) as usize),
            None => (decimal::from_ticks(room.max(1)) / (cells as f64 - 0.5), cells - 1),
        };
        let cells = (last + 1).next_power_of_two().max(4);
        let transform = RealTransform::new(2 * cells);
        Self {
            origins,
            cells,
            step,
            last: (room >= 0).then_some(last),
            on_lattice: lattice.is_some(),
            damping: (0..cells)
                .map(|cell| libm::exp(-DAMPING * cell as f64 / cells as f64))
                .collect(),
            masses: vec![0.0; 2 * cells],
            coefficients: transform.spectrum(),
            used: 0,
            roots: (0..cells / 8)
                .map(|k| exp(Complex64::new(0.0, -TAU * k as f64 / (2 * cells) as f64)))
                .collect(),
            transform,
        }
    }

    /// The exponent per cell that coefficient `k` stands for.
    fn exponent(&self, k: usize) -> Complex64 {
        Complex64::new(DAMPING, TAU * k as f64 / 2.0) / self.cells as f64
    }

    /// The first `kept` coefficients. It leaves at least `wanted` in its buffer.
    fn spectrum(
        &mut self,
        segment: usize,
        samples: &Samples,
        kept: usize,
        wanted: usize,
    ) -> Transform {
        let masses = &mut self.masses;
        masses[..self.used].fill(0.0);
        let (mut blur, mut used) = (0.0, 0);
        let (origin, total) = (self.origins[segment], samples.total() as f64);
        for bin in samples.bins() {
            let position = (bin.delay - origin) / self.step;
            let position = if self.on_lattice { nearest(position) } else { position };
            if position >= self.cells as f64 {
                break;
            }
            let (whole, share) = (position as i32, bin.weight() / total);
            let (cell, beyond) = (whole as usize, position - f64::from(whole));
            masses[cell] += share * (1.0 - beyond);
            masses[cell + 1] += share * beyond;
            blur += share * beyond * (1.0 - beyond);
            used = cell + 2;
        }
        masses[self.cells] = 0.0;
        masses[..used].iter_mut().zip(&self.damping).for_each(|(mass, damping)| *mass *= damping);
        self.used = used;
        // On a long path an option spans few cells, and few coefficients are alive.
        match self
            .roots
            .get(..wanted.next_multiple_of(fourier::ROOTS_AT_ONCE))
            .filter(|_| used * wanted <= TERMS_PER_CELL * self.cells)
        {
            Some(roots) => fourier::at_roots(&masses[..used], roots, &mut self.coefficients),
            None => self.transform.forward(masses, &mut self.coefficients),
        }
        Transform { coefficients: self.coefficients[..kept].to_vec(), blur }
    }

    /// The weights that undamp and add up the first `count` cells.
    fn summing(&self, count: usize, kept: usize) -> Vec<Complex64> {
        let weight = |k: usize| {
            let mirrored = if k == 0 || k == self.cells { 1.0 } else { 2.0 };
            let series =
                (exp(self.exponent(k) * count as f64) - 1.0) / (exp(self.exponent(k)) - 1.0);
            series * mirrored / (2 * self.cells) as f64
        };
        (0..kept).map(weight).collect()
    }

    /// Finds how many coefficients any plan needs for an error below `tolerance`.
    fn survey(&mut self, path: &Path, count: usize, tolerance: f64) -> Survey {
        let weights = self.summing(count, self.cells + 1);
        let mut envelope: Vec<f64> = weights.iter().map(Complex64::norm_sqr).collect();
        let mut survey = Survey { live: envelope.len(), transforms: Vec::new() };
        let mut room = KEPT_FROM_SURVEY;
        for (segment, items) in path.decisions.iter().enumerate() {
            let mut largest = vec![0.0_f64; envelope.len()];
            // Further segments can only lower the envelope.
            let kept = survey.live.min(MOST_COEFFICIENTS);
            for item in (0..items.len()).step_by(items.len().div_ceil(SURVEYED_OPTIONS)) {
                let transform =
                    self.spectrum(segment, &items[item].samples, kept, envelope.len().max(kept));
                for (largest, coefficient) in largest.iter_mut().zip(&self.coefficients) {
                    let square = coefficient.re * coefficient.re + coefficient.im * coefficient.im;
                    *largest = if square > *largest { square } else { *largest };
                }
                if kept <= room {
                    room -= kept;
                    survey.transforms.push(Surveyed { segment, item, transform });
                }
            }
            envelope.iter_mut().zip(largest).for_each(|(square, largest)| *square *= largest);
            survey.live = needed(&envelope, tolerance).min(survey.live);
            // What has died needs no more watching.
            envelope.truncate(needed(&envelope, tolerance * 1e-6));
        }
        survey
    }
}

/// How many terms to keep so that the rest add up to at most `tolerance`, given their squares.
fn needed(squares: &[f64], tolerance: f64) -> usize {
    let mut dropped = 0.0;
    let last_needed = squares.iter().rposition(|square| {
        dropped += square.sqrt();
        dropped > tolerance
    });
    last_needed.map_or(1, |k| k + 1)
}

fn exp(z: Complex64) -> Complex64 {
    let (sin, cos) = libm::sincos(z.im);
    Complex64::new(cos, sin) * libm::exp(z.re)
}

impl<'a> Convolution<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self::on(Cow::Borrowed(path))
    }

    pub fn on(path: Cow<'a, Path>) -> Self {
        let mut grid = Grid::new(&path);
        let count = grid.last.map_or(0, |last| last + 1);
        let Survey { live, transforms } = grid.survey(&path, count, path.allowed.scale() * 1e-4);
        let kept = live.min(MOST_COEFFICIENTS);
        let rough = if grid.on_lattice { kept < live } else { live > grid.cells / 2 };
        let blur = path.len().min(2 + path.len().isqrt()) + 1;
        let within = [count, count.saturating_sub(blur), count + blur]
            .map(|count| Spectrum::from_coefficients(&grid.summing(count, kept)));
        let mut evaluator = Self {
            grid,
            within,
            rough,
            kept,
            cache: path.decisions.iter().map(|items| vec![None; items.len()]).collect(),
            cached: 0,
            products: Products::new(path.len(), kept),
            held: vec![usize::MAX; path.len()],
            open: Vec::new(),
            rest: Spectrum::ones(kept),
            scratch: Spectrum::ones(kept),
            path,
        };
        for Surveyed { segment, item, transform } in transforms {
            evaluator.keep(segment, item, transform);
        }
        evaluator
    }

    fn spectrum(&mut self, segment: usize, item: usize) -> Rc<Spectrum> {
        if let Some(spectrum) = &self.cache[segment][item] {
            return spectrum.clone();
        }
        if self.cached > CACHED_COEFFICIENTS {
            self.cache.iter_mut().for_each(|row| row.fill(None));
            self.cached = 0;
        }
        let samples = &self.path.decisions[segment][item].samples;
        let transform = self.grid.spectrum(segment, samples, self.kept, self.kept);
        self.keep(segment, item, transform)
    }

    fn keep(&mut self, segment: usize, item: usize, transform: Transform) -> Rc<Spectrum> {
        let (Transform { coefficients: mut all, blur }, kept) = (transform, self.kept);
        if !self.rough && blur > 0.0 {
            for (k, coefficient) in all[..kept].iter_mut().enumerate() {
                // To second order, this takes the added variance out again.
                let excess = self.grid.exponent(k) * self.grid.exponent(k) * blur / 2.0;
                *coefficient *= 1.0 - excess + excess * excess / 2.0;
            }
        }
        self.cached += kept;
        self.cache[segment][item].insert(Rc::new(Spectrum::from_coefficients(&all[..kept]))).clone()
    }

    /// Makes `rest` the product of the plan's spectra outside `varying`.
    fn hold(&mut self, plan: &[usize], varying: &[usize]) {
        let mut stale = self.open != varying;
        let mut outside = 0..plan.len();
        while let Some(segment) =
            outside.find(|&s| self.held[s] != plan[s] && !varying.contains(&s))
        {
            let spectrum = self.spectrum(segment, plan[segment]);
            self.products.set(segment, spectrum);
            self.held[segment] = plan[segment];
            stale = true;
        }
        if stale {
            self.products.all_but(varying, &mut self.rest);
            self.open = varying.to_vec();
        }
    }
}

impl Evaluator for Convolution<'_> {
    fn risk(&mut self, plan: &[usize], varying: &[usize]) -> f64 {
        self.hold(plan, varying);
        self.scratch.copy_from(&self.rest);
        for &segment in varying {
            let spectrum = self.spectrum(segment, plan[segment]);
            self.scratch.multiply(&spectrum);
        }
        let risk_up_to = |limit: usize| 1.0 - self.scratch.real_dot(&self.within[limit]);
        let allowed = self.path.allowed;
        // Transforms differ between processors in their last digits; searches must not.
        let grain = (allowed.scale() * 1e-6).max(2e-9);
        let risk = ((risk_up_to(0) / grain).round() * grain).clamp(0.0, 1.0);
        let close = (risk - allowed.value).abs() <= 2.0 * grain
            || self.rough
                && risk_up_to(2) <= allowed.value + grain
                && allowed.value - grain <= risk_up_to(1);
        if !close {
            return risk;
        }
        let certificate = certify_plan(&self.path, plan, Effort::Quick);
        let risk = if certificate.high < 1.0 { certificate.risk() } else { risk };
        match certificate.meets {
            Some(true) => risk.min(allowed.value),
            Some(false) => risk.max(allowed.value + grain),
            None => risk,
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::testing::{enumerated_risk, lumpy_instance, seeded, smooth_instance};

    #[test]
    fn swaps_agree_with_enumeration_on_which_side_of_the_target_a_plan_is() {
        for (seed, mut rng) in seeded(90) {
            let instance = lumpy_instance(&mut rng, [0, 1, 12][seed as usize % 3]);
            let mut evaluator = Convolution::new(&instance);
            let mut plan = vec![0; instance.len()];
            for step in 0..20 {
                let segment = rng.random_range(0..plan.len());
                plan[segment] = rng.random_range(0..instance.decisions[segment].len());
                // The hint may be wrong without harm.
                let hint = [segment, 0];
                let risk = evaluator.risk(&plan, &hint[step % 2..][..1]);
                let truth = enumerated_risk(&instance.samples(&plan), instance.limit);
                let allowed = instance.allowed.value;
                assert_eq!(
                    risk <= allowed,
                    truth <= allowed + 1e-12,
                    "seed {seed}: {risk}, not {truth}"
                );
                assert!(
                    seed % 3 == 2 || (risk - truth).abs() < 1e-6,
                    "seed {seed}: {risk}, not {truth}"
                );
            }
        }
    }

    #[test]
    fn a_plain_transform_gives_the_fast_ones_first_coefficients() {
        let instance = smooth_instance(1, 70);
        let (mut grid, samples) = (Grid::new(&instance), &instance.decisions[3][1].samples);
        let [plain, fast] =
            [16, grid.cells].map(|wanted| grid.spectrum(3, samples, 16, wanted).coefficients);
        assert!(plain != fast && plain.iter().zip(fast).all(|(a, b)| (a - b).norm_sqr() < 1e-26));
    }

    #[test]
    fn long_paths_are_estimated_to_a_part_in_a_thousand_of_the_risk() {
        for (seed, mut rng) in seeded(3) {
            let instance = smooth_instance(seed, 20);
            let mut evaluator = Convolution::new(&instance);
            for _ in 0..4 {
                let plan: Vec<usize> =
                    instance.decisions.iter().map(|s| rng.random_range(0..s.len())).collect();
                let truth = certify_plan(&instance, &plan, Effort::Report).risk();
                let risk = evaluator.risk(&plan, &[3, 7]);
                assert!(
                    (risk - truth).abs() < 1e-3 * truth.max(0.01),
                    "seed {seed}: {risk}, not {truth}"
                );
            }
        }
    }
}
