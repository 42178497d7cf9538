//! Synthetic problems whose true laws are known, and the paper's experiments on them.

pub mod cases;
pub mod examples;
#[cfg(not(target_arch = "wasm32"))]
pub mod experiments;
pub mod generate;
pub mod law;
