"""The desktop window. It runs in a process of its own, since it needs a main thread and must not block the prompt."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import IO, Any

from . import _native
from ._progress import Watcher
from .errors import Error, GraphicsError

MAP_FILE = "map.gmap"
VIEW_FILE = "view.json"


def prepare_for_graphics() -> None:
    """Without this variable, Mesa prints an error although all works."""
    if sys.platform == "linux" and not os.path.isabs(os.environ.get("XDG_RUNTIME_DIR", "")):
        os.environ["XDG_RUNTIME_DIR"] = f"/run/user/{os.getuid()}"


def start(native: _native.Map, name: str, view: dict[str, Any], watcher: Watcher) -> subprocess.Popen[bytes]:
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise GraphicsError(
            "cannot open a window, as there is no display. Set DISPLAY or WAYLAND_DISPLAY. "
            "A notebook, `render` and `publish` need none."
        )
    folder = Path(tempfile.mkdtemp(prefix="graphmaps-"))
    try:
        native.save(folder / MAP_FILE, [], watcher)
        (folder / VIEW_FILE).write_text(json.dumps({"name": name, "view": view}), encoding="utf-8")
        # It imports this very package, even if that was found through a changed `sys.path`.
        code = "import sys; sys.path[0] = sys.argv[1]; from graphmaps._window import run; sys.exit(run(sys.argv[2]))"
        messages = tempfile.TemporaryFile()  # noqa: SIM115
        # In a session of its own, a Ctrl+C at the prompt does not close it.
        process = subprocess.Popen(
            [sys.executable, "-c", code, str(Path(__file__).parent.parent), str(folder)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=messages,
            start_new_session=True,
        )
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    threading.Thread(target=_tell_of_failure, args=(process, messages, folder), daemon=True).start()
    return process


def _tell_of_failure(process: subprocess.Popen[bytes], messages: IO[bytes], folder: Path) -> None:
    with messages:
        if process.wait() > 0:
            messages.seek(0)
            print(messages.read().decode(errors="replace").strip(), file=sys.stderr)
    shutil.rmtree(folder, ignore_errors=True)


def run(folder: str) -> int:
    """The other process. It removes `folder`, since it can outlive the one that has made that."""
    prepare_for_graphics()
    try:
        request = json.loads(Path(folder, VIEW_FILE).read_text(encoding="utf-8"))
        _, native, _, _ = _native.load(Path(folder, MAP_FILE), {}, Watcher(progress=False))
        # The open file stays readable. Windows refuses this, and gets another try below.
        shutil.rmtree(folder, ignore_errors=True)
        if native is not None:
            native.show(request["name"], request["view"])
    except (Error, OSError) as error:
        print(f"graphmaps: {error}", file=sys.stderr)
        return 1
    finally:
        native = None
        shutil.rmtree(folder, ignore_errors=True)
    return 0
