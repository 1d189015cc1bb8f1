"""A recording may start anywhere: in a cycle, a command, an operation or a mode."""

import pytest

from harness import MS, NS, US
from replay.waves import Wave, check, texts, verdict


def session():
    wave = Wave(RESET_n=1).set(RESET_n=0).wait(US).set(RESET_n=1).wait(US).read(0, 0x1111)
    wave.command(0x90).read(0, 0x0004).read(1, 0x22D2).write(0, 0xF0).read(0, 0x1111)
    wave.read(0x8001, 0x1234).erase(0x8000).poll(0x8000, 0, 3).wait(MS).write(0, 0xB0).wait(MS)
    wave.read(1, 0x2222).write(0, 0x30).poll(0x8000, 0x08, 3).read(0x8000, 0xFFFF)
    wave.read(0x8001, 0xFFFF).programs(0x8001, 0x55AA, US).command(0x20)
    for address, data in (0x8002, 0x00F0), (0x8003, 0x0098), (0x8004, 0x1280):
        wave.read(address, 0xFFFF).write(0, 0xA0).write(address, data)
        wave.poll(address, ~data & 0x80, 2).read(address, data).read(address, data)
    return wave.write(0, 0x90).write(0, 0x00).programs(0x8005, 0x4321, US).read(0x8002, 0x00F0)


def test_a_start_at_any_change_raises_no_false_alarm(tmp_path):
    wave = session()
    starts = [time_ps + 25 * NS for time_ps in sorted(wave.changes)]
    wave.read(0x8005, 0x4321).programs(0x8006, 1, US).read(0x8006, 3).write(0, 0x77, 30 * NS)
    for start_ps in [0, *starts]:
        checked = check(tmp_path, wave.vcd(start_ps))
        expected = ["read-mismatch", "tWP", "unknown-command"]
        assert verdict(checked) == (1, expected), f"{start_ps}\n{checked.output}"


def test_start_up_rules_count_from_the_start(tmp_path):
    """Registers that start at 0, with CE# tied low, in a dump that begins at 5 us."""
    wave = Wave(RESET_n=1, BYTE_n=1).wait(4 * US).set(CE_n=0, OE_n=0, WE_n=0, RESET_n=0, BYTE_n=0)
    wave.wait(10 * NS).set(OE_n=1, WE_n=1, RESET_n=1).wait(100 * NS).set(BYTE_n=1).wait(US)
    wave.read(0, 0)
    assert verdict(check(tmp_path, wave.vcd(5 * US))) == (0, [])
    assert "tRP" in check(tmp_path, wave).ids()


def test_a_cycle_that_is_cut_leaves_no_margin(tmp_path):
    wave = Wave().read(1, 1).read(2, 2)
    check(tmp_path, wave.vcd(US + 200 * NS), "--set", "report=run.json")
    assert '"tightest_ps": 40000' not in (tmp_path / "run.json").read_text()


@pytest.mark.parametrize(
    ("fill_in", "ids"),
    [
        (lambda wave: wave.write(0x555, 0xAA).write(0x2AB, 0x55), ["bad-sequence"]),
        (lambda wave: wave.write(1, 0x11).read(9, 9).write(2, 0x22), ["unknown-command"]),
        (lambda wave: wave.read(1, 1).read(2, 2).read(2, 3), ["read-mismatch"]),
        (lambda wave: wave.read(1, 1).read(1, 1).read(1, 3), ["read-mismatch"]),
    ],
)
def test_an_unknown_start_explains_no_more_than_it_must(tmp_path, fill_in, ids):
    assert check(tmp_path, fill_in(Wave()).vcd(NS)).ids() == ids


def test_what_it_explains_is_still_a_note(tmp_path):
    checked = check(tmp_path, Wave().write(1, 0x11).vcd(NS))
    assert verdict(checked) == (0, [])
    assert texts(checked, "uncertain")[0].startswith("unknown-command? 11h begins no command")


def test_ids_at_the_start_are_not_held_to_the_image(tmp_path):
    (tmp_path / "boot.bin").write_bytes(bytes(range(256)) * 16)
    wave = Wave().read(0, 0x0004).read(1, 0x22D2).write(0, 0xF0).read(0, 0x0100).read(1, 0x0303)
    checked = check(tmp_path, wave.vcd(NS), "--set", "image=boot.bin")
    assert verdict(checked) == (1, ["read-mismatch"])
    assert "DQ showed 0303" in texts(checked, "read-mismatch")[0]


