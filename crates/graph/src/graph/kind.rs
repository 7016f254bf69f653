/// What a file says that a value is. All values are kept as text, and this lets them be written back as they came.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Kind {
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
