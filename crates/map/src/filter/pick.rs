//! A *pick* is what a user has dragged or clicked in the chart of a column.

use std::fmt;
use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Effect, Rule, Test};
use crate::Map;
use crate::table::{Column, Field, RowKind};
use graphmaps_graph::graph::Visible;
use graphmaps_graph::{Progress, Result};

#[derive(Clone, Debug, PartialEq)]
pub struct Pick {
    pub field: Field,
    pub choice: Choice,
    /// The choice in words, such as "170 to 179".
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    /// By their [keys](Column::value_key). A blank one stands for the rows without a value.
    Values(Vec<String>),
    Range(Range<f64>),
}

impl Pick {
    /// For each row of its `column`.
    pub fn rows_that_pass(&self, column: &Column) -> Vec<bool> {
        match &self.choice {
            Choice::Range(range) => {
                column.numbers().map(|number| number.is_some_and(|own| range.contains(&own))).collect()
            }
            Choice::Values(keys) => {
                let keys: FxHashSet<&str> = keys.iter().map(String::as_str).collect();
                let values = (0..column.value_count() as u32).into_par_iter();
                let passes: Vec<bool> = values.map(|value| keys.contains(&*column.value_key(value))).collect();
                let takes_missing = keys.contains("");
                column
                    .rows()
                    .map(|row| column.value_of(row).map_or(takes_missing, |value| passes[value as usize]))
                    .collect()
            }
        }
    }
}

impl Rule {
    /// What is left of `visible` if this is a pick, whose column may be a metric of the `measured` map.
    pub fn narrow(&self, visible: Visible, measured: &Map, progress: &Progress) -> Result<Visible> {
        let Test::Pick(pick) = &self.test else { return Ok(visible) };
        let passed =
            pick.rows_that_pass(&Column::of_map(&pick.field, RowKind::of(self.is_of_edges), measured, progress)?);
        let stays = |row: u32| passed[row as usize] != (self.effect == Effect::Hide);
        let graph = measured.graph()?;
        Ok(if self.is_of_edges {
            visible.narrowed(graph, |_| true, stays)
        } else {
            visible.narrowed(graph, stays, |_| true)
        })
    }
}

impl fmt::Display for Pick {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {}", self.field.name(), self.text)
    }
}
