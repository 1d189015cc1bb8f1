"""The coverage group `pins` holds the levels of whole cycles, and of nothing else."""

import pytest

from harness import MS, NS, US, Bus, intel
from harness.flash import flash_of
from harness.outputs import report_of
from harness.scenarios import BS, F160, LV017
from harness.script import Bits, X

J3 = "28F320J3D-75"


def points_of(script, player="c"):
    points = report_of(script, player)["coverage"]
    return {point["name"]: point["count"] for point in points if point["group"] == "pins"}


def reached(script, player="c"):
    return {name for name, count in points_of(script, player).items() if count}


def levels(bus, first, last, *values):
    """The points that these values reach, with line `first` as their bit 0."""
    return {
        f"{bus}{line} {'high' if value >> line - first & 1 else 'low'}"
        for value in values
        for line in range(first, last + 1)
    }


def j3_in_byte_mode():
    flash = intel.flash_of(J3)
    flash.byte_mode = True
    return flash.pins(byte_n=0).wait(2 * US)


@pytest.mark.parametrize(
    ("make", "first", "last", "last_dq"),
    [
        pytest.param(lambda: Bus(F160), 0, 19, 15, id="x16"),
        pytest.param(lambda: Bus(F160, byte_mode=True), -1, 19, 7, id="byte mode"),
        pytest.param(lambda: Bus(LV017), 0, 20, 7, id="x8"),
        pytest.param(lambda: Bus(BS), 0, 22, 15, id="burst part"),
        pytest.param(lambda: intel.flash_of(J3), 1, 21, 15, id="J3"),
        pytest.param(j3_in_byte_mode, 0, 21, 7, id="J3 in byte mode"),
    ],
)
def test_the_lines_are_the_datasheets(make, first, last, last_dq):
    every = levels("A", first, last, 0, -1) | levels("DQ", 0, last_dq, 0, -1)
    assert points_of(make().wait(US)) == dict.fromkeys(every, 0)
    one_read = make().wait(US).fill(0x12345, 0x1E69).read(0x12345)
    assert points_of(one_read).keys() == every
    assert reached(one_read) == levels("A", first, last, 0x12345) | levels("DQ", 0, last_dq, 0x1E69)


@pytest.mark.parametrize("options", ["", "trace=trace", "capture=sample"])
def test_a_stuck_line_lacks_one_level(player, options):
    flash = Bus(F160, options).at(US).fill(0, 0)
    for address in 0, *(1 << line for line in range(20)):
        flash.read(address & ~(1 << 17))
    points = points_of(flash, player)
    assert {name: count for name, count in points.items() if count != 1} == {"A17 high": 0}


def test_a_write_counts_its_address_and_data(player):
    flash = Bus(F160).at(US).write(0x4321, 0x81F0)
    assert reached(flash, player) == levels("A", 0, 19, 0x4321) | levels("DQ", 0, 15, 0x81F0)


def test_in_byte_mode_dq15_is_an_address_line():
    flash = Bus(F160, byte_mode=True).at(US).write(1, 0xF0)
    assert reached(flash) == levels("A", -1, 19, 1) | levels("DQ", 0, 7, 0xF0)


def test_each_width_counts_for_its_own_lines_only():
    flash = Bus(F160).at(US).read(0).pins(byte_n=0, dq15=1).wait(US)
    flash.byte_mode = True
    points = points_of(flash.fill(1, 0).read(1))
    assert (points["A-1 low"], points["A-1 high"]) == (0, 1)
    assert (points["DQ8 low"], points["DQ8 high"]) == (0, 1)
    assert (points["DQ7 low"], points["DQ7 high"]) == (1, 1)


def test_an_unknown_bit_has_no_level():
    flash = Bus(F160).at(US).write(Bits(0, x=1 << 19), Bits(0xF0, z=0xFF00))
    assert reached(flash) == levels("A", 0, 18, 0) | levels("DQ", 0, 7, 0xF0)


def test_a_busy_status_register_drives_no_bit_under_dq7():
    flash = intel.flash_of().program(0, 0xFFFF)
    before = reached(flash)
    assert "DQ6 low" not in before and "DQ6 low" not in reached(flash.read(0))
    assert "DQ6 low" in reached(flash.wait(MS).read(0))


def test_what_is_no_cycle_of_this_chip_counts_nothing():
    flash = Bus(F160).at(US)
    flash.write(1, 0xF0, ce_fall=None).read(2, ce_fall=None)  # another chip's
    flash.write(3, 0xF0, we_rise=42 * NS)  # a glitch
    flash.read(4, look=None, oe_rise=60 * NS, ce_rise=60 * NS)
    flash.read(X)
    flash.pins(reset_n=0).write(5, 0xF0).read(6)
    assert reached(flash) == set()


def test_an_address_that_a_read_only_passes_through_counts_nothing():
    flash = Bus(F160).at(US).pins(a=0xFFFFF, ce_n=0, oe_n=0).wait(20 * NS).read(0)
    assert reached(flash) == levels("A", 0, 19, 0) | levels("DQ", 0, 15, 0xFFFF)


def test_the_last_read_counts_although_the_strobes_are_tied_low():
    flash = Bus(F160).at(US).pins(a=0, ce_n=0, oe_n=0).wait(US).pins(a=0x80000).wait(US)
    assert reached(flash) == levels("A", 0, 19, 0, 0x80000) | levels("DQ", 0, 15, 0xFFFF)


def test_each_word_of_a_page_counts():
    flash = intel.flash_of().fill(3, 0).wait(US).address(0).pins(ce_n=0, oe_n=0).wait(100 * NS)
    flash.address(3).wait(30 * NS).idle().wait(US)
    assert reached(flash) == levels("A", 1, 21, 0, 3) | levels("DQ", 0, 15, 0, -1)


@pytest.mark.parametrize("options", ["", "trace=trace"])
def test_a_burst_counts_its_address_and_every_word(options):
    flash = flash_of(BS, options)
    for address in range(0x400000, 0x400008):
        flash.fill(address, 0x8000 if address == 0x400007 else 0)
    before = reached(flash.configure())
    flash.burst(0x400000, words=8)
    assert reached(flash.wait(US)) - before == {"A22 high", "DQ15 high"}
