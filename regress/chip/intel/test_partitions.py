"""The G18's partitions, and what both burst parts allow while they work or are suspended."""

import pytest

from chip.intel.burst_parts import BOTH, BUSY_ELSEWHERE, G18, P30, on
from harness.flash import texts
from harness.intel import (
    ERASE_SUSPENDED,
    PROGRAM_ERROR,
    PROGRAM_SUSPENDED,
    READY,
    SEQUENCE_ERROR,
)
from harness.script import US, S, X
from harness.wirings import wired

OPERATIONS = {
    "program": lambda flash, at: flash.program(at, 0),
    "buffer": lambda flash, at: flash.program_buffer(at, [0]),
    "erase": lambda flash, at: flash.erase_sector(at),
    "OTP": lambda flash, at: flash.program_otp(at + 0x8A, 0),
    "blank check": lambda flash, at: flash.send(0xBC, 0xD0, at=at),
}


@on(G18 + wired("MT28GU512AAA1", "MT28GU01GAAA1"))
def test_each_of_eight_partitions_has_its_own_mode_and_tables(flash):
    for number in range(1, 8):
        base = flash.partition(number)
        flash.send(0x70, at=base).read(base - 1, expect=0xFFFF).expect_status(at=base)
        flash.send(0x90, at=flash.partition(number + 1) - 1).read(base, expect=0x89)
        flash.read(base + 1, expect=flash.sheet.device_id).read(base + 5, expect=0x8000)
        flash.send(0x98, at=base).read(base + 0x10A, expect=ord("P")).send(0xFF, at=base)


@pytest.mark.parametrize("operation", OPERATIONS)
@on(G18)
def test_other_partitions_are_read_meanwhile_and_sr0_says_which_is_busy(flash, operation):
    busy, above = flash.partition(3), flash.partition(4)
    flash.fill(busy - 1, 0x1234).fill(above, 0x5678).unlock_block(busy)
    OPERATIONS[operation](flash, busy).read(busy - 1, expect=0x1234).read(above, expect=0x5678)
    flash.send(0x70, at=above).expect_busy(above - 1).read(above, expect=BUSY_ELSEWHERE)
    flash.wait(S).expect_status(at=above).expect_status(at=busy)


@on(G18)
def test_the_busy_partition_follows_a_program_in_an_erase_suspend(flash):
    erased, programmed = flash.partition(1), flash.partition(2)
    flash.suspend_erase(erased).unlock_block(programmed).program(programmed, 0)
    flash.read(erased, expect=BUSY_ELSEWHERE).expect_busy(programmed).finish().send(0xD0)
    flash.expect_busy(erased).read(programmed, expect=BUSY_ELSEWHERE).read(0, expect=0xFFFF).wait(S)


@on(BOTH, "undefined=x")
def test_a_busy_status_is_driven_but_only_sr7_and_sr0_are_valid(flash):
    flash.unlock_block(0).program(0, 0).read(0, expect=0, mask=0xFC81).read(0, X, 0x037E).finish()


@pytest.mark.parametrize("code", [0xFF, 0x90, 0x98])
@on(BOTH)
def test_the_busy_partition_gives_only_status(flash, code):
    value = {0xFF: 0xFFFF, 0x90: 0x89, 0x98: ord("Q")}[code]
    address = 0x10 * (code != 0x90)
    flash.unlock_block(flash.sector(1)).erase_sector(flash.sector(1)).send(code)
    flash.read(address, expect=X).expect_warning("undefined-data").wait(S)
    flash.read(address, expect=value).send(0xFF)


@on(G18)
def test_ids_can_be_read_elsewhere_during_an_erase_but_not_during_an_otp_program(flash):
    other = flash.partition(1)
    flash.unlock_block(0).erase_sector(0).expect_id(other, 0x89).wait(S)
    flash.program_otp(0x8A, 0).expect_id(other, X).expect_warning("undefined-data").finish()
    assert "during an OTP program" in texts(flash.play())[0]


@pytest.mark.parametrize("code", [0x90, 0x98])
@on(G18)
def test_after_an_id_command_the_whole_array_needs_ffh(flash, code):
    other = flash.partition(1)
    flash.send(code).read(other, expect=X).expect_warning("wrong-mode-read").send(0x70)
    flash.read(other, expect=X).expect_warning("wrong-mode-read").send(0xFF, at=flash.partition(2))
    flash.read(other, expect=0xFFFF).expect_status()


@on(P30)
def test_the_p30_needs_no_ffh_where_a_command_ends_in_array_mode(flash):
    flash.send(0x90).send(0x60, 0x03, at=0x9DC2).read(0, expect=0xFFFF)


# ---- The two writes of a command: figures 10 and 11


@pytest.mark.parametrize(("setup", "second"), [(0x41, 0), (0x20, 0xD0), (0x60, 0x01)])
@on(G18)
def test_a_second_write_to_another_partition_breaks_the_command(flash, setup, second):
    other = flash.partition(1)
    flash.fill(other, 0x1234).unlock_block(0).unlock_block(other).send(0xFF, at=other).send(setup)
    flash.read(other, expect=0x1234).write(other, second)
    flash.expect_refusal("bad-sequence", SEQUENCE_ERROR).read(other, expect=0x1234)
    flash.expect_lock(other, 0)


