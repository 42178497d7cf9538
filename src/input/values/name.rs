//! Names, as they are shown and as they are matched.

/// The ASCII form of a full-width character.
pub fn narrow(c: char) -> char {
    if ('！'..='～').contains(&c) { char::from((u32::from(c) - 0xFEE0) as u8) } else { c }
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
    // Every heading is held against every list, and splitting a `str` takes several times as long.
    let (word, mut listed) = (word.as_bytes(), list.as_bytes().split(|&byte| byte == b' '));
    listed.any(|listed| listed.first() == word.first() && listed == word)
}