@pytest.mark.parametrize(("has_gap", "ids"), [(False, ["wrong-mode"] * 2), (True, [])])
def test_a_gap_may_hide_the_exit_from_secured_silicon(tmp_path, has_gap, ids):
    wave = Wave().command(0x88).wait(US)
    off_ps = wave.now
    wave.wait(MS).programs(0x10000, 1, MS).programs(0x10001, 2, MS)
    vcd = wave.vcd()
    if has_gap:
        resumed = wave.vcd(off_ps + US).split("$enddefinitions $end\n")[1]
        vcd = f"{wave.vcd(0, off_ps)}$dumpoff\n$end\n" + resumed.replace("\n", "\n$dumpon\n", 1)
    checked = check(tmp_path, vcd, part="S29GL064N90-04")
    assert verdict(checked) == (0, ids)
    assert any(text.startswith("wrong-mode? ") for text in texts(checked, "uncertain")) == has_gap


def in_suspend():
    """The erase of the sector at 18000h began before the recording did."""
    wave = Wave().write(0x18000, 0xB0).wait(25 * US).read(0x70000, 0x1234).programs(5, 6)
    return wave.read(0x70000, 0x1234).read(0x18000, 0xC0).read(0x18000, 0xC4)


def test_an_erase_may_stay_suspended_through_whole_commands(tmp_path):
    wave = in_suspend().write(0x18000, 0x30).poll(0x18000, 0x08, 4).read(0x18000, 0xFFFF)
    assert verdict(check(tmp_path, wave.read(0x18000, 0xFFFF).vcd(NS))) == (0, [])


@pytest.mark.parametrize(
    "fill_in",
    [
        lambda wave: wave.read(0x70000, 0x1230),
        lambda wave: wave.read(0x28000, 0xC0).read(0x28000, 0xC0).read(0x28000, 0xC4),
        lambda wave: wave.erase(0).wait(MS).read(0, 0xFFFF).read(0x28000, 0xC0).read(0x28000, 0xC4),
    ],
)
def test_a_suspend_explains_only_its_own_status(tmp_path, fill_in):
    assert check(tmp_path, fill_in(in_suspend()).vcd(NS)).ids() == ["read-mismatch"]


def test_dq7_may_lag_behind_the_end_of_a_program_that_was_cut(tmp_path):
    wave = Wave().read(1, 0x80).read(1, 0xC0).read(1, 0xC0).read(1, 0x40).read(1, 0x40)
    assert verdict(check(tmp_path, wave.vcd(NS))) == (0, [])
    assert check(tmp_path, wave.read(1, 0x40).read(1, 0x41).vcd(NS)).ids() == ["read-mismatch"]


@pytest.mark.parametrize("data", [0x40, 0x20, 0x60, 0xE8])
def test_the_data_of_a_cut_program_may_look_like_a_setup(tmp_path, data):
    wave = Wave(A=24).write(8, data).wait(MS).write(8, 0xFF).read(0x1000, 0x12F4)
    checked = check(
        tmp_path, wave.read(0x1002, 0x56F8).read(0x1002, 0xF8).vcd(NS), part="28F128J3D-75"
    )
    assert verdict(checked) == (1, ["read-mismatch"])


def test_the_other_die_may_hold_sts_low(tmp_path):
    """Its erase command came just before the recording began."""
    upper_die = 1 << 24
    wave = Wave(A=25, RY_BY_n=1).set(RY_BY_n=0).wait(US).read(upper_die, 0xFFFF)
    wave.write(upper_die, 0x40).write(upper_die, 0x1234).wait(10_000 * US).set(RY_BY_n=1).wait(US)
    checked = check(tmp_path, wave.write(upper_die, 0xFF).vcd(NS), part="28F256J3D-95")
    assert (checked.returncode, checked.ids()) == (0, [])


def test_a_die_that_takes_its_whole_latency_to_suspend_holds_ready_busy(tmp_path):
    upper_die = 1 << 26
    wave = Wave(A=27, RY_BY_n=1).erase(0).set(RY_BY_n=0)
    wave.unlock_addresses = upper_die + 0x555, upper_die + 0x2AA
    wave.program(upper_die, 1).wait(10 * MS).write(0, 0xB0)
    wave.wait(wave.write_end + 37 * US - wave.now).set(RY_BY_n=1).wait(US)
    assert "overtime" not in check(tmp_path, wave, part="PC28F00BM29EWH").output


def test_a_first_read_of_80h_may_be_the_status_of_an_intel_part(tmp_path):
    (tmp_path / "boot.bin").write_bytes(b"\x12" * 0x2000)
    vcd = Wave(A=24).read(0x1300, 0x80).write(0, 0xFF).read(0x1300, 0x1212).vcd(NS)
    assert verdict(check(tmp_path, vcd, "--set", "image=boot.bin", part="28F128J3D-75")) == (0, [])
