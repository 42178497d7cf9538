//! A project in a link's fragment, which browsers never send to a server.

use std::io::Write;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::input::Dataset;
use crate::input::{Saved, project};

const PREFIX: &str = "#project=";
/// Mail and chat programs cut longer links.
const LONGEST_MADE: usize = 30_000;
/// Even at gzip's best, this unpacks to less than the limit on input.
const LONGEST_OPENED: usize = 200_000;
/// More samples than this never fit, so they are not worth packing.
const MOST_SAMPLES: u64 = 1_000_000;

/// Without timestamps if it is too long with them, and `None` if it still is.
pub fn fragment(dataset: &Dataset, saved: &Saved) -> Option<String> {
    if dataset.entries.iter().map(|entry| entry.samples.stored()).sum::<u64>() > MOST_SAMPLES {
        return None;
    }
    let packed = |dataset: &Dataset| {
        let mut packer = GzEncoder::new(Vec::new(), Compression::default());
        packer.write_all(project::write(dataset, saved).as_bytes()).ok()?;
        Some(PREFIX.to_owned() + &BASE64_URL_SAFE_NO_PAD.encode(packer.finish().ok()?))
            .filter(|text| text.len() <= LONGEST_MADE)
    };
    let is_timed = dataset.entries.iter().any(|entry| entry.samples.timeline().is_some());
    packed(dataset).or_else(|| is_timed.then(|| packed(&dataset.without_timestamps()))?)
}

/// The packed project file in a fragment, if it is meant to hold one.
pub fn packed_project(fragment: &str) -> Option<Result<Vec<u8>, LinkError>> {
    let text = fragment.strip_prefix(PREFIX)?;
    if text.len() > LONGEST_OPENED {
        return Some(Err(LinkError::TooLong));
    }
    let packed =
        BASE64_URL_SAFE_NO_PAD.decode(text).ok().filter(|bytes| bytes.starts_with(b"\x1f\x8b"));
    Some(packed.ok_or(LinkError::Damaged))
}

#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub enum LinkError {
    #[error("This link is too long to open. Ask for the project as a file.")]
    TooLong,
    #[error(
        "This link is damaged, perhaps cut short on its way. Ask for it again, or for the project as a file."
    )]
    Damaged,
}

/// What a link's project is called as a file.
pub const FILE_NAME: &str = "Shared link";
