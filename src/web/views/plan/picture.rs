//! The path as a picture: every option a tile, and the plan a line through them.

use yew::prelude::*;

use crate::model::{OptionIndex, Requirement, SegmentIndex};
use crate::numeric::display::significant;
use crate::report::short_names::shortened;
use crate::state::{Event, Exploring, Place, Showing};
use crate::web::view::View;
use crate::worker::{OptionView, Overview, SegmentView};

/// A longer path wraps as a strip, on screen and on paper.
const MOST_COLUMNS: usize = 7;
const MOST_PRINTED_COLUMNS: usize = 5;
/// About how many characters of names fit in one line across all columns, and in the widest tile.
const CHARACTERS_ACROSS: usize = 100;
const MOST_CHARACTERS: usize = 30;

#[derive(Clone, Copy)]
pub struct Picture<'a> {
    pub state: &'a View,
    pub overview: &'a Overview,
    pub requirement: Requirement,
    /// It can be explored, which a printed one can't.
    pub is_live: bool,
}

impl<'a> Picture<'a> {
    pub(super) fn segments(self) -> impl ExactSizeIterator<Item = SegmentIndex> + Clone {
        self.state.stops().iter().copied()
    }

    pub(super) fn segment(self, segment: SegmentIndex) -> &'a SegmentView {
        &self.overview.segments[segment.0]
    }

    pub(super) fn name(self, segment: SegmentIndex) -> &'a str {
        self.segment(segment).name.as_deref().unwrap_or_default()
    }

    /// Its place along the route on show.
    pub(super) fn position(self, segment: SegmentIndex) -> usize {
        self.state.stops().partition_point(|&own| own < segment)
    }

    /// In the case on show. Where it was measured with other segments, with the plan's options there.
    pub(super) fn delays(self, place: Place) -> &'a OptionView {
        let (case, shown) = (self.state.viewed_case(), self.state.shown());
        let together =
            shown.and_then(|shown| self.overview.combination_with(&shown.plan, place, case));
        self.overview.delays_in(together.unwrap_or(place), case)
    }

    /// Where there are cases: for whom it is bought.
    pub(super) fn buyers(self, segment: SegmentIndex) -> Option<Html> {
        let whom = if self.segment(segment).buyer.is_some() { "its own" } else { "shared" };
        (self.overview.cases.len() > 1).then(|| html! { <small>{" "}{whom}</small> })
    }

    pub(super) fn options(self, segment: SegmentIndex) -> impl Iterator<Item = OptionIndex> {
        (0..self.segment(segment).options.len()).map(OptionIndex)
    }

    pub(super) fn chosen(self, segment: SegmentIndex) -> Option<OptionIndex> {
        self.state.shown().map(|shown| shown.plan[segment])
    }

    pub(super) fn exploring(self) -> Exploring {
        if self.is_live { self.state.exploring } else { Exploring::default() }
    }

    fn line_length(self) -> usize {
        (CHARACTERS_ACROSS / self.segments().len().clamp(1, MOST_COLUMNS)).min(MOST_CHARACTERS)
    }

    /// For a place that has this many lines.
    pub(super) fn short_name(self, Place { segment, option }: Place, lines: f64) -> String {
        let siblings = self.segment(segment).options.iter().map(|own| own.summary.option.as_str());
        let room = (lines * self.line_length() as f64) as usize;
        shortened(&self.overview.option(segment, option).summary.option, siblings, room)
    }

    pub(super) fn toggle(self, segment: SegmentIndex) -> Callback<MouseEvent> {
        self.state.on(move |_| Event::Toggle(segment))
    }

    /// A segment's options that have no place in the picture itself.
    pub(super) fn drawer(
        self,
        segment: SegmentIndex,
        options: impl Iterator<Item = OptionIndex>,
    ) -> Html {
        html! {
            <div class="drawer" role="group" aria-label={format!("Options for {}", self.name(segment))}>
                <p><strong>{self.name(segment)}</strong><button class="quiet" onclick={self.toggle(segment)}>{"Close"}</button></p>
                <ul>{ for options.map(|option| self.tile(Place { segment, option }, false)) }</ul>
            </div>
        }
    }

    pub fn view(self) -> Html {
        let count = self.segments().len();
        let is_strip = count > if self.is_live { MOST_COLUMNS } else { MOST_PRINTED_COLUMNS };
        let longest =
            self.overview.options().map(|own| own.option.chars().count()).max().unwrap_or(0);
        let is_tall = longest > self.line_length();
        let hint = match is_strip && self.exploring().unfolded.is_none() {
            true => format!(
                "{}{}",
                if self.is_live { "Choose a segment to see its options. " } else { "" },
                if self.state.showing() == Showing::Cheapest {
                    String::new()
                } else {
                    format!(
                        "A bar marks a change from the {} plan.",
                        self.state.own_name().to_lowercase()
                    )
                }
            ),
            false => format!(
                "{}Shapes show delays from 0 to {} ms.",
                if self.is_live {
                    "Point at an option to try it, or choose it to pin it. "
                } else {
                    ""
                },
                significant(self.overview.end, 2)
            ),
        };
        let preview = self.exploring().previewed().map(|place| self.preview(place));
        let is_missing = self.state.shown().is_some_and(|shown| !shown.is_feasible());
        html! {
            <div class={classes!("path", is_tall.then_some("tall"), is_missing.then_some("missing"))} data-testid={self.is_live.then_some("path")}>
                { if is_strip { self.strip() } else { self.columns() } }
                <p class={classes!("preview", preview.is_none().then_some("muted"))} data-testid={self.is_live.then_some("preview")} aria-live="polite">
                    { preview.unwrap_or(html! { hint }) }
                </p>
            </div>
        }
    }
}
