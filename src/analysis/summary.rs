//! What was read, small enough to show.

use serde::{Deserialize, Serialize};

use crate::input::Entry;
use crate::model::{Basis, Billing, Price, Quote, Samples};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct OptionSummary {
    pub segment: Option<String>,
    pub option: String,
    /// The one case that these samples are for.
    pub case: Option<String>,
    /// Over the term. `None` while it lacks a price, or that lacks a term.
    pub cost: Option<f64>,
    pub price: Option<Price>,
    /// Lost packets included. `None` for shares of an unknown number of packets.
    pub samples: Option<u64>,
    pub lost: Option<u64>,
    pub lost_share: f64,
    /// Of the packets that arrived, in ms.
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// Of all packets; `None` where that many never arrive.
    pub median: Option<f64>,
    pub p99: Option<f64>,
    /// What it rests on, if it was not measured.
    pub quote: Option<Quote>,
    pub basis: Basis,
}

impl OptionSummary {
    pub fn new(
        Entry { segment, option, case, samples, .. }: &Entry,
        price: Option<Price>,
        billing: &Billing,
    ) -> Self {
        let arrived = !samples.bins().is_empty();
        Self {
            segment: segment.clone(),
            option: option.clone(),
            case: case.clone(),
            cost: price.and_then(|price| {
                billing
                    .months()
                    .or((!price.recurs()).then_some(1.0))
                    .map(|months| price.over(months))
            }),
            price,
            samples: samples.measured(),
            lost: samples
                .measured()
                .map(|count| (count as f64 * samples.lost_share()).round() as u64),
            lost_share: samples.lost_share(),
            min: arrived.then(|| samples.min()),
            max: arrived.then(|| samples.max()),
            median: samples.quantile(0.5),
            p99: samples.quantile(0.99),
            quote: samples.quote().cloned(),
            basis: samples.basis(),
        }
    }
}

/// Bar heights as the digits 0 to 9, over delays from 0 to `end`; the last bar takes all beyond.
/// Heights are square roots, so that a thin tail stays visible.
pub fn bars(samples: &Samples, end: f64, count: usize) -> String {
    let mut counts = vec![0.0_f64; count];
    for bin in samples.bins() {
        counts[((bin.delay / end * count as f64) as usize).min(count - 1)] += bin.weight();
    }
    let tallest = counts.iter().fold(1.0_f64, |tallest, &count| tallest.max(count));
    counts
        .iter()
        .map(|count| char::from(b'0' + ((count / tallest).sqrt() * 9.0).ceil() as u8))
        .collect()
}
