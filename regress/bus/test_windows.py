"""The window that a report keeps with the first error or warning of each id."""

import json

import pytest

from harness import NS, US, Bus, X, Z
from harness.bursts import pattern
from harness.flash import Flash
from harness.outputs import report_of
from harness.players import SIMULATORS
from harness.wirings import EACH_BURST_PART
from replay.waves import Wave, check

PART = "MBM29F160TE70"


def windows_of(script, player="c"):
    counts = report_of(script, player)["counts"]
    return {count["id"]: count["window"] for count in counts if "window" in count}


def changes(window, pin):
    """The times and levels of one pin. The level is None where the window has a gap."""
    place, found = window["pins"].split().index(pin), []
    for step in window["steps"]:
        level = step["levels"].split()[place] if step["levels"] else None
        if not found or found[-1][1] != level:
            found.append((step["time_ps"], level))
    return found


def edges(window):
    interval = window["interval"]
    return [(interval.get(f"{end}_pin"), interval[f"{end}_ps"]) for end in ("from", "to")]


def started(options="", part=PART):
    return Bus(part, options).wait(US)


# A write has its address at 0 ns, CE# low from 20 to 180, and WE# low from 40 to 160.
@pytest.mark.parametrize(
    ("symbol", "moved", "first", "second", "limit_ns"),
    [
        ("tWP", {"we_rise": 60}, ("WE#", 40), ("WE#", 60), 35),
        ("tWP", {"ce_rise": 60}, ("WE#", 40), ("CE#", 60), 35),
        ("tCP", {"ce_fall": 100, "ce_rise": 120}, ("CE#", 100), ("CE#", 120), 35),
        ("tDS", {"data": 150}, ("DQ", 150), ("WE#", 160), 30),
        ("tDH", {"data_end": 155}, ("WE#", 160), ("DQ", 155), 0),
        ("tAS", {"address": 45}, ("A", 45), ("WE#", 40), 0),
        ("tAH", {"address_end": 70}, ("WE#", 40), ("A", 70), 45),
    ],
)
def test_the_interval_lies_between_its_edges(symbol, moved, first, second, limit_ns):
    script = started().write(0x123, 0xF0, **{edge: ns * NS for edge, ns in moved.items()})
    window = windows_of(script)[symbol]
    assert edges(window) == [(pin, US + ns * NS) for pin, ns in (first, second)]
    assert window["interval"]["limit_ps"] == limit_ns * NS
    for pin, time_ps in edges(window):
        assert time_ps in dict(changes(window, pin))


def test_a_sample_ends_its_interval_on_dq_and_the_limit_has_the_boards_share():
    script = started("round_trip=9ns").pins(a=1, ce_n=0, oe_n=0).wait(200 * NS)
    window = windows_of(script.pins(a=2).wait(75 * NS).sample().wait(US))["tACC"]
    assert edges(window) == [("A", 1200 * NS), ("DQ", 1275 * NS)]
    assert window["interval"]["limit_ps"] == 79 * NS


def test_the_pause_between_polls_is_marked_on_the_pin_of_its_limit():
    script = started(part="S29GL064N90-04").program(0, 0).wait(US)
    end_ps = script.now + 200 * NS
    windows = windows_of(script.read(0, end=210 * NS).read(0))
    assert edges(windows["tCEPH"]) == [("CE#", end_ps), ("CE#", end_ps + 10 * NS)]
    assert edges(windows["tOEPH"]) == [("OE#", end_ps), ("OE#", end_ps + 10 * NS)]


def test_an_interval_that_began_long_before_keeps_its_first_edge():
    script = started().pins(reset_n=0)
    for address in range(1, 400):
        script.wait(NS).pins(a=address)
    window = windows_of(script.wait(NS).pins(reset_n=1).wait(US))["tRP"]
    assert edges(window) == [("RESET#", US), ("RESET#", 1400 * NS)]
    reset = changes(window, "RESET#")
    assert [level for _, level in reset] == ["1", "0", None, "0", "1"]
    assert (reset[1][0], reset[-1][0]) == (US, 1400 * NS)
    assert len(window["steps"]) < 30


def test_the_supply_is_a_row_where_it_matters():
    script = started().power(False).wait(US).power(True).wait(10 * US).write(0, 0xF0)
    window = windows_of(script)["tVCS"]
    assert edges(window) == [("VCC", 2 * US), ("WE#", 12_040 * NS)]
    assert changes(window, "VCC") == [(0, "1"), (US, "0"), (2 * US, "1")]


