//! The options as the user edits them. An edit shows here at once, while a worker still reads it.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::analysis::summary::OptionSummary;
use crate::input::{Dataset, Entry, Fault, OptionName, Rollout, folded};
use crate::model::{Basis, Billing, Rule, Samples};
use crate::project::{Delays, Edit};
use crate::worker::{OptionView, Overview, segment_view};

#[derive(Clone)]
pub struct Row {
    /// Stays the same through renamings and readings.
    pub key: u32,
    pub view: Rc<OptionView>,
    /// The delay at which its bars end.
    pub end: f64,
}

impl Delays for Row {
    /// It gets its key from the listing.
    fn from_quote(samples: Samples) -> Self {
        let entry = Entry {
            segment: None,
            option: String::new(),
            case: None,
            cost: None,
            samples: samples.into(),
        };
        let mut segment = segment_view(&[entry], [None].into_iter(), &Billing::default(), 1.0);
        Self { key: 0, view: Rc::new(segment.options.remove(0)), end: segment.end }
    }

    fn is_quote(&self) -> bool {
        self.view.summary.quote.is_some()
    }

    fn is_empty(&self) -> bool {
        self.view.summary.basis == Basis::Elsewhere
    }
}

/// Rows under one heading, by their keys.
#[derive(Clone)]
pub struct Group {
    pub key: u32,
    /// `None` for the options that have no segment yet.
    pub segment: Option<String>,
    pub rows: Vec<u32>,
}

/// What the last edit took out of the table.
#[derive(Clone)]
pub struct Removal {
    pub label: String,
    /// The key of the row before it.
    pub after: Option<u32>,
}

#[derive(Clone, Default)]
pub struct Listing {
    pub removal: Option<Removal>,
    options: Dataset<Row>,
    groups: Vec<Group>,
    /// The rows keep their places, since one of them has the focus.
    is_held: bool,
    /// Counts the works that it has listed.
    pub work: u32,
    next_key: u32,
}

impl Listing {
    pub fn entries(&self) -> &[Entry<Row>] {
        &self.options.entries
    }

    pub fn rules(&self) -> Vec<Rule> {
        self.options.plain_rules()
    }

    pub fn rollout(&self) -> &Rollout {
        &self.options.rollout
    }

    pub fn cases(&self) -> Vec<&String> {
        self.options.cases()
    }

    /// One for each option, of all its cases' rows.
    pub fn options(&self) -> impl Iterator<Item = &Entry<Row>> {
        self.entries().chunk_by(Entry::is_same_option).map(|rows| &rows[0])
    }

    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// In the path's order.
    pub fn segments(&self) -> impl Iterator<Item = &String> {
        let runs = self.entries().chunk_by(|a, b| a.segment == b.segment);
        runs.filter_map(|run| run[0].segment.as_ref())
    }

    /// Rows keep their keys by name, unless this is other work.
    pub fn refill(&mut self, overview: Option<&Overview>, is_other_work: bool) {
        let old = std::mem::take(&mut self.options).entries.into_iter().filter(|_| !is_other_work);
        let keys: HashMap<_, _> =
            old.map(|entry| ((OptionName::from(&entry), entry.case), entry.samples.key)).collect();
        self.is_held &= !is_other_work;
        self.removal.take_if(|_| is_other_work);
        self.work += u32::from(is_other_work);
        for segment in overview.iter().flat_map(|overview| overview.listed()) {
            for view in &segment.options {
                let OptionSummary { option, case, .. } = view.summary.clone();
                let named = Entry {
                    segment: segment.name.clone(),
                    option,
                    case,
                    cost: view.general_price,
                    samples: (),
                };
                self.next_key += 1;
                let key = keys
                    .get(&((&named).into(), named.case.clone()))
                    .copied()
                    .unwrap_or(self.next_key);
                self.options.entries.push(named.with(Row {
                    key,
                    view: Rc::new(view.clone()),
                    end: segment.end,
                }));
            }
        }
        self.options.rollout =
            overview.map(|overview| overview.rollout.clone()).unwrap_or_default();
        self.options.rules =
            overview.iter().flat_map(|overview| &overview.rules).cloned().map(Into::into).collect();
        self.options.unmeasured =
            overview.map_or(Vec::new(), |overview| overview.unmeasured.clone());
        self.arrange();
    }

