"""The reference tables of the manual are those that `make tables` writes."""

import re
import shutil
import sys

from harness import NORSIM, ROOT, norsim, run
from harness.datasheets import ALL_PARTS
from harness.datasheets.sheet import KB

DOCS = ROOT / "docs"
PAGES = "parts.md", "options.md", "messages.md", "bugs.md"


def write_tables(docs):
    return run(sys.executable, ROOT / "regress/tools/tables.py", NORSIM, docs)


def test_emptied_tables_come_back_as_the_manual_has_them(tmp_path):
    generated = r"^(\| (?:part|chips|key|id|the bug) \|.*\n)(\|.*\n)+"
    for page in PAGES:
        emptied, tables = re.subn(generated, r"\1", (DOCS / page).read_text(), flags=re.MULTILINE)
        assert tables
        (tmp_path / page).write_text(emptied)
    write_tables(tmp_path).check()
    for page in PAGES:
        assert (tmp_path / page).read_text() == (DOCS / page).read_text(), "run `make tables`"


def test_a_page_that_has_lost_its_table_is_refused(tmp_path):
    docs = shutil.copytree(DOCS, tmp_path / "docs")
    (docs / "parts.md").write_text("# Parts\n")
    refused = write_tables(docs)
    assert refused.returncode == 1 and "| part | vendor |" in refused.stderr


def sector_sizes(cell):
    regions = re.findall(r"(\d+)\D?(\d*): (\d+) KiB", cell)
    return tuple(
        int(kib) * KB
        for first, last, kib in regions
        for _ in range(int(first), int(last or first) + 1)
    )


def test_the_id_codes_and_sectors_are_those_of_the_datasheets():
    page = (DOCS / "parts.md").read_text()
    rows = re.findall(r"^\| (`.*`) \| (\w+)h \| (\w+)h[^|]* \| (.*) \|$", page, re.MULTILINE)
    shown = {
        chip: (int(maker, 16), int(code, 16), sector_sizes(cell))
        for chips, maker, code, cell in rows
        for chip in chips.split("`")[1::2]
    }
    for part in ALL_PARTS:
        chip = re.search(
            r"^(?:# )?chip = (\S+)", norsim("describe", part.name).stdout, re.MULTILINE
        )[1]
        assert shown[chip] == (part.family.manufacturer_id, part.device_id, (*part.sector_bytes,))
