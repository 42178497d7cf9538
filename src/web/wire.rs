//! Messages between the page and its workers: a value, then any number of blobs.

use js_sys::{Array, Reflect, Uint8Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, BlobPropertyBag, MessageChannel};

pub struct Message<T> {
    pub value: T,
    pub blobs: Vec<Blob>,
}

/// What the page sends.
#[derive(Serialize, Deserialize)]
pub struct Envelope {
    pub request: crate::worker::Request,
    /// An address that stops working once the page has ended this worker.
    pub lifeline: String,
}

pub fn pack(value: &impl Serialize, blobs: &[Blob]) -> Result<JsValue, JsValue> {
    let bytes = postcard::to_allocvec(value).map_err(|error| error.to_string())?;
    let mut parts = Array::of1(&Uint8Array::from(&bytes[..]));
    parts.extend(blobs);
    Ok(parts.into())
}

pub fn unpack<T: DeserializeOwned>(packed: JsValue) -> Result<Message<T>, JsValue> {
    let parts: Array = packed.dyn_into()?;
    let blobs = parts.iter().skip(1).map(JsCast::dyn_into).collect::<Result<_, _>>()?;
    let bytes = parts.get(0).dyn_into::<Uint8Array>()?.to_vec();
    Ok(Message { value: postcard::from_bytes(&bytes).map_err(|error| error.to_string())?, blobs })
}

pub fn blob(
    pieces: impl IntoIterator<Item = impl AsRef<[u8]>>,
    media_type: &str,
) -> Result<Blob, JsValue> {
    let copy = |piece: &[u8]| Uint8Array::from(piece).buffer();
    let buffers: Array = pieces.into_iter().map(|piece| copy(piece.as_ref())).collect();
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let blob = Blob::new_with_buffer_source_sequence_and_options(&buffers, &options);
    release(&buffers)?;
    blob
}

/// Frees buffers now, by moving them into a message that nobody receives. A busy worker collects
/// no garbage.
pub fn release(buffers: &Array) -> Result<(), JsValue> {
    let channel = MessageChannel::new()?;
    channel.port1().post_message_with_transferable(&JsValue::NULL, buffers)?;
    channel.port1().close();
    channel.port2().close();
    Ok(())
}

/// A browser's error in its own words.
pub fn describe(error: &JsValue) -> String {
    let field = |name: &str| {
        Reflect::get(error, &name.into()).ok()?.as_string().filter(|text| !text.is_empty())
    };
    let text = error.as_string().or_else(|| field("message")).or_else(|| field("name"));
    text.map_or("no reason given".into(), |text| text.trim_end_matches('.').to_owned())
}
