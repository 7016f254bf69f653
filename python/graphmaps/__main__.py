"""The `graphmaps` command. Its code is in the compiled module, so that the wheel holds it only once."""

import signal
import sys

from . import _native
from ._window import prepare_for_graphics


def main() -> int:
    # Python's own handler would run only after the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    prepare_for_graphics()
    return _native.run_command(["graphmaps", *sys.argv[1:]], _native.__file__)


if __name__ == "__main__":
    sys.exit(main())
