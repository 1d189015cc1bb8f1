"""Factory programming (the G18's figure 46) and the blank check (its figures 53 and 54)."""

import pytest

from chip.intel.burst_parts import (
    BOTH,
    BUSY_ELSEWHERE,
    G18,
    OBJECT_REWRITE,
    P30,
    VPP_ERROR,
    on,
)
from harness.flash import texts
from harness.intel import ERASE_ERROR, LOCKED, PROGRAM_ERROR, SEQUENCE_ERROR
from harness.outputs import trace_of
from harness.script import US, S, X


def stream(flash, address, values):
    """Sends one buffer, padded, and waits for it."""
    flash.send(*values, *[0xFFFF] * (flash.buffer_words - len(values)), at=address)
    return flash.finish()


def leave(flash):
    return flash.write(flash.sector(2), 0xFFFF)


@on(BOTH, simulated=G18)
def test_every_write_is_data_and_the_address_counts_up(flash):
    first = flash.sector(1) + 2 * flash.buffer_words
    codes = [0x70, 0xB0, 0xFF, 0xFFFF, 0x50, 0xD0]
    flash.start_factory(first).set_wp(0).read(first, expect=0)
    stream(flash, first, codes).read(first, expect=0)
    stream(flash, first + flash.buffer_words, [0x1234])
    leave(flash).expect_status(at=first).expect_contents(first - 1, [0xFFFF, *codes])
    flash.expect_contents(first + flash.buffer_words, [0x1234, 0xFFFF])


