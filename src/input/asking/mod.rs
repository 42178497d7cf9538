//! What the reader refuses or asks, and the user's answers.

pub mod fault;
pub mod file_shape;
pub mod glimpse;
pub mod overrides;
pub mod question;
