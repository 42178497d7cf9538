//! The decoder, as a module of their own that a worker fetches when it needs one.

use js_sys::{Function, Reflect, Uint8Array};
use wasm_bindgen::closure::Closure;
use wasm_bindgen::{JsCast, JsValue, UnwrapThrowExt};

use super::wire;
use crate::input::decode::{Decoded, Failure, Order, damaged, decode};

/// The module's side: it leaves its one function where `decodeTable` in `decoder_start.js` looks.
pub fn run_decoder() {
    let serve = Closure::<dyn Fn(Vec<u8>, Vec<u8>) -> Vec<u8>>::new(|order: Vec<u8>, bytes| {
        let order = postcard::from_bytes(&order).expect_throw("an order could not be read");
        postcard::to_allocvec(&decode(order, bytes)).expect_throw("no memory for a table")
    });
    Reflect::set(&js_sys::global(), &"serveOrder".into(), &serve.into_js_value()).unwrap_throw();
}

/// The worker's side.
pub fn call(order: Order, bytes: Vec<u8>) -> Decoded {
    let copied = |bytes: Vec<u8>| JsValue::from(Uint8Array::from(&bytes[..]));
    let (order, bytes) = (copied(postcard::to_allocvec(&order).map_err(damaged)?), copied(bytes));
    let function = Reflect::get(&js_sys::global(), &"decodeTable".into());
    let reply = function.and_then(|function| {
        function.unchecked_into::<Function>().call2(&JsValue::NULL, &order, &bytes)
    });
    let reply = reply.map_err(|error| damaged(wire::describe(&error)))?;
    if reply.is_undefined() {
        let reason = "The part of this page that makes links and reads files other than CSV and ping logs could not be fetched. Go online and try again, or use CSV in UTF-8 and project files.";
        return Err(Failure::Unreadable(reason.into()));
    }
    postcard::from_bytes(&reply.unchecked_into::<Uint8Array>().to_vec()).map_err(damaged)?
}
