"""The host of the page in a cell. `widget.js` puts that into a frame, and passes its messages on to here.

The page, its chunks and the selection travel as messages. As traits, they would be saved in the notebook's file.
"""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import anywidget
import traitlets

from . import _native
from ._progress import Watcher
from .errors import Error

if TYPE_CHECKING:
    from ._map import Map


class MapWidget(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("widget.js").read_text(encoding="utf-8")

    height = traitlets.Int().tag(sync=True)
    # That of the pictures which stand in for it.
    picture_class = traitlets.Unicode().tag(sync=True)
    # These rise with each new style, and with each new selection.
    page_number = traitlets.Int(0).tag(sync=True)
    selection_number = traitlets.Int(0).tag(sync=True)
    # The reader's last pick. It is a trait, since marimo runs cells again only for those.
    picked = traitlets.Dict().tag(sync=True)

    def __init__(self, owner: Map) -> None:
        with owner._watcher() as watcher:
            page = _native.Page(owner._styled, {**owner._style.options, "title": owner._name}, None, watcher)
        super().__init__(height=owner._height, picture_class=owner._picture_class)
        self._owner = owner
        # By number. The one before the last is on the screen until the last has been drawn.
        # It is replaced and never changed, as JupyterLab can have messages handled on another thread.
        self._pages = {0: page}
        self._last_pick: dict[str, Any] | None = None
        self.on_msg(self._answer)
        self.observe(self._take_pick, "picked")

    def restyle(self, styled: _native.Map, view: dict[str, Any], watcher: Watcher) -> None:
        number = self.page_number
        page = _native.Page(styled, view, self._pages[number], watcher)
        self._pages = {number: self._pages[number], number + 1: page}
        self.page_number = number + 1

    def show_selection(self) -> None:
        self._last_pick = None
        self.selection_number += 1

    def _take_pick(self, change: Any) -> None:
        pick = change["new"]
        page = self._pages.get(pick.get("page"))
        if page is not None:
            rows = page.picked(json.dumps(pick["what"]))
            # Only the kernel knows what is in a lasso. Anything else, the page has shown already.
            self._last_pick = None if "ring" in pick["what"] else pick
            try:
                self._owner._take_pick(rows)
            finally:
                self.selection_number += 1

    def _answer(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        reply = {"view": request["view"], "request": request["request"]}
        try:
            reply["answer"] = self._answer_to(request)
        except (Error, OSError) as error:
            reply["error"] = str(error)
        self.send(reply)

    def _answer_to(self, request: dict[str, Any]) -> object:
        pages = self._pages
        if request["wants"] == "page":
            return {"number": max(pages), "html": pages[max(pages)].html}
        page = pages.get(request["page"])
        if page is None:
            return None
        if request["wants"] == "chunk":
            return page.chunk(request["name"])
        rows, pick = self._owner._selected, self._last_pick
        # A region stays a region, unless another page numbers them in another way.
        if pick is not None and page.picked(json.dumps(pick["what"])) == rows:
            return {"selected": pick["what"], "frame": pick["frame"]}
        return {"selected": json.loads(page.selecting(rows))}
