//! The project and the view that the page's address names.

use gloo::utils::window;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Response, Url};

use super::intake::Chosen;
use crate::input::Fault;
use crate::project::link;
use crate::state::{Tab, packed_project};
use crate::web::wire;

const PARAMETER: &str = "project";
const VIEW: &str = "view";

fn current() -> Result<Url, JsValue> {
    Url::new(&window().location().href()?)
}

/// The project in the fragment or at `?project=`, if the address has one.
pub async fn linked_project() -> Option<Result<Chosen, Fault>> {
    let url = current().ok()?;
    if let Some(packed) = packed_project(&url.hash()) {
        let blob = packed
            .map_err(|error| error.to_string())
            .and_then(|bytes| wire::blob([bytes], "").map_err(|error| wire::describe(&error)));
        return Some(
            blob.map(|blob| Chosen { path: link::FILE_NAME.into(), blob }).map_err(Fault::new),
        );
    }
    let path = url.search_params().get(PARAMETER)?;
    let failed = |error: JsValue| {
        format!("The project “{path}” could not be opened: {}.", wire::describe(&error))
    };
    Some(fetch(&path, &url).await.map_err(failed).map_err(Fault::new))
}

async fn fetch(path: &str, page: &Url) -> Result<Chosen, JsValue> {
    let url = Url::new_with_base(path, &page.href())?;
    if url.origin() != page.origin() || url.protocol() != page.protocol() {
        return Err("it must be a path on this same site".into());
    }
    let response: Response =
        JsFuture::from(window().fetch_with_str(&url.href())).await?.dyn_into()?;
    if !response.ok() {
        return Err(format!("the site answered {}", response.status()).into());
    }
    let name =
        url.pathname().rsplit('/').next().and_then(|name| js_sys::decode_uri_component(name).ok());
    Ok(Chosen {
        path: name.map_or(path.to_owned(), String::from),
        blob: JsFuture::from(response.blob()?).await?.dyn_into()?,
    })
}

fn changed(change: impl FnOnce(&Url)) -> Option<String> {
    let url = current().ok()?;
    change(&url);
    Some(url.href())
}

fn remove_project(url: &Url) {
    url.search_params().delete(PARAMETER);
    url.set_hash("");
}

/// With `is_step`, Back returns to the present address.
fn move_to(address: Option<String>, is_step: bool) {
    let (Ok(history), Some(address)) = (window().history(), address) else { return };
    let _ = match is_step {
        _ if current().is_ok_and(|url| url.href() == address) => Ok(()),
        true => history.push_state_with_url(&JsValue::NULL, "", Some(&address)),
        false => history.replace_state_with_url(&JsValue::NULL, "", Some(&address)),
    };
}

/// The page's own address, with no project and no view in it.
pub fn bare() -> String {
    let strip = |url: &Url| {
        remove_project(url);
        url.search_params().delete(VIEW);
    };
    changed(strip).unwrap_or_default()
}

/// Once the work is the user's own, a reload must open that and not the link.
pub fn forget_link() {
    move_to(changed(remove_project), false);
}

pub fn tab() -> Tab {
    current().ok().and_then(|url| Tab::named(&url.search_params().get(VIEW)?)).unwrap_or_default()
}

pub fn note_tab(tab: Tab, is_step: bool) {
    let name = |url: &Url| match tab {
        Tab::Plan => url.search_params().delete(VIEW),
        _ => url.search_params().set(VIEW, &tab.label().to_lowercase()),
    };
    move_to(changed(name), is_step);
    window().scroll_to_with_x_and_y(0.0, 0.0);
}

/// Whether the text reached the clipboard. Insecure pages have none.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}
