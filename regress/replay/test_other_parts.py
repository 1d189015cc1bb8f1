"""What Intel's command set, page mode, write buffers and the SST parts ask of a check."""

import pytest

from harness import MS, NS, US, S
from harness.wirings import wired
from replay.waves import Wave, check, cycles, pin_map, texts, verdict

J3 = "28F320J3D-75"
LONGEST_PROGRAM_PS = wired(J3)[0].part.family.word_program.max
BUSY, READY = "000000000zzzzzzz", 0x80


class Intel(Wave):
    """Addresses count bytes, as the pins of a J3 do."""

    def __init__(self, **widths):
        super().__init__(A=22, **widths)

    def program(self, address, data):
        return self.write(address, 0x40).write(address, data)

    def ends(self, duration_ps, status=READY):
        return self.read(0, BUSY).wait(duration_ps).read(0, BUSY).read(0, status)


def check_j3(folder, wave, *arguments):
    return check(folder, wave, "--set", "trace=trace", *arguments, part=J3)


@pytest.mark.parametrize(
    ("duration_ps", "ids"),
    [(US, []), (LONGEST_PROGRAM_PS - US, []), (LONGEST_PROGRAM_PS + US, ["overtime"])],
)
def test_the_status_register_sets_the_pace(tmp_path, duration_ps, ids):
    wave = Intel().program(2, 0x1234).ends(duration_ps).program(4, 0x5678).ends(US).write(0, 0xFF)
    checked = check_j3(tmp_path, wave.read(2, 0x1234).read(4, 0x5679))
    assert verdict(checked) == (1, [*ids, "read-mismatch"])
    assert texts(checked, "unchecked") == texts(checked, "uncertain") == []


def test_only_a_busy_status_register_may_float(tmp_path):
    wave = Intel().program(2, 1).read(0, "z" * 8 + "0" + "z" * 7).read(0, "000000001zzzzzzz")
    assert "at the end of 1 read," in texts(check_j3(tmp_path, wave), "unchecked")[0]


def test_lock_bits_and_an_erase(tmp_path):
    wave = Intel().write(0, 0x60).write(0, 0xD0).ends(MS).write(0, 0x20).write(0, 0xD0).ends(3 * S)
    wave.write(0, 0xFF).read(2, 0xFFFF).read(4, 0xFFFE)
    assert verdict(check_j3(tmp_path, wave)) == (1, ["read-mismatch"])


def test_a_block_that_is_locked_on_this_chip(tmp_path):
    wave = Intel().read(2, 0xFFFF).program(2, 0x1234).read(0, 0x92).write(0, 0x50).write(0, 0xFF)
    assert verdict(check_j3(tmp_path, wave.read(2, 0xFFFF))) == (0, ["chip-failure"])


def test_a_program_that_fails(tmp_path):
    wave = Intel().program(2, 0x1234).ends(US, 0x90).program(4, 0).ends(US, 0x90)
    assert check_j3(tmp_path, wave).ids() == ["chip-failure", "ignored-failure"]
    wave.write(0, 0xFF).program(6, 0).ends(US, 0x90).write(0, 0x50)
    assert check_j3(tmp_path, wave).ids() == ["chip-failure", "uncleared-status"]


def test_buffers_chained_by_asking_for_the_next(tmp_path):
    wave = Intel()
    for start in 0, 32, 64:
        wave.write(start, 0xE8).read(start, READY).write(start, 1)
        wave.write(start, start).write(start + 2, 0xABCD).write(start, 0xD0)
        wave.write(0, 0xE8).read(0, BUSY).wait(50 * US)
    wave.write(0, 0x70).read(0, READY).write(0, 0xFF).read(34, 0xABCD).read(66, 0xFBCD)
    assert verdict(check_j3(tmp_path, wave)) == (1, ["read-mismatch"])


def test_a_driver_that_waits_and_never_polls(tmp_path):
    wave = Intel().program(2, 0x1234).wait(60 * US).write(0, 0xFF).read(2, 0x1234)
    checked = check_j3(tmp_path, wave)
    assert verdict(checked) == (0, []) and cycles(tmp_path)[-1] == "read 000001 -> 1234"
    assert "nothing shows that the program had ended" in texts(checked, "uncertain")[0]


