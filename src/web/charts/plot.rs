//! What a chart holds, and its drawing.

use yew::prelude::*;

use super::axis::{Axis, Tick};

const HEIGHT: f64 = 300.0;
const LEFT: f64 = 78.0;
const RIGHT: f64 = 20.0;
const BOTTOM: f64 = 46.0;
const LEGEND_LINE: f64 = 20.0;
/// About how wide a character of the labels is.
const CHARACTER: f64 = 6.7;
const TEXT: &str = "#4a5568";

/// From Okabe and Ito's palette, which stays distinct without red against green.
#[derive(Clone, Copy, PartialEq)]
pub enum Ink {
    Blue,
    Orange,
    Purple,
    Sky,
    Brown,
    Grey,
}

impl Ink {
    fn colour(self) -> &'static str {
        ["#0b62c4", "#c96a00", "#a8529b", "#2b9fc9", "#7a5c1e", "#4a5568"][self as usize]
    }

    fn class(self) -> &'static str {
        ["blue", "orange", "purple", "sky", "brown", "grey"][self as usize]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Line,
    Dashed,
    /// A line for each pair of points.
    Stems,
    Dots,
    HollowDots,
    Ring,
    /// Dots that have their label beside them, and not in the legend.
    Named,
}

#[derive(Clone, PartialEq)]
pub struct Mark {
    /// Its entry in the legend; empty for none.
    pub label: String,
    pub ink: Ink,
    pub style: Style,
    pub points: Vec<Point>,
}

impl Mark {
    pub fn new(
        label: impl Into<String>,
        ink: Ink,
        style: Style,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        Self { label: label.into(), ink, style, points: points.into_iter().collect() }
    }
}

/// The corners of stairs that hold each point's height until the next.
pub fn stairs(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for point in points {
        corners.extend(
            corners.last().map(|last| Point { x: point.x, y: last.y }).into_iter().chain([point]),
        );
    }
    corners
}

/// A place that the cursor can rest on, and what it says there.
#[derive(Clone, PartialEq)]
pub struct Stop {
    pub point: Point,
    pub text: String,
}

#[derive(Clone, PartialEq)]
pub struct Plot {
    pub title: &'static str,
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Mark>,
    pub stops: Vec<Stop>,
}

/// A plot at one width.
pub struct Layout<'a> {
    plot: &'a Plot,
    width: f64,
    /// Where each labelled mark's entry starts.
    legend: Vec<(&'a Mark, Point)>,
    top: f64,
}

fn number(value: f64) -> String {
    format!("{value:.1}")
}

impl<'a> Layout<'a> {
    pub fn new(plot: &'a Plot, width: f64) -> Self {
        let (mut legend, mut next) = (Vec::new(), Point { x: 8.0, y: 14.0 });
        for mark in plot.marks.iter().filter(|mark| {
            !mark.label.is_empty() && !mark.points.is_empty() && mark.style != Style::Named
        }) {
            let length = 42.0 + CHARACTER * mark.label.chars().count() as f64;
            if next.x + length > width + 12.0 && next.x > 8.0 {
                next = Point { x: 8.0, y: next.y + LEGEND_LINE };
            }
            legend.push((mark, next));
            next.x += length;
        }
        Self { plot, width, legend, top: next.y + 22.0 }
    }

    fn height(&self) -> f64 {
        HEIGHT + self.top - 36.0
    }

    pub fn pixel(&self, point: Point) -> Point {
        let bottom = self.height() - BOTTOM;
        Point {
            x: LEFT + self.plot.x.place(point.x) * (self.width - LEFT - RIGHT),
            y: bottom - self.plot.y.place(point.y) * (bottom - self.top),
        }
    }

    fn axes(&self) -> Html {
        let (right, bottom) = (self.width - RIGHT, self.height() - BOTTOM);
        let across = |Tick { value, label }: Tick| {
            let x = self.pixel(Point { x: value, y: 0.0 }).x;
            let (fits, x) = (x + CHARACTER * label.len() as f64 / 2.0 < self.width, number(x));
            html! {<>
                <line class="grid" stroke="#e2e7ee" x1={x.clone()} x2={x.clone()} y1={number(self.top)} y2={number(bottom)} />
                <text {x} y={number(bottom + 17.0)} text-anchor="middle">{fits.then_some(label)}</text>
            </>}
        };
        let upward = |Tick { value, label }: Tick| {
            let y = self.pixel(Point { x: 0.0, y: value }).y;
            html! {<>
                <line class="grid" stroke="#e2e7ee" x1={number(LEFT)} x2={number(right)} y1={number(y)} y2={number(y)} />
                <text x={number(LEFT - 6.0)} y={number(y + 4.0)} text-anchor="end">{label}</text>
            </>}
        };
        html! {<>
            { for self.plot.x.ticks(((right - LEFT) / 64.0).max(2.0) as usize).into_iter().map(across) }
            { for self.plot.y.ticks(6).into_iter().map(upward) }
            <text x={number((LEFT + right) / 2.0)} y={number(bottom + 38.0)} text-anchor="middle" font-weight="600">{self.plot.x.title}</text>
            <text transform={format!("translate(12 {}) rotate(-90)", number((self.top + bottom) / 2.0))} text-anchor="middle" font-weight="600">{self.plot.y.title}</text>
        </>}
    }

