"""docs/c-api.md against the library."""

import re

from harness import BUILD, ROOT
from harness.manual import doc_blocks
from harness.shell import Shell

PAGE = "c-api.md"


def test_the_programs_print_what_is_shown(tmp_path):
    for program in doc_blocks(PAGE, "c"):
        (tmp_path / program.split()[1]).write_text(program)
    shell = Shell(tmp_path).use(BUILD)
    del shell.environment["PKG_CONFIG_PATH"]
    printed = shell("".join(doc_blocks(PAGE, "sh"))).stdout.splitlines(keepends=True)
    assert [line for line in printed if "[summary]" not in line] == doc_blocks(PAGE, "text")


def test_every_function_is_named():
    header = (ROOT / "vpi/include/norsim.h").read_text()
    functions = set(re.findall(r"\b(norsim_\w+)\(", header)) - {"norsim_message_fn"}
    named = re.findall(r"norsim_\w+", (ROOT / "docs" / PAGE).read_text())
    assert functions - set(named) == set()


def test_every_name_is_in_the_header():
    names = re.compile(r"\b(?:norsim|NORSIM)_\w+")
    declared = set(names.findall((ROOT / "vpi/include/norsim.h").read_text()))
    assert set(names.findall((ROOT / "docs" / PAGE).read_text())) - declared == set()
