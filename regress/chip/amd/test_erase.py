"""Chip and sector erase, the 50 us window, suspend and resume."""

from harness import MS, NS, US, S, Z
from harness.datasheets.m29f160b import ST
from harness.flash import flash_of, on
from harness.wirings import EACH_FAMILY, EACH_FAMILY_AND_WIDTH, EVERY_PART, having, lacking, only

MARK = 0x1234


def mark(flash, *sectors):
    for sector in sectors:
        flash.fill(flash.sector(sector), MARK)


def expect_sectors(flash, erased=(), kept=()):
    for sector in (*erased, *kept):
        flash.read(flash.sector(sector), expect=MARK if sector in kept else flash.erased)


def chip_erase_ps(flash, busy):
    if flash.family.buffer_program:
        preprogram_ps = flash.preprogram_ps(flash.sheet.sector_starts[-1], busy)
        return (
            getattr(flash.sheet.chip_erase, busy)
            + preprogram_ps * flash.family.erase_adds_preprogramming
        )
    if flash.family.chip_erase:
        return getattr(flash.family.chip_erase, busy)
    return flash.erase_ps(*flash.sectors, busy=busy)


@on(EVERY_PART)
def test_chip_erase_and_maximum_times(flash):
    mark(flash, *flash.sectors)
    flash.erase_chip().expect_busy_for(chip_erase_ps(flash, "typ"))
    expect_sectors(flash, erased=flash.sectors)
    flash.set("busy=max").erase_chip().expect_busy_for(chip_erase_ps(flash, "max"))
    flash.erase_sector(0).expect_busy_for(
        flash.family.erase_window_ps + flash.erase_ps(0, busy="max")
    )


@on(having(EACH_FAMILY, "chip_erase_of_zeros_ps"))
def test_st_erases_a_chip_of_zeros_sooner(flash, tmp_path):
    image = tmp_path / "zeros.bin"
    image.write_bytes(bytes(flash.sheet.sector_starts[-1]))
    flash.load(image).erase_chip().expect_busy_for(flash.family.chip_erase_of_zeros_ps)


def test_an_erase_that_outlasts_the_run_is_not_in_its_dump(tmp_path):
    dump = tmp_path / "end.bin"
    flash = flash_of(options=f"dump={dump}")
    mark(flash, 0, 1)
    flash.erases(0).start_erase(1)
    flash.play()
    contents, second = dump.read_bytes(), flash.sheet.sector_starts[1]
    assert (contents[:2], contents[second : second + 2]) == (
        b"\xff\xff",
        MARK.to_bytes(2, "little"),
    )


@on(EACH_FAMILY_AND_WIDTH, "undefined=x")
def test_chip_erase_ignores_every_command(flash):
    end_ps = flash.erase_chip().last_write_ps + chip_erase_ps(flash, "typ")
    flash.expect_status(0, "erase").expect_status(flash.sector(7), "erase")
    flash.write(0, 0xB0).reset_command().write(0, 0x30).wait(MS).expect_status(0, "erase")
    flash.expect_warning("write-while-busy " * 3 + "early-timeout").expect_busy_until(end_ps)


@on(EACH_FAMILY_AND_WIDTH, "undefined=x")
def test_sector_erase_status(flash):
    inside, outside = flash.sector(5) + 7, flash.sector(6)
    closed_ps = flash.erase_sector(inside).last_write_ps + flash.family.erase_window_ps
    flash.expect_status(inside, "erase window").expect_status(outside, "erase window, other sector")
    flash.case("DQ3 rises as the window closes")
    flash.pins(ce_n=0, oe_n=0).at(closed_ps - 1).expect_dq(0, 0x08).wait(1).expect_dq(0x08, 0x08)
    flash.pins(ce_n=1, oe_n=1).wait(US)
    flash.expect_status(inside, "erase").expect_status(outside, "erase, other sector")
    flash.expect_busy_until(closed_ps + flash.erase_ps(5)).read(inside, expect=flash.erased)


@on(EACH_FAMILY_AND_WIDTH)
def test_each_added_sector_restarts_the_window(flash):
    chosen = (6, 0, flash.sectors[-1], 4)
    mark(flash, *chosen, 1, 5)
    flash.erase_sector(flash.sector(6))
    for sector in (*chosen[1:], 6):
        flash.wait(flash.family.erase_window_ps - US).write(flash.sector(sector + 1) - 1, 0x30)
    flash.expect_busy_for(flash.family.erase_window_ps + flash.erase_ps(*chosen))
    expect_sectors(flash, erased=chosen, kept=(1, 5))


