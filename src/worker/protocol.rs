//! What the page and a worker say to each other.

use serde::{Deserialize, Serialize};

use super::Overview;
use crate::analysis::Standing;
use crate::input::decode::{Decoded, Order};
use crate::input::{Fault, InputError, Note, OptionName, Saved};
use crate::job::{Job, Update};
use crate::model::{Requirement, SegmentIndex, Selection};
use crate::project::Data;
use crate::study::examples::Example;

/// Tells the workers' caches one problem from another.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct ProblemId(pub u32);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Attached: the data's files. `problem` is what later requests will know it by.
    Read {
        data: Data,
        dropped: Option<Dropped>,
        problem: ProblemId,
    },
    /// Attached: the data's files.
    Project {
        data: Data,
        saved: Saved,
        as_link: bool,
    },
    Example(Example),
    Rehearse,
    /// Attached: the problem from a `Read`.
    Run {
        problem: ProblemId,
        job: Job,
    },
    /// A plan on other measurements. Attached: the problem, and then the data's files.
    Check {
        problem: ProblemId,
        plan: Selection,
        /// The main one first.
        requirements: Vec<Requirement>,
        data: Data,
    },
}

/// Files at the end of the data, which may join the others or replace them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Dropped {
    pub count: usize,
    /// The options that the others hold.
    pub open: Vec<OptionName>,
    /// An example gives way to anything that is not a further option for it.
    pub is_on_example: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    /// For each requirement.
    pub standings: Vec<Standing>,
    /// Segments whose chosen option has no new samples, and kept its old ones.
    pub unmeasured: Vec<SegmentIndex>,
    pub fewest_samples: Option<u64>,
    pub notes: Vec<Note>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    /// The share of the input that has been read.
    Reading(f64),
    /// Attached: the problem, if the data is complete.
    Read {
        data: Data,
        overview: Overview,
        problem: ProblemId,
    },
    Refused(InputError),
    /// Attached: its bytes.
    File,
    /// `None` if it would be too long.
    Link(Option<String>),
    Update(Update),
    Checked(Checked),
    /// Ends every request.
    Finished,
}

/// A request's way in and out.
pub trait Channel {
    fn attachment(&self, index: usize) -> Result<Vec<u8>, Fault>;
    fn decode(&self, order: Order, bytes: Vec<u8>) -> Decoded;
    /// With one attachment that is all the pieces joined, if there are any.
    fn send_with(&self, reply: Reply, pieces: &mut dyn Iterator<Item = Vec<u8>>);

    fn send(&self, reply: Reply) {
        self.send_with(reply, &mut std::iter::empty());
    }
}
