"""The map of a graph."""

from __future__ import annotations

import os
import subprocess
import uuid
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from . import _columns, _frames, _inputs, _native, _notebook, _window
from ._diff import Diff
from ._ids import Ids
from ._nodes import Nodes
from ._progress import Progress
from ._questions import Direction, FilterOptions, Frame, Questions, as_list, rules_of
from ._style import Style, StyleOptions
from .errors import InputError

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._widget import MapWidget

PathLike = str | os.PathLike[str]
# The attribute that marks the nodes which a filter is to keep.
KEPT = "kept by graphmaps"
# What these kinds of picture cannot show of a style.
UNSUITED = {"diagram": ["size", "edge_color", "edge_width"], "full": ["size", "label"], "whole": ["edge_width"]}


class ReadOptions(TypedDict, total=False):
    directed: bool | None
    reverse: bool
    date_order: Literal["dmy", "mdy"]
    format: str
    encoding: str
    delimiter: str
    header: bool
    sheet: str


class BuildOptions(TypedDict, total=False):
    layout: str
    rank: str
    regions: str
    seed: int
    spread: bool
    bundling: float
    node_quota: int
    rail_quota: int


class MapOptions(StyleOptions, ReadOptions, BuildOptions, total=False):
    pass


class ViewOptions(TypedDict, total=False):
    title: str
    select: object
    ask: Literal["why", "only_through", "cycles", "duplicates"]
    depth: int
    direction: Direction
    focus: object
    zoom: float
    center: tuple[float, float]


class PictureOptions(ViewOptions, total=False):
    scale: float
    legend: bool
    whole: bool
    full: bool
    diagram: bool
    unfold: list[str]


