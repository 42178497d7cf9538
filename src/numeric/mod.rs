//! Arithmetic that knows nothing of paths.

pub mod decimal;
pub mod display;
pub mod fourier;
pub mod normal;
pub mod order;
pub mod random;
pub mod simd;
pub mod tolerance;
