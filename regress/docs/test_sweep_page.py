"""docs/sweep.md from top to bottom."""

from harness import ROOT
from harness.manual import follow
from harness.shell import copy_examples


def test_sweep_page(tmp_path):
    assert "\nPASS\n" in follow(ROOT / "docs/sweep.md", copy_examples(tmp_path), "")
