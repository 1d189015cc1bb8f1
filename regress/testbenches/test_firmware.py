"""The example driver and updater, built through pkg-config and run on a norsim_map."""

import re

import pytest

from harness import ROOT, norsim
from harness.datasheets import ALL_PARTS
from harness.shell import copy_examples, doc_block

PAGE = "docs/firmware.md"
KB = 1024
UPDATE = bytes(i % 251 for i in range(20 * KB))
BOTTOM_BOOT = [(1, 16), (2, 8), (1, 32), (31, 64)]
BURST = [(8, 8), (254, 64), (8, 8)]
SHEETS = {part.name: part for part in ALL_PARTS}


def listed_parts():
    """The name and the bus widths of each part."""
    rows = [line.split() for line in norsim("parts").check().stdout.splitlines()]
    widths = {
        row[0]: [word for word in row if re.fullmatch(r"x8|x16|x8/x16", word)]
        for row in rows
        if row
    }
    return {name: found[0] for name, found in widths.items() if found}


PARTS = listed_parts()


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    shell = copy_examples(tmp_path_factory.mktemp("firmware"))
    shell("make -C testbenches/firmware")
    return shell


def start(shell, program, *arguments):
    arguments = [word if word.startswith("--") else f"+norsim.{word}" for word in arguments]
    return shell.attempt(f'testbenches/firmware/build/{program} "$@"', *arguments)


def firmware(shell, *arguments):
    return start(shell, "firmware", *arguments)


def regions_in(ran):
    return [(int(count), int(kb)) for count, kb in re.findall(r"(\d+) x (\d+) KB", ran.stdout)]


def buffer_bytes(part):
    cfi = SHEETS[part].cfi
    return 1 << cfi[0x2A] if cfi and cfi[0x2A] else 0


def test_the_manual(shell):
    assert shell(doc_block(PAGE, "firmware run")).stdout.count("program: ok") == 2
    for command, finding in ("ARGS=--planted-bug", "boots neither"), ("=blank-check", "repeated"):
        found = shell.attempt(doc_block(PAGE, command))
        assert found.returncode != 0
        assert doc_block(PAGE, finding) in found.stdout
    assert (
        doc_block(PAGE, "norsim_map_read(") in (ROOT / "testbenches/firmware/board.c").read_text()
    )


def test_it_uses_the_shared_library(shell):
    assert "libnorsim.so.0" in shell("objdump -p testbenches/firmware/build/firmware").stdout


def test_every_part_is_listed():
    assert PARTS.keys() == SHEETS.keys()


