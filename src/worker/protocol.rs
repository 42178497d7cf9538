//! What the page and a worker say to each other.

use serde::{Deserialize, Serialize};

use super::Overview;
use crate::analysis::CaseStanding;
use crate::input::decode::{Decoded, Order};
use crate::input::{Fault, Glimpse, InputError, Note};
use crate::job::{Job, Update};
use crate::model::saved::Saved;
use crate::model::{Requirement, SegmentIndex, Selection};
use crate::project::{Batch, Catalogue, Changes, EarlierData, FileRef, Merge};
use crate::study::examples::Example;

/// Tells the workers' caches one problem from another.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct ProblemId(pub u32);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Attached: its `files`. `problem` is what later requests will know it by.
    Read {
        catalogue: Catalogue,
        intake: Option<Intake>,
        problem: ProblemId,
    },
    /// Attached: its `files`. With a name, it is for a link.
    Project {
        catalogue: Catalogue,
        saved: Saved,
        link_name: Option<String>,
    },
    /// How the file at this path would be read. Attached: its `files`.
    Glimpse {
        batch: Batch,
        path: String,
    },
    Example(Example),
    Rehearse,
    /// Attached: the problem from a `Read`.
    Run {
        problem: ProblemId,
        job: Job,
    },
    /// A plan on other measurements. Attached: the problem, and then its `files`.
    Check {
        problem: ProblemId,
        plan: Selection,
        /// Each case's own, and then the further ones.
        requirements: Vec<Requirement>,
        batch: Batch,
        /// It says how the files are read, and what their names mean.
        catalogue: Catalogue,
    },
}

impl Request {
    pub fn files(&self) -> Vec<&FileRef> {
        match self {
            Self::Read { catalogue, intake, .. } => {
                let new = match intake {
                    Some(Intake::Add { batch, .. }) => &batch.files[..],
                    Some(Intake::Migrate(earlier)) => &earlier.batch.files,
                    _ => &[],
                };
                catalogue.files().chain(new).collect()
            }
            Self::Project { catalogue, .. } => catalogue.files().collect(),
            Self::Check { batch, .. } | Self::Glimpse { batch, .. } => batch.files.iter().collect(),
            _ => Vec::new(),
        }
    }
}

/// A change to a catalogue that takes a reading.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Intake {
    Add {
        batch: Batch,
        merge: Merge,
        newness: Newness,
    },
    /// One of its batches, with other overrides or fewer files.
    Reread(Batch),
    Migrate(EarlierData),
}

impl Intake {
    pub fn batch(&self) -> &Batch {
        let (Self::Add { batch, .. }
        | Self::Reread(batch)
        | Self::Migrate(EarlierData { batch, .. })) = self;
        batch
    }

    pub fn batch_mut(&mut self) -> &mut Batch {
        let (Self::Add { batch, .. }
        | Self::Reread(batch)
        | Self::Migrate(EarlierData { batch, .. })) = self;
        batch
    }
}

/// When new files are work of their own. Unless `Never`, a project always is.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Newness {
    Never,
    /// They share no name with the catalogue.
    IfUnrelated,
    /// And both are whole problems, the new one of several segments.
    IfOtherPath,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    /// For the main requirement and each further one, the case that binds.
    pub standings: Vec<CaseStanding>,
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
        catalogue: Catalogue,
        /// `None` unless files were added to a catalogue that had some.
        changes: Option<Changes>,
        overview: Box<Overview>,
        problem: ProblemId,
    },
    Refused(InputError),
    /// Attached: its bytes.
    File,
    /// `None` if it would be too long.
    Link(Option<String>),
    Update(Update),
    Checked(Checked),
    Glimpse(Glimpse),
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
