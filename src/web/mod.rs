//! The page and its worker: the only code that knows the browser.

mod app;
mod browser;
mod charts;
mod components;
mod decoder;
mod lane;
mod state;
mod wire;
mod worker;

pub use decoder::run_decoder;
pub use worker::run_worker;

pub fn run_page() {
    if let Some(root) = gloo::utils::document().get_element_by_id("app") {
        yew::Renderer::<app::App>::with_root(root).render();
    }
}
