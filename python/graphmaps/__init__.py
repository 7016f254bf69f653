"""Browse a large graph as you browse an online map.

>>> import graphmaps
>>> m = graphmaps.Map("example:")
>>> m.why("libc6")  # doctest: +SKIP
>>> m.show()  # doctest: +SKIP
"""

from . import _native
from ._diff import Diff
from ._map import Map
from .errors import Error, GraphicsError, InputError, InternalError, NodeError

__all__ = ["Diff", "Error", "GraphicsError", "InputError", "InternalError", "Map", "NodeError"]
__version__: str = _native.VERSION
