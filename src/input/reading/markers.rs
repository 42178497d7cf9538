//! The numbers that the user has called losses or no measurements, whichever reader gave them.

use super::Reading;
use super::packets::{LOST, Packet, Packets};
use crate::input::asking::overrides::Overrides;
use crate::input::values::number;
use crate::input::values::unit::Unit;
use crate::model::ModelError;

impl Reading {
    pub fn apply_markers(&mut self, overrides: &Overrides) -> Result<(), ModelError> {
        let unit = self.file.unit.unwrap_or(Unit::Ms);
        let in_ms = |markers: &[String]| -> Vec<f64> {
            markers
                .iter()
                .filter_map(|text| number::plain(text.trim()))
                .map(|own| unit.to_ms(own.0))
                .collect()
        };
        let (lost, ignored) = (in_ms(&overrides.loss_marker), in_ms(&overrides.ignore));
        let is_marked = |delay: &f64| lost.contains(delay) || ignored.contains(delay);
        for series in self.series.iter_mut().filter(|_| lost.len() + ignored.len() > 0) {
            if !series.samples.series().is_some_and(|mut all| all.any(|delay| is_marked(&delay))) {
                continue;
            }
            let (all, mut kept) = (Packets::from(&series.samples), Packets::default());
            for packet in all.iter().filter(|own| !ignored.contains(&own.delay)) {
                kept.push(if lost.contains(&packet.delay) {
                    Packet { delay: LOST, ..packet }
                } else {
                    packet
                });
            }
            self.file.account.leave_out("values that you ignore", (all.len() - kept.len()) as u64);
            series.samples = kept.into_samples()?;
        }
        Ok(())
    }
}
