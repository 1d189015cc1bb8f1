"""The modules, options, message ids, parts and flags of earlier releases are all still there."""

import re

import pytest
from pyslang.ast import ParameterSymbol, PortSymbol, SubroutineSymbol
from pyslang.driver import Driver

from harness import ROOT, norsim

# Never edit these files: they say what users have. A port is DIRECTION:NAME:WIDTH, a task
# NAME:ARGUMENTS, and a flag COMMAND:FLAG.
RELEASES = sorted(folder.name for folder in (ROOT / "regress/include").glob("version-*"))
RTL = ROOT / "rtl-wrappers"
FORMS = {"vpi": "", "dpi": "-DVERILATOR -DVERILATOR_TIMING"}


def released(release, name):
    """Each paragraph is a heading and its words."""
    paragraphs = (ROOT / "regress/include" / release / name).read_text().split("\n\n")
    return {heading: words for heading, *words in map(str.split, paragraphs)}


def elaborated(module, form):
    """The members of a module with its default parameters."""
    driver = Driver()
    driver.addStandardArgs()
    arguments = f'slang {FORMS[form]} -I "{RTL}" -y "{RTL}" --top {module} "{RTL}/{module}.v"'
    assert driver.parseCommandLine(arguments) and driver.processOptions()
    assert driver.parseAllSources()
    compilation = driver.createCompilation()
    members = list(compilation.getRoot().topInstances[0].body)
    return {
        "parameters": [m.name for m in members if isinstance(m, ParameterSymbol) and m.isPortParam],
        "ports": [
            f"{m.direction.name}:{m.name}:{m.type.bitWidth}"
            for m in members
            if isinstance(m, PortSymbol)
        ],
        "tasks": {
            f"{m.name}:{len(m.arguments)}" for m in members if isinstance(m, SubroutineSymbol)
        },
        "names": {m.name for m in members},
    }


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("release", "module"),
    [(release, module) for release in RELEASES for module in released(release, "modules.txt")],
)
def test_a_module_keeps_its_interface(release, module, form):
    """Order counts, since a bench may connect by position. New parameters go at the end."""
    words, today = released(release, "modules.txt")[module], elaborated(module, form)
    parameters = [word for word in words if ":" not in word]
    assert today["parameters"][: len(parameters)] == parameters
    assert today["ports"] == [word for word in words if ":" in word]
    assert set(released(release, "names.txt")["tasks"]) <= today["tasks"]
    assert set(released(release, "names.txt")["signals"]) <= today["names"]


@pytest.mark.parametrize("command", ["parts", "options", "messages"])
@pytest.mark.parametrize("release", RELEASES)
def test_a_list_keeps_its_names(release, command):
    listed = re.findall(r"^\| `(\S+)`", norsim(command, "--markdown").check().stdout, re.MULTILINE)
    assert set(released(release, "names.txt")[command]) - set(listed) == set()


def test_a_command_keeps_its_flags():
    for word in released("version-0.2.0", "names.txt")["commands"]:
        command, flag = word.split(":")
        assert flag in re.findall(r"[\w-]+", norsim(command, "--help").check().stdout), word
