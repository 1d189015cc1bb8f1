"""The example in docs/scoreboard.md, as written."""

from harness import ROOT
from harness.manual import follow
from harness.shell import copy_examples


def test_the_example_names_the_stuck_line(tmp_path):
    assert "1 error" in follow(ROOT / "docs/scoreboard.md", copy_examples(tmp_path), "")