@on(BOTH)
def test_the_setup_checks_the_lock_the_voltage_and_the_address(flash):
    flash.vid(True, "VPP").send(0x80, 0xD0)
    flash.expect_refusal("protected-sector", LOCKED | PROGRAM_ERROR).unlock_block(0)
    flash.send(0x80, 0xD0, at=flash.buffer_words // 2).expect_refusal("buffer-range", PROGRAM_ERROR)
    flash.send(0x80).send(0xD0, at=flash.buffer_words).expect_refusal("buffer-range", PROGRAM_ERROR)
    flash.send(0x80, 0x00).expect_refusal("bad-sequence", SEQUENCE_ERROR)
    flash.vid(False, "VPP").send(0x80, 0xD0)
    flash.expect_refusal("protected-sector", VPP_ERROR | PROGRAM_ERROR)
    assert "needs 9 V on VPP" in texts(flash.play())[-1]


@on(BOTH)
def test_data_that_comes_before_sr0_falls_is_lost(flash):
    flash.vid(True, "VPP").unlock_block(0).send(0x80, 0xD0, 0x1111)
    flash.read(0, expect=BUSY_ELSEWHERE).expect_warning("write-while-busy").wait(5 * US)
    flash.send(*[0x2222] * flash.buffer_words, 0x3333).expect_warning("write-while-busy").finish()
    leave(flash).expect_contents(flash.buffer_words - 1, [0x2222, 0xFFFF]).peek16(0, 0x2222)


@pytest.mark.parametrize("outside", [False, True])
@on(BOTH)
def test_data_at_any_other_address_aborts(flash, outside):
    flash.start_factory(0).send(0).write(flash.sector(1) if outside else 1, 0)
    flash.expect_refusal("buffer-range", PROGRAM_ERROR).finish().peek16(0, 0xFFFF)


@on(BOTH)
def test_a_buffer_that_is_not_full_is_dropped_with_a_warning(flash):
    leave(flash.start_factory(0).send(0, 0)).expect_warning("buffer-range").finish()
    flash.expect_status().expect_contents(0, [0xFFFF])
    assert f"with 2 of {flash.buffer_words} words" in texts(flash.play())[0]


@on(BOTH)
def test_the_stream_stays_in_its_block(flash):
    last = flash.sector(1) - flash.buffer_words
    stream(flash.unlock_block(flash.sector(1)).start_factory(last), last, [0]).send(0, at=last)
    flash.expect_refusal("buffer-range", PROGRAM_ERROR).peek16(last, 0)
    flash.peek16(flash.sector(1), 0xFFFF)


@on(BOTH, "inject=program-fail")
def test_a_failed_buffer_shows_only_after_the_exit(flash):
    stream(flash.start_factory(0), 0, [0]).read(0, expect=0)
    leave(stream(flash, 0, [0x1234])).expect_refusal("", PROGRAM_ERROR)
    flash.peek16(flash.buffer_words, 0x1234)


@on(P30)
def test_the_block_must_have_been_erased(flash):
    stream(flash.fill(1, 0x00FF).start_factory(0), 0, [0x1234, 0x1234]).expect_warning("overwrite")
    assert "factory data 000000 <- 1234" in [text for _, text in trace_of(leave(flash))]


@on(G18)
def test_a_region_in_object_mode_is_skipped_and_reported_at_the_exit(flash):
    stream(flash.fill(8, 0).start_factory(0), 0, [0]).expect_warning("region-mode")
    leave(stream(flash, 0, [0x1234])).expect_refusal("", OBJECT_REWRITE | PROGRAM_ERROR)
    flash.peek16(0, 0xFFFF).peek16(flash.buffer_words, 0x1234)


@on(G18)
def test_no_partition_can_be_read_meanwhile(flash):
    flash.start_factory(0).read(flash.partition(1), expect=X).expect_warning("undefined-data")
    leave(flash).read(flash.partition(1), expect=0xFFFF)


@pytest.mark.parametrize("is_programming", [False, True])
@on(P30)
def test_the_high_voltage_must_stay(flash, is_programming):
    flash.start_factory(0).send(*[0] * (flash.buffer_words - 1 + is_programming)).vid(False, "VPP")
    warnings = "vacc-removed" + " interrupted" * is_programming
    flash.expect_refusal(warnings, VPP_ERROR | PROGRAM_ERROR)


@on(P30, "guard=0x200-0x201")
def test_guard_and_a_power_cut_reach_each_buffer(flash):
    stream(flash.start_factory(0), 0, [0]).expect_quiet().inject("power-cut")
    stream(flash, 0, [0]).expect_error("guarded", "interrupted")


@on(P30)
def test_a_run_that_ends_in_the_stream_is_unfinished(flash):
    [text] = texts(flash.start_factory(0).play(), "unfinished")
    assert "inside a command, after 'factory program'" in text


# ---- Blank check


def check(flash, address):
    return flash.send(0xBC, 0xD0, at=address).expect_busy(address).finish()


@on(BOTH)
def test_one_bit_at_either_end_fails_its_own_block_even_a_locked_one(flash):
    flash.fill(flash.sector(1), 0x7FFF).fill(flash.sector(4) - 1, 0xFFFE)
    for block in range(5):
        check(flash, flash.sector(block) + 0x123).expect_refusal("", ERASE_ERROR * (block % 2))


@on(BOTH)
def test_a_stuck_bit_and_an_interrupted_program_are_not_blank(flash):
    flash.unlock_block(0).program(0, 0xFFFF).pulse_reset().expect_warning("interrupted")
    check(flash.peek16(0, 0xFFFF), 0).expect_refusal("", ERASE_ERROR)
    flash.inject(f"stuck,address={2 * flash.sector(1)},bit=3,value=0")
    check(flash, flash.sector(1)).expect_refusal("", ERASE_ERROR)


@on(BOTH, "waive=early-timeout")
def test_a_blank_check_takes_only_read_status(flash):
    flash.send(0xBC, 0xD0, 0x70).expect_quiet()
    codes = [0xFF, 0x90, 0x98, 0x50, 0xB0, 0xD0, 0x20, 0x60, 0x80, 0xBC, 0xC0]
    for code in *codes, flash.family.program_code, flash.family.buffer_code:
        flash.send(code).expect_warning("write-while-busy").expect_busy()
    flash.finish().expect_status()


@on(BOTH)
def test_sr1_keeps_a_blank_check_from_starting(flash):
    flash.program(0, 0).send(0xBC, 0xD0)
    flash.expect_refusal("protected-sector uncleared-status", LOCKED | PROGRAM_ERROR)


@on(BOTH)
def test_an_erase_after_a_failed_check_needs_50h_first(flash):
    check(flash.fill(0, 0), 0).unlock_block(0).erase_sector(0).wait(S)
    flash.expect_refusal("uncleared-status", ERASE_ERROR)


@on(BOTH)
def test_a_reset_ends_a_blank_check_and_harms_nothing(flash):
    flash.send(0xBC, 0xD0).pulse_reset().read(0, expect=0xFFFF).send(0x70).expect_status()
