"""The block locks of the P30 and the G18, under WP# and beside VPP."""

import pytest

from chip.intel.burst_parts import BOTH, G18, P30, VPP_ERROR, on
from harness.flash import texts
from harness.images import refusal_at_start
from harness.intel import (
    ERASE_ERROR,
    ERASE_SUSPENDED,
    LOCKED,
    PROGRAM_ERROR,
    PROGRAM_SUSPENDED,
    SEQUENCE_ERROR,
)
from harness.script import US, S, X

LOCK, UNLOCK, LOCK_DOWN = 0x01, 0xD0, 0x2F


@on(BOTH)
def test_every_block_is_locked_at_power_up_and_after_a_reset(flash):
    last = flash.sector(flash.sectors[-1])
    for restart in (lambda: flash), flash.pulse_reset, flash.cycle_power:
        restart().expect_lock(0, 1).expect_lock(last, 1)
        flash.program(last, 0).expect_refusal("protected-sector", LOCKED | PROGRAM_ERROR, last)
        flash.program_buffer(0, [0]).expect_refusal("protected-sector", LOCKED | PROGRAM_ERROR)
        flash.erase_sector(0).expect_refusal("protected-sector", LOCKED | ERASE_ERROR)
        flash.peek16(0, 0xFFFF).peek16(last, 0xFFFF)
        flash.send(0x60, LOCK_DOWN, 0x60, UNLOCK).unlock_block(last)


@on(BOTH)
def test_an_unlock_takes_no_time_and_frees_one_block(flash):
    block, after = flash.sector(5), flash.sector(6)
    flash.fill(block, 0).unlock_block(after - 1).erase_sector(block).expect_busy(block).wait(S)
    flash.expect_status(at=block).expect_contents(block, [0xFFFF])
    flash.expect_lock(flash.sector(4), 1).expect_lock(block, 0).expect_lock(after, 1)


# The G18's figure 14. A step is a command or a level of WP#, and gives DQ1 and DQ0.
WALKS = {
    "lock and unlock": [(UNLOCK, 0), ("low", 0), (LOCK, 1), (UNLOCK, 0), ("high", 0), (LOCK, 1)],
    "software locked": [(UNLOCK, 0), (LOCK_DOWN, 3), (UNLOCK, 2), (LOCK, 3), (UNLOCK, 2)],
    "locked down": [("low", 1), (LOCK_DOWN, 3), (UNLOCK, 3), ("high", 3), (UNLOCK, 2)],
    "hardware locked": [(LOCK_DOWN, 3), (UNLOCK, 2), ("low", 3), (UNLOCK, 3), ("high", 2)],
    "then locked down": [(LOCK_DOWN, 3), (UNLOCK, 2), ("low", 3), (LOCK, 3), ("high", 3)],
}


@pytest.mark.parametrize("walk", WALKS)
@on(BOTH)
def test_the_states_of_a_lock(flash, walk):
    block = flash.sector(6)
    for word, (step, bits) in enumerate(WALKS[walk]):
        if isinstance(step, str):
            flash.set_wp(step == "high")
        else:
            flash.send(0x60, step, at=block).expect_status(at=block)
            flash.expect_warning("locked" if step == UNLOCK and bits & 1 else "")
        flash.expect_lock(block, bits).program(block + word, 0).finish()
        if bits & 1:
            flash.expect_refusal("protected-sector", LOCKED | PROGRAM_ERROR, block)
        flash.expect_contents(block + word, [0xFFFF if bits & 1 else 0])


@on(BOTH, "undefined=x")
def test_only_two_bits_of_the_lock_status_are_specified(flash):
    flash.send(0x90).read(2, expect=1, mask=3).read(2, expect=X, mask=0xFFFC).send(0xFF)


@on(BOTH, "erase_speedup=1000")
def test_the_refusal_says_why_the_block_is_locked(flash):
    flash.unlock_block(0).pulse_reset()
    flash.erase_sector(0).send(0x50).unlock_block(flash.sector(2)).erase_sector(0).send(0x50)
    flash.send(0x60, LOCK).erase_sector(0).send(0x50, 0x60, LOCK_DOWN).set_wp(0).erase_sector(0)
    flash.send(0x50).expect_warning("protected-sector " * 4)
    start = "block 0 is locked, and is not erased; SR1 and SR5 are set. "
    assert [text.removeprefix(start).partition(" (")[0] for text in texts(flash.play())] == [
        "Power-up and RST# lock every block: unlock it with 60h D0h",
        "Power-up and RST# lock every block: unlock it with 60h D0h, which acts on one block "
        "only, and last went to block 2",
        "60h D0h at an address in the block unlocks it",
        "It is locked down, and WP# is low",
    ]


