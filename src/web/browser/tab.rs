//! What a tab notes at once, and what it tells the site's other tabs.

use gloo::events::EventListener;
use gloo::utils::window;
use web_sys::{BroadcastChannel, Storage};

use crate::state::{Draft, Remembered};

/// Tabs of version 2 put this before the id of work that they had not changed.
const BORROWED: &str = "copy of ";

thread_local! {
    /// One for sending and listening, so that a tab never hears itself.
    static CHANNEL: Option<BroadcastChannel> = BroadcastChannel::new(&site_name()).ok();
    static OWN_JOURNAL: String = format!("{} {}", journal_prefix(), js_sys::Math::random());
}

/// Two deployments on one host keep their work apart.
pub fn site_name() -> String {
    let path = window().location().pathname().unwrap_or_default();
    format!("ddals {}", &path[..path.rfind('/').map_or(0, |slash| slash + 1)])
}

fn journal_prefix() -> String {
    site_name() + " journal"
}

fn set(storage: Option<Storage>, key: &str, text: Option<&str>) {
    let Some(storage) = storage else { return };
    // An older note must not stand where there is no room for this one.
    if text.is_none_or(|text| storage.set_item(key, text).is_err()) {
        let _ = storage.remove_item(key);
    }
}

/// `None` on a tab's first visit.
pub fn remembered() -> Option<Remembered> {
    let text = window().session_storage().ok()??.get_item(&site_name()).ok()??;
    Some(match text.strip_prefix(BORROWED).unwrap_or(&text) {
        "" => Remembered::Nothing,
        id => Remembered::Work(id.into()),
    })
}

pub fn remember(work: &Remembered) {
    let id = if let Remembered::Work(id) = work { id } else { "" };
    set(window().session_storage().ok().flatten(), &site_name(), Some(id));
}

/// The saves that one visit had begun and not ended.
pub struct Journal {
    pub drafts: Vec<Draft>,
    storage: Storage,
    key: String,
}

impl Journal {
    pub fn remove(self) {
        set(Some(self.storage), &self.key, None);
    }
}

/// Those of closed tabs too. Version 2 kept its own in the tab's storage.
pub fn journals() -> Vec<Journal> {
    let (prefix, mut found) = (journal_prefix(), Vec::new());
    for storage in
        [window().local_storage(), window().session_storage()].into_iter().flatten().flatten()
    {
        let keys =
            (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
        found.extend(keys.filter(|key| key.starts_with(&prefix)).filter_map(|key| {
            let drafts = serde_json::from_str(&storage.get_item(&key).ok()??).ok()?;
            Some(Journal { drafts, storage: storage.clone(), key })
        }));
    }
    found
}

pub fn write_journal(drafts: &[Draft]) {
    let text = (!drafts.is_empty())
        .then(|| serde_json::to_string(drafts).expect("plain data always serialises"));
    OWN_JOURNAL.with(|key| set(window().local_storage().ok().flatten(), key, text.as_deref()));
}

pub fn announce_change() {
    CHANNEL.with(|channel| channel.iter().for_each(|own| _ = own.post_message(&"changed".into())));
}

pub fn listen_to_others(changed: impl Fn() + 'static) -> Option<EventListener> {
    CHANNEL
        .with(|channel| Some(EventListener::new(channel.as_ref()?, "message", move |_| changed())))
}
