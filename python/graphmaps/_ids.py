"""The compiled module knows a node by a text. These are the user's own ids that such texts stand for."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native
from ._columns import Column, is_instance, is_missing, of_texts, text_of
from .errors import InputError


@dataclass(frozen=True)
class Ids:
    """Texts and integers need no table, so millions of them cost nothing here."""

    kind: Literal["text", "integer", "object"] = "text"
    texts: dict[Hashable, str] = field(default_factory=dict)
    objects: dict[str, Hashable] = field(default_factory=dict)

    def originals(self, texts: list[str]) -> list[Any]:
        if self.kind == "integer":
            return list(map(int, texts))
        return [self.objects.get(text, text) for text in texts] if self.objects else texts

    def text(self, node: object) -> str | None:
        """Nothing if it can be no id. Where ids are read from a file, the number 7 will do for the text "7"."""
        if self.kind == "object":
            try:
                return self.texts.get(node)
            except TypeError:
                return None
        return text_of(node)


def encode(columns: list[Column]) -> tuple[list[_native.Column], Ids]:
    """The `columns` of ids as the compiled module takes them, in which equal objects have equal texts."""
    kinds = {column.kind for column in columns if len(column.native)}
    # In pandas, one missing value turns a column of integers into floats.
    if kinds == {"integer", "float"} and all(_is_whole(column) for column in columns if column.kind == "float"):
        kinds = {"integer"}
    if kinds <= {"text"} or kinds == {"integer"}:
        return [column.native for column in columns], Ids("integer" if "integer" in kinds else "text")
    ids = Ids("object")
    return [of_texts(column.name, [_intern(node, ids) for node in column.objects()]) for column in columns], ids


def _is_whole(column: Column) -> bool:
    numbers = (number for number in column.native.to_list() if number is not None and not math.isnan(number))
    return all(number.is_integer() and abs(number) < 2**53 for number in numbers)


def _intern(node: Any, ids: Ids) -> str | None:
    # Arrow and polars have lists where Python has tuples.
    if isinstance(node, list) or is_instance(node, "numpy", "ndarray"):
        node = tuple(node if isinstance(node, list) else node.tolist())
    try:
        text = ids.texts.get(node)
    except TypeError:
        raise InputError(f"{node!r} cannot be an id, as it cannot be the key of a dict") from None
    if text is not None or is_missing(node):
        return text
    text = _wording(node)
    # As in networkx, 1 and "1" are two nodes.
    if text in ids.objects:
        text = f"{text} ({len(ids.objects)})"
    while text in ids.objects:
        text += "'"
    ids.texts[node] = text
    ids.objects[text] = node
    return text


def _wording(node: object) -> str:
    """It is also the label, so a tuple's parts go without their quotes and types."""
    return f"({', '.join(map(_wording, node))})" if isinstance(node, tuple) else text_of(node)
