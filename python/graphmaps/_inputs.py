"""From each kind of graph that `Map` takes to the compiled module's."""

from __future__ import annotations

import array
import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _columns, _ids, _native
from ._columns import Column, is_instance, is_table
from ._ids import Ids
from ._progress import Watcher
from .errors import InputError

KINDS = "a path, a table of edges, a list of pairs, a networkx or igraph graph, or a sparse matrix"


@dataclass(frozen=True)
class Input:
    graph: _native.Graph
    ids: Ids
    name: str = "Map"
    # If the input is one already.
    map: _native.Map | None = None
    # No output may replace these.
    files: tuple[Path, ...] = ()


@dataclass(frozen=True)
class Request:
    """The arguments of `Map` that say how to read the graph."""

    nodes: Any = None
    source: object = None
    target: object = None
    id: object = None
    # For `Read` in `options.rs`.
    options: Mapping[str, Any] | None = None

    def read_options(self, **defaults: object) -> dict[str, Any]:
        return {**defaults, **(self.options or {})}


def read(graph: Any, request: Request, watcher: Watcher) -> Input:
    if (request.source is None) != (request.target is None):
        raise InputError("name both the source and the target column, or neither")
    if isinstance(graph, (str, os.PathLike)):
        return _of_path(Path(graph).expanduser(), request, watcher)
    if is_instance(graph, "networkx", "Graph"):
        return _of_networkx(graph, request, watcher)
    if is_instance(graph, "igraph", "Graph"):
        return _of_igraph(graph, request, watcher)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return _of_matrix(graph, request, watcher)
    return _of_tables(_edge_columns(graph, request), request, watcher)


def _of_path(path: Path, request: Request, watcher: Watcher) -> Input:
    options = request.read_options()
    files = []
    if request.source is not None:
        options["columns"] = [str(request.source), str(request.target)]
    if request.id is not None or not isinstance(request.nodes, (str, os.PathLike, type(None))):
        raise InputError("with a file of edges, `nodes` must be a file too, and its column of ids is found by itself")
    if request.nodes is not None:
        files.append(Path(request.nodes).expanduser())
        options["nodes"] = str(files[0])
    graph, stored, name, file = _native.load(path, options, watcher)
    files += [] if file is None else [file]
    return Input(graph, Ids(), name, stored, tuple(file.absolute() for file in files))


def _edge_columns(edges: Any, request: Request) -> list[Column]:
    if is_table(edges):
        columns = _columns.of_table(edges)
        names_ends = request.source is not None or _native.find_ends([column.name for column in columns])
        # It could as well list the neighbours of each node.
        if isinstance(edges, Mapping) and not names_ends:
            raise InputError("a dict is read as columns, so it needs the keys `source` and `target`")
        return _named_index(edges) + columns
    if is_instance(edges, "numpy", "ndarray"):
        if edges.ndim != 2 or edges.shape[1] != 2:
            raise InputError("an array needs two columns of ids; for an adjacency matrix, use scipy.sparse.csr_array")
        return [_columns.of_values("source", edges[:, 0]), _columns.of_values("target", edges[:, 1])]
    if isinstance(edges, bytes) or not isinstance(edges, Iterable):
        raise TypeError(f"a graph must be {KINDS}, not {type(edges).__name__}")
    rows = list(edges)
    if rows and all(isinstance(row, Mapping) for row in rows):
        return _columns.of_rows(rows)
    for number, row in enumerate(rows, 1):
        if not isinstance(row, (tuple, list)) or len(row) not in (2, 3):
            raise InputError(f"edge {number} is {row!r}; expected two ids, and perhaps a weight or a dict")
    extras = [{} if len(row) == 2 else row[2] if isinstance(row[2], Mapping) else {"weight": row[2]} for row in rows]
    ends = [_columns.of_values(name, [row[end] for row in rows]) for end, name in enumerate(["source", "target"])]
    return ends + _columns.of_rows(extras)


def _named_index(table: Any) -> list[Column]:
    """After a `groupby` or a `set_index`, pandas keeps columns there."""
    if not is_instance(table, "pandas", "DataFrame"):
        return []
    named = [(level, name) for level, name in enumerate(table.index.names) if name is not None]
    return [
        _columns.of_values(str(name), table.index.get_level_values(level))
        for level, name in named
        if name not in table.columns
    ]


def _of_tables(edges: list[Column], request: Request, watcher: Watcher) -> Input:
    if len(edges) < 2:
        raise InputError("the table of edges needs a column of sources and one of targets")
    if request.source is not None:
        places = [_place_of(name, edges, "edges") for name in (request.source, request.target)]
    elif (named := _native.find_ends([column.name for column in edges])) is not None:
        places = named
    else:
        places = [0, 1]
        if len(edges) > 2:
            ends_text = f"`{edges[0].name}` and `{edges[1].name}`"
            watcher.notes.append(f"{ends_text} were read as the ends of edges; source= and target= choose others")
    ends = [edges[place] for place in places]
    others = [column.native for place, column in enumerate(edges) if place not in places]
    nodes = _node_columns(request, ends)
    [source, target, *node_ids], ids = _ids.encode(ends + nodes[:1])
    node_table = node_ids + [column.native for column in nodes[1:]]
    return Input(_native.Graph.of_tables([source, target, *others], node_table, request.read_options(), watcher), ids)


