use rustc_hash::FxHashMap;

use super::typed::TypeCache;
use super::{Interner, Kind, Strings};

/// One attribute's values. Only rows that have a value take room.
#[derive(Clone, Debug, Default)]
pub struct Column {
    /// Pairs of a row and an index into `values`, by rising row.
    pub cells: Vec<(u32, u32)>,
    pub values: Strings,
    /// For each cell. Those past its end are unstated.
    pub kinds: Vec<Kind>,
    pub typed: TypeCache,
}

/// Kinds do not count, since no public method shows them and a map of release 1 lacks them.
impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        (&self.cells, &self.values) == (&other.cells, &other.values)
    }
}

impl Column {
    pub fn get(&self, row: u32) -> Option<&str> {
        Some(self.values.get(self.value_of(row)?))
    }

    /// The index into `values` of what `row` has.
    pub fn value_of(&self, row: u32) -> Option<u32> {
        Some(self.cells[self.cell_of(row)?].1)
    }

    pub fn get_with_kind(&self, row: u32) -> Option<(&str, Kind)> {
        let cell = self.cell_of(row)?;
        Some((self.values.get(self.cells[cell].1), self.kind_of(cell)))
    }

    fn cell_of(&self, row: u32) -> Option<usize> {
        match self.cells.get(row as usize) {
            Some(cell) if cell.0 == row => Some(row as usize),
            _ => self.cells.binary_search_by_key(&row, |cell| cell.0).ok(),
        }
    }

    fn kind_of(&self, cell: usize) -> Kind {
        self.kinds.get(cell).copied().unwrap_or_default()
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &str)> {
        self.cells.iter().map(|&(row, value)| (row, self.values.get(value)))
    }

    /// For each of `rows` rows, its value if that is a finite number.
    pub fn numbers(&self, rows: usize) -> Vec<Option<f64>> {
        let parsed: Vec<Option<f64>> = self.values.iter().map(parse_number).collect();
        let mut numbers = vec![None; rows];
        for &(row, value) in &self.cells {
            numbers[row as usize] = parsed[value as usize];
        }
        numbers
    }

    /// Whether `text` is blank, or marks a missing value.
    pub fn is_missing(text: &str) -> bool {
        ["", "na", "n/a", "nan", "null"].iter().any(|mark| text.trim().eq_ignore_ascii_case(mark))
    }

    /// Whether the values are numbers, but for blanks and marks of a missing value.
    pub fn is_numeric(&self) -> bool {
        let mut given = self.values.iter().filter(|text| !Self::is_missing(text)).peekable();
        given.peek().is_some() && given.all(|text| parse_number(text).is_some())
    }
}

/// `text` as a finite number.
pub fn parse_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// Collects a [`Column`] in any order. A row's last value counts.
#[derive(Default)]
pub struct ColumnBuilder {
    cells: Vec<(u32, u32)>,
    pub(super) values: Interner,
    kinds: Vec<Kind>,
}

impl ColumnBuilder {
    pub fn set(&mut self, row: u32, value: &str) {
        self.set_with_kind(row, value, Kind::Unstated);
    }

    pub fn set_with_kind(&mut self, row: u32, value: &str, kind: Kind) {
        let value = self.values.intern(value);
        self.push(row, value, kind);
    }

    /// Adds each cell of `column` for whose row there is a `new_row`.
    pub fn copy(&mut self, column: &Column, new_row: impl Fn(u32) -> Option<u32>) {
        self.convert(column, new_row, |value, kind| Some((value.to_owned(), kind)));
    }

    /// As [`Self::copy`], with what `change` makes of each value, if anything. It is asked once for each value,
    /// as a default can give one long text to every row.
    pub fn convert(
        &mut self,
        column: &Column,
        new_row: impl Fn(u32) -> Option<u32>,
        change: impl Fn(&str, Kind) -> Option<(String, Kind)>,
    ) {
        let mut changed = FxHashMap::default();
        for (cell, &(row, value)) in column.cells.iter().enumerate() {
            let (Some(row), kind) = (new_row(row), column.kind_of(cell)) else { continue };
            let new = *changed.entry((value, kind)).or_insert_with(|| {
                change(column.values.get(value), kind).map(|(text, kind)| (self.values.intern(&text), kind))
            });
            if let Some((value, kind)) = new {
                self.push(row, value, kind);
            }
        }
    }

    pub(super) fn push(&mut self, row: u32, value: u32, kind: Kind) {
        if kind != Kind::Unstated {
            self.kinds.resize(self.cells.len(), Kind::Unstated);
            self.kinds.push(kind);
        }
        self.cells.push((row, value));
    }

    pub fn finish(self) -> Column {
        let mut column =
            Column { cells: self.cells, values: self.values.strings, kinds: self.kinds, ..Column::default() };
        if !column.cells.is_sorted_by(|a, b| a.0 < b.0) {
            let mut order: Vec<usize> = (0..column.cells.len()).rev().collect();
            order.sort_by_key(|&cell| column.cells[cell].0);
            order.dedup_by_key(|cell| column.cells[*cell].0);
            if !column.kinds.is_empty() {
                column.kinds = order.iter().map(|&cell| column.kind_of(cell)).collect();
            }
            column.cells = order.iter().map(|&cell| column.cells[cell]).collect();
        }
        column
    }
}
