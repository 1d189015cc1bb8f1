import pytest

from harness import build_c


@pytest.fixture
def driver(tmp_path, monkeypatch):
    """The program of driver.c. The test runs in an empty folder, and has `tmp` in it for TMPDIR."""
    (tmp_path / "tmp").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "tmp"))
    monkeypatch.chdir(tmp_path)
    return build_c("regress/cli/sweep/driver.c").command[0]
