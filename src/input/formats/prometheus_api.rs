//! A reply from Prometheus's `query` or `query_range`.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::evidence::{Evidence, Format, Subject};
use super::exposition::{self, Labels, TimeSeries};
use crate::input::asking::fault::{Fault, quoted};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::text::json;

pub const FORMAT: Format = Format { name: "prometheus-api", evidence, read };

#[derive(Deserialize)]
struct Reply {
    data: Option<Data>,
    error: Option<String>,
}

#[derive(Deserialize)]
struct Data {
    result: Vec<Found>,
}

#[derive(Deserialize)]
struct Found {
    metric: Labels,
    #[serde(default)]
    values: Vec<(f64, String)>,
    value: Option<(f64, String)>,
    histogram: Option<IgnoredAny>,
    histograms: Option<IgnoredAny>,
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(
        subject.has_keys(&["data", "resultType"])
            || subject.has_keys(&["status", "errorType", "error"]) && subject.text.len() < 2000,
    )
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut all = Vec::new();
    for reply in json::values::<Reply>(subject.text) {
        let Reply { data, error } = reply?;
        if let Some(error) = error {
            return Err(Fault::new(format!(
                "Prometheus answered with the error {}. Run the query again.",
                quoted(&error)
            ))
            .into());
        }
        for Found { mut metric, values, value, histogram, histograms } in
            data.into_iter().flat_map(|data| data.result)
        {
            if histogram.or(histograms).is_some() {
                return Err(Fault::new("This is a native histogram, which is not read. Export the classic series that end in _bucket.").into());
            }
            let points = values
                .into_iter()
                .chain(value)
                .map(|(time, value)| [time.to_string(), value])
                .collect();
            all.push(TimeSeries {
                name: metric.remove("__name__").unwrap_or_default(),
                labels: metric,
                points,
            });
        }
    }
    exposition::read(all, "a Prometheus reply", context)
}
