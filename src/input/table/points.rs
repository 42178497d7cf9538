//! A time-series database's points as a table: each set of tags is an option.

use super::builder::{Builder, unambiguous};
use super::schema::Profile;
use crate::input::reading::{Context, Reading, Refusal};
use crate::model::ModelError;

/// Telegraf's probes whose `response_time` is in seconds, which its name leaves unsaid.
const IN_SECONDS: [&str; 2] = ["net_response", "http_response"];

pub struct Point<'a> {
    /// `None` for the result of a calculation.
    pub metric: Option<&'a str>,
    pub time: &'a str,
    pub value: &'a str,
}

#[derive(Default)]
pub struct Points {
    table: Builder,
    tags: Vec<usize>,
}

impl Points {
    pub fn push<'a>(
        &mut self,
        point: Point,
        tags: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), ModelError> {
        const OWN: [&str; 3] = ["metric", "timestamp", "value"];
        let tags: Vec<_> = tags.into_iter().collect();
        let is_in_seconds = point.metric == Some("response_time")
            && tags.iter().any(|tag| tag.0 == "_measurement" && IN_SECONDS.contains(&tag.1));
        point.metric.into_iter().for_each(|metric| self.table.text(OWN[0], metric));
        self.table.text(OWN[1], point.time);
        match point.value.parse::<f64>() {
            Ok(value) if value.is_finite() && is_in_seconds => {
                self.table.text(OWN[2], &format!("{} s", unambiguous(value)))
            }
            Ok(value) if value.is_finite() => self.table.number(OWN[2], value),
            _ => self.table.text(OWN[2], point.value),
        }
        for (name, value) in tags.into_iter().filter(|tag| !OWN.contains(&tag.0)) {
            self.table.text(name, value);
            let column = self.table.column(name).filter(|column| !self.tags.contains(column));
            self.tags.extend(column);
        }
        self.table.end_record()
    }

    pub fn read(self, layout: &'static str, context: Context) -> Result<Reading, Refusal> {
        let Some(delay) = self.table.column("value") else {
            return Err(Refusal::NoData("records no values".into()));
        };
        let profile = Profile {
            layout: Some(layout),
            delay: Some(delay),
            groups: Some(&self.tags),
            ..Profile::default()
        };
        super::read_records(&self.table.finish(), profile, context)
    }
}
