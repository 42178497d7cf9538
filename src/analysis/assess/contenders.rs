//! The options that a search on a resample might choose. The rest are most of a long path's work.

use super::resample::Resampler;
use crate::constraint::Instance;
use crate::model::Item;
use crate::numeric::random;
use crate::search::knapsack::Knapsack;
use crate::search::weights::{Weights, natural_tilt};

/// With fewer options there is little to save.
const FEWEST_OPTIONS: usize = 150;
/// Resamples that show how noisy each option's weight is.
const PILOTS: u64 = 5;
/// An option stays if it could be its segment's best buy at one of these tilts and prices of
/// delay, with this many standard deviations of luck against the best.
const TILTS: [f64; 2] = [0.4, 1.0];
const PRICES: [f64; 3] = [0.6, 1.0, 1.7];
const DEVIATIONS: f64 = 3.0;

/// `near` is a plan like those sought, and its options stay.
pub fn contenders(instance: &Instance, near: &[usize], seed: u64) -> Instance {
    if instance.has_rules()
        || instance.decisions.iter().map(Vec::len).sum::<usize>() < FEWEST_OPTIONS
    {
        return instance.clone();
    }
    let theta = natural_tilt(instance, near);
    let weigh = |on: &Instance| TILTS.map(|tilt| Weights::tilted(on, tilt * theta));
    let pilot = |index: u64| {
        let random = &mut random::stream(seed, !index);
        weigh(&instance.with_samples(|samples| Resampler { samples }.draw(random).kept().into()))
    };
    let pilots: Vec<_> = (0..PILOTS).map(pilot).collect();

    let mut kept: Vec<Vec<_>> = instance.items(near).map(|item| vec![item.option]).collect();
    for (tilt, weights) in weigh(instance).iter().enumerate() {
        let usual = Knapsack { path: instance, weights, capacity: weights.total(near) }.price();
        for (segment, items) in instance.decisions.iter().enumerate() {
            let own = &weights.0[segment];
            let variance = |item: usize| {
                let errors = pilots.iter().map(|pilot| pilot[tilt].0[segment][item] - own[item]);
                errors.map(|error| error * error).sum::<f64>() / PILOTS as f64
            };
            for price in PRICES.map(|multiple| multiple * usual) {
                let value = |item: usize| items[item].cost + price * own[item];
                let best =
                    (0..items.len()).min_by(|&a, &b| value(a).total_cmp(&value(b))).unwrap_or(0);
                let luck =
                    |item: usize| DEVIATIONS * price * (variance(item) + variance(best)).sqrt();
                let close =
                    (0..items.len()).filter(|&item| value(item) - value(best) <= luck(item));
                kept[segment].extend(close.map(|item| items[item].option));
            }
        }
    }
    let stays = |item: &Item| {
        instance.position(item.segment).is_some_and(|own| kept[own].contains(&item.option))
    };
    instance.filtered(stays).expect("the plan's own options stay")
}
