"""What has changed between two graphs."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._ids import Ids
from ._inputs import Input
from ._questions import Frame

if TYPE_CHECKING:
    from ._map import Map


class Diff:
    """What `Map.diff` returns. It is false if nothing has changed."""

    def __init__(self, old: Map, new: Input) -> None:
        self._old = old
        self._new = new
        self._changes = _native.Changes(old._nodes.graph, new.graph)

    @property
    def summary(self) -> str:
        """One or two sentences."""
        return self._changes.summary

    @property
    def nodes(self) -> Frame:
        """`change`, `id`, `label`, and a `note` such as "version 1.0 → 1.1"."""
        rows = self._changes.nodes
        return self._old._frame(
            ("change", "text", [row[0] for row in rows]),
            ("id", "id", [self._original(row[0], row[1]) for row in rows]),
            ("label", "text", [row[2] for row in rows]),
            ("note", "text", [row[3] for row in rows]),
        )

    @property
    def edges(self) -> Frame:
        """`change`, `source`, `target` and a `note`."""
        rows = self._changes.edges
        return self._old._frame(
            ("change", "text", [row[0] for row in rows]),
            ("source", "id", [self._original(row[0], row[1]) for row in rows]),
            ("target", "id", [self._original(row[0], row[2]) for row in rows]),
            ("note", "text", [row[3] for row in rows]),
        )

    @cached_property
    def map(self) -> Map:
        """Both graphs on one map that looks like the old one, with the changes marked. This takes a build."""
        old, new = self._old, self._new
        names = ["old", "new"] if old._name == new.name else [old._name, new.name]
        with old._watcher() as watcher:
            native = self._changes.map(old._plain, names, watcher)
        return old._derived(native, self._ids_of_both(), name=" → ".join(names))

    def _original(self, change: str, text: str) -> Any:
        return (self._old._nodes.ids if change == "removed" else self._new.ids).originals([text])[0]

    def _ids_of_both(self) -> Ids:
        old, new = self._old._nodes.ids, self._new.ids
        if old.kind == new.kind != "object":
            return new
        objects: dict[str, Any] = {}
        for ids, texts in [(old, self._old._nodes.graph.ids()), (new, self._new.graph.ids())]:
            objects.update(zip(texts, ids.originals(texts), strict=True))
        return Ids("object", {node: text for text, node in objects.items()}, objects)

    def __bool__(self) -> bool:
        return bool(self._changes.nodes or self._changes.edges)

    def __repr__(self) -> str:
        return f"<graphmaps.Diff: {self.summary}>"
