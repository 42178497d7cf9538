//! The browser's services, each behind a few plain functions.

pub mod address;
pub mod download;
pub mod intake;
pub mod storage;
pub mod tab;
