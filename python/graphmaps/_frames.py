"""Results as data frames, in whichever library the user has."""

from __future__ import annotations

import array
import datetime
import importlib
import importlib.util
import math
from typing import Any, Literal

from .errors import InputError

Library = Literal["pandas", "polars", "pyarrow", "dict"]
LIBRARIES: tuple[Library, ...] = ("pandas", "polars", "pyarrow", "dict")

# A column's name, its kind and its values, as `export` in `columns.rs` gives them. The kind `id` has the user's ids.
Exported = tuple[str, str, "bytes | list[Any]"]

EPOCH = datetime.datetime(1970, 1, 1)
NO_TIME = -(2**63)


def choose(library: Library | None) -> Library:
    if library is None:
        return next(name for name in LIBRARIES if name == "dict" or _is_installed(name))
    if library not in LIBRARIES:
        raise InputError(f"frames cannot be `{library}`; expected one of {', '.join(LIBRARIES)}")
    return library


def _is_installed(name: str) -> bool:
    try:
        return importlib.util.find_spec(name) is not None
    except (ImportError, ValueError):
        return False


def make(columns: list[Exported], library: Library) -> Any:
    if library == "pandas":
        pandas = importlib.import_module("pandas")
        return pandas.DataFrame({name: _pandas_series(pandas, kind, values) for name, kind, values in columns})
    lists = {name: _to_list(kind, values) for name, kind, values in columns}
    if library == "polars":
        polars = importlib.import_module("polars")
        return polars.DataFrame([_polars_series(polars, name, kind, lists[name]) for name, kind, _ in columns])
    return importlib.import_module("pyarrow").table(lists) if library == "pyarrow" else lists


def _pandas_series(pandas: Any, kind: str, values: bytes | list[Any]) -> Any:
    if isinstance(values, bytes):
        types = {"integer": "int64", "float": "float64", "time": "datetime64[us]"}
        return pandas.Series(importlib.import_module("numpy").frombuffer(values, types[kind]), copy=True)
    if kind == "integer":
        return pandas.Series(values, dtype="Int64" if None in values else "int64")
    if kind == "boolean":
        return pandas.Series(values, dtype="boolean" if None in values else "bool")
    return pandas.Series(values, dtype=None if kind == "text" or _is_uniform(values) else object)


def _polars_series(polars: Any, name: str, kind: str, values: list[Any]) -> Any:
    return polars.Series(name, values, dtype=polars.Object if kind == "id" and not _is_uniform(values) else None)


def _is_uniform(ids: list[Any]) -> bool:
    """If not, a frame would turn 1 beside 2.5 into 1.0, and a tuple into a list."""
    return set(map(type, ids)) in (set(), {int}, {float}, {str})


def _to_list(kind: str, values: bytes | list[Any]) -> list[Any]:
    if isinstance(values, list):
        return values
    if kind == "float":
        return [None if math.isnan(number) else number for number in array.array("d", values)]
    numbers = array.array("q", values).tolist()
    if kind == "time":
        return [None if time == NO_TIME else EPOCH + datetime.timedelta(microseconds=time) for time in numbers]
    return numbers