@pytest.mark.parametrize("part", PARTS)
def test_no_part_outlasts_the_time_outs_that_it_announces(shell, part):
    boards = [(1, ["busy=max"]), (2, ["busy=max"])]
    boards += [(1 + seed % 2, ["busy=random", f"seed={seed}"]) for seed in range(4)]
    if PARTS[part] == "x8/x16":
        boards += [(chips, ["busy=max", f"--bus-bytes={chips}"]) for chips in (1, 2)]
    for chips, options in boards:
        board = [f"part={part}", f"--chips={chips}", "strict=yes"]
        ran = firmware(shell, *board, "--bytes=128", *options).check()
        assert ran.ids() == []
        sizes = [kb * KB // chips for count, kb in regions_in(ran) for _ in range(count)]
        assert sizes == list(getattr(SHEETS[part], "block_bytes", SHEETS[part].sector_bytes))


@pytest.mark.parametrize(
    ("part", "chips", "bus_bytes", "regions", "erased_kb"),
    [
        ("MBM29F160TE70", 1, 2, BOTTOM_BOOT[::-1], 8 + 16),
        ("MBM29F160TE70", 4, 8, BOTTOM_BOOT[::-1], 4 * 16),
        ("MBM29F160BE90", 1, 1, BOTTOM_BOOT, 64),
        ("M29F160BB70", 2, 4, BOTTOM_BOOT, 2 * 64),
        ("MBM29LV017-90", 8, 8, [(32, 64)], 8 * 64),
        ("MBM29BS12DH15", 1, 2, BURST, 3 * 8),
        ("SST39SF010A-70", 2, 2, [(32, 4)], 3 * 8),
        ("28F320J3D-75", 1, 1, [(32, 128)], 128),
        ("28F640P30T-65", 1, 2, [(63, 128), (4, 32)], 32),
        ("28F640P30B-65", 2, 4, [(4, 32), (63, 128)], 2 * 128),
        ("MT28GU256AAA1", 1, 2, [(128, 256)], 256),
    ],
)
def test_it_rewrites_just_the_last_sectors(
    shell, tmp_path, part, chips, bus_bytes, regions, erased_kb
):
    size = chips * sum(count * kb for count, kb in regions) * KB
    before, after = tmp_path / "before.bin", tmp_path / "after.bin"
    before.write_bytes(bytes(size))
    board = [f"part={part}", f"--chips={chips}", f"--bus-bytes={bus_bytes}"]
    ran = firmware(shell, *board, f"image={before}", f"dump={after}").check()

    assert regions_in(ran) == [(count, chips * kb) for count, kb in regions]
    is_right = after.read_bytes() == UPDATE.rjust(erased_kb * KB, b"\xff").rjust(size, b"\0")
    assert is_right


@pytest.mark.parametrize(
    ("options", "outcome"),
    [
        ("inject=erase-fail", "erase: the chip reports a failure"),
        ("inject=erase-hang", "erase: timed out"),
        ("inject=program-fail,nth=100", "program: the chip reports a failure"),
        ("inject=program-hang", "program: timed out"),
        ("--chips=2 chip1.inject=erase-fail", "erase: the chip reports a failure"),
        ("--chips=2 chip0.inject=program-hang", "program: timed out"),
        ("part=28F320J3D-75 --chips=2 chip1.inject=program-fail", "program: the chip reports"),
        ("part=28F320J3D-75 --chips=2 chip1.inject=erase-hang", "erase: timed out"),
        ("part=28F320J3D-75 protect=31", "erase: the chip reports a failure"),
        ("part=SST39SF040-70 inject=program-fail,nth=9", "program: read-back differs"),
        ("part=SST39SF040-70 undefined=random inject=erase-hang", "erase: timed out"),
        ("part=SST39SF040-70 inject=erase-fail", "erase: read-back differs"),
        ("protect=34", "program: read-back differs"),
        ("--bytes=3", "program: bad range"),
        ("part=nothing", "norsim: fatal:"),
        ("--chips=3", "norsim: fatal:"),
    ],
)
def test_it_reports_a_failure(shell, options, outcome):
    ran = firmware(shell, *options.split())
    assert ran.returncode == 1
    assert outcome in ran.stdout


@pytest.mark.parametrize("part", PARTS)
def test_it_handles_every_fault_under_strict(shell, part):
    for fault in "program-fail", "program-hang", "erase-fail", "erase-hang":
        for chips, target in (1, ""), (2, "chip1."):
            options = [f"part={part}", "strict=yes", f"{target}inject={fault}"]
            ran = firmware(shell, f"--chips={chips}", "--bytes=128", *options)
            assert (ran.returncode, ran.ids()) == (1, []), ran.output
            assert ("timed out" in ran.stdout) == fault.endswith("hang"), ran.output


@pytest.mark.parametrize("operation", ["program", "erase"])
@pytest.mark.parametrize("part", ["MBM29F160TE70", "S29GL064N90-04", "28F320J3D-75"])
def test_it_waits_for_a_chip_that_hangs_beside_one_that_has_failed(shell, part, operation):
    faults = [f"chip0.inject={operation}-fail", f"chip1.inject={operation}-hang"]
    ran = firmware(shell, "--chips=2", f"part={part}", "strict=yes", *faults)
    assert (ran.ids(), f"{operation}: timed out" in ran.stdout) == ([], True), ran.output


SWEPT_FAMILIES = {SHEETS[part].family: part for part in PARTS}


@pytest.mark.parametrize("chips", [1, 2])
@pytest.mark.parametrize("part", SWEPT_FAMILIES.values())
def test_the_sweep_finds_the_planted_bug_and_passes_the_mended_updater(shell, part, chips):
    board = [f"part={part}", f"--chips={chips}", "busy=random", "strict=yes"]
    found = start(shell, "power_fail", *board, "--planted-bug")
    assert found.returncode == 1
    assert "boots neither the old firmware nor the new" in found.stdout

    # An erase, then a program for each bus word or buffer page of the 64 bytes of firmware and of
    # the 8 of the mark. Each is cut in two ways.
    page = chips * (buffer_bytes(part) or (1 if PARTS[part] == "x8" else 2))
    operations = 1 + sum(len({at // page for at in span}) for span in (range(64), range(8)))
    mended = start(shell, "power_fail", *board).check()
    assert f"survived {2 * operations} power cuts" in mended.stdout
    assert mended.ids() == []


@pytest.mark.parametrize(
    "part", ["MBM29F160TE70", "S29GL064N90-04", "28F128J3D-75", "MT28GU256AAA1"]
)
def test_only_partial_damage_shows_that_a_blank_check_cannot_be_trusted(shell, part):
    board = [f"part={part}", "strict=yes", "--step=2"]
    buggy = [*board, "--planted-bug=blank-check"]
    harms = []
    for seed in range(1, 7):
        assert "survived" in start(shell, "power_fail", *buggy, f"seed={seed}").check().stdout
        found = start(shell, "power_fail", *buggy, f"seed={seed}", "damage=partial")
        harms.append(found.returncode == 1 and "the update cannot be repeated" in found.stdout)
    assert any(harms)
    for others in ["races=yes", "seed=2"], ["--chips=2", "busy=min"]:
        assert start(shell, "power_fail", *board, "damage=partial", *others).check().ids() == []


@pytest.mark.parametrize("argument", ["--step=0", "--step=100", "--planted-bug=other"])
def test_the_sweep_refuses_an_argument_that_it_does_not_know(shell, argument):
    refused = start(shell, "power_fail", argument)
    assert refused.returncode == 1
    assert "a percentage from 1 to 99" in refused.stdout
