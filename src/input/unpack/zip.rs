//! The entries of a zip. The `zip` crate would add 30 KB to the page's download.

use std::collections::HashSet;
use std::io::Read;

use flate2::Crc;
use flate2::bufread::DeflateDecoder;
use rawzip::extra_fields::ExtraFieldId;
use rawzip::{CompressionMethod, ZipArchive, ZipFileHeaderRecord};

use super::names::Member;
use crate::input::decode::{Failure, damaged};
use crate::model::limits;

/// `spent` is how many bytes have been unpacked before. Of entries with one name, the last counts.
pub fn members(bytes: &[u8], spent: u64) -> Result<Vec<Member>, Failure> {
    let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
    let entries: Vec<_> = archive.entries().collect::<Result<_, _>>().map_err(damaged)?;
    if (entries.len() as u64) < archive.entries_hint() {
        return Err(damaged("its list of entries is cut short"));
    }
    let sizes = entries.iter().map(ZipFileHeaderRecord::uncompressed_size_hint);
    limits::BYTES.check(sizes.fold(spent, u64::saturating_add))?;
    let (mut members, mut seen) = (Vec::new(), HashSet::new());
    for entry in entries.iter().rev().filter(|entry| seen.insert(entry.file_path().as_bytes())) {
        let packed = archive.get_entry(entry.wayfinder()).map_err(damaged)?.data();
        members.push(Member { raw_name: raw_name(entry), bytes: unpacked(entry, packed)? });
    }
    members.reverse();
    Ok(members)
}

fn unpacked(entry: &ZipFileHeaderRecord, packed: &[u8]) -> Result<Vec<u8>, Failure> {
    let (size, mut bytes) = (entry.uncompressed_size_hint(), Vec::new());
    match entry.compression_method() {
        _ if entry.flags().is_encrypted() => return Err(damaged("it needs a password")),
        _ if packed.is_empty() => Ok(0),
        CompressionMethod::STORE => packed.take(size + 1).read_to_end(&mut bytes),
        CompressionMethod::DEFLATE => {
            DeflateDecoder::new(packed).take(size + 1).read_to_end(&mut bytes)
        }
        _ => return Err(damaged("it is not packed with deflate")),
    }
    .map_err(damaged)?;
    if bytes.len() as u64 > size {
        return Err(damaged("an entry is larger than it claims"));
    }
    if checksum(&bytes) != entry.crc32() {
        return Err(damaged("an entry's checksum is wrong"));
    }
    Ok(bytes)
}

/// Some tools add the name in UTF-8, with the checksum of the name that it stands for.
fn raw_name(entry: &ZipFileHeaderRecord) -> Vec<u8> {
    let written = entry.file_path().as_bytes();
    let heading = [&[1][..], &checksum(written).to_le_bytes()].concat();
    let mut added = entry.extra_fields().filter(|own| own.0 == ExtraFieldId::INFO_ZIP_UNICODE_PATH);
    added.find_map(|(_, field)| field.strip_prefix(&heading[..])).unwrap_or(written).to_vec()
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut sum = Crc::new();
    sum.update(bytes);
    sum.sum()
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use rawzip::{Header, ZipArchiveWriter};

    use super::*;

    fn stored(entries: &[(&str, Option<&str>, &str)]) -> Vec<u8> {
        let mut archive = ZipArchiveWriter::new(Vec::new());
        for &(name, in_utf8, text) in entries {
            let mut file = archive.new_file(name);
            if let Some(added) = in_utf8 {
                let field = [&[1][..], &checksum(name.as_bytes()).to_le_bytes(), added.as_bytes()];
                let id = ExtraFieldId::INFO_ZIP_UNICODE_PATH;
                file = file.extra_field(id, &field.concat(), Header::default()).unwrap();
            }
            let (mut entry, config) = file.start().unwrap();
            let mut writer = config.wrap(&mut entry);
            writer.write_all(text.as_bytes()).unwrap();
            let descriptor = writer.finish().unwrap().1;
            entry.finish(descriptor).unwrap();
        }
        archive.finish().unwrap()
    }

    #[test]
    fn a_later_entry_replaces_its_namesake_and_a_name_in_utf8_is_preferred() {
        let zip = stored(&[("a", None, "1"), ("Z_rich", Some("Zürich"), "2"), ("a", None, "3")]);
        let found: Vec<_> = members(&zip, 0)
            .unwrap()
            .into_iter()
            .map(|own| [own.raw_name, own.bytes].map(|text| String::from_utf8(text).unwrap()))
            .collect();
        assert_eq!(found, [["Zürich", "2"], ["a", "3"]]);
    }

    #[test]
    fn a_changed_digit_is_noticed() {
        let mut zip = stored(&[("a", None, "12.5")]);
        let at = zip.windows(4).position(|own| own == b"12.5").unwrap();
        zip[at] = b'9';
        assert!(
            matches!(members(&zip, 0), Err(Failure::Unreadable(reason)) if reason.contains("checksum"))
        );
    }
}
