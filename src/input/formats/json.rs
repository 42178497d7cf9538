//! Any JSON or JSON Lines of records or numbers, flattened into a table.

use serde_json::value::RawValue;

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::{Fault, listed};
use crate::input::probe::log::lines;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::table;
use crate::input::table::builder::Builder;
use crate::input::table::heading::Heading;
use crate::input::table::schema::Profile;
use crate::input::table::survey::Survey;
use crate::input::text::json::{self, Members};
use crate::input::unpack::source::Body;
use crate::numeric::order::SharedSort;

pub const FORMAT: Format = Format { name: "json", evidence, read };

/// Each level is parsed again, so depth must be bounded for reading to stay linear.
const DEEPEST: usize = 10;
/// What a number is called that has no key.
const NAMELESS: &str = "value";

type Field<'a> = (String, &'a RawValue);

struct List<'a> {
    name: String,
    items: Vec<&'a RawValue>,
}

/// An object's members, with those of the objects inside it under dotted names.
#[derive(Default)]
struct Object<'a> {
    fields: Vec<Field<'a>>,
    lists: Vec<List<'a>>,
}

fn is_nested(value: &RawValue) -> bool {
    value.get().starts_with(['{', '['])
}

fn is_number(value: &RawValue) -> bool {
    value.get().trim_start_matches(['"', '-']).starts_with(|c: char| c.is_ascii_digit())
}

impl<'a> Object<'a> {
    fn add(&mut self, name: String, value: &'a RawValue, depth: usize) -> Result<(), Fault> {
        if value.get().starts_with('[') {
            self.lists.push(List { name, items: json::parse(value)? });
        } else if !is_nested(value) {
            self.fields.push((name, value));
        } else if depth < DEEPEST {
            let Members(members) = json::parse(value)?;
            // pandas keys its rows by their numbers or times.
            let is_index = |key: &str| {
                key.parse::<u64>().is_ok()
                    || crate::input::values::clock::instant(key, None).is_some()
            };
            let rows = || members.iter().filter(|member| is_index(&member.0));
            // A few other members may stand beside many records, such as their totals.
            let is_list = rows().count() == members.len()
                || rows().filter(|member| is_nested(member.1)).count()
                    >= 4 * (members.len() - rows().count());
            if !members.is_empty()
                && is_list
                && !Heading::new(&name)
                    .mentions("percentile percentiles quantile quantiles histogram buckets counts")
            {
                self.lists.push(List { name, items: rows().map(|member| member.1).collect() });
                return Ok(());
            }
            for (key, value) in members {
                self.add(
                    if name.is_empty() { key } else { format!("{name}.{key}") },
                    value,
                    depth + 1,
                )?;
            }
        }
        Ok(())
    }
}

#[derive(Default)]
struct Flattener {
    table: Builder,
    /// Rows that are arrays, with no names for their cells.
    bare_rows: String,
    /// The objects' fields that hold for every record below them, as JSON.
    inherited: Vec<(String, String)>,
    ignored_lists: Vec<String>,
    records: u64,
    /// Of a log: those that end with no JSON.
    other_lines: u64,
}

impl Flattener {
    fn put(table: &mut Builder, name: &str, value: &str) {
        let name = if name.is_empty() { NAMELESS } else { name };
        match value.as_bytes().first() {
            Some(b'"') => {
                table.text(name, &serde_json::from_str::<String>(value).unwrap_or_default())
            }
            Some(b'n' | b'{' | b'[') => table.null(name),
            _ => table.number(name, value),
        }
    }

