"""S29JL064J: four banks in either width, protection groups, WP#/ACC and secured silicon."""

from itertools import pairwise

import pytest

from chip.amd.test_secured_silicon import leave_secured
from harness import MS, NS, US, S, X, Z
from harness.datasheets.s29jl064j import (
    ACCELERATED_PROGRAM,
    BANKS,
    CUSTOMER_LOCKED,
    FACTORY_LOCKED,
    FURTHER_IDS,
    GROUPS,
    INDICATOR,
    NOT_LOCKED,
    S29JL064J,
    SAMPLES,
    SERIAL_NUMBER_WORDS,
)
from harness.flash import Flash, on, texts
from harness.outputs import report_of
from harness.own_parts import vary
from harness.trials import try_limit
from harness.wirings import EVERY_PART, in_both_widths, only, wired

EVERY_GRADE = only(EVERY_PART, S29JL064J)
ONE = wired(SAMPLES[0].name)
BOTH_WIDTHS = in_both_widths(ONE)
SECTORS, MARK = 142, 0x5A3C


def bank_ends(flash):
    return [(flash.sector(a), flash.sector(b) - 1) for a, b in pairwise((*BANKS, SECTORS))]


def bypass_program(flash, address, data):
    return flash.write(0, 0xA0).write(address, data)


def expect_indicator(flash, code):
    return flash.command(0x90).read(flash.on_pins(INDICATOR), code, 0xFF).reset_command()


def pulse(flash, address):
    """Figure 8.2, from the second 60h to the read."""
    return flash.write(address, 0x60).wait(150 * US).write(address, 0x40).read(address, 1)


@on(BOTH_WIDTHS, simulated=BOTH_WIDTHS)
def test_the_other_banks_give_data_during_a_program_or_erase(flash):
    banks = bank_ends(flash)
    for address in (end for bank in banks for end in bank):
        flash.fill(address, MARK)
    for busy, sector in zip(banks, BANKS, strict=True):
        others = [end for bank in banks if bank != busy for end in bank]
        flash.case(f"the bank from sector {sector}")
        flash.program(busy[0] + 1, 0).expect_status(busy[1], "program", elsewhere=True)
        for address in others:
            flash.read(address, MARK)
        end_ps = flash.wait(10 * US).start_erase(sector + 1)
        for address in busy:
            flash.expect_status(address, "erase, other sector")
        for address in others:
            flash.read(address, MARK)
        flash.expect_busy_until(end_ps)


@on(BOTH_WIDTHS)
def test_suspend_and_resume_need_the_erasing_bank(flash):
    bank, other = flash.sector(BANKS[2]), flash.sector(BANKS[1])
    end_ps = flash.start_erase(BANKS[2] + 1)
    flash.write(other, 0xB0).expect_warning("wrong-mode")
    suspended_ps = flash.write(bank, 0xB0).last_write_ps + S29JL064J.suspend_ps
    flash.expect_busy_until(suspended_ps).programs(bank, 0x12).programs(other, 0x34)
    flash.write(other, 0x30).expect_ready(Z).expect_warning("wrong-mode")
    flash.write(bank, 0x30).expect_busy_for(end_ps - suspended_ps)


@on(BOTH_WIDTHS)
def test_autoselect_answers_in_the_bank_that_it_names(flash):
    starts = [first for first, _ in bank_ends(flash)]
    for bank in starts:
        flash.command(0x90, bank)
        for start in starts:
            for address, code in {0: 0x01, 1: 0x227E, **FURTHER_IDS}.items():
                flash.read(start + flash.on_pins(address), code if start == bank else flash.erased)
        flash.reset_command()


@on(BOTH_WIDTHS)
def test_bypass_belongs_to_the_bank_of_its_third_write(flash):
    (first, _), (second, last), *_ = bank_ends(flash)
    for _ in range(2):
        bypass_program(flash.command(0x20, second), last, 0x12).wait(10 * US).expect_quiet()
        for warning in "wrong-mode", "":
            bypass_program(flash, first, 0x34).wait(10 * US).expect_warning(warning)
        flash.write(0, 0x90).write(0, 0x00).read(first, 0x34).read(last, 0x12)
    assert "bypass_in_one_bank = no" in texts(flash.play(), "wrong-mode")[0]


@pytest.mark.parametrize("busy", ["typ", "max"])
@on(BOTH_WIDTHS, "protect=0-141")
def test_vhh_opens_every_bank_and_sector_and_is_quicker(flash, busy):
    flash.options += f" busy={busy}"
    flash.pins(wp_n=0).vid(True, "ACC")
    for address in (end for bank in bank_ends(flash) for end in bank):
        bypass_program(flash, address, 0x12).expect_busy_for(getattr(ACCELERATED_PROGRAM, busy))
        flash.read(address, 0x12)


@on(ONE)
def test_vhh_may_come_in_any_mode_but_an_erase(flash):
    flash.command(0x90).vid(True, "ACC").vid(False, "ACC").expect_quiet().start_erase(5)
    flash.vid(True, "ACC").vid(False, "ACC").expect_warning("wrong-mode").wait(S)


@on(ONE)
def test_dq2_toggles_in_every_selected_sector_until_the_erase_ends(flash):
    flash.erase_sector(flash.sector(5)).write(flash.sector(6), 0x30).wait(flash.erase_ps(5, 6) - MS)
    flash.expect_status(flash.sector(5), "erase").wait(S)


