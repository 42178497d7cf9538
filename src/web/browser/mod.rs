//! The browser's services, each behind a few plain functions.

pub mod address;
pub mod download;
pub mod intake;
pub mod storage;

/// Unique enough to name files and saves across tabs.
pub fn fresh_id() -> String {
    format!("{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 9e15) as u64)
}
