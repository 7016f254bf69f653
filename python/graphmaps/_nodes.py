"""Between the user's ids and the indexes by which the compiled module knows nodes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from . import _columns, _native
from ._ids import Ids
from .errors import InputError, NodeError


class Nodes:
    def __init__(self, graph: _native.Graph, ids: Ids) -> None:
        self.graph = graph
        self.ids = ids

    @cached_property
    def all(self) -> list[Any]:
        """The id of each node."""
        return self.ids.originals(self.graph.ids())

    def ids_of(self, indexes: Iterable[int]) -> list[Any]:
        return list(map(self.all.__getitem__, indexes))

    def find(self, node: object) -> int | None:
        text = self.ids.text(node)
        return None if text is None else self.graph.find(text)

    def index(self, node: object) -> int:
        """A text can also be a label or a package's name, as on the command line."""
        return self._look_up(node, with_versions=False)[0]

    def indexes(self, nodes: Any) -> list[int]:
        """Of one id, of several, of the column `id` of a frame, or of the rows that a mask marks. Each comes once."""
        if nodes is None:
            return []
        if _columns.is_table(nodes):
            nodes = _id_column(nodes)
        elif not isinstance(nodes, Iterable) or isinstance(nodes, (str, bytes)) or self._is_compound_id(nodes):
            nodes = [nodes]
        else:
            column = _columns.of_values("id", list(nodes) if isinstance(nodes, Mapping) else nodes)
            if column.kind == "boolean" and self.find(True) is None and self.find(False) is None:
                return self._rows_of_mask(nodes, column.native.to_list())
            nodes = column.objects()
        return list(dict.fromkeys(index for node in nodes for index in self._look_up(node, with_versions=True)))

    def _rows_of_mask(self, mask: Any, marks: list[bool | None]) -> list[int]:
        count = self.graph.node_count
        is_reordered = _columns.is_instance(mask, "pandas", "Series") and mask.index.tolist() != list(range(count))
        if len(marks) != count or is_reordered:
            raise InputError("a mask needs a value for each row of `nodes`, in that order; else give the ids")
        return [row for row, is_marked in enumerate(marks) if is_marked]

    def _is_compound_id(self, nodes: object) -> bool:
        return self.ids.kind == "object" and self.ids.text(nodes) is not None

    def _look_up(self, node: object, with_versions: bool) -> list[int]:
        if (index := self.find(node)) is not None:
            return [index]
        if isinstance(node, str):
            return self.graph.lookup(node, with_versions)
        raise NodeError(f"the graph has no node with the id `{node!r}`")


def _id_column(table: Any) -> list[Any]:
    names = table if isinstance(table, Mapping) else getattr(table, "column_names", None) or table.columns
    if "id" not in names:
        raise InputError("a table that stands for some nodes needs a column `id`")
    return _columns.of_values("id", table["id"]).objects()