@on(EACH_FAMILY)
def test_the_edge_of_the_window(flash):
    """Fujitsu's timer restarts when WE# falls; the others want the whole write inside it."""
    pulse_ps = 120 * NS
    starts = ((-pulse_ps - 1, True), (-1, flash.family.window_restarts_as_we_falls), (1, False))
    for fall_ps, accepted in starts:
        flash.case(f"WE# falls {fall_ps} ps after the window closes")
        mark(flash, 5, 6)
        closed_ps = flash.erase_sector(flash.sector(5)).last_write_ps + flash.family.erase_window_ps
        flash.at(closed_ps + fall_ps - 40 * NS).write(flash.sector(6), 0x30)
        if accepted:
            flash.expect_busy_for(
                flash.family.erase_window_ps + flash.erase_ps(5, 6)
            ).expect_quiet()
            expect_sectors(flash, erased=(5, 6))
        else:
            flash.expect_busy_until(closed_ps + flash.erase_ps(5))
            flash.expect_warning("write-while-busy")
            expect_sectors(flash, erased=(5,), kept=(6,))


@on(EACH_FAMILY)
def test_a_suspend_that_only_starts_in_the_window(flash):
    closed_ps = flash.erase_sector(flash.sector(5)).last_write_ps + flash.family.erase_window_ps
    flash.at(closed_ps - 41 * NS).write(0, 0xB0)
    worked_ps = 0
    if not flash.family.window_restarts_as_we_falls:
        suspended_ps = flash.last_write_ps + flash.family.suspend_ps
        flash.expect_busy_until(suspended_ps)
        worked_ps = suspended_ps - closed_ps
    flash.expect_ready(Z).write(0, 0x30).expect_busy_for(flash.erase_ps(5) - worked_ps)


@on(EACH_FAMILY)
def test_other_writes_in_the_window(flash):
    mark(flash, 5)
    flash.case("F0h")
    flash.erase_sector(flash.sector(5)).reset_command().wait(20 * US).expect_array().wait(20 * S)
    flash.expect_warning("erase-cancelled")
    expect_sectors(flash, kept=(5,))
    flash.case("AAh")
    end_ps = (
        flash.erase_sector(flash.sector(5)).last_write_ps
        + flash.family.erase_window_ps
        + flash.erase_ps(5)
    )
    flash.write(0x555, 0xAA)
    if flash.family.window_ignores_other_writes:
        flash.expect_busy_until(end_ps).expect_warning("write-while-busy")
        expect_sectors(flash, erased=(5,))
    else:
        flash.wait(flash.family.cancel_ps).expect_array()
        flash.wait(20 * S).expect_warning("erase-cancelled")
        expect_sectors(flash, kept=(5,))


@on(lacking(EACH_FAMILY, "abort_ps"))
def test_reset_command_does_not_stop_an_erase(flash):
    end_ps = flash.start_erase(5)
    flash.reset_command().expect_busy_until(end_ps).expect_warning("write-while-busy")


@on(having(EACH_FAMILY, "abort_ps"))
def test_reset_command_aborts_an_st_erase(flash):
    mark(flash, 5, 6)
    flash.start_erase(5)
    end_ps = flash.reset_command().last_write_ps + flash.family.abort_ps
    flash.expect_warning("interrupted")
    flash.case("no valid data while it aborts")
    flash.read(flash.sector(6), look=None).expect_warning("undefined-data").expect_busy_until(
        end_ps
    )
    expect_sectors(flash, kept=(6,))
    flash.case("and none in the block afterwards")
    flash.expect_quiet().read(flash.sector(5)).expect_warning("undefined-data").erases(5)
    expect_sectors(flash, erased=(5,))


@on(having(EACH_FAMILY, "abort_ps"))
def test_an_st_erase_can_be_aborted_on_its_way_into_suspend(flash):
    flash.start_erase(5)
    flash.write(0, 0xB0).write(0, 0xB0).expect_warning("write-while-busy")
    flash.reset_command().expect_busy_for(flash.family.abort_ps).expect_warning(
        "interrupted"
    ).expect_array()


@on(EACH_FAMILY_AND_WIDTH, "undefined=x")
def test_suspend_program_and_resume(flash):
    suspended, other = flash.sector(5), flash.sector(6) + 1
    mark(flash, 5, 6)
    left_ps = flash.suspend_erase(5)
    flash.wait(20 * S).expect_status(suspended, "suspended").expect_ready(Z)
    expect_sectors(flash, kept=(6,))

    flash.case("program in suspend")
    end_ps = flash.program(other, 0x5A5A).last_write_ps + flash.program_ps()
    flash.expect_status(other, "program in suspend", 0x5A5A)
    flash.expect_status(suspended, "program in suspend, suspended sector", 0x5A5A)
    flash.expect_busy_until(end_ps).read(other, expect=0x5A5A).expect_status(suspended, "suspended")

    flash.case("the suspended sector cannot be programmed")
    flash.program(suspended + 1, 0).expect_ready(Z).expect_warning("suspended-sector")

    flash.case("the reset command and a second suspend change nothing")
    flash.reset_command().write(0, 0xB0).expect_status(suspended, "suspended").expect_no_errors()

    flash.case("the timer stood still")
    end_ps = flash.write(other, 0x30).last_write_ps + left_ps
    flash.expect_status(suspended, "erase").write(other, 0x30).expect_warning("write-while-busy")
    flash.expect_busy_until(end_ps).read(suspended + 1, expect=flash.erased)
    expect_sectors(flash, erased=(5,), kept=(6,))


