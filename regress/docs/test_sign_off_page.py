"""docs/sign-off.md from top to bottom."""

from harness import BUILD, ROOT
from harness.manual import follow
from harness.shell import copy_examples


def test_the_steps_and_the_impatient_driver_end_as_the_page_says(tmp_path):
    shell = copy_examples(tmp_path)
    shell.environment["LD_LIBRARY_PATH"] = str(BUILD / "lib")
    printed = follow(ROOT / "docs/sign-off.md", shell, "")
    assert "0 of 4 questions with a finding, 0 not answered" in printed
    assert "Required: 1 of 2 reached" in printed
    assert "[early-timeout]" in printed
