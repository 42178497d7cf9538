use std::ops::Deref;

use yew::{Callback, MouseEvent};

use super::controls::numbers::Parsed;
use super::controls::once;
use crate::model::saved::Saved;
use crate::model::settings::Constraint;
use crate::numeric::display::money;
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

    /// A field's handler, which changes what is saved if the text can be read.
    pub fn accepting<T: 'static>(
        &self,
        parse: impl Fn(&str) -> Parsed<T> + 'static,
        set: impl Fn(&mut Saved, T) + Copy + 'static,
    ) -> Callback<String, Parsed<()>> {
        let dispatch = self.dispatch.clone();
        Callback::from(move |text: String| {
            parse(&text).map(|value| dispatch.emit(Event::change(move |saved| set(saved, value))))
        })
    }

    /// A handler that removes a pin or an exclusion.
    pub fn lift(&self, constraint: &Constraint) -> Callback<MouseEvent> {
        let lifted = constraint.clone();
        once(self.on(move |_| {
            let lifted = lifted.clone();
            Event::change(move |saved| saved.settings.constraints.retain(|other| *other != lifted))
        }))
    }

    /// With the price list's currency.
    pub fn money(&self, amount: f64) -> String {
        self.overview().map_or_else(|| money(amount), |overview| overview.billing.money(amount))
    }

    /// What the search's own plan is called.
    pub fn own_name(&self) -> &'static str {
        ["Cheapest", "Most confident", "Fastest"][self.work.saved.settings.goal as usize]
    }
}

impl Deref for View {
    type Target = State;

    fn deref(&self) -> &State {
        &self.state
    }
}
