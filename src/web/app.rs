//! The root component: it holds the state, and draws it.

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::browser::intake;
use super::components;
use super::state::{Action, Origin, State, StorageEvent};

/// Workers report far more often than anyone can read.
const REDRAW_MS: u32 = 300;
/// A plan that is on its way waits this long, since a quick search is over by then.
const FIRST_PLAN_MS: u32 = 200;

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

/// What the user is waiting for.
struct Awaited {
    /// A change in any of these is drawn at once.
    ends: [bool; 3],
    has_plan: bool,
}

impl Awaited {
    fn of(state: &State) -> Self {
        Self {
            ends: [state.is_solving(), state.pending.is_some(), state.results.swaps.is_some()],
            has_plan: state.shown().is_some(),
        }
    }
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
        let is_news = match *action {
            Action::Signal(..) => true,
            Action::Storage(StorageEvent::Saved { .. }) => self.state.is_solving(),
            _ => false,
        };
        let before = Awaited::of(&self.state);
        self.state.apply(*action);
        let after = Awaited::of(&self.state);
        self.is_stale = is_news && before.ends == after.ends;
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
        components::page(&self.state)
    }
}
