//! The Fourier transform of real numbers, as a complex one of half the size.

use super::simd::ComplexPair;
use std::f64::consts::TAU;
use std::sync::Arc;
use wide::f64x2;

use rustfft::Fft;
pub use rustfft::num_complex::Complex64;

pub struct RealTransform {
    half: Arc<dyn Fft<f64>>,
    /// The first quarter of the circle.
    twiddles: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

#[cfg(not(target_arch = "wasm32"))]
pub fn complex_transform(size: usize) -> Arc<dyn Fft<f64>> {
    rustfft::FftPlanner::new().plan_fft_forward(size)
}

/// The planner would bring its code for every other size into the download.
#[cfg(any(test, target_arch = "wasm32"))]
pub fn by_radix_4(size: usize) -> Arc<dyn Fft<f64>> {
    use rustfft::algorithm::Radix4;
    use rustfft::algorithm::butterflies::{Butterfly3, Butterfly4, Butterfly6, Butterfly8};

    let forward = rustfft::FftDirection::Forward;
    let base: Arc<dyn Fft<f64>> = match (size.is_power_of_two(), size.trailing_zeros() % 2) {
        (true, 0) => Arc::new(Butterfly4::new(forward)),
        (true, _) => Arc::new(Butterfly8::new(forward)),
        (false, 0) => Arc::new(Butterfly3::new(forward)),
        (false, _) => Arc::new(Butterfly6::new(forward)),
    };
    Arc::new(Radix4::new_with_base((size / base.len()).ilog2() / 2, base))
}

#[cfg(target_arch = "wasm32")]
pub use by_radix_4 as complex_transform;

impl RealTransform {
    /// `size` is a power of two from 8 up, or three quarters of one.
    pub fn new(size: usize) -> Self {
        Self::from_half(complex_transform(size / 2))
    }

    fn from_half(half: Arc<dyn Fft<f64>>) -> Self {
        let twiddle = |k: usize| {
            let (sin, cos) = libm::sincos(-TAU * k as f64 / (2 * half.len()) as f64);
            Complex64::new(cos, sin)
        };
        let twiddles = (0..=half.len() / 2).map(twiddle).collect();
        Self { twiddles, scratch: vec![Complex64::ZERO; half.get_inplace_scratch_len()], half }
    }

    pub fn size(&self) -> usize {
        2 * self.half.len()
    }

    /// Room for the first half of a transform, which mirrors the second.
    pub fn spectrum(&self) -> Vec<Complex64> {
        vec![Complex64::ZERO; self.half.len() + 1]
    }

    pub fn forward(&mut self, values: &[f64], spectrum: &mut [Complex64]) {
        let half = self.half.len();
        for (packed, &[even, odd]) in spectrum.iter_mut().zip(values.as_chunks().0) {
            *packed = Complex64::new(even, odd);
        }
        self.half.process_with_scratch(&mut spectrum[..half], &mut self.scratch);
        spectrum[half] = spectrum[0];
        let (lower, upper) = spectrum.split_at_mut(half.div_ceil(2));
        let (middle, upper) = upper.split_at_mut(1 - half % 2);
        middle.iter_mut().for_each(|middle| *middle = middle.conj());
        for ((low, high), twiddle) in
            lower.iter_mut().zip(upper.iter_mut().rev()).zip(&self.twiddles)
        {
            let (even, odd) = ((*low + high.conj()) * 0.5, (*low - high.conj()) * twiddle);
            let odd = Complex64::new(odd.im, -odd.re) * 0.5;
            (*low, *high) = (even + odd, (even - odd).conj());
        }
    }
}

/// The coefficients for these roots of unity, by Horner's rule, `ROOTS_AT_ONCE` at a time.
pub fn at_roots(values: &[f64], roots: &[Complex64], coefficients: &mut [Complex64]) {
    for (roots, found) in
        roots.chunks_exact(ROOTS_AT_ONCE).zip(coefficients.chunks_exact_mut(ROOTS_AT_ONCE))
    {
        let roots = [0, 2, 4, 6].map(|k| ComplexPair {
            re: f64x2::from_array([roots[k].re, roots[k + 1].re]),
            im: f64x2::from_array([roots[k].im, roots[k + 1].im]),
        });
        let mut sums = [ComplexPair { re: f64x2::ZERO, im: f64x2::ZERO }; 4];
        for &value in values.iter().rev() {
            for (sum, &root) in sums.iter_mut().zip(&roots) {
                *sum = sum.times(root);
                sum.re += f64x2::splat(value);
            }
        }
        for (k, coefficient) in found.iter_mut().enumerate() {
            *coefficient =
                Complex64::new(sums[k / 2].re.to_array()[k % 2], sums[k / 2].im.to_array()[k % 2]);
        }
    }
}

pub const ROOTS_AT_ONCE: usize = 8;

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn both_ways_of_planning_give_the_sum_that_defines_it() {
        for ((_, mut rng), size) in seeded(9).zip([6, 8, 12, 16, 24, 32, 96, 192, 256]) {
            let values: Vec<f64> = (0..size).map(|_| rng.random()).collect();
            for plan in [complex_transform, by_radix_4] {
                let mut transform = RealTransform::from_half(plan(size / 2));
                let mut spectrum = transform.spectrum();
                transform.forward(&values, &mut spectrum);
                for (k, found) in spectrum.iter().enumerate() {
                    let term = |(n, &value)| {
                        Complex64::from_polar(value, -TAU * (k * n % size) as f64 / size as f64)
                    };
                    let wanted: Complex64 = values.iter().enumerate().map(term).sum();
                    assert!((found - wanted).norm() < 1e-12, "{k} of {size}");
                }
            }
        }
    }
}
