"""Each kind of injected fault, and which operations it strikes."""

import pytest

from harness import MS, NS, US, S, play
from harness.bursts import pattern
from harness.datasheets.mbm29bs12dh import BANK_B, BANK_C
from harness.datasheets.sheet import DQ5
from harness.faults import (
    NEW,
    OLD,
    cut_power,
    ends_of,
    expect_dq5_at,
    expect_ends,
    expect_undefined,
    fill_ends,
    peek,
    pulse_reset,
    recover,
)
from harness.flash import flash_of, on
from harness.wirings import (
    EACH_BURST_PART,
    EACH_FAMILY,
    EACH_FAMILY_AND_WIDTH,
    ONE_PART,
    having,
    wired,
)

ST_PART = wired("M29F160BB55")
A_DAY = 86_400 * S


def program_fails(flash, address):
    flash.program(address, NEW)
    expect_dq5_at(flash, address, flash.last_write_ps + flash.program_ps("max"))
    return recover(flash)


def erase_fails(flash, sector):
    flash.erase_sector(flash.sector(sector))
    end_ps = flash.last_write_ps + flash.family.erase_window_ps + flash.erase_ps(sector, busy="max")
    return recover(expect_dq5_at(flash, flash.sector(sector), end_ps))


def erase_together(flash, first, *others):
    flash.erase_sector(flash.sector(first))
    for sector in others:
        flash.write(flash.sector(sector), 0x30)
    return flash.last_write_ps + flash.family.erase_window_ps


@on(EACH_FAMILY)
def test_an_intact_failure_shows_only_in_the_status(flash):
    address = flash.sector(3)
    program_fails(flash.inject("program-fail intact=1"), address).read(address, expect=NEW)
    erase_fails(flash.inject("erase-fail intact=1"), 3).read(address, expect=0xFFFF)
    flash.case("another failure of the same operation still does its damage")
    flash.inject("program-fail").inject("program-fail intact=1")
    expect_undefined(program_fails(flash, address), address)
    flash.inject("erase-fail").inject("erase-fail intact=1")
    expect_undefined(erase_fails(flash, 4), flash.sector(4))


# Programs


@on(EACH_FAMILY_AND_WIDTH)
def test_the_next_program_fails_once(flash):
    flash.inject("program-fail").erases(0).program(0x101, NEW)
    expect_dq5_at(flash, 0x101, flash.last_write_ps + flash.program_ps("max"))
    flash.wait(A_DAY).expect_status(0x101, "program failed", NEW)
    expect_undefined(recover(flash), 0x101).read(0x100, expect=0xFFFF).read(0x102, expect=0xFFFF)
    flash.programs(0x102, NEW).expect_count("fault", 1)


@on(EACH_FAMILY_AND_WIDTH)
def test_every_program_of_one_location_fails(flash):
    address = 0x203 // flash.location_bytes
    flash.inject("program-fail address=0x203").programs(address - 1, NEW).programs(address + 1, NEW)
    program_fails(program_fails(flash, address).erases(0), address).expect_count("fault", 2)


@on(ONE_PART)
def test_every_program_in_one_sector_fails(flash):
    first, last = ends_of(flash, 32)
    flash.inject("program-fail sector=32").programs(first - 1, NEW).programs(last + 1, NEW)
    program_fails(program_fails(flash, first), last)


@on(ONE_PART, "protect=1")
def test_the_nth_program_fails(flash):
    flash.programs(0, NEW).inject("program-fail nth=3").programs(1, NEW)
    flash.case("a refused program does not count")
    flash.program(flash.sector(1), NEW).wait(MS).expect_warning("protected-sector")
    program_fails(flash.programs(2, NEW), 3).programs(4, NEW)
    flash.case("with a place, only the programs there count")
    flash.inject("program-fail sector=2 nth=2").programs(5, NEW).programs(flash.sector(2), NEW)
    program_fails(flash.programs(6, NEW), flash.sector(2) + 1).programs(flash.sector(2) + 2, NEW)


@on(having(EACH_FAMILY, "bypass"))
def test_a_program_fails_in_bypass_and_in_suspend(flash):
    flash.inject("program-fail").command(0x20).write(0, 0xA0).write(0x100, NEW)
    expect_dq5_at(flash, 0x100, flash.last_write_ps + flash.program_ps("max")).pulse_reset()
    left_ps = flash.suspend_erase(5)
    program_fails(flash.inject("program-fail"), 0x101).expect_status(flash.sector(5), "suspended")
    flash.write(0, 0x30).expect_busy_for(left_ps)


