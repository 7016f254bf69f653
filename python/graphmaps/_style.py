"""What colours, sizes, labels and widths stand for. Values that are in no column become an attribute of a copy."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

from . import _columns, _native
from ._columns import is_instance
from ._nodes import Nodes
from .errors import InputError

# A column's name, values by id, values in the order of the rows, or a function of the id.
Values = str | Mapping[Any, Any] | Iterable[Any] | Callable[..., Any] | None
Range = tuple[float, float] | None


class StyleOptions(TypedDict, total=False):
    color: Values
    size: Values
    label: Values
    edge_color: Values
    edge_width: Values
    palette: str | None
    edge_palette: str | None
    color_range: Range
    size_range: Range
    edge_color_range: Range
    edge_width_range: Range
    theme: Literal["light", "dark"] | None


# Each channel, with the options that are about its present values, and so go with those.
CHANNELS = {
    "color": ["palette", "color_range"],
    "size": ["size_range"],
    "label": [],
    "edge_color": ["edge_palette", "edge_color_range"],
    "edge_width": ["edge_width_range"],
}
# Besides the attributes, a table has these.
OWN_COLUMNS = ["id", "label", "rank", "region", "x", "y", "source", "target"]


@dataclass(frozen=True)
class Style:
    # For `View` in `options.rs`.
    options: dict[str, Any] = field(default_factory=dict)
    # By channel.
    added: dict[str, _native.Column] = field(default_factory=dict)

    def changed(self, changes: Mapping[str, Any], nodes: Nodes) -> Style:
        for name in changes.keys() - StyleOptions.__annotations__.keys():
            raise TypeError(f"a style has no option `{name}`; it has {', '.join(StyleOptions.__annotations__)}")
        options = dict(self.options)
        added = {channel: column for channel, column in self.added.items() if channel not in changes}
        for channel in (channel for channel in CHANNELS if channel in changes):
            values = changes[channel]
            options |= dict.fromkeys(CHANNELS[channel])
            if values is None or isinstance(values, str):
                options[channel] = values
                if values is not None:
                    nodes.graph.check_column(values, is_of_edges(channel))
                continue
            column = _column_of(values, channel, nodes)
            taken = [*OWN_COLUMNS, *nodes.graph.attribute_names(is_of_edges(channel))]
            added[channel] = column.renamed(_unused(column.name, taken + [own.name for own in added.values()]))
            options[channel] = added[channel].name
            if channel == "color" and _holds_colors(column):
                options["palette"] = "identity"
        options |= {name: value for name, value in changes.items() if name not in CHANNELS}
        return Style({name: value for name, value in options.items() if value is not None}, added)

    def applied_to(self, plain: _native.Map) -> _native.Map:
        """The map with all columns that the options name."""
        if not self.added:
            return plain
        of_nodes = [column for channel, column in self.added.items() if not is_of_edges(channel)]
        return plain.with_attributes(of_nodes, [own for channel, own in self.added.items() if is_of_edges(channel)])

    def of_columns(self) -> Style:
        """The same look, for a map that already holds the added columns."""
        return Style(self.options)


def is_of_edges(channel: str) -> bool:
    return channel.startswith("edge_")


def _column_of(values: Any, channel: str, nodes: Nodes) -> _native.Column:
    of_edges = is_of_edges(channel)
    count = nodes.graph.edge_count if of_edges else nodes.graph.node_count
    given_name = getattr(values, "name", None) or getattr(values, "__name__", None)
    name = given_name if isinstance(given_name, str) and given_name != "<lambda>" else channel.removeprefix("edge_")
    if is_instance(values, "pandas", "Series") and _is_by_id(values, of_edges, nodes):
        values = dict(zip(values.index.tolist(), values.tolist(), strict=True))
    elif _columns.is_networkx_view(values) and not of_edges:
        # `graph.degree` and `graph.nodes(data="club")` are pairs of an id and a value.
        values = dict(values)

    if isinstance(values, Mapping):
        values = _by_edge(values, nodes) if of_edges else _by_node(values, nodes)
        if count and all(value is None for value in values):
            raise InputError(f"{channel}: none of its keys is {'the ends of an edge' if of_edges else 'an id'}")
    elif callable(values):
        values = list(map(values, *map(nodes.ids_of, nodes.graph.ends())) if of_edges else map(values, nodes.all))
    elif isinstance(values, (set, frozenset)) or not isinstance(values, Iterable):
        raise TypeError(f"{channel} must be a column's name, a dict, a sequence or a function")
    column = _columns.of_values(name, values).native
    if len(column) != count:
        rows = "edges" if of_edges else "nodes"
        raise InputError(f"{channel} has {len(column)} values for {count} {rows}; a dict can leave some out")
    if all(
        value is None or value == "" or (column.kind == "float" and math.isnan(value)) for value in column.to_list()
    ):
        raise InputError(f"{channel} has only missing values")
    return column


def _is_by_id(series: Any, of_edges: bool, nodes: Nodes) -> bool:
    """Whether its index holds ids. If not, it merely numbers the rows."""
    index = series.index
    if index.name is not None or index.dtype.kind not in "iu":
        return True
    numbers = index.tolist()
    count = nodes.graph.edge_count if of_edges else nodes.graph.node_count
    found = [] if of_edges else [nodes.find(number) for number in numbers]
    could_be_ids = bool(found) and None not in found
    if sorted(numbers) != list(range(count)):
        return not of_edges and any(row is not None for row in found)
    if could_be_ids and found != numbers:
        raise InputError(
            "the index of this series could hold ids or the numbers of rows; say which with .to_dict() or .to_list()"
        )
    if not could_be_ids and not index.is_monotonic_increasing:
        raise InputError("this series is not in the order of its rows; use .sort_index(), or index it by id")
    return could_be_ids


def _by_node(values: Mapping[Any, Any], nodes: Nodes) -> list[Any]:
    found = list(map(values.get, nodes.all))
    if nodes.ids.kind == "text":
        for key in (key for key in values if not isinstance(key, str)):
            if (row := nodes.find(key)) is not None:
                found[row] = values[key]
    return found


def _by_edge(values: Mapping[Any, Any], nodes: Nodes) -> list[Any]:
    pairs = (key for key in values if isinstance(key, tuple) and len(key) == 2)
    by_ends = {(nodes.find(pair[0]), nodes.find(pair[1])): values[pair] for pair in pairs}
    if not nodes.graph.is_directed:
        by_ends = {(target, source): value for (source, target), value in by_ends.items()} | by_ends
    return list(map(by_ends.get, zip(*nodes.graph.ends(), strict=True)))


def _holds_colors(column: _native.Column) -> bool:
    return column.kind == "text" and _native.are_colors(list(set(column.to_list()) - {None}))


def _unused(name: str, taken: list[str]) -> str:
    # These would be read as a part of the file's own look.
    lowered = {own.lower() for own in taken} | {"color", "size", "width", "weight"}
    choices = (f"{name} value" if number == 1 else f"{name} value {number}" for number in range(1, len(lowered) + 2))
    return name if name.lower() not in lowered else next(own for own in choices if own.lower() not in lowered)
