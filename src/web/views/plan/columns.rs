//! A short path: a column of tiles for each segment.

use yew::prelude::*;

use super::picture::Picture;
use crate::model::{OptionIndex, SegmentIndex};
use crate::numeric::display::grouped;
use crate::numeric::order::SharedSort;
use crate::state::Place;

/// With more options, the last row stands for the rest.
const MOST_ROWS: usize = 5;

/// Where the line passes a column, and where a previewed swap would.
#[derive(Clone, Copy)]
struct Passage {
    chosen: Option<usize>,
    tried: Option<usize>,
}

fn curve(class: &'static str, from: Option<usize>, to: Option<usize>) -> Option<Html> {
    let [from, to] = [from?, to?].map(|row| 10 * row + 5);
    Some(html! { <path {class} d={format!("M0 {from}C6 {from} 4 {to} 10 {to}")} /> })
}

fn link(from: Passage, to: Passage, rows: usize) -> Html {
    let is_tried = from.tried.or(to.tried).is_some();
    html! {
        <div class="link" aria-hidden="true">
            <svg viewBox={format!("0 0 10 {}", 10 * rows)} preserveAspectRatio="none">
                if is_tried { {curve("tried", from.tried.or(from.chosen), to.tried.or(to.chosen))} }
                { curve("taken", from.chosen, to.chosen) }
            </svg>
        </div>
    }
}

fn end(label: &str, beside: Passage) -> Html {
    html! {
        <div class="end">
            { for (0..beside.chosen.unwrap_or(0)).map(|_| html! { <div class="gap" /> }) }
            <div class="terminal"><span>{label}</span></div>
        </div>
    }
}

impl Picture<'_> {
    /// The options that the plans and the pins name, and then the nearest in cost; in their order.
    fn foremost(self, segment: SegmentIndex) -> Vec<OptionIndex> {
        let mut all: Vec<OptionIndex> = self.options(segment).collect();
        if all.len() <= MOST_ROWS {
            return all;
        }
        let plans = [
            self.state.shown(),
            self.state.cheapest(),
            self.state.safe().map(|safe| &safe.certified),
        ];
        let named: Vec<OptionIndex> =
            plans.into_iter().flatten().map(|own| own.plan[segment]).collect();
        let cost = |option| self.overview.option(segment, option).summary.cost.unwrap_or_default();
        let centre = self.state.cheapest().map_or(0.0, |own| cost(own.plan[segment]));
        all.sort_by_number(|&option| match self.stance(Place { segment, option }) {
            _ if named.contains(&option) => -2.0,
            Some(_) => -1.0,
            None => (cost(option) - centre).abs(),
        });
        all.truncate(MOST_ROWS - 1);
        all.sort_short_by(Ord::cmp);
        all
    }

    fn column(self, segment: SegmentIndex, visible: &[OptionIndex]) -> Html {
        let (name, folded) =
            (self.name(segment), self.segment(segment).options.len() - visible.len());
        let is_unfolded = self.exploring().unfolded == Some(segment);
        html! {
            <div class="column" role="group" aria-label={name.to_owned()}>
                <h3 title={name.to_owned()}><span>{name}{self.buyers(segment)}</span></h3>
                <ul>
                    { for visible.iter().map(|&option| self.tile(Place { segment, option }, true)) }
                    if folded > 0 {
                        <li class="more"><button aria-expanded={is_unfolded.to_string()} onclick={self.toggle(segment)}>{format!("{} more", grouped(folded as u64))}</button></li>
                    }
                </ul>
            </div>
        }
    }

    pub(super) fn columns(self) -> Html {
        let visible: Vec<Vec<OptionIndex>> =
            self.segments().map(|segment| self.foremost(segment)).collect();
        let rows = self
            .segments()
            .map(|own| self.segment(own).options.len().min(MOST_ROWS))
            .max()
            .unwrap_or(1);
        let passage = |segment: SegmentIndex| {
            let own = &visible[self.position(segment)];
            let row = |option: OptionIndex| {
                own.iter().position(|&other| other == option).unwrap_or(own.len())
            };
            let tried = self.exploring().previewed().filter(|place| place.segment == segment);
            Passage {
                chosen: self.chosen(segment).map(row),
                tried: tried.map(|place| row(place.option)),
            }
        };
        let passages: Vec<Passage> = self.segments().map(passage).collect();
        let (first, last) = (passages[0], passages[passages.len() - 1]);
        let linked = |segment: SegmentIndex| {
            let before = self
                .position(segment)
                .checked_sub(1)
                .map_or(Passage { tried: None, ..first }, |at| passages[at]);
            html! {<>{link(before, passages[self.position(segment)], rows)}{self.column(segment, &visible[self.position(segment)])}</>}
        };
        let ends_in_fold = rows == MOST_ROWS && visible.iter().all(|own| own.len() < MOST_ROWS);
        let folded = |segment: SegmentIndex| {
            self.drawer(
                segment,
                self.options(segment)
                    .filter(|option| !visible[self.position(segment)].contains(option)),
            )
        };
        html! {<>
            <div class={classes!("columns-of-path", ends_in_fold.then_some("folded"))}>
                { end("Device", first) }
                { for self.segments().map(linked) }
                { link(last, Passage { tried: None, ..last }, rows) }
                { end("Server", last) }
            </div>
            <div>{ self.exploring().unfolded.filter(|own| self.state.route().contains(own)).map(folded) }</div>
        </>}
    }
}
