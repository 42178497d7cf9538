//! Everything that a page's worker does, free of any browser type.
//!
//! Each request carries all that it needs as attachments, and a [`Server`] only caches. So a
//! worker can be ended at any moment, and its successor needs no briefing.

mod check;
mod overview;
mod packed_problem;
mod protocol;
mod reading;
mod rehearsal;
mod server;
mod views;

pub use overview::Overview;
pub use protocol::{Channel, Checked, Intake, Newness, ProblemId, Reply, Request};
pub use views::{OptionView, SegmentView, segment_view};

pub use server::Server;

#[cfg(test)]
mod tests;