def test_a_failed_program_clears_only_some_of_its_bits():
    flash = flash_of().inject("program-fail sector=0")
    for address in range(8):
        program_fails(flash.fill(address, OLD), address).peek16(address)
    values = flash.play().peeks
    assert all(value & ~OLD == 0 and value & NEW == NEW for value in values)
    assert len(set(values) - {OLD, NEW}) > 4


# Erases


@on(EACH_FAMILY)
def test_the_next_erase_fails_once(flash):
    fill_ends(flash, 4, 5, 6).inject("erase-fail").programs(0, NEW)
    expect_undefined(expect_ends(erase_fails(flash, 5), OLD, 4, 6), *ends_of(flash, 5))
    expect_ends(flash.erases(5), 0xFFFF, 5).expect_count("fault", 1)


@on(EACH_FAMILY)
def test_one_sector_of_several_fails(flash):
    """The ST part's table has DQ2 point out the faulty block."""
    fill_ends(flash, 4, 5, 6).inject("erase-fail sector=5")
    start_ps = erase_together(flash, 4, 5, 6)
    expect_dq5_at(flash, 0, start_ps + flash.erase_ps(4, 6) + flash.erase_ps(5, busy="max"))
    flash.expect_status(flash.sector(5), "erase failed")
    for sector in 4, 6, 7:
        flash.expect_status(flash.sector(sector), "erase failed, good sector")
    expect_undefined(expect_ends(recover(flash), 0xFFFF, 4, 6), *ends_of(flash, 5))
    erase_fails(flash, 5).erases(4)


@on(ST_PART)
def test_dq2_marks_each_faulty_block_of_a_chip_erase(flash):
    fill_ends(flash, 0).inject("erase-fail sector=2").inject("erase-fail sector=34").erase_chip()
    expect_dq5_at(flash, 0, flash.last_write_ps + flash.family.chip_erase.max)
    for sector in flash.sectors:
        row = "erase failed" if sector in (2, 34) else "erase failed, good sector"
        flash.expect_status(flash.sector(sector), row)
    expect_ends(recover(flash), 0xFFFF, 0)


@on(ONE_PART)
def test_an_address_stands_for_its_sector(flash):
    flash.inject(f"erase-fail address={flash.sheet.sector_starts[6] - 1}").erases(4).erases(6)
    erase_fails(erase_fails(flash, 5), 5)


@on(ONE_PART)
def test_the_nth_erase_fails_in_its_lowest_sector(flash):
    flash.inject("erase-fail nth=3").erases(9)
    flash.case("an erase of several sectors counts once, and a cancelled one not at all")
    flash.expect_busy_until(erase_together(flash, 1, 2) + flash.erase_ps(1, 2))
    flash.erase_sector(0).reset_command().expect_warning("erase-cancelled")
    start_ps = erase_together(flash, 7, 3)
    recover(expect_dq5_at(flash, 0, start_ps + flash.erase_ps(7) + flash.erase_ps(3, busy="max")))
    expect_undefined(expect_ends(flash, 0xFFFF, 7), flash.sector(3)).erases(3)


@on(ONE_PART)
def test_an_erase_counts_once_if_a_write_outlasts_its_window(flash):
    flash.inject("erase-fail nth=2").erase_sector(flash.sector(2))
    flash.at(flash.last_write_ps + flash.family.erase_window_ps - 100 * NS).write(
        flash.sector(1), 0x30
    )
    erase_fails(flash.expect_busy_for(flash.family.erase_window_ps + flash.erase_ps(1, 2)), 3)


# Wear


@on(EACH_FAMILY)
def test_each_sector_wears_out_after_its_own_erases(flash):
    flash.erases(5).inject("wear-out erases=2").erases(5).erases(6)
    erase_fails(erase_fails(flash, 5).erases(6), 6)
    erase_fails(cut_power(flash), 5).programs(0, NEW).erases(0)


@on(ST_PART)
def test_wear_strikes_every_worn_sector_of_an_erase(flash):
    flash.erases(4).erases(6).inject("wear-out erases=1")
    start_ps = erase_together(flash, 4, 5, 6)
    expect_dq5_at(flash, 0, start_ps + flash.erase_ps(5) + flash.erase_ps(4, 6, busy="max"))
    for sector, row in (4, "erase failed"), (5, "erase failed, good sector"), (6, "erase failed"):
        flash.expect_status(flash.sector(sector), row)


@on(ONE_PART)
def test_wear_of_one_sector(flash):
    erase_fails(flash.inject("wear-out sector=5 erases=0").erases(4).erases(4), 5)


def test_wear_goes_on_from_a_state_file(tmp_path, player):
    options = f"state={tmp_path}/flash.state inject=wear-out,erases=2"
    play(flash_of(options=options).erases(5).expect_quiet(), player)
    play(erase_fails(flash_of(options=options).erases(5), 5).expect_quiet(), player)


