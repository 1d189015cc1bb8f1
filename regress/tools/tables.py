"""Writes the files that are generated and committed.

usage: tables.py NORSIM DOCS            the manual's reference tables, from what norsim prints
                                        and from the gallery's list of bugs
       tables.py --pinouts NORSIM ROOT  the wrappers, views and manual page of the pin tables

A table is found in its page by its heading row, and the text around it is left alone.
"""

import re
import runpy
import subprocess
import sys
from pathlib import Path


def printed(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def numbered_sectors(sectors):
    """`8 x 8 KiB, 127 x 64 KiB` becomes `0-7: 8 KiB, 8-134: 64 KiB`."""
    regions, first = [], 0
    for count, size in re.findall(r"(\d+) x ([^,]+)", sectors):
        last = first + int(count) - 1
        regions.append(f"{first}\N{EN DASH}{last}: {size}" if last > first else f"{first}: {size}")
        first = last + 1
    return ", ".join(regions)


def chips_table(norsim):
    """Chips with the same codes and sectors share a row."""
    rows = {}
    for line in printed(norsim, "parts").splitlines()[1:]:
        part_file = printed(norsim, "describe", line.split()[0])
        keys = dict(re.findall(r"^(\w+) = (.*?) *(?:#.*)?$", part_file, re.MULTILINE))
        facts = keys["manufacturer_id"], keys["device_id"], numbered_sectors(keys["sectors"])
        rows.setdefault(facts, {})[f"`{keys.get('chip', keys['name'])}`"] = None
    lines = [f"| {' | '.join([' '.join(chips), *facts])} |\n" for facts, chips in rows.items()]
    return "| chips | manufacturer | device | sectors |\n|---|---|---|---|\n" + "".join(lines)


def bugs_table():
    """The gallery's list, which its tests prove."""
    bugs = runpy.run_path(str(Path(__file__).parents[1] / "gallery/bugs.py"))["BUGS"]
    heading = "| the bug | caught by | the bench must | a sweep finds it under | `+bug=` |\n"
    rows = [
        f"| {b.mistake} | {b.caught_by} | {b.bench_must} | {b.sweep} | `{b.name}` |\n" for b in bugs
    ]
    return heading + "|---|---|---|---|---|\n" + "".join(rows)


def with_table(text, table):
    heading = re.escape(table.splitlines()[0])
    text, found = re.subn(rf"^{heading}\n(\|.*\n)*", lambda _: table, text, flags=re.MULTILINE)
    if found != 1:
        sys.exit(f"tables.py: the page needs one table that starts with {table.splitlines()[0]}")
    return text


def pages(norsim, docs):
    """Each page that has a generated table, and the text that it should have."""
    for command in "parts", "options", "messages":
        page = docs / f"{command}.md"
        text = with_table(page.read_text("utf-8"), printed(norsim, command, "--markdown"))
        yield page, with_table(text, chips_table(norsim)) if command == "parts" else text
    page = docs / "bugs.md"
    yield page, with_table(page.read_text("utf-8"), bugs_table())


def pinout_files(norsim, root):
    """Each file that comes from the pin tables, and the text that it should have."""

    def output(kind, table):
        return printed(norsim, "wrapper", "--built-in", kind, table)

    def by_size(table):
        """Packages with pins come before those with balls."""
        row, number = re.search(r'"([a-z])(\d+)"', output("view", table)).groups()
        return row != "p", int(number), table.stem

    tables = sorted((root / "rtl-wrappers/pinouts").glob("*.pins"), key=by_size)
    for table in tables:
        notice = f"// `make tables` generates this file from pinouts/{table.name}.\n"
        yield root / f"rtl-wrappers/norsim_{table.stem}_pins.v", notice + output("verilog", table)

    notice = "/* `make tables` generates this file from rtl-wrappers/pinouts/. */\n"
    rows = "".join(output("view", table) for table in reversed(tables))
    yield root / "vpi/cli/view_pinouts.inc", notice + rows

    page = root / "docs/pinouts.md"
    introduction = page.read_text("utf-8").partition("## `norsim_")[0]
    yield page, introduction + "\n".join(output("manual", table) for table in tables)


if __name__ == "__main__":
    files = pinout_files if sys.argv[1] == "--pinouts" else pages
    for path, wanted in files(sys.argv[-2], Path(sys.argv[-1])):
        if not path.exists() or wanted != path.read_text("utf-8"):
            path.write_text(wanted, "utf-8")
            print(f"wrote {path}")