    pub fn svg(&self, node: NodeRef, cursor: Option<&Stop>) -> Html {
        let (width, height) = (number(self.width), number(self.height()));
        let entry = |&(mark, at): &(&Mark, Point)| {
            let sample = match mark.style {
                Style::Line | Style::Dashed => vec![at, Point { x: at.x + 20.0, ..at }],
                Style::Stems => [-5.0, 5.0].map(|y| Point { x: at.x + 10.0, y: at.y + y }).into(),
                _ => vec![Point { x: at.x + 10.0, ..at }],
            };
            html! {<>{shape(mark, &sample)}<text x={number(at.x + 26.0)} y={number(at.y + 4.0)}>{&mark.label}</text></>}
        };
        let drawn = |mark: &Mark| {
            let pixels: Vec<Point> = mark.points.iter().map(|&point| self.pixel(point)).collect();
            let name = pixels.first().filter(|_| mark.style == Style::Named).map(|at| {
                let (anchor, aside) = if at.x > self.width / 2.0 { ("end", -10.0) } else { ("start", 10.0) };
                let above = if aside < 0.0 { -8.0 } else { 16.0 };
                html! { <text class="name" x={number(at.x + aside)} y={number(at.y + above)} text-anchor={anchor} font-weight="700">{&mark.label}</text> }
            });
            html! {<>{shape(mark, &pixels)}{name}</>}
        };
        html! {
            <svg ref={node} xmlns="http://www.w3.org/2000/svg" class="plot" role="img" aria-label={self.plot.title} viewBox={format!("0 0 {width} {height}")} {width} {height}
                font-family="system-ui, sans-serif" font-size="12" fill={TEXT}>
                <rect class="paper" width="100%" height="100%" fill="#fff" />
                { self.axes() }
                { for self.plot.marks.iter().map(drawn) }
                { for self.legend.iter().map(entry) }
                if let Some(at) = cursor.map(|stop| self.pixel(stop.point)) {
                    <g class="cursor">
                        <line x1={number(at.x)} x2={number(at.x)} y1={number(self.top)} y2={number(self.height() - BOTTOM)} />
                        <circle cx={number(at.x)} cy={number(at.y)} r="5" />
                    </g>
                }
            </svg>
        }
    }
}

/// One path for the whole mark, since a frontier may have thousands of dots.
fn shape(mark: &Mark, pixels: &[Point]) -> Html {
    let circle = |radius: f64| -> String {
        let at = |point: &Point| {
            format!("M{:.1} {:.1}a{radius} {radius} 0 1 0 .01 0z", point.x, point.y - radius)
        };
        pixels.iter().map(at).collect()
    };
    let line = || {
        pixels
            .iter()
            .enumerate()
            .map(|(index, point)| {
                format!(
                    "{}{:.1} {:.1}",
                    if index == 0 || mark.style == Style::Stems && index % 2 == 0 {
                        'M'
                    } else {
                        'L'
                    },
                    point.x,
                    point.y
                )
            })
            .collect()
    };
    let (colour, dot) = (mark.ink.colour(), if pixels.len() > 60 { 2.0 } else { 3.5 });
    let (d, fill, stroke_width) = match mark.style {
        Style::Line => (line(), "none", "2"),
        Style::Dashed => (line(), "none", "1.5"),
        Style::Stems => (line(), "none", "3"),
        Style::Named => (circle(5.0), colour, "0"),
        Style::Dots => (circle(dot), colour, "0"),
        Style::HollowDots => (circle(dot), "none", "1.2"),
        Style::Ring => (circle(7.0), "none", "2.5"),
    };
    html! {
        <path class={classes!(mark.ink.class(), (fill != "none").then_some("filled"))} {d} {fill} stroke={colour} stroke-width={stroke_width} stroke-linejoin="round"
            stroke-dasharray={(mark.style == Style::Dashed).then_some("5 4")}  />
    }
}
