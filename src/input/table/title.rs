//! What the text above a table says about it.

use super::grid::Table;
use crate::input::reading::Reading;
use crate::input::values::unit::Unit;

/// A unit that a title or comment gives, as in "Latency in microseconds".
pub fn unit_in_title(table: Table, end: usize, reading: &mut Reading) -> Option<Unit> {
    let about_delay = |line: &&str| {
        ["unit", "latenc", "delay", "rtt"].iter().any(|word| line.to_lowercase().contains(word))
    };
    let unit_of = |line: &str| {
        let words: Vec<&str> =
            line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let introduced = |pair: &&[&str]| {
            ["in", "unit", "units"].contains(&pair[0].to_lowercase().as_str()) && pair[1] != "US"
                || [('(', ')'), ('[', ']')].iter().any(|(open, close)| {
                    line.contains(&format!(" {open}{}{close}", pair[1])) && pair[1] != "US"
                })
        };
        words.windows(2).filter(introduced).find_map(|pair| Unit::from_word(pair[1]))
    };
    let unit = table.text[..end].lines().filter(about_delay).find_map(unit_of)?;
    reading.note(format!("The unit, {}, was taken from the text above the table.", unit.symbol()));
    Some(unit)
}
