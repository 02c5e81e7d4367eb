"""The `edp` command."""

import os
import signal
import sys
import sysconfig

from . import _native


def main() -> int:
    # The command looks for edp-check beside its executable, which here is Python's, and then on
    # the PATH. So the folder that pip put both commands in goes first.
    beside = os.path.dirname(os.path.realpath(sys.argv[0]))
    if __name__ == "__main__":
        beside = sysconfig.get_path("scripts")
    os.environ["PATH"] = os.pathsep.join(filter(None, [beside, os.environ.get("PATH")]))
    # Python would only take note of Ctrl-C, and act on it once the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["edp", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