# Hangs


@pytest.mark.parametrize("interrupt", [pulse_reset, cut_power])
@on(EACH_FAMILY)
def test_an_operation_hangs_until_it_is_interrupted(flash, interrupt):
    flash.inject("program-hang").inject("erase-hang sector=5")
    flash.program(0x100, NEW).wait(A_DAY).expect_status(0x100, "program", NEW)
    flash.reset_command().expect_note("write-while-busy").wait(MS).expect_ready(0)
    expect_undefined(interrupt(flash).expect_note("interrupted"), 0x100).programs(0x101, NEW)
    flash.erases(4).erase_sector(flash.sector(5)).wait(A_DAY)
    flash.expect_status(flash.sector(5), "erase").expect_ready(0)
    expect_undefined(interrupt(flash).expect_note("interrupted"), flash.sector(5))


@on(ST_PART)
def test_a_hung_erase_can_be_suspended_and_on_the_st_part_aborted(flash):
    flash.inject("erase-hang").erase_sector(flash.sector(5)).wait(A_DAY)
    flash.write(0, 0xB0).expect_busy_for(flash.family.suspend_ps).programs(0, NEW)
    flash.write(0, 0x30).wait(A_DAY).expect_status(flash.sector(5), "erase")
    flash.reset_command().expect_busy_for(flash.family.abort_ps).expect_note("interrupted")


@on(ONE_PART)
def test_a_hang_wins_over_a_failure(flash):
    for first, second in ("hang", "fail"), ("fail", "hang"):
        flash.inject(f"program-{first}").inject(f"program-{second}").program(0, 0).wait(S)
        flash.expect_status(0, "program").pulse_reset().expect_note("interrupted")
        flash.inject(f"erase-{first}").inject(f"erase-{second}").erase_sector(0).wait(A_DAY)
        flash.expect_status(0, "erase").pulse_reset().expect_note("interrupted")


# Stuck bits


@on(EACH_FAMILY_AND_WIDTH)
def test_a_stuck_bit_shows_on_the_bus_only(flash):
    address, shift = divmod(0x203, flash.location_bytes)
    flash.inject("stuck address=0x203 bit=7 value=0").inject("stuck address=0x203 bit=1 value=1")
    flash.read(address, expect=~(0x80 << 8 * shift))
    flash.read(address - 1, expect=0xFFFF).read(address + 1, expect=0xFFFF)
    flash.program(address, 0).expect_busy_for(flash.program_ps())
    peek(flash.read(address, expect=0x02 << 8 * shift), address, 0)
    peek(flash.erases(0).read(address, expect=~(0x80 << 8 * shift)), address, 0xFFFF)


@on(ONE_PART)
def test_a_bit_sticks_during_a_read_and_not_in_ids_or_status(flash):
    flash.pins(ce_n=0, oe_n=0).wait(US).expect_dq(0xFFFF)
    flash.inject("stuck address=0 bit=2 value=0").wait(NS).expect_dq(0xFFFB)
    flash.pins(ce_n=1, oe_n=1).wait(US).command(0x90).expect_ids().reset_command()
    flash.program(0, NEW).expect_status(0, "program", NEW)


@on(ONE_PART)
def test_clear_disarms_every_fault(flash):
    for fault in "program-fail", "erase-hang", "wear-out erases=0", "stuck address=0 bit=0 value=0":
        flash.inject(fault)
    flash.inject("clear").read(0, expect=0xFFFF).programs(1, NEW).erases(0).expect_count("fault", 0)


@on(EACH_BURST_PART)
def test_the_burst_part_fails_in_one_bank_and_bursts_from_another(flash):
    flash.fill_pattern(BANK_C, BANK_C + 1).configure()
    flash.inject(f"program-fail address={2 * BANK_B}").program(BANK_B, NEW).wait(
        flash.program_ps("max")
    )
    flash.expect_status(BANK_B, "program failed", NEW)
    flash.inject(f"stuck address={2 * BANK_C + 3} bit=7 value=0")
    times = flash.burst(BANK_C, words=2)
    flash.expect_words(times[-2:-1], [BANK_C])
    flash.expect_at(times[-1], flash.expect_dq, pattern(BANK_C + 1) & 0x7FFF)
    flash.reset_command().read(BANK_B).expect_warning("undefined-data")


@on(EACH_BURST_PART)
def test_only_a_fault_with_no_place_strikes_hidden_rom(flash):
    flash.inject("program-fail sector=0").command(0x88)
    flash.program(0x40, NEW).expect_busy_for(flash.program_ps()).read(0x40, NEW)
    flash.inject("program-fail").program(0x41, NEW).wait(flash.program_ps("max")).read(
        0x41, DQ5, DQ5
    )
