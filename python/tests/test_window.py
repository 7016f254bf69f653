"""The real window, under Xvfb."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest
from graphmaps import GraphicsError
from PIL import ImageGrab


@pytest.fixture
def display(monkeypatch, tmp_path):
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        monkeypatch.setenv("DISPLAY", f":{server.stdout.readline().strip()}")
        monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
        for folder in ("XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"):
            monkeypatch.setenv(folder, str(tmp_path / "home"))
        yield
        server.terminate()


def wait_for(attempt):
    deadline = time.monotonic() + 90
    while not (found := attempt()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return found


def windows_called(name):
    return subprocess.run(["xdotool", "search", "--name", name], capture_output=True, text=True, check=False).stdout


def colors_on_the_screen():
    return {color for _, color in ImageGrab.grab(xdisplay=os.environ["DISPLAY"]).getcolors(1280 * 800)}


def test_show_returns_while_the_window_has_the_style_and_the_selection(small, display, monkeypatch, tmp_path):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    small.style(color={"a": "#1b9e77"})
    small.select("a")
    window = small.show()
    try:
        wait_for(lambda: windows_called("^a .*Map"))
        wait_for(lambda: (0x1B, 0x9E, 0x77) in colors_on_the_screen())
        assert window.poll() is None and not list((tmp_path / "scratch").iterdir())
    finally:
        window.kill()


def test_the_command_opens_the_example(display):
    with subprocess.Popen([Path(sys.executable).with_name("graphmaps"), "example:"]) as window:
        try:
            wait_for(lambda: windows_called("Debian packages"))
            wait_for(lambda: len(colors_on_the_screen()) > 5000)
        finally:
            window.kill()


def test_without_a_display_show_says_so(small, monkeypatch, capsys):
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.delenv("DISPLAY", raising=False)
    with pytest.raises(GraphicsError, match="no display"):
        small.show()
    monkeypatch.setenv("DISPLAY", ":none")
    assert small.show().wait() == 1
    assert "cannot open a window" in wait_for(lambda: capsys.readouterr().err)