def test_reads_before_and_after_show_as_the_datasheet_times_them():
    """tACC is 70 ns, tDF 20 ns and tOH 0 ns. Without a report, these reads take the fast path."""
    script = started().fill(1, 0x1111).fill(2, 0x2222).fill(3, 0x3333)
    for _ in range(200):
        script.read(0)
    start_ps = script.read(1).now
    script.read(2, oe_rise=50 * NS, ce_rise=50 * NS, look=None).at(start_ps + 40 * NS).sample()
    window = windows_of(script.at(start_ps + 300 * NS).read(3))["tACC"]
    for simulator in {"icarus", "ghdl-llvm"} & set(SIMULATORS):
        assert windows_of(script, simulator)["tACC"] == window, simulator
    dq = {(time_ps - start_ps) // NS: level for time_ps, level in changes(window, "DQ")}
    assert [(ns, level) for ns, level in dq.items() if -300 <= ns <= 370] == [
        *[(-300, "<XXXX"), (-230, "<1111"), (-100, "<XXXX"), (-80, "ZZZZ")],
        *[(0, "<XXXX"), (70, "ZZZZ"), (300, "<XXXX"), (370, "<3333")],
    ]


def test_unknown_and_floating_pins_keep_their_levels():
    script = started().read(0).pins(a=X, ce_n=0, dq=0x00F0).wait(50 * NS)
    script.pins(we_n=X).wait(50 * NS).pins(dq=Z).wait(50 * NS).idle().wait(US)
    window = windows_of(script)["unknown-control"]
    assert "interval" not in window and window["time_ps"] == 1350 * NS
    assert changes(window, "WE#") == [(0, "1"), (1350 * NS, "X"), (1450 * NS, "1")]
    assert changes(window, "A")[-1] == (1300 * NS, "XXXXX")
    assert changes(window, "DQ")[-2:] == [(1300 * NS, "00F0"), (1400 * NS, "ZZZZ")]


def test_the_last_writes_are_decoded():
    script = started()
    for _ in range(40):
        script.reset_command()
    window = windows_of(script.unlock().write(0x555, 0x77).reset_command())["bad-sequence"]
    before = [write for write in window["writes"] if write["time_ps"] <= window["time_ps"]]
    assert [write["command"] for write in before] == [
        *["reset"] * 5,
        *["unlock 1", "unlock 2", "ignored"],
    ]
    assert before[-1] == {
        "time_ps": window["time_ps"],
        "command": "ignored",
        "address": "00555",
        "data": "0077",
    }


def test_only_the_first_that_counts_has_a_window_even_if_it_is_not_printed():
    script = started("waive=tWP").write(0, 0xF0, data=0, we_rise=50 * NS)
    script.set("waive= message_limit=0")
    script.write(0, 0xF0, data=0, we_rise=60 * NS).write(0, 0xF0, data=0, we_rise=70 * NS)
    [window] = windows_of(script).values()
    assert edges(window) == [("WE#", 1340 * NS), ("WE#", 1360 * NS)]
    assert window["text"].startswith("WE# was low for 20.000 ns")


def test_a_glitch_shows_although_the_part_ignores_it():
    script = started("promote=glitch").pins(ce_n=0).wait(50 * NS).pins(we_n=0).wait(2 * NS)
    window = windows_of(script.pins(we_n=1).wait(US))["glitch"]
    assert changes(window, "WE#") == [(0, "1"), (1050 * NS, "0"), (1052 * NS, "1")]


def test_every_clock_of_a_burst_shows():
    """Without a report, the burst alone would commit these clocks."""
    flash = Flash(EACH_BURST_PART[0]).wait(US).fill_pattern(*range(8)).configure()
    period_ps = flash.ac["period"] + 5 * NS
    times = flash.burst(0, periods=[*[period_ps] * 10, 10 * NS, period_ps])
    window = windows_of(flash)["fCLK"]
    assert edges(window) == [("CLK", times[10]), ("CLK", times[11])]
    rises = [time_ps for time_ps, level in changes(window, "CLK")[1:] if level == "1"]
    assert len(rises) > 5 and rises == times[-len(rises) :]
    words = [level for _, level in changes(window, "DQ") if "X" not in level]
    assert {f"<{pattern(address):04X}" for address in (2, 3)} <= set(words)


def test_a_cycle_that_is_open_from_the_start_has_its_marks_there():
    flash = Bus("MBM29BS12DH15").pins(a=0, dq=0xF0, avd_n=0, ce_n=0, we_n=0)
    window = windows_of(flash.wait(200 * NS).pins(we_n=1).wait(US))["tAVSW"]
    assert edges(window) == [("AVD#", 0), ("WE#", 0)]


def test_a_report_can_do_without_windows():
    script = started("diagrams=no").write(0, 0xF0, data=0, we_rise=60 * NS)
    [count] = [row for row in report_of(script)["counts"] if row["id"] == "tWP"]
    assert count["count"] == 1 and "window" not in count


def windows_of_recording(folder, wave, *flags):
    check(folder, wave, "--set", "report=r.json", *flags)
    counts = json.loads((folder / "r.json").read_text())["instances"][0]["counts"]
    return {count["id"]: count["window"] for count in counts if "window" in count}


def test_a_recording_shows_what_its_own_chip_drove(tmp_path):
    """Each read has its answer after 60 ns. The model would give 1234 both times, after 70 ns."""
    wave = Wave(RY_BY_n=1).read(5, 0x1234).read(5, 0x1230)
    wave.set(RY_BY_n="x").wait(US)
    window = windows_of_recording(tmp_path, wave)["read-mismatch"]
    assert [(time_ps // NS, level) for time_ps, level in changes(window, "DQ")] == [
        *[(0, "ZZZZ"), (1060, "<1234"), (1240, "ZZZZ"), (1400, "<1230"), (1580, "ZZZZ")]
    ]
    assert changes(window, "RY/BY#") == [(0, "1"), (1680 * NS, "X")]


def test_a_recording_shows_no_level_for_what_it_lacks(tmp_path):
    wave = Wave(A=16, DQ=8).program(0x123, 0x45).wait(US).write(0, 0xF0, pulse=20 * NS)
    window = windows_of_recording(tmp_path, wave)["tWP"]
    assert "RY/BY#" not in window["pins"]
    assert changes(window, "A")[-1][1] == "X0000" and "XXF0" in dict(changes(window, "DQ")).values()
