//! The worker's side: messages in, a server, messages out.

use std::cell::Cell;

use gloo::events::EventListener;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{
    Blob, DedicatedWorkerGlobalScope, FileReaderSync, MessageEvent, Performance, XmlHttpRequest,
};

use super::wire::{self, Envelope, Message};
use crate::input::Fault;
use crate::input::decode::{Decoded, Order};
use crate::worker::{Channel, Reply, Server};

const LOOK_SECONDS: f64 = 0.2;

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
        let buffer = buffer.map_err(unreadable)?;
        let bytes = Uint8Array::new(&buffer).to_vec();
        wire::release(&Array::of1(&buffer)).map_err(unreadable)?;
        Ok(bytes)
    }

    fn decode(&self, order: Order, bytes: Vec<u8>) -> Decoded {
        super::decoder::call(order, bytes)
    }

    /// A failure here is thrown, and the page reports it as a crash.
    fn send_with(&self, reply: Reply, pieces: &mut dyn Iterator<Item = Vec<u8>>) {
        let blob = pieces.next().map(|first| {
            wire::blob(std::iter::once(first).chain(pieces), "")
                .expect_throw("no memory for a reply")
        });
        let sent = wire::pack(&reply, blob.as_slice())
            .and_then(|message| self.scope.post_message(&message));
        sent.expect_throw("a reply could not be sent");
    }
}

/// Gives seconds, and throws the work away once the page has ended this worker.
///
/// Chromium lets an ended worker compute for two more seconds, on a core that its successor needs.
/// A busy worker hears no messages, but it can ask whether an address in memory still exists.
struct Clock {
    performance: Performance,
    /// `None` where a host's policy forbids such a request.
    lifeline: Option<String>,
    next_look: Cell<f64>,
}

fn exists(address: &str) -> bool {
    XmlHttpRequest::new()
        .and_then(|request| {
            request.open_with_async("GET", address, false).and_then(|()| request.send())
        })
        .is_ok()
}

impl Clock {
    fn now(&self) -> f64 {
        let now = self.performance.now() / 1000.0;
        if now >= self.next_look.get() {
            if !self.lifeline.as_deref().is_none_or(exists) {
                wasm_bindgen::throw_str("this worker has been ended");
            }
            self.next_look.set(now + LOOK_SECONDS);
        }
        now
    }
}

pub fn run_worker() {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let (mut server, mut clock) = (Server::default(), None);
    let listener = EventListener::new(&scope.clone(), "message", move |event| {
        let data = event.unchecked_ref::<MessageEvent>().data();
        let Message { value: Envelope { request, lifeline }, blobs } =
            wire::unpack(data).expect_throw("a request could not be read");
        let clock = clock.get_or_insert_with(|| Clock {
            performance: scope.performance().expect_throw("the browser has no clock"),
            lifeline: Some(lifeline).filter(|address| exists(address)),
            next_look: Cell::new(0.0),
        });
        clock.next_look.set(clock.performance.now() / 1000.0 + LOOK_SECONDS);
        server.serve(request, &Port { scope: &scope, blobs }, &|| clock.now());
    });
    listener.forget();
}
