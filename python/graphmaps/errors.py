"""What graphmaps raises. A file that cannot be read or written gives Python's own `OSError`."""


class Error(Exception):
    """The base of the others."""


class InputError(Error, ValueError):
    """A graph cannot be read, or an option, a column or a rule does not suit it."""


class NodeError(Error, KeyError):
    """No node has this id or name, or several have."""

    def __str__(self) -> str:
        # A `KeyError` would put quotes round the message.
        return Exception.__str__(self)


class GraphicsError(Error, RuntimeError):
    """There is no display or graphics adapter, or it has failed."""


class InternalError(Error, RuntimeError):
    """A bug in graphmaps. The interpreter and all other maps are unharmed."""
