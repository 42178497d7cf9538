//! From bytes to text with plain line ends.

mod holes;
pub mod json;

use std::string::FromUtf8Error;

use crate::input::decode::{Decoder, Failure, Order};
use crate::input::values::name::narrow;
use crate::input::values::number;

const SNIFFED_BYTES: usize = 4096;
const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";
const GUESSING_BYTES: usize = 1 << 16;

pub struct Text {
    pub content: String,
    /// The code page, if it had to be guessed.
    pub guessed: Option<String>,
    pub had_holes: bool,
}

/// `None` if the bytes are not text.
pub fn decode(bytes: Vec<u8>, decoder: Decoder) -> Result<Option<Text>, Failure> {
    let closed = holes::closed(&bytes);
    let (had_holes, bytes) = (closed.is_some(), closed.unwrap_or(bytes));
    let unicode = |content| Text { content, guessed: None, had_holes };
    let is_escaped = || bytes.windows(3).take(GUESSING_BYTES).any(|run| run == b"\x1b$B");
    let text = if let Some(content) = utf32(&bytes).or_else(|| utf16(&bytes)) {
        unicode(content)
    } else if bytes.is_ascii() && is_escaped() {
        unicode(legacy(bytes, decoder)?.content)
    } else {
        match String::from_utf8(bytes).map_err(FromUtf8Error::into_bytes) {
            Ok(content) => unicode(content),
            Err(bytes) if bytes.starts_with(UTF8_MARK) || is_mostly_utf8(&bytes) => {
                unicode(String::from_utf8_lossy(&bytes).into_owned())
            }
            Err(bytes) if bytes.len() > SNIFFED_BYTES && is_binary(&bytes) => return Ok(None),
            Err(bytes) => legacy(bytes, decoder)?,
        }
    };
    let content = plain(without_colours(text.content));
    Ok((!is_binary(content.as_bytes())).then_some(Text { content, had_holes, ..text }))
}

fn is_binary(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    start.iter().filter(|byte| matches!(byte, 0..=8 | 14..=26)).count() * 50 > start.len()
}

fn legacy(bytes: Vec<u8>, decoder: Decoder) -> Result<Text, Failure> {
    // A few signs are too little to guess by, and a wrong guess would lose the µ of a unit.
    let western = |&byte: &u8| match byte {
        0x80 => Some('€'),
        0..0x80 | 0xA0 | 0xA3 | 0xB0 | 0xB5 => Some(char::from(byte)),
        _ => None,
    };
    if !bytes.is_ascii()
        && let Some(content) = bytes.iter().map(western).collect()
    {
        return Ok(Text { content, guessed: Some("windows-1252".into()), had_holes: false });
    }
    let read = decoder(Order::LegacyText, bytes)?.sheets().remove(0);
    Ok(Text { content: read.text, guessed: Some(read.name), had_holes: false })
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
fn utf16(bytes: &[u8]) -> Option<String> {
    let pairs = bytes.as_chunks::<2>().0;
    let start = &pairs[..pairs.len().min(SNIFFED_BYTES / 2)];
    let orders = [u16::from_le_bytes, u16::from_be_bytes];
    let by_mark =
        orders.into_iter().find(|read| start.first().map(|&pair| read(pair)) == Some(0xFEFF));
    let is_mostly_narrow = |read: &fn([u8; 2]) -> u16| {
        3 * start.iter().filter(|&&pair| (1..0x100).contains(&read(pair))).count() > start.len()
    };
    let read = by_mark.or_else(|| orders.into_iter().find(is_mostly_narrow))?;
    let characters = char::decode_utf16(pairs.iter().map(|&pair| read(pair)));
    Some(characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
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
