"""One change to one source file."""

import re
from dataclasses import dataclass
from pathlib import Path

from harness import ROOT

SOURCES = ROOT / "vpi"
NOT_CODE = re.compile(
    r"""/\*.*?\*/|"(\\.|[^"\\\n])*"|'(\\.|[^'\\])'|\[\w+\](?= =)|\{0\}""", re.DOTALL
)
FUNCTION = re.compile(r"^\w[^;{}=(]*?(\w+)\([^;{}]*\)\n(\{\n.*?^\})", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Mutant:
    path: Path
    source: str
    start: int
    end: int
    replacement: str
    function: str = ""
    parts: tuple = ()  # if given, no other part can show the change

    @property
    def text(self):
        return self.source[: self.start] + self.replacement + self.source[self.end :]

    @property
    def place(self):
        line_number = self.source.count("\n", 0, self.start) + 1
        return f"{self.path.relative_to(ROOT)}:{line_number}"

    @property
    def key(self):
        """What its line assigns to, such as tWP."""
        line_start = self.source.rfind("\n", 0, self.start) + 1
        return self.text[line_start:].partition("\n")[0].partition("=")[0].strip()

    @property
    def message_id(self):
        """The id that the rest of its statement names, if any: TWP for T_WP, IDLE for ID_IDLE."""
        found = re.match(r"[^;]*?\b(?:ID_|(?=T_))(\w+)", self.source[self.end :])
        return found and found[1].replace("_", "")

    @property
    def name(self):
        """Has no line number, so that equivalent.txt survives edits elsewhere in the file."""
        where = f"{self.path.relative_to(SOURCES)} {self.function}".strip()
        change = f"«{self.source[self.start : self.end]} => {self.replacement}»"
        before = self.source[: self.start].rpartition("\n")[2]
        after = self.source[self.end :].partition("\n")[0]
        return " ".join(f"{where}: {before}{change}{after}".split())


def mutants_of(path, *kinds, parts=()):
    """A kind takes the code, with comments and strings blanked, and yields (start, end, text)."""
    source = path.read_text()
    code = NOT_CODE.sub(lambda found: re.sub(r".", " ", found[0]), source)
    functions = list(FUNCTION.finditer(code))

    def function_at(offset):
        return next((found[1] for found in functions if found.start(2) < offset < found.end()), "")

    changes = sorted(change for kind in kinds for change in kind(code))
    return [Mutant(path, source, *change, function_at(change[0]), parts) for change in changes]
