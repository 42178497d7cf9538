//! One option in the picture, with what the plan would be if it took that.

use yew::prelude::*;

use super::picture::Picture;
use crate::analysis::swaps::Swap;
use crate::model::settings::{Constraint, Stance};
use crate::model::{Basis, Condition};
use crate::numeric::display::{confidence, delay, estimate};
use crate::report::conditions::Terms;
use crate::state::{Event, Place};
use crate::web::charts::small::outline;
use crate::web::controls::Popover;

impl<'a> Picture<'a> {
    fn constraint(self, Place { segment, option }: Place, rule: Stance) -> Constraint {
        let option = self.overview.option(segment, option).summary.option.clone();
        Constraint {
            segment: self.name(segment).into(),
            option,
            rule,
            case: self.segment(segment).buyer.clone(),
        }
    }

    pub(super) fn stance(self, Place { segment, option }: Place) -> Option<Stance> {
        let (name, option) =
            (self.name(segment), &self.overview.option(segment, option).summary.option);
        let constraints = &self.state.work.saved.settings.constraints;
        constraints
            .iter()
            .find(|own| {
                own.covers(name, self.segment(segment).buyer.as_deref()) && own.option == *option
            })
            .map(|own| own.rule)
    }

    fn swap(self, place: Place) -> Option<&'a Swap> {
        self.state.swaps(place.segment)?.get(place.option.0)
    }

    fn terms(self) -> Terms<'a> {
        Terms::new(self.requirement, &self.state.work.saved.settings, self.overview)
    }

    /// Why the plan can't take it.
    fn bar(self, place: Place) -> Option<String> {
        let option = &self.overview.option(place.segment, place.option).summary.option;
        let constraints = &self.state.work.saved.settings.constraints;
        match constraints.iter().find(|own| {
            own.bars(self.name(place.segment), self.segment(place.segment).buyer.as_deref(), option)
        }) {
            Some(own) if own.rule == Stance::Pin => {
                Some(format!("Barred: {} is pinned.", own.option))
            }
            Some(_) => Some("You have ruled it out.".into()),
            None if self.delays(place).summary.basis == Basis::Unknown => {
                Some(format!("Nothing is known of {}.", self.delays(place).summary.option))
            }
            None => match self.swap(place)?.unmet? {
                rule @ Condition::Rule(_) => Some(format!("Barred: {}.", self.terms().name(rule))),
                _ => None,
            },
        }
    }

    pub(super) fn preview(self, place: Place) -> Html {
        let summary = &self.delays(place).summary;
        let name = &self.overview.option(place.segment, place.option).summary.option;
        let figures = format!("{}, 99% within {}.", delay(summary.median), delay(summary.p99));
        let own = match (&summary.quote, summary.basis) {
            (Some(quote), _) => format!("Quoted: {quote}."),
            (_, Basis::Elsewhere | Basis::Unknown) => String::new(),
            (_, Basis::Estimated) => format!("Estimated for {}: median {figures}", summary.option),
            _ if summary.option != *name => {
                format!("Measured for {}: median {figures}", summary.option)
            }
            _ => format!("Median {figures}"),
        };
        let price = self
            .overview
            .option(place.segment, place.option)
            .summary
            .price
            .filter(|price| price.recurs());
        let price = price
            .map(|price| format!(" Priced {}.", price.words(|amount| self.state.money(amount))));
        let tried = |(swap, now): (&Swap, f64)| {
            let reached = match swap.is_estimate {
                true => format!("about {}", estimate(swap.confidence)),
                false => confidence(swap.confidence, swap.target),
            } + &self.terms().within(swap.case);
            let change = format!(
                "{}{}",
                if swap.cost >= now { "+" } else { "" },
                self.state.money(swap.cost - now)
            );
            let failure =
                swap.unmet.map(|unmet| format!(", which {}", self.terms().failure(unmet)));
            html! {
                <span class={failure.as_ref().map(|_| "miss")}>
                    {format!("With it, {reached} for {} ({change}){}.", self.state.money(swap.cost), failure.as_deref().unwrap_or_default())}
                </span>
            }
        };
        let outcome = match self.bar(place) {
            _ if self.chosen(place.segment) == Some(place.option) => html! { "In the plan." },
            Some(reason) => html! { <span class="miss">{reason}</span> },
            None => self
                .swap(place)
                .zip(self.state.shown().map(|shown| shown.cost))
                .map(tried)
                .unwrap_or_default(),
        };
        html! {<><strong>{name}</strong>{". "}{outcome}{" "}<span class="muted">{own}{price}</span></>}
    }

    fn stance_button(self, place: Place, rule: Stance) -> Html {
        let (own, is_on) = (self.constraint(place, rule), self.stance(place) == Some(rule));
        let is_left = |option| self.stance(Place { option, ..place }) != Some(Stance::Exclude);
        let is_last_left = rule == Stance::Exclude
            && !is_on
            && self.options(place.segment).filter(|&option| is_left(option)).count() == 1;
        let verb = [["Pin", "Unpin"], ["Rule out", "Allow"]][rule as usize][usize::from(is_on)];
        let label = format!("{verb} {} in {}", own.option, own.segment);
        let toggle = self.state.on(move |_| {
            let own = own.clone();
            Event::change(move |saved| {
                // One that holds in every case is lifted in every case.
                let is_lifted = |other: &Constraint| {
                    is_on && other.overrules(&own) && other.option == own.option
                };
                saved
                    .settings
                    .constraints
                    .retain(|other| !own.overrules(other) && !is_lifted(other));
                saved.settings.constraints.extend((!is_on).then_some(own));
            })
        });
        html! { <button aria-label={label} disabled={is_last_left} onclick={toggle}>{verb}</button> }
    }

    fn menu(self, place: Place) -> Html {
        let mut plan = self.state.shown().map(|shown| shown.plan.clone());
        plan.take_if(|plan| plan[place.segment] == place.option || self.bar(place).is_some());
        plan.iter_mut().for_each(|plan| plan[place.segment] = place.option);
        html! {
            <Popover on_close={self.state.on(|()| Event::Open(None))}>
                <p>{self.preview(place)}</p>
                <p class="buttons">
                    { self.stance_button(place, Stance::Pin) }
                    { self.stance_button(place, Stance::Exclude) }
                    if plan.is_some() { <button onclick={self.state.on(move |_| Event::Adopt(plan.clone()))}>{"Swap it in"}</button> }
                </p>
                            { self.passage(place) }
            </Popover>
        }
    }

    /// `is_on_line` says that it stands in a column, and not in a drawer.
    pub(super) fn tile(self, place: Place, is_on_line: bool) -> Html {
        let (view, exploring) =
            (self.overview.option(place.segment, place.option), self.exploring());
        let (summary, is_open) = (&view.summary, exploring.opened == Some(place));
        let is_chosen = self.chosen(place.segment) == Some(place.option);
        let is_barred = !is_chosen && self.bar(place).is_some();
        let stance = self.stance(place).map(|stance| ["pinned", "ruled out"][stance as usize]);
        let basis = match self.delays(place).summary.basis {
            Basis::Estimated => Some("estimated"),
            Basis::Unknown => Some("not measured"),
            _ => None,
        };
        let note = stance
            .or(basis)
            .or(is_barred.then_some("barred"))
            .or(summary.quote.as_ref().map(|_| "quoted"));
        let class = classes!(
            "tile",
            is_chosen.then_some("chosen"),
            is_barred.then_some("barred"),
            basis.map(|_| "unmeasured"),
            summary.quote.as_ref().map(|_| "quoted"),
            (exploring.previewed() == Some(place)).then_some("tried"),
            (2 * self.position(place.segment) >= self.segments().len()).then_some("late"),
        );
        // Two lines, less what wrapping wastes.
        let name = if is_on_line { self.short_name(place, 1.5) } else { summary.option.clone() };
        let on = |event: fn(Place) -> Event| self.state.on(move |()| event(place));
        html! {
            <li {class} data-testid={(is_chosen && is_on_line && self.is_live).then_some("choice")}
                data-segment={self.name(place.segment).to_owned()} data-option={summary.option.clone()}>
                <button aria-expanded={is_open.to_string()} aria-current={is_chosen.then_some("true")}
                    onclick={self.state.on(move |_| Event::Open((!is_open).then_some(place)))}
                    onmouseenter={on(Event::Point).reform(drop)} onmouseleave={on(Event::Leave).reform(drop)}
                    onfocus={on(Event::Point).reform(drop)} onblur={on(Event::Leave).reform(drop)}>
                    <span class="name" title={(name != summary.option).then(|| summary.option.clone())}>{name}</span>
                    { outline(&self.delays(place).outline) }
                    <small>{note}</small>
                    <span class="cost">{summary.cost.map(|cost| self.state.money(cost))}</span>
                </button>
                if is_open { {self.menu(place)} }
            </li>
        }
    }
}
