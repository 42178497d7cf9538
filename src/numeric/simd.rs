//! The inner loops, on SIMD types. Their results are the same on every processor.

use wide::{f32x4, f64x2};

/// Sums that [`add_weighted`] keeps in registers.
pub const WINDOW: usize = 32;
/// Terms that are summed apart before they join a total, which limits the rounding error.
pub const BLOCK: usize = 64;
/// Partial sums in [`dot`], likewise.
pub const DOT_LANES: usize = 16;

/// One term of a convolution.
#[derive(Debug, Clone, Copy)]
pub struct Tap {
    /// How far ahead in the values it reads.
    pub lead: u32,
    pub weight: f32,
}

/// The nearest whole number, for sizes below 2⁵¹. `f64::round` is a slow call, which the compiler
/// makes even where a branch would skip it.
#[inline(always)]
pub fn nearest(value: f64) -> f64 {
    const WITHOUT_FRACTION: f64 = (3_u64 << 51) as f64;
    value + WITHOUT_FRACTION - WITHOUT_FRACTION
}

/// In a build for size, `f32x4::splat` is a loop through memory, which triples a convolution's time.
#[inline(always)]
fn fourfold(value: f32) -> f32x4 {
    f32x4::from_array([value, value, value, value])
}

#[inline(always)]
fn load(values: &[f32], at: usize) -> f32x4 {
    f32x4::from_array(values[at..at + 4].as_chunks().0[0])
}

/// For each of the first `WINDOW` places, adds each tap's weight times the value that it reads.
/// Never inlined, so that the totals stay in memory and leave the registers to the sums.
#[inline(never)]
pub fn add_weighted(totals: &mut [f32; WINDOW], values: &[f32], taps: &[Tap]) {
    let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h] = [f32x4::ZERO; 8];
    for tap in taps {
        let (weight, window) = (fourfold(tap.weight), &values[tap.lead as usize..][..WINDOW]);
        // Spelled out, since a build for size unrolls no loop.
        a += weight * load(window, 0);
        b += weight * load(window, 4);
        c += weight * load(window, 8);
        d += weight * load(window, 12);
        e += weight * load(window, 16);
        f += weight * load(window, 20);
        g += weight * load(window, 24);
        h += weight * load(window, 28);
    }
    let t: [f32x4; 8] = bytemuck::cast(*totals);
    *totals = bytemuck::cast([
        t[0] + a,
        t[1] + b,
        t[2] + c,
        t[3] + d,
        t[4] + e,
        t[5] + f,
        t[6] + g,
        t[7] + h,
    ]);
}

/// Each value but the first, less `cut` times its positive second difference, and less
/// `allowance` times the size of both. Up to four values at the end are left out.
pub fn with_corners_cut(values: &[f32], cut: f32, allowance: f32) -> Vec<f32> {
    let mut lowered = vec![0.0; (values.len() - 2) / 4 * 4];
    for (index, four) in lowered.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        let (before, here, after) =
            (load(values, 4 * index), load(values, 4 * index + 1), load(values, 4 * index + 2));
        let corner = ((before - here) - (here - after)).fast_max(f32x4::ZERO) * fourfold(cut);
        *four = (here - (corner + (here.abs() + corner) * fourfold(allowance))).to_array();
    }
    lowered
}

/// Each value but the first, less the one before it.
pub fn differences(values: &[f32]) -> Vec<f32> {
    let mut steps = vec![0.0; values.len() - 1];
    let (fours, rest) = steps.as_chunks_mut::<4>();
    for (index, four) in fours.iter_mut().enumerate() {
        *four = (load(values, 4 * index + 1) - load(values, 4 * index)).to_array();
    }
    for (index, step) in (4 * fours.len()..).zip(rest) {
        *step = values[index + 1] - values[index];
    }
    steps
}

pub fn take_lower(values: &mut [f32], others: &[f32]) {
    let (fours, rest) = values.as_chunks_mut::<4>();
    for (index, four) in fours.iter_mut().enumerate() {
        *four = f32x4::from_array(*four).fast_min(load(others, 4 * index)).to_array();
    }
    rest.iter_mut()
        .zip(&others[4 * fours.len()..])
        .for_each(|(value, &other)| *value = value.min(other));
}

pub fn cap(values: &mut [f32], most: f32) {
    let (fours, rest) = values.as_chunks_mut::<4>();
    for four in fours {
        *four = f32x4::from_array(*four).fast_min(fourfold(most)).to_array();
    }
    rest.iter_mut().for_each(|value| *value = value.min(most));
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
