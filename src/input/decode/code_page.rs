//! Text and names in the code pages from before Unicode.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, IBM866, ISO_2022_JP, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252,
};

use super::message::Sheet;
use crate::input::unpack::source::{Body, split_extension};
use crate::input::values::name::loosely;

const GUESSING_BYTES: usize = 1 << 16;

pub fn text(bytes: &[u8]) -> Sheet {
    let encoding = if bytes.is_ascii() { ISO_2022_JP } else { guess(bytes) };
    let text = encoding.decode(bytes).0.into_owned();
    Sheet { name: encoding.name().into(), text, body: Body::File, is_hidden: false }
}

/// `tables` is text that may mention them.
pub fn names(legacy: &[Vec<u8>], tables: &str) -> Vec<String> {
    let page = likeliest_page(legacy, &loosely(tables));
    let name = |raw: &Vec<u8>| {
        page.and_then(|page| page.read(raw))
            .unwrap_or_else(|| String::from_utf8_lossy(raw).into_owned())
    };
    legacy.iter().map(name).collect()
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut fed = 0;
    for line in bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()) {
        detector.feed(&line[..line.len().min(GUESSING_BYTES)], false);
        fed += line.len();
        if fed >= GUESSING_BYTES {
            break;
        }
    }
    let guessed = detector.guess(None, Utf8Detection::Deny);
    // The two bytes of "µs" also spell a Chinese character, but not one that stands alone after a number.
    let has_micro = bytes
        .windows(3)
        .take(GUESSING_BYTES)
        .any(|run| b" (_[0123456789".contains(&run[0]) && run[1..] == *b"\xb5s");
    if has_micro && guessed.decode(b"\xb5s").0 != "µs" { WINDOWS_1252 } else { guessed }
}

#[derive(Clone, Copy)]
enum CodePage {
    /// Western Windows, where accented letters stand alone among ASCII.
    Dos,
    Other(&'static Encoding),
}

impl CodePage {
    fn read(self, raw: &[u8]) -> Option<String> {
        const DOS_LETTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑ";
        let dos = |&byte: &u8| match byte {
            0..0x80 => Some(char::from(byte)),
            0xE1 => Some('ß'),
            _ => DOS_LETTERS.chars().nth(usize::from(byte - 0x80)),
        };
        match self {
            Self::Dos => raw.iter().map(dos).collect(),
            Self::Other(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(raw).map(Into::into)
            }
        }
    }
}

/// Short names are little to guess by, so the code page is the one in which the archive's own
/// tables mention the most of them.
fn likeliest_page(legacy: &[Vec<u8>], tables: &str) -> Option<CodePage> {
    let mentions = |page: &CodePage| {
        let names: Vec<String> = legacy.iter().map(|raw| page.read(raw)).collect::<Option<_>>()?;
        let parts = names
            .iter()
            .take(200)
            .flat_map(|name| name.split(['/', '\\']))
            .filter(|part| !part.is_ascii());
        Some(parts.filter(|part| tables.contains(&loosely(split_extension(part).0))).count())
    };
    let is_sparse = legacy.iter().all(|raw| raw.windows(3).all(|run| run.iter().any(u8::is_ascii)));
    let others = [
        guess(&legacy.join(&b'\n')),
        SHIFT_JIS,
        GBK,
        BIG5,
        EUC_KR,
        IBM866,
        WINDOWS_1251,
        WINDOWS_1252,
    ];
    let likeliest_first = is_sparse
        .then_some(CodePage::Dos)
        .into_iter()
        .chain(others.map(CodePage::Other))
        .chain([CodePage::Dos]);
    likeliest_first.rev().max_by_key(mentions)
}
