//! Several measurements of one option as one.

use std::collections::HashMap;
use std::sync::Arc;

use crate::input::asking::fault::{Fault, quoted};
use crate::input::reading::account::Note;
use crate::input::reading::packets::Packets;
use crate::input::unpack::source::natural_order;
use crate::model::Samples;
use crate::numeric::order::SharedSort;

/// There is at least one. They keep their order, unless timestamps give another.
pub fn pool(parts: &[Arc<Samples>]) -> Result<Arc<Samples>, Fault> {
    if let [only] = parts {
        return Ok(only.clone());
    }
    if parts.iter().any(|samples| samples.measured() != Some(samples.total())) {
        return Err(Fault::new(
            "Fractions can't be pooled with other samples. Keep one of the two.",
        ));
    }
    if parts.iter().any(|samples| samples.series().is_none()) {
        return Ok(Samples::from_counts(parts.iter().flat_map(|samples| samples.counts()))?.into());
    }
    let mut packets = Packets::from(&*parts[0]);
    parts[1..].iter().for_each(|later| packets.extend(Packets::from(&**later).iter()));
    Ok(packets.into_samples()?.into())
}

pub struct Part {
    pub file: String,
    pub samples: Arc<Samples>,
}

/// The same whatever order the files came in. Copies count once, and measurements win over a quote.
pub fn join(
    label: &str,
    mut parts: Vec<Part>,
    notes: &mut Vec<Note>,
) -> Result<Arc<Samples>, Fault> {
    parts.sort_short_by(|a, b| natural_order(&a.file, &b.file));
    let (label, is_measured) = (quoted(label), parts.iter().any(|part| !part.samples.is_quoted()));
    let (mut kept, mut by_mean) = (Vec::<Part>::new(), HashMap::<u64, Vec<usize>>::new());
    for part in parts {
        let alike = by_mean.entry(part.samples.mean().to_bits()).or_default();
        let twin = alike
            .iter()
            .map(|&at| &kept[at])
            .find(|known| known.samples == part.samples && known.file != part.file);
        let (text, counts) = match (twin, kept.first()) {
            _ if is_measured && part.samples.is_quoted() => {
                (Some(format!("Measurements take the place of the quote for {label}.")), false)
            }
            (Some(twin), _) => (
                Some(format!("{label} has the same samples as in {}; they count once.", twin.file)),
                false,
            ),
            (None, first) => (
                first.map(|first| {
                    format!("{label} is also in {}; the samples were pooled.", first.file)
                }),
                true,
            ),
        };
        notes.extend(text.map(|text| Note::new(&part.file, text)));
        alike.extend(counts.then_some(kept.len()));
        kept.extend(counts.then_some(part));
    }
    let located = |fault: Fault| {
        let message = format!("{label} is also in {}. {}", kept[0].file, fault.message);
        Fault::new(message).in_file(&kept[kept.len() - 1].file)
    };
    pool(&kept.iter().map(|part| part.samples.clone()).collect::<Vec<_>>()).map_err(located)
}
