"""The Wishbone controller against each asynchronous family, healthy and faulty."""

import re

import pytest

from testbenches.support import build, printed

# The slowest grade of each family, with its ID codes.
FAMILIES = {
    "MBM29F160BE90": ["0004", "22d8"],
    "MBM29LV017-12": ["04", "c8"],
    "M29F160BT70": ["0020", "22cc"],
    "uPD29F160L-C15T": ["0010", "22e4"],
    "Am29LV160DB-120": ["0001", "2249"],
}


S29GL = "S29GL064N90TFI04"
PAGED = {"ADDRESS_BITS": 22, "PAGE_WORDS": 8, "BUFFER_WORDS": 16}


def run_paged(name, *plusargs, part=S29GL):
    bench = build("icarus", "regress/testbenches/wishbone_tb.v", **PAGED)
    return bench.run(f"+case={name}", f"+norsim.part={part}", *plusargs)


def run_case(name, *plusargs, part="MBM29F160TE70"):
    x8 = {"PART": f'"{part}"', "ADDRESS_BITS": 21, "DATA_BITS": 8}
    bench = build("icarus", "regress/testbenches/wishbone_tb.v", **(x8 if "LV017" in part else {}))
    options = [f"+norsim.part={part}", "+norsim.erase_speedup=1000000", *plusargs]
    return bench.run(f"+case={name}", *options).check()


@pytest.mark.parametrize("part", FAMILIES)
def test_identifies_and_returns_to_the_array(part):
    ran = run_case("identify", part=part)
    assert (printed(ran), ran.ids()) == ([*FAMILIES[part], "ff"], [])


@pytest.mark.parametrize("part", FAMILIES)
def test_erases_one_sector_and_then_the_chip(part):
    ran = run_case("erase", part=part)
    assert (printed(ran), ran.ids()) == (["12", "ff", "b4", "ok", "ff"], [])


@pytest.mark.parametrize("part", FAMILIES)
def test_recovers_from_dq5(part):
    ran = run_case("overwrite", "+norsim.program_speedup=10", part=part)
    assert (printed(ran), ran.ids()) == (["failed", "ok", "5a"], ["overwrite"])


def test_read_back_catches_a_silent_overwrite():
    assert printed(run_case("overwrite", "+norsim.overwrite=silent")) == ["mismatch", "ok", "5a"]


def test_program_of_a_protected_sector_is_never_ok():
    ran = run_case("protected", "+norsim.protect=4")
    assert printed(ran) == ["01", "mismatch", "failed"]


def test_status_is_answered_while_a_read_waits():
    ran = run_case("while-busy")
    assert (printed(ran), ran.ids()) == (["status 1", "12", "status 0"], [])


def test_meaningless_accesses_end_with_err():
    assert printed(run_case("refused")) == ["1", "1", "ff", "0"]


def test_an_abandoned_read_does_not_answer_the_next_one():
    assert printed(run_case("abandoned")) == ["ff"]


def test_software_can_pulse_reset():
    ran = run_case("reset")
    assert (printed(ran), ran.ids()) == (["RESET# 0", "ff"], [])


def test_reads_inside_a_page_are_shorter():
    ran = run_paged("pages").check()
    _, *reads = [line.split() for line in printed(ran)[:11]]
    assert [int(read[0]) for read in reads] == list(range(10))
    clocks = [int(read[2]) for read in reads]
    assert [clocks[0] - each for each in clocks] == [0, *[2] * 7, 0, 2]
    assert (printed(ran)[11:], ran.ids()) == (["12", "01", "02", "CE# 1"], [])


def test_a_part_without_page_mode_says_so():
    ran = run_paged("pages", part="Am29LV160DB-90")
    assert ran.returncode != 0 and set(ran.ids()) == {"tACC"}
    assert "the part has no page mode" in ran.output


def test_a_whole_buffer_is_one_operation(tmp_path):
    trace = tmp_path / "trace"
    ran = run_paged("buffer", f"+norsim.trace={trace}").check()
    words = [f"{0x80 + offset:02x}" for offset in range(16)]
    assert (printed(ran), ran.ids()) == (["refused", "ok", *words, "ff"], [])
    assert re.findall(r"state: (.*program)", trace.read_text()) == ["buffer program"]


def test_a_buffer_stays_in_its_page_and_a_reset_empties_it():
    ran = run_paged("buffer-page").check()
    assert (printed(ran), ran.ids()) == (["refused", "1", "ok", "ok", "ff"], [])


def test_a_buffer_program_that_fails_is_survived():
    ran = run_paged("buffer-page", "+norsim.inject=program-fail").check()
    assert (printed(ran), ran.ids()) == (["refused", "1", "failed", "ok", "ff"], [])


def test_every_fault_is_reported_and_survived():
    ran = build("icarus", "testbenches/wishbone/faults_tb.v").run().check()
    outcomes = [line.split(": ")[1] for line in printed(ran) if line[0].islower()]
    assert outcomes == [
        *["failed", "ok"],
        *["ok", "failed", "ok", "ok"],
        *["failed", "ok"],
        *["timed out", "timed out", "ok", "ok"],
        *["mismatch", "ok"],
        *["ok", "ok", "ok", "failed", "ok"],
        *["not blank", "ok", "ok"],
    ]
    assert ran.ids() == []
    assert printed(ran)[-1] == "PASS"
