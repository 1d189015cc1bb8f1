"""The report's margins against times that are worked out from the stimulus, in nanoseconds."""

import re

import pytest

from harness import MS, NS, US, Bus
from harness.flash import flash_of
from harness.outputs import report_of
from harness.scenarios import BS, F160, protect_by_vid
from harness.wirings import EVERY_PART


def margins_of(script, player="c"):
    return {margin["name"]: margin for margin in report_of(script, player)["margins"]}


def measured(script, player="c"):
    """The tightest time, when it was seen, and the count, of each limit that was exercised."""
    return {
        name: (margin["tightest_ps"] / NS, margin["time_ps"] / NS, margin["count"])
        for name, margin in margins_of(script, player).items()
        if margin["count"]
    }


def tightest(script):
    return {name: row[0] for name, row in measured(script).items()}


def ns(**times_ns):
    return {name: time_ns * NS for name, time_ns in times_ns.items()}


@pytest.mark.parametrize("part", [wiring.part for wiring in EVERY_PART], ids=lambda part: part.name)
def test_an_idle_part_lists_its_datasheets_limits_as_never_exercised(part):
    margins = margins_of(Bus(part.name))
    assert (
        margins.keys() >= {"tACC", "tCE", "tOE", "tWP", "tCP", "tDS", "tAH", "tRP"} & part.ac.keys()
    )
    assert not margins.keys() & {"tDF", "tOH", "tBUSY"}, "no controller can break an output delay"
    turnaround = {"name": "turnaround", "kind": "min", "limit_ps": part.ac["tDF"], "count": 0}
    assert list(margins)[-3:] == ["turnaround", "program time-out", "erase time-out"]
    assert margins.pop("turnaround") == turnaround
    for name in "program time-out", "erase time-out":
        assert margins.pop(name) == {"name": name, "kind": "min", "limit_ps": 0, "count": 0}
    for name, margin in margins.items():
        limit_ps = part.ac["_".join(re.findall(r"[\w/]+", name)[:2])]
        kind = "max" if name in ("tELFL", "tELFH") else "min"
        assert margin == {"name": name, "kind": kind, "limit_ps": limit_ps, "count": 0}


def test_we_controlled_writes(player):
    flash = Bus(F160).at(1000 * NS)
    flash.write(1, 0xF0, **ns(ce_fall=3, we_fall=10, data=20, we_rise=90, ce_rise=99, data_end=96))
    flash.at(1200 * NS)
    edges = ns(ce_fall=8, we_fall=12, data=1, we_rise=62, ce_rise=75, data_end=73, address_end=65)
    flash.write(2, 0xF0, **edges)
    assert measured(flash, player) == {
        "tWC": (202, 1262, 1),
        "tAS": (10, 1090, 2),
        "tAH": (53, 1265, 2),
        "tDS": (61, 1262, 2),
        "tDH": (6, 1096, 2),
        "tWP": (50, 1262, 2),
        "tWPH": (122, 1262, 1),
        "tCS": (4, 1262, 2),
        "tCH": (9, 1099, 2),
    }


def test_ce_controlled_writes_have_their_own_rows():
    flash = Bus(F160).at(US).read(1)
    for address in (2, 3):
        flash.write(address, 0xF0, **ns(we_fall=5, ce_fall=22, ce_rise=102, we_rise=113))
    times = tightest(flash)
    expected = {"tCP": 80, "tCPH": 220, "tWS": 17, "tWH": 11, "tGHEL": 122}
    assert times.items() >= expected.items()
    assert not times.keys() & {"tWP", "tWPH", "tCS", "tCH", "tGHWL"}


def test_reads(player):
    flash = Bus(F160).at(1000 * NS)
    flash.read(1, **ns(ce_fall=5, oe_fall=60, look=100, oe_rise=100, ce_rise=100, end=400))
    flash.read(2, **ns(ce_fall=2, oe_fall=10, look=90, oe_rise=90, ce_rise=90, end=150))
    flash.address(3)
    assert measured(flash, player) == {
        "tRC": (150, 1550, 2),
        "tACC": (90, 1490, 2),
        "tCE": (88, 1490, 2),
        "tOE": (40, 1100, 2),
    }


def test_sample_shows_the_margin_that_the_pins_hide(player):
    flash = Bus(F160).at(US).read(1).at(US + 72 * NS).sample().at(2 * US)
    assert measured(flash, player)["tACC"][:2] == (72, 1072)


def test_a_sample_that_comes_too_early_is_the_tightest_margin():
    flash = Bus(F160).at(US).read(1).at(US + 61 * NS).sample().at(2 * US)
    assert measured(flash)["tACC"][:2] == (61, 1061)


def test_of_equal_times_the_first_is_kept():
    flash = Bus(F160).at(US).reset_command().reset_command().reset_command()
    assert measured(flash)["tWP"] == (120, 1160, 3)


@pytest.mark.parametrize("options", ["", "waive=tWP,tAS", "message_limit=0"])
def test_a_violation_is_a_margin_whether_or_not_it_is_printed(options):
    flash = Bus(F160, options).at(US).write(0x555, 0xAA, **ns(data=0, we_rise=60, address=47))
    times = tightest(flash)
    assert (times["tWP"], times["tAS"]) == (20, -7)


def test_what_is_no_cycle_leaves_no_margin():
    flash = Bus(F160).at(US).write(1, 0xF0, we_rise=42 * NS)
    flash.write(2, 0xF0, ce_fall=None).read(3, ce_fall=None)
    assert measured(flash) == {}


