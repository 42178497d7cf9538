//! A project as the text of a link.

use std::io::Write;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::write::GzEncoder;

use super::{Decoded, Sheet, damaged};
use crate::input::unpack::source::Body;

const LONG_ROW: usize = 500;

pub fn pack(project: &[u8]) -> Decoded<Vec<Sheet>> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::best());
    for piece in String::from_utf8_lossy(project).split_inclusive("\",\"") {
        packer.write_all(piece.as_bytes()).map_err(damaged)?;
        // Each long row of digits gets a block, and so a code, of its own.
        if piece.len() > LONG_ROW {
            packer.flush().map_err(damaged)?;
        }
    }
    Ok(Sheet::only(BASE64_URL_SAFE_NO_PAD.encode(packer.finish().map_err(damaged)?), Body::File))
}
