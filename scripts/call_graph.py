#!/usr/bin/env python3
"""Write a weighted call graph of Python's standard library at work, for the guide's case study.

scripts/call_graph.py calls.csv
"""

import argparse
import ast
import asyncio
import configparser
import csv
import difflib
import email
import inspect
import io
import logging
import pydoc
import sys
import tarfile
import unittest
import xml.dom.minidom
import zipfile
from collections import Counter
from types import FrameType


def work() -> None:
    source = inspect.getsource(configparser)
    rewritten = ast.unparse(ast.parse(source))
    table = difflib.HtmlDiff().make_table(source.splitlines()[:120], rewritten.splitlines()[:120])
    xml.dom.minidom.parseString(table.replace("&nbsp;", " ")).toprettyxml()
    pydoc.HTMLDoc().docmodule(logging)
    email.message_from_string("From: A <a@example.org>\nSubject: hi\n\n" + source).as_string()
    configparser.ConfigParser().read_string("[a]\nb = 1\n")
    argparse.ArgumentParser().format_help()
    asyncio.run(asyncio.sleep(0.01))
    with tarfile.open(fileobj=io.BytesIO(), mode="w:gz") as tar, zipfile.ZipFile(io.BytesIO(), "w") as archive:
        tar.add(argparse.__file__)
        archive.write(argparse.__file__)
    unittest.TextTestRunner(io.StringIO()).run(unittest.FunctionTestCase(lambda: None))


def name(frame: FrameType) -> str:
    return f"{frame.f_globals.get('__name__')}.{frame.f_code.co_qualname.split('.<locals>')[0]}"


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    calls: Counter[tuple[str, str]] = Counter()

    def record(frame: FrameType, event: str, _: object) -> None:
        if event == "call" and frame.f_back:
            calls[name(frame.f_back), name(frame)] += 1

    sys.setprofile(record)
    work()
    sys.setprofile(None)
    with open(sys.argv[1], "w", newline="", encoding="utf-8") as out:
        csv.writer(out).writerows([("caller", "callee", "weight"), *((a, b, count) for (a, b), count in calls.items())])


if __name__ == "__main__":
    main()
