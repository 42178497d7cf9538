//! The page and its worker: the only code that knows the browser.

mod app;
mod browser;
mod charts;
mod controls;
mod decoder;
mod effects;
mod report;
mod shell;
mod view;
mod views;
mod wire;
mod worker_side;
mod workers;

pub use decoder::run_decoder;
pub use worker_side::run_worker;

pub fn run_page() {
    if let Some(root) = gloo::utils::document().get_element_by_id("app") {
        yew::Renderer::<app::App>::with_root(root).render();
    }
}
