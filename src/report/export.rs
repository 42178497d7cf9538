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
    let (has_cases, is_split) = (!answer.cases.is_empty(), answer.one_off.is_some());
    let row = |[segment, option, cost, case, one_off, monthly]: [String; 6]| {
        let split = [one_off, monthly].into_iter().filter(|_| is_split);
        [segment, option, cost].into_iter().chain(has_cases.then_some(case)).chain(split).collect()
    };
    rows.push(row(["segment", "option", "cost", "case", "one_off", "monthly"].map(Into::into)));
    let width = rows[rows.len() - 1].len();
    rows.extend(answer.plan.iter().map(|pick| {
        let [cost, one_off, monthly] = [Some(pick.cost), pick.one_off, pick.monthly]
            .map(|own| own.unwrap_or_default().to_string());
        row([
            as_text(&pick.segment),
            as_text(&pick.option),
            cost,
            as_text(pick.case.as_deref().unwrap_or_default()),
            one_off,
            monthly,
        ])
    }));
    rows.push(vec![String::new()]);

    // Through the text, so that the page carries one serialiser of answers.
    let value: serde_json::Value = serde_json::from_str(&json(answer)).expect("it is JSON");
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
                field.as_str().map_or_else(|| field.to_string(), as_text),
            ]);
        }
    }
    rows.extend(
        answer.new_data.iter().map(|new| vec!["new_data_margin".into(), new.margin.to_string()]),
    );
    rows.extend(answer.settings.constraints.iter().map(|constraint| {
        let rule = if constraint.rule == Stance::Pin { "pin" } else { "exclude" };
        let names = [&constraint.segment, &constraint.option].into_iter().chain(&constraint.case);
        [rule.into()].into_iter().chain(names.map(|name| as_text(name))).collect()
    }));
    for one in &answer.also {
        rows.push(vec![
            "also".into(),
            format!("{}@{}", one.limit_ms, one.target),
            one.confidence.to_string(),
        ]);
    }
    for one in &answer.cases {
        let asked = format!("{}@{}", one.limit_ms, one.target);
        rows.push(vec!["case".into(), as_text(&one.case), asked, one.confidence.to_string()]);
    }
    let terms = answer.other_terms.iter().flat_map(|own| own.words(&answer.billing));
    rows.extend(terms.map(|words| vec!["other_term".into(), words]));
    rows.extend(answer.estimates().map(|words| vec!["caution".into(), words]));
    let quoted = answer.plan.iter().chain(&answer.together).filter(|pick| pick.quoted);
    rows.extend(
        quoted.map(|pick| vec!["quoted".into(), as_text(&pick.segment), as_text(&pick.option)]),
    );
    rows.extend(answer.rules.iter().map(|rule| vec!["rule".into(), as_text(&rule.to_string())]));
    rows.extend(
        answer.conflict.iter().map(|condition| vec!["conflict".into(), as_text(condition)]),
    );
    rows.extend(answer.prices.iter().map(|one| {
        vec!["break_even".into(), as_text(&one.pick.label()), one.words(&answer.billing)]
    }));
    rows.extend(answer.cautions.iter().map(|caution| vec!["caution".into(), as_text(caution)]));

    // Names are quoted so that a spreadsheet which splits at semicolons can't start a cell inside one.
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    for mut row in rows {
        row.resize(width, String::new());
        writer.write_record(row).expect("writing to memory can't fail");
    }
    // The mark makes Excel read the file as UTF-8.
    format!(
        "\u{feff}{}",
        String::from_utf8_lossy(&writer.into_inner().expect("writing to memory can't fail"))
    )
}
