//! The worker's side: messages in, a workbench, messages out.

use std::cell::RefCell;

use gloo::events::EventListener;
use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{Blob, DedicatedWorkerGlobalScope, FileReaderSync, MessageEvent};

use super::wire::{self, Message};
use crate::input::Fault;
use crate::workbench::{Channel, Reply, Workbench};

struct Port<'a> {
    scope: &'a DedicatedWorkerGlobalScope,
    blobs: Vec<Blob>,
}

impl Channel for Port<'_> {
    fn attachment(&self, index: usize) -> Result<Vec<u8>, Fault> {
        let buffer = FileReaderSync::new()
            .and_then(|reader| reader.read_as_array_buffer(&self.blobs[index]));
        let unreadable = |error| {
            Fault::new(format!(
                "The browser could not read this ({}). Choose it again.",
                wire::describe(&error)
            ))
        };
        Ok(Uint8Array::new(&buffer.map_err(unreadable)?.into()).to_vec())
    }

    /// A failure here is thrown, and the page reports it as a crash.
    fn send(&self, reply: Reply, attachment: Option<&[u8]>) {
        let blob =
            attachment.map(|bytes| wire::blob(bytes, "").expect_throw("no memory for a reply"));
        let sent = wire::pack(&reply, blob.as_slice())
            .and_then(|message| self.scope.post_message(&message));
        sent.expect_throw("a reply could not be sent");
    }
}

pub fn run_worker() {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let workbench = RefCell::new(Workbench::default());
    let listener = EventListener::new(&scope.clone(), "message", move |event| {
        let data = event.unchecked_ref::<MessageEvent>().data();
        let Message { value, blobs } =
            wire::unpack(data).expect_throw("a request could not be read");
        let performance = scope.performance().expect_throw("the browser has no clock");
        workbench
            .borrow_mut()
            .serve(value, &Port { scope: &scope, blobs }, &|| performance.now() / 1000.0);
    });
    listener.forget();
}
