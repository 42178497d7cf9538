//! Work as it is kept in a browser and shared in a link. The project file is one of `input`'s formats.

pub mod link;
mod stored;
mod work;

pub use stored::{Slot, StoredWork};
pub use work::{Data, FileRef, Work};
