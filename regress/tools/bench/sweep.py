"""The CPU of `norsim sweep` itself, against that of its runs."""

import os
import subprocess
from pathlib import Path

from harness import NORSIM
from testbenches.support import build

from .measure import WORK, Row, fewer


def own_share_percent(command):
    """A process that has ended shows its own time until it is reaped, and then all of it."""
    arguments = [NORSIM, "sweep", "--", *command]
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, cwd=WORK) as process:
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        own_s = int(Path(f"/proc/{process.pid}/schedstat").read_text().split()[0]) / 1e9
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return 100 * own_s / (usage.ru_utime + usage.ru_stime - own_s)


def sweep(rounds):
    """Starting processes is mostly the kernel's work, which callgrind does not count."""
    if not rounds:
        return
    for source in "burst/burst_tb.v", "first/first_tb.v":
        command = build("icarus", f"testbenches/{source}").command
        shares = [own_share_percent(command) for _ in range(fewer(rounds))]
        yield Row(f"sweeping `{Path(source).stem}`, over its runs", [], "{:.1f}%", None, cpu=shares)
