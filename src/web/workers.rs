//! The page's end of its workers.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use gloo::events::{EventListener, EventListenerOptions};
use js_sys::{Function, Promise, Reflect};
use serde::Deserialize;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, future_to_promise, spawn_local};
use web_sys::{Blob, MessageEvent, Response, Url, Worker};
use yew::Callback;

use super::wire::{self, Envelope, Message};
use crate::state::{Attachment, Event, Signal, WorkerKey, WorkerOrder};

/// What `boot.js` leaves for the page.
#[derive(Deserialize)]
struct Boot {
    url: String,
    /// Compiles the workers' code once for all.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    compile: Function,
}

impl Boot {
    fn get() -> Result<Self, JsValue> {
        Ok(serde_wasm_bindgen::from_value(Reflect::get(&js_sys::global(), &"ddalsWorker".into())?)?)
    }
}

/// A worker also fails when a later deployment has taken its code away.
async fn check_release(outdated: Callback<()>) {
    let Ok(Boot { url, .. }) = Boot::get() else { return };
    let answer = JsFuture::from(gloo::utils::window().fetch_with_str(&url)).await;
    if answer
        .is_ok_and(|answer| [403, 404, 410].contains(&answer.unchecked_into::<Response>().status()))
    {
        outdated.emit(());
    }
}

struct Running {
    worker: Worker,
    /// Settles once the worker has been sent its code.
    ready: Promise,
    /// It has served an order, so it has its code.
    is_warm: bool,
    /// The address of an empty blob, which lives as long as the worker is wanted.
    lifeline: String,
    _listeners: [EventListener; 2],
}

impl Drop for Running {
    fn drop(&mut self) {
        self.worker.terminate();
        let _ = Url::revoke_object_url(&self.lifeline);
    }
}

fn crash(error: &JsValue) -> Signal {
    Signal::Crash(wire::describe(error))
}

impl Running {
    fn start(signal: Callback<Signal>) -> Result<Self, JsValue> {
        let Boot { url, compile } = Boot::get()?;
        let (worker, failed) = (Worker::new(&url)?, signal.clone());
        let on_message = EventListener::new(&worker, "message", move |event| {
            signal.emit(match wire::unpack(event.unchecked_ref::<MessageEvent>().data()) {
                Ok(Message { value, mut blobs }) => {
                    Signal::Reply(value, blobs.pop().map(Attachment::new))
                }
                Err(error) => crash(&error),
            })
        });
        let options = EventListenerOptions::enable_prevent_default();
        let on_error = EventListener::new_with_options(&worker, "error", options, move |event| {
            event.prevent_default();
            failed.emit(crash(event));
        });
        let (compiled, receiver): (Promise, _) =
            (compile.call0(&JsValue::NULL)?.dyn_into()?, worker.clone());
        let ready = future_to_promise(async move {
            receiver.post_message(&JsFuture::from(compiled).await?).map(|()| JsValue::NULL)
        });
        let lifeline = Url::create_object_url_with_blob(&Blob::new()?)?;
        Ok(Self { worker, ready, is_warm: false, lifeline, _listeners: [on_message, on_error] })
    }
}

#[derive(Default)]
pub struct Workers(HashMap<WorkerKey, Running>);

impl Workers {
    fn started(
        &mut self,
        key: WorkerKey,
        signal: &Callback<Signal>,
    ) -> Result<&mut Running, JsValue> {
        Ok(match self.0.entry(key) {
            Entry::Occupied(running) => running.into_mut(),
            Entry::Vacant(place) => place.insert(Running::start(signal.clone())?),
        })
    }

    pub fn obey(&mut self, key: WorkerKey, order: WorkerOrder, dispatch: &Callback<Event>) {
        let outdated = dispatch.reform(|()| Event::Outdated);
        let signal = dispatch.reform(move |signal| {
            if matches!(signal, Signal::Crash(_)) {
                spawn_local(check_release(outdated.clone()));
            }
            Event::Signal(key, signal)
        });
        self.attempt(key, order, signal.clone()).unwrap_or_else(|error| signal.emit(crash(&error)));
    }

    fn attempt(
        &mut self,
        key: WorkerKey,
        order: WorkerOrder,
        signal: Callback<Signal>,
    ) -> Result<(), JsValue> {
        match order {
            // Its first order reports any failure.
            WorkerOrder::Start => drop(self.started(key, &signal)),
            WorkerOrder::AskToStop => self
                .0
                .get(&key)
                .map_or(Ok(()), |running| Url::revoke_object_url(&running.lifeline))?,
            WorkerOrder::End => drop(self.0.remove(&key)),
            WorkerOrder::Send { request, attachments, is_urgent } => {
                let running = self.started(key, &signal)?;
                let blobs: Vec<Blob> = attachments.iter().map(Attachment::get).cloned().collect();
                let message = wire::pack(
                    &Envelope { request: *request, lifeline: running.lifeline.clone() },
                    &blobs,
                )?;
                if std::mem::replace(&mut running.is_warm, true) && is_urgent {
                    return running.worker.post_message(&message);
                }
                let (worker, ready) = (running.worker.clone(), running.ready.clone());
                spawn_local(async move {
                    let sent =
                        JsFuture::from(ready).await.and_then(|_| worker.post_message(&message));
                    sent.unwrap_or_else(|error| signal.emit(crash(&error)));
                });
            }
        }
        Ok(())
    }
}
