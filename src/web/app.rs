//! The root component: it holds the state, and draws it.

use std::cell::Cell;
use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::window;
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::BeforeUnloadEvent;
use yew::{Callback, Component, Context, Html};

use super::browser::{address, intake, keyboard, printing, tab};
use super::view::View;
use super::workers::Workers;
use super::{effects, shell};
use crate::state::{ErrandDone, Event, Listing, Origin, State, StorageEvent, update};

/// Workers report far more often than anyone can read.
const REDRAW_MS: u32 = 300;
/// A plan that is on its way waits this long, since a quick search is over by then.
const FIRST_PLAN_MS: u32 = 200;

pub enum Message {
    Event(Box<Event>),
    Redraw,
}

pub struct App {
    view: View,
    workers: Workers,
    has_unsaved_work: Rc<Cell<bool>>,
    is_typing: Rc<Cell<bool>>,
    /// Runs while news from the workers waits to be drawn.
    redraw: Option<Timeout>,
    is_stale: bool,
    _listeners: Vec<EventListener>,
}

/// What the user is waiting for.
struct Awaited {
    /// A change in any of these is drawn at once.
    ends: [bool; 6],
    listing: *const Listing,
    has_plan: bool,
}

impl Awaited {
    fn of(state: &State) -> Self {
        Self {
            ends: [
                state.is_solving(),
                state.is_reading(),
                state.has_unread_edits(),
                state
                    .exploring
                    .previewed()
                    .is_some_and(|place| state.swaps(place.segment).is_some()),
                state.purposes().next().is_none(),
                state.is_seeking_safe(),
            ],
            listing: Rc::as_ptr(&state.listing),
            has_plan: state.shown().is_some(),
        }
    }
}

fn guard_leaving(has_unsaved_work: Rc<Cell<bool>>) -> EventListener {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&window(), "beforeunload", options, move |event| {
        intake::leave_field();
        if has_unsaved_work.get() {
            event.prevent_default();
            event.unchecked_ref::<BeforeUnloadEvent>().set_return_value("unsaved");
        }
    })
}

impl Component for App {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let dispatch: Callback<Event> =
            context.link().callback(|event| Message::Event(Box::new(event)));
        let mut listeners = intake::listen(
            dispatch.reform(|files| Event::Files(files, Origin::Dropped)),
            dispatch.reform(Event::Hovering),
        );
        let link_changed = dispatch.reform(|()| Event::Storage(StorageEvent::LinkChanged));
        listeners.push(EventListener::new(&window(), "hashchange", move |_| link_changed.emit(())));
        let moved = dispatch.reform(|()| Event::Addressed(address::tab()));
        moved.emit(());
        listeners.push(EventListener::new(&window(), "popstate", move |_| moved.emit(())));
        listeners.extend(printing::listen(&dispatch));
        let has_unsaved_work = Rc::<Cell<bool>>::default();
        listeners.push(guard_leaving(has_unsaved_work.clone()));
        listeners.push(EventListener::new(&window(), "pagehide", |_| intake::leave_field()));
        let is_typing = Rc::<Cell<bool>>::default();
        listeners.extend(keyboard::listen(&dispatch, is_typing.clone()));
        let changed = dispatch.reform(|()| Event::Storage(StorageEvent::ChangedElsewhere));
        listeners.extend(tab::listen_to_others(move || changed.emit(())));
        let visit = getrandom::u64().expect_throw("the browser has no random numbers");
        let state = State::new(window().navigator().hardware_concurrency() as usize, visit);
        dispatch.emit(Event::Start);
        Self {
            view: View { state, dispatch },
            workers: Workers::default(),
            has_unsaved_work,
            is_typing,
            redraw: None,
            is_stale: false,
            _listeners: listeners,
        }
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let Message::Event(event) = message else {
            self.redraw = None;
            return std::mem::take(&mut self.is_stale);
        };
        let is_news = match *event {
            Event::Hovering(hovering) if hovering == self.view.hovering => return false,
            Event::Typing(is_typing) if is_typing == self.view.is_typing => return false,
            Event::Signal(..) => true,
            Event::Storage(StorageEvent::Done(Ok(ErrandDone::Saved(..)))) => self.view.is_solving(),
            _ => false,
        };
        let before = Awaited::of(&self.view);
        for effect in update(&mut self.view.state, *event) {
            effects::run(effect, &mut self.workers, self.view.dispatch.clone());
        }
        self.has_unsaved_work.set(self.view.has_unsaved_work());
        self.is_typing.set(self.view.is_typing);
        let after = Awaited::of(&self.view);
        self.is_stale = is_news && before.ends == after.ends && before.listing == after.listing;
        let is_first_plan = before.has_plan != after.has_plan;
        if !self.is_stale {
            self.redraw = None;
        } else if self.redraw.is_none() || is_first_plan {
            let (link, delay) =
                (context.link().clone(), if is_first_plan { FIRST_PLAN_MS } else { REDRAW_MS });
            self.redraw = Some(Timeout::new(delay, move || link.send_message(Message::Redraw)));
        }
        !self.is_stale
    }

    fn view(&self, _: &Context<Self>) -> Html {
        shell::page(&self.view)
    }
}
