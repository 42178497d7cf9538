//! Spectra, and a tree of their products in which a change costs a logarithmic number of steps.

use std::rc::Rc;

use realfft::num_complex::Complex64;

const LANES: usize = 4;

/// Complex coefficients with their parts apart, which lets the loops use SIMD.
#[derive(Debug)]
pub struct Spectrum {
    re: Vec<f64>,
    im: Vec<f64>,
}

impl Clone for Spectrum {
    fn clone(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.clone() }
    }

    fn clone_from(&mut self, source: &Self) {
        self.re.clone_from(&source.re);
        self.im.clone_from(&source.im);
    }
}

impl Spectrum {
    pub fn ones(length: usize) -> Self {
        Self { re: vec![1.0; length], im: vec![0.0; length] }
    }

    pub fn from_coefficients(coefficients: &[Complex64]) -> Self {
        let (re, im) = coefficients.iter().map(|c| (c.re, c.im)).unzip();
        Self { re, im }
    }

    pub fn len(&self) -> usize {
        self.re.len()
    }

    pub fn multiply(&mut self, other: &Self) {
        let own = self.re.iter_mut().zip(&mut self.im);
        for ((re, im), (other_re, other_im)) in own.zip(other.re.iter().zip(&other.im)) {
            (*re, *im) = (*re * other_re - *im * other_im, *re * other_im + *im * other_re);
        }
    }

    /// The real part of the sum of the coefficients' products.
    pub fn real_dot(&self, other: &Self) -> f64 {
        dot(&self.re, &other.re) - dot(&self.im, &other.im)
    }

    /// Zeroes what is too small to matter, since subnormal numbers are very slow.
    fn flush(&mut self) {
        for part in self.re.iter_mut().chain(&mut self.im) {
            *part = if part.abs() < 1e-30 { 0.0 } else { *part };
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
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
            leaves: vec![Rc::new(ones); count],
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
        product.re.fill(1.0);
        product.im.fill(0.0);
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
        upper[node].clone_from(child(2 * node));
        upper[node].multiply(child(2 * node + 1));
        upper[node].flush();
        self.stale[node] = false;
    }
}
