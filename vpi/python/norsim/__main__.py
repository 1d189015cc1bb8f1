"""`python -m norsim`, and the `norsim` that pip puts on the PATH."""

import os
import signal
import sys

from . import Error, command

TROUBLE = 2  # the command's own status for it; 1 would mean that a check has failed


def main() -> int:
    """The command takes this process's place, so its signals and its exit status are its own."""
    # Python ignores these two, and the command and the benches that it starts would inherit that.
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    try:
        program = command()
        os.execv(program, (program, *sys.argv[1:]))
    except Error as error:
        print(error, file=sys.stderr)
    except OSError as error:
        print(f"norsim: cannot run {program}: {error.strerror}", file=sys.stderr)
    return TROUBLE


if __name__ == "__main__":
    sys.exit(main())
