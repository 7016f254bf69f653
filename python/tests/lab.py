"""A real JupyterLab on loopback, and headless Chromium to drive it. The benchmark uses these too."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Frame, Locator, Page, sync_playwright

PATIENCE_SECONDS = 120


@contextmanager
def chromium() -> Iterator[Browser]:
    found = (shutil.which(name) for name in ("chromium", "chromium-browser", "google-chrome"))
    program = os.environ.get("CHROMIUM") or next(filter(None, found), None)
    assert program, "chromium is not on the path; install it, or set CHROMIUM"
    with sync_playwright() as playwright:
        # ipysigma needs WebGL, and pyvis asks other hosts for files that it can do without.
        flags = [
            "--disable-quic",
            "--disable-gpu",
            "--enable-unsafe-swiftshader",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ]
        yield playwright.chromium.launch(executable_path=program, args=flags)


@contextmanager
def server(folder: Path, *command: str, **variables: str) -> Iterator[str]:
    """Runs a Python module with `--port`, and gives its address once it listens."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with (
        open(folder / "server.log", "w", encoding="utf-8") as log,
        subprocess.Popen(
            [sys.executable, "-m", *command, f"--port={port}"],
            cwd=folder,
            env={**os.environ, **variables},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        ) as process,
    ):
        try:
            deadline = time.monotonic() + PATIENCE_SECONDS
            while not is_listening(port):
                assert process.poll() is None and time.monotonic() < deadline, Path(log.name).read_text("utf-8")
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Lab:
    def __init__(self, address: str, token: str, folder: Path, browser: Browser) -> None:
        self.address, self.token, self.folder, self.browser = address, token, folder, browser

    def create(self, name: str, *cells: str, height: int = 1800) -> "Notebook":
        code = [{"cell_type": "code", "source": source, "metadata": {}, "outputs": []} for source in cells]
        content = {
            "cells": [{**cell, "execution_count": None} for cell in code],
            "metadata": {"kernelspec": {"name": "python3", "display_name": "Python 3"}},
            "nbformat": 4,
            "nbformat_minor": 4,
        }
        (self.folder / name).write_text(json.dumps(content), encoding="utf-8")
        return self.open(name, height)

    def open(self, name: str, height: int = 1800) -> "Notebook":
        page = self.browser.new_page(viewport={"width": 1280, "height": height})
        page.set_default_timeout(PATIENCE_SECONDS * 1000)
        notebook = Notebook(page, self.folder / name)
        page.goto(f"{self.address}/doc/workspaces/{secrets.token_hex(4)}/tree/{name}?token={self.token}")
        page.wait_for_function(f"{KERNEL}?.status === 'idle'")
        if page.evaluate("!jupyterapp.shell.leftCollapsed"):
            notebook.command("application:toggle-left-area")
        return notebook


KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"


class Notebook:
    def __init__(self, page: Page, path: Path) -> None:
        self.page, self.path = page, path
        self.errors: list[str] = []
        self.received_bytes = 0
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("websocket", lambda channel: channel.on("framereceived", self._count))

    def _count(self, payload: str | bytes) -> None:
        self.received_bytes += len(payload)

    def command(self, name: str) -> None:
        self.page.evaluate("async name => void (await jupyterapp.commands.execute(name))", name)

    def run(self, cell: int) -> None:
        self.page.evaluate("cell => { jupyterapp.shell.currentWidget.content.activeCellIndex = cell }", cell)
        self.command("notebook:run-cell")

    def execute(self, code: str, expression: str = "None") -> Any:
        """Runs `code` in the kernel, outside any cell, and returns the value of `expression` by way of JSON."""
        request = {
            "code": code,
            "user_expressions": {"value": f"__import__('json').dumps({expression}).encode().hex()"},
        }
        reply = self.page.evaluate(f"async request => (await {KERNEL}.requestExecute(request).done).content", request)
        value = reply.get("user_expressions", {}).get("value", reply)
        assert value["status"] == "ok", value
        return json.loads(bytes.fromhex(value["data"]["text/plain"].strip("'")))

    def cell(self, number: int) -> Locator:
        return self.page.locator(".jp-Cell").nth(number)

    def close(self) -> None:
        self.page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
        self.page.close()


@contextmanager
def jupyterlab(folder: Path, browser: Browser) -> Iterator[Lab]:
    token = secrets.token_hex(16)
    flags = [
        "--no-browser",
        "--ip=127.0.0.1",
        "--expose-app-in-browser",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        f"--IdentityProvider.token={token}",
        *(["--allow-root"] if os.geteuid() == 0 else []),
    ]
    settings = folder / "settings" / "@jupyterlab" / "apputils-extension"
    settings.mkdir(parents=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}', encoding="utf-8")
    homes = {name: str(folder / "home") for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR")}
    with server(folder, "jupyterlab", *flags, JUPYTERLAB_SETTINGS_DIR=str(folder / "settings"), **homes) as address:
        yield Lab(address, token, folder, browser)


def drawn_map(cell: Locator) -> Frame:
    """The page in `cell`, once that is the only one there and has come to rest."""
    cell.locator("iframe[style*='opacity: 1']").first.scroll_into_view_if_needed()
    cell.locator("iframe").nth(1).wait_for(state="detached")
    frame = cell.locator("iframe").element_handle().content_frame()
    assert frame is not None
    frame.evaluate("window.busyAt = performance.now()")
    frame.wait_for_function("""() => {
      if (document.querySelector("canvas").ariaBusy !== "false") busyAt = performance.now();
      return performance.now() - busyAt > 250;
    }""")
    return frame
