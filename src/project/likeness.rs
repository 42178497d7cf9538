//! Next week's file is read as this week's was, or a halving or a unit would be lost on the way.

use std::collections::HashMap;

use super::catalogue::{Batch, Catalogue, FileRef};

/// The path that its overrides go by.
fn unpacked(file: &FileRef) -> &str {
    file.path.trim_end_matches(".gz")
}

/// Zips are alike under any names, since it is their members that are read.
fn name(path: &str) -> &str {
    if path.to_ascii_lowercase().ends_with(".zip") {
        ".zip"
    } else {
        path.rsplit('/').next().unwrap_or(path)
    }
}

/// How many parts two paths share at their ends.
fn likeness(a: &str, b: &str) -> usize {
    a.rsplit('/').zip(b.rsplit('/')).take_while(|(a, b)| a == b).count()
}

impl Catalogue {
    /// The batch, where each file has the overrides of the newest earlier one that is most like it.
    pub fn read_as_before(&self, batch: &Batch) -> Batch {
        let mut alike = batch.clone();
        alike.cases = alike.cases.or(self.rollout.case_column.clone());
        if self.batches.iter().all(|own| own.overrides.is_empty()) {
            return alike;
        }
        let mut by_name: HashMap<&str, Vec<(&Batch, &str)>> = HashMap::new();
        for (own, file) in
            self.batches.iter().flat_map(|own| own.files.iter().map(move |file| (own, file)))
        {
            by_name.entry(name(unpacked(file))).or_default().push((own, unpacked(file)));
        }
        for new in batch.files.iter().map(unpacked) {
            let namesakes = by_name.get(name(new)).into_iter().flatten();
            let Some(&(source, old)) = namesakes.max_by_key(|own| likeness(own.1, new)) else {
                continue;
            };
            for (path, overrides) in
                source.overrides.iter().filter(|(_, overrides)| !overrides.skip)
            {
                if let Some(member) =
                    path.strip_prefix(old).filter(|rest| rest.is_empty() || rest.starts_with('/'))
                {
                    alike
                        .overrides
                        .entry(format!("{new}{member}"))
                        .or_insert_with(|| overrides.clone());
                }
            }
        }
        alike
    }
}
