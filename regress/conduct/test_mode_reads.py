"""`wrong-mode-read`: reads that the host must take for data, and the look-ups that it may make."""

import pytest

from conduct.hosts import BOTH_SETS, EVERY_KIND, SST, flash_for, is_intel, said
from harness import MS, NS, US
from harness.datasheets.sst39sf import SETTLE_PS
from harness.flash import on
from harness.intel import BOTH_WIDTHS, ONE_J3
from harness.mirrorbit import ONE_S29GL, SETS
from harness.wirings import EACH_BURST_PART, having, in_both_widths, wired


def enter_ids(flash):
    return flash.send(0x90) if is_intel(flash) else flash.command(0x90)


def enter_cfi(flash):
    return flash.write(flash.on_pins(0x55), 0x98)


def leave(flash):
    return flash.send(0xFF) if is_intel(flash) else flash.reset_command()


def copy(flash, first, words):
    for address in range(first, first + flash.on_pins(words)):
        flash.read(address)
    return flash


@on(in_both_widths(EVERY_KIND), kind=flash_for)
def test_copying_data_in_id_mode(flash):
    for first, table_words in (0, 0x10), (flash.sector(1), 4):
        copy(enter_ids(flash), first, table_words + 7).expect_quiet()
        copy(flash, first + flash.on_pins(table_words + 7), 1).expect_warning("wrong-mode-read")
        leave(copy(flash, first, 40)).expect_quiet()


@on(wired("S29JL064J70"), kind=flash_for)
def test_the_ids_may_be_dumped_at_the_start_of_a_bank_or_where_the_command_went(flash):
    first = flash.family.bank_starts[1]
    for sector in first, first + 1:
        flash.command(0x90, flash.sector(first + 1))
        leave(copy(flash, flash.sector(sector), 0x10)).expect_quiet()


@on(having(EVERY_KIND, "cfi"), kind=flash_for)
def test_the_cfi_table_may_be_dumped_but_is_not_data(flash):
    copy(enter_cfi(flash), 0, 0x100).expect_quiet()
    leave(copy(flash, flash.sector(1), 12)).expect_warning("wrong-mode-read")
    assert "in the mode 'CFI query'" in said(flash.play(), "wrong-mode-read")[0][1]


@on(ONE_S29GL, kind=flash_for)
def test_copying_data_in_a_protection_command_set(flash):
    for name in SETS:
        copy(flash.enter(name), flash.sector(9), 12).leave().expect_warning("wrong-mode-read")


@on(BOTH_SETS + ONE_S29GL, kind=flash_for)
@pytest.mark.parametrize("offset", [2, 0x802])
def test_each_sector_may_be_asked_for_its_protection(flash, offset):
    enter_ids(flash)
    for sector in flash.sectors:
        flash.read(flash.sector(sector) + offset)
    leave(flash)


@on(BOTH_SETS, kind=flash_for)
def test_a_controller_may_fetch_a_line_for_each_such_question(flash):
    enter_ids(flash)
    for sector in range(8):
        copy(flash, flash.sector(sector), 8)
    leave(flash)


@on(BOTH_SETS[:1], kind=flash_for)
def test_copying_data_from_a_sector_whose_erase_is_suspended(flash):
    flash.suspend_erase(5)
    copy(flash, flash.sector(6), 40).read(flash.sector(5) + 9).read(flash.sector(5) + 9)
    copy(flash.expect_quiet(), flash.sector(5), 40).expect_warning("wrong-mode-read")


@on(EACH_BURST_PART[:1], kind=flash_for)
def test_another_bank_gives_data_in_id_mode(flash):
    leave(copy(enter_ids(flash), flash.sector(len(flash.sectors) - 1), 40))


@on(BOTH_WIDTHS, kind=flash_for)
def test_the_protection_register_is_listed(flash):
    enter_ids(flash)
    for _ in range(3):
        copy(flash, flash.on_pins(0x80), 9)
    leave(flash)


@on(BOTH_SETS, "capture=sample waive=unsampled", kind=flash_for)
def test_reads_that_are_not_captured_are_not_judged(flash):
    leave(copy(enter_ids(flash), flash.sector(1), 40))


# ---- Inside a command ----


@on(ONE_J3, kind=flash_for)
@pytest.mark.parametrize(("setup", "last"), [(0x20, 0xD0), (0x40, 0x1234), (0x60, 0x01)])
def test_a_fetch_between_the_writes_of_a_command(flash, setup, last):
    here = flash.sector(5)
    flash.write(here, setup).read(here).read(0).expect_quiet()
    flash.read(0x30).read(0x31).expect_warning("wrong-mode-read")
    flash.write(here, last).expect_warning("status-as-data").wait(4000 * MS)
    assert said(flash.play(), "wrong-mode-read")[0][1].startswith(
        "block 0 was read inside a command to block 5"
    )


@on(ONE_J3, kind=flash_for)
def test_a_buffer_may_be_polled_anywhere_but_not_while_it_is_loaded(flash):
    here = flash.sector(5)
    flash.write(here, 0xE8).read(0x30).write(here, 0).expect_quiet()
    flash.read(0x30).expect_warning("wrong-mode-read").write(here, 0).write(here, 0xD0).wait(MS)


@on(BOTH_SETS[:1], kind=flash_for)
def test_an_amd_part_gives_data_between_the_writes_of_a_command(flash):
    flash.fill(0x30, 0x1234).command(0xA0).read(0x30, 0x1234).write(flash.sector(5), 0).wait(MS)


# ---- While the outputs settle ----

HERE, THERE = 0x1000, 0x2000


def poll_to_the_end(flash, address=HERE):
    """Leaves 700 ns of the settling time after the poll that finds the end."""
    flash.program(HERE, 0x34)
    end_ps = flash.last_write_ps + flash.program_ps()
    flash.at(end_ps - 600 * NS).read(address).read(address).read(address)
    return end_ps


def sample(flash, address):
    return flash.expect_at(flash.now + 190 * NS, flash.sample).read(address)


@on(SST, kind=flash_for)
@pytest.mark.parametrize("polled", [HERE, 0])
def test_a_new_address_while_the_outputs_settle(flash, polled):
    poll_to_the_end(flash, polled)
    flash.read(THERE).expect_warning("wrong-mode-read")


@on(SST, kind=flash_for)
def test_sampling_it_is_an_error_and_gives_one_message(flash):
    poll_to_the_end(flash)
    sample(flash, THERE).expect_error("bad-sample")


@on(SST, kind=flash_for)
def test_further_polls_and_a_read_after_the_wait_are_right(flash):
    end_ps = poll_to_the_end(flash)
    sample(sample(flash, HERE), HERE)
    sample(flash.at(end_ps + SETTLE_PS), THERE)


@on(SST, kind=flash_for)
def test_a_first_poll_may_come_anywhere_in_that_time(flash):
    poll_to_the_end(flash)
    flash.wait(2 * US).program(HERE + 1, 0)
    sample(sample(flash.at(flash.last_write_ps + flash.program_ps()), THERE), THERE)
