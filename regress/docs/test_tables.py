"""The reference tables of the manual are those that `make tables` writes."""

import itertools
import re
import shutil
import sys

import pytest

from harness import NORSIM, ROOT, run
from harness.datasheets import ALL_PARTS
from harness.datasheets.sheet import KB

DOCS = ROOT / "docs"
PAGES = "parts.md", "options.md", "messages.md", "bugs.md"
REFERENCES = "norsim-command.md", "part-keys.md", "coverage-points.md"


def write_tables(docs):
    return run(sys.executable, ROOT / "regress/tools/tables.py", NORSIM, docs)


def test_emptied_tables_come_back_as_the_manual_has_them(tmp_path):
    generated = r"^(\| (?:parts|key|id|the bug) \|.*\n)(\|.*\n)+"
    for page in PAGES:
        emptied, tables = re.subn(generated, r"\1", (DOCS / page).read_text(), flags=re.MULTILINE)
        assert tables
        (tmp_path / page).write_text(emptied)
    for page in REFERENCES:
        introduction, mark, sections = (DOCS / page).read_text().partition("-->\n")
        assert sections
        (tmp_path / page).write_text(introduction + mark)
    write_tables(tmp_path).check()
    for page in PAGES + REFERENCES:
        assert (tmp_path / page).read_text() == (DOCS / page).read_text(), "run `make tables`"


@pytest.mark.parametrize(
    ("page", "complaint"),
    [
        ("parts.md", "| parts | manufacturer |"),
        ("part-keys.md", "<!--"),
        ("messages.md", "## Timing errors"),
    ],
)
def test_a_page_that_has_lost_its_table_is_refused(tmp_path, page, complaint):
    docs = shutil.copytree(DOCS, tmp_path / "docs")
    (docs / page).write_text("# Parts\n")
    refused = write_tables(docs)
    assert refused.returncode == 1 and complaint in refused.stderr


def sector_sizes(cell):
    regions = re.findall(r"(?:(\d+)\N{MULTIPLICATION SIGN})?(\d+)", cell)
    return tuple(int(kib) * KB for count, kib in regions for _ in range(int(count or 1)))


def expanded(form):
    choices = [piece.split(",") for piece in re.split("[{}]", form)]
    return map("".join, itertools.product(*choices))


def test_the_names_id_codes_and_sectors_are_those_of_the_datasheets():
    page = (DOCS / "parts.md").read_text()
    rows = re.findall(r"^\| (`.*`) \| (\w+)h \| (\w+)h[^|]* \| (.*) \|$", page, re.MULTILINE)
    shown = {
        name: (int(maker, 16), int(code, 16), sector_sizes(cell))
        for forms, maker, code, cell in rows
        for form in forms.split("`")[1::2]
        for name in expanded(form)
    }
    assert shown == {
        part.name: (part.family.manufacturer_id, part.device_id, (*part.sector_bytes,))
        for part in ALL_PARTS
    }


def test_the_points_that_are_explained_exist():
    introduction, _, sections = (DOCS / "coverage-points.md").read_text().partition("-->")
    explained = re.findall(r"^\| (`.*?`) \|", introduction, re.MULTILINE)
    assert explained and [name for name in explained if name not in sections] == []
