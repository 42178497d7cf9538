//! The page's state, free of any browser type: [`update`] takes an [`Event`], and returns the
//! [`Effect`]s to carry out. What comes of those returns as further events.

mod arrivals;
mod attachment;
mod cases;
mod editing;
mod effect;
mod event;
mod exports;
mod hearing;
mod keeping;
mod landing;
mod listing;
mod loading;
mod looking;
mod page;
mod pool;
mod proposal;
mod purpose;
mod questioning;
mod refusal;
mod results;
mod scenarios;
mod scheduler;
mod shown;
mod solving;
mod store;
mod stored_work;
mod trial;
mod undoing;
mod update;
mod worker_queue;

pub use attachment::{Attachment, Files};
pub use effect::{Draft, Effect, Errand, Remembered, WorkerOrder};
pub use event::{
    Arrival, ErrandDone, Event, Export, Incoming, Sharing, Signal, StorageEvent, StorageFailure,
};
pub use keeping::Keeping;
pub use listing::{Group, Listing, Removal, Row};
pub use looking::{Exploring, Printing, Tab};
pub use page::State;
pub use proposal::{Decision, Proposal, Recap};
pub use purpose::{Purpose, Role, WorkerKey};
pub use questioning::{Questioning, Tryout};
pub use refusal::{Refusal, Remedy};
pub use results::{Check, Review};
pub use scheduler::{FRONTIER, Timer};
pub use shown::Showing;
pub use store::Bundle;
pub use trial::Origin;
pub use update::update;

pub use crate::model::Place;
pub use crate::project::link::packed_project;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
