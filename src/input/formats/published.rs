//! The folders that the paper's authors published, such as `LAB_3_5_30_`. Their pickles are never
//! opened: the folder's name gives the number of segments.

use crate::input::asking::fault::{Fault, quoted};
use crate::input::reading::{Reading, Series};
use crate::input::unpack::source::Document;
use crate::model::Samples;

fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

/// Reads the published folders among the documents, and returns the other documents.
pub fn extract(
    mut documents: Vec<Document>,
    faults: &mut Vec<Fault>,
) -> (Vec<Reading>, Vec<Document>) {
    let mut readings = Vec::new();
    while let Some(folder) = find_folder(&documents) {
        let files: Vec<Document> =
            documents.extract_if(.., |document| split(&document.path).0 == folder).collect();
        match read(&folder, &files) {
            Ok(reading) => readings.push(reading),
            Err(fault) => faults.push(fault),
        }
    }
    (readings, documents)
}

fn find_folder(documents: &[Document]) -> Option<String> {
    let folders = |name: &'static str| {
        documents
            .iter()
            .map(|document| split(&document.path))
            .filter(move |path| path.1 == name)
            .map(|path| path.0)
    };
    folders("cost.txt")
        .find(|folder| folders("0_sample.txt").any(|other| other == *folder))
        .map(str::to_owned)
}

fn numbers(folder: &str, files: &[Document], name: &str) -> Result<Vec<f64>, Fault> {
    let file = files.iter().find(|file| split(&file.path).1 == name);
    let file = file.ok_or_else(|| {
        Fault::new(format!("The file {name} is missing. Give the whole folder.")).in_file(folder)
    })?;
    let mut numbers = Vec::new();
    for (index, line) in String::from_utf8_lossy(&file.bytes).lines().enumerate() {
        for word in line.trim_start_matches('\u{feff}').split_whitespace() {
            let number =
                word.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
            let fault = || {
                Fault::new(format!("{} is not a number of 0 or more. Correct it.", quoted(word)))
            };
            numbers.push(number.ok_or_else(|| fault().in_file(&file.path).on_line(index + 1))?);
        }
    }
    Ok(numbers)
}

fn read(folder: &str, files: &[Document]) -> Result<Reading, Fault> {
    let costs = numbers(folder, files, "cost.txt")?;
    let mut sizes = split(folder).1.split('_').filter_map(|part| part.parse::<usize>().ok());
    let shape = sizes
        .next()
        .zip(sizes.next())
        .filter(|&(segments, options)| segments.checked_mul(options) == Some(costs.len()));
    let Some((segments, options)) = shape.filter(|_| !costs.is_empty()) else {
        return Err(Fault::new(format!(
            "The folder's name must give the numbers of segments and options, as LAB_3_5_30_ does, and cost.txt has {} costs. Give the whole folder under its published name.",
            costs.len()
        )));
    };
    let mut reading = Reading::new("a published instance");
    reading.file.path = folder.to_owned();
    reading.note(format!(
        "Item k is option k / {segments} of segment k mod {segments}, and delays were taken as ms."
    ));
    for (segment, option) in
        (0..segments).flat_map(|segment| (0..options).map(move |option| (segment, option)))
    {
        let item = option * segments + segment;
        let name = format!("{item}_sample.txt");
        let samples = Samples::new(numbers(folder, files, &name)?)
            .map_err(|error| Fault::from(error).in_file(&name))?;
        reading.series.push(Series {
            segment: Some(format!("s{}", segment + 1)),
            cost: Some(costs[item].into()),
            ..Series::new(Some(format!("o{}", option + 1)), samples)
        });
    }
    reading.count_samples();
    Ok(reading)
}
