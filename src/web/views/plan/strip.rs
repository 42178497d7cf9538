//! A long path: the chosen options alone, each of which opens to show the others.

use yew::prelude::*;

use super::picture::Picture;
use crate::model::SegmentIndex;
use crate::model::settings::Stance;
use crate::state::Place;

impl Picture<'_> {
    fn station(self, segment: SegmentIndex) -> Html {
        let (name, chosen) = (self.name(segment), self.chosen(segment));
        let summary = chosen.map(|option| &self.overview.option(segment, option).summary);
        let option = summary.map(|own| own.option.clone());
        let label = chosen.map(|option| self.short_name(Place { segment, option }, 1.4));
        let is_open = self.exploring().unfolded == Some(segment);
        let is_pinned = chosen
            .is_some_and(|option| self.stance(Place { segment, option }) == Some(Stance::Pin));
        let is_changed = chosen
            .zip(self.state.cheapest())
            .is_some_and(|(own, cheapest)| own != cheapest.plan[segment]);
        let note = summary
            .and_then(|own| own.quote.as_ref())
            .map(|_| "quoted")
            .or(is_pinned.then_some("pinned"));
        html! {<>
            <li class={classes!("station", is_changed.then_some("changed"))} data-testid={option.as_ref().filter(|_| self.is_live).map(|_| "choice")}
                data-segment={name.to_owned()} data-option={option.clone()}>
                <button aria-expanded={is_open.to_string()} title={format!("{name}: {}", option.as_deref().unwrap_or("…"))} onclick={self.toggle(segment)}>
                    <span class="segment">{name}{self.buyers(segment)}</span>
                    <span class="name">{label.unwrap_or("…".into())}</span>
                    <span class="cost">{summary.and_then(|own| own.cost).map(|cost| self.state.money(cost))}</span>
                    if let Some(note) = note { <small>{note}</small> }
                </button>
            </li>
            if is_open { <li class="across">{self.drawer(segment, self.options(segment))}</li> }
        </>}
    }

    pub(super) fn strip(self) -> Html {
        html! {
            <ol class="strip">
                <li class="terminal"><span>{"Device"}</span></li>
                { for self.segments().map(|segment| self.station(segment)) }
                <li class="terminal"><span>{"Server"}</span></li>
            </ol>
        }
    }
}
