"""The OTP registers of the P30 and the G18: the G18's figure 15."""

from chip.intel.burst_parts import BOTH, G18, flash_of, on
from harness.flash import texts
from harness.intel import LOCKED, PROGRAM_ERROR
from harness.script import X
from harness.states import sections_of

LOCK_0, USER, LOCK_1, FIRST, LAST = 0x80, 0x85, 0x89, 0x8A, 0x109


@on(BOTH, "undefined=x")
def test_each_user_word_is_its_own_and_needs_no_unlock(flash):
    words = [*range(USER, LOCK_1), *range(FIRST, LAST + 1)]
    flash.expect_id(LOCK_0, 0xFFFE).expect_id(LOCK_1, 0xFFFF)
    for address in words:
        flash.program_otp(address, address * 0x61).finish().expect_status()
    flash.send(0x90)
    for address in words:
        flash.read(address, expect=address * 0x61)
    flash.read(LAST + 1, expect=X).expect_contents(LAST, [0xFFFF])


@on(BOTH)
def test_each_bit_of_the_second_lock_word_locks_one_register(flash):
    for bit in range(16):
        first = FIRST + 8 * bit
        flash.program_otp(first + 1, 0).finish().expect_status()
        flash.program_otp(LOCK_1, 0xFFFF ^ 1 << bit).finish().expect_status()
        for address in first, first + 7:
            flash.program_otp(address, 0).expect_refusal("locked", LOCKED | PROGRAM_ERROR)
    flash.program_otp(USER, 0).finish().expect_status().expect_id(LOCK_1, 0).expect_id(LAST, 0xFFFF)
    assert texts(flash.play())[-1].startswith("the OTP register at word address 102h is locked")


@on(BOTH)
def test_the_first_lock_word_locks_only_the_first_two_segments(flash):
    flash.program_otp(LOCK_0, 0xFFFD).finish()
    for address in 0x81, 0x84, USER, 0x88:
        flash.program_otp(address, 0).expect_refusal("locked", LOCKED | PROGRAM_ERROR)
    for address in FIRST, LOCK_1:
        flash.program_otp(address, 0).finish().expect_status()
    assert [text.split()[1] for text in texts(flash.play())] == ["factory"] * 2 + ["user"] * 2


@on(BOTH)
def test_a_program_outside_them_fails(flash):
    for address in LOCK_0 - 1, LAST + 1, 0x10000 + USER:
        flash.program_otp(address, 0).expect_refusal("bad-sequence", PROGRAM_ERROR)
    assert "at word addresses 80h to 109h" in texts(flash.play())[0]


@on(G18)
def test_every_partition_shows_the_same_words_and_the_setup_may_go_to_any(flash):
    flash.send(0xC0).write(flash.partition(2) + LAST, 0x1234).read(0, expect=1).finish()
    flash.expect_status().expect_id(flash.partition(7) + LAST, 0x1234)


def test_the_words_and_their_locks_last_in_a_state_file_and_block_locks_do_not(tmp_path):
    state = tmp_path / "chip.state"
    flash_of(G18, f"state={state}").unlock_block(0).program_otp(FIRST, 0x1234).finish().play()
    assert "HRO2" not in dict(sections_of(state.read_bytes()))
    second = flash_of(G18, f"state={state}").expect_lock(0, 1).program_otp(LAST, 0x5678).finish()
    second.program_otp(LOCK_1, 0x7FFF).finish().play()
    sections = dict(sections_of(state.read_bytes()))
    assert (sections["HROM"] + sections["HRO2"])[2 * (LAST - LOCK_0) :][:2] == b"\x78\x56"
    third = flash_of(G18, f"state={state}").expect_id(FIRST, 0x1234).expect_id(LAST, 0x5678)
    third.program_otp(LAST, 0).expect_refusal("locked", LOCKED | PROGRAM_ERROR).play()
