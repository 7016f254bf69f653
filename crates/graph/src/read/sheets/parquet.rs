//! The rows of a Parquet file, as CSV.

use std::io::{self, Cursor, Read, Write};
use std::sync::Arc;

use parquet::basic::{Compression, ConvertedType, LogicalType, TimeUnit, Type as Physical};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::record::reader::RowIter;
use parquet::schema::types::Type;
use serde_json::Value;

use super::{guarded, push_cell};
use crate::calendar::{DAY, Unit, moment_text, time_text};
use crate::graph::Kind;
use crate::read::conventions::some_of;
use crate::read::limits;

const ROWS_AT_ONCE: usize = 1024;
const NANOSECONDS: i64 = 1_000_000_000;

/// What a column holds that its values alone do not tell.
#[derive(Clone, Copy, PartialEq)]
enum Special {
    No,
    Nanoseconds,
    NanosecondsOfTheDay,
    Uuid,
}

pub struct Rows {
    rows: RowIter<'static>,
    columns: Vec<(Kind, Special)>,
    /// Lines that have not been read yet.
    lines: Cursor<Vec<u8>>,
    passed_rows: u64,
    /// How much more text it may come to.
    spare_bytes: u64,
}

impl Rows {
    pub fn new(bytes: Vec<u8>, note: impl Fn(String)) -> Result<Self, String> {
        let spare_bytes = limits::unpacked(bytes.len());
        let damage = |cause: String| format!("this Parquet file is damaged or cut short: {cause}");
        let open = || SerializedFileReader::new(bytes::Bytes::from(bytes)).map_err(|cause| cause.to_string());
        let file = guarded(open).map_err(damage)?;
        let metadata = file.metadata();
        if metadata.file_metadata().num_rows() > limits::EDGES as i64 {
            return Err(limits::past(limits::EDGES, "rows"));
        }
        let mut chunks = metadata.row_groups().iter().flat_map(|group| group.columns());
        if chunks.any(|chunk| matches!(chunk.compression(), Compression::BROTLI(_) | Compression::LZO)) {
            return Err(
                "it is packed with Brotli or LZO, which are not read; write it with Snappy, zstd, gzip or LZ4".into()
            );
        }

        let schema = metadata.file_metadata().schema();
        let is_interval = |field: &Arc<Type>| field.get_basic_info().converted_type() == ConvertedType::INTERVAL;
        let (skipped, fields): (Vec<_>, Vec<_>) = schema.get_fields().iter().cloned().partition(is_interval);
        if !skipped.is_empty() {
            note(format!("columns of intervals are not read: {}", some_of(skipped.iter().map(|field| field.name()))));
        }
        let mut header = Vec::new();
        for field in &fields {
            // This is how pandas stores the labels of rows that have no name.
            push_cell(if field.name() == "__index_level_0__" { "index" } else { field.name() }, &mut header);
            header.push(b',');
        }
        header.push(b'\n');
        let columns = fields.iter().map(|field| (kind(field), special(field))).collect();
        let wanted = Type::group_type_builder(schema.name()).with_fields(fields).build();
        let start = || RowIter::from_file_into(Box::new(file)).project(Some(wanted?));
        let rows = guarded(|| start().map_err(|cause| cause.to_string())).map_err(damage)?;
        Ok(Self { rows, columns, lines: Cursor::new(header), passed_rows: 0, spare_bytes })
    }

    pub fn kinds(&self) -> Vec<Kind> {
        self.columns.iter().map(|&(kind, _)| kind).collect()
    }

    fn next_lines(&mut self) -> Result<Vec<u8>, String> {
        let mut lines = Vec::new();
        for row in self.rows.by_ref().take(ROWS_AT_ONCE) {
            let row = row.map_err(|cause| cause.to_string())?;
            for ((_, field), &(_, special)) in row.get_column_iter().zip(&self.columns) {
                push_field(field, special, &mut lines);
                lines.push(b',');
            }
            lines.push(b'\n');
            self.passed_rows += 1;
            if lines.len() as u64 > self.spare_bytes {
                break;
            }
        }
        Ok(lines)
    }
}

impl Read for Rows {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.lines.position() == self.lines.get_ref().len() as u64 {
            let lines = guarded(|| self.next_lines()).map_err(|cause| {
                io::Error::other(format!(
                    "this Parquet file is damaged at or after row {}: {cause}",
                    self.passed_rows + 1
                ))
            })?;
            let spare_bytes = self.spare_bytes.checked_sub(lines.len() as u64);
            self.spare_bytes = spare_bytes.ok_or_else(|| io::Error::other(limits::past_unpacked()))?;
            self.lines = Cursor::new(lines);
        }
        self.lines.read(into)
    }
}

