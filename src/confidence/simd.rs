//! The inner loops, on SIMD types. Their results are the same on every processor.

use wide::{f32x4, f64x2};

/// Sums that [`weighted_sums`] keeps in registers.
pub const WINDOW: usize = 32;
/// Partial sums in [`dot`], which set its rounding error.
pub const DOT_LANES: usize = 16;

/// For each of `WINDOW` places, the sum of the weights times the values that far past their offsets.
#[inline(never)]
pub fn weighted_sums(values: &[f32], terms: impl Iterator<Item = (usize, f32)>) -> [f32; WINDOW] {
    let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h] = [f32x4::ZERO; 8];
    for (offset, weight) in terms {
        let (weight, window) =
            (f32x4::splat(weight), values[offset..offset + WINDOW].as_chunks::<4>().0);
        // Spelled out, since a build for size unrolls no loop.
        a += weight * f32x4::from_array(window[0]);
        b += weight * f32x4::from_array(window[1]);
        c += weight * f32x4::from_array(window[2]);
        d += weight * f32x4::from_array(window[3]);
        e += weight * f32x4::from_array(window[4]);
        f += weight * f32x4::from_array(window[5]);
        g += weight * f32x4::from_array(window[6]);
        h += weight * f32x4::from_array(window[7]);
    }
    bytemuck::cast([a, b, c, d, e, f, g, h])
}

pub fn dot(left: &[f32], right: &[f32]) -> f32 {
    let ((left, left_rest), (right, right_rest)) =
        (left.as_chunks::<DOT_LANES>(), right.as_chunks::<DOT_LANES>());
    let [mut a, mut b, mut c, mut d] = [f32x4::ZERO; 4];
    for (&left, &right) in left.iter().zip(right) {
        let (left, right): ([f32x4; 4], [f32x4; 4]) = (bytemuck::cast(left), bytemuck::cast(right));
        a += left[0] * right[0];
        b += left[1] * right[1];
        c += left[2] * right[2];
        d += left[3] * right[3];
    }
    let [w, x, y, z] = ((a + b) + (c + d)).to_array();
    left_rest
        .iter()
        .zip(right_rest)
        .fold((w + x) + (y + z), |sum, (left, right)| sum + left * right)
}

/// Two complex numbers, with their parts apart.
#[derive(Debug, Clone, Copy)]
pub struct ComplexPair {
    pub re: f64x2,
    pub im: f64x2,
}

impl ComplexPair {
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}
