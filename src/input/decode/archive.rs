//! A zip: its files, or its sheets if it is a workbook.

use std::io::{Cursor, Read};

use serde::{Deserialize, Serialize};
use zip::ZipArchive;

use super::{Container, Decoded, Sheet, code_page, damaged, workbook_kind};
use crate::input::text;
use crate::model::limits;

/// Only a member this small can be a price list.
const LONGEST_LIST: usize = 1 << 16;

#[derive(Serialize, Deserialize)]
pub struct Member {
    pub path: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
pub enum Archive {
    Files(Vec<Member>),
    Workbook { container: Container, sheets: Vec<Sheet>, unpacked_bytes: u64 },
}

/// The text of the archive's small tables, which may mention its files.
fn mentions(contents: &[Vec<u8>]) -> String {
    let small =
        contents.iter().filter(|bytes| bytes.len() <= LONGEST_LIST && !bytes.is_ascii()).take(20);
    small
        .filter_map(|bytes| Some(text::decode(bytes.clone(), &super::decode).ok()??.content))
        .collect()
}

/// Old tools write names in their machine's code page, without saying which.
fn paths(raw_names: Vec<Vec<u8>>, contents: &[Vec<u8>]) -> Vec<String> {
    let legacy: Vec<_> =
        raw_names.iter().filter(|raw| str::from_utf8(raw).is_err()).cloned().collect();
    let mut guessed =
        if legacy.is_empty() { Vec::new() } else { code_page::names(&legacy, &mentions(contents)) }
            .into_iter();
    let path = |raw| {
        let name = String::from_utf8(raw).ok().or_else(|| guessed.next());
        name.unwrap_or_default().replace('\\', "/").trim_start_matches("./").to_owned()
    };
    raw_names.into_iter().map(path).collect()
}

fn members(bytes: &[u8], room: u64) -> Decoded<Vec<Member>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut claimed = limits::BYTES.most - room;
    for index in 0..archive.len() {
        claimed = claimed.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    limits::BYTES.check(claimed)?;
    let (mut raw_names, mut contents) = (Vec::new(), Vec::new());
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let (size, mut bytes) = (entry.size(), Vec::new());
        raw_names.push(entry.name_raw().to_vec());
        entry.take(size + 1).read_to_end(&mut bytes).map_err(damaged)?;
        if bytes.len() as u64 > size {
            return Err(damaged("an entry is larger than it claims"));
        }
        contents.push(bytes);
    }
    Ok(paths(raw_names, &contents)
        .into_iter()
        .zip(contents)
        .map(|(path, bytes)| Member { path, bytes })
        .collect())
}

pub fn open(bytes: Vec<u8>, room: u64) -> Decoded<Archive> {
    let members = members(&bytes, room)?;
    let Some(container) = workbook_kind::by_members(&members)? else {
        return Ok(Archive::Files(members));
    };
    let unpacked_bytes = members.into_iter().map(|own| own.bytes.len() as u64).sum();
    Ok(Archive::Workbook {
        container,
        sheets: super::tables(container, room, bytes)?,
        unpacked_bytes,
    })
}
