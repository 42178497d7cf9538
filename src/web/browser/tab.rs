//! What a tab notes for itself. It outlasts a reload, and is written at once.

use gloo::utils::window;

use crate::state::{Draft, Remembered};

const BORROWED: &str = "copy of ";

/// Two deployments on one host keep their work apart.
pub fn site_name() -> String {
    let path = window().location().pathname().unwrap_or_default();
    format!("ddals {}", &path[..path.rfind('/').map_or(0, |slash| slash + 1)])
}

fn get(suffix: &str) -> Option<String> {
    window().session_storage().ok()??.get_item(&(site_name() + suffix)).ok()?
}

fn set(suffix: &str, text: &str) {
    if let Ok(Some(storage)) = window().session_storage() {
        // An older note must not stand where there is no room for this one.
        let key = site_name() + suffix;
        let _ = storage.set_item(&key, text).or_else(|_| storage.remove_item(&key));
    }
}

/// `None` on a tab's first visit.
pub fn remembered() -> Option<Remembered> {
    let text = get("")?;
    Some(match text.strip_prefix(BORROWED) {
        Some(id) => Remembered::Borrowed(id.into()),
        None if text.is_empty() => Remembered::Nothing,
        None => Remembered::Own(text),
    })
}

pub fn remember(work: &Remembered) {
    match work {
        Remembered::Nothing => set("", ""),
        Remembered::Own(id) => set("", id),
        Remembered::Borrowed(id) => set("", &format!("{BORROWED}{id}")),
    }
}

pub fn journal() -> Vec<Draft> {
    get(" journal").and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
}

pub fn write_journal(drafts: &[Draft]) {
    set(" journal", &serde_json::to_string(drafts).expect("plain data always serialises"));
}
