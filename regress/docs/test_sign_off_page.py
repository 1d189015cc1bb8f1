"""docs/sign-off.md from top to bottom."""

from harness import BUILD, ROOT
from harness.manual import follow
from harness.shell import Shell


def test_the_short_time_out_is_found(tmp_path):
    shell = Shell(tmp_path).use(BUILD)
    shell.environment["LD_LIBRARY_PATH"] = str(BUILD / "lib")
    assert "[early-timeout]" in follow(ROOT / "docs/sign-off.md", shell, "")
