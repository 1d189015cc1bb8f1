"""README.md from top to bottom, in a fresh copy of the sources."""

import re

import pytest

from harness import ROOT
from harness.manual import follow
from harness.shell import Shell, unpack_sources

pytestmark = pytest.mark.release_build

# `make test` is what runs this.
PRELUDE = """
make() { [ "$*" = test ] || command make "$@"; }
"""
SCREEN_LINES = 24


def test_readme(tmp_path):
    shell = Shell(unpack_sources(tmp_path))
    shell.environment["HOME"] = str(tmp_path)
    printed = follow(ROOT / "README.md", shell, PRELUDE)
    assert printed.count("the flash says QRY") == 3, "twice on Icarus, and once on Verilator"
    assert printed.count("@ 160.000 ns: [tWP]") == 2, "in the simulation, and in its recording"

    demo = re.search(r"^1\. .*own controller\.$", printed, re.MULTILINE | re.DOTALL)[0]
    assert sum(len(line) // 100 + 1 for line in demo.splitlines()) < SCREEN_LINES
    assert re.findall(r"^   \[(\w+)\]", demo, re.MULTILINE) == [
        *("summary", "tWP", "tACC"),
        *("tWP", "summary"),
    ]
    assert "[early-timeout]" in demo and "$ NORSIM_OPTIONS='busy=max' vvp -n " in demo
