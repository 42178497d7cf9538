//! A chart with its cursor, for the pointer and the keyboard, and its downloads.

use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use web_sys::Element;
use yew::prelude::*;

use super::plot::{Layout, Plot};
use crate::state::Event;
use crate::web::browser::download;
use crate::web::controls::use_width;
use crate::web::view::View;
use crate::web::wire;

/// How far the arrow keys move through a long list of stops, as a share of it.
const ARROW_STRIDE: usize = 80;

#[derive(Properties, PartialEq)]
struct Props {
    plot: Rc<Plot>,
    name: &'static str,
    /// The work's name.
    subject: String,
    /// What the caption says while the cursor is away.
    hint: AttrValue,
    dispatch: Callback<Event>,
    /// Hears the stop that was clicked or entered.
    on_pick: Option<Callback<usize>>,
}

/// `name` is for its files, and for tests.
pub fn figure(
    state: &View,
    name: &'static str,
    plot: Plot,
    hint: &str,
    on_pick: Option<Callback<usize>>,
) -> Html {
    let (subject, dispatch) = (state.work.file_stem(), state.dispatch.clone());
    html! { <Figure {name} {subject} plot={Rc::new(plot)} hint={hint.to_owned()} {on_pick} {dispatch} /> }
}

#[function_component]
fn Figure(props: &Props) -> Html {
    let (frame, svg) = (use_node_ref(), use_node_ref());
    let width = use_width(frame.clone());
    let cursor = use_state_eq(|| None::<usize>);
    let stop = cursor.and_then(|index| props.plot.stops.get(index));

    let nearest = {
        let (plot, frame) = (props.plot.clone(), frame.clone());
        move |event: &MouseEvent| {
            let (bounds, layout) =
                (frame.cast::<Element>()?.get_bounding_client_rect(), Layout::new(&plot, width));
            let distance = |index: &usize| {
                let at = layout.pixel(plot.stops[*index].point);
                (at.x + bounds.left() - f64::from(event.client_x())).abs()
                    + 0.2 * (at.y + bounds.top() - f64::from(event.client_y())).abs()
            };
            (0..plot.stops.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        }
    };
    let pick = props.on_pick.clone().unwrap_or_default();
    let (moved, left, blurred, focused) =
        (cursor.clone(), cursor.clone(), cursor.clone(), cursor.clone());
    let count = props.plot.stops.len();
    let onkeydown = {
        let (cursor, pick) = (cursor.clone(), pick.clone());
        move |event: KeyboardEvent| {
            let (here, stride) = (
                cursor.unwrap_or(0),
                if event.shift_key() { 1 } else { (count / ARROW_STRIDE).max(1) },
            );
            match event.key().as_str() {
                "ArrowLeft" => cursor.set(Some(here.saturating_sub(stride))),
                "ArrowRight" => cursor.set(Some((here + stride).min(count.saturating_sub(1)))),
                "Home" => cursor.set(Some(0)),
                "End" => cursor.set(count.checked_sub(1)),
                "Enter" if here < count => pick.emit(here),
                _ => return,
            }
            event.prevent_default();
        }
    };
    let onclick = {
        let nearest = nearest.clone();
        move |event: MouseEvent| nearest(&event).into_iter().for_each(|index| pick.emit(index))
    };
    let save = |as_png: bool| {
        let (svg, dispatch) = (svg.clone(), props.dispatch.clone());
        let (name, title) = (
            format!("{} {}", props.subject, props.name),
            format!("{}: {}", props.subject, props.plot.title),
        );
        move |_: MouseEvent| {
            let (Some(chart), dispatch) = (svg.cast::<Element>(), dispatch.clone()) else { return };
            let (name, title) = (name.clone(), title.clone());
            spawn_local(async move {
                if let Err(error) = if as_png {
                    download::png(&name, &title, &chart).await
                } else {
                    download::svg(&name, &title, &chart)
                } {
                    dispatch.emit(Event::Notify(format!(
                        "The chart could not be saved: {}.",
                        wire::describe(&error)
                    )));
                }
            });
        }
    };
    let title = props.plot.title;
    html! {
        <figure class="chart" data-testid={props.name}>
            <div ref={frame} class={classes!("frame", props.on_pick.is_some().then_some("pickable"))} tabindex="0" role="group"
                aria-label={format!("{title}. The arrow keys read its values.")} {onkeydown} {onclick}
                onmousemove={move |event: MouseEvent| moved.set(nearest(&event))}
                onmouseleave={move |_| left.set(None)} onblur={move |_| blurred.set(None)}
                onfocus={move |_| focused.set(focused.or(Some(count / 2)))}>
                { Layout::new(&props.plot, width).svg(svg.clone(), stop) }
            </div>
            <figcaption>
                <span class={classes!("readout", stop.is_none().then_some("hint"))} aria-live="polite">
                    { stop.map_or(props.hint.to_string(), |stop| stop.text.clone()) }
                </span>
                <span class="saves">
                    <button class="quiet" aria-label={format!("Save “{title}” as SVG")} onclick={save(false)}>{"SVG"}</button>
                    <button class="quiet" aria-label={format!("Save “{title}” as PNG")} onclick={save(true)}>{"PNG"}</button>
                </span>
            </figcaption>
        </figure>
    }
}
