//! From bytes to text with plain line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::number;

const SNIFFED_BYTES: usize = 4096;
const GUESSING_BYTES: usize = 1 << 16;

pub struct Text {
    pub content: String,
    /// The code page, if it had to be guessed.
    pub guessed: Option<&'static str>,
}

/// `None` if the bytes are not text.
pub fn decode(bytes: Vec<u8>) -> Option<Text> {
    let mut guessed = None;
    let content = if let Some(text) = utf32(&bytes) {
        text
    } else if let Some(encoding) = utf16(&bytes) {
        encoding.decode_with_bom_removal(&bytes).0.into_owned()
    } else if bytes.is_ascii() && bytes.windows(3).take(GUESSING_BYTES).any(|w| w == b"\x1b$B") {
        encoding_rs::ISO_2022_JP.decode(&bytes).0.into_owned()
    } else {
        String::from_utf8(bytes).unwrap_or_else(|error| {
            let encoding =
                if is_mostly_utf8(error.as_bytes()) { UTF_8 } else { guess(error.as_bytes()) };
            let (text, used, _) = encoding.decode(error.as_bytes());
            guessed = (used != UTF_8).then(|| used.name());
            text.into_owned()
        })
    };
    let content = plain(without_colours(content));
    let start = content.bytes().take(SNIFFED_BYTES);
    let controls = start.clone().filter(|byte| matches!(byte, 0..=8 | 14..=26)).count();
    (controls * 50 <= start.len()).then_some(Text { content, guessed })
}

/// A stray byte, or a last character cut in half, doesn't make a file another encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut wide, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        wide += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    wide >= 3 * broken
}

fn utf32(bytes: &[u8]) -> Option<String> {
    let (marks, units) = bytes.as_chunks::<4>().0.split_first()?;
    let read =
        [u32::from_le_bytes, u32::from_be_bytes].into_iter().find(|read| read(*marks) == 0xFEFF)?;
    units.iter().map(|&unit| char::from_u32(read(unit))).collect()
}

/// By its mark, or by the zero bytes of its digits.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let pairs = bytes[..bytes.len().min(SNIFFED_BYTES)].as_chunks::<2>().0;
    let mostly = |zero: usize| {
        3 * pairs.iter().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(zero, _)| mostly(zero))
        .map(|(_, encoding)| encoding)
}

pub fn guess(bytes: &[u8]) -> &'static Encoding {
    // A few signs are too little to guess by, and a wrong guess would lose the µ of a unit.
    let is_western = |byte: &u8| byte.is_ascii() || b"\x80\xa0\xa3\xb0\xb5".contains(byte);
    if bytes.iter().all(is_western) {
        return encoding_rs::WINDOWS_1252;
    }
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
    if has_micro && guessed.decode(b"\xb5s").0 != "µs" {
        encoding_rs::WINDOWS_1252
    } else {
        guessed
    }
}

/// A terminal's escape sequences, as a recorded session holds them.
fn without_colours(text: String) -> String {
    if !text.contains('\x1b') {
        return text;
    }
    let mut pieces = text.split("\x1b[");
    let first = pieces.next().unwrap_or_default();
    let after_code = |piece| {
        let rest = str::trim_start_matches(piece, |c| matches!(c, '0'..='?'));
        rest.strip_prefix(|c: char| c.is_ascii_alphabetic()).unwrap_or(rest)
    };
    std::iter::once(first).chain(pieces.map(after_code)).collect()
}

/// Without byte-order marks, which joined files have in the middle, or an end-of-file mark.
fn plain(mut text: String) -> String {
    text.truncate(text.trim_end_matches(['\0', '\x1a']).len());
    if !text.is_ascii() {
        for (odd, usual) in [("\u{feff}", ""), ("\u{85}", "\n"), ("\u{2028}", "\n")] {
            if text.contains(odd) {
                text = text.replace(odd, usual);
            }
        }
        if text.contains(|c| ascii_digit(c).is_some()) {
            text = with_ascii_numbers(&text);
        }
    }
    if !text.contains('\r') {
        return text;
    }
    let mut joined = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let ended = line.strip_suffix('\n').map(|line| line.trim_end_matches('\r'));
        joined.push_str(ended.unwrap_or(line));
        joined.extend(ended.map(|_| '\n'));
    }
    if joined.contains('\r') { joined.replace('\r', "\n") } else { joined }
}

/// For a full-width, Arabic or Persian digit.
fn ascii_digit(c: char) -> Option<char> {
    let offset = |zero: char| char::from_digit(u32::from(c).checked_sub(zero.into())?, 10);
    ['０', '٠', '۰'].into_iter().find_map(offset)
}

fn narrow(c: char) -> char {
    if ('！'..='～').contains(&c) { char::from((u32::from(c) - 0xFEE0) as u8) } else { c }
}

/// Rewrites the cells that are numbers in other digits. Names keep theirs.
fn with_ascii_numbers(text: &str) -> String {
    const BETWEEN: [char; 6] = [',', ';', '\t', '\n', '|', '"'];
    let ascii = |c: char| match c {
        '\u{3000}' => ' ',
        '٫' => '.',
        _ => ascii_digit(c).unwrap_or(narrow(c)),
    };
    let mut rewritten = String::with_capacity(text.len());
    for piece in text.split_inclusive(BETWEEN) {
        let narrowed = (!piece.is_ascii()).then(|| piece.chars().map(ascii).collect::<String>());
        let is_numbers = |cell: &&str| {
            let cell = cell.trim_end_matches(BETWEEN).trim();
            number::looks_numeric(cell) || cell.split_whitespace().all(number::looks_numeric)
        };
        rewritten.push_str(narrowed.as_deref().filter(is_numbers).unwrap_or(piece));
    }
    rewritten
}

/// A name in one form however it was typed or saved: composed, with single plain spaces.
pub fn tidy_name(name: &str) -> String {
    let words =
        name.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    composed(&words.collect::<Vec<_>>().join(" ").replace('\u{200b}', ""))
}

#[cfg(not(all(feature = "web", target_arch = "wasm32")))]
fn composed(text: &str) -> String {
    unicode_normalization::UnicodeNormalization::nfc(text).collect()
}

/// The browser has the tables already, which spares the page their download.
#[cfg(all(feature = "web", target_arch = "wasm32"))]
fn composed(text: &str) -> String {
    js_sys::JsString::from(text).normalize("NFC").into()
}

/// What stays the same when a name is typed in another case, in full-width letters, or with a
/// full stop after it.
pub fn folded(name: &str) -> String {
    name.trim_end_matches('.').chars().map(narrow).flat_map(char::to_lowercase).collect()
}

/// A name as it is matched between files: in lower case, and without what a file's name can't
/// hold or uses in place of a space.
pub fn loosely(name: &str) -> String {
    name.chars().filter(|&c| !" _-/\\:*?\"<>|".contains(c)).flat_map(char::to_lowercase).collect()
}

/// Whether a list with single spaces between its words has this one.
pub fn has_word(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}