@on(ONE)
def test_a_chip_erase_with_wp_low_spares_only_the_guarded_sectors(flash):
    flash.fill(0, MARK).fill(flash.sector(2), MARK).pins(wp_n=0).erase_chip().wait(200 * S)
    flash.expect_warning("protected-sector").read(0, MARK).read(flash.sector(2), 0xFFFF)


@on(ONE)
def test_a_files_percentage_replaces_the_inherited_accelerated_time(flash, tmp_path):
    vary(flash, tmp_path, "accelerated_percent = 50").vid(True, "ACC")
    bypass_program(flash, 0, 0x12).expect_busy_for(3 * US)


@on(ONE)
def test_wp_guards_two_sectors_at_each_end_even_against_vid(flash):
    flash.pins(wp_n=0, acc=0).vid(True, "RESET")
    for sector in (*range(4), *range(SECTORS - 4, SECTORS)):
        is_guarded = sector in flash.sheet.wp_sectors
        flash.program(flash.sector(sector), 0).wait(10 * US)
        flash.read(flash.sector(sector), 0xFFFF * is_guarded)
        flash.expect_warning("protected-sector" * is_guarded)


@on(ONE)
def test_each_group_shares_one_protection_bit(flash):
    flash.vid(True, "RESET").write(0, 0x60)
    for first, end in pairwise((*GROUPS, SECTORS)):
        pulse(flash, flash.sector(first) + 2)
        for sector in range(first, min(end + 1, SECTORS)):
            flash.read(flash.sector(sector) + 2, sector < end)


@on(EVERY_GRADE, simulated=ONE)
def test_vid_stays_on_reset_until_after_the_operation(flash):
    def hold(time_ps):
        flash.vid(True, "RESET").program(0x100, 0)
        flash.at(flash.last_write_ps + flash.program_ps() + time_ps).vid(False, "RESET")

    try_limit(flash, "tVIDH", hold)
    hold(-US)
    flash.expect_error("tVIDH").vid(True, "RESET").vid(False, "RESET")
    early, busy = texts(flash.play(), "tVIDH")
    assert "tRRB" in early and "while the part was busy" in busy


@on(BOTH_WIDTHS)
def test_the_customer_locks_secured_silicon_and_the_indicator_says_so(flash):
    last = 256 // flash.location_bytes - 1
    expect_indicator(flash, NOT_LOCKED).command(0x88).programs(last, 0x12)
    pulse(flash.write(0, 0x60), flash.on_pins(2)).reset_command()
    flash.program(0, 0).wait(10 * US).expect_warning("locked").read(0, flash.erased)
    leave_secured(flash.read(last, 0x12)).read(last, flash.erased).programs(0, 0)
    expect_indicator(flash.cycle_power(), CUSTOMER_LOCKED)


@on(ONE)
def test_a_factory_locked_chip_has_sixteen_words_of_serial_number(flash, tmp_path):
    expect_indicator(vary(flash, tmp_path, "factory_locked = yes"), FACTORY_LOCKED).command(0x88)
    for address in range(SERIAL_NUMBER_WORDS + 1):
        flash.read(address)
    *number, blank = [capture.dq for capture in leave_secured(flash).play().captures]
    assert 0xFFFF not in number and blank == 0xFFFF


@on(ONE)
def test_secured_silicon_is_only_for_reading_in_a_suspend(flash):
    flash.command(0x88).programs(1, MARK)
    leave_secured(flash).suspend_erase(5)
    flash.command(0x88).read(1, MARK).expect_quiet().programs(2, 0).expect_warning("wrong-mode")
    leave_secured(flash).read(1, 0xFFFF).resume_erase(5).wait(S)


@on(ONE)
def test_secured_silicon_takes_neither_form_of_the_query(flash, tmp_path):
    vary(flash, tmp_path, "cfi_after_unlock = yes").command(0x88).command(0x98).write(0x55, 0x98)
    leave_secured(flash.expect_warning("wrong-mode wrong-mode"))


def test_a_state_file_keeps_secured_silicon_its_lock_and_the_groups(tmp_path):
    first, second = (Flash(ONE[0], f"state={tmp_path / 's'}", simulated=False) for _ in range(2))
    pulse(first.command(0x88).programs(0x7F, MARK).write(0, 0x60), 2).reset_command()
    pulse(leave_secured(first).vid(True, "RESET").write(0, 0x60), first.sector(12) + 2)
    first.vid(False, "RESET").reset_command().play()
    leave_secured(expect_indicator(second, CUSTOMER_LOCKED).command(0x88).read(0x7F, MARK))
    second.program(second.sector(14), 0).wait(10 * US).expect_warning("protected-sector").play()


@on(ONE, "undefined=x")
def test_the_indicator_has_no_upper_byte(flash):
    flash.command(0x90).read(INDICATOR, X, 0xFF00).reset_command()


def test_the_points_that_it_adds_to_an_am29_can_be_reached():
    flash = Flash(ONE[0])
    leave_secured(flash.command(0x88)).erase_sector(0).write(flash.sector(BANKS[1]), 0x30)
    flash.wait(MS).read(flash.sector(BANKS[2])).wait(2 * S).pins(wp_n=0).program(0, 0)
    bypass_program(flash.wait(MS).vid(True, "ACC"), 0, 0).wait(MS + NS).expect_no_errors()

    def points(script):
        return {(p["group"], p["name"]): p["count"] for p in report_of(script)["coverage"]}

    usual = points(Flash(wired("Am29LV160DB-90")[0]))
    added = {p: n for p, n in points(flash).items() if p not in usual and p[0] != "pins"}
    assert ("corner", "read while another bank is busy") in added
    assert [point for point, count in added.items() if not count] == []
