"""The source keeps to its layers, and the library to its promises."""

import functools
import graphlib
import re

import pytest

from harness import BUILD, ROOT, run

VPI = ROOT / "vpi"
TRAITS = VPI / "base/traits.h"
SOURCES = sorted(path for path in VPI.rglob("*") if path.suffix in {".c", ".h", ".cpp", ".hpp"})

# From the top down. Every layer may use the public types of vpi/include.
LAYERS = [
    "cli",
    "sim",
    "replay",
    "device",
    "bus",
    "conduct",
    "chip",
    "formats",
    "parts",
    "base",
    "include",
]
MODEL_LAYERS = LAYERS[LAYERS.index("device") : LAYERS.index("include")]
PART_NAME = re.compile(r"29(F160|LV017|[BF]S12)|MBM29|M29F|PD29", re.IGNORECASE)


def layer_of(path):
    return LAYERS.index(path.relative_to(VPI).parts[0])


def includes_of(path):
    names = re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', path.read_text(), re.MULTILINE)
    places = [folder / name for name in names for folder in (VPI, VPI / "include", path.parent)]
    return {place.resolve() for place in places if place.is_file()}


def without_comments(path):
    return re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.DOTALL)


def symbols(*nm_arguments):
    """Maps the names that nm lists, without their versions, to their type letters."""
    rows = [line.split() for line in run("nm", "-P", *nm_arguments).check().stdout.splitlines()]
    return {row[0].partition("@")[0]: row[1] for row in rows if len(row) > 1}


@functools.cache
def calls_between_files():
    """Maps each C file to those whose functions or tables it uses, going by its object file."""
    tables = {
        path: symbols("--extern-only", BUILD / "obj" / path.relative_to(ROOT).with_suffix(".o"))
        for path in SOURCES
        if path.suffix == ".c"
    }
    homes = {name: path for path in tables for name, kind in tables[path].items() if kind != "U"}
    return {
        path: {homes[name] for name, kind in table.items() if kind == "U" and name in homes}
        for path, table in tables.items()
    }


def circle_in(graph):
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return [str(path.relative_to(VPI)) for path in reversed(error.args[1])]
    return []


def test_includes_point_down_the_layers():
    includes = [(source, header) for source in SOURCES for header in includes_of(source)]
    assert len(includes) > len(SOURCES)
    assert [pair for pair in includes if layer_of(pair[1]) < layer_of(pair[0])] == []


def test_headers_form_no_cycle():
    assert circle_in({source: includes_of(source) for source in SOURCES}) == []


def test_files_call_each_other_in_no_circle():
    calls = calls_between_files()
    assert VPI / "base/log.c" in calls[VPI / "device/device.c"]
    assert circle_in(calls) == []


def test_calls_point_down_the_layers():
    calls = [
        (path, callee) for path, callees in calls_between_files().items() for callee in callees
    ]
    assert [pair for pair in calls if layer_of(pair[1]) < layer_of(pair[0])] == []


def test_a_command_set_is_private_to_its_folder():
    folders = [folder for folder in (VPI / "chip").iterdir() if folder.is_dir()]
    includes = [(source, header) for source in SOURCES for header in includes_of(source)]
    private = [(source, header) for source, header in includes if header.parent in folders]
    assert private
    assert [(source, header) for source, header in private if source.parent != header.parent] == []


def test_traits_are_never_used_as_bits():
    """C would take `A | B` of two traits for a third."""
    trait = rf"(?:{'|'.join(re.findall(r'^    (NOR_[A-Z_0-9]+)', without_comments(TRAITS), re.M))})"
    as_bits = re.compile(rf"\b{trait}\s*[|&](?![|&])|(?<![|&])[|&~]=?\s*{trait}\b")
    assert as_bits.search("NOR_HAS_CFI | NOR_HAS_WP") and not as_bits.search("x && NOR_HAS_WP")
    assert [path for path in SOURCES if as_bits.search(without_comments(path))] == []


def test_part_names_stand_only_in_the_part_files():
    files = [*SOURCES, *VPI.rglob("*.part")]
    folders = {path.parent.name for path in files if PART_NAME.search(path.read_text())}
    assert folders == {"builtin"}


@pytest.mark.release_build
def test_shared_library_exports_exactly_the_header():
    header = without_comments(VPI / "include/norsim.h")
    declared = set(re.findall(r"\b(norsim_\w+)\(", header)) - {"norsim_message_fn"}
    exported = symbols("-D", "--defined-only", BUILD / "lib/libnorsim.so")
    assert {name for name in exported if not name.startswith("NORSIM_0.")} == declared


@pytest.mark.parametrize(("tag", "value"), [("SONAME", "libnorsim.so.0"), ("NEEDED", "libc.so.6")])
def test_shared_library_has_a_soname_and_needs_only_libc(tag, value):
    headers = run("objdump", "-p", BUILD / "lib/libnorsim.so").check().stdout
    assert re.findall(rf"{tag} +(\S+)", headers) == [value]


@pytest.mark.release_build
def test_static_library_keeps_to_its_prefixes():
    defined = symbols("--extern-only", "--defined-only", BUILD / "lib/libnorsim.a")
    own = [name for name in defined if name.isidentifier()]
    assert "norsim_open" in own
    assert [name for name in own if not name.startswith(("nor_", "norsim_"))] == []


@pytest.mark.release_build
def test_model_has_no_mutable_globals():
    sections = run("size", "-A", BUILD / "lib/libnorsim.a").check().stdout
    sizes = {name: int(size) for name, size in re.findall(r"^(\.\S+) +(\d+)", sections, re.M)}
    writable = re.compile(r"\.t?(data|bss)(?!\.rel\.ro)")
    assert sizes[".text"] > 0
    assert {name for name, size in sizes.items() if size and writable.match(name)} == set()


@pytest.mark.release_build
def test_model_never_prints_or_exits():
    used = set(symbols("--undefined-only", BUILD / "lib/libnorsim.a"))
    assert "free" in used
    assert not used & {"printf", "vprintf", "puts", "perror", "exit", "_exit", "abort"}

    # A file that the user sends to /dev/stdout must come after what was printed before.
    model = [path for path in SOURCES if LAYERS[layer_of(path)] in MODEL_LAYERS]
    code = "".join(without_comments(path) for path in model)
    streams = re.findall(r'^[^"\n]*\bstd(?:out|err)\b', code, re.MULTILINE)
    assert [line for line in streams if not line.strip().startswith("fflush(")] == []
