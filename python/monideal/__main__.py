"""The `monideal` command, on the package's own copy of the engine."""

# `signal` would import `enum`, which takes longer than a small job.
import _signal  # type: ignore[import-not-found]
import os
import sys

from . import _native


def main() -> None:
    # Python's handlers would only run once the command is over.
    if _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler:
        _signal.signal(_signal.SIGINT, _signal.SIG_DFL)
    if hasattr(_signal, "SIGXFSZ"):
        _signal.signal(_signal.SIGXFSZ, _signal.SIG_DFL)
    name = "monideal" if __name__ == "__main__" else sys.argv[0]
    os._exit(_native.run_command([name, *sys.argv[1:]]))


if __name__ == "__main__":
    main()
