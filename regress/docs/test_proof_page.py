"""docs/proof.md from top to bottom."""

from harness import ROOT
from harness.manual import follow
from harness.shell import copy_examples


def test_proof_page(tmp_path):
    assert "\nProperty proved." in follow(ROOT / "docs/proof.md", copy_examples(tmp_path), "")
