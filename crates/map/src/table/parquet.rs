//! A table as Parquet.

use std::io::{self, Write};
use std::sync::Arc;

use parquet::basic::{Compression, ConvertedType, Repetition, Type as Physical};
use parquet::data_type::{BoolType, ByteArray, ByteArrayType, DataType, DoubleType, Int32Type, Int64Type};
use parquet::errors::Result;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::types::Type;

use super::stored::Stored;
use super::{Column, Table};
use graphmaps_graph::Progress;
use graphmaps_graph::calendar::DAY;
use graphmaps_graph::graph::parse_number;
use graphmaps_graph::graph::typed::parse_boolean;

const ROWS_PER_GROUP: usize = 1 << 18;

impl Stored {
    fn field(self, name: &str) -> Result<Arc<Type>> {
        let (physical, meaning) = match self {
            Self::Text => (Physical::BYTE_ARRAY, ConvertedType::UTF8),
            Self::Integer => (Physical::INT64, ConvertedType::NONE),
            Self::Float => (Physical::DOUBLE, ConvertedType::NONE),
            Self::Boolean => (Physical::BOOLEAN, ConvertedType::NONE),
            Self::Day => (Physical::INT32, ConvertedType::DATE),
            Self::Time => (Physical::INT64, ConvertedType::TIMESTAMP_MILLIS),
        };
        let field = Type::primitive_type_builder(name, physical).with_converted_type(meaning);
        field.with_repetition(Repetition::OPTIONAL).build().map(Arc::new)
    }

    fn write(self, column: &Column, rows: &[u32], out: &mut SerializedColumnWriter<'_>) -> Result<()> {
        let text = |row: u32| column.value_of(row).map(|value| column.value_text(value));
        match self {
            Self::Text => put::<ByteArrayType>(rows, out, |row| Some(ByteArray::from(text(row)?.as_ref()))),
            Self::Integer => put::<Int64Type>(rows, out, |row| text(row)?.trim().parse().ok()),
            Self::Float => put::<DoubleType>(rows, out, |row| parse_number(&text(row)?)),
            Self::Boolean => put::<BoolType>(rows, out, |row| parse_boolean(&text(row)?)),
            Self::Day => put::<Int32Type>(rows, out, |row| Some((column.number(row)? as i64).div_euclid(DAY) as i32)),
            Self::Time => put::<Int64Type>(rows, out, |row| Some(column.number(row)? as i64 * 1000)),
        }
    }
}

fn put<T: DataType>(
    rows: &[u32],
    out: &mut SerializedColumnWriter<'_>,
    value: impl Fn(u32) -> Option<T::T>,
) -> Result<()> {
    let mut values = Vec::with_capacity(rows.len());
    let mut levels = Vec::with_capacity(rows.len());
    for found in rows.iter().map(|&row| value(row)) {
        levels.push(i16::from(found.is_some()));
        values.extend(found);
    }
    out.typed::<T>().write_batch(&values, Some(&levels), None).map(drop)
}

pub fn write(table: &Table, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let types: Vec<Stored> = table.columns.iter().map(Stored::of).collect();
    let fields = types.iter().zip(table.headings()).map(|(stored, name)| stored.field(&name)).collect::<Result<_>>()?;
    let schema = Type::group_type_builder("schema").with_fields(fields).build()?;
    let properties = WriterProperties::builder().set_compression(Compression::SNAPPY).build();
    // The writer wants an output that can go to another thread, so each group passes through memory.
    let mut writer = SerializedFileWriter::new(Vec::new(), Arc::new(schema), Arc::new(properties))?;
    for (turn, rows) in table.rows.chunks(ROWS_PER_GROUP).enumerate() {
        progress.advance((turn * ROWS_PER_GROUP) as f64 / table.rows.len() as f64).map_err(io::Error::other)?;
        let mut group = writer.next_row_group()?;
        for (column, stored) in table.columns.iter().zip(&types) {
            if let Some(mut chunk) = group.next_column()? {
                stored.write(column, rows, &mut chunk)?;
                chunk.close()?;
            }
        }
        group.close()?;
        out.write_all(&std::mem::take(writer.inner_mut()))?;
    }
    out.write_all(&writer.into_inner()?)
}
