"""The manual's table of keys agrees with `norsim describe`."""

import re

from harness import ROOT, norsim
from parts.described import part_names

SETTING = re.compile(r"^(?:# )?([a-z0-9_]+) += [^#\n]*(?:# (.*))?$", re.MULTILINE)
DIRECTIVES = {"name", "grades", "status_bits"}


def test_the_manual_lists_every_key_with_its_meaning():
    printed = {
        pair
        for name in part_names()
        for pair in SETTING.findall(norsim("describe", name).check().stdout)
        if pair[0] not in DIRECTIVES
    }
    section = (ROOT / "docs/own-chip.md").read_text().partition("\n## Keys\n")[2]
    listed = set(re.findall(r"^\| `(\w+)` \| `[^`]+` \| (.*?) ?\|$", section, re.MULTILINE))
    assert "lacks_dq5" in dict(printed)
    assert listed == printed
