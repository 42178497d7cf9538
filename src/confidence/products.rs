//! Spectra, and a tree of their products in which a change costs a logarithmic number of steps.

use std::rc::Rc;

use wide::f64x2;

use crate::numeric::fourier::Complex64;
use crate::numeric::simd::ComplexPair;

/// Complex coefficients; an odd number of them is padded with a zero.
#[derive(Debug, Clone)]
pub struct Spectrum(Vec<ComplexPair>);

const ONES: ComplexPair = ComplexPair { re: f64x2::ONE, im: f64x2::ZERO };

impl Spectrum {
    pub fn ones(length: usize) -> Self {
        Self(vec![ONES; length.div_ceil(2)])
    }

    pub fn from_coefficients(coefficients: &[Complex64]) -> Self {
        let pair = |pair: &[Complex64]| {
            let (first, second) = (pair[0], pair.get(1).copied().unwrap_or_default());
            ComplexPair {
                re: f64x2::from_array([first.re, second.re]),
                im: f64x2::from_array([first.im, second.im]),
            }
        };
        Self(coefficients.chunks(2).map(pair).collect())
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.0.copy_from_slice(&other.0);
    }

    pub fn multiply(&mut self, other: &Self) {
        for (own, &other) in self.0.iter_mut().zip(&other.0) {
            *own = own.times(other);
        }
    }

    /// The real part of the sum of the coefficients' products.
    pub fn real_dot(&self, other: &Self) -> f64 {
        let mut sums = f64x2::ZERO;
        for (own, &other) in self.0.iter().zip(&other.0) {
            sums += own.times(other).re;
        }
        sums.reduce_add()
    }

    /// Rounds away what is too small to matter, since subnormal numbers are very slow.
    fn flush(&mut self) {
        let grain = f64x2::splat(1e-14);
        for pair in &mut self.0 {
            *pair = ComplexPair { re: pair.re + grain - grain, im: pair.im + grain - grain };
        }
    }
}

/// Node 1 is the root, node `n` has children `2n` and `2n + 1`, and the leaves come last.
pub struct Products {
    leaves: Vec<Rc<Spectrum>>,
    inner: Vec<Spectrum>,
    stale: Vec<bool>,
}

impl Products {
    pub fn new(count: usize, length: usize) -> Self {
        let ones = Spectrum::ones(length);
        Self {
            inner: vec![ones.clone(); count],
            stale: vec![true; count],
            leaves: std::iter::repeat_n(Rc::new(ones), count).collect(),
        }
    }

    pub fn set(&mut self, leaf: usize, spectrum: Rc<Spectrum>) {
        self.leaves[leaf] = spectrum;
        let mut node = (self.leaves.len() + leaf) / 2;
        while node > 0 {
            self.stale[node] = true;
            node /= 2;
        }
    }

    /// Writes the product of every leaf but those `left_out`.
    pub fn all_but(&mut self, left_out: &[usize], product: &mut Spectrum) {
        product.0.fill(ONES);
        self.gather(1, left_out, product);
        product.flush();
    }

    fn gather(&mut self, node: usize, left_out: &[usize], product: &mut Spectrum) {
        let count = self.leaves.len();
        let under = |&leaf: &usize| {
            let levels = (count + leaf).ilog2().checked_sub(node.ilog2());
            levels.is_some_and(|levels| (count + leaf) >> levels == node)
        };
        if !left_out.iter().any(under) {
            self.refresh(node);
            product.multiply(if node < count {
                &self.inner[node]
            } else {
                &self.leaves[node - count]
            });
        } else if node < count {
            self.gather(2 * node, left_out, product);
            self.gather(2 * node + 1, left_out, product);
        }
    }

    fn refresh(&mut self, node: usize) {
        let count = self.leaves.len();
        if node >= count || !self.stale[node] {
            return;
        }
        self.refresh(2 * node);
        self.refresh(2 * node + 1);
        let (upper, lower) = self.inner.split_at_mut(node + 1);
        let child =
            |n: usize| if n < count { &lower[n - node - 1] } else { &*self.leaves[n - count] };
        upper[node].copy_from(child(2 * node));
        upper[node].multiply(child(2 * node + 1));
        upper[node].flush();
        self.stale[node] = false;
    }
}
