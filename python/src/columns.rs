//! Columns on their way in and out. They cross by Arrow's C interface, as the bytes of an array, or as one list.

use std::borrow::Cow;
use std::sync::Arc;

use arrow_array::builder::LargeStringBuilder;
use arrow_array::cast::AsArray;
use arrow_array::ffi_stream::RecordBatchStreamReader;
use arrow_array::types::{Float64Type, Int64Type, TimestampMicrosecondType, UInt32Type};
use arrow_array::{
    Array, ArrayRef, ArrowPrimitiveType, BooleanArray, Float64Array, Int64Array, RecordBatch, RecordBatchReader,
    TimestampMicrosecondArray, UInt32Array,
};
use arrow_cast::display::{ArrayFormatter, FormatOptions};
use arrow_cast::{CastOptions, cast_with_options};
use arrow_pyarrow::FromPyArrow;
use arrow_schema::{ArrowError, DataType, TimeUnit};
use graphmaps::{Series, Values};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyInt, PyList, PyString};

use crate::errors::InputError;
use crate::job::quietly;

/// numpy's "not a time".
const NO_TIME: i64 = i64::MIN;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Integer,
    Float,
    Boolean,
    Time,
    Text,
    /// Rows of the table of nodes.
    Node,
    /// Text that stands for something else, such as a list.
    Other,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Integer => "integer",
            Self::Float => "float",
            Self::Boolean => "boolean",
            Self::Time => "time",
            Self::Text => "text",
            Self::Node => "node",
            Self::Other => "other",
        }
    }

    fn of(data_type: &DataType) -> Self {
        match data_type {
            DataType::Dictionary(_, values) => Self::of(values),
            DataType::Null | DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View => Self::Text,
            DataType::Boolean => Self::Boolean,
            DataType::Date32 | DataType::Date64 | DataType::Timestamp(..) => Self::Time,
            number if number.is_integer() => Self::Integer,
            number if number.is_numeric() => Self::Float,
            _ => Self::Other,
        }
    }

    /// `array` in the one type that columns of this kind are kept in.
    fn convert(self, array: &dyn Array) -> Result<ArrayRef, ArrowError> {
        let cast = |array: &dyn Array, to: DataType| {
            cast_with_options(array, &to, &CastOptions { safe: false, ..CastOptions::default() })
        };
        match (self, array.data_type()) {
            (Self::Integer, _) => cast(array, DataType::Int64),
            // By way of its digits, 0.1 does not become 0.10000000149.
            (Self::Float, DataType::Float32) => cast(&cast(array, DataType::Utf8)?, DataType::Float64),
            (Self::Float, _) => cast(array, DataType::Float64),
            (Self::Boolean, _) => cast(array, DataType::Boolean),
            // Without its zone, a time is that of UTC.
            (Self::Time, _) => cast(array, DataType::Timestamp(TimeUnit::Microsecond, None)),
            (Self::Text, _) => cast(array, DataType::LargeUtf8),
            (Self::Node, _) => cast(array, DataType::UInt32),
            (Self::Other, _) => {
                let formatter = ArrayFormatter::try_new(array, &FormatOptions::default())?;
                let mut texts = LargeStringBuilder::new();
                for row in 0..array.len() {
                    texts.append_option(array.is_valid(row).then(|| formatter.value(row).try_to_string()).transpose()?);
                }
                Ok(Arc::new(texts.finish()))
            }
        }
    }
}

#[pyclass(frozen, module = "graphmaps._native")]
pub struct Column {
    #[pyo3(get)]
    name: String,
    kind: Kind,
    pieces: Vec<ArrayRef>,
}

