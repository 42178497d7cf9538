//! A piece of work: its catalogue of options and the changes to it, and how it is kept and shared.

mod catalogue;
mod changes;
mod edit;
pub mod file;
mod history;
mod likeness;
pub mod link;
mod matching;
mod migration;
mod offer;
mod shelf;
mod stored;
mod update;
mod work;

pub use catalogue::{Batch, Catalogue, FileRef};
pub use changes::{Changes, Merge};
pub use edit::{Delays, Edit};
pub use history::History;
pub use migration::EarlierData;
pub use shelf::{Assembled, Shelf};
pub use stored::{Opened, StoredWork};
pub use work::Work;

#[cfg(test)]
mod tests;
