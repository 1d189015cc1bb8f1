"""Every built-in chip has a family's page, and all those pages have the same headings."""

import re

import pytest

from harness import ROOT, norsim

HEADINGS = ["Parts", "Commands", "Protection", "Timing", "Assumptions", "Not modelled"]
AMD_STYLE = "mbm29f160", "mbm29bs12dh", "am29", "sst39", "s29gl", "s29jl064j", "macronix", "m29ew"
PAGES = [ROOT / f"docs/{family}.md" for family in (*AMD_STYLE, "j3", "p30-g18")]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_has_exactly_the_common_headings(page):
    assert re.findall(r"^## (.*)$", page.read_text(), re.MULTILINE) == HEADINGS


def test_a_page_names_a_chip_of_every_built_in_file():
    """Two files can share a family's pattern, so the name must also be one of that file's."""
    text = "".join(page.read_text() for page in PAGES)
    missing = {path.name: path for path in (ROOT / "vpi/parts/builtin").glob("*.part")}
    assert missing
    for row in norsim("parts", "--summary").check().stdout.splitlines()[1:]:
        pattern, *_, file = row.split()
        names = " ".join(re.findall(r"^name = (.*)$", missing[file].read_text(), re.MULTILINE))
        if any(chip in names for chip in re.findall(pattern.strip("*").replace("?", r"\w"), text)):
            del missing[file]
    assert list(missing) == []
