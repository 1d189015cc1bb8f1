"""An M29EW releases RY/BY# when it fails too, so a rise of that pin is no proof of success."""

import pytest

from harness import MS, NS, US
from replay.waves import Wave, check, texts, verdict

DQ7, DQ5 = 0x80, 0x20
SMALL, TWO_DIES, UPPER = "JR28F032M29EWH", "PC28F00BM29EWH", 1 << 26


def begun(pins=21):
    return Wave(A=pins, RY_BY_n=1).write(0, 0xF0).read(9, 9)


def busy_for(wave, duration_ps):
    return wave.set(RY_BY_n=0).wait(duration_ps).set(RY_BY_n=1).wait(200 * NS)


def checked(folder, wave, part=SMALL):
    run = check(folder, wave.wait(US), part=part)
    assert texts(run, "uncertain") == []
    return verdict(run)


def erased():
    return busy_for(begun().erase(0x8000), 4 * MS)


@pytest.mark.parametrize("data", [0x0000, 0x0080, 0x0020, 0x00E0])
def test_a_success_is_followed_by_data_or_by_the_next_command(tmp_path, data):
    wave = busy_for(erased().program(0x8001, data), 12 * US)
    wave = busy_for(wave.program(0x8002, data ^ DQ7), 12 * US)
    wave.read(0x8001, data).read(0x8001, data).read(0x8002, data ^ DQ7)
    assert checked(tmp_path, busy_for(wave.program(0x8003, 1), 12 * US)) == (0, [])


def test_data_that_looks_like_status_does_not_keep_the_chip_busy(tmp_path):
    for data in DQ7, DQ7 | DQ5:
        wave = busy_for(begun().program(1, 2), 12 * US).read(0x777, data).program(2, 2)
        assert checked(tmp_path, busy_for(wave, 12 * US)) == (0, [])


def test_the_first_read_after_the_rise_is_compared(tmp_path):
    assert checked(tmp_path, erased().read(0x8001, 0xFF7F & ~DQ5))[1] == ["read-mismatch"]


def test_a_page_read_may_follow_the_rise(tmp_path):
    wave = erased().set(A=0x8000, CE_n=0, OE_n=0, DQ=0xFFFF).wait(80 * NS)
    for address in range(0x8001, 0x8004):
        wave.set(A=address).wait(30 * NS)
    assert checked(tmp_path, wave.set(CE_n=1, OE_n=1, DQ="z")) == (0, [])


@pytest.mark.parametrize(
    ("polls", "resets", "ids"), [(1, True, []), (3, True, []), (3, False, ["ignored-failure"])]
)
def test_a_failure_shows_in_the_status_after_the_rise(tmp_path, polls, resets, ids):
    wave = busy_for(erased().program(0x8001, 2), 170 * US).poll(0x8001, DQ7 | DQ5, polls)
    if resets:
        wave.write(0, 0xF0).read(0x8001, 0x1234)
        ids = ["undefined-data"]
    assert checked(tmp_path, wave) == (0, ["chip-failure", *ids])


def test_a_rise_after_the_maximum_is_overtime(tmp_path):
    assert checked(tmp_path, busy_for(begun().program(1, 2), 180 * US)) == (0, ["overtime"])


@pytest.mark.parametrize("is_blank", [True, False])
def test_a_blank_check_is_followed_by_its_toggle_bit(tmp_path, is_blank):
    """DQ7 falls as the larger parts fail it, which must not be taken for data."""
    wave = Wave(A=24).write(0, 0xF0).unlock()
    for code in 0xEB, 0x76, 0x00, 0x00, 0x29:
        wave.write(0x10000, code)
    wave.poll(0x10000, DQ7, 3).wait(3 * MS)
    if is_blank:
        wave.read(0x10000, 0xFFFF).read(0x10000, 0xFFFF)
    else:
        wave.poll(0x10000, DQ5 | 0x08, 4)
    assert checked(tmp_path, wave, "PC28F256M29EWH") == (0, ["ignored-failure"] * (not is_blank))


def test_two_dies_that_are_polled_in_turn(tmp_path):
    wave = begun(27).program(1, 2).set(RY_BY_n=0).poll(1, DQ7)
    wave.unlock_addresses = UPPER + 0x555, UPPER + 0x2AA
    wave.program(UPPER + 1, 2)
    for toggle in 0x00, 0x40, 0x00:
        wave.read(1, DQ7 | toggle).read(UPPER + 1, DQ7 | toggle)
    wave.write(UPPER, 0xF0).wait(200 * US).set(RY_BY_n=1).wait(US).read(1, 2).read(UPPER + 1, 2)
    assert checked(tmp_path, wave, TWO_DIES) == (0, ["write-while-busy", "early-timeout"])
