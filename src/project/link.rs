//! A project in a link's fragment, which browsers never send to a server.

use std::io::Write;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::write::GzEncoder;

use super::file;
use crate::input::{Dataset, Saved};

const PREFIX: &str = "#project=";
/// Mail and chat programs cut longer links.
const LONGEST_MADE: usize = 30_000;
/// Even at gzip's best, this unpacks to less than the limit on input.
const LONGEST_OPENED: usize = 200_000;
/// More samples than this never fit, so they are not worth packing.
const MOST_SAMPLES: u64 = 1_000_000;
const LONG_ROW: usize = 500;

/// It holds all that the answer rests on, and is `None` if it would then be too long.
pub fn fragment(dataset: &Dataset, saved: &Saved, name: &str) -> Option<String> {
    if dataset.entries.iter().map(|entry| entry.samples.stored()).sum::<u64>() > MOST_SAMPLES {
        return None;
    }
    let mut packer = GzEncoder::new(Vec::new(), Compression::best());
    for piece in file::text(dataset, saved, Some(name)).split_inclusive("\",\"") {
        packer.write_all(piece.as_bytes()).ok()?;
        // Each long row of digits gets a block, and so a code, of its own.
        if piece.len() > LONG_ROW {
            packer.flush().ok()?;
        }
    }
    Some(PREFIX.to_owned() + &BASE64_URL_SAFE_NO_PAD.encode(packer.finish().ok()?))
        .filter(|text| text.len() <= LONGEST_MADE)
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