def test_the_protect_option_is_refused():
    text = refusal_at_start("c", "protect=1", "bad-option", P30[0].part.name)
    assert "locks every block at power-up" in text


# ---- In a suspend


@on(BOTH)
def test_locks_change_in_an_erase_suspend_and_the_erase_still_completes(flash):
    erased, other = flash.sector(5), flash.sector(6)
    flash.fill(erased, 0).suspend_erase(erased)
    for code, bits in (UNLOCK, 0), (LOCK, 1), (LOCK_DOWN, 3):
        flash.send(0x60, code, at=other).expect_status(ERASE_SUSPENDED, other)
        flash.expect_lock(other, bits).expect_quiet()
    flash.send(0x60, LOCK, at=erased).expect_note("suspended-sector").send(0xD0, at=erased).wait(S)
    flash.expect_status(at=erased).expect_contents(erased, [0xFFFF]).expect_lock(erased, 1)


@pytest.mark.parametrize("code", [LOCK, UNLOCK, LOCK_DOWN])
@on(BOTH)
def test_locks_do_not_change_in_a_program_suspend(flash, code):
    other = flash.sector(6)
    flash.unlock_block(0).program_buffer(0, [0]).suspend().send(0x60, code, at=other)
    flash.expect_refusal("wrong-mode", PROGRAM_SUSPENDED | SEQUENCE_ERROR).expect_lock(other, 1)


@pytest.mark.parametrize("erases", [False, True])
@on(BOTH)
def test_a_change_of_wp_aborts_what_is_suspended(flash, erases):
    flash.unlock_block(0)
    (flash.erase_sector(0) if erases else flash.program_buffer(0, [0])).suspend().set_wp(0)
    flash.expect_refusal("interrupted", LOCKED | (ERASE_ERROR if erases else PROGRAM_ERROR))


# ---- VPP


@on(BOTH)
def test_vpp_low_refuses_what_changes_cells_and_nothing_else(flash):
    flash.set_vpp(0).unlock_block(0).expect_status().expect_lock(0, 0)
    for start, bit in (
        (lambda: flash.program(0, 0), PROGRAM_ERROR),
        (lambda: flash.program_buffer(0, [0]), PROGRAM_ERROR),
        (lambda: flash.program_otp(0x8A, 0), PROGRAM_ERROR),
        (lambda: flash.send(0x80, 0xD0), PROGRAM_ERROR),
        (lambda: flash.erase_sector(0), ERASE_ERROR),
    ):
        start().expect_refusal("protected-sector", VPP_ERROR | bit)
    flash.send(0xBC, 0xD0).finish().expect_status()
    flash.set_vpp(1).set_wp(0).program(0, 0x1234).finish().expect_contents(0, [0x1234])
    assert texts(flash.play())[0].startswith("VPP is low, so the command (program) is refused")


@on(G18, "waive=tQVVL")
def test_vpp_falling_aborts_an_erase_but_not_a_blank_check(flash):
    flash.send(0xBC, 0xD0).set_vpp(0).expect_busy().finish().expect_status().set_vpp(1)
    flash.unlock_block(0).erase_sector(0).wait(100 * US).set_vpp(0)
    flash.expect_refusal("interrupted", VPP_ERROR | ERASE_ERROR)


@on(BOTH)
def test_only_sr3_keeps_a_program_or_an_erase_from_starting(flash):
    flash.fill(0, 0).send(0x20, 0x00).expect_warning("bad-sequence").unlock_block(0)
    flash.erase_sector(0).wait(S).program_buffer(1, [0x1234]).finish()
    flash.expect_refusal("uncleared-status uncleared-status", SEQUENCE_ERROR)
    flash.expect_contents(0, [0xFFFF, 0x1234])
    flash.set_vpp(0).program(2, 0).set_vpp(1).expect_warning("protected-sector").program(2, 0)
    flash.expect_refusal("uncleared-status", VPP_ERROR | PROGRAM_ERROR).peek16(2, 0xFFFF)
