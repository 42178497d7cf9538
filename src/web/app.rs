//! The root component: it holds the state, and draws it.

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::browser::intake;
use super::components;
use super::state::{Action, Origin, State, StorageEvent};

/// Workers report far more often than anyone can read.
const REDRAW_MS: u32 = 300;

pub enum Message {
    Act(Box<Action>),
    Redraw,
}

pub struct App {
    state: State,
    /// Runs while news from the workers waits to be drawn.
    redraw: Option<Timeout>,
    is_stale: bool,
    _listeners: Vec<EventListener>,
}

/// What the user is waiting for. A change in any of these is drawn at once.
fn awaited(state: &State) -> [bool; 4] {
    [
        state.is_solving(),
        state.pending.is_some(),
        state.shown().is_some(),
        state.results.swaps.is_some(),
    ]
}

impl Component for App {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let dispatch = context.link().callback(|action| Message::Act(Box::new(action)));
        let mut listeners = intake::listen(
            dispatch.reform(|files| Action::Files(files, Origin::Dropped)),
            dispatch.reform(Action::Hovering),
        );
        let link_changed = dispatch.reform(|()| Action::Storage(StorageEvent::LinkChanged));
        listeners.push(EventListener::new(&gloo::utils::window(), "hashchange", move |_| {
            link_changed.emit(())
        }));
        Self { state: State::new(dispatch), redraw: None, is_stale: false, _listeners: listeners }
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let Message::Act(action) = message else {
            self.redraw = None;
            return std::mem::take(&mut self.is_stale);
        };
        if matches!(*action, Action::Hovering(hovering) if hovering == self.state.hovering) {
            return false;
        }
        let (is_news, before) = (matches!(*action, Action::Signal(..)), awaited(&self.state));
        self.state.apply(*action);
        self.is_stale = is_news && before == awaited(&self.state);
        if self.is_stale && self.redraw.is_none() {
            let link = context.link().clone();
            self.redraw = Some(Timeout::new(REDRAW_MS, move || link.send_message(Message::Redraw)));
        }
        !self.is_stale
    }

    fn view(&self, _: &Context<Self>) -> Html {
        components::page(&self.state)
    }
}
