//! One worker and the orders that wait for it. Cancelling ends the worker; the next order starts
//! another.

use std::collections::VecDeque;
use std::mem::discriminant;

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use js_sys::{Promise, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, MessageEvent, Url, Worker};
use yew::Callback;

use super::state::Purpose;
use super::wire::{self, Envelope, Message};
use crate::workbench::{Reply, Request};

/// How long a worker gets to notice that it is to stop.
const LEAVING_MS: u32 = 2000;

pub struct Order {
    pub purpose: Purpose,
    pub request: Request,
    pub blobs: Vec<Blob>,
}

/// A worker's reply, or how it crashed.
pub struct Signal {
    /// Which of the lane's workers sent it.
    generation: u32,
    content: Result<Message<Reply>, String>,
}

pub enum Heard {
    Reply(Purpose, Box<Message<Reply>>),
    /// With the orders that were lost.
    Crash(String, Vec<Purpose>),
}

struct Running {
    worker: Worker,
    /// Settles once the worker has been sent its code.
    ready: Promise,
    has_replied: bool,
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

/// A worker that has been told to stop, and still holds its memory.
struct Leaving {
    _running: Running,
    _patience: Timeout,
}

enum Activity {
    Idle,
    Serving(Purpose),
    /// On an order whose replies nobody wants any more.
    Orphaned,
}

pub struct Lane {
    /// Memory is too short for a worker to start before the last has gone.
    pub waits_for_memory: bool,
    running: Option<Running>,
    leaving: Option<Leaving>,
    generation: u32,
    activity: Activity,
    queue: VecDeque<Order>,
    signal: Callback<Signal>,
}

/// `boot.js` leaves the worker's address, and a function that compiles its code once for all.
fn boot_value(name: &str) -> Result<JsValue, JsValue> {
    Reflect::get(&Reflect::get(&js_sys::global(), &"ddalsWorker".into())?, &name.into())
}

impl Lane {
    pub fn new(signal: Callback<Signal>) -> Self {
        Self {
            waits_for_memory: false,
            running: None,
            leaving: None,
            generation: 0,
            activity: Activity::Idle,
            queue: VecDeque::new(),
            signal,
        }
    }

    fn reporter(&self) -> impl Fn(Result<Message<Reply>, JsValue>) + Clone + use<> {
        let (signal, generation) = (self.signal.clone(), self.generation);
        move |content| {
            signal.emit(Signal {
                generation,
                content: content.map_err(|error| wire::describe(&error)),
            })
        }
    }

    fn start(&self) -> Result<Running, JsValue> {
        let worker = Worker::new(&boot_value("url")?.as_string().unwrap_or_default())?;
        let (on_message, on_error) = (self.reporter(), self.reporter());
        let listeners = [
            EventListener::new(&worker, "message", move |event| {
                on_message(wire::unpack(event.unchecked_ref::<MessageEvent>().data()))
            }),
            EventListener::new_with_options(
                &worker,
                "error",
                gloo::events::EventListenerOptions::enable_prevent_default(),
                move |event| {
                    event.prevent_default();
                    on_error(Err(event.clone().into()));
                },
            ),
        ];
        let compiled: Promise = boot_value("compile")?
            .unchecked_into::<js_sys::Function>()
            .call0(&JsValue::NULL)?
            .dyn_into()?;
        let receiver = worker.clone();
        let ready = wasm_bindgen_futures::future_to_promise(async move {
            receiver.post_message(&JsFuture::from(compiled).await?).map(|()| JsValue::NULL)
        });
        let lifeline = Url::create_object_url_with_blob(&Blob::new()?)?;
        Ok(Running { worker, ready, has_replied: false, lifeline, _listeners: listeners })
    }

    fn started(&mut self) -> Result<&Running, JsValue> {
        let running = self.running.take().map_or_else(|| self.start(), Ok)?;
        Ok(self.running.insert(running))
    }

    /// Starts the worker ahead of its first order, which reports any failure.
    pub fn warm_up(&mut self) {
        if self.leaving.is_none() {
            let _ = self.started();
        }
    }

