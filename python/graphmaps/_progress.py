"""Showing the progress and the notes of a long job, in a terminal or in a notebook."""

from __future__ import annotations

import html
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from typing_extensions import Self

Progress = bool | Callable[[str, float], object] | None

# A quicker job shows no bar, which would only flash.
PATIENCE_SECONDS = 0.5
# Each update of a notebook is a message to the browser.
SECONDS_BETWEEN_UPDATES = 0.2
BAR_CELLS = 30


def is_in_marimo() -> bool:
    return "marimo" in sys.modules and bool(sys.modules["marimo"].running_in_notebook())


def is_in_jupyter() -> bool:
    return "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


class Watcher:
    """Hears from the compiled module while that works. Leaving its `with` block takes the bar away."""

    def __init__(self, progress: Progress = None, threads: int | None = None) -> None:
        self.threads = threads
        self.notes: list[str] = []
        self._progress = progress
        self._bar: Bar | None = None
        self._due = time.monotonic() + PATIENCE_SECONDS

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        notes = [] if self._progress is False else self.notes
        if self._bar is not None or notes:
            (self._bar or _new_bar(is_asked_for=False)).close(notes)

    def report(self, stage: str, share: float) -> None:
        if not stage or self._progress is False:
            return
        if callable(self._progress):
            self._progress(stage, share)
        elif time.monotonic() >= self._due:
            self._due = time.monotonic() + SECONDS_BETWEEN_UPDATES
            self._bar = self._bar or _new_bar(is_asked_for=self._progress is True)
            self._bar.update(stage, share)


class Bar(Protocol):
    def update(self, stage: str, share: float) -> None: ...
    def close(self, notes: list[str]) -> None: ...


def _new_bar(is_asked_for: bool) -> Bar:
    if is_in_marimo():
        return MarimoBar()
    return JupyterBar() if is_in_jupyter() else TextBar(is_asked_for)


class TextBar:
    """A log gets a line for each stage, and only if it `is_asked_for`."""

    def __init__(self, is_asked_for: bool) -> None:
        self._is_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._is_asked_for = is_asked_for
        self._line = ""

    def update(self, stage: str, share: float) -> None:
        if self._is_terminal:
            line = f"{stage:16} {'#' * round(share * BAR_CELLS):.<{BAR_CELLS}} {share:4.0%}"
            print(f"\r{line:{len(self._line)}}", end="", file=sys.stderr, flush=True)
            self._line = line
        elif self._is_asked_for and stage != self._line:
            print(stage, file=sys.stderr, flush=True)
            self._line = stage

    def close(self, notes: list[str]) -> None:
        if self._is_terminal and self._line:
            print(f"\r{'':{len(self._line)}}\r", end="", file=sys.stderr, flush=True)
        for note in notes:
            print(f"note: {note}", file=sys.stderr)


class JupyterBar:
    def __init__(self) -> None:
        self._output: Any = None

    def update(self, stage: str, share: float) -> None:
        self._show(f'<progress value="{share:.3f}"></progress> {html.escape(stage)}', stage)

    def close(self, notes: list[str]) -> None:
        lines = [f"note: {note}" for note in notes]
        self._show("".join(f'<div style="opacity:0.7">{html.escape(line)}</div>' for line in lines), "\n".join(lines))

    def _show(self, markup: str, text: str) -> None:
        bundle = {"text/html": markup, "text/plain": text}
        if self._output is None:
            self._output = sys.modules["IPython.display"].display(bundle, raw=True, display_id=True)
        else:
            self._output.update(bundle, raw=True)


class MarimoBar:
    def __init__(self) -> None:
        self._context: Any = None
        self._spinner: Any = None

    def update(self, stage: str, share: float) -> None:
        if self._context is None:
            self._context = sys.modules["marimo"].status.spinner(title=stage)
            self._spinner = self._context.__enter__()
        self._spinner.update(title=stage, subtitle=f"{share:.0%}")

    def close(self, notes: list[str]) -> None:
        if self._context is not None:
            self._context.__exit__(None, None, None)
        for note in notes:
            print(f"note: {note}")
