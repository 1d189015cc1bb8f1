"""How `norsim check` follows the locks and the operations of the P30 and the G18."""

import pytest

from harness import MS, US
from replay.waves import Wave, check, texts, verdict

G18, P30 = "MT28GU256AAA1", "28F640P30T-65"
BUSY, ELSEWHERE, READY = 0x00, 0x01, 0x80
PARTITION, BLOCK = 0x200000, 0x20000


class Intel(Wave):
    def __init__(self):
        super().__init__(A=24)

    def send(self, *codes, at=0):
        for code in codes:
            self.write(at, code)
        return self

    def ends(self, status=READY, at=0):
        return self.read(at, BUSY).wait(US).read(at, status)

    def unlock_and(self, *codes, at=0):
        return self.send(0x60, 0xD0, *codes, at=at)


def check_g18(folder, content):
    return check(folder, content, part=G18)


@pytest.mark.parametrize(("part", "code"), [(G18, 0x41), (P30, 0x40)])
def test_a_program_ends_with_its_status_and_is_compared(tmp_path, part, code):
    wave = Intel().unlock_and(code, 0x1234).ends().send(0xFF).read(0, 0x1234)
    assert verdict(check(tmp_path, wave, part=part)) == (0, [])
    assert verdict(check(tmp_path, wave.read(0, 0x1235), part=part)) == (1, ["read-mismatch"])


def test_a_missing_unlock_is_certain_only_if_the_recording_has_the_power_up(tmp_path):
    wave = Intel().send(0xFF, 0x20, 0xD0).read(0, 0xA2).send(0x50, 0xFF)
    assert check_g18(tmp_path, wave).ids() == ["protected-sector", "chip-failure"]
    wave = Intel().send(0xFF, 0x20, 0xD0).ends().unlock_and(0x20, 0xD0).ends().send(0xFF)
    checked = check_g18(tmp_path, wave.read(1, 0xFFFF).vcd(start=US // 2))
    assert verdict(checked) == (0, [])
    [text, _] = texts(checked, "uncertain")
    assert "does not show whether block 0 was unlocked" in text


def test_another_partition_is_compared_while_one_erases_and_polled_for_it(tmp_path):
    wave = Intel().read(5, 0x1234).unlock_and(0x20, 0xD0, at=PARTITION).wait(MS).read(5, 0x1234)
    wave.send(0x70).read(0, ELSEWHERE).wait(MS).read(0, READY).send(0xFF, at=PARTITION)
    assert verdict(check_g18(tmp_path, wave.read(PARTITION, 0xFFFF))) == (0, [])
    assert check_g18(tmp_path, wave.read(PARTITION + 1, 0xFFFE)).ids() == ["read-mismatch"]


def test_a_region_that_the_recorded_chip_refuses_keeps_its_data(tmp_path):
    wave = Intel().read(0, 0xFFFF).unlock_and(0x41, 0x1234).read(0, 0x190).send(0x50, 0xFF)
    assert verdict(check_g18(tmp_path, wave.read(0, 0xFFFF))) == (0, ["chip-failure"])


@pytest.mark.parametrize(("status", "ids"), [(READY, []), (0xA0, ["ignored-failure"])])
def test_the_recorded_chip_decides_a_blank_check(tmp_path, status, ids):
    wave = Intel().read(0, 0x1234 if status == READY else 0xFFFF).send(0xBC, 0xD0).ends(status)
    assert check_g18(tmp_path, wave).ids() == ids


@pytest.mark.parametrize(("waits", "ids"), [(True, []), (False, ["write-while-busy"])])
def test_sr0_paces_a_factory_program(tmp_path, waits, ids):
    wave = Intel().unlock_and(0x80, 0xD0).read(0, ELSEWHERE).read(0, BUSY)
    for value in 0x1111, 0x2222:
        wave.send(*[value] * 512).read(0, ELSEWHERE).send(*[0] * (not waits and value == 0x1111))
        wave.wait(10 * US).read(0, BUSY)
    wave.write(BLOCK, 0xFFFF).read(0, READY).send(0xFF).read(511, 0x1111).read(512, 0x2222)
    checked = check_g18(tmp_path, wave.read(512, 0x2223))
    assert [name for name in checked.ids() if name != "early-timeout"] == [*ids, "read-mismatch"]
    assert texts(checked, "uncertain") == []
