"""What was built against an earlier release keeps running, and its source keeps compiling."""

import os
import re
import shutil

import pytest

from harness import BUILD, ROOT, run

# Never edit the headers and the stored files there: they are the ones that users have.
RELEASES = sorted((ROOT / "regress/include").glob("version-*"))
TODAY = ROOT / "vpi/include"
LIBRARY = BUILD / "lib/libnorsim.so"
MAY_GROW = {"norsim_message", "norsim_outputs"}

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def code_of(folder):
    return re.sub(r"/\*.*?\*/", "", (folder / "norsim.h").read_text(), flags=re.DOTALL)


def functions_of(folder):
    return set(re.findall(r"\b(norsim_\w+)\(", code_of(folder))) - {"norsim_message_fn"}


def structs_of(folder):
    found = re.findall(r"typedef struct (\w+) \{(.*?)\}", code_of(folder), re.DOTALL)
    return {name: [field.split() for field in body.split(";")[:-1]] for name, body in found}


def symbol_versions(folders):
    """Each function of these headers, oldest first, and the version of the first that has it."""
    versions = {}
    for folder in folders:
        number = re.search(r'NORSIM_VERSION "(\d+\.\d+)', code_of(folder))[1]
        versions = dict.fromkeys(functions_of(folder), f"NORSIM_{number}") | versions
    return versions


def compile_c(folder, text, *arguments):
    (folder / "source.c").write_text(text)
    run("cc", "-std=c11", "-Werror", "source.c", *arguments, cwd=folder).check()


@each_release
def test_structs_keep_their_fields_and_gain_none_in_their_padding(release):
    released, today = structs_of(release), structs_of(TODAY)
    assert set(released) > MAY_GROW
    for name, fields in released.items():
        assert today[name][: len(fields) if name in MAY_GROW else None] == fields


@each_release
def test_functions_keep_their_types(release, tmp_path):
    prototypes = re.findall(r"^(?!typedef)\w[^;{}#]*\(.*?\);", code_of(release), re.M | re.S)
    assert len(prototypes) == len(functions_of(release))
    text = "\n".join(["#include <norsim.h>", *prototypes])
    compile_c(tmp_path, text, "-fsyntax-only", f"-I{TODAY}")


@each_release
def test_constants_keep_their_values(release, tmp_path):
    names = set(re.findall(r"NORSIM_\w+", code_of(release))) - {"NORSIM_H", "NORSIM_VERSION"}
    prints = "".join(f'printf("{name} %llu\\n", 0ULL + ({name}));' for name in names)
    text = f"#include <norsim.h>\n#include <stdio.h>\nint main(void) {{ {prints} }}"
    printed = []
    for folder in release, TODAY:
        compile_c(tmp_path, text, f"-I{folder}")
        printed.append(run(tmp_path / "a.out").check().stdout)
    assert "NORSIM_IDLE 511\n" in printed[0]
    assert printed[1] == printed[0]


@pytest.mark.release_build
def test_each_function_has_the_version_of_its_first_release():
    listed = run("nm", "-D", "--defined-only", LIBRARY).check().stdout
    assert dict(re.findall(r"(norsim_\w+)@@(\S+)", listed)) == symbol_versions([*RELEASES, TODAY])


def link_stand_in(release, folder):
    """A linker learns only names, versions and the soname, so empty functions can stand in."""
    versions = symbol_versions(RELEASES[: RELEASES.index(release) + 1])
    flags = ["-shared", "-fPIC", "-Wl,-soname,libnorsim.so.0", "-o", "old.so"]
    if release != RELEASES[0]:  # the first library had no symbol versions
        nodes = [
            f"{node} {{ {' '.join(f'{name};' for name in versions if versions[name] == node)} }};"
            for node in set(versions.values())
        ]
        (folder / "old.map").write_text("\n".join(nodes))
        flags.append("-Wl,--version-script=old.map")
    compile_c(folder, "".join(f"void {name}(void) {{}}\n" for name in versions), *flags)


def test_the_programs_call_every_released_function():
    programs = "".join((release / "program.c").read_text() for release in RELEASES)
    assert [name for name in functions_of(RELEASES[-1]) if f"{name}(" not in programs] == []


@pytest.mark.release_build
@each_release
def test_a_program_linked_against_the_old_library_runs_with_todays(release, tmp_path):
    """The program of 0.2.0 also opens a part file and a set of state files of that release."""
    shutil.copytree(release, tmp_path, dirs_exist_ok=True)
    link_stand_in(release, tmp_path)
    run("cc", "program.c", "old.so", cwd=tmp_path).check()

    environment = os.environ | {"LD_LIBRARY_PATH": str(LIBRARY.parent)}
    assert run(tmp_path / "a.out", cwd=tmp_path, env=environment).check().output == "done\n"