class Map(Questions):
    """A graph, laid out as a map. In a notebook it shows itself.

    Args:
        graph: A path, a table of edges, a list of pairs, a networkx or igraph graph, or a sparse matrix.
        nodes: A table with a row for each node.
        source: The column that holds the start of each edge. By default its name tells, or else it is the first.
        target: Likewise for the end.
        id: The column of `nodes` that holds the ids. By default it is the one that matches the edges best.
        like: An earlier map, whose nodes stay where they are in it.
        title: For the window and the page.
        height: In pixels, of the map in a notebook.
        frames: The library of the results. By default it is the first that is installed.
        progress: False for silence, True for progress in a log too, or a function of the stage and its share.
        threads: By default there is one for each core.
        **options: Those of `style`, and the flags of `graphmaps build`, such as `layout`, `regions` or `directed`.
    """

    def __init__(
        self,
        graph: object,
        nodes: object = None,
        *,
        source: object = None,
        target: object = None,
        id: object = None,
        like: Map | None = None,
        title: str | None = None,
        height: int = 600,
        frames: _frames.Library | None = None,
        progress: Progress = None,
        threads: int | None = None,
        **options: Unpack[MapOptions],
    ) -> None:
        for name in options.keys() - MapOptions.__annotations__.keys():
            raise TypeError(f"Map() got an unexpected keyword argument '{name}'")
        read, build, style = (_only(options, kind) for kind in (ReadOptions, BuildOptions, StyleOptions))
        # As a style, labels would take a second build.
        if isinstance(style.get("label"), str):
            read["label"] = style.pop("label")
        self._library = _frames.choose(frames)
        self._progress = progress
        self._threads = threads
        self._height = height
        with self._watcher() as watcher:
            given = _inputs.read(graph, _inputs.Request(nodes, source, target, id, read), watcher)
            found = Nodes(given.graph, given.ids)
            first_style = Style().changed(style, found)
            if given.map is None or build or like is not None:
                native = _native.Map.build(given.graph, build, None if like is None else like._plain, watcher)
            else:
                native = given.map
        self._start(native, found.ids, title or given.name, given.files)
        #: What reading and building had to say.
        self.notes: list[str] = watcher.notes
        self._set_style(first_style)

    def _start(self, native: _native.Map, ids: Ids, name: str, files: tuple[Path, ...]) -> None:
        self._plain = self._styled = native
        self._nodes = Nodes(native.graph(), ids)
        self._name = name
        self._files = list(files)
        self._style = Style()
        self._selected: list[int] = []
        self._listeners: list[Callable[[Frame], object]] = []
        self._widget: MapWidget | None = None
        # By this, the widget finds the pictures that stand in for it.
        self._picture_class = f"graphmaps-{uuid.uuid4().hex}"

    def _derived(self, native: _native.Map, ids: Ids, name: str) -> Map:
        """Another map with the same settings."""
        other = object.__new__(type(self))
        other.__dict__.update(self.__dict__, notes=[])
        other._start(native, ids, name, tuple(self._files))
        return other

    def __repr__(self) -> str:
        graph = self._nodes.graph
        name = "" if self._name == "Map" else f" {self._name!r}"
        return f"<graphmaps.Map{name}: {_counted(graph.node_count, 'node')}, {_counted(graph.edge_count, 'edge')}>"

    def table(self, *, edges: bool = False, metrics: str | Iterable[str] = (), **rules: Unpack[FilterOptions]) -> Frame:
        """`nodes` or `edges`, with more `metrics`, and with only the rows that the `rules` of `filter` leave."""
        return self._frame(*self._columns(None, edges, as_list(metrics), rules_of(rules)))

    def filter(self, nodes: object = None, **rules: Unpack[FilterOptions]) -> Map:
        """A new map of these `nodes`, or of what the `rules` leave. Nothing moves, but it takes a build.

        Rules are as on the command line: `m.filter(where="attr:size>100", hide=["libc6", "region:Perl"])`.
        """
        native, wanted = self._styled, rules_of(rules)
        if nodes is not None:
            kept = set(self._nodes.indexes(nodes))
            if not kept:
                raise InputError("the filter would leave no node")
            marks = [True if row in kept else None for row in range(self._nodes.graph.node_count)]
            native = native.with_attributes([_columns.of_values(KEPT, marks).native], [])
            wanted["where"] = [*wanted.get("where", []), f"attr:{KEPT}"]
        with self._watcher() as watcher:
            native = native.filtered(wanted, watcher)
        if nodes is not None:
            native = native.with_attributes([_columns.of_values(KEPT, [None] * native.graph().node_count).native], [])
        part = self._derived(native, self._nodes.ids, self._name)
        part._style = self._style.of_columns()
        part.notes = watcher.notes
        return part

    def diff(
        self,
        new: object,
        nodes: object = None,
        *,
        source: object = None,
        target: object = None,
        id: object = None,
        **options: Unpack[ReadOptions],
    ) -> Diff:
        """What has changed from this graph to a `new` one, which is a map or anything that `Map` takes."""
        if isinstance(new, Map):
            return Diff(self, _inputs.Input(new._nodes.graph, new._nodes.ids, new._name))
        with self._watcher() as watcher:
            return Diff(self, _inputs.read(new, _inputs.Request(nodes, source, target, id, options), watcher))

    def style(self, **options: Unpack[StyleOptions]) -> None:
        """Changes what is named, here and in any cell that shows the map. Nothing moves, and `None` resets an option.

        `color`, `size` and `label` each take the name of a column or a metric, a dict by id, a sequence in the order of
        `nodes`, or a function of the id. For `edge_color` and `edge_width`, the source and the target stand for the id.
        """
        self._set_style(self._style.changed(options, self._nodes))

    def _set_style(self, style: Style) -> None:
        """On an error, all stays as it was."""
        styled = self._styled if style.added == self._style.added else style.applied_to(self._plain)
        with self._watcher() as watcher:
            if self._widget is not None:
                self._widget.restyle(styled, {**style.options, "title": self._name}, watcher)
            elif style.options:
                styled.check_view(style.options, watcher)
        self._style, self._styled = style, styled

    @property
    def selection(self) -> Frame:
        """The rows of `nodes` that are selected, by `select` or by a click, a region or a lasso in a notebook."""
        return self._table(self._selected)

    def select(self, nodes: object = None) -> None:
        """Selects one node, several, those of a frame or a mask, or none. The view stays where it is."""
        self._selected = self._nodes.indexes(nodes)
        if self._widget is not None:
            self._widget.show_selection()

    def on_select(self, listener: Callable[[Frame], object]) -> None:
        """Has `listener` called with the `selection` whenever the reader changes that in a notebook."""
        self._listeners.append(listener)

    def _take_pick(self, rows: list[int]) -> None:
        self._selected = rows
        for listener in self._listeners:
            listener(self.selection)

    def show(self) -> subprocess.Popen[bytes]:
        """Opens the desktop window with this style and selection, and returns its process at once."""
        with self._watcher() as watcher:
            return _window.start(self._styled, self._name, self._view({}), watcher)

    def save(self, path: PathLike) -> None:
        """Writes a `.gmap`, which `Map` and the viewer open at once. It holds no style, and its ids are texts."""
        with self._watcher() as watcher:
            self._plain.save(Path(path).expanduser(), self._files, watcher)

    def publish(self, path: PathLike, *, attributes: bool = True, **options: Unpack[ViewOptions]) -> None:
        """Writes a web page: one file for a name in `.html`, or else the folder of a site."""
        view = self._view({"title": self._name, "attributes": attributes, **options})
        with self._watcher() as watcher:
            self._styled.publish(Path(path).expanduser(), self._files, view, watcher)

    def render(
        self, path: PathLike, *, width: int = 1280, height: int = 800, **options: Unpack[PictureOptions]
    ) -> None:
        """Draws a view as SVG, PDF or PNG. The `options` are the flags of `graphmaps render`."""
        view = self._view({"pixels": [width, height], **options})
        if Path(path).suffix.lower() == ".png":
            _window.prepare_for_graphics()
        with self._watcher() as watcher:
            self._styled.render(Path(path).expanduser(), self._files, view, watcher)

    def _view(self, options: dict[str, Any]) -> dict[str, Any]:
        """For `View` in `options.rs`. Unless the `options` say otherwise, it is what a notebook shows."""
        unsuited = {channel for kind, channels in UNSUITED.items() if options.get(kind) for channel in channels}
        view = {name: value for name, value in self._style.options.items() if name not in unsuited} | options
        if "select" in options:
            view["select"] = self._nodes.indexes(options["select"])
        else:
            view["select"] = self._selected
            view["group"] = len(self._selected) > 1 and not options.keys() & {"ask", "depth", "direction"}
        if options.get("focus") is not None:
            view["focus"] = self._nodes.index(options["focus"])
        return view

    @property
    def widget(self) -> MapWidget:
        """What a cell shows, for a layout of ipywidgets or for `marimo.ui.anywidget`."""
        if self._widget is None:
            self._widget = _notebook.new_widget(self)
        return self._widget

    def close(self) -> None:
        """Ends the map in all cells. Until then the notebook keeps it in memory, even if no name refers to it."""
        if self._widget is not None:
            self._widget.close()
            self._widget = None

    def _ipython_display_(self) -> None:
        _notebook.display(self)

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return _notebook.bundle(self)

    def _display_(self) -> object:
        """For marimo."""
        return _notebook.for_marimo(self)


def _only(options: Any, kind: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if name in kind.__annotations__ and value is not None}


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
