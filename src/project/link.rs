//! A project in a link's fragment, which browsers never send to a server.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;

use super::file;
use crate::input::decode::{Decoder, Order};
use crate::input::{Dataset, Fault};
use crate::model::saved::Saved;

const PREFIX: &str = "#project=";
/// Mail and chat programs cut longer links.
const LONGEST_MADE: usize = 30_000;
/// Even at gzip's best, this unpacks to less than the limit on input.
const LONGEST_OPENED: usize = 200_000;
/// More samples than this never fit, so they are not worth packing.
const MOST_SAMPLES: u64 = 1_000_000;

/// It holds all that the answer rests on, and is `None` if it would then be too long.
pub fn fragment(
    dataset: &Dataset,
    saved: &Saved,
    name: &str,
    decoder: Decoder,
) -> Result<Option<String>, Fault> {
    if dataset.entries.iter().map(|entry| entry.samples.stored()).sum::<u64>() > MOST_SAMPLES {
        return Ok(None);
    }
    let packed =
        decoder(Order::Link, file::text(dataset, saved, Some(name)).into_bytes())?.sheets().pop();
    Ok(packed.map(|own| PREFIX.to_owned() + &own.text).filter(|text| text.len() <= LONGEST_MADE))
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
