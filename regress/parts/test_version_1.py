"""Part files of version 1 still mean the same. Release 0.2's `norsim describe` printed these."""

from pathlib import Path

import pytest

from harness import norsim
from parts.described import settings

FILES = Path(__file__).parent / "version-1"
# The keys in which a built-in part has been corrected or completed since that release.
CHANGED_SINCE = {
    "28F128J3D-75": {"packages"},
    "S29GL128N10-01": {"tCEH", "status_program_in_suspend"},
}


# The files have neither key, so each trait is inferred from the AC rows.
@pytest.mark.parametrize(
    ("name", "we_controlled_only", "power_needs_reset"),
    [("MBM29BS12DH15", "yes", "yes"), ("28F128J3D-75", None, "no"), ("S29GL128N10-01", None, "no")],
)
def test_an_old_file_describes_the_built_in_part(name, we_controlled_only, power_needs_reset):
    described = norsim("describe", FILES / f"{name}.part").check()
    built_in = norsim("describe", name).check()
    lines = zip(described.stdout.splitlines(), built_in.stdout.splitlines(), strict=True)
    changed = {new.partition(" = ")[0].strip() for old, new in lines if old != new}
    assert changed == CHANGED_SINCE.get(name, set())
    assert settings(described).get("we_controlled_only") == we_controlled_only
    assert settings(described)["power_needs_reset"] == power_needs_reset
