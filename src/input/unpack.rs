//! Opens archives and workbooks, within the limit on unpacked size.

use std::cmp::Ordering;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::{Fault, InputError, Note, Source, text, workbook};
use crate::model::{ModelError, limits};

const DEEPEST_NESTING: u32 = 3;

/// A file of text, or a workbook's sheet written as text.
pub struct Document {
    pub path: String,
    pub bytes: Vec<u8>,
    /// It came along in a folder, archive or workbook, so it may be no data at all.
    pub bundled: bool,
    pub is_sheet: bool,
}

#[derive(Default)]
pub struct Unpacked {
    pub documents: Vec<Document>,
    pub faults: Vec<Fault>,
    pub notes: Vec<Note>,
}

pub enum Failure {
    TooLarge(ModelError),
    Unreadable(String),
}

impl From<ModelError> for Failure {
    fn from(error: ModelError) -> Self {
        Self::TooLarge(error)
    }
}

pub fn damaged(error: impl std::fmt::Display) -> Failure {
    Failure::Unreadable(format!(
        "It is damaged, encrypted or packed in an unusual way ({error}). Save it again."
    ))
}

pub fn unpack(sources: Vec<Source>) -> Result<Unpacked, InputError> {
    let mut unpacker = Unpacker { found: Unpacked::default(), bytes: 0 };
    let several = sources.len() > 1;
    for source in sources {
        let bundled = several && source.path.contains('/');
        if !(bundled && is_clutter(&source.path)) {
            unpacker.add(source, bundled, 0)?;
        }
    }
    Ok(unpacker.found)
}

/// What operating systems and editors leave in folders, and pickles, which are never opened.
fn is_clutter(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path).to_ascii_lowercase();
    path.split('/').skip(1).any(|part| part.starts_with('.') || part == "__MACOSX")
        || name.starts_with("~$")
        || name.ends_with(".pkl")
        || ["thumbs.db", "desktop.ini"].contains(&name.as_str())
}

/// Sorts `s2` before `s10`.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(text: &str) -> impl Iterator<Item = (usize, Vec<u8>)> {
        let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
        runs.map(|run| {
            (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run.to_ascii_lowercase())
        })
    }
    runs(a).cmp(runs(b)).then(a.cmp(b))
}

struct Unpacker {
    found: Unpacked,
    bytes: u64,
}

impl Unpacker {
    fn add(&mut self, source: Source, bundled: bool, depth: u32) -> Result<(), ModelError> {
        let path = source.path.clone();
        match self.open(source, bundled, depth) {
            Err(Failure::TooLarge(error)) => return Err(error),
            Err(Failure::Unreadable(reason)) => {
                self.found.faults.push(Fault::new(reason).in_file(&path))
            }
            Ok(()) => {}
        }
        Ok(())
    }

    fn open(
        &mut self,
        Source { path, bytes }: Source,
        bundled: bool,
        depth: u32,
    ) -> Result<(), Failure> {
        let is_zip = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06");
        let is_gzip = bytes.starts_with(b"\x1f\x8b");
        if (is_zip || is_gzip) && depth >= DEEPEST_NESTING {
            return Err(Failure::Unreadable(
                "Archives are nested too deeply here. Unpack them first.".into(),
            ));
        }
        if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            let reason = "This is an old .xls workbook, or one with a password. Save it as .xlsx or CSV, without a password.";
            return Err(Failure::Unreadable(reason.into()));
        }
        if is_zip {
            return self.open_zip(&path, &bytes, bundled, depth);
        }
        if is_gzip {
            let bytes = self.bounded(flate2::read::MultiGzDecoder::new(&bytes[..]), self.room())?;
            return Ok(self.add(
                Source::new(path.trim_end_matches(".gz"), bytes),
                bundled,
                depth + 1,
            )?);
        }
        self.spend(bytes.len() as u64)?;
        self.found.documents.push(Document { path, bytes, bundled, is_sheet: false });
        Ok(())
    }

    fn room(&self) -> u64 {
        limits::BYTES.most - self.bytes
    }

    fn spend(&mut self, bytes: u64) -> Result<(), ModelError> {
        self.bytes = self.bytes.saturating_add(bytes);
        limits::BYTES.check(self.bytes)
    }

    fn bounded(&self, reader: impl Read, most: u64) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        reader.take(most + 1).read_to_end(&mut bytes).map_err(damaged)?;
        limits::BYTES.check(self.bytes + bytes.len() as u64)?;
        if bytes.len() as u64 > most {
            Err(damaged("an entry is larger than it claims"))
        } else {
            Ok(bytes)
        }
    }

    fn open_zip(
        &mut self,
        path: &str,
        bytes: &[u8],
        bundled: bool,
        depth: u32,
    ) -> Result<(), Failure> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut claimed = self.bytes;
        for index in 0..archive.len() {
            claimed = claimed.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
        }
        limits::BYTES.check(claimed)?;
        let mut members = Vec::new();
        for index in 0..archive.len() {
            let entry = archive.by_index(index).map_err(damaged)?;
            let (name, size) = (entry_name(entry.name_raw()), entry.size());
            if !name.ends_with('/') && !is_clutter(&format!("/{name}")) {
                members.push(Source::new(name, self.bounded(entry, size)?));
            }
        }

        if let Some(format) = workbook::Format::of(&members)? {
            drop(members);
            let sheets = format.sheets(bytes, self.room())?;
            let several = sheets.len() > 1;
            self.spend(
                (claimed - self.bytes)
                    .max(sheets.iter().map(|sheet| sheet.text.len() as u64).sum()),
            )?;
            self.found.documents.extend(sheets.into_iter().map(|sheet| Document {
                path: if several {
                    format!("{path}/{}", sheet.name.replace('/', " "))
                } else {
                    path.to_owned()
                },
                bytes: sheet.text.into_bytes(),
                bundled: bundled || several,
                is_sheet: true,
            }));
            return Ok(());
        }
        if members.iter().any(|member| member.path == "[Content_Types].xml") && bundled {
            self.found
                .notes
                .push(Note::new(path, "Left out, because it is a document and not a table."));
            return Ok(());
        }
        if members.is_empty() {
            return Err(Failure::Unreadable("This archive is empty.".into()));
        }
        members.sort_by(|a, b| natural_order(&a.path, &b.path));
        let several = members.len() > 1;
        // Members that wait their turn count too, or nested archives could multiply the limit.
        self.bytes += members.iter().map(|member| member.bytes.len() as u64).sum::<u64>();
        for member in members {
            self.bytes -= member.bytes.len() as u64;
            self.add(
                Source::new(format!("{path}/{}", member.path), member.bytes),
                bundled || several,
                depth + 1,
            )?;
        }
        Ok(())
    }
}

fn entry_name(raw: &[u8]) -> String {
    // Windows writes its DOS code page, where accented Latin letters stand alone among ASCII.
    const DOS_LETTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑ";
    let dos = |&byte: &u8| match byte {
        0..0x80 => Some(char::from(byte)),
        0xE1 => Some('ß'),
        _ => DOS_LETTERS.chars().nth(usize::from(byte - 0x80)),
    };
    let sparse = raw.windows(3).all(|run| run.iter().any(u8::is_ascii));
    let name = String::from_utf8(raw.to_vec()).ok();
    let name = name.or_else(|| raw.iter().map(dos).collect::<Option<String>>().filter(|_| sparse));
    let name = name.unwrap_or_else(|| text::guess(raw).decode(raw).0.into_owned());
    name.replace('\\', "/").trim_start_matches("./").to_owned()
}
