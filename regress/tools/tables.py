"""Writes the files that are generated and committed.

usage: tables.py NORSIM DOCS            the manual's reference tables, from what norsim prints
                                        and from the gallery's list of bugs
       tables.py --pinouts NORSIM ROOT  the wrappers, views and manual page of the pin tables

A table is found in its page by its heading row, and the text around it is left alone. A page of
generated sections keeps the text above its MARK.
"""

import re
import runpy
import subprocess
import sys
import textwrap
from pathlib import Path

MARK = "<!-- `make tables` writes the rest of this page. -->\n"
TIMES = "\N{MULTIPLICATION SIGN}"
COMMAND_SETS = {
    "amd": "AMD-style parts",
    "intel": "Intel-style parts",
    None: "Parts of either style",
}


def printed(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def braced(names):
    """`A1`, `A2`, `B1` and `B2` become `{A,B}{1,2}`, which a shell would expand to the same."""

    def choice(pieces):
        start = pieces[0][:-1]
        if not all(piece.isalpha() and piece[:-1] == start for piece in pieces):
            start = ""
        return start + "{" + ",".join(piece.removeprefix(start) for piece in pieces) + "}"

    forms = [tuple(re.findall(r"(?<=-).+|[A-Za-z]+|\d+|-", name)) for name in names]
    for place in reversed(range(max(map(len, forms)))):
        alike = {}
        for form in forms:
            alike.setdefault((form[:place], form[place + 1 :]), []).extend(form[place : place + 1])
        forms = [
            (*before, *([choice(pieces)] if len(pieces) > 1 else pieces), *after)
            for (before, after), pieces in alike.items()
        ]
    return ["".join(form) for form in forms]


def parts_table(norsim):
    """Parts with the same codes and sectors share a row."""
    rows = {}
    for line in printed(norsim, "parts").splitlines()[1:]:
        part_file = printed(norsim, "describe", line.split()[0])
        keys = dict(re.findall(r"^(\w+) = (.*?) *(?:#.*)?$", part_file, re.MULTILINE))
        sectors = re.sub(r"\b1 x | KiB", "", keys["sectors"]).replace(" x ", TIMES)
        facts = keys["manufacturer_id"], keys["device_id"], sectors
        rows.setdefault(facts, []).append(keys["name"])
    lines = [
        f"| `{'` `'.join(braced(names))}` | {' | '.join(facts)} |\n"
        for facts, names in rows.items()
    ]
    return "| parts | manufacturer | device | sectors in KiB |\n|---|---|---|---|\n" + "".join(
        lines
    )


def list_item(text):
    """A name in backticks stays on one line, where a search can find it."""
    text = re.sub("`.*?`", lambda name: name[0].replace(" ", "\0"), f"- {text}")
    lines = textwrap.fill(text, 120, subsequent_indent="  ", break_on_hyphens=False)
    return lines.replace("\0", " ") + "\n"


def command_sections(norsim):
    commands = re.findall(r"^  (\w+)  ", printed(norsim, "--help"), re.MULTILINE)
    return [f"## {name}\n\n```text\n{printed(norsim, name, '--help')}```\n" for name in commands]


def key_sections(norsim):
    """The timing parameters are left to the command."""
    sections = []
    listing = printed(norsim, "describe", "--keys").partition("\n# AC timing")[0]
    for block in listing.split("\n\n"):
        heading, _, keys = re.sub(r"\n {5,}", " ", block).partition("\n")
        items = [
            list_item(
                f"`{key}`{'' if kind == 'yes|no' else f' ({kind_in_words(kind)})'}: {meaning}"
            )
            for key, kind, meaning in re.findall(r"(\w+) = (\S+).*\n +meaning: (.*)", keys)
        ]
        sections.append(f"#{heading}\n\n{''.join(items)}")
    return sections


def kind_in_words(kind):
    """`TIME|DURATION` names two kinds of value, and `amd|intel` gives the values themselves."""
    return kind.lower().replace("|", " or ") if kind.isupper() else f"`{kind}`"


def point_sections(norsim):
    """In each group, the points that need the same features share a line."""
    groups = {}
    for line in printed(norsim, "report", "--points").splitlines()[1:]:
        point, _, settings = line.partition("  ")
        group, name = point.split(":")
        command_set, features = re.match(r" *(?:command_set = (\w+),? ?)?(.*)", settings).groups()
        features = re.sub(r"(\w+) = no", r"not \1", features.replace(" = yes", ""))
        lines = groups.setdefault(group, {}).setdefault(COMMAND_SETS[command_set], {"": []})
        lines.setdefault(features, []).append(f"`{name}`")

    def as_list(lines):
        return "".join(
            list_item(f"{features or 'always'}: {', '.join(names)}")
            for features, names in lines.items()
            if names
        )

    return [
        f"## The group `{group}`\n"
        + "".join(
            f"\n### {parts}\n\n{as_list(lines)}" for parts, lines in sorted(command_sets.items())
        )
        for group, command_sets in groups.items()
    ]


def bugs_table():
    """The gallery's list, which its tests prove."""
    bugs = runpy.run_path(str(Path(__file__).parents[1] / "gallery/bugs.py"))["BUGS"]
    heading = "| the bug | caught by | the bench needs | `+bug=` |\n"
    rows = [f"| {b.mistake} | {b.caught_by} | {b.bench_needs} | `{b.name}` |\n" for b in bugs]
    return heading + "|---|---|---|---|\n" + "".join(rows)


def message_tables(norsim):
    """The ids under each heading of their page. A heading says what the severity column would."""
    headings = {
        "error": "Other errors",
        "warning": "Warnings",
        "fatal": "Fatal errors",
        "note": "Notes",
    }
    tables = {}
    for row in printed(norsim, "messages", "--markdown").splitlines(keepends=True)[2:]:
        name, severity, rest = row.split(" | ", 2)
        is_timing_error = severity == "error" and not name.islower()
        heading = "Timing errors" if is_timing_error else headings[severity]
        tables.setdefault(heading, "| id | cause | fix |\n|---|---|---|\n")
        tables[heading] += f"{name} | {rest}"
    return tables


def with_table(text, table):
    heading = re.escape(table.splitlines()[0])
    text, found = re.subn(rf"^{heading}\n(\|.*\n)*", lambda _: table, text, flags=re.MULTILINE)
    if found != 1:
        sys.exit(f"tables.py: the page needs one table that starts with {table.splitlines()[0]}")
    return text


def with_table_under_each_heading(text, tables):
    for heading, table in tables.items():
        section = re.search(rf"^## {heading}\n((?!## ).*\n)*", text, re.MULTILINE)
        if not section:
            sys.exit(f"tables.py: the page needs the heading ## {heading}")
        text = text.replace(section[0], with_table(section[0], table))
    return text


def with_sections(text, sections):
    introduction, found, _ = text.partition(MARK)
    if not found:
        sys.exit(f"tables.py: the page needs the line {MARK.strip()}")
    return "\n".join([introduction + MARK, *sections])


def pages(norsim, docs):
    """Each page that has generated text, and the text that it should have."""
    for name, insert, generated in (
        ("parts", with_table, parts_table(norsim)),
        ("options", with_table, printed(norsim, "options", "--markdown")),
        ("messages", with_table_under_each_heading, message_tables(norsim)),
        ("bugs", with_table, bugs_table()),
        ("norsim-command", with_sections, command_sections(norsim)),
        ("part-keys", with_sections, key_sections(norsim)),
        ("coverage-points", with_sections, point_sections(norsim)),
    ):
        page = docs / f"{name}.md"
        yield page, insert(page.read_text("utf-8"), generated)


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

    rows = "| module | package and parts |\n|---|---|\n"
    for table in tables:
        heading, description, _ = output("manual", table).split("\n\n")
        rows += f"| {heading.removeprefix('## ')} | {' '.join(description.split())} |\n"
    page = root / "docs/pinouts.md"
    yield page, with_table(page.read_text("utf-8"), rows)


if __name__ == "__main__":
    files = pinout_files if sys.argv[1] == "--pinouts" else pages
    for path, wanted in files(sys.argv[-2], Path(sys.argv[-1])):
        if not path.exists() or wanted != path.read_text("utf-8"):
            path.write_text(wanted, "utf-8")
            print(f"wrote {path}")
