use super::{Column, ColumnBuilder, Interner, Kind};

/// Named columns, in the order of their first mention.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attributes {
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

    /// The names of the attributes whose values are numbers.
    pub fn numeric_names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().filter(|(_, column)| column.is_numeric()).map(|(name, _)| name.as_str())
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

/// A name and a value, looked up once to be applied to many rows.
#[derive(Clone, Copy)]
pub struct Setting {
    pub column: u32,
    value: u32,
    kind: Kind,
}

/// Collects [`Attributes`].
#[derive(Default)]
pub struct AttributesBuilder {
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
