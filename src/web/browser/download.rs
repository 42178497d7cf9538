//! Handing files to the user.

use gloo::timers::callback::Timeout;
use gloo::utils::document;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, CanvasRenderingContext2d, Element, HtmlAnchorElement, HtmlCanvasElement,
    HtmlImageElement, Url, XmlSerializer,
};

use crate::web::wire;

/// Pixels of a PNG per unit of its chart.
const SHARPNESS: u32 = 2;
const TITLE_HEIGHT: f64 = 28.0;
const KEEP_URL_MS: u32 = 60_000;

fn create<T: JsCast>(tag: &str) -> Result<T, JsValue> {
    Ok(document().create_element(tag)?.unchecked_into())
}

fn temporary_url(blob: &Blob) -> Result<String, JsValue> {
    let url = Url::create_object_url_with_blob(blob)?;
    let expired = url.clone();
    Timeout::new(KEEP_URL_MS, move || drop(Url::revoke_object_url(&expired))).forget();
    Ok(url)
}

fn click(name: &str, url: &str) -> Result<(), JsValue> {
    let anchor: HtmlAnchorElement = create("a")?;
    anchor.set_href(url);
    anchor.set_download(name);
    anchor.click();
    Ok(())
}

pub fn blob(name: &str, blob: &Blob) -> Result<(), JsValue> {
    click(name, &temporary_url(blob)?)
}

pub fn text(name: &str, media_type: &str, text: &str) -> Result<(), JsValue> {
    blob(name, &wire::blob([text], media_type)?)
}

/// The chart under a title, without its cursor. Its colours are attributes, so it needs no style sheet.
fn standalone(title: &str, chart: &Element) -> Result<Blob, JsValue> {
    let copy: Element = chart.clone_node_with_deep(true)?.unchecked_into();
    if let Some(cursor) = copy.query_selector(".cursor")? {
        cursor.remove();
    }
    let size = |name| chart.get_attribute(name).and_then(|text| text.parse().ok()).unwrap_or(0.0);
    let (width, height) = (size("width"), size("height") + TITLE_HEIGHT);
    copy.set_attribute("height", &height.to_string())?;
    copy.set_attribute("viewBox", &format!("0 -{TITLE_HEIGHT} {width} {height}"))?;
    copy.query_selector(".paper")?
        .ok_or("the chart has no background")?
        .set_attribute("y", &format!("-{TITLE_HEIGHT}"))?;
    let heading = document().create_element_ns(chart.namespace_uri().as_deref(), "text")?;
    for (name, value) in [("x", "8"), ("y", "-9"), ("font-weight", "700")] {
        heading.set_attribute(name, value)?;
    }
    heading.set_text_content(Some(title));
    copy.append_child(&heading)?;
    wire::blob([XmlSerializer::new()?.serialize_to_string(&copy)?], "image/svg+xml")
}

pub fn svg(name: &str, title: &str, chart: &Element) -> Result<(), JsValue> {
    blob(&format!("{name}.svg"), &standalone(title, chart)?)
}

pub async fn png(name: &str, title: &str, chart: &Element) -> Result<(), JsValue> {
    let image = HtmlImageElement::new()?;
    image.set_src(&temporary_url(&standalone(title, chart)?)?);
    JsFuture::from(image.decode()).await?;
    let canvas: HtmlCanvasElement = create("canvas")?;
    canvas.set_width(image.natural_width() * SHARPNESS);
    canvas.set_height(image.natural_height() * SHARPNESS);
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d")?.ok_or("the browser has no canvas")?.unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(
        &image,
        0.0,
        0.0,
        canvas.width().into(),
        canvas.height().into(),
    )?;
    click(&format!("{name}.png"), &canvas.to_data_url()?)
}
