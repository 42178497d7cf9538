//! A row's price, which must agree with its option's earlier rows.

use super::Reader;
use crate::input::asking::fault::{Fault, quoted};
use crate::input::asking::question::Question;
use crate::input::table::grid::Row;
use crate::input::values::charge::amounts;
use crate::input::values::number;

impl Reader<'_> {
    #[inline]
    pub(super) fn read_cost(&mut self, row: &Row, index: usize) {
        let (schema, gathered) = (self.schema, &mut self.owners.gathered[index]);
        if schema.delays.is_empty() {
            let is_figure = |cell: &str| amounts(cell).all(|own| number::looks_numeric(own.text));
            self.unused_figures.extend(
                (0..row.width())
                    .filter(|&column| !schema.uses(column) && is_figure(row.cell(column))),
            );
        }
        let cells = || schema.pricing.all_columns().map(|column| row.cell(column));
        if cells().eq(gathered.cost_cells.iter().map(String::as_str)) {
            return;
        }
        gathered.cost_cells = cells().map(Into::into).collect();
        let Some(cost) = schema.pricing.read(row, &mut self.cells) else { return };
        let first = *gathered.cost.get_or_insert(cost);
        if let Some(both) = first.merged(cost) {
            gathered.cost = Some(both);
            return;
        }
        let option = gathered
            .option
            .as_deref()
            .map_or("With no column headed “option”, this is one option. It".into(), quoted);
        let conflict = format!("{option} has the cost {cost} here, but {first} above.");
        match schema.likely_case.as_ref().filter(|_| self.mixes_cases && schema.cases.is_empty()) {
            Some((_, name)) => {
                let message = format!(
                    "{conflict} If it is bought for each {}, treat that column as cases.",
                    quoted(name)
                );
                self.cells.stop(row, Fault::new(message).asking(Question::Cases(name.clone())));
            }
            None if schema.is_one_option() && !schema.delays.is_empty() => {
                self.has_varying_cost = true;
                let message = format!(
                    "{conflict} Give each option one cost, or choose the column of delays to leave the costs out."
                );
                let heading =
                    schema.header.iter().map(|own| own.cell(schema.delays.start).to_owned());
                self.cells
                    .stop(row, Fault::new(message).asking(Question::Column(heading.collect())));
            }
            None => {
                self.cells.fault(row, Fault::new(format!("{conflict} Give each option one cost.")))
            }
        }
    }
}
