"""WP#, ACC, DPBs, PPBs and the PPB lock."""

from itertools import product

from harness import MS, US, S, Z
from harness.bursts import PULSE_START, pattern
from harness.datasheets.mbm29bs12dh import (
    BIT_PROGRAM_PS,
    GROUPS,
    PPB_CYCLES,
    PPB_ERASE_PS,
    SECTORS,
    WP,
)
from harness.datasheets.sheet import DQ0, DQ1
from harness.flash import on
from harness.protection_bits import (
    erase_ppbs,
    expect_dpb,
    expect_ppb,
    expect_ppb_lock,
    expect_writable,
    leave,
    program_bit,
    set_ppb_lock,
    write_dpb,
)
from harness.wirings import EACH_BURST_PART, EVERY_BURST_GRADE

SA = [sector.start for sector in SECTORS]


@on(EACH_BURST_PART)
def test_wp_protects_four_sectors_at_each_end(flash):
    for level in 0, 1:
        flash.pins(wp_n=level).wait(US)
        for number in *range(9), 135, *range(261, 270):
            flash.case(f"SA{number} with WP# at {level}")
            expect_writable(flash, SA[number], level or number not in flash.sheet.wp_sectors)


@on(EACH_BURST_PART)
def test_acc_low_protects_every_sector(flash):
    flash.pins(acc=0).fill_pattern(SA[100] + 1)
    for number in 0, 4, 100, 200, 269:
        expect_writable(flash, SA[number], False)
    flash.erase_chip().expect_warning("protected-sector").expect_busy_for(
        flash.family.protected_erase_ps
    )
    flash.read(SA[100] + 1, pattern(SA[100] + 1)).pins(acc=1).wait(US)
    expect_writable(flash, SA[100], True)


@on(EACH_BURST_PART)
def test_a_protected_sector_shows_status_for_a_moment(flash):
    write_dpb(flash.fill_pattern(SA[20]), SA[20], 1)
    flash.program(SA[20], 0).expect_status(SA[20], "program")
    flash.expect_busy_for(flash.family.protected_program_ps).expect_warning("protected-sector")
    flash.erase_sector(SA[20]).expect_status(SA[20], "erase window, other sector")
    flash.expect_busy_for(flash.family.protected_erase_ps).expect_warning("protected-sector")
    flash.read(SA[20], pattern(SA[20]))


@on(EACH_BURST_PART)
def test_an_erase_passes_over_protected_sectors(flash):
    write_dpb(flash.fill_pattern(SA[4], SA[5], SA[6]), SA[4], 1)
    flash.erase_sector(SA[4]).write(SA[5], 0x30).expect_warning("protected-sector")
    flash.expect_busy_for(flash.family.erase_window_ps + flash.erase_ps(5)).read(SA[5], 0xFFFF)
    flash.erase_chip().expect_warning("protected-sector").wait(200 * S)
    flash.read(SA[4], pattern(SA[4])).read(SA[6], 0xFFFF)


