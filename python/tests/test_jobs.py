"""A long job leaves Python running, says how far it is, and can be stopped."""

import multiprocessing
import os
import pty
import signal
import subprocess
import sys
import threading

import graphmaps
import numpy as np
import pytest
from graphmaps import Map, _native


def random_edges(nodes):
    return np.random.default_rng(1).integers(nodes, size=(3 * nodes, 2))


def test_other_threads_run_during_a_build():
    turns, seen, is_done = [0], {}, threading.Event()

    def count():
        while not is_done.wait(0.001):
            turns[0] += 1

    # With so long an interval, the other thread runs only if the GIL is given up.
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    threading.Thread(target=count).start()
    try:
        Map(random_edges(10_000), progress=lambda stage, share: seen.update({stage: (turns[0], share)}))
    finally:
        is_done.set()
        sys.setswitchinterval(usual)
    counts = [count for count, _ in seen.values()]
    assert len(seen) >= 3 and counts[-1] > counts[0] + 20
    assert all(0 <= share <= 1 for _, share in seen.values())


def test_a_terminal_shows_a_bar_and_ctrl_c_stops_the_build():
    code = """
import graphmaps, numpy
try:
    graphmaps.Map(numpy.random.default_rng(1).integers(400_000, size=(2_000_000, 2)))
except KeyboardInterrupt:
    print("stopped, and then", graphmaps.Map([(1, 2)], progress=False))
"""
    ours, theirs = pty.openpty()
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(
        [sys.executable, "-c", code],
        stdout=subprocess.PIPE,
        stderr=theirs,
        text=True,
        preexec_fn=restore,  # noqa: PLW1509
    ) as process:
        os.close(theirs)
        shown = b""
        while b"%" not in shown:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        assert process.stdout.read() == "stopped, and then <graphmaps.Map: 2 nodes, 1 edge>\n"
    os.close(ours)


def test_an_error_of_the_listener_cancels_the_build():
    stages = []

    def refuse(stage, _):
        stages.append(stage)
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        Map(random_edges(10_000), progress=refuse)
    assert len(stages) == 1


def test_notes_are_printed_unless_silence_is_asked_for(capsys):
    edges = [("a", "b"), ("c", None)]
    Map(edges, progress=False)
    assert capsys.readouterr().err == ""
    Map(edges)
    assert "note: the table of edges: rows that lack an end" in capsys.readouterr().err


def test_a_panic_is_an_exception(small):
    with pytest.raises(graphmaps.InternalError, match="on purpose"):
        _native.panic_in_a_job()
    assert len(small.nodes) == 4


def count_nodes(nodes):
    return len(Map(random_edges(nodes), progress=False).nodes)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_process_can_build():
    expected = count_nodes(500)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count_nodes, [500]).get(timeout=120) == expected