def test_an_address_that_a_read_only_passes_through_is_not_its_tightest():
    flash = Bus(F160).at(US).pins(a=1, ce_n=0, oe_n=0).wait(20 * NS).read(2)
    assert tightest(flash)["tACC"] == 200


def test_an_override_is_the_limit():
    assert margins_of(Bus(F160, "tWP=42.5ns"))["tWP"]["limit_ps"] == 42_500


def test_the_tightest_of_a_maximum_is_the_longest():
    flash = Bus(F160)
    for start_ns, delay_ns in (1000, 1), (2000, 4), (3000, 2):
        flash.at(start_ns * NS).pins(ce_n=0).wait(delay_ns * NS).pins(byte_n=0)
        flash.wait(200 * NS).pins(ce_n=1).wait(200 * NS).pins(byte_n=1)
    assert measured(flash) == {"tELFL": (4, 2004, 3)}


def test_turning_the_bus_around():
    flash = Bus(F160).at(US).read(1).reset_command().read(1, oe_fall=7 * NS)
    flash.program(2, 0).read(2, oe_fall=3 * NS)
    expected = {"tGHWL": 140, "tOES": 140, "tOEH": 147, "tOEH (polling)": 143}
    assert tightest(flash).items() >= expected.items()


def test_reset_and_power():
    flash = Bus(F160).at(US).power(False).wait(US).power(True).wait(60 * US).program(1, 0)
    flash.pins(reset_n=0).wait(700 * NS).pins(reset_n=1).wait(25 * US).read(0)
    expected = {"tVCS": 60_040, "tRP": 700, "tRH": 25_000, "tREADY": 25_700, "tRB": 5700}
    assert tightest(flash).items() >= expected.items()


def test_a_read_long_after_a_reset_of_an_idle_part_leaves_its_margin():
    flash = Bus(F160).at(US).pins(reset_n=0).wait(US).pins(reset_n=1).at(50 * US).read(0).read(1)
    assert measured(flash)["tRH"] == (48_000, 50_000, 1)


def test_a_read_long_after_ready_has_risen_leaves_its_margin():
    """The poll uses up the limits that the write has left, so only tRB is still to be measured."""
    flash = flash_of(F160).program(1, 0).read(1)
    ready_ps = flash.last_write_ps + flash.program_ps()
    flash.at(ready_ps + 5 * US).read(1).read(2)
    assert measured(flash)["tRB"] == (5000, ready_ps / NS + 5000, 1)


def test_tready_is_measured_until_a_read_meets_it():
    """RY/BY# rises after this part's tRRB of 20 us, so the second read has only tREADY to meet."""
    flash = Bus("uPD29F160L-B90T", "tREADY=100us").at(US).program(1, 0)
    flash.at(5 * US).pins(reset_n=0).wait(US).pins(reset_n=1)
    flash.at(55 * US).read(2).at(200 * US).read(3).read(4)
    assert measured(flash)["tREADY"] == (50_000, 55_000, 2)


def test_a_protect_pulse():
    one_ms = MS / NS
    assert tightest(protect_by_vid(Bus(F160).at(US), 2)) == dict.fromkeys(
        ["tVLHT", "tWPP", "tOESP", "tCSP"], one_ms
    )


def test_a_burst(player):
    flash = flash_of(BS).configure(cycles=4)
    periods = [time_ns * NS for time_ns in (20, 20, 20, 20, 17, 19)]
    e0, *_, e4, e5, e6 = (time_ps / NS for time_ps in flash.burst(0x10, periods=periods))
    seen = {name: row[:2] for name, row in measured(flash, player).items()}
    assert (seen["tIACC"], seen["fCLK"], seen["tBACC"]) == ((80, e4), (17, e5), (17, e5))
    assert seen["tRCC"] == (e6 - e0, e6)
    expected = {"tCES": 12, "tACS": 12, "tACH": 9, "tAVSC": 10, "tAVHC": 8, "tCAS": 2, "tOE": 71}
    assert {name: seen[name][0] for name in expected} == expected


def test_a_sample_in_a_burst_shows_the_margin_that_the_clock_hides():
    flash = flash_of(BS).configure(cycles=4)
    *_, edge_ps, _ = flash.burst(0x10, periods=[20 * NS] * 6)
    flash.at(edge_ps + 13 * NS).sample().wait(US)
    assert measured(flash)["tBACC"][:2] == (13, edge_ps / NS + 13)


def test_a_write_latched_by_avd():
    flash = flash_of(BS)
    flash.latch = "avd"
    expected = {"tAVDP": 30, "tCLAH": 50, "tAAS": 70, "tAAH": 20, "tAHWL": 30}
    assert tightest(flash.write(1, 0xF0)).items() >= expected.items()


def test_a_read_that_waits_for_byte_pin_leaves_its_margin():
    flash = Bus(F160, "tELFH=1000ns").at(US).pins(byte_n=0, dq15=0).wait(US)
    flash.pins(ce_n=0, oe_n=0).wait(200 * NS).pins(byte_n=1).wait(90 * NS).pins(ce_n=1, oe_n=1)
    assert tightest(flash)["tFHQV"] == 90


def test_each_read_leaves_one_margin_for_its_access():
    flash = Bus(F160).at(US).command(0x90).read(0).read(1).read(2)
    assert measured(flash)["tACC"][2] == 3