@on(EACH_FAMILY)
def test_suspending_again_and_again(flash):
    left_ps = flash.suspend_erase(5)
    for _ in range(3):
        resumed_ps = flash.write(0, 0x30).last_write_ps
        flash.wait(MS + flash.family.resume_to_suspend_ps)
        suspended_ps = flash.write(0, 0xB0).last_write_ps + flash.family.suspend_ps
        flash.expect_status(flash.sector(5), "erase").expect_busy_until(suspended_ps).wait(S)
        left_ps -= suspended_ps - resumed_ps
    flash.write(0, 0x30).expect_busy_for(left_ps)


@on(EACH_FAMILY)
def test_an_erase_that_ends_before_it_can_suspend(flash):
    end_ps = flash.start_erase(5)
    flash.at(end_ps - 5 * US).write(0, 0xB0).expect_busy_until(end_ps).wait(30 * US)
    flash.read(flash.sector(5), expect=flash.erased).erases(6)


@on(EACH_FAMILY)
def test_suspend_in_the_window_is_immediate_and_closes_it(flash):
    mark(flash, 5, 6)
    flash.erase_sector(flash.sector(5)).write(0, 0xB0).expect_ready(Z)
    flash.expect_status(flash.sector(5), "suspended").wait(MS)
    end_ps = flash.write(flash.sector(6), 0x30).last_write_ps + flash.erase_ps(5)
    flash.expect_status(flash.sector(5), "erase").expect_busy_until(end_ps)
    expect_sectors(flash, erased=(5,), kept=(6,))


@on(only(EACH_FAMILY, ST))
def test_st_toggle_bit_stops_where_it_was(flash):
    flash.start_erase(5)
    for reads in (1, 1, 2):
        for _ in range(reads):
            flash.read(flash.sector(5))
        flash.write(0, 0xB0).wait(20 * US).read(flash.sector(5)).expect_toggled(0x80, steady=0x40)
        flash.write(0, 0x30)


@on(EACH_FAMILY)
def test_other_commands_in_suspend(flash):
    mark(flash, 0, 6)
    left_ps = flash.suspend_erase(5)
    flash.case("autoselect")
    flash.command(0x90)
    if flash.family.autoselect_in_suspend:
        flash.expect_ids().read(flash.sector(5), expect=flash.family.manufacturer_id)
    else:
        flash.read(0, expect=MARK).expect_warning("wrong-mode")
    flash.reset_command().expect_status(flash.sector(5), "suspended")
    flash.case("chip erase")
    flash.erase_chip().expect_ready(Z).wait(US).expect_no_errors()
    flash.resume_erase(5).expect_busy_for(left_ps)
    expect_sectors(flash, kept=(0, 6))


@on(EACH_FAMILY, "undefined=x")
def test_a_program_that_fails_in_suspend(flash):
    left_ps = flash.suspend_erase(5)
    for data in 0xFF, 0x7F:
        flash.start_failing_program(flash.sector(6), data).wait(flash.program_ps("max"))
        flash.expect_status(flash.sector(6), "program in suspend failed", data)
        flash.expect_ready_of_failure().expect_warning("overwrite")
        flash.reset_command().wait(flash.family.abort_ps)
    flash.expect_status(flash.sector(5), "suspended").resume_erase(5).expect_busy_for(left_ps)


@on(EACH_FAMILY, "undefined=x")
def test_status_of_a_failed_erase(flash):
    flash.inject("erase-fail sector=6").erase_sector(flash.sector(5)).write(flash.sector(6), 0x30)
    flash.wait(100 * S).expect_status(flash.sector(6), "erase failed").expect_ready_of_failure()
    flash.expect_status(flash.sector(5), "erase failed, good sector")
    flash.reset_command().wait(flash.family.abort_ps).expect_array()


@on(EACH_FAMILY)
def test_a_suspend_that_follows_a_poll_but_misses_the_erase_is_only_a_note(flash):
    flash.erase_sector(flash.sector(5)).wait(MS).read(flash.sector(5)).wait(100 * S)
    flash.write(0, 0xB0).expect_note("wrong-mode").expect_array()
    flash.write(0, 0xB0).expect_warning("wrong-mode")


@on(EACH_FAMILY)
def test_suspend_and_resume_with_no_erase(flash):
    flash.write(0, 0xB0).write(0, 0x30).expect_array().wait(US).expect_no_errors().programs(0, 0x42)
