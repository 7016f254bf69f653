"""The columns of tables and lists, as the compiled module takes them.

No library is imported here. If the user has one of its objects, it is in `sys.modules` already.
"""

from __future__ import annotations

import datetime
import decimal
import json
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from . import _native
from .errors import InputError

POLARS_TYPES_UNLIKE_ARROW = ("Int128", "UInt128", "Null")


@dataclass(frozen=True)
class Column:
    native: _native.Column
    # The values as they came. Only ids that are neither all texts nor all integers need them.
    objects: Callable[[], list[Any]]
    # Whether `native` holds texts that merely stand for those.
    is_converted: bool = False

    @property
    def name(self) -> str:
        return self.native.name

    @property
    def kind(self) -> str:
        return "other" if self.is_converted else self.native.kind


def is_instance(value: object, module: str, name: str) -> bool:
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_missing(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    if value is None or (pandas is not None and (value is pandas.NA or value is pandas.NaT)):
        return True
    # Only NaN and numpy's "not a time" differ from themselves.
    return (isinstance(value, float) or is_instance(value, "numpy", "generic")) and bool(value != value)  # noqa: PLR0124


def is_networkx_view(value: object) -> bool:
    return type(value).__module__ == "networkx.classes.reportviews"


def is_table(value: object) -> bool:
    return (
        (isinstance(value, Mapping) and not is_networkx_view(value))
        or is_instance(value, "pandas", "DataFrame")
        or is_instance(value, "polars", "LazyFrame")
        or (hasattr(value, "__arrow_c_stream__") and not is_series(value))
    )


def is_series(value: object) -> bool:
    kinds = [("pandas", "Series"), ("pandas", "Index"), ("polars", "Series"), ("pyarrow", "ChunkedArray")]
    return any(is_instance(value, *kind) for kind in [*kinds, ("pyarrow", "Array")])


def of_table(table: Any) -> list[Column]:
    if is_instance(table, "pandas", "DataFrame"):
        return [of_values(str(name), table.iloc[:, place]) for place, name in enumerate(table.columns)]
    if isinstance(table, Mapping):
        return [of_values(str(name), values) for name, values in table.items()]
    if is_instance(table, "polars", "LazyFrame"):
        table = table.collect()
    if is_instance(table, "polars", "DataFrame"):
        return [of_values(series.name, series) for series in table]
    natives = _native.Column.of_arrow(table)
    if hasattr(table, "column"):
        return [Column(native, table.column(place).to_pylist) for place, native in enumerate(natives)]
    return [Column(native, native.to_list) for native in natives]


def of_values(name: str, values: Any) -> Column:
    if is_instance(values, "pandas", "Series") or is_instance(values, "pandas", "Index"):
        return _of_pandas(name, values)
    if is_instance(values, "polars", "Series"):
        if values.dtype.is_nested() or values.dtype.is_object() or str(values.dtype) in POLARS_TYPES_UNLIKE_ARROW:
            return _of_list(name, values.to_list())
        return _of_arrow(values.to_frame(name), values.to_list)
    if is_series(values):
        return _of_arrow(sys.modules["pyarrow"].table({name: values}), values.to_pylist)
    if is_instance(values, "numpy", "ndarray"):
        return _of_array(name, values, values.tolist) or _of_list(name, values.tolist())
    if isinstance(values, (str, bytes, Mapping)) or not isinstance(values, Iterable):
        raise InputError(f"the column `{name}` must be a sequence, not a {type(values).__name__}")
    return _of_list(name, list(values))


def of_rows(rows: list[Mapping[Any, Any]]) -> list[Column]:
    """A column for each key that any of these dicts has."""
    names = dict.fromkeys(name for row in rows for name in row)
    return [_of_list(str(name), [row.get(name) for row in rows]) for name in names]


def _of_arrow(table: object, objects: Callable[[], list[Any]]) -> Column:
    return Column(_native.Column.of_arrow(table)[0], objects)


def _of_pandas(name: str, series: Any) -> Column:
    # Only these are backed by Arrow. pandas needs pyarrow to hand over any others that way.
    if getattr(series.dtype, "storage", None) == "pyarrow":
        return _of_arrow(sys.modules["pyarrow"].table({name: series.array}), series.tolist)
    has_zone = getattr(series.dtype, "tz", None) is not None
    if has_zone and (column := _of_array(name, series.to_numpy(dtype="datetime64[us]"), series.tolist)):
        return column
    if is_instance(series.dtype, "numpy", "dtype") and (column := _of_array(name, series.to_numpy(), series.tolist)):
        return column
    return _of_list(name, series.to_numpy(dtype=object, na_value=None).tolist() if series.hasnans else series.tolist())


def _of_array(name: str, array: Any, objects: Callable[[], list[Any]]) -> Column | None:
    """Nothing unless it holds plain numbers, booleans or times."""
    kinds = {"i": "integer", "u": "integer", "b": "boolean", "f": "float", "M": "time"}
    kind = kinds.get(array.dtype.kind)
    if kind is None or array.ndim != 1 or (array.dtype.kind == "u" and array.size and array.max() >= 2**63):
        return None
    if kind == "float" and array.dtype.itemsize < 8:
        # By way of its digits, 0.1 does not become 0.10000000149.
        array = array.astype(str)
    wide = {"float": "float64", "time": "datetime64[us]"}.get(kind, "int64")
    return Column(_native.Column.of_array(name, kind, array.astype(wide, copy=False).tobytes()), objects)


def _of_list(name: str, values: list[Any]) -> Column:
    objects = values.copy
    if (native := _native.Column.of_list(name, values)) is not None:
        return Column(native, objects)
    plain = [None if is_missing(value) else _plain(value) for value in values]
    if (native := _native.Column.of_list(name, plain)) is None:
        native = of_texts(name, [None if value is None else text_of(value) for value in plain])
    return Column(native, objects, is_converted=native.kind == "text")


def of_texts(name: str, texts: list[str | None]) -> _native.Column:
    native = _native.Column.of_list(name, texts)
    if native is None:
        raise InputError(f"the column `{name}` has text that is no Unicode")
    return native


def text_of(value: object) -> str:
    """As a file would have it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    # A file's name can hold halves of surrogate pairs.
    return str(value).encode(errors="backslashreplace").decode()


def _plain(value: Any) -> object:
    """A number, a boolean or a text."""
    if is_instance(value, "numpy", "datetime64"):
        value = value.astype("datetime64[us]")
    if is_instance(value, "numpy", "generic") or is_instance(value, "numpy", "ndarray"):
        value = value.tolist()
    if isinstance(value, (bool, int, float)):
        return value
    if isinstance(value, decimal.Decimal):
        return float(value)
    if isinstance(value, datetime.datetime):
        value = value.astimezone(datetime.timezone.utc).replace(tzinfo=None) if value.tzinfo else value
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, (list, tuple)):
        return json.dumps([None if is_missing(item) else _plain(item) for item in value], ensure_ascii=False)
    return text_of(value)
