//! Everything that a page's worker does, free of any browser type.
//!
//! Each request carries all that it needs as attachments, and a [`Workbench`] only caches. So a
//! worker can be ended at any moment, and its successor needs no briefing.

pub mod link;
mod overview;
mod parcel;
mod queries;
mod work;

use serde::{Deserialize, Serialize};

pub use overview::{OptionView, Overview, SegmentView};
pub use queries::{Checked, Query, Swap};
pub use work::{Data, FileRef, StoredWork, Work};

use crate::analysis::Rated;
use crate::analysis::portrait::Portrait;
use crate::deadline::Clock;
use crate::input::decode::{Decoded, Order};
use crate::input::{Dataset, Fault, InputError, Note, Reader, Source};
use crate::input::{Saved, project};
use crate::job::Update;
use crate::model::Problem;
use crate::study::examples::Example;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Attached: the data's files. `problem` is the number that later requests will know it by.
    Read {
        data: Data,
        change: Change,
        problem: u32,
    },
    /// Attached: the data's files.
    Project {
        data: Data,
        saved: Saved,
        as_link: bool,
    },
    Example(Example),
    /// Attached: the problem from a `Read`; then any files that the query names.
    Ask {
        problem: u32,
        query: Query,
    },
}

/// What is new in the data.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Change {
    /// This many files at the end. If they are a whole problem, they replace the others.
    Dropped(usize),
    /// The last edit, which must apply.
    Edited,
    Other,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    /// The share of the input that has been read.
    Reading(f64),
    /// Attached: the problem, if the data is complete.
    Read {
        data: Data,
        overview: Overview,
    },
    Refused(InputError),
    /// Attached: its bytes.
    File,
    /// `None` if it would be too long.
    Link(Option<String>),
    Update(Update),
    Portrait(Portrait),
    Swaps(Vec<Swap>),
    Rated(Vec<Rated>),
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

#[derive(Default)]
pub struct Workbench {
    /// The last files that were read, before any edit.
    read: Option<(Data, Dataset)>,
    problem: Option<(u32, Problem)>,
}

impl Workbench {
    pub fn serve(&mut self, request: Request, channel: &dyn Channel, clock: Clock) {
        if let Err(error) = self.attempt(request, channel, clock) {
            channel.send(Reply::Refused(error));
        }
        channel.send(Reply::Finished);
    }

    fn attempt(
        &mut self,
        request: Request,
        channel: &dyn Channel,
        clock: Clock,
    ) -> Result<(), InputError> {
        match request {
            Request::Read { data, change, problem } => self.read(data, change, problem, channel)?,
            Request::Project { data, saved, as_link } => {
                let dataset = self.edited(&data, 0, false, channel)?;
                if as_link {
                    channel.send(Reply::Link(link::fragment(&dataset, &saved)));
                } else {
                    send_file(channel, project::write(&dataset, &saved));
                }
            }
            Request::Example(example) => send_file(channel, example.csv().map_err(Fault::new)?),
            Request::Ask { problem: number, query } => {
                let problem = match self.problem.take().filter(|(held, _)| *held == number) {
                    Some((_, problem)) => problem,
                    None => parcel::unpack(&channel.attachment(0)?)?,
                };
                query.answer(&self.problem.insert((number, problem)).1, channel, clock)?;
            }
        }
        Ok(())
    }

    fn read(
        &mut self,
        mut data: Data,
        change: Change,
        number: u32,
        channel: &dyn Channel,
    ) -> Result<(), InputError> {
        let mut first = 0;
        if let Change::Dropped(count) = change {
            let older = data.files.len().saturating_sub(count);
            let alone =
                Data { files: data.files[older..].to_vec(), edits: Vec::new(), ..data.clone() };
            if self
                .edited(&alone, older, false, channel)
                .is_ok_and(|dataset| dataset.problem().is_ok() || dataset.saved.is_some())
            {
                (data, first) = (alone, older);
            }
        }
        let dataset = self.edited(&data, first, change == Change::Edited, channel)?;
        let problem = dataset.problem();
        channel.send_with(
            Reply::Read { data, overview: Overview::new(&dataset, problem.as_ref()) },
            &mut problem.iter().flat_map(parcel::pack),
        );
        // It shares its samples with the data set, where a decoded one would be a second copy.
        self.problem = problem.ok().map(|problem| (number, problem));
        Ok(())
    }

    /// `first` is the attachment that holds the data's first file.
    fn edited(
        &mut self,
        data: &Data,
        first: usize,
        last_must_apply: bool,
        channel: &dyn Channel,
    ) -> Result<Dataset, InputError> {
        let unedited = Data { edits: Vec::new(), ..data.clone() };
        let mut dataset = match &self.read {
            Some((held, dataset)) if *held == unedited => dataset.clone(),
            _ => {
                let dataset = read_attached(&unedited, first, channel)?;
                self.read.insert((unedited, dataset)).1.clone()
            }
        };
        for (index, edit) in data.edits.iter().enumerate() {
            // An older edit may name an option that another reading of the files no longer has.
            match dataset.apply(edit) {
                Err(fault) if last_must_apply && index + 1 == data.edits.len() => {
                    return Err(fault.into());
                }
                Err(fault) => dataset
                    .notes
                    .push(Note::new("Your changes", format!("One no longer applies. {fault}"))),
                Ok(()) => {}
            }
        }
        Ok(dataset)
    }
}

fn send_file(channel: &dyn Channel, text: String) {
    channel.send_with(Reply::File, &mut std::iter::once(text.into_bytes()));
}

fn read_attached(data: &Data, first: usize, channel: &dyn Channel) -> Result<Dataset, InputError> {
    let source = |(index, file): (usize, &FileRef)| {
        let bytes = channel.attachment(first + index).map_err(|fault| fault.in_file(&file.path))?;
        Ok::<_, Fault>(Source::new(&file.path, bytes))
    };
    let sources = data.files.iter().enumerate().map(source).collect::<Result<_, _>>()?;
    let reader = Reader {
        overrides: &|path| data.overrides.get(path).cloned().unwrap_or_default(),
        progress: &|share| channel.send(Reply::Reading(share)),
        decoder: &|order, bytes| channel.decode(order, bytes),
    };
    reader.read(sources)
}

#[cfg(test)]
mod tests;
