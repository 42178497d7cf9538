//! Rows of records as means and deviations over their seeds.

use std::collections::HashMap;

use super::{Record, Study};
use crate::numeric::display::significant;

/// The distinct values, in order of first appearance.
fn distinct<T: PartialEq>(values: impl Iterator<Item = T>) -> Vec<T> {
    values.fold(Vec::new(), |mut seen, value| {
        if !seen.contains(&value) {
            seen.push(value);
        }
        seen
    })
}

fn mean_and_deviation(values: &[f64]) -> String {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let deviation = (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>()
        / (count - 1.0).max(1.0))
    .sqrt();
    if deviation <= mean.abs() * 1e-12 {
        significant(mean, 4)
    } else {
        format!("{} ± {}", significant(mean, 4), significant(deviation, 2))
    }
}

/// One table per study, each with its headings first. A run that is listed twice counts once.
pub fn tables(records: &[Record]) -> Vec<Vec<Vec<String>>> {
    let table = |study: Study| {
        let records: Vec<&Record> = records.iter().filter(|record| record.study == study).collect();
        let cases = distinct(records.iter().map(|record| record.case.as_str()));
        let variants = distinct(records.iter().map(|record| record.variant.as_str()));
        let metrics = distinct(records.iter().map(|record| record.metric.as_str()));
        let mut seen = std::collections::HashSet::new();
        let mut values: HashMap<[&str; 3], Vec<f64>> = HashMap::new();
        for record in
            records.iter().filter(|r| seen.insert((&r.case, &r.variant, &r.metric, r.seed)))
        {
            for case in [record.case.as_str(), "all"] {
                values
                    .entry([case, &record.variant, &record.metric])
                    .or_default()
                    .push(record.value);
            }
        }
        let mut rows = vec![
            ["case", "variant"].iter().chain(&metrics).map(|&heading| heading.to_owned()).collect(),
        ];
        for &case in cases.iter().chain((cases.len() > 1).then_some(&"all")) {
            for &variant in &variants {
                let cells = metrics.iter().map(|&metric| {
                    values
                        .get(&[case, variant, metric])
                        .map_or("".into(), |values| mean_and_deviation(values))
                });
                let row: Vec<String> =
                    [case.to_owned(), variant.to_owned()].into_iter().chain(cells).collect();
                rows.extend(row[2..].iter().any(|cell| !cell.is_empty()).then_some(row));
            }
        }
        rows
    };
    distinct(records.iter().map(|record| record.study)).into_iter().map(table).collect()
}