    fn record<'a>(
        &mut self,
        fields: impl IntoIterator<Item = (&'a str, &'a RawValue)>,
    ) -> Result<(), Fault> {
        self.inherited.iter().for_each(|(name, value)| Self::put(&mut self.table, name, value));
        fields.into_iter().for_each(|(name, value)| Self::put(&mut self.table, name, value.get()));
        self.records += 1;
        Ok(self.table.end_record()?)
    }

    fn item(&mut self, value: &RawValue, depth: usize) -> Result<(), Fault> {
        if !is_nested(value) {
            return self.record([("", value)]);
        }
        if depth > DEEPEST {
            return Err(Fault::new(
                "This JSON is nested too deeply. Export a list of records or numbers.",
            ));
        }
        let mut object = Object::default();
        object.add(String::new(), value, depth)?;
        let Object { fields, mut lists } = object;
        if let [List { name, items }] = &lists[..]
            && name.is_empty()
            && depth > 0
            && !items.iter().any(|item| is_nested(item))
        {
            let cells: Vec<&str> = items.iter().map(|item| item.get()).collect();
            self.bare_rows.extend([&cells.join("\t"), "\n"]);
            self.records += 1;
            return Ok(());
        }
        let names_delay = |name: &str| {
            Heading::new(name).is_sure_delay() && !Heading::new(name).names_statistic()
        };
        let headings = lists
            .iter()
            .position(|list| {
                list.name.ends_with("columns")
                    && !list.items.iter().any(|item| is_number(item) || is_nested(item))
            })
            .map(|at| lists.remove(at));
        let has_measurements = lists
            .iter()
            .any(|list| list.items.iter().any(|item| is_nested(item) || is_number(item)));
        let is_record = || {
            depth > 0
                && fields.iter().any(|field| names_delay(&field.0))
                && !lists.iter().any(|list| names_delay(&list.name))
        };
        if !has_measurements || is_record() {
            let is_hollow = fields.is_empty()
                || depth == 0
                    && !lists.is_empty()
                    && !fields.iter().any(|field| names_delay(&field.0));
            return if is_hollow {
                Ok(())
            } else {
                self.record(fields.iter().map(|field| (field.0.as_str(), field.1)))
            };
        }
        let before = self.inherited.len();
        let describes = |field: &&Field| Heading::new(&field.0).describes_a_series();
        self.inherited.extend(
            fields
                .iter()
                .filter(describes)
                .take(20)
                .map(|field| (field.0.clone(), field.1.get().to_owned())),
        );
        let is_columns = lists
            .iter()
            .any(|list| names_delay(&list.name) && !list.items.iter().any(|item| is_nested(item)));
        let nested: Vec<List> =
            lists.extract_if(.., |list| list.items.iter().any(|item| is_nested(item))).collect();
        if nested.is_empty() || is_columns {
            self.columns(&lists)?;
        } else {
            self.nested(nested, headings, depth)?;
        }
        self.inherited.truncate(before);
        Ok(())
    }

    fn columns(&mut self, lists: &[List]) -> Result<(), Fault> {
        let lists = &lists[..lists.len().min(table::builder::MOST_FIELDS)];
        let longest = lists.iter().map(|list| list.items.len()).max().unwrap_or(0);
        (0..longest).try_for_each(|row| {
            self.record(
                lists.iter().filter_map(|list| Some((list.name.as_str(), *list.items.get(row)?))),
            )
        })
    }

    fn nested(
        &mut self,
        mut lists: Vec<List>,
        headings: Option<List>,
        depth: usize,
    ) -> Result<(), Fault> {
        // pandas describes its columns in one.
        lists.retain(|list| list.name != "schema.fields");
        let has_delays = |list: &List| {
            let keys = list
                .items
                .iter()
                .take(50)
                .flat_map(|item| item.get().split("\":").take(200))
                .filter_map(|before| before.rsplit('"').next());
            keys.into_iter().any(|key| Heading::new(key).is_sure_delay())
        };
        if lists.len() > 1 && lists.iter().any(has_delays) {
            self.ignored_lists
                .extend(lists.extract_if(.., |list| !has_delays(list)).map(|list| list.name));
        }
        let headings: Option<Vec<String>> = headings
            .map(|list| list.items.iter().map(|item| json::parse(item)).collect())
            .transpose()?;
        let before = self.inherited.len();
        for List { name, items } in &lists {
            self.inherited.truncate(before);
            self.inherited
                .extend((lists.len() > 1).then(|| {
                    ("series".into(), serde_json::Value::from(name.as_str()).to_string())
                }));
            for item in items {
                match headings.as_ref().filter(|_| item.get().starts_with('[')) {
                    Some(names) => {
                        self.record(names.iter().map(String::as_str).zip(json::parse::<
                            Vec<&RawValue>,
                        >(
                            item
                        )?))?
                    }
                    None => self.item(item, depth + 1)?,
                }
            }
        }
        Ok(())
    }
}

/// The JSON that a line of a log ends with.
fn logged(line: &str) -> Option<&str> {
    let start = line.find("{\"")?;
    let start = start - usize::from(line[..start].ends_with('['));
    Some(line[start..].trim_end()).filter(|own| own.ends_with(['}', ']']))
}

/// Whether half of its lines do.
pub fn is_log(subject: &Subject) -> bool {
    let first = || subject.head.lines().filter(|line| !line.trim().is_empty()).take(20);
    let count = first().filter_map(logged).count();
    count > 1 && 2 * count >= first().count()
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Structure.given(subject.is_json()).max(Evidence::Labels.given(is_log(subject)))
}

impl Flattener {
    fn values(&mut self, text: &str) -> Result<(), Fault> {
        let (mut values, mut is_lines) = (json::values::<&RawValue>(text).peekable(), false);
        while let Some(value) = values.next() {
            is_lines |= values.peek().is_some();
            self.item(value?, usize::from(is_lines))?;
        }
        Ok(())
    }

    fn log(&mut self, text: &str) -> Result<(), Fault> {
        for line in lines(text) {
            let Some(value) =
                logged(line.text).and_then(|own| serde_json::from_str::<&RawValue>(own).ok())
            else {
                self.other_lines += 1;
                continue;
            };
            self.inherited = Vec::from_iter(
                line.time.is_finite().then(|| ("timestamp (s)".into(), line.time.to_string())),
            );
            self.item(value, 1)?;
        }
        Ok(())
    }
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let (text, mut flat) = (json::standard(subject.text), Flattener::default());
    if subject.is_json() { flat.values(&text) } else { flat.log(&text) }?;
    let is_data =
        flat.table.names().any(|name| name == NAMELESS || Heading::new(name).could_be_measured())
            || !flat.bare_rows.is_empty();
    if flat.records == 0 || context.bundled && (flat.records == 1 || !is_data) {
        return Err(Refusal::NoData("is JSON with no list of delays or prices".into()));
    }
    let profile = Profile { has_whole_rows: true, ..Profile::default() };
    let mut reading = match (flat.bare_rows.is_empty(), flat.table.names().count()) {
        (true, _) => table::read_records(&flat.table.finish(), profile, context)?,
        (false, 0) => table::read(&Survey::new(&flat.bare_rows, Body::Sheet, None), profile, context)?,
        _ => return Err(Fault::new("This JSON mixes records with rows that have no names. Export a list of records or numbers.").into()),
    };
    reading.file.layout = format!("JSON with {}", reading.file.layout);
    if flat.other_lines > 0 {
        reading.leave_out("other lines", flat.other_lines);
        reading
            .caution("Lines with no JSON were left out, with any losses or names of runs in them.");
    }
    flat.ignored_lists.sort_short_by(Ord::cmp);
    flat.ignored_lists.dedup();
    if !flat.ignored_lists.is_empty() {
        reading.caution(format!(
            "The lists {} hold no delays, and were left out. Any losses in them are not counted.",
            listed(&flat.ignored_lists)
        ));
    }
    Ok(reading)
}
