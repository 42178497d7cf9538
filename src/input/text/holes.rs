//! The stretches of zero bytes that a log gets from a crash, or from being emptied while it is open.

const SHORTEST: usize = 16;

/// The text without them, and without the lines that they cut short. `None` if it has none, or has
/// other zeros too, as binary files and wide encodings do.
pub fn closed(bytes: &[u8]) -> Option<Vec<u8>> {
    let end = bytes.contains(&0).then(|| bytes.iter().rposition(|&byte| byte != 0))?? + 1;
    let mut text = Vec::new();
    for stretch in bytes[..end].chunk_by(|a, b| (*a == 0) == (*b == 0)) {
        if stretch[0] != 0 {
            text.extend_from_slice(stretch);
            continue;
        }
        (stretch.len() >= SHORTEST).then_some(())?;
        text.truncate(text.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1));
    }
    (text.len() < end).then_some(text)
}
