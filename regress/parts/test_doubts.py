"""Figures that no chip has together load with a warning, and right files load without one."""

import pytest

from harness import norsim
from parts.described import cfi_bytes, part_names, settings

# The lines that follow `like = PART`; the last of them is to blame. Then a piece of the cause.
DOUBTS = {
    "S29GL128N10-01": [
        ("tWP = 35 us", "tWP is 35 us, although a read cycle takes 100 ns; check its unit"),
        ("tDS = 45 ps", "tDS is 0.045 ns, although"),
        ("tDF = 20 us", "tDF is 20 us, although"),
        ("tRC = 100 us", "tRC (100 us) is far longer than tACC (100 ns, inherited)"),
        ("tACC = 130 ns", "tACC (130 ns) is longer than tRC (100 ns, inherited)"),
        ("tRC = 130 ns\ntACC = 130 ns", "tACC (130 ns) is longer than tCE (100 ns, inherited)"),
        ("tRC = 90 ns", "tACC (100 ns, inherited) is longer than tRC (90 ns)"),
        ("tOE = 101 ns", "longer than tCE"),
        ("tWP = 101 ns", "longer than tWC"),
        ("tAH = 101 ns", "longer than tWC"),
        ("tREADY = 20 ns", "tRP (500 ns, inherited) is longer than tREADY (20 ns)"),
        ("word_program_time = 6 ms, 7 ms", "far longer than a NOR flash takes"),
        ("sector_erase_time = 200 us, 2 ms", "buffer_program_time (240 us, inherited) is longer"),
        ("chip_erase_time = 64 ms, 256 ms", "is longer than chip_erase_time (64 ms)"),
        ("accelerated_buffer_time = 2 ms", "is longer than buffer_program_time"),
        ("program_suspend = no\ncfi 50h = 01", "50h is 01h, which announces program suspend"),
        ("protection_sets = no\ncfi 49h = 08", "announces the protection command sets"),
        ("cfi 4Ch = 03", "announces a larger read page"),
        ("page_mode = no\ncfi 4Ch = 02", "announces page reads, and `page_mode` does not agree"),
        ("cfi 4Bh = 01", "announces burst reads"),
        ("cfi 2Ah = 04", "2Ah announces less than the 32 bytes of write_buffer"),
    ],
    "Am29LV160DB-70": [("cfi 20h = 07\ncfi 2Ah = 05", "announces a write buffer")],
    "28F128J3D-75": [
        ("cfi 36h = E6", "announces blocks that a reset locks"),
        ("tRP (busy) = 25 ns", "is longer than tRP (busy)"),
    ],
    "28F128P30T-65": [
        ("cfi 10Fh = CE", "announces non-volatile lock bits"),
        ("tRC = 85 ns\ntCE = 85 ns\ntACC = 85 ns", "longer than tVLQV (65 ns, inherited)"),
    ],
}


@pytest.mark.parametrize(
    ("like", "lines", "cause"), [(like, *row) for like, rows in DOUBTS.items() for row in rows]
)
def test_a_doubt_gets_its_line_and_cause(describe, like, lines, cause):
    result = describe(f"like = {like}\n{lines}\n").check()
    start = f"norsim: warning: my.part:{2 + lines.count(chr(10))}: "
    assert [line for line in result.stderr.splitlines() if line.startswith(start) and cause in line]


@pytest.mark.parametrize(
    "lines",
    [
        "tWP = 100 ns",
        "tRC = 120 ns\ntACC = 120 ns\ntCE = 110 ns",
        "tACC = 90 ns",
        "cfi 50h = 00\ncfi 4Ch = 01",
        "program_suspend = no\nreported_cfi 50h = 01",
    ],
)
def test_what_a_chip_may_have_draws_none(describe, lines):
    assert describe(f"like = S29GL128N10-01\n{lines}\n").check().stderr == ""


@pytest.mark.parametrize(
    ("lines", "is_doubted"),
    [
        ("name = JS28F256P30T95\nlike = 28F256J3D-95", True),
        ("name = TE28F320C3BD70\nlike = 28F320J3D-75", True),
        ("name = JS28F256P30T95\nlike = 28F256P30T-100", False),
        ("name = JS28F256P30T95\nlike = 28F256J3D-95\ninstant_locks = no", False),
        ("name = RC28F128J3C3\nlike = 28F128J3D-75", False),
    ],
)
def test_the_name_of_a_chip_with_instant_locks_on_a_j3(describe, lines, is_doubted):
    assert ("a reset locks every block of a" in describe(lines).check().stderr) == is_doubted


def test_a_doubt_is_raised_once_in_the_file_that_has_it(describe):
    result = describe("like = base.part\ntDS = 40 ns", base="like = S29GL128N10-01\ntOE = 101 ns")
    assert [line.split(": ")[2] for line in result.check().stderr.splitlines()] == ["base.part:2"]


def test_a_smaller_buffer_in_cfi_is_what_the_chip_reports(describe):
    result = describe("like = S29GL128N10-01\nwrite_buffer = 256 words\ncfi 2Ah = 08 00")
    assert (cfi_bytes(result, 0x2A, 1), settings(result)["reported_cfi 2Ah"]) == ("09", "08")


def test_no_built_in_part_draws_one_as_it_is_or_read_back(describe):
    for name in part_names():
        printed = norsim("describe", name).check()
        assert (name, printed.stderr, describe(printed.stdout).check().stderr) == (name, "", "")
