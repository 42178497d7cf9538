//! The browser's services, each behind a few plain functions.

pub mod address;
pub mod download;
pub mod intake;
pub mod keyboard;
pub mod printing;
pub mod storage;
pub mod tab;

pub fn focus(element: &web_sys::Element) {
    if let Some(element) = wasm_bindgen::JsCast::dyn_ref::<web_sys::HtmlElement>(element) {
        let _ = element.focus();
    }
}
