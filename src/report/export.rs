//! An answer as a file.

use super::Answer;
use crate::model::settings::Stance;

pub fn json(answer: &Answer) -> String {
    serde_json::to_string_pretty(answer).expect("plain data always serialises") + "\n"
}

/// A leading apostrophe keeps a spreadsheet from running a name as a formula.
fn as_text(name: &str) -> String {
    if name.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        format!("'{name}")
    } else {
        name.to_owned()
    }
}

/// A row per segment, then the result and the settings that reproduce it as names and values.
/// If the plan fails, that comes first.
pub fn csv(answer: &Answer) -> String {
    let warning = (!answer.status.has_plan()).then(|| vec![answer.headline()]);
    let mut rows = Vec::from_iter(warning);
    rows.push(vec!["segment".to_owned(), "option".into(), "cost".into()]);
    rows.extend(
        answer
            .plan
            .iter()
            .map(|pick| vec![as_text(&pick.segment), as_text(&pick.option), pick.cost.to_string()]),
    );
    rows.push(vec![String::new()]);

    let value = serde_json::to_value(answer).expect("plain data always serialises");
    for (prefix, object) in [
        ("", &value),
        ("new_data_", &value["new_data"]),
        ("safety_", &value["safety"]),
        ("outages_", &value["outages"]),
        ("", &value["settings"]),
    ] {
        for (name, field) in object
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(name, _)| *name != "margin")
            .filter(|(_, field)| !field.is_array() && !field.is_object() && !field.is_null())
        {
            rows.push(vec![
                format!("{prefix}{name}"),
                field.as_str().map_or_else(|| field.to_string(), str::to_owned),
            ]);
        }
    }
    rows.extend(
        answer.new_data.iter().map(|new| vec!["new_data_margin".into(), new.margin.to_string()]),
    );
    rows.extend(answer.settings.constraints.iter().map(|constraint| {
        let rule = if constraint.rule == Stance::Pin { "pin" } else { "exclude" };
        vec![rule.into(), as_text(&constraint.segment), as_text(&constraint.option)]
    }));
    for one in &answer.also {
        rows.push(vec![
            "also".into(),
            format!("{}@{}", one.limit_ms, one.target),
            one.confidence.to_string(),
        ]);
    }
    let quoted = answer.plan.iter().filter(|pick| pick.quoted);
    rows.extend(
        quoted.map(|pick| vec!["quoted".into(), as_text(&pick.segment), as_text(&pick.option)]),
    );
    rows.extend(answer.rules.iter().map(|rule| vec!["rule".into(), as_text(&rule.to_string())]));
    rows.extend(
        answer.conflict.iter().map(|condition| vec!["conflict".into(), as_text(condition)]),
    );
    rows.extend(
        answer
            .prices
            .iter()
            .map(|one| vec!["break_even".into(), as_text(&one.pick.label()), one.words()]),
    );
    rows.extend(answer.cautions.iter().map(|caution| vec!["caution".into(), as_text(caution)]));

    // Names are quoted so that a spreadsheet which splits at semicolons can't start a cell inside one.
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    for mut row in rows {
        row.resize(3, String::new());
        writer.write_record(row).expect("writing to memory can't fail");
    }
    // The mark makes Excel read the file as UTF-8.
    format!(
        "\u{feff}{}",
        String::from_utf8_lossy(&writer.into_inner().expect("writing to memory can't fail"))
    )
}
