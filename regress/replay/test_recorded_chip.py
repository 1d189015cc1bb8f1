"""The recorded chip may fail, be another chip, or never take a command."""

import pytest

from harness import MS, NS, US
from replay.waves import Wave, check, texts, verdict

DQ7, DQ5, DQ3, DQ1 = 0x80, 0x20, 0x08, 0x02
J3, S29GL = "28F128J3D-75", "S29GL064N90-04"


def ids(*codes, **widths):
    wave = Wave(**widths).command(0x90)
    for address, code in zip((0x00, 0x01, 0x0E, 0x0F), codes, strict=False):
        wave.read(address, code)
    return wave.write(0, 0xF0)


def query(entries, **widths):
    wave = Wave(**widths).write(0x55, 0x98)
    for address, entry in entries.items():
        wave.read(address, entry)
    return wave.write(0, 0xF0)


QRY = {0x10: 0x51, 0x11: 0x52, 0x12: 0x59}


def j3_program(**widths):
    return Wave(A=24, **widths).write(2, 0x40).write(2, 0x1234)


# Failures


@pytest.mark.parametrize(
    ("status", "meaning"),
    [
        (0x90, "a program error (SR4)"),
        (0x92, "a program error (SR4) and a locked block (SR1)"),
        (0x98, "a program error (SR4) and VPEN low (SR3)"),
        (0xA0, "an erase error (SR5)"),
        (0xB0, "a wrong command sequence (SR5 and SR4)"),
    ],
)
def test_a_status_register_is_decoded_once(tmp_path, status, meaning):
    wave = j3_program().read(2, 0).wait(50 * US).read(2, status).read(2, status).write(0, 0x50)
    checked = check(tmp_path, wave, part=J3)
    assert verdict(checked) == (0, ["chip-failure"])
    assert (
        f"status was {status:02X}h after the program at byte address 0x2, which means {meaning} ("
        in texts(checked, "chip-failure")[0]
    )


def test_a_status_whose_sample_may_be_stale_is_uncertain(tmp_path):
    wave = j3_program().wait(50 * US).read(2, 0x90, 80 * NS).write(0, 0x50)
    checked = check(tmp_path, wave, "--resolution", "10ns", part=J3)
    assert verdict(checked) == (0, [])
    assert texts(checked, "uncertain")[0].startswith("chip-failure? ")


def test_each_failure_after_a_clear_is_reported(tmp_path):
    wave = j3_program().wait(50 * US).read(2, 0x90).write(0, 0x50)
    wave.write(4, 0x40).write(4, 1).wait(50 * US).read(4, 0x90).write(0, 0x50)
    assert check(tmp_path, wave, part=J3).ids() == ["chip-failure"] * 2


def test_a_status_that_is_read_after_sts_has_risen(tmp_path):
    """The program seemed to succeed, so its data must not be held against the chip."""
    wave = j3_program(RY_BY_n=1).set(RY_BY_n=0).wait(50 * US).set(RY_BY_n=1).wait(US)
    wave.read(2, 0x92).write(0, 0x50).write(0, 0xFF).read(2, 0xFFFF)
    assert verdict(check(tmp_path, wave, part=J3)) == (0, ["chip-failure"])


@pytest.mark.parametrize("with_sts", [True, False])
@pytest.mark.parametrize(
    ("reaction", "ids"),
    [
        ([0x50, 0xFF], []),
        ([0xFF], ["ignored-failure"]),
        ([0xFF, 0x20, 0xD0, 0x50, 0xFF], ["uncleared-status"]),
    ],
)
def test_the_host_must_clear_a_failure(tmp_path, with_sts, reaction, ids):
    wave = j3_program(RY_BY_n=1).set(RY_BY_n=0) if with_sts else j3_program()
    wave.wait(50 * US).set(RY_BY_n=1).wait(US).read(2, 0x90)
    for code in reaction:
        wave.write(2, code)
    checked = check(tmp_path, wave, part=J3)
    assert checked.ids() == ["chip-failure", *ids]
    assert all("the program at" in text for text in texts(checked, "ignored-failure"))