def _node_columns(request: Request, ends: list[Column]) -> list[Column]:
    """The first has the ids."""
    table = request.nodes
    if table is None:
        return []
    if isinstance(table, (str, os.PathLike)):
        raise InputError("`nodes` can be a file only if the edges are one too")
    if isinstance(table, Mapping) and table and all(isinstance(row, Mapping) for row in table.values()):
        return [_columns.of_values("id", list(table)), *_columns.of_rows(list(table.values()))]
    if is_table(table):
        columns = _named_index(table) + _columns.of_table(table)
    elif isinstance(table, list) and table and all(isinstance(row, Mapping) for row in table):
        columns = _columns.of_rows(table)
    else:
        return [_columns.of_values("id", table)]

    candidates = list(columns)
    if is_instance(table, "pandas", "DataFrame") and (table.index.nlevels > 1 or table.index.name is None):
        candidates.append(_columns.of_values("index", table.index.to_flat_index()))
    place: int | None
    if request.id is not None:
        place = _place_of(request.id, candidates, "nodes")
    else:
        place = _native.find_ids([column.native for column in candidates], [column.native for column in ends])
    if place is None:
        raise InputError("no column of the table of nodes has the ids that the edges use; name it with id=")
    return [candidates[place], *columns[:place], *columns[place + 1 :]]


def _place_of(name: object, columns: list[Column], table: str) -> int:
    names = [column.name for column in columns]
    if str(name) not in names:
        raise InputError(f"the table of {table} has no column `{name}`; it has {', '.join(names)}")
    return names.index(str(name))


def _of_networkx(graph: Any, request: Request, watcher: Watcher) -> Input:
    _refuse_columns(request, "a networkx graph")
    row_of = {node: row for row, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = [array.array("q", [row_of[edge[end]] for edge in edges]).tobytes() for end in (0, 1)]
    nodes = [_columns.of_values("id", list(graph)), *_columns.of_rows(list(graph.nodes.values()))]
    options = request.read_options(directed=graph.is_directed())
    return _of_numbered(ends, _columns.of_rows([edge[2] for edge in edges]), nodes, options, watcher, graph.name)


def _of_igraph(graph: Any, request: Request, watcher: Watcher) -> Input:
    _refuse_columns(request, "an igraph graph")
    pairs = graph.get_edgelist()
    ends = [array.array("q", [pair[end] for pair in pairs]).tobytes() for end in (0, 1)]
    attributes = {name: graph.vs[name] for name in graph.vs.attributes()}
    # igraph itself finds vertices by these. `Graph.from_networkx` keeps the ids in the second.
    key = next((name for name in ("name", "_nx_name") if _are_distinct(attributes.get(name))), None)
    ids = attributes.pop(key) if key else range(graph.vcount())
    nodes = [_columns.of_values("id", ids), *_columns.of_table(attributes)]
    others = _columns.of_table({name: graph.es[name] for name in graph.es.attributes()})
    name = graph["name"] if "name" in graph.attributes() else ""
    return _of_numbered(ends, others, nodes, request.read_options(directed=graph.is_directed()), watcher, name)


def _are_distinct(names: list[Any] | None) -> bool:
    try:
        return names is not None and len(set(names) - {None}) == len(names)
    except TypeError:
        return False


def _of_matrix(matrix: Any, request: Request, watcher: Watcher) -> Input:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, and this has the shape {matrix.shape}")
    count = matrix.shape[0]
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    is_symmetric = (matrix != matrix.T).nnz == 0
    options = request.read_options(directed=not is_symmetric)
    # A symmetric matrix has each undirected edge twice.
    cells = (sys.modules["scipy.sparse"].triu(matrix) if is_symmetric and not options["directed"] else matrix).tocoo()
    weights = [] if (cells.data == 1).all() else [_columns.of_values("weight", cells.data)]

    numbers = _columns.of_values("id", range(count))
    if request.nodes is None:
        nodes = [numbers]
    elif is_table(request.nodes) and request.id is None:
        nodes = [numbers, *_named_index(request.nodes), *_columns.of_table(request.nodes)]
    else:
        nodes = _node_columns(request, [])
    if any(len(column.native) != count for column in nodes):
        raise InputError(f"`nodes` needs a row for each of the {count} rows of the matrix")
    ends = [numbers.astype("int64").tobytes() for numbers in (cells.row, cells.col)]
    return _of_numbered(ends, weights, nodes, options, watcher)


def _of_numbered(
    ends: list[bytes],
    others: list[Column],
    nodes: list[Column],
    options: dict[str, Any],
    watcher: Watcher,
    name: object = "",
) -> Input:
    """The `ends` are rows of `nodes`."""
    edges = [_native.Column.of_array(end, "node", rows) for end, rows in zip(("source", "target"), ends, strict=True)]
    node_ids, ids = _ids.encode(nodes[:1])
    edges += [column.native for column in others]
    graph = _native.Graph.of_tables(edges, node_ids + [column.native for column in nodes[1:]], options, watcher)
    return Input(graph, ids, str(name or "Map"))


def _refuse_columns(request: Request, kind: str) -> None:
    if any(given is not None for given in (request.nodes, request.source, request.id)):
        raise InputError(f"{kind} has its own nodes and ends; leave out nodes=, source=, target= and id=")
