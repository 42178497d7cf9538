use std::ops::Deref;

use yew::Callback;

use crate::state::{Event, State};

/// The state as it is drawn, with the way to change it.
pub struct View {
    pub state: State,
    pub dispatch: Callback<Event>,
}

impl View {
    /// A handler that dispatches the event that `make` returns.
    pub fn on<E: 'static>(&self, make: impl Fn(E) -> Event + 'static) -> Callback<E> {
        self.dispatch.reform(make)
    }
}

impl Deref for View {
    type Target = State;

    fn deref(&self) -> &State {
        &self.state
    }
}
