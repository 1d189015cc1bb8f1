"""docs/tutorial.md from top to bottom."""

import xml.etree.ElementTree as ET

from harness import ROOT
from harness.manual import follow
from harness.shell import copy_examples

PRELUDE = """
gtkwave() { NO_AT_BRIDGE=1 xvfb-run -a gtkwave --exit "$@"; }
"""


def test_tutorial(tmp_path):
    printed = follow(ROOT / "docs/tutorial.md", copy_examples(tmp_path), PRELUDE)
    assert "end time" in printed, "GTKWave has found the dump"
    assert printed.count("[unsampled]") == 2, "only before the capture is marked"
    (suite,) = ET.parse(tmp_path / "junit.xml").getroot()
    assert [case[0].tag for case in suite] == ["system-out"] * 4, "every question is answered"
