"""What was built against release 0.1.0 keeps running, and its source keeps compiling."""

import os
import re

import pytest

from harness import BUILD, ROOT, run

# Never edit the header there: it is the one that users have.
RELEASED = ROOT / "regress/include/version-0.1.0"
TODAY = ROOT / "vpi/include"
LIBRARY = BUILD / "lib/libnorsim.so"
MAY_GROW = {"norsim_message", "norsim_outputs"}


def code_of(folder):
    return re.sub(r"/\*.*?\*/", "", (folder / "norsim.h").read_text(), flags=re.DOTALL)


def functions_of(folder):
    return set(re.findall(r"\b(norsim_\w+)\(", code_of(folder))) - {"norsim_message_fn"}


def structs_of(folder):
    found = re.findall(r"typedef struct (\w+) \{(.*?)\}", code_of(folder), re.DOTALL)
    return {name: [field.split() for field in body.split(";")[:-1]] for name, body in found}


def compile_c(folder, text, *arguments):
    (folder / "source.c").write_text(text)
    run("cc", "-std=c11", "-Werror", "source.c", *arguments, cwd=folder).check()


def test_structs_keep_their_fields_and_gain_none_in_their_padding():
    released, today = structs_of(RELEASED), structs_of(TODAY)
    assert set(released) > MAY_GROW
    for name, fields in released.items():
        assert today[name][: len(fields) if name in MAY_GROW else None] == fields


def test_functions_keep_their_types(tmp_path):
    prototypes = re.findall(r"^(?!typedef)\w[^;{}#]*\(.*?\);", code_of(RELEASED), re.M | re.S)
    assert len(prototypes) == len(functions_of(RELEASED))
    text = "\n".join(["#include <norsim.h>", *prototypes])
    compile_c(tmp_path, text, "-fsyntax-only", f"-I{TODAY}")


def test_constants_keep_their_values(tmp_path):
    names = set(re.findall(r"NORSIM_\w+", code_of(RELEASED))) - {"NORSIM_H", "NORSIM_VERSION"}
    prints = "".join(f'printf("{name} %llu\\n", 0ULL + ({name}));' for name in names)
    text = f"#include <norsim.h>\n#include <stdio.h>\nint main(void) {{ {prints} }}"
    printed = []
    for folder in RELEASED, TODAY:
        compile_c(tmp_path, text, f"-I{folder}")
        printed.append(run(tmp_path / "a.out").check().stdout)
    assert "NORSIM_IDLE 511\n" in printed[0]
    assert printed[1] == printed[0]


@pytest.mark.release_build
def test_each_function_has_the_version_of_its_first_release():
    listed = run("nm", "-D", "--defined-only", LIBRARY).check().stdout
    added = (ROOT / "regress/include/version-0.2.0/functions.txt").read_text().split()
    versions = dict.fromkeys(functions_of(TODAY), "NORSIM_0.3")
    versions |= dict.fromkeys(added, "NORSIM_0.2")
    versions |= dict.fromkeys(functions_of(RELEASED), "NORSIM_0.1")
    assert dict(re.findall(r"(norsim_\w+)@@(\S+)", listed)) == versions


@pytest.mark.release_build
def test_program_linked_against_the_unversioned_library_runs_with_todays(tmp_path):
    """The linker learns only the names and the soname, so empty functions stand in for 0.1.0."""
    program = RELEASED / "program.c"
    assert all(f"{name}(" in program.read_text() for name in functions_of(RELEASED))
    stubs = "".join(f"void {name}(void) {{}}\n" for name in functions_of(RELEASED))
    compile_c(tmp_path, stubs, "-shared", "-fPIC", "-Wl,-soname,libnorsim.so.0", "-o", "old.so")
    run("cc", program, "old.so", cwd=tmp_path).check()

    environment = os.environ | {"LD_LIBRARY_PATH": str(LIBRARY.parent)}
    assert run(tmp_path / "a.out", cwd=tmp_path, env=environment).check().output == "done\n"
