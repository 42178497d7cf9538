//! The logs of ping and its kin: one grammar for their lines, and one ledger for their packets.

pub mod event;
pub mod grammar;
pub mod labels;
pub mod log;
pub mod target;