fn kind(field: &Type) -> Kind {
    let info = field.get_basic_info();
    let is_time = matches!(info.logical_type_ref(), Some(LogicalType::Timestamp { .. } | LogicalType::Time { .. }));
    match info.converted_type() {
        _ if !field.is_primitive() => Kind::Nested,
        _ if is_time => Kind::Text,
        ConvertedType::DECIMAL => Kind::Number,
        ConvertedType::DATE | ConvertedType::TIME_MILLIS | ConvertedType::TIME_MICROS => Kind::Text,
        ConvertedType::TIMESTAMP_MILLIS | ConvertedType::TIMESTAMP_MICROS => Kind::Text,
        _ => match field.get_physical_type() {
            Physical::BOOLEAN => Kind::Boolean,
            Physical::INT32 | Physical::INT64 | Physical::FLOAT | Physical::DOUBLE => Kind::Number,
            _ if matches!(info.logical_type_ref(), Some(LogicalType::Float16)) => Kind::Number,
            _ => Kind::Text,
        },
    }
}

fn special(field: &Type) -> Special {
    match field.get_basic_info().logical_type_ref() {
        Some(LogicalType::Timestamp(time)) if time.unit == TimeUnit::NANOS => Special::Nanoseconds,
        Some(LogicalType::Time(time)) if time.unit == TimeUnit::NANOS => Special::NanosecondsOfTheDay,
        Some(LogicalType::Uuid) => Special::Uuid,
        _ => Special::No,
    }
}

fn push_field(field: &Field, special: Special, line: &mut Vec<u8>) {
    match field {
        Field::Str(text) => push_cell(text, line),
        // These are the most of a large file, and need no quotes. Writing to memory cannot fail.
        Field::Int(number) => _ = write!(line, "{number}"),
        Field::Long(number) if special == Special::No => _ = write!(line, "{number}"),
        _ => text(field, special).iter().for_each(|text| push_cell(text, line)),
    }
}

/// Nothing for a missing value, which pandas also writes as NaN.
fn text(field: &Field, special: Special) -> Option<String> {
    let clock =
        |count: i64, per_second: i64| time_text(count, per_second).split_once(' ').map(|(_, clock)| clock.to_owned());
    match field {
        Field::Null => None,
        Field::Str(text) => Some(text.clone()),
        Field::Float16(number) => (!number.is_nan()).then(|| number.to_string()),
        Field::Float(number) => (!number.is_nan()).then(|| number.to_string()),
        Field::Double(number) => (!number.is_nan()).then(|| number.to_string()),
        &Field::Date(days) => Some(Unit::Day.text(i64::from(days) * DAY)),
        &Field::TimestampMillis(count) => Some(moment_text(count, 1000)),
        &Field::TimestampMicros(count) => Some(moment_text(count, 1_000_000)),
        &Field::Long(count) if special == Special::Nanoseconds => Some(moment_text(count, NANOSECONDS)),
        &Field::TimeMillis(count) => clock(count.into(), 1000),
        &Field::TimeMicros(count) => clock(count, 1_000_000),
        &Field::Long(count) if special == Special::NanosecondsOfTheDay => clock(count, NANOSECONDS),
        Field::Bytes(bytes) => Some(bytes_text(bytes.data(), special)),
        Field::Group(_) | Field::ListInternal(_) | Field::MapInternal(_) => Some(json(field).to_string()),
        // A decimal without a fraction ends in its point.
        other => Some(other.to_string().trim_end_matches('.').to_owned()),
    }
}

/// Old writers store text as bare bytes. Others are written in hexadecimal.
fn bytes_text(bytes: &[u8], special: Special) -> String {
    let as_text = std::str::from_utf8(bytes).ok().filter(|text| special != Special::Uuid && !text.contains('\0'));
    let digits = |(place, byte): (usize, &u8)| {
        format!("{}{byte:02x}", if special == Special::Uuid && [4, 6, 8, 10].contains(&place) { "-" } else { "" })
    };
    as_text.map_or_else(|| bytes.iter().enumerate().map(digits).collect(), str::to_owned)
}

fn json(field: &Field) -> Value {
    match field {
        Field::Group(row) => row.get_column_iter().map(|(name, field)| (name.clone(), json(field))).collect(),
        Field::ListInternal(list) => list.elements().iter().map(json).collect(),
        Field::MapInternal(map) => {
            map.entries().iter().map(|(key, value)| (text(key, Special::No).unwrap_or_default(), json(value))).collect()
        }
        Field::Str(text) => text.as_str().into(),
        other => text(other, Special::No).map_or(Value::Null, |text| text.parse().unwrap_or(text.into())),
    }
}
