//! The option that each row belongs to, by its segment, its option and its group.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::footer::is_summary_label;
use super::grid::Row;
use super::schema::Schema;
use crate::input::asking::fault::Fault;
use crate::input::reading::packets::Packets;
use crate::input::values::name::tidy_name;
use crate::input::values::number;
use crate::model::{ModelError, Price, Samples, limits};

/// More groups than this are a detail of each row, such as its address, and not options.
pub const MOST_GROUPS: usize = 50;

#[derive(Default)]
pub struct Gathered {
    pub segment: Option<String>,
    pub option: Option<String>,
    pub group: Vec<String>,
    pub case: Option<String>,
    /// What its first row has in the column that looks like cases.
    pub likely_case: Option<String>,
    /// And in each of the schema's other labels.
    pub labels: Vec<String>,
    pub cost: Option<Price>,
    /// As it was last written, to spare parsing it on every row.
    pub cost_cells: Vec<String>,
    pub quote: Option<Samples>,
    pub packets: Packets,
    pub numbers: Vec<i64>,
    /// For each number, a fingerprint of its run.
    pub runs: Vec<i64>,
    pub amounts: Vec<f64>,
}

pub enum Unowned {
    /// A segment's name alone on a row heads the rows below it.
    Title,
    Footer,
    Nameless(Fault),
    TooMany(ModelError),
}

pub struct Owners<'a> {
    schema: &'a Schema,
    pub gathered: Vec<Gathered>,
    /// By the names as written, and as tidied, with line breaks between them.
    index: HashMap<String, usize>,
    key: String,
    options_per_segment: HashMap<Option<String>, HashSet<Vec<String>>>,
    cases: HashSet<String>,
    /// The names in force, which later rows may leave blank.
    segment: String,
    option: String,
    group: Vec<String>,
    /// A blank one stands for all cases, and so doesn't carry over.
    case: String,
    current: Option<usize>,
}

impl<'a> Owners<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        Self {
            schema,
            gathered: Vec::new(),
            index: HashMap::new(),
            key: String::new(),
            options_per_segment: HashMap::new(),
            cases: HashSet::new(),
            case: String::new(),
            segment: String::new(),
            option: String::new(),
            group: vec![String::new(); schema.groups.len()],
            current: None,
        }
    }

    #[inline]
    pub fn of(&mut self, row: &Row) -> Result<usize, Unowned> {
        let [segment, option] = [self.schema.segment, self.schema.option]
            .map(|column| column.map_or("", |column| row.cell(column)));
        let same_segment = segment.is_empty() || segment == self.segment;
        let same_option = same_segment && (option.is_empty() || option == self.option);
        let mut same_group = true;
        for (name, &column) in self.group.iter_mut().zip(&self.schema.groups) {
            // A probe that failed may have no address to show.
            let cell = row.cell(column);
            let is_unnamed = || {
                self.schema.has_whole_rows
                    && number::looks_numeric(row.cell(self.schema.delays.start))
            };
            if cell != name && (!["", "*"].contains(&cell) || is_unnamed()) {
                cell.clone_into(name);
                same_group = false;
            }
        }
        let case: Cow<str> = match self.schema.cases[..] {
            [] => "".into(),
            [column] => row.cell(column).into(),
            ref several => {
                Vec::from_iter(several.iter().map(|&own| row.cell(own))).join(" ").into()
            }
        };
        if case != self.case {
            (*case).clone_into(&mut self.case);
            same_group = false;
        }
        if let Some(current) = self.current.filter(|_| same_option && same_group) {
            return Ok(current);
        }
        if !same_option || self.current.is_none() {
            self.rename(row, segment, option)?;
        }
        self.key.clear();
        for name in [&self.case, &self.segment, &self.option].into_iter().chain(&self.group) {
            self.key.extend([name, "\n"]);
        }
        let index = self.index.get(&self.key).copied().map_or_else(|| self.add(), Ok)?;
        Ok(*self.current.insert(index))
    }

    fn rename(&mut self, row: &Row, segment: &str, option: &str) -> Result<(), Unowned> {
        let is_new_segment = !segment.is_empty() && segment != self.segment;
        if is_new_segment
            && option.is_empty()
            && self.current.is_some()
            && is_summary_label(segment)
        {
            return Err(Unowned::Footer);
        }
        if is_new_segment {
            segment.clone_into(&mut self.segment);
        }
        option.clone_into(&mut self.option);
        self.current = None;
        for (column, name, what) in [
            (self.schema.segment, &self.segment, "segment"),
            (self.schema.option, &self.option, "option"),
        ] {
            if column.is_some() && name.is_empty() {
                let is_title = row.cells().filter(|cell| !cell.is_empty()).count()
                    <= usize::from(is_new_segment);
                let message = format!(
                    "This row names no {what}, and none carries over from the row above. Fill it in."
                );
                return Err(if is_title {
                    Unowned::Title
                } else {
                    Unowned::Nameless(Fault::new(message))
                });
            }
        }
        Ok(())
    }

    fn add(&mut self) -> Result<usize, Unowned> {
        let tidy: Vec<String> = [&self.case, &self.segment, &self.option]
            .into_iter()
            .chain(&self.group)
            .map(|name| tidy_name(name))
            .collect();
        let index = *self.index.entry(tidy.join("\n") + "\n").or_insert(self.gathered.len());
        self.index.insert(self.key.clone(), index);
        if index < self.gathered.len() {
            return Ok(index);
        }
        let [case, segment, option] =
            [0, 1, 2].map(|at| Some(tidy[at].clone()).filter(|name| !name.is_empty()));
        let case =
            case.filter(|name| !["*", "all", "any", "-"].contains(&name.to_lowercase().as_str()));
        self.cases.extend(case.clone());
        let options = self.options_per_segment.entry(segment.clone()).or_default();
        options.insert(tidy[2..].to_vec());
        limits::OPTIONS
            .check(options.len() as u64)
            .and(limits::SEGMENTS.check(self.options_per_segment.len() as u64))
            .and(limits::CASES.check(self.cases.len() as u64))
            .map_err(Unowned::TooMany)?;
        self.gathered.push(Gathered {
            segment,
            option,
            case,
            group: tidy[3..].to_vec(),
            ..Gathered::default()
        });
        Ok(index)
    }
}

impl Owners<'_> {
    /// How many options it has met, in whatever cases.
    pub fn option_count(&self) -> usize {
        self.options_per_segment.values().map(HashSet::len).sum()
    }
}

/// Adds to each option's name those of its group's values that set it apart. Says whether any do.
pub fn name_by_groups(all: &mut [Gathered]) -> bool {
    let Some(first) = all.first().map(|first| first.group.clone()) else { return false };
    let varying: Vec<usize> = (0..first.len())
        .filter(|&at| all.iter().any(|other| other.group[at] != first[at]))
        .collect();
    for gathered in all.iter_mut().filter(|_| !varying.is_empty()) {
        let values = varying.iter().map(|&at| gathered.group[at].as_str());
        let parts: Vec<&str> = gathered
            .option
            .as_deref()
            .into_iter()
            .chain(values)
            .filter(|part| !part.is_empty())
            .collect();
        gathered.option = Some(if parts.is_empty() { "(blank)".into() } else { parts.join(" ") });
    }
    !varying.is_empty()
}