#[pymethods]
impl Column {
    /// All columns of a `table` that has `__arrow_c_stream__`.
    #[staticmethod]
    fn of_arrow(table: &Bound<'_, PyAny>) -> PyResult<Vec<Self>> {
        let stream = RecordBatchStreamReader::from_pyarrow_bound(table)?;
        let schema = stream.schema();
        let batches = stream.collect::<Result<Vec<RecordBatch>, _>>();
        let batches = batches.map_err(|cause| InputError::new_err(format!("the table cannot be read: {cause}")))?;
        let column = |place: usize, name: &String, kind: Kind| {
            let pieces: Result<_, _> = batches.iter().map(|batch| kind.convert(batch.column(place))).collect();
            pieces.map(|pieces| Self { name: name.clone(), kind, pieces })
        };
        quietly(table.py(), |_| {
            let columns = schema.fields().iter().enumerate().map(|(place, field)| {
                // A number can be too large for its kind.
                let converted = column(place, field.name(), Kind::of(field.data_type()))
                    .or_else(|_| column(place, field.name(), Kind::Other));
                converted.map_err(|cause| {
                    graphmaps::Error::Request(format!("the column `{}` cannot be read: {cause}", field.name()))
                })
            });
            columns.collect()
        })
    }

    /// `data` has eight bytes for each row, in this machine's order.
    #[staticmethod]
    fn of_array(name: String, kind: &str, data: &[u8]) -> PyResult<Self> {
        let words = || data.as_chunks::<8>().0.iter().copied();
        let integers = || words().map(i64::from_ne_bytes);
        let (kind, array): (Kind, ArrayRef) = match kind {
            "integer" => (Kind::Integer, Arc::new(Int64Array::from_iter_values(integers()))),
            "float" => (Kind::Float, Arc::new(Float64Array::from_iter_values(words().map(f64::from_ne_bytes)))),
            "boolean" => (Kind::Boolean, Arc::new(integers().map(|flag| Some(flag != 0)).collect::<BooleanArray>())),
            "time" => {
                let times = integers().map(|time| (time != NO_TIME).then_some(time));
                (Kind::Time, Arc::new(times.collect::<TimestampMicrosecondArray>()))
            }
            "node" => {
                let rows = integers().map(|row| u32::try_from(row).unwrap_or(u32::MAX));
                (Kind::Node, Arc::new(UInt32Array::from_iter_values(rows)))
            }
            _ => return Err(InputError::new_err(format!("no column is of the kind `{kind}`"))),
        };
        Ok(Self { name, kind, pieces: vec![array] })
    }

    /// Nothing unless the `values` are all texts, all numbers or all booleans. `None` and NaN are missing.
    #[staticmethod]
    fn of_list(name: String, values: &Bound<'_, PyList>) -> Option<Self> {
        let is_missing = |value: &Bound<'_, PyAny>| {
            value.is_none() || value.cast::<PyFloat>().is_ok_and(|number| number.value().is_nan())
        };
        let cells = || values.iter().map(|value| Some(value).filter(|value| !is_missing(value)));
        let kind_of = |value: Bound<'_, PyAny>| match () {
            () if value.is_instance_of::<PyString>() => Kind::Text,
            () if value.is_instance_of::<PyBool>() => Kind::Boolean,
            () if value.is_instance_of::<PyInt>() => Kind::Integer,
            () if value.is_instance_of::<PyFloat>() => Kind::Float,
            () => Kind::Other,
        };
        let common = |a: Kind, b: Kind| match (a, b) {
            _ if a == b => a,
            (Kind::Integer, Kind::Float) | (Kind::Float, Kind::Integer) => Kind::Float,
            _ => Kind::Other,
        };
        let kind = cells().flatten().map(kind_of).reduce(common).unwrap_or(Kind::Text);
        let array: ArrayRef = match kind {
            Kind::Integer => Arc::new(extract_all::<i64, Int64Array>(cells())?),
            Kind::Float => Arc::new(extract_all::<f64, Float64Array>(cells())?),
            Kind::Boolean => Arc::new(extract_all::<bool, BooleanArray>(cells())?),
            Kind::Text => {
                let mut texts = LargeStringBuilder::with_capacity(values.len(), 0);
                for cell in cells() {
                    match cell {
                        Some(text) => texts.append_value(text.cast::<PyString>().ok()?.to_str().ok()?),
                        None => texts.append_null(),
                    }
                }
                Arc::new(texts.finish())
            }
            _ => return None,
        };
        Some(Self { name, kind, pieces: vec![array] })
    }

    #[getter]
    fn kind(&self) -> &'static str {
        self.kind.name()
    }

    fn renamed(&self, name: String) -> Self {
        Self { name, kind: self.kind, pieces: self.pieces.clone() }
    }

    /// A time comes as its microseconds.
    fn to_list<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        match self.values() {
            Values::Integers(values) | Values::Times(values) => PyList::new(py, values),
            Values::Floats(values) => PyList::new(py, values),
            Values::Booleans(values) => PyList::new(py, values),
            Values::Texts(values) => PyList::new(py, values),
            Values::Nodes(values) => PyList::new(py, values),
            _ => Ok(PyList::empty(py)),
        }
    }

    fn __len__(&self) -> usize {
        self.pieces.iter().map(|piece| piece.len()).sum()
    }
}

