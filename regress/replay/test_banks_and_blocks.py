"""What two erase sizes, the security ID and asynchronous banks ask of a check."""

import pytest

from harness import MS, US
from replay.waves import Wave, check, verdict

SST, BANKED = "SST39VF1601C-70", "S29JL064J70"
MISMATCH = (1, ["read-mismatch"])


def ends(wave, address, data):
    return wave.poll(address, ~data & 0x80, 4).read(address, data).wait(2 * US)


@pytest.mark.parametrize(("code", "right", "wrong"), [(0x50, 0x12, 0xFFFF), (0x30, 0xFFFF, 0x12)])
def test_each_erase_clears_its_own_size(tmp_path, code, right, wrong):
    for shown, expected in (right, (0, [])), (wrong, MISMATCH):
        wave = Wave().write(0, 0xF0).read(0x8800, 0x12)
        wave.command(0x80).unlock().write(0x8000, code).poll(0x8000, 0, 2).wait(MS)
        ends(wave, 0x8000, 0xFFFF).read(0x8800, shown)
        assert verdict(check(tmp_path, wave, part=SST)) == expected


def test_a_recorded_chip_has_a_security_id_of_its_own(tmp_path):
    wave = Wave().write(0, 0xF0).read(8, 0x1111).command(0x88).read(0, 0xBEEF).read(8, 0xFFFF)
    wave.write(0, 0xF0).command(0xA5).write(8, 0x0080).poll(8, 0x80, 4).wait(10 * US)
    wave.read(8, 0x1111).wait(2 * US).command(0x85).write(0, 0).poll(0, 0, 4).wait(20 * US)
    wave.command(0x88).read(8, 0x0080).read(0xFF, 0xFFF7).write(0, 0xF0).read(8, 0x1111)
    assert verdict(check(tmp_path, wave, part=SST)) == (0, [])


def test_a_read_of_another_bank_is_data_and_does_not_end_the_erase(tmp_path):
    for shown, expected in (0x1234, (0, [])), (0x1235, MISMATCH):
        wave = Wave(A=22).write(0, 0xF0).read(0x200000, 0x1234).erase(0x8000).wait(MS)
        wave.poll(0x8000, 0x08, 2).read(0x200000, shown).poll(0x8000, 0x08, 2)
        ends(wave.wait(MS), 0x8000, 0xFFFF)
        assert verdict(check(tmp_path, wave, part=BANKED)) == expected
