//! Synthetic problems whose true laws are known, and the paper's experiments on them.

#[cfg(not(target_arch = "wasm32"))]
pub mod back_test;
pub mod cases;
mod error;
pub mod examples;
#[cfg(not(target_arch = "wasm32"))]
pub mod experiments;
pub mod generate;
#[cfg(not(target_arch = "wasm32"))]
pub mod judge;
pub mod law;
mod pings;
mod sites;

pub use error::StudyError;
