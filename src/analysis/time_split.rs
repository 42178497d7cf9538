//! Where the time goes: the delay at the target, split among the segments.

use serde::{Deserialize, Serialize};

use super::grid::{Grid, leave_one_out};
use super::plan_detail::delay_at;
use crate::model::{AllowedRisk, Samples};
use crate::numeric::tolerance::SAME_RISK;

/// Packets count as at the delay if they are within this share of its distance from the fastest.
const NEAR: f64 = 0.005;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TimeSplit {
    /// In ms, for independent segments.
    pub delay: f64,
    /// Each segment's mean among the packets at that delay. They add up to it.
    pub parts: Vec<f64>,
}

impl TimeSplit {
    /// `None` if more packets are lost than `allowed`.
    pub fn new(parts: &[&Samples], allowed: AllowedRisk) -> Option<Self> {
        let arriving: f64 = parts.iter().map(|part| 1.0 - part.lost_share()).product();
        (1.0 - arriving <= allowed.value + SAME_RISK).then_some(())?;
        let (delay, fastest) =
            (delay_at(parts, allowed.value), parts.iter().map(|part| part.min()).sum::<f64>());
        let grid = Grid::new(parts, delay + NEAR * (delay - fastest));
        let first = (grid.last as f64 * (1.0 - 2.0 * NEAR)).floor();
        let mut beyond_least = Vec::new();
        leave_one_out(&grid, 0..parts.len(), &[1.0], &mut |part, others| {
            let tails = grid.tails(others);
            let beyond = |cell: f64| if cell < 0.0 { 1.0 } else { tails[cell as usize] };
            let (mut mass, mut moment) = (0.0, 0.0);
            for bin in parts[part].bins() {
                let own = grid.position(part, bin.delay);
                let near = bin.weight() * (beyond(first - own) - beyond(grid.last as f64 - own));
                (mass, moment) = (mass + near, moment + near * own * grid.step);
            }
            // Packets too rare for the grid are close to every segment's slowest.
            let spread = parts[part].max() - parts[part].min();
            beyond_least.push(if mass > 0.0 { moment / mass } else { spread });
        });
        let scale = (delay - fastest) / beyond_least.iter().sum::<f64>().max(1e-300);
        let own = |(part, extra): (&&Samples, f64)| part.min() + extra * scale;
        Some(Self { delay, parts: parts.iter().zip(beyond_least).map(own).collect() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_segment_gets_its_mean_among_the_packets_at_the_target() {
        // The packets at 12 ms are 9 + 2 + 1, and three times as many 3 + 8 + 1.
        let radio = Samples::from_counts([(3.0, 9), (9.0, 1)]).unwrap();
        let core = Samples::from_counts([(2.0, 3), (8.0, 1)]).unwrap();
        let wire = Samples::new([1.0]).unwrap();
        let found = TimeSplit::new(&[&radio, &core, &wire], AllowedRisk::new(0.1)).unwrap();
        for (part, wanted) in found.parts.iter().zip([4.5, 6.5, 1.0]) {
            assert!((part - wanted).abs() < 0.01, "{found:?}");
        }
        let lossy = Samples::new([1.0, f64::INFINITY]).unwrap();
        assert_eq!(TimeSplit::new(&[&lossy], AllowedRisk::new(0.1)), None);
    }
}
