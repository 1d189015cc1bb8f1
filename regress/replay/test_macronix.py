"""What deep power-down, the security sector and DQ2 of Macronix's parts ask of a check."""

import pytest

from harness import MS, US, S
from replay.waves import Wave, check, verdict

GL, LV = "MX29GL256FHT2I-90Q", "MX29LV640ETTI-70G"


@pytest.mark.parametrize(("wait_ps", "expected"), [(200 * US, (0, [])), (190 * US, (1, ["tRDP"]))])
def test_the_wait_after_deep_power_down(tmp_path, wait_ps, expected):
    wave = Wave(A=24).read(5, 0x1234).command(0xB9).wait(MS).write(0, 0xAB).wait(wait_ps)
    assert verdict(check(tmp_path, wave.read(5, 0x1234), part=GL)) == expected


@pytest.mark.parametrize("is_locked", [0, 1])
def test_only_this_chip_knows_its_security_sector_and_its_lock(tmp_path, is_locked):
    first = 0x3FFF80
    wave = Wave(A=22).read(first, 0x5555).command(0x88).read(first, 0x1234)
    wave.write(0, 0x60).write(first + 2, 0x40).read(first + 2, is_locked)
    wave.command(0x90).write(0, 0).read(first, 0x5555).read(first, 0x5554)
    assert verdict(check(tmp_path, wave, part=LV)) == (1, ["read-mismatch"])


def test_dq2_may_stop_in_any_sector_of_an_erase(tmp_path):
    wave = Wave(A=22).erase(0).write(0x8000, 0x30).wait(100 * MS).poll(0x8000, 0x08, 4)
    wave.wait(S // 2).poll(0, 0x08, 4).wait(S // 4).read(0, 0xFFFF).read(0x8000, 0xFFFF)
    assert verdict(check(tmp_path, wave, part=LV)) == (0, [])
