//! A table as typed columns in memory.

use rayon::prelude::*;

use super::stored::Stored;
use super::{Column, Field, Table};
use graphmaps_graph::graph::parse_number;
use graphmaps_graph::graph::typed::parse_boolean;
use graphmaps_graph::series::{Series, Values};

impl Table {
    /// Each column has the type that it has in a Parquet file. Those of ids hold nodes.
    pub fn to_series(&self) -> Vec<Series<'static>> {
        let series = |(column, name): (&Column, String)| Series::new(name, values(column, &self.rows));
        self.columns.par_iter().zip(self.headings()).map(series).collect()
    }
}

fn values(column: &Column, rows: &[u32]) -> Values<'static> {
    let rows = || rows.iter().copied();
    if matches!(column.field, Field::Id | Field::Source | Field::Target) {
        return Values::Nodes(rows().filter_map(|row| column.value_of(row)).collect());
    }
    let texts = || rows().map(|row| column.value_of(row).map(|value| column.value_text(value)));
    match Stored::of(column) {
        Stored::Text => Values::Texts(texts().map(|text| Some(text?.into_owned().into())).collect()),
        Stored::Integer => Values::Integers(texts().map(|text| text?.trim().parse().ok()).collect()),
        Stored::Float if column.is_computed() => Values::Floats(rows().map(|row| column.number(row)).collect()),
        Stored::Float => Values::Floats(texts().map(|text| parse_number(&text?)).collect()),
        Stored::Boolean => Values::Booleans(texts().map(|text| parse_boolean(&text?)).collect()),
        Stored::Day | Stored::Time => {
            Values::Times(rows().map(|row| (column.number(row)? as i64).checked_mul(1_000_000)).collect())
        }
    }
}
