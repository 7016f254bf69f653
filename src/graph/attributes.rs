use super::{Interner, Strings};

/// One attribute's values. Only rows that have a value take room.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Column {
    /// Pairs of a row and an index into `values`, by rising row.
    pub cells: Vec<(u32, u32)>,
    pub values: Strings,
}

impl Column {
    pub fn get(&self, row: u32) -> Option<&str> {
        let at = match self.cells.get(row as usize) {
            Some(cell) if cell.0 == row => row as usize,
            _ => self.cells.binary_search_by_key(&row, |cell| cell.0).ok()?,
        };
        Some(self.values.get(self.cells[at].1))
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
}

/// Collects a [`Column`] in any order. A row's last value counts.
#[derive(Default)]
pub(crate) struct ColumnBuilder {
    cells: Vec<(u32, u32)>,
    values: Interner,
}

impl ColumnBuilder {
    pub fn set(&mut self, row: u32, value: &str) {
        self.cells.push((row, self.values.intern(value)));
    }

    pub fn finish(mut self) -> Column {
        if !self.cells.is_sorted_by(|a, b| a.0 < b.0) {
            self.cells.reverse();
            self.cells.sort_by_key(|cell| cell.0);
            self.cells.dedup_by_key(|cell| cell.0);
        }
        Column { cells: self.cells, values: self.values.strings }
    }
}

/// A name and a value, looked up once to be applied to many rows.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub column: u32,
    value: u32,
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
        let setting = self.setting(name, value);
        self.apply(row, setting);
    }

    pub fn setting(&mut self, name: &str, value: &str) -> Setting {
        let column = self.names.intern(name);
        if column as usize == self.columns.len() {
            self.columns.push(ColumnBuilder::default());
        }
        Setting { column, value: self.columns[column as usize].values.intern(value) }
    }

    pub fn apply(&mut self, row: u32, setting: Setting) {
        self.columns[setting.column as usize].cells.push((row, setting.value));
        self.cell_count += 1;
    }

    pub fn finish(self) -> Attributes {
        let names = self.names.strings.iter().map(str::to_owned);
        let columns = names.zip(self.columns.into_iter().map(ColumnBuilder::finish));
        Attributes { columns: columns.filter(|(_, column)| !column.cells.is_empty()).collect() }
    }
}
