//! Messages between the page and its workers: a value, then any number of blobs.

use js_sys::{Array, Uint8Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, BlobPropertyBag};

pub struct Message<T> {
    pub value: T,
    pub blobs: Vec<Blob>,
}

/// What the page sends.
#[derive(Serialize, Deserialize)]
pub struct Envelope {
    pub request: crate::workbench::Request,
    /// An address that stops working once the page has ended this worker.
    pub lifeline: String,
}

pub fn pack(value: &impl Serialize, blobs: &[Blob]) -> Result<JsValue, JsValue> {
    let serializer =
        serde_wasm_bindgen::Serializer::new().serialize_large_number_types_as_bigints(true);
    let mut parts = Array::of1(&value.serialize(&serializer)?);
    parts.extend(blobs);
    Ok(parts.into())
}

pub fn unpack<T: DeserializeOwned>(packed: JsValue) -> Result<Message<T>, JsValue> {
    let parts: Array = packed.dyn_into()?;
    let blobs = parts.iter().skip(1).map(JsCast::dyn_into).collect::<Result<_, _>>()?;
    Ok(Message { value: serde_wasm_bindgen::from_value(parts.get(0))?, blobs })
}

pub fn blob(bytes: &[u8], media_type: &str) -> Result<Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    Blob::new_with_u8_array_sequence_and_options(&Array::of1(&Uint8Array::from(bytes)), &options)
}

/// A browser's error in its own words.
pub fn describe(error: &JsValue) -> String {
    let field = |name: &str| {
        js_sys::Reflect::get(error, &name.into()).ok()?.as_string().filter(|text| !text.is_empty())
    };
    let text = error.as_string().or_else(|| field("message")).or_else(|| field("name"));
    text.map_or("no reason given".into(), |text| text.trim_end_matches('.').to_owned())
}