    /// Queues an order, in place of any waiting one of the same kind.
    pub fn push(&mut self, order: Order) {
        self.forget(|purpose| discriminant(purpose) == discriminant(&order.purpose));
        self.queue.push_back(order);
        self.advance();
    }

    fn advance(&mut self) {
        let is_idle = matches!(self.activity, Activity::Idle) && self.leaving.is_none();
        let Some(order) = is_idle.then(|| self.queue.pop_front()).flatten() else { return };
        let is_solve = matches!(order.purpose, Purpose::Solve(_));
        self.activity = Activity::Serving(order.purpose);
        let report = self.reporter();
        let packed = self.started().and_then(|running| {
            let envelope = Envelope { request: order.request, lifeline: running.lifeline.clone() };
            Ok((wire::pack(&envelope, &order.blobs)?, running))
        });
        let (message, Running { worker, ready, has_replied, .. }) = match packed {
            Ok(packed) => packed,
            Err(error) => return report(Err(error)),
        };
        // A solve starts while the page is being drawn. Other work would only delay that drawing.
        if is_solve && *has_replied {
            return worker.post_message(&message).unwrap_or_else(|error| report(Err(error)));
        }
        let (worker, ready) = (worker.clone(), ready.clone());
        spawn_local(async move {
            let sent = JsFuture::from(ready).await.and_then(|_| worker.post_message(&message));
            sent.unwrap_or_else(|error| report(Err(error)));
        });
    }

    /// Drops matching orders. One that is being served runs on, unheard.
    pub fn forget(&mut self, matches: impl Fn(&Purpose) -> bool) {
        self.queue.retain(|order| !matches(&order.purpose));
        if matches!(&self.activity, Activity::Serving(purpose) if matches(purpose)) {
            self.activity = Activity::Orphaned;
        }
    }

    /// Drops matching orders, and ends the worker if it is on one.
    pub fn cancel(&mut self, matches: impl Fn(&Purpose) -> bool) {
        self.forget(matches);
        if matches!(self.activity, Activity::Orphaned) {
            if self.waits_for_memory {
                self.see_off();
            }
            self.retire();
            self.advance();
        }
    }

    /// Leaves the worker to stop by itself, which the page hears as an error.
    fn see_off(&mut self) {
        let Some(running) = self.running.take() else { return };
        let _ = Url::revoke_object_url(&running.lifeline);
        let report = self.reporter();
        let patience = Timeout::new(LEAVING_MS, move || report(Err(JsValue::NULL)));
        self.leaving = Some(Leaving { _running: running, _patience: patience });
    }

    /// Ends the worker and all its orders, to free its memory.
    pub fn dismiss(&mut self) {
        self.queue.clear();
        self.leaving = None;
        self.retire();
    }

    fn retire(&mut self) {
        (self.running, self.activity) = (None, Activity::Idle);
        self.generation += 1;
    }

    /// The orders that are being served or waiting.
    pub fn purposes(&self) -> impl Iterator<Item = &Purpose> {
        let serving =
            if let Activity::Serving(purpose) = &self.activity { Some(purpose) } else { None };
        serving.into_iter().chain(self.queue.iter().map(|order| &order.purpose))
    }

    /// `None` for what an ended worker or a forgotten order sent.
    pub fn hear(&mut self, signal: Signal) -> Option<Heard> {
        if signal.generation != self.generation {
            let has_stopped =
                signal.content.map_or(true, |sent| matches!(sent.value, Reply::Finished));
            if has_stopped && signal.generation + 1 == self.generation {
                self.leaving = None;
                self.advance();
            }
            return None;
        }
        let message = match signal.content {
            Ok(message) => message,
            Err(reason) => {
                let lost = self.purposes().cloned().collect();
                self.dismiss();
                return Some(Heard::Crash(reason, lost));
            }
        };
        self.running.iter_mut().for_each(|running| running.has_replied = true);
        let purpose = if let Activity::Serving(purpose) = &self.activity {
            Some(purpose.clone())
        } else {
            None
        };
        if matches!(message.value, Reply::Finished) {
            self.activity = Activity::Idle;
            self.advance();
        }
        Some(Heard::Reply(purpose?, Box::new(message)))
    }
}
