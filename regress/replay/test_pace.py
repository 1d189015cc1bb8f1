"""The recorded chip leads: its programs and erases end when the recording shows it."""

import pytest

from harness import MS, NS, US, S
from harness.flash import flash_of
from harness.wirings import ONE_PART
from replay.waves import Wave, check, cycles, texts, verdict

FAMILY = ONE_PART[0].part.family
LONGEST_PROGRAM_PS = FAMILY.word_program.max
LONGEST_ERASE_PS = FAMILY.erase_window_ps + flash_of().erase_ps(1, busy="max")
WORDS = {0x100: 0x1234, 0x101: 0x56A8, 0x102: 0x9A4C, 0x103: 0xDEF0}


def by_dq7(wave, address, data, duration_ps):
    wave.programs(address, data, duration_ps)


def by_toggling_elsewhere(wave, address, data, duration_ps):
    end_ps = wave.program(address, data).write_end + duration_ps
    while wave.now < end_ps:
        wave.poll(0, 0x04, 2).wait(duration_ps // 8)
    wave.read(0, 0xFFFF).read(0, 0xFFFF)


def by_pin(wave, address, data, duration_ps):
    wave.program(address, data).set(RY_BY_n=0).wait(duration_ps).set(RY_BY_n="z").wait(100 * NS)


def by_waiting(wave, address, data, duration_ps):
    wave.program(address, data).wait(duration_ps)


def programmed(method, duration_ps):
    wave = Wave(RY_BY_n=1) if method is by_pin else Wave()
    for address, data in WORDS.items():
        method(wave, address, data, duration_ps)
    return wave


def contents(folder):
    data = (folder / "seen.bin").read_bytes()
    return {a: int.from_bytes(data[2 * a : 2 * a + 2], "little") for a in WORDS}


@pytest.mark.parametrize("duration_ps", [US, 10 * US, LONGEST_PROGRAM_PS - US])
@pytest.mark.parametrize("method", [by_dq7, by_toggling_elsewhere, by_pin, by_waiting])
def test_chips_faster_and_slower_than_typical(tmp_path, method, duration_ps):
    checked = check(tmp_path, programmed(method, duration_ps), "--set", "dump=seen.bin")
    assert verdict(checked) == (0, []), checked.output
    assert contents(tmp_path) == WORDS
    assert bool(texts(checked, "uncertain")) == (method is by_waiting)


def test_a_wait_for_the_maximum_needs_no_note(tmp_path):
    checked = check(tmp_path, programmed(by_waiting, LONGEST_PROGRAM_PS))
    assert verdict(checked) == (0, []) and texts(checked, "uncertain") == []


@pytest.mark.parametrize("method", [by_dq7, by_toggling_elsewhere, by_pin])
def test_a_chip_that_outlasts_the_maximum(tmp_path, method):
    checked = check(tmp_path, programmed(method, 2 * LONGEST_PROGRAM_PS), "--set", "dump=seen.bin")
    assert verdict(checked) == (0, ["overtime"] * len(WORDS))
    assert contents(tmp_path) == WORDS


def test_a_chip_that_never_ends(tmp_path):
    wave = Wave(RY_BY_n=1).program(1, 2).set(RY_BY_n=0).wait(S)
    assert verdict(check(tmp_path, wave)) == (0, ["unfinished", "overtime"])


@pytest.mark.parametrize("duration_ps", [10 * US, MS, 7 * S])
def test_an_erase_at_any_pace(tmp_path, duration_ps):
    wave = Wave().read(0x8001, 0x1234).erase(0x8000).poll(0x8000, 0, 2).wait(duration_ps)
    wave.read(0x8000, 0xFFFF).read(0x8001, 0xFFFF).programs(0x8001, 0xABCD)
    assert verdict(check(tmp_path, wave)) == (0, [])


@pytest.mark.parametrize(
    ("shows_busy", "conduct"),
    [
        (lambda wave: wave.poll(1, 0x80, 2), ["early-timeout", "unfinished"]),
        (lambda wave: wave.set(RY_BY_n=0).wait(MS // 10), ["unfinished"]),
    ],
)
def test_a_write_to_a_chip_that_is_seen_to_be_busy(tmp_path, shows_busy, conduct):
    wave = Wave(RY_BY_n=1).program(1, 2)
    shows_busy(wave)
    assert verdict(check(tmp_path, wave.write(0x555, 0xAA))) == (0, ["write-while-busy", *conduct])


def test_reads_after_an_unpolled_program_are_data(tmp_path):
    wave = Wave().program(1, 2).wait(20 * US)
    for address in range(0x100, 0x140):
        wave.read(address, address * 0x35 & 0xFFFF)
    assert verdict(check(tmp_path, wave.read(0x13F, 0))) == (1, ["read-mismatch"])


def test_the_read_that_shows_the_end_may_be_half_status(tmp_path):
    wave = Wave().program(1, 0x12B4).poll(1, 0, 3).read(1, 0x0084).read(1, 0x12B4)
    assert verdict(check(tmp_path, wave)) == (0, [])


@pytest.mark.parametrize("polls", [1, 2])
def test_a_failure_that_dq5_shows(tmp_path, polls):
    wave = Wave().program(1, 2).poll(1, 0x80).wait(LONGEST_PROGRAM_PS).poll(1, 0xA0, polls)
    checked = check(tmp_path, wave.write(0, 0xF0).read(1, 0x0777), "--set", "trace=trace")
    assert verdict(checked) == (0, ["chip-failure", "undefined-data"])
    assert "state: program failed" in (tmp_path / "trace").read_text()


def test_a_failure_that_only_ry_by_shows(tmp_path):
    wave = Wave(RY_BY_n=1).program(1, 2).set(RY_BY_n=0).wait(2 * LONGEST_PROGRAM_PS)
    wave.write(0, 0xF0).set(RY_BY_n=1).wait(US).read(1, 0x0777)
    assert verdict(check(tmp_path, wave)) == (0, ["chip-failure", "undefined-data"])


def test_an_overwrite_that_this_chip_ends_quietly(tmp_path):
    wave = Wave().read(1, 0x000F).program(1, 0x0033).poll(1, 0x80, 2).read(1, 3).read(1, 3)
    assert verdict(check(tmp_path, wave.programs(2, 3))) == (0, ["overwrite"])


def suspended(status):
    wave = Wave().erase(0x8000).wait(MS).write(0, 0xB0).poll(0x8000, 0x08, 2).wait(2 * US)
    return wave.read(0x8000, status).read(0x8000, status ^ (0x04 if status < 0x100 else 0))


def test_a_suspend_that_takes_effect_early(tmp_path):
    wave = suspended(0xC0).read(5, 0x1234).programs(6, 7).write(0, 0x30).poll(0x8000, 0x08, 2)
    checked = check(tmp_path, wave.wait(S).read(0x8000, 0xFFFF), "--set", "trace=trace")
    assert verdict(checked) == (0, [])
    assert "read 00005 -> 1234" in cycles(tmp_path)


@pytest.mark.parametrize(("late_ps", "ids"), [(-US, []), (FAMILY.suspend_ps + US, ["overtime"])])
def test_a_suspend_that_nobody_saw_may_have_stopped_the_erase_at_once(tmp_path, late_ps, ids):
    wave = Wave().erase(0x8000)
    end_ps = wave.write_end + LONGEST_ERASE_PS
    left_ps = end_ps - wave.wait(MS).write(0, 0xB0).write_end
    wave.wait(MS).read(0x8000, 0xC0).read(0x8000, 0xC4).write(0, 0x30)
    wave.wait(left_ps + late_ps - US).poll(0x8000, 0x08, 3).wait(US)
    assert verdict(check(tmp_path, wave.read(0x8000, 0xFFFF).read(0x8000, 0xFFFF))) == (0, ids)


def test_an_erase_that_ends_before_its_suspend(tmp_path):
    wave = suspended(0xFFFF).programs(0x8000, 7).erase(0).wait(S)
    assert verdict(check(tmp_path, wave)) == (0, [])


def reset(wave):
    return wave.set(RESET_n=0).wait(US).set(RESET_n=1).wait(US)


def test_a_reset_interrupts_only_what_is_seen_to_run(tmp_path):
    quiet = check(tmp_path, reset(Wave(RESET_n=1).program(1, 2).wait(50 * US)).read(1, 2))
    assert verdict(quiet) == (0, []) and "before the reset" in texts(quiet, "uncertain")[0]
    busy = reset(Wave(RESET_n=1).program(1, 2).poll(1, 0x80)).read(9, 9)
    assert verdict(check(tmp_path, busy))[1][:3] == ["early-timeout", "interrupted", "tREADY"]


def test_ry_by_may_end_the_recovery_from_a_reset(tmp_path):
    wave = reset(Wave(RESET_n=1, RY_BY_n=1).program(1, 2).set(RY_BY_n=0).wait(US))
    wave.set(RY_BY_n=1).wait(US).read(9, 9)
    assert verdict(check(tmp_path, wave)) == (0, ["interrupted"])


def j3_erase():
    return Wave(A=24, RESET_n=1, RY_BY_n=1).write(0, 0x20).write(0, 0xD0)


def test_a_chip_is_busy_before_ry_by_has_had_time_to_fall(tmp_path):
    """The J3's tWHRL is 500 ns."""
    pulsed = j3_erase().set(RESET_n=0).wait(200 * NS).set(RESET_n=1).wait(50 * US)
    assert verdict(check(tmp_path, pulsed, part="28F128J3D-75")) == (1, ["interrupted", "tRP"])
    written = j3_erase().write(0, 0x40).wait(S)
    assert check(tmp_path, written, part="28F128J3D-75").ids() == ["write-while-busy"]


def test_a_chip_is_busy_in_its_erase_window(tmp_path):
    wave = reset(Wave(RESET_n=1).erase(0x8000).wait(10 * US)).read(9, 9)
    assert "tREADY" in check(tmp_path, wave).ids()


def read_page(wave, words):
    wave.set(A=0x8000, CE_n=0, OE_n=0, DQ=words[0]).wait(100 * NS)
    for offset, word in enumerate(words[1:], 1):
        wave.set(A=0x8000 + offset, DQ=word).wait(50 * NS)
    return wave.set(CE_n=1, OE_n=1, DQ="z").wait(US)


@pytest.mark.parametrize("words", [[0xFFFF] * 4, [0x80, 0xC0, 0x80, 0xC0]])
def test_a_page_read_may_follow_a_fixed_wait(tmp_path, words):
    wave = read_page(Wave(A=22).program(1, 2).wait(300 * US), words)
    assert verdict(check(tmp_path, wave, part="S29GL064N90-06")) == (0, [])
    checked = check(tmp_path, wave.read(0x8003, 0x1234), part="S29GL064N90-06")
    assert verdict(checked) == (1, ["read-mismatch"])


def test_polls_at_changing_addresses_are_not_a_page(tmp_path):
    wave = Wave().read(8, 8).read(9, 9).program(1, 2).wait(5 * US)
    for address in 8, 9, 8, 9:
        wave.poll(address, 0x84)
    checked = check(tmp_path, wave.read(1, 2).read(1, 2).read(9, 9))
    assert verdict(checked) == (0, []) and texts(checked, "uncertain") == []


def test_status_does_not_come_in_pages(tmp_path):
    wave = Wave(A=22, RY_BY_n=1).program(1, 2).set(RY_BY_n=0).wait(30 * US)
    assert "tACC" in check(tmp_path, read_page(wave, [0x80] * 4), part="S29GL064N90-04").ids()


@pytest.mark.parametrize("has_pin", [True, False])
@pytest.mark.parametrize(("data", "ids"), [(0x12A6, []), (0x12A7, ["read-mismatch"])])
def test_a_sample_of_a_held_bus_does_not_end_a_program(tmp_path, has_pin, data, ids):
    wave = Wave(RY_BY_n=1).programs(5, 5).read(1, 0xFFFF).program(1, 0x12A6)
    wave.set(RY_BY_n=int(not has_pin)).read(1, 0x12A6, 70 * NS).read(1, 0x12A6, 70 * NS)
    wave.poll(1, 0x04, 4).wait(7 * US).set(RY_BY_n=1).wait(US).read(1, 0x12A6).read(1, data)
    assert check(tmp_path, wave, "--resolution", "10ns").ids() == ids


@pytest.mark.parametrize(("resolution", "is_certain"), [("0", True), ("10ns", False)])
def test_a_program_may_end_after_the_last_sample_of_a_poll(tmp_path, resolution, is_certain):
    wave = Wave().read(9, 9).programs(5, 5).program(1, 2).poll(1, 0x80, 20).write(0x555, 0xAA)
    checked = check(tmp_path, wave, "--resolution", resolution)
    assert ("write-while-busy" in checked.ids()) == is_certain
    assert "write-while-busy" in checked.output


@pytest.mark.parametrize("resumes", [True, False])
def test_a_program_may_end_before_its_suspend(tmp_path, resumes):
    wave = Wave(A=24).program(1, 2).write(0, 0xB0).wait(30 * US).read(0x10000, 7)
    if resumes:
        wave.write(0, 0x30).poll(1, 0x80, 2).read(1, 2)
    wave.read(1, 2).programs(0x10000, 3).read(1, 2)
    assert verdict(check(tmp_path, wave, part="MX29GL256FH-90")) == (0, [])
    assert check(tmp_path, wave.read(1, 3), part="MX29GL256FH-90").ids() == ["read-mismatch"]