@pytest.mark.parametrize(("pause_ps", "ids"), [(0, ["early-timeout"]), (10 * US, [])])
def test_a_host_may_have_waited_on_a_pin_that_was_not_recorded(tmp_path, pause_ps, ids):
    wave = j3_program().wait(30 * US).read(2, 0).wait(pause_ps).write(2, 0xFF).wait(2 * US)
    wave.read(2, 0x1234).write(4, 0x40).write(4, 1).wait(50 * US).read(4, 0x80).write(4, 0xFF)
    assert verdict(check(tmp_path, wave, part=J3)) == (0, ids)


def test_a_buffer_that_the_chip_aborts(tmp_path):
    wave = Wave(A=22).unlock().write(8, 0x25).write(8, 0).write(8, 0x1234).write(8, 0x29)
    checked = check(tmp_path, wave.poll(8, DQ7 | DQ1, 3).command(0xF0).wait(US), part=S29GL)
    assert verdict(checked) == (0, ["chip-failure"])
    assert "DQ1 was high, so it had aborted the write buffer" in texts(checked, "chip-failure")[0]


def test_a_capture_that_starts_after_the_failure(tmp_path):
    wave = Wave().poll(0x8000, DQ5 | DQ3, 6).write(0, 0xF0)
    assert verdict(check(tmp_path, wave.vcd(NS))) == (0, ["chip-failure"])


def test_data_after_a_fixed_wait_is_no_failure(tmp_path):
    wave = Wave().program(1, 2).wait(MS).read(8, 0x60).read(9, 0x20).read(10, 0x60)
    assert verdict(check(tmp_path, wave.programs(2, 3))) == (0, [])


def test_one_last_read_with_dq5_proves_nothing(tmp_path):
    checked = check(tmp_path, Wave().program(1, 0x20).poll(1, DQ7).poll(1, DQ7 | DQ5).vcd(NS))
    assert "chip-failure" not in checked.ids()
    assert any(text.startswith("chip-failure? ") for text in texts(checked, "uncertain"))


# Another chip


@pytest.mark.parametrize(
    ("wave", "part", "verdict_text"),
    [
        (ids(0x04, 0x22D8), "MBM29F160TE70", "it could be MBM29F160BE70 ("),
        (ids(0x10, 0x2249), "Am29LV160DB-70", "it could be uPD29F160L-B90B ("),
        (ids(0x01, 0x227E, 0x2210, 0x2201, A=22), S29GL, "it could be S29GL064N90-03 ("),
        (ids(0x01, 0x227E, 0x2222, 0x2201, A=22), S29GL, "it could be S29GL256N90-R1"),
        (ids(0x04, 0x2277), "MBM29F160TE70", "no built-in part fits it"),
        (query(QRY | {0x27: 0x19}, A=22), S29GL, "entry 27h (the size) reads 19h"),
        (query(QRY | {0x2C: 1, 0x2D: 0x7F}, A=22), S29GL, "entry 2Ch (the erase regions)"),
        (query(QRY | {0x27: 0x17, 0x4F: 3}, A=22), S29GL, "S29GL064N90-03"),
        (Wave(A=24).write(0, 0x90).read(0, 0x89).read(2, 0x17), J3, "it could be 28F640J3D-75 ("),
    ],
    ids=range(9),
)
def test_another_chip_is_named(tmp_path, wave, part, verdict_text):
    checked = check(tmp_path, wave, part=part)
    assert verdict(checked) == (1, ["wrong-chip"])
    assert verdict_text in texts(checked, "wrong-chip")[0]


