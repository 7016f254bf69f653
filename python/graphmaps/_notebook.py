"""What a map puts into a cell: a picture, which the notebook's file keeps, and the widget, which then hides that.

They are two outputs. In one, a front end would choose the widget even when no kernel is there to serve it.
"""

from __future__ import annotations

import base64
import html
import importlib.util
import sys
from typing import TYPE_CHECKING, Any

from ._progress import is_in_jupyter

if TYPE_CHECKING:
    from ._map import Map
    from ._widget import MapWidget

# That of a cell in a laptop's browser.
PICTURE_WIDTH = 960
ADVICE = "To browse the map here, install anywidget: pip install anywidget"


def has_anywidget() -> bool:
    return importlib.util.find_spec("anywidget") is not None


def new_widget(owner: Map) -> MapWidget:
    if not has_anywidget():
        raise ImportError(ADVICE)
    from ._widget import MapWidget

    return MapWidget(owner)


def display(owner: Map) -> None:
    if not is_in_jupyter():
        print(repr(owner))
        return
    show = sys.modules["IPython.display"].display
    show(_picture(owner), raw=True)
    if has_anywidget():
        show({"text/plain": "Run this cell to browse the map.", **_widget_view(owner)}, raw=True)


def bundle(owner: Map) -> dict[str, Any]:
    return {**_picture(owner), **(_widget_view(owner) if has_anywidget() else {})}


def for_marimo(owner: Map) -> object:
    return owner.widget if has_anywidget() else sys.modules["marimo"].Html(_picture(owner)["text/html"])


def _widget_view(owner: Map) -> dict[str, Any]:
    view = {"version_major": 2, "version_minor": 1, "model_id": owner.widget.model_id}
    return {"application/vnd.jupyter.widget-view+json": view}


def _picture(owner: Map) -> dict[str, Any]:
    has_key = bool(owner._style.options.keys() & {"color", "size", "edge_color", "edge_width"})
    view = owner._view({"pixels": [PICTURE_WIDTH, owner._height], "legend": has_key})
    with owner._watcher() as watcher:
        jpeg = base64.b64encode(owner._styled.preview(view, watcher)).decode()
    description = html.escape(repr(owner))
    markup = f'<img class="{owner._picture_class}" alt="{description}" src="data:image/jpeg;base64,{jpeg}">'
    advice = "" if has_anywidget() else f"<p>{ADVICE}</p>"
    # Not every viewer of notebooks shows markup.
    return {"text/plain": repr(owner), "text/html": markup + advice, "image/jpeg": jpeg}
