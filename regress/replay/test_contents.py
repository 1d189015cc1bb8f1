"""Contents are inferred from the recording, and later reads are held to them."""

import pytest

from harness import MS, NS, US
from replay.waves import Wave, check, texts, verdict


def mismatches(folder, wave, *arguments):
    checked = check(folder, wave, *arguments)
    assert verdict(checked) == (1, ["read-mismatch"] * len(texts(checked, "read-mismatch")))
    return [text.split(" (")[0] for text in texts(checked, "read-mismatch")]


def test_a_read_that_disagrees_with_an_earlier_one(tmp_path):
    wave = Wave().read(1, 0x1234).read(2, 0xFFFF).read(1, 0x1234).read(1, 0x1235).read(2, 0x7FFF)
    assert mismatches(tmp_path, wave.read(1, 0x1234)) == [
        "DQ showed 1235, and should have shown 1234",
        "DQ showed 7FFF, and should have shown FFFF",
    ]


def test_a_disagreement_that_may_be_a_stale_sample_is_uncertain(tmp_path):
    """The last sample of the second read lies up to 10 ns before this part's tACC of 70 ns."""
    wave = Wave().write(0, 0xF0).read(1, 0x1234).read(1, 0x1235, 75 * NS)
    checked = check(tmp_path, wave, "--resolution", "10ns")
    assert verdict(checked) == (0, [])
    assert any(text.startswith("read-mismatch? ") for text in texts(checked, "uncertain"))


def test_a_program_over_unknown_contents_fixes_only_its_zeros(tmp_path):
    wave = Wave().program(1, 0x00FF).wait(MS).read(1, 0x0081).read(1, 0x0081)
    wave.program(2, 0x00FF).wait(MS).read(2, 0x0181)
    assert mismatches(tmp_path, wave) == ["DQ showed 0181, and should have shown 0081"]


def test_an_erase_makes_its_sector_known_and_no_other(tmp_path):
    wave = Wave().erase(0x8000).wait(2 * MS).read(0x8000, 0xFFFF).read(0x7FFF, 0x1111)
    assert mismatches(tmp_path, wave.read(0xFFFF, 0xFFFE).read(0x10000, 0x2222)) == [
        "DQ showed FFFE, and should have shown FFFF"
    ]


def test_an_image_gives_the_bytes_that_it_has(tmp_path):
    (tmp_path / "boot.hex").write_text(":040000003412FFFFB8\n:00000001FF\n")
    wave = Wave().read(0, 0x1234).read(2, 0x5555).read(1, 0xFF00).read(0, 0x3412)
    assert mismatches(tmp_path, wave, "--set", "image=boot.hex") == [
        "DQ showed FF00, and should have shown FFFF",
        "DQ showed 3412, and should have shown 1234",
    ]


def test_the_dump_has_what_passed_over_the_bus(tmp_path):
    wave = Wave().read(0, 0x6F6E).command(0x90).read(0, 0x0004).write(0, 0xF0).programs(1, 0x2172)
    assert verdict(check(tmp_path, wave, "--set", "dump=seen.bin")) == (0, [])
    assert (tmp_path / "seen.bin").read_bytes()[:6] == b"nor!\xff\xff"


def test_reads_with_no_data_are_counted(tmp_path):
    checked = check(tmp_path, Wave().read(0, 5).read(0, "z").read(0, "x"))
    assert verdict(checked) == (0, [])
    assert "at the end of 2 reads" in texts(checked, "unchecked")[0]


def test_status_bits_that_no_datasheet_fixes_are_not_missed(tmp_path):
    wave = Wave().program(1, 2).read(1, "xxxxxxxx100x01xx").read(1, 2).read(1, 2)
    assert texts(check(tmp_path, wave), "unchecked") == []


def test_dq_is_the_chips_until_it_floats(tmp_path):
    """Neither the chip's data nor its slow release counts as the controller's."""
    wave = Wave().set(CE_n=0, OE_n=0, DQ="x").wait(60 * NS).set(DQ=0x1234).wait(60 * NS)
    wave.set(OE_n=1).wait(15 * NS).set(DQ=0xF0).wait(5 * NS).set(WE_n=0).wait(35 * NS)
    checked = check(tmp_path, wave.set(WE_n=1, CE_n=1).wait(US), "--set", "tDS=55ns")
    assert verdict(checked) == (0, []) and texts(checked, "turnaround") == []


def test_two_drivers_show_as_some_bits_x(tmp_path):
    assert verdict(check(tmp_path, Wave().read(0, "0001x0x000110100"))) == (1, ["contention"])


def test_the_controllers_enable_makes_contention_exact(tmp_path):
    wave = Wave(drive=1).read(0, 5).set(drive=0).wait(US).read(0, 5)
    assert verdict(check(tmp_path, wave)) == (0, [])
    assert verdict(check(tmp_path, wave, "--pin", "HOST_DRIVES=drive")) == (1, ["contention"])


@pytest.mark.parametrize(("after_ps", "ids"), [(70 * NS, []), (69 * NS, ["tACC"])])
def test_a_capture_signal_is_sample(tmp_path, after_ps, ids):
    wave = Wave(load=1).set(load=0).wait(US)
    wave.wait(after_ps).set(load=1).wait(-after_ps).read(1, 5)
    assert check(tmp_path, wave, "--pin", "SAMPLE=load").ids() == ids


def test_the_codes_of_another_chip(tmp_path):
    checked = check(tmp_path, Wave().command(0x90).read(0, 0x0004).read(1, 0x22D2))
    assert verdict(checked) == (0, []) and texts(checked, "other-chip") == []
    checked = check(tmp_path, Wave().command(0x90).read(0, 0x00C2))
    assert verdict(checked) == (0, [])
    assert "manufacturer code is C2h" in texts(checked, "other-chip")[0]