@pytest.mark.parametrize(("code", "expected"), [(0xD2, (0, [])), (0xD8, (1, ["wrong-chip"]))])
def test_codes_in_byte_mode(tmp_path, code, expected):
    wave = Wave(A=21, DQ=8)
    wave.unlock_addresses = 0xAAA, 0x555
    wave.command(0x90).read(0, 0x04).read(2, code).read(3, 0x22).write(0, 0xF0)
    pins = "--pin", "BYTE_n=0", "--pin", "A=A[20:1]", "--pin", "A-1=A[0]"
    assert verdict(check(tmp_path, wave, *pins)) == expected


def test_the_right_chip_passes_and_a_wrong_one_is_reported_once(tmp_path):
    right = query(QRY | {0x27: 0x17, 0x2C: 2, 0x4F: 2}, A=22)
    assert verdict(check(tmp_path, right, part=S29GL)) == (0, [])
    twice = ids(0x04, 0x22D8).command(0x90).read(1, 0x22D8).write(0, 0xF0)
    assert verdict(check(tmp_path, twice)) == (1, ["wrong-chip"])


@pytest.mark.parametrize("flag", [4, 5])
def test_a_flag_for_uniform_sectors_fits_any_uniform_part_and_no_boot_part(tmp_path, flag):
    wave = query(QRY | {0x4F: flag}, A=22)
    assert verdict(check(tmp_path, wave, part="S29GL064N90-01")) == (0, [])
    assert verdict(check(tmp_path, wave, part=S29GL)) == (1, ["wrong-chip"])


def test_a_code_whose_sample_may_be_stale_is_uncertain(tmp_path):
    wave = Wave().command(0x90).read(0, 0x0004).read(1, 0x0090, 70 * NS).write(0, 0xF0)
    checked = check(tmp_path, wave, "--resolution", "10ns")
    assert verdict(checked) == (0, []) and texts(checked, "uncertain")[0].startswith("wrong-chip? ")


# No answer


def known_array():
    return Wave().read(0, 0x4C01).read(1, 0x7A7A)


@pytest.mark.parametrize(
    "wave",
    [
        known_array().command(0x90).read(0, 0x4C01).read(1, 0x7A7A).write(0, 0xF0),
        ids(0x4C01, 0x7A7A).read(0, 0x4C01).read(1, 0x7A7A),
        ids(0xFFFF, 0xFFFF),
        query({0x10: 0xFFFF, 0x11: 0xFFFF, 0x12: 0xFFFF, 0x27: 0xFFFF}),
    ],
    ids=["array before", "array after", "blank", "CFI"],
)
def test_a_chip_that_goes_on_showing_its_array(tmp_path, wave):
    assert verdict(check(tmp_path, wave)) == (0, ["no-answer"])


def test_an_unanswered_query_does_not_hide_the_next(tmp_path):
    wave = ids(0xFFFF, 0xFFFF).command(0x90).read(0, 0x04).read(1, 0x22D8).write(0, 0xF0)
    assert verdict(check(tmp_path, wave)) == (1, ["no-answer", "wrong-chip"])


# A chip that stays in ID mode


def after_a_bad_write():
    return known_array().command(0x90).read(0, 0x04).write(0, 0xFF)


def test_a_chip_may_stay_in_id_mode_or_leave_it(tmp_path):
    stays = after_a_bad_write().read(0, 0x04).read(1, 0x22D2).write(0, 0xF0).read(1, 0x7A7A)
    leaves = after_a_bad_write().read(0, 0x4C01).read(1, 0x7A7A)
    for wave in stays, leaves:
        assert verdict(check(tmp_path, wave)) == (0, ["unknown-command"])


@pytest.mark.parametrize(
    "wave",
    [
        after_a_bad_write().read(1, 0x7A7B),
        after_a_bad_write().read(0, 0x4C01).read(1, 0x22D2),
        after_a_bad_write().write(0, 0xF0).read(1, 0x22D2),
    ],
    ids=["neither", "has left", "after F0h"],
)
def test_the_mode_explains_no_other_data(tmp_path, wave):
    assert verdict(check(tmp_path, wave)) == (1, ["unknown-command", "read-mismatch"])