fn extract_all<'py, T, A>(cells: impl Iterator<Item = Option<Bound<'py, PyAny>>>) -> Option<A>
where
    T: FromPyObjectOwned<'py>,
    A: FromIterator<Option<T>>,
{
    let extracted = cells.map(|cell| cell.map_or(Some(None), |value| value.extract::<T>().ok().map(Some)));
    extracted.collect::<Option<Vec<_>>>().map(A::from_iter)
}

impl Column {
    fn values(&self) -> Values<'_> {
        let pieces = || self.pieces.iter();
        match self.kind {
            Kind::Integer => Values::Integers(self.numbers::<Int64Type>().collect()),
            Kind::Float => Values::Floats(self.numbers::<Float64Type>().collect()),
            Kind::Time => Values::Times(self.numbers::<TimestampMicrosecondType>().collect()),
            Kind::Node => Values::Nodes(self.numbers::<UInt32Type>().flatten().collect()),
            Kind::Boolean => Values::Booleans(pieces().flat_map(|piece| piece.as_boolean()).collect()),
            Kind::Text | Kind::Other => {
                let texts = pieces().flat_map(|piece| piece.as_string::<i64>());
                Values::Texts(texts.map(|text| text.map(Cow::Borrowed)).collect())
            }
        }
    }

    fn numbers<T: ArrowPrimitiveType>(&self) -> impl Iterator<Item = Option<T::Native>> {
        self.pieces.iter().flat_map(|piece| piece.as_primitive::<T>())
    }
}

pub fn to_series(columns: &[Py<Column>]) -> Vec<Series<'_>> {
    columns.iter().map(Py::get).map(|column| Series::new(&column.name, column.values())).collect()
}

#[pyfunction]
pub fn find_ends(names: Vec<String>) -> Option<[usize; 2]> {
    Series::find_ends(names.iter().map(String::as_str))
}

#[pyfunction]
pub fn find_ids(py: Python<'_>, nodes: Vec<Py<Column>>, ends: Vec<Py<Column>>) -> PyResult<Option<usize>> {
    quietly(py, |_| Ok(Series::find_ids(&to_series(&nodes), &to_series(&ends))))
}

/// A column's name and kind, and its values. Those are eight bytes each, or else a list if some are missing or are text.
pub type Exported<'py> = (String, &'static str, Bound<'py, PyAny>);

pub fn export<'py>(py: Python<'py>, series: Series<'_>) -> PyResult<Exported<'py>> {
    let bytes = |words: Vec<[u8; 8]>| PyBytes::new(py, words.as_flattened()).into_any();
    let (kind, values) = match series.values {
        Values::Integers(values) => match values.iter().map(|value| value.map(i64::to_ne_bytes)).collect() {
            Some(words) => (Kind::Integer, bytes(words)),
            None => (Kind::Integer, PyList::new(py, values)?.into_any()),
        },
        Values::Floats(values) => {
            (Kind::Float, bytes(values.iter().map(|value| value.unwrap_or(f64::NAN).to_ne_bytes()).collect()))
        }
        Values::Times(values) => {
            (Kind::Time, bytes(values.iter().map(|value| value.unwrap_or(NO_TIME).to_ne_bytes()).collect()))
        }
        Values::Nodes(nodes) => (Kind::Node, bytes(nodes.iter().map(|&node| i64::from(node).to_ne_bytes()).collect())),
        Values::Booleans(values) => (Kind::Boolean, PyList::new(py, values)?.into_any()),
        Values::Texts(values) => (Kind::Text, PyList::new(py, values)?.into_any()),
        other => (Kind::Other, PyList::new(py, vec![None::<bool>; other.len()])?.into_any()),
    };
    Ok((series.name, kind.name(), values))
}
