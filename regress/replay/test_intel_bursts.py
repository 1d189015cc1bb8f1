"""Recordings of the P30 and the G18: the names of their pins, and the words of their bursts."""

import pytest

from harness import MS, NS, US, norsim
from replay.waves import MAP_LINE, Wave, texts
from testbenches.support import build

CONTROLS = {"ADV_n": 1, "CLK": 1, "WAIT": 1, "RST_n": 1, "WP_n": 1, "VPP": 1}


def check(tmp_path, text, part, *arguments):
    (tmp_path / "bus.vcd").write_text(text)
    return norsim("check", "--part", part, "bus.vcd", *arguments, cwd=tmp_path)


def multiplexed_reads(address_bits, upper, second_answer=0x1234):
    """The word 35678h is read twice."""
    wave = Wave(A=address_bits, **CONTROLS).set(CLK=0)
    for answer in 0x1234, second_answer:
        wave.set(A=upper, DQ=0x5678, CE_n=0, ADV_n=0).wait(20 * NS).set(ADV_n=1).wait(20 * NS)
        wave.set(DQ="z", OE_n=0).wait(40 * NS).set(DQ=answer).wait(60 * NS)
        wave.set(CE_n=1, OE_n=1, DQ="z").wait(100 * NS)
    return wave


@pytest.mark.parametrize(
    "names",
    [
        {"ADV_n": "ADV#", "RST_n": "RST#", "WP_n": "WP#", "CE_n": "CE#", "DQ": "ADQ [15:0]"},
        {"ADV_n": "flash_adv_b", "WAIT": "flash_wait", "VPP": "flash_vpp", "DQ": "flash_ad [15:0]"},
    ],
)
def test_the_pins_are_found_by_the_datasheets_names(tmp_path, names):
    text = multiplexed_reads(8, 3).vcd(names=names | {"A": "A [23:16]"})
    ran = check(tmp_path, text, "MT28GU256AAA2").check()
    found = dict(MAP_LINE.findall(ran.stdout))
    assert set(found) == {"CE_n", "OE_n", "WE_n", "A", "ADQ", *CONTROLS}
    assert (found["A"], found["ADV_n"], ran.ids()) == ("A[23:16]", names["ADV_n"], [])


@pytest.mark.parametrize(
    ("name", "bits", "upper", "given"),
    [
        ("A [23:16]", 8, 3, []),
        ("A [7:0]", 8, 3, []),
        ("A [25:0]", 26, 0x3FFFF, []),
        ("high [7:0]", 8, 3, ["A=high"]),
        ("high [7:0]", 8, 1, ["A=high", "A17=1"]),
    ],
)
def test_the_upper_address_lines_of_a_multiplexed_bus(tmp_path, name, bits, upper, given):
    text = multiplexed_reads(bits, upper, second_answer=0x1230).vcd(names={"A": name})
    pins = [word for pin in given for word in ("--pin", pin)]
    ran = check(tmp_path, text, "MT28GU256AAA2", *pins)
    assert ran.ids() == ["read-mismatch"]
    assert "035678" in ran.output


def test_a_line_that_the_bus_shares_is_no_address_pin(tmp_path):
    ran = check(tmp_path, multiplexed_reads(8, 3).vcd(), "MT28GU256AAA2", "--pin", "A3=0")
    assert ran.returncode == 2
    assert "A[23:16] ADQ[15:0]" in ran.stderr


def test_one_line_of_the_shared_bus_is_given_by_its_own_name(tmp_path):
    text = multiplexed_reads(8, 3, second_answer=0x1230).vcd()
    ran = check(tmp_path, text, "MT28GU256AAA2", "--pin", "ADQ8=1")
    assert ran.ids() == ["read-mismatch"] and "035778" in ran.output


def test_other_parts_do_not_take_those_names(tmp_path):
    wave = Wave(WAIT=1).read(1, 0xFFFF)
    ran = check(tmp_path, wave.vcd(), "MBM29F160TE70").check()
    assert "RY_BY_n" not in dict(MAP_LINE.findall(ran.stdout))


@pytest.mark.parametrize(("pin", "hold"), [("VPP", "tQVVL"), ("WP_n", "tQVBL")])
def test_a_pin_falls_too_early_only_if_the_chip_was_just_seen_busy(tmp_path, pin, hold):
    def ids(pause_ps):
        wave = Wave(A=24, VPP=1, WP_n=1).wait(100 * NS)
        for code in 0x60, 0xD0, 0x41, 0x1234:
            wave.write(0, code)
        wave.read(0, 0).wait(pause_ps).set(**{pin: 0}).wait(100 * NS)
        return check(tmp_path, wave.vcd(), "MT28GU256AAA1").ids()

    assert hold in ids(10 * NS)
    assert hold not in ids(5 * MS)


@pytest.mark.parametrize(
    ("start_ps", "clock", "is_checked"), [(0, 1, True), (US // 2, 0, True), (US // 2, 1, False)]
)
def test_a_clock_in_a_late_recording_leaves_the_data_unchecked(
    tmp_path, start_ps, clock, is_checked
):
    """The command that sets up bursts may have come before the recording."""
    wave = Wave(A=24, CLK=1).set(CLK=0).wait(US).set(CLK=clock).wait(US).set(CLK=0).wait(US)
    ran = check(tmp_path, wave.read(1, 0x1234).read(1, 0x1235).vcd(start_ps), "MT28GU256AAA1")
    assert ("read-mismatch" in ran.output) == is_checked
    assert any("bursts" in text for text in texts(ran, "unchecked")) != is_checked


@pytest.mark.parametrize("multiplexed", [0, 1])
def test_the_bursts_of_the_example_are_held_to_the_contents(tmp_path, multiplexed):
    bench = build("icarus", "testbenches/g18/g18_tb.v", MULTIPLEXED=multiplexed)
    part = ["--part", f"MT28GU256AAA{1 + multiplexed}", "run.vcd", "--scope", "g18_tb.board.flash"]
    bench.run("+waves=run.vcd", "+norsim.dump=contents.bin", cwd=tmp_path).check()
    ran = norsim("check", *part, "--set", "image=contents.bin", cwd=tmp_path).check()
    assert ran.ids() == []
    assert f"{16 * 41 + 256} reads, 0 sampled, 2 writes" in ran.output

    with (tmp_path / "contents.bin").open("r+b") as contents:
        contents.seek(2 * 0x2A5A10)
        contents.write(b"no")
    ran = norsim("check", *part, "--set", "image=contents.bin", cwd=tmp_path)
    assert set(ran.ids()) == {"read-mismatch"}

    bench.run("+waves=run.vcd", "+period_ps=8000", cwd=tmp_path)
    assert "tLC" in norsim("check", *part, cwd=tmp_path).ids()