def test_an_erase_that_ends_before_its_suspend(tmp_path):
    wave = Intel().write(0, 0x20).write(0, 0xD0).wait(S // 2).write(0, 0xB0).ends(US)
    assert verdict(check_j3(tmp_path, wave.program(2, 1).ends(US))) == (0, [])


def test_a_start_at_any_change_raises_no_false_alarm(tmp_path):
    wave = Intel().write(0, 0x20).write(0, 0xD0).ends(MS).write(0, 0xFF).read(2, 0xFFFF)
    wave.program(2, 0x1234).ends(US).write(0, 0xFF).read(2, 0x1234).read(0, 0xFFFF)
    for start_ps in sorted(wave.changes)[:-8]:
        checked = check(tmp_path, wave.vcd(start_ps + 25 * NS), part=J3)
        assert verdict(checked) == (0, []), f"{start_ps}\n{checked.output}"


def test_the_pins_of_a_j3(tmp_path):
    wave = Intel(CE1=1, CE2=1, RP_n=1, VPEN=1, STS=1).set(CE1=0, CE2=0).wait(US)
    wave.program(2, 1).set(STS=0).wait(5 * US).set(STS="z").wait(US).write(0, 0xFF)
    wave.set(CE1=1).wait(US).write(0, 0x77)
    checked = check_j3(tmp_path, wave.vcd(names={"CE_n": "CE0"}))
    assert verdict(checked) == (0, []) and texts(checked, "uncertain") == []
    assert all(pin == name for pin, name in pin_map(checked).items() if pin not in ("A", "DQ"))
    assert len(pin_map(checked)) == 10


def test_an_address_that_may_count_words(tmp_path):
    wave = Wave(A=21).read(1, 2)
    assert "--pin A=A,0 if it counts words" in check_j3(tmp_path, wave).stderr
    assert verdict(check_j3(tmp_path, wave, "--pin", "A=A,0")) == (0, [])


@pytest.mark.parametrize(("word_ns", "ids"), [(25, ["read-mismatch"]), (24, ["tPACC"])])
def test_page_reads(tmp_path, word_ns, ids):
    wave = Intel().read(4, 0x2222).set(CE_n=0, OE_n=0, A=0, DQ=0x1111).wait(75 * NS)
    wave.set(A=4, DQ="x").wait(20 * NS).set(DQ=0x2223).wait((word_ns - 20) * NS)
    assert check_j3(tmp_path, wave.set(CE_n=1, OE_n=1).wait(US)).ids() == ids


class MirrorBit(Wave):
    def __init__(self, **widths):
        super().__init__(A=22, **widths)

    def buffer(self, address, values):
        self.unlock().write(address, 0x25).write(address, len(values) - 1)
        for offset, value in enumerate(values):
            self.write(address + offset, value)
        return self.write(address, 0x29)


def check_s29gl(folder, wave):
    return check(folder, wave, part="S29GL064N90TFI04")


@pytest.mark.parametrize(("duration_ps", "ids"), [(US, []), (MS, []), (S, ["overtime"])])
def test_a_write_buffer_ends_with_the_recorded_one(tmp_path, duration_ps, ids):
    wave = MirrorBit().buffer(16, [0x1111, 0x2222]).wait(5 * US).poll(17, 0x80, 2).wait(duration_ps)
    wave.poll(17, 0x80, 3).read(17, 0x2222).read(16, 0x1111).read(16, 0x1113)
    assert verdict(check_s29gl(tmp_path, wave)) == (1, [*ids, "read-mismatch"])


def test_a_suspended_program(tmp_path):
    wave = MirrorBit().buffer(16, [0x1111]).wait(5 * US).write(0, 0xB0).wait(20 * US)
    wave.read(0x80000, 0x1234).write(0, 0x30).wait(5 * US).poll(16, 0x80, 2).read(16, 0x1111)
    checked = check_s29gl(tmp_path, wave.read(16, 0x1111).read(0x80000, 0x1235))
    assert verdict(checked) == (1, ["read-mismatch"])
    assert "1235" in texts(checked, "read-mismatch")[0]


def suspends_after(duration_ps):
    return MirrorBit().program(16, 0x1111).wait(duration_ps).write(0, 0xB0).wait(21 * US)


@pytest.mark.parametrize("duration_ps", [US, 50 * US])
def test_a_word_that_reads_back_has_outrun_its_suspend(tmp_path, duration_ps):
    wave = suspends_after(duration_ps).read(16, 0x1111).programs(0x80000, 3).read(16, 0x1111)
    checked = check_s29gl(tmp_path, wave)
    assert verdict(checked) == (0, [])
    assert "suspend" not in checked.output
    assert check_s29gl(tmp_path, wave.read(16, 0x1110)).ids() == ["read-mismatch"]


@pytest.mark.parametrize("answer", [0xFFFF, "x"])
def test_a_word_that_does_not_read_back_is_suspended(tmp_path, answer):
    wave = suspends_after(50 * US).read(16, answer)
    assert check_s29gl(tmp_path, wave).ids() == ["suspended-sector", "unfinished"]


def test_only_an_early_suspend_is_sure_to_need_its_resume(tmp_path):
    assert check_s29gl(tmp_path, suspends_after(US)).ids() == ["unfinished"]
    checked = check_s29gl(tmp_path, suspends_after(50 * US).programs(0x80000, 3).read(16, 0x1111))
    assert verdict(checked) == (0, [])
    assert "before its suspend took effect" in checked.output


def test_a_resume_may_find_nothing_left_to_do(tmp_path):
    wave = suspends_after(50 * US).write(0, 0x30).programs(0x80000, 3).read(16, 0x1111)
    assert verdict(check(tmp_path, wave, part="S29GL064N11-V7")) == (0, [])


def test_ready_busy_shows_that_a_chip_was_not_suspended(tmp_path):
    wave = MirrorBit(RY_BY_n=1).read(0x80000, 0xFFFF).program(16, 0x1111).set(RY_BY_n=0)
    wave.wait(US).write(0, 0xB0).wait(5 * US).set(RY_BY_n=1).wait(US)
    wave.program(0x80000, 3).set(RY_BY_n=0).poll(0x80000, 0x80, 4).set(RY_BY_n=1).wait(5 * US)
    checked = check_s29gl(tmp_path, wave.read(0x80000, 3).read(0x80000, 3).read(16, 0x1111))
    assert checked.returncode == 0 and "unfinished" not in checked.ids()


def test_what_only_this_chip_knows(tmp_path):
    """Its serial number in the secured silicon, and a persistent protection bit."""
    wave = MirrorBit().read(0, 0x5555).command(0x88).read(0, 0x1234).command(0x90).write(0, 0)
    wave.command(0xC0).read(0, 0).write(0, 0x90).write(0, 0).read(0, 0x5555)
    assert verdict(check_s29gl(tmp_path, wave)) == (0, [])


@pytest.mark.parametrize(("word", "is_legal"), [(0x1111, True), (0x80, False)])
def test_a_page_may_begin_with_the_read_that_finds_the_end(tmp_path, word, is_legal):
    wave = MirrorBit().program(0, 0x1111).wait(50 * US).poll(0, 0x80, 3)
    wave.set(CE_n=0, OE_n=0, A=0, DQ=word).wait(200 * NS).set(A=1, DQ=0x22C2).wait(30 * NS)
    wave.set(A=2, DQ=0x3333).wait(30 * NS).set(CE_n=1, OE_n=1, DQ="z").wait(MS)
    assert ("tACC" not in check_s29gl(tmp_path, wave.read(0, 0x1111)).ids()) == is_legal


def test_an_s29gl_page(tmp_path):
    wave = MirrorBit().read(1, 0x2222).set(CE_n=0, OE_n=0, A=0, DQ=0x1111).wait(90 * NS)
    wave.set(A=1, DQ=0x2222).wait(25 * NS).set(A=2, DQ=0x3333).wait(24 * NS)
    assert check_s29gl(tmp_path, wave.set(CE_n=1, OE_n=1).wait(US)).ids() == ["tPACC"]


def sst():
    wave = Wave(A=19, DQ=8)
    wave.unlock_addresses = 0x5555, 0x2AAA
    return wave


def test_an_sst_part_has_no_dq5(tmp_path):
    wave = sst().program(1, 0x12).poll(1, 0xA0, 4).read(1, 0x12).wait(US).read(1, 0x12)
    wave.erase(0).poll(0, 0x20, 4).wait(MS).read(0, 0xFF).wait(US).read(1, 0xFF).read(2, 0xFE)
    checked = check(tmp_path, wave, part="SST39SF040-70")
    assert verdict(checked) == (1, ["read-mismatch"]) and "FE" in texts(checked, "read-mismatch")[0]


def test_sst_data_follows_dq7(tmp_path):
    wave = sst().program(1, 0x12).poll(1, 0x80, 2).read(1, 0x7F).read(1, 0x55)
    assert "read-mismatch" not in check(tmp_path, wave, part="SST39SF040-70").ids()
    checked = check(tmp_path, wave.wait(US).read(1, 0x55), part="SST39SF040-70")
    assert "read-mismatch" in checked.ids()


@pytest.mark.parametrize(("answer", "ids"), [("00xxxxxx", []), ("000xxxxx", ["contention"])])
def test_an_sst_model_may_drive_x_on_all_but_dq7_and_dq6(tmp_path, answer, ids):
    """Its other bits settle for 1 us after a program, which may take 20 us."""
    wave = sst().program(1, 0x12).wait(20 * US).read(1, answer)
    assert check(tmp_path, wave, part="SST39SF040-70").ids() == ids