    /// The name as it is spelled here, where it differs from a known one only in case.
    pub fn known_spelling(&self, OptionName { segment, option }: &OptionName) -> OptionName {
        let is_same = |a: &str, b: &str| folded(a.trim()) == folded(b.trim());
        let known = |typed: &String| {
            self.segments().find(|known| is_same(known, typed)).unwrap_or(typed).clone()
        };
        let segment = segment.as_ref().map(known);
        let entry = self
            .entries()
            .iter()
            .find(|entry| entry.segment == segment && is_same(&entry.option, option));
        OptionName { option: entry.map_or(option, |entry| &entry.option).clone(), segment }
    }

    pub fn use_known_spelling(&self, edit: &mut Edit) {
        match edit {
            Edit::Quote { of, .. } => *of = self.known_spelling(of),
            Edit::Rename { to, .. } => to.segment = self.known_spelling(to).segment,
            _ => {}
        }
    }

    /// All of them, or none.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<(), Fault> {
        let mut options = self.options.clone();
        edits.iter().try_for_each(|edit| options.apply(edit))?;
        for entry in options.entries.iter_mut().filter(|entry| entry.samples.key == 0) {
            self.next_key += 1;
            entry.samples.key = self.next_key;
        }
        self.removal = edits.last().and_then(|edit| self.removal_by(edit));
        self.options = options;
        let was_held = self.is_held;
        self.is_held &= !edits.iter().any(|edit| matches!(edit, Edit::MoveSegment { .. }));
        self.arrange();
        self.is_held = was_held;
        Ok(())
    }

    fn removal_by(&self, edit: &Edit) -> Option<Removal> {
        let entries = self.entries();
        let (label, place) = match edit {
            Edit::Remove { option } => {
                (option.option.clone(), entries.iter().position(|own| option.names(own))?)
            }
            Edit::RemoveSegment { segment } => (
                format!("the segment {segment}"),
                entries.iter().position(|own| own.segment.as_ref() == Some(segment))?,
            ),
            _ => return None,
        };
        Some(Removal { label, after: entries[..place].last().map(|own| own.samples.key) })
    }

    pub fn hold(&mut self, is_held: bool) {
        self.is_held = is_held;
        self.arrange();
    }

    fn arrange(&mut self) {
        let entries = &self.options.entries;
        let by_key: HashMap<_, _> =
            entries.iter().map(|entry| (entry.samples.key, entry)).collect();
        let segments: HashSet<_> = entries.iter().map(|entry| &entry.segment).collect();
        self.groups.retain_mut(|group| {
            group.rows.retain(|key| by_key.contains_key(key));
            let Some(first) = group.rows.first() else { return false };
            if group.segment.is_some() && !segments.contains(&group.segment) {
                group.segment.clone_from(&by_key[first].segment);
            }
            self.is_held
        });
        let placed: HashSet<u32> =
            self.groups.iter().flat_map(|group| group.rows.clone()).collect();
        for run in entries.chunk_by(|a, b| a.segment == b.segment) {
            let keys = run.iter().map(|entry| entry.samples.key);
            let rows: Vec<u32> = keys.filter(|key| !placed.contains(key)).collect();
            match self.groups.iter_mut().find(|group| group.segment == run[0].segment) {
                Some(group) => group.rows.extend(rows),
                None => self.groups.extend(rows.first().copied().map(|key| Group {
                    key,
                    segment: run[0].segment.clone(),
                    rows,
                })),
            }
        }
    }

    pub fn loose(&self) -> impl Iterator<Item = &Entry<Row>> {
        self.options().filter(|entry| entry.segment.is_none())
    }

    /// Puts each loose option in the segment that its name begins with, as in `radio-n78`. Empty
    /// unless that gives several segments, and a choice in one.
    pub fn segments_by_name(&self) -> Vec<Edit> {
        let start =
            |entry: &Entry<Row>| Some(entry.option.split_once(['-', '_', ' ', '.'])?.0.to_owned());
        let starts: Option<Vec<String>> =
            self.loose().map(|entry| start(entry).filter(|start| !start.is_empty())).collect();
        let starts =
            starts.filter(|all| (2..all.len()).contains(&all.iter().collect::<HashSet<_>>().len()));
        self.loose()
            .zip(starts.unwrap_or_default())
            .map(|(entry, segment)| Edit::assignment(entry.into(), segment))
            .collect()
    }
}
