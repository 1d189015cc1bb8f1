"""Intel chips from a user's part file."""

from dataclasses import replace

from chip.intel.burst_parts import G18, OBJECT_REWRITE, flash_of
from harness.flash import texts
from harness.intel import ONE_J3, PROGRAM_ERROR, SEQUENCE_ERROR, IntelFlash
from harness.script import US, Bits, Z
from harness.wirings import Wiring

KB = 1024
TEXT = """
like = 28F320J3D-75
sectors = 4 x 32 KiB, 31 x 128 KiB
write_buffer = 512 words
buffer_program_time = 700 us typical, 3600 us maximum
device_id = 8821h
cfi 15h = 00 00
"""


def test_other_blocks_and_a_buffer_of_512_words(tmp_path):
    path = tmp_path / "own.part"
    path.write_text(TEXT)
    blocks = (32 * KB,) * 4 + (128 * KB,) * 31
    sheet = replace(ONE_J3[0].part, name=str(path), sector_bytes=blocks, device_id=0x8821)
    flash = IntelFlash(Wiring(sheet))
    flash.send(0x98).expect_ids().read(0x2A, expect=10).read(0x2C, expect=2)
    flash.send(0xE8, 512).expect_refusal("bad-sequence", SEQUENCE_ERROR)
    flash.program_buffer(flash.sector(1), range(512)).expect_busy_for(700 * US).expect_status()
    flash.expect_contents(flash.sector(1) + 511, [511, 0xFFFF])
    flash.lock(2).expect_locks(b1=0, b2=1, b3=0).play()


def test_a_part_without_sts_has_no_command_to_configure_it(tmp_path):
    path = tmp_path / "own.part"
    path.write_text("like = 28F320J3D-75\nready_pin = no\n")
    flash = IntelFlash(Wiring(replace(ONE_J3[0].part, name=str(path))))
    flash.send(0xB8).expect_warning("unknown-command").read(0x10, expect=0xFFFF).play()


def test_a_part_with_an_sts_pulse_after_programs_only(tmp_path):
    path = tmp_path / "own.part"
    path.write_text("like = 28F320J3D-75\nsts_program_pulse = yes\n")
    flash = IntelFlash(Wiring(replace(ONE_J3[0].part, name=str(path))))
    family = flash.family
    flash.send(0xB8, 0x02).expect_status()
    for codes, time, level in (
        ([0x40, 0], family.word_program, 0),
        ([0x20, 0xD0], family.sector_erase, Z),
    ):
        end_ps = flash.send(*codes).last_write_ps + time.typ
        flash.wait(US).expect_ready(Z).expect_rdy_change(end_ps, Z, level)
        flash.expect_rdy_change(end_ps + family.sts_pulse_ps, level, Z).at(end_ps + US)
    flash.expect_status().play()


def test_a_g18_with_other_partitions_and_regions_says_so_in_its_cfi_table(tmp_path):
    path = tmp_path / "own.part"
    path.write_text(
        "like = MT28GU256AAA1\nsectors = 64 x 256 KiB\npartitions = 2\nwrite_buffer = 64 words\n"
        "otp_registers = 1\n"
    )
    flash = flash_of([Wiring(replace(G18[0].part, name=str(path)))]).send(0x98)
    for address, value in (0x27, 0x18), (0x2A, 7), (0x12F, 2), (0x135, 31), (0x13D, 7):
        flash.read(address, expect=value)
    flash.send(0xFF).unlock_block(0).program_buffer(63, [0]).read(0x400000, expect=0xFFFF).finish()
    flash.program(0, 0).expect_refusal("region-mode", OBJECT_REWRITE | PROGRAM_ERROR)
    flash.program(64, 0).finish().program_otp(0x91, 0).finish().expect_status()
    flash.program_otp(0x92, 0).expect_refusal("bad-sequence", PROGRAM_ERROR).play()


def test_a_j3_with_a_blank_check_takes_none_of_its_own_commands_meanwhile(tmp_path):
    path = tmp_path / "own.part"
    path.write_text("like = 28F320J3D-75\nblank_check = yes\nblank_check_time = 1 ms\n")
    flash = IntelFlash(Wiring(replace(ONE_J3[0].part, name=str(path)))).send(0xBC, 0xD0)
    end_ps = flash.last_write_ps + 1000 * US
    for code in 0x10, 0x60, 0xB8, 0xB0:
        flash.send(code).expect_warning("write-while-busy")
    playback = flash.expect_busy_until(end_ps).expect_status().play()
    assert all(text.startswith("the part is busy (blank check)") for text in texts(playback))


def test_a_g18_whose_buffer_may_be_confirmed_in_any_block(tmp_path):
    path = tmp_path / "own.part"
    path.write_text("like = MT28GU256AAA1\nbuffer_stays_in_block = no\n")
    flash = flash_of([Wiring(replace(G18[0].part, name=str(path)))]).unlock_block(0)
    flash.load_buffer(0, [0x1234]).write(Bits(x=1 << 17), 0xD0).finish().peek16(0, 0x1234).play()


def test_a_part_without_a_buffer_refuses_its_command_and_announces_none(tmp_path):
    path = tmp_path / "own.part"
    path.write_text("like = 28F320J3D-75\nlacks_buffer = yes\n")
    flash = IntelFlash(Wiring(replace(ONE_J3[0].part, name=str(path))))
    flash.send(0xE8).expect_warning("unknown-command")
    flash.send(0x98).read(0x20, expect=0).read(0x2A, expect=0).send(0xFF).play()
