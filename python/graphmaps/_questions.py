"""The part of `Map` that answers with data frames."""

from __future__ import annotations

import array
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypedDict

from . import _frames, _native
from ._nodes import Nodes
from ._progress import Progress, Watcher

# Of pandas, or of the library that `frames` names.
Frame = Any
Direction = Literal["in", "out", "both"]
Rules = str | Iterable[str]


class FilterOptions(TypedDict, total=False):
    where: Rules
    where_edges: Rules
    hide: Rules
    hide_edges: Rules
    keep: Rules
    keep_edges: Rules
    drop_isolated: bool


def as_list(texts: Rules) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def rules_of(options: FilterOptions) -> dict[str, Any]:
    """For `Rules` in `options.rs`."""
    given: dict[str, Any] = dict(options)
    return {name: value if name == "drop_isolated" else as_list(value) for name, value in given.items()}


class Questions:
    """Where a method takes a node, that is its id. A text can also be a label or a package's name."""

    _plain: _native.Map
    _nodes: Nodes
    _library: _frames.Library
    _progress: Progress
    _threads: int | None

    @property
    def nodes(self) -> Frame:
        """A row for each node: `id`, `label`, its attributes, `rank`, `region`, `x` and `y`."""
        return self._table()

    @property
    def edges(self) -> Frame:
        """A row for each edge: `source`, `target` and its attributes."""
        return self._table(of_edges=True)

    @property
    def regions(self) -> Frame:
        """A row for each region: `id`, `name`, `level`, `parent`, `size`, `top_node` and its `traits`."""
        rows = self._plain.regions()
        return self._frame(
            ("id", "integer", [row[0] for row in rows]),
            ("name", "text", [row[1] for row in rows]),
            ("level", "integer", [row[2] for row in rows]),
            ("parent", "integer", [row[3] for row in rows]),
            ("size", "integer", [row[4] for row in rows]),
            ("top_node", "id", self._nodes.ids_of(row[5] for row in rows)),
            ("traits", "list", [row[6] for row in rows]),
        )

    def metrics(self, *names: str | Iterable[str]) -> Frame:
        """`id`, `label` and these metrics of the nodes, such as `degree`, `pagerank` or `betweenness`."""
        wanted = [name for some in names for name in as_list(some)] or ["degree"]
        columns = self._columns(metrics=wanted)
        after_y = max(place for place, (name, _, _) in enumerate(columns) if name == "y") + 1
        return self._frame(*columns[:2], *columns[after_y:])

    def neighbours(self, node: object, direction: Direction = "both") -> Frame:
        """The nodes that are one edge away."""
        return self.reach(node, direction, depth=1)

    neighbors = neighbours

    def reach(self, node: object, direction: Direction = "out", depth: int | None = None) -> Frame:
        """All that `node` reaches over at most `depth` edges, nearest first."""
        return self._table(self._nodes.graph.reach(self._nodes.index(node), direction, depth))

    def between(self, start: object, end: object) -> Frame:
        """Every node on a walk from `start` to `end`."""
        return self._table(self._nodes.graph.between(self._nodes.index(start), self._nodes.index(end)))

    def roots(self) -> Frame:
        """The nodes that nothing points to, and one of each cycle that nothing else points to."""
        return self._table(self._nodes.graph.roots())

    def why(self, node: object, start: object = None, limit: int = 10) -> Frame:
        """The shortest paths to `node`, from `start` or else from the roots, with a row for each step.

        `mark` says how the edge that leads there differs from a normal dependency, such as `dev`.
        """
        first = None if start is None else self._nodes.index(start)
        paths = self._nodes.graph.why(self._nodes.index(node), first, limit)
        return self._table(
            [row for rows, _ in paths for row in rows],
            before=[
                ("path", "integer", [path for path, (rows, _) in enumerate(paths) for _ in rows]),
                ("step", "integer", [step for rows, _ in paths for step in range(len(rows))]),
                ("mark", "text", [mark for _, marks in paths for mark in [None, *marks]]),
            ],
        )

    def only_through(self, nodes: object) -> Frame:
        """What no root would reach without this node, or without all of these."""
        return self._table(self._nodes.graph.only_through(self._nodes.indexes(nodes)))

    def cycles(self) -> Frame:
        """The nodes that lie on cycles. Those of one `group` all reach each other, and the largest is 0.

        `step` numbers the nodes of one short cycle in each group.
        """
        groups = self._nodes.graph.cycles()
        steps = {row: step for _, example in groups for step, row in enumerate(example)}
        rows = [row for members, _ in groups for row in members]
        return self._table(
            rows,
            before=[
                ("group", "integer", [group for group, (members, _) in enumerate(groups) for _ in members]),
                ("step", "integer", [steps.get(row) for row in rows]),
            ],
        )

    def duplicates(self) -> Frame:
        """The packages that come in several versions: `name`, `version` and `id`."""
        packages = self._nodes.graph.duplicates()
        return self._frame(
            ("name", "text", [name for name, rows, _ in packages for _ in rows]),
            ("version", "text", [version for _, _, versions in packages for version in versions]),
            ("id", "id", self._nodes.ids_of(row for _, rows, _ in packages for row in rows)),
        )

    def _watcher(self) -> Watcher:
        return Watcher(self._progress, self._threads)

    def _frame(self, *columns: _frames.Exported) -> Frame:
        return _frames.make(list(columns), self._library)

    def _table(
        self, rows: list[int] | None = None, of_edges: bool = False, before: Sequence[_frames.Exported] = ()
    ) -> Frame:
        taken = {name for name, _, _ in before}
        # As in `graphmaps table`, an attribute gives way to another column of its name.
        own = [
            (f"attr:{name}" if name in taken else name, kind, values)
            for name, kind, values in self._columns(rows, of_edges)
        ]
        return self._frame(*before, *own)

    def _columns(
        self,
        rows: list[int] | None = None,
        of_edges: bool = False,
        metrics: Sequence[str] = (),
        rules: dict[str, Any] | None = None,
    ) -> list[_frames.Exported]:
        with self._watcher() as watcher:
            columns = self._plain.table(of_edges, rows, list(metrics), rules, watcher)
        return [
            (name, "id", self._nodes.ids_of(array.array("q", values))) if kind == "node" else (name, kind, values)
            for name, kind, values in columns
        ]
