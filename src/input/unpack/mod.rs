//! Opens archives and binary tables, within the limit on unpacked size.

mod container;

pub mod source;

use std::io::Read;

use self::source::{Body, Document, Source, file_name, natural_order};
use crate::input::asking::fault::Fault;
use crate::input::decode::{Archive, Container, Decoder, Failure, Order, Output, Sheet, damaged};
use crate::input::reading::account::Note;
use crate::model::{ModelError, limits};
use crate::numeric::order::SharedSort;

const DEEPEST_NESTING: u32 = 3;

#[derive(Default)]
pub struct Unpacked {
    pub documents: Vec<Document>,
    pub faults: Vec<Fault>,
    pub notes: Vec<Note>,
    /// The paths that the user has left out.
    pub skipped: Vec<String>,
}

pub fn unpack(
    sources: Vec<Source>,
    is_skipped: &dyn Fn(&str) -> bool,
    decoder: Decoder,
) -> Result<Unpacked, Fault> {
    let mut unpacker = Unpacker { found: Unpacked::default(), bytes: 0, is_skipped, decoder };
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
    let name = file_name(path).to_ascii_lowercase();
    path.split('/').skip(1).any(|part| part.starts_with('.') || part == "__MACOSX")
        || name.starts_with("~$")
        || name.ends_with(".pkl")
        || ["thumbs.db", "desktop.ini"].contains(&name.as_str())
}

struct Unpacker<'a> {
    found: Unpacked,
    bytes: u64,
    is_skipped: &'a dyn Fn(&str) -> bool,
    decoder: Decoder<'a>,
}

impl Unpacker<'_> {
    fn add(&mut self, source: Source, bundled: bool, depth: u32) -> Result<(), Fault> {
        let path = source.path.clone();
        if (self.is_skipped)(&path) {
            self.found.skipped.push(path);
            return Ok(());
        }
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
        if let Some(advice) = container::needs_conversion(&bytes) {
            return Err(Failure::Unreadable(advice.into()));
        }
        if container::is_capture(&bytes) {
            // Captures often lie beside what was exported from them.
            if bundled {
                self.found.notes.push(Note::caution(&path, container::CAPTURE));
                return Ok(());
            }
            return Err(Failure::Unreadable(container::CAPTURE.into()));
        }
        if is_zip {
            return self.open_zip(&path, bytes, bundled, depth);
        }
        if is_gzip {
            let bytes = self.gunzipped(&bytes)?;
            let inner = Source::new(path.trim_end_matches(".gz"), bytes);
            return self.add(inner, bundled, depth + 1).map_err(Failure::TooLarge);
        }
        if let Some(container) = container::by_signature(&bytes) {
            let sheets =
                (self.decoder)(Order::Tables { container, room: self.room() }, bytes)?.sheets();
            return self.add_sheets(&path, sheets, container, bundled);
        }
        self.spend(bytes.len() as u64)?;
        self.found.documents.push(Document {
            path,
            bytes,
            body: Body::File,
            bundled,
            container: None,
        });
        Ok(())
    }

    fn add_sheets(
        &mut self,
        path: &str,
        sheets: Vec<Sheet>,
        container: Container,
        bundled: bool,
    ) -> Result<(), Failure> {
        let several = sheets.iter().filter(|sheet| !sheet.is_hidden).count() > 1;
        for sheet in sheets {
            self.spend(sheet.text.len() as u64)?;
            let path = if several || sheet.is_hidden {
                format!("{path}/{}", sheet.name.replace('/', " "))
            } else {
                path.to_owned()
            };
            if sheet.is_hidden {
                self.found.notes.push(Note::new(&path, "Left out, because the sheet is hidden."));
            } else if (self.is_skipped)(&path) {
                self.found.skipped.push(path);
            } else {
                let (bytes, body) = (sheet.text.into_bytes(), sheet.body);
                self.found.documents.push(Document {
                    path,
                    bytes,
                    body,
                    bundled: bundled || several,
                    container: Some(container.name()),
                });
            }
        }
        Ok(())
    }

    fn room(&self) -> u64 {
        limits::BYTES.most - self.bytes
    }

    fn spend(&mut self, bytes: u64) -> Result<(), ModelError> {
        self.bytes = self.bytes.saturating_add(bytes);
        limits::BYTES.check(self.bytes)
    }

    fn gunzipped(&self, packed: &[u8]) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        let mut reader = flate2::bufread::MultiGzDecoder::new(packed).take(self.room() + 1);
        reader.read_to_end(&mut bytes).map_err(damaged)?;
        limits::BYTES.check(self.bytes + bytes.len() as u64)?;
        Ok(bytes)
    }

    fn open_zip(
        &mut self,
        path: &str,
        bytes: Vec<u8>,
        bundled: bool,
        depth: u32,
    ) -> Result<(), Failure> {
        let mut members = match (self.decoder)(Order::Unzip { room: self.room() }, bytes)? {
            Output::Archive(Archive::Files(members)) => members,
            Output::Archive(Archive::Workbook { container, sheets, unpacked_bytes }) => {
                let before = self.bytes;
                self.add_sheets(path, sheets, container, bundled)?;
                return Ok(self.spend((before + unpacked_bytes).saturating_sub(self.bytes))?);
            }
            _ => unreachable!("a zip gives an archive"),
        };
        members.retain(|own| !own.path.ends_with('/') && !is_clutter(&format!("/{}", own.path)));
        let unpacked: u64 = members.iter().map(|member| member.bytes.len() as u64).sum();
        if members.iter().any(|member| member.path == "[Content_Types].xml") && bundled {
            self.found
                .notes
                .push(Note::new(path, "Left out, because it is a document and not a table."));
            return Ok(());
        }
        if members.is_empty() {
            return Err(Failure::Unreadable("This archive is empty.".into()));
        }
        members.sort_short_by(|a, b| natural_order(&a.path, &b.path));
        let several = members.len() > 1;
        // Members that wait their turn count too, or nested archives could multiply the limit.
        self.bytes += unpacked;
        for member in members {
            self.bytes -= member.bytes.len() as u64;
            self.add(
                Source::new(format!("{path}/{}", member.path), member.bytes),
                bundled || several,
                depth + 1,
            )
            .map_err(Failure::TooLarge)?;
        }
        Ok(())
    }
}