@on(EACH_BURST_PART)
def test_vacc_programs_fast_and_lifts_dpbs_and_ppbs(flash):
    leave(program_bit(write_dpb(flash, SA[20], 1), SA[40] + WP))
    flash.high_voltage("ACC", True).wait(US)
    for busy, number in ("typ", 20), ("max", 40):
        flash.set(f"busy={busy}").write(0, 0xA0).write(SA[number] + 1, 0x1234)
        flash.expect_busy_for(flash.program_ps(busy) * 60 // 100).read(SA[number] + 1, 0x1234)
    flash.case("WP# still protects")
    flash.pins(wp_n=0).write(0, 0xA0).write(0, 0).wait(US).expect_warning("protected-sector")
    flash.case("back to normal")
    flash.set("busy=typ").high_voltage("ACC", False).wait(US)
    flash.write(0, 0xA0).expect_warning("unknown-command")
    expect_writable(expect_writable(flash, SA[20], False), SA[40], False)
    flash.program(SA[60], 0).expect_busy_for(flash.program_ps())


@on(EVERY_BURST_GRADE)
def test_vacc_comes_before_the_write_and_stays_for_the_program(flash):
    for time_ps in flash.each_side("tVIDS"):
        flash.high_voltage("ACC", True).wait(time_ps - PULSE_START).write(0, 0xA0).write(0x100, 0)
        flash.wait(6 * US).high_voltage("ACC", False).wait(US)
    flash.high_voltage("ACC", True).wait(US).write(0, 0xA0).write(0x101, 0)
    flash.high_voltage("ACC", False).expect_warning("vacc-removed").wait(6 * US)


@on(EACH_BURST_PART)
def test_the_table_of_dpb_ppb_and_lock(flash):
    flash.set("waive=not-preprogrammed")
    for row, (dpb, ppb, lock) in enumerate(product([0, 1], repeat=3)):
        flash.case(f"{dpb=} {ppb=} {lock=}")
        sector = GROUPS[20 + row].start
        write_dpb(flash.pulse_reset(), sector, dpb)
        if ppb:
            leave(program_bit(flash, sector + WP))
        if lock:
            set_ppb_lock(flash)
        expect_ppb_lock(expect_ppb(expect_dpb(flash, sector, dpb), sector, ppb), lock)
        expect_writable(flash, sector, not dpb and not ppb)

        expect_dpb(write_dpb(flash, sector, 1 - dpb), sector, 1 - dpb)
        leave(erase_ppbs(flash) if ppb else program_bit(flash, sector + WP))
        flash.expect_warning("locked" if lock else "")
        expect_ppb(flash, sector, ppb if lock else 1 - ppb)


@on(EACH_BURST_PART)
def test_a_dpb_write_looks_at_the_low_byte_only(flash):
    expect_dpb(write_dpb(flash, SA[9], 0xFE01), SA[9], 1)
    expect_dpb(write_dpb(flash, SA[9], 0x0100), SA[9], 0)


@on(EACH_BURST_PART)
def test_reset_and_power_clear_dpbs_and_the_lock_and_keep_ppbs(flash):
    leave(program_bit(flash, SA[9] + WP))
    for restart in flash.pulse_reset, flash.cycle_power:
        set_ppb_lock(write_dpb(flash, SA[10], 1)).reset_command()
        leave(flash.command(0x58).read(SA[10], DQ1 | DQ0, DQ1 | DQ0))
        leave(restart().command(0x58).read(SA[10], 0, DQ1 | DQ0))
        expect_writable(expect_writable(flash, SA[9], False), SA[10], True)


@on(EACH_BURST_PART)
def test_a_ppb_needs_its_whole_pulse(flash):
    """The pulse runs from the end of one write to the start of the next."""
    for shortfall_ps, done in (1, 0), (0, 1):
        program_bit(flash, SA[9] + WP, BIT_PROGRAM_PS - PULSE_START - shortfall_ps)
        leave(flash.read(SA[9] + WP, done, DQ0)).expect_warning("" if done else "protect-failed")
        expect_ppb(flash, SA[9], done)
    flash.set("waive=not-preprogrammed")
    for shortfall_ps, done in (1, 0), (0, 1):
        erase_ppbs(flash, PPB_ERASE_PS - PULSE_START - shortfall_ps)
        leave(flash.read(0, 1 - done, DQ0)).expect_warning("" if done else "protect-failed")
        expect_ppb(flash, SA[9], 1 - done)


@on(EACH_BURST_PART)
def test_the_verify_read_of_a_ppb_may_have_any_address(flash):
    program_bit(flash, SA[100] + WP).read(0, 1, DQ0).read(SA[200], 1, DQ0)
    flash.write(SA[200] + WP, 0x48).read(SA[100] + WP, 0, DQ0)


@on(EACH_BURST_PART)
def test_a_ppb_pulse_is_no_embedded_operation(flash):
    flash.fill_pattern(SA[9]).command(0x60).write(SA[9] + WP, 0x68)
    flash.expect_ready(Z).read(SA[9], pattern(SA[9]))
    flash.case("RESET# cuts it short")
    expect_ppb(flash.pulse_reset().expect_warning("protect-failed"), SA[9], 0)


@on(EACH_BURST_PART)
def test_a_failed_pulse_is_repeated_from_the_fourth_cycle(flash):
    program_bit(flash, SA[9] + WP, US).read(SA[9] + WP, 0, DQ0).expect_warning("protect-failed")
    flash.write(SA[9] + WP, 0x68).wait(BIT_PROGRAM_PS).write(SA[9] + WP, 0x48)
    leave(flash.read(SA[9] + WP, 1, DQ0)).read(SA[9] + WP, 0xFFFF)


@on(EACH_BURST_PART)
def test_erasing_ppbs_warns_unless_all_were_set(flash):
    flash.options += " protect=0-268"
    leave(erase_ppbs(flash)).expect_warning("not-preprogrammed")
    for group in GROUPS:
        program_bit(flash, group.start + WP).reset_command()
    leave(erase_ppbs(flash)).expect_quiet()
    expect_writable(expect_writable(flash, SA[0], True), SA[269], True)


@on(EACH_BURST_PART)
def test_ppbs_last_a_hundred_cycles(flash):
    flash.set("waive=not-preprogrammed")
    erase_ppbs(flash)
    for _ in range(PPB_CYCLES - 1):
        flash.write(0x42, 0x60).wait(2 * MS).write(0x42, 0x40)
    leave(flash).expect_quiet()
    leave(erase_ppbs(flash)).expect_warning("ppb-cycles")


@on(EACH_BURST_PART)
def test_the_protect_option_sets_the_ppb_of_the_whole_group(flash):
    flash.options += " protect=12"
    for number in range(10, 16):
        expect_writable(flash, SA[number], number in (10, 15))
    expect_dpb(expect_ppb(flash, SA[14], 1), SA[12], 0)
