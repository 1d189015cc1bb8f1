"""The password and the two mode-locking bits."""

from harness import US, Z
from harness.bursts import PULSE_START, pattern
from harness.datasheets.mbm29bs12dh import (
    BANK_A,
    BANK_C,
    BANKS,
    BIT_PROGRAM_PS,
    PASSWORD_STEP_PS,
    PL,
    SPML,
    WP,
)
from harness.datasheets.sheet import DQ0, DQ6, DQ7
from harness.flash import on
from harness.protection_bits import expect_ppb, expect_ppb_lock, leave, program_bit, set_ppb_lock
from harness.wirings import EACH_BURST_PART

PASSWORD = [0x1234, 0x00F0, 0xA5AA, 0x8030]  # some of it looks like commands


def program_password(flash):
    for index in 2, 0, 3, 1:
        flash.command(0x38).write(0x7700 + index, PASSWORD[index])
        leave(flash.expect_busy_for(flash.program_ps()))
    return flash


def expect_password(flash, words):
    flash.command(0xC8)
    for index, word in enumerate(words):
        flash.read(BANKS[index].start + 0x5C + index, word)
    return leave(flash)


def enter_password_mode(flash):
    leave(program_bit(program_password(flash), PL).read(PL, 1, DQ0))
    return expect_ppb_lock(flash.pulse_reset(), 1)


def unlock(flash, words=PASSWORD, order=range(4)):
    flash.command(0x28)
    for index in order:
        flash.write(index, words[index]).expect_busy_for(PASSWORD_STEP_PS)
    return leave(flash)


@on(EACH_BURST_PART)
def test_the_password_starts_as_ones_and_has_its_own_space(flash):
    expect_password(flash, [0xFFFF] * 4)
    expect_password(program_password(flash).cycle_power(), PASSWORD)
    flash.read(0x7700, 0xFFFF).read(0, 0xFFFF)


@on(EACH_BURST_PART)
def test_every_bank_shows_status_while_the_password_programs(flash):
    flash.command(0x38).write(0, 0x1234)
    for bank in BANKS:
        flash.expect_status(bank.start, "program")
    flash.wait(6 * US).read(0, 0x1234)


@on(EACH_BURST_PART)
def test_a_password_bit_cannot_go_back_to_one(flash):
    program_password(flash).command(0x38).write(0, 0xFFFF).expect_warning("overwrite")
    flash.wait(flash.program_ps("max")).expect_status(0, "program failed", DQ7).reset_command()
    expect_password(flash, PASSWORD)


@on(EACH_BURST_PART)
def test_password_mode_hides_and_freezes_the_password(flash):
    expect_password(enter_password_mode(flash), [0xFFFF] * 4)
    leave(flash.command(0x38).write(0, 0).wait(6 * US)).expect_warning("locked")
    expect_ppb_lock(unlock(flash), 0)


@on(EACH_BURST_PART)
def test_the_password_frees_the_ppbs_until_the_lock_is_set_again(flash):
    enter_password_mode(flash)
    leave(program_bit(flash, WP).read(WP, 0, DQ0)).expect_warning("locked")
    for lock_again in lambda: set_ppb_lock(flash), flash.pulse_reset, flash.cycle_power:
        expect_ppb_lock(unlock(flash), 0)
        lock_again()
        expect_ppb_lock(flash, 1)
    expect_ppb(leave(program_bit(unlock(flash), WP)), 0, 1)


@on(EACH_BURST_PART)
def test_a_wrong_word_or_order_leaves_the_lock_set(flash):
    enter_password_mode(flash)
    for index in range(4):
        words = [word ^ (0x100 if i == index else 0) for i, word in enumerate(PASSWORD)]
        expect_ppb_lock(unlock(flash, words).expect_warning("wrong-password"), 1)
    expect_ppb_lock(unlock(flash, order=[1, 0, 2, 3]).expect_warning("wrong-password"), 1)
    expect_ppb_lock(unlock(flash), 0)


@on(EACH_BURST_PART)
def test_each_step_of_an_unlock_keeps_bank_a_busy_and_ignores_writes(flash):
    enter_password_mode(flash.fill_pattern(BANK_C)).command(0x28)
    for index, word in enumerate(PASSWORD):
        done_ps = flash.write(index, word).last_write_ps + PASSWORD_STEP_PS
        flash.read(BANK_A).read(BANK_A).expect_toggled(DQ6).read(BANK_C, pattern(BANK_C))
        flash.write(index + 1, 0xDEAD).expect_warning("write-while-busy").at(done_ps)
        flash.read(BANK_A).read(BANK_A).expect_toggled(0, steady=DQ6)
    expect_ppb_lock(leave(flash), 0)


@on(EACH_BURST_PART)
def test_the_password_does_nothing_in_persistent_mode(flash):
    set_ppb_lock(program_password(flash)).command(0x28)
    for index, word in enumerate(PASSWORD):
        flash.write(index, word).expect_ready(Z).read(BANK_A, 0xFFFF)
    expect_ppb_lock(leave(flash).expect_warning("wrong-mode"), 1)


@on(EACH_BURST_PART)
def test_persistent_mode_once_chosen_bars_password_mode(flash):
    leave(program_bit(flash, SPML).read(SPML, 1, DQ0)).cycle_power()
    leave(program_bit(flash, PL).read(PL, 0, DQ0)).expect_warning("locked")
    expect_ppb_lock(flash.cycle_power(), 0)


@on(EACH_BURST_PART)
def test_password_mode_once_chosen_bars_persistent_mode(flash):
    unlock(enter_password_mode(flash))
    leave(program_bit(flash, SPML).read(SPML, 0, DQ0)).expect_warning("locked")
    expect_ppb_lock(flash.cycle_power(), 1)


@on(EACH_BURST_PART)
def test_a_mode_bit_needs_its_whole_pulse(flash):
    for bit in PL, SPML:
        program_bit(flash, bit, BIT_PROGRAM_PS - PULSE_START - 1).read(bit, 0, DQ0)
        leave(flash).expect_warning("protect-failed")
    program_bit(flash, PL, BIT_PROGRAM_PS - PULSE_START).read(PL, 1, DQ0)