@pytest.mark.parametrize("stray", range(1, 5), ids=["count", "first", "second", "confirm"])
@on(BOTH)
def test_a_buffer_aborts_at_the_first_write_outside_its_block(flash, stray):
    other = flash.sector(1)
    writes = [(0, flash.family.buffer_code), (0, 1), (0, 0), (1, 0), (0, 0xD0)]
    flash.unlock_block(0).unlock_block(other)
    for address, data in writes[:stray]:
        flash.write(address, data)
    flash.write(other, writes[stray][1]).expect_refusal("buffer-range", SEQUENCE_ERROR)
    flash.finish().peek16(0, 0xFFFF).peek16(other, 0xFFFF)


@on(BOTH)
def test_a_count_that_is_one_too_large_is_named(flash):
    flash.unlock_block(0).send(flash.family.buffer_code).expect_status().send(flash.buffer_words)
    flash.expect_refusal("bad-sequence", SEQUENCE_ERROR)
    assert f"asks for {flash.buffer_words + 1} words" in texts(flash.play())[0]


# ---- What a busy or suspended part takes: table 25

# Each command's writes, and whether it is allowed in an erase suspend.
SEQUENCES = {
    "program": (lambda flash, at: flash.program(at, 0), True),
    "buffer": (lambda flash, at: flash.program_buffer(at, [0]), True),
    "factory": (lambda flash, at: flash.send(0x80, 0xD0, at=at), False),
    "erase": (lambda flash, at: flash.erase_sector(at), False),
    "blank check": (lambda flash, at: flash.send(0xBC, 0xD0, at=at), False),
    "OTP": (lambda flash, _: flash.program_otp(0x8A, 0), False),
}


@pytest.mark.parametrize("command", SEQUENCES)
@on(BOTH)
def test_what_a_suspend_allows(flash, command):
    send, is_allowed = SEQUENCES[command]
    other = flash.sector(6)
    flash.vid(True, "VPP").unlock_block(other).suspend_erase(0)
    send(flash, other).finish()
    if not is_allowed:
        flash.expect_refusal("wrong-mode", ERASE_SUSPENDED | SEQUENCE_ERROR)
    flash.expect_status(ERASE_SUSPENDED).peek16(other, 0 if is_allowed else 0xFFFF)
    flash.send(0xD0).wait(S).program_buffer(0, [0]).suspend()
    send(flash, other + 1).expect_refusal("wrong-mode", PROGRAM_SUSPENDED | SEQUENCE_ERROR)


@on(BOTH)
def test_only_the_p30_takes_a_configuration_in_an_erase_suspend(flash):
    is_g18 = flash.family.programming_regions
    commands = [(0x03, 0x9D02), (0x04, 0x0001)] if is_g18 else [(0x03, 0x9DC2)]
    flash.suspend_erase(flash.sector(6))
    for code, value in commands:
        flash.send(0x60, code, at=value)
        if is_g18:
            flash.expect_refusal("wrong-mode", ERASE_SUSPENDED | SEQUENCE_ERROR)
    flash.expect_id(5, 0x8000 if is_g18 else 0x9DC2).send(0xD0).wait(S)
    flash.unlock_block(0).program_buffer(0, [0]).suspend()
    for code, value in commands:
        flash.send(0x60, code, at=value)
        flash.expect_refusal("wrong-mode", PROGRAM_SUSPENDED | SEQUENCE_ERROR)


@on(BOTH)
def test_a_busy_part_begins_no_other_command_in_any_partition(flash):
    at = flash.sector(flash.sectors[-1])
    flash.unlock_block(0).erase_sector(0)
    codes = [0x50, flash.family.program_code, 0x80, 0x20, 0xBC, 0x60, 0xC0, 0xD0]
    for code in codes + [0xE9] * flash.family.programming_regions:
        flash.send(code, at=at).expect_warning("write-while-busy")
    flash.wait(S).expect_status()


@on(BOTH)
def test_suspend_and_resume_go_to_any_address_and_keep_the_read_mode(flash):
    far = flash.sector(flash.sectors[-1])
    flash.fill(flash.sector(1), 0x1234).unlock_block(0).erase_sector(0).suspend(far)
    flash.expect_status(ERASE_SUSPENDED).expect_contents(flash.sector(1), [0x1234]).send(0xD0)
    flash.read(0, expect=X).expect_warning("undefined-data").send(0x70).expect_busy().wait(S)


@on(BOTH)
def test_a_program_in_an_erase_suspend_is_suspended_too_and_resumes_first(flash):
    other = flash.sector(6)
    flash.suspend_erase(0).program(1, 0)
    flash.expect_refusal("suspended-sector", ERASE_SUSPENDED | PROGRAM_ERROR)
    flash.unlock_block(other).program_buffer(other, [0x1234]).suspend()
    flash.expect_status(ERASE_SUSPENDED | PROGRAM_SUSPENDED).send(0xD0).finish()
    flash.expect_status(ERASE_SUSPENDED).peek16(other, 0x1234).send(0xD0).wait(S).expect_status()


@on(BOTH)
def test_a_buffer_may_be_given_up_in_an_erase_suspend(flash):
    other = flash.sector(6)
    flash.unlock_block(other).load_buffer(other, [0]).send(0xFF, at=other)
    flash.expect_refusal("bad-sequence", SEQUENCE_ERROR)
    flash.suspend_erase(0).load_buffer(other, [0]).send(0xFF, at=other).expect_note("bad-sequence")
    flash.read(0, expect=READY | ERASE_SUSPENDED | SEQUENCE_ERROR).send(0x50, 0xD0).wait(S)
    flash.peek16(other, 0xFFFF)


@on(BOTH)
def test_an_otp_program_cannot_be_suspended(flash):
    flash.program_otp(0x8A, 0).send(0xB0).expect_warning("write-while-busy").wait(US).finish()
    flash.expect_status()
