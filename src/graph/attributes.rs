use rustc_hash::FxHashMap;

use super::{Interner, Strings};

/// What a file says that a value is. All values are kept as text, and this lets them be written back as they came.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// DOT and plain tables have no types.
    #[default]
    Unstated,
    Text,
    Number,
    Boolean,
    /// A list or an object, in JSON.
    Nested,
    /// What stood between the outer angle brackets of an HTML string in DOT.
    Html,
}

impl Kind {
    /// In the order of their numbers in a map.
    pub const ALL: [Self; 6] = [Self::Unstated, Self::Text, Self::Number, Self::Boolean, Self::Nested, Self::Html];

    /// The kind for a type's name in GraphML, GEXF, GDF or a table's header.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "string" | "varchar" | "char" | "text" | "anyuri" | "date" | "datetime" | "liststring" => Self::Text,
            "int" | "integer" | "long" | "short" | "byte" | "tinyint" | "bigint" | "biginteger" => Self::Number,
            "float" | "double" | "bigdecimal" => Self::Number,
            "bool" | "boolean" => Self::Boolean,
            _ => return None,
        })
    }
}

/// One attribute's values. Only rows that have a value take room.
#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    /// Pairs of a row and an index into `values`, by rising row.
    pub cells: Vec<(u32, u32)>,
    pub values: Strings,
    /// For each cell. Those past its end are unstated.
    pub kinds: Vec<Kind>,
}

/// Kinds do not count, since no public method shows them and a map of release 1 lacks them.
impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        (&self.cells, &self.values) == (&other.cells, &other.values)
    }
}

impl Column {
    pub fn get(&self, row: u32) -> Option<&str> {
        Some(self.values.get(self.cells[self.cell_of(row)?].1))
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

    /// Whether the values are numbers, but for blanks and marks of a missing value.
    pub fn is_numeric(&self) -> bool {
        let missing = |text: &str| ["", "na", "n/a", "nan", "null"].iter().any(|m| text.trim().eq_ignore_ascii_case(m));
        let mut given = self.values.iter().filter(|text| !missing(text)).peekable();
        given.peek().is_some() && given.all(|text| parse_number(text).is_some())
    }
}

/// `text` as a finite number.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// Named columns, in the order of their first mention.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Attributes {
    pub columns: Vec<(String, Column)>,
}

impl Attributes {
    pub fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|(known, _)| known == name).map(|(_, column)| column)
    }

    pub fn column_ignoring_case(&self, name: &str) -> Option<&Column> {
        let loosely = || self.columns.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, c)| c);
        self.column(name).or_else(loosely)
    }

    pub fn get(&self, row: u32, name: &str) -> Option<&str> {
        self.column(name)?.get(row)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|(name, _)| name.as_str())
    }

    /// The names and values that `row` has.
    pub fn row(&self, row: u32) -> impl Iterator<Item = (&str, &str)> {
        self.columns.iter().filter_map(move |(name, column)| Some((name.as_str(), column.get(row)?)))
    }

    pub fn remove(&mut self, name: &str) -> Option<Column> {
        let at = self.columns.iter().position(|(known, _)| known == name)?;
        Some(self.columns.remove(at).1)
    }

    /// The rows for which there is a `new_row`.
    pub fn renumbered(&self, new_row: impl Fn(u32) -> Option<u32>) -> Self {
        let mut part = AttributesBuilder::default();
        part.copy(self, new_row);
        part.finish()
    }

    /// In the rows that are to be `swapped`, gives each of two attributes the other's value.
    pub fn swap(&mut self, names: [&str; 2], swapped: impl Fn(u32) -> bool) {
        let has_any = |name: &&str| self.column(name).is_some_and(|column| column.iter().any(|(row, _)| swapped(row)));
        if !names.iter().any(has_any) {
            return;
        }
        let old = names.map(|name| self.remove(name).unwrap_or_default());
        for (side, name) in names.into_iter().enumerate() {
            let mut column = ColumnBuilder::default();
            column.copy(&old[side], |row| (!swapped(row)).then_some(row));
            column.copy(&old[1 - side], |row| swapped(row).then_some(row));
            self.overlay(name, column.finish());
        }
    }

    /// Adds `column` as `name`. Where there is one already, the rows that `column` lacks keep their values.
    pub fn overlay(&mut self, name: &str, column: Column) {
        match self.columns.iter_mut().find(|(known, _)| known == name) {
            Some((_, earlier)) => {
                let mut both = ColumnBuilder::default();
                both.copy(earlier, Some);
                both.copy(&column, Some);
                *earlier = both.finish();
            }
            None if column.cells.is_empty() => {}
            None => self.columns.push((name.to_owned(), column)),
        }
    }
}

/// Collects a [`Column`] in any order. A row's last value counts.
#[derive(Default)]
pub(crate) struct ColumnBuilder {
    cells: Vec<(u32, u32)>,
    values: Interner,
    kinds: Vec<Kind>,
}

impl ColumnBuilder {
    pub fn set(&mut self, row: u32, value: &str) {
        let value = self.values.intern(value);
        self.push(row, value, Kind::Unstated);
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

    fn push(&mut self, row: u32, value: u32, kind: Kind) {
        if kind != Kind::Unstated {
            self.kinds.resize(self.cells.len(), Kind::Unstated);
            self.kinds.push(kind);
        }
        self.cells.push((row, value));
    }

    pub fn finish(self) -> Column {
        let mut column = Column { cells: self.cells, values: self.values.strings, kinds: self.kinds };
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

/// A name and a value, looked up once to be applied to many rows.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub column: u32,
    value: u32,
    kind: Kind,
}

/// Collects [`Attributes`].
#[derive(Default)]
pub(crate) struct AttributesBuilder {
    names: Interner,
    columns: Vec<ColumnBuilder>,
    pub cell_count: usize,
}

impl AttributesBuilder {
    pub fn name_count(&self) -> usize {
        self.columns.len()
    }

    pub fn set(&mut self, row: u32, name: &str, value: &str) {
        self.set_with_kind(row, name, value, Kind::Unstated);
    }

    pub fn set_with_kind(&mut self, row: u32, name: &str, value: &str, kind: Kind) {
        let setting = self.setting(name, value, kind);
        self.apply(row, setting);
    }

    pub fn setting(&mut self, name: &str, value: &str, kind: Kind) -> Setting {
        let column = self.column_called(name);
        Setting { column, value: self.columns[column as usize].values.intern(value), kind }
    }

    /// Adds each row of `attributes` for which there is a `new_row`.
    pub fn copy(&mut self, attributes: &Attributes, new_row: impl Fn(u32) -> Option<u32>) {
        for (name, column) in &attributes.columns {
            let own = self.column_called(name);
            self.columns[own as usize].copy(column, &new_row);
            self.cell_count += column.cells.len();
        }
    }

    fn column_called(&mut self, name: &str) -> u32 {
        let column = self.names.intern(name);
        if column as usize == self.columns.len() {
            self.columns.push(ColumnBuilder::default());
        }
        column
    }

    pub fn apply(&mut self, row: u32, setting: Setting) {
        self.columns[setting.column as usize].push(row, setting.value, setting.kind);
        self.cell_count += 1;
    }

    pub fn finish(self) -> Attributes {
        let names = self.names.strings.iter().map(str::to_owned);
        let columns = names.zip(self.columns.into_iter().map(ColumnBuilder::finish));
        Attributes { columns: columns.filter(|(_, column)| !column.cells.is_empty()).collect() }
    }
}
