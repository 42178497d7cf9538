//! An answer for a terminal.

use super::output;
use crate::analysis::InCase;
use crate::analysis::assess::Verdict;
use crate::analysis::outages::Outages;
use crate::model::Dependence;
use crate::numeric::display;
use crate::report::{Answer, NewData, Pick};

const NOT_ASSESSED: &str =
    "New traffic usually does worse than the samples; --assess says whether the plan is safe.";

fn plan_table(answer: &Answer, cost: f64) -> String {
    let row = |names: [String; 2], parts: [Option<f64>; 2], cost: f64| {
        let amounts = parts.into_iter().flatten().chain([cost]);
        names.into_iter().chain(amounts.map(|own| answer.money(own))).collect()
    };
    let of_pick = |own: &Pick| {
        row([own.purchase(), own.option.clone()], [own.one_off, own.monthly], own.cost)
    };
    let mut rows = vec![match answer.one_off {
        Some(_) => output::row(["Segment", "Option", "One-off", "Monthly", "Cost"]),
        None => output::row(["Segment", "Option", "Cost"]),
    }];
    rows.extend(answer.plan.iter().map(of_pick));
    rows.push(row(["Total".into(), String::new()], [answer.one_off, answer.monthly], cost));
    output::table(&rows, 2)
}

/// After a line break. Empty without cases.
pub fn cases_table(cases: &[InCase], dependence: Dependence, new: Option<&NewData>) -> String {
    let mut rows =
        vec![output::row(["Case", "Asked for", "Delivers", "", new.map_or("", |_| "Verdict")])];
    for (place, own) in cases.iter().enumerate() {
        let verdict =
            new.and_then(|new| new.cases.get(place)).map_or("", |own| own.verdict.label());
        rows.push(output::row([
            &own.case,
            &own.asked(),
            &own.delivered(dependence),
            own.remark(),
            verdict,
        ]));
    }
    if cases.is_empty() { String::new() } else { format!("\n{}", output::table(&rows, 5)) }
}

fn on_new_traffic(answer: &Answer, new: &NewData) -> Vec<String> {
    let mut lines = vec![format!("{}. {}", new.verdict.label(), new.reason()), new.expectation()];
    lines.extend([new.headroom_words(), new.room()].into_iter().flatten().chain(new.further()));
    lines.extend((new.verdict == Verdict::Safe).then(|| new.margin.record().into()));
    lines.extend(new.to_measure().map(|line| format!("  {line}")).chain(new.remedy()));
    if new.verdict == Verdict::AtRisk && !answer.settings.safe && answer.status.has_plan() {
        lines.push("--safe looks for the best plan that is safe.".into());
    }
    lines.extend(answer.outage_summary());
    lines.extend(answer.outages.as_ref().map(Outages::basis));
    lines.extend(new.unknown_order().into_iter().chain(new.correlation_warning()));
    lines
}

pub fn text(answer: &Answer) -> String {
    let mut lines = vec![answer.headline()];
    let late = if answer.timed_out { "; the time limit ended the search" } else { "" };
    lines.extend(
        answer
            .proof()
            .map(|proof| format!("{proof}{late}."))
            .or(answer.timed_out.then(|| "The time limit ended the search.".into())),
    );
    lines.extend(answer.split_of_cost().filter(|_| answer.status.has_plan()));
    lines.extend(answer.safety_words().map(|words| words + "."));
    lines.extend(answer.other_dependence().filter(|_| answer.status.has_plan()));
    lines.extend(
        answer
            .requirements()
            .into_iter()
            .chain(answer.estimates())
            .chain(answer.quotes())
            .chain(answer.saving_over_ddals()),
    );
    if !answer.conflict.is_empty() {
        lines.push("No plan meets even this much, and no smaller set conflicts:".into());
        lines.extend(answer.conflict.iter().map(|condition| format!("  {condition}")));
    }
    lines.extend(answer.too_lossy().map(Into::into));
    if !answer.ways_out.is_empty() {
        lines.push("There is a plan if you ask instead for any one of these:".into());
        lines
            .extend(answer.ways_out.iter().map(|way| format!("  {}", answer.terms().way_out(way))));
    }
    if let Some(cost) = answer.cost {
        lines.extend(answer.closest().map(|closest| format!("\n{closest}")));
        lines.push(format!("\n{}", plan_table(answer, cost)));
        if answer.cases.len() > 1 {
            lines.extend(answer.purchases_in_short());
            lines.push(
                answer.cases_in_short().unwrap_or_default()
                    + &cases_table(&answer.cases, answer.dependence, answer.new_data.as_ref()),
            );
        }
    }
    lines.extend(answer.other_terms.iter().map(|own| own.words(&answer.billing).join("\n") + "\n"));
    if !answer.prices.is_empty() {
        let rows = answer.prices.iter().map(|one| {
            output::row([
                &one.pick.label(),
                &one.words(&answer.billing),
                &answer.money(one.pick.cost),
            ])
        });
        let rows: Vec<_> = [output::row(["Option", "What would change the answer", "Cost"])]
            .into_iter()
            .chain(rows)
            .collect();
        lines.push(output::table(&rows, 2));
    }
    for other in &answer.alternatives {
        let changes = other.plan.iter().zip(&answer.plan).filter(|(theirs, ours)| theirs != ours);
        let changes: Vec<String> = changes.map(|(pick, _)| pick.address()).collect();
        if !changes.is_empty() {
            lines.push(format!(
                "Or {} at {}, with {}",
                answer.money(other.cost),
                display::confidence(other.confidence, answer.target),
                changes.join(", ")
            ));
        }
    }
    match &answer.new_data {
        Some(new) => lines.extend(on_new_traffic(answer, new)),
        None => lines.extend(answer.status.has_plan().then(|| NOT_ASSESSED.into())),
    }
    lines.extend(
        answer
            .cautions
            .iter()
            .map(|caution| format!("Caution: {}", caution.replace(char::is_control, " "))),
    );
    lines.join("\n").trim_end().to_owned() + "\n"
}
