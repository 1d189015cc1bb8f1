"""What the M29EW does that the S29GL does not, apart from its second die."""

from harness import MS, NS, US, X, Z
from harness.datasheets.sheet import DQ1, DQ5
from harness.flash import texts
from harness.m29ew import EACH_SHEET, EACH_SHEET_AND_WIDTH, LARGE, MEDIUM, SMALL, on_m29ew
from harness.outputs import report_of
from harness.own_parts import vary
from harness.trials import try_limit
from harness.wirings import Wiring, in_both_widths

HERE, ELSEWHERE = 0x40000, 0x80000
THREE = [0x11, 0x22, 0xB3]


def pattern(flash, count):
    return [(0x2101 + 0x0203 * index) & flash.data_mask for index in range(count)]


# ---- The write buffer ----


@on_m29ew(EACH_SHEET_AND_WIDTH)
def test_a_buffer_takes_the_time_of_the_first_size_that_holds_it(flash):
    fewest = 1
    for words, time in flash.family.buffer_times.items():
        most = 2 * words // flash.location_bytes
        for count, busy in (fewest, "typ"), (most, "typ"), (most, "max"):
            if most <= flash.buffer_locations:
                flash.case(f"{count} locations, {busy}")
                flash.set(f"busy={busy}").wait(US).program_buffer(HERE, [0] * count)
                flash.expect_busy_for(getattr(time, busy))
        fewest = most + 1


@on_m29ew(EACH_SHEET_AND_WIDTH, simulated=LARGE)
def test_a_full_buffer_and_the_ends_of_its_page(flash):
    values = pattern(flash, flash.buffer_locations)
    flash.program_buffer(HERE, values).wait(MS)
    flash.expect_contents(HERE - 1, [flash.erased, *values, flash.erased])
    flash.load_buffer(ELSEWHERE + len(values) - 1, [0, 0]).expect_warning("buffer-abort")
    flash.command(0xF0).read(ELSEWHERE + len(values) - 1, expect=flash.erased)
    if not flash.byte_mode:
        flash.load_buffer(HERE, [], count=len(values)).expect_warning("buffer-abort").command(0xF0)


@on_m29ew(EACH_SHEET_AND_WIDTH)
def test_addresses_lie_between_the_first_and_the_count(flash):
    flash.load_buffer(HERE + 4, [1], count=3).write(HERE + 7, 4).write(HERE + 5, 0)
    flash.write(HERE + 5, 2).write(HERE, 0x29).wait(MS)
    flash.expect_contents(HERE + 4, [1, 2, flash.erased, 4]).expect_quiet()
    for address in HERE + 3, HERE + 8:
        flash.load_buffer(HERE + 4, [1], count=3).write(address, 0)
        flash.expect_warning("buffer-abort").command(0xF0)
    assert "allow 40004h to 40007h" in texts(flash.play())[0]


@on_m29ew(EACH_SHEET_AND_WIDTH)
def test_bypass_takes_buffers_and_erases_and_outlasts_an_abort(flash):
    flash.command(0x20).load_in_bypass(HERE, THREE).write(HERE, 0x29).wait(MS)
    flash.load_in_bypass(HERE + 8, THREE).write(HERE, 0).expect_warning("buffer-abort")
    flash.reset_command().expect_warning("wrong-mode").read(HERE, expect=DQ1, mask=DQ1)
    flash.command(0xF0).load_in_bypass(HERE + 3, [0x44]).write(HERE, 0x29).wait(MS)
    flash.expect_contents(HERE, [*THREE, 0x44]).write(0, 0x80).write(HERE, 0x30).wait(1000 * MS)
    flash.read(HERE, expect=flash.erased).leave().write(HERE, 0x25).expect_warning(
        "unknown-command"
    )


@on_m29ew(EACH_SHEET)
def test_bypass_in_an_erase_suspend_must_be_left_before_the_resume(flash):
    left_ps = flash.suspend_erase(20)
    flash.command(0x20).load_in_bypass(HERE, THREE).write(HERE, 0x29).wait(MS)
    flash.write(0, 0xA0).write(HERE + 3, 0x44).wait(MS).expect_contents(HERE, [*THREE, 0x44])
    flash.write(0, 0x30).expect_warning("wrong-mode").expect_status(flash.sector(20), "suspended")
    flash.leave().write(0, 0x30).expect_busy_for(left_ps)
    assert "in bypass; write 90h and 00h first" in texts(flash.play())[0]


@on_m29ew(EACH_SHEET)
def test_vpph_keeps_an_erase_suspend_in_bypass(flash):
    flash.fill(ELSEWHERE, 0).vid(True, "ACC").write(0, 0x80).write(ELSEWHERE, 0x30).wait(MS)
    flash.write(0, 0xB0).wait(MS).write(0, 0xA0).write(HERE, 0x44).wait(MS).read(HERE, expect=0x44)
    flash.expect_quiet().write(0, 0x30).expect_warning("wrong-mode").vid(False, "ACC")
    flash.write(0, 0x30).wait(1000 * MS).read(ELSEWHERE, expect=flash.erased)


@on_m29ew(EACH_SHEET, "undefined=x")
def test_the_flow_charts_can_test_dq1_in_every_poll(flash):
    """Figures 6 and 7 take a high DQ1 for a failure, whatever the operation."""
    flash.fill(HERE, 0).erase_sector(HERE).read(HERE, expect=0, mask=DQ1)
    flash.wait(MS).read(HERE, expect=0, mask=DQ1).write(0, 0xB0).wait(MS)
    flash.program(ELSEWHERE, 0).read(ELSEWHERE, expect=0, mask=DQ1).wait(MS)
    flash.write(0, 0x30).wait(1000 * MS)


@on_m29ew(EACH_SHEET)
def test_a_zero_cannot_turn_one_and_raises_no_error(flash):
    flash.fill(HERE, 0x0F0F).program(HERE, 0x00FF).expect_busy_for(flash.program_ps())
    flash.expect_warning("overwrite").read(HERE, expect=0x000F)
    flash.program_buffer(HERE, [0xFFFE]).wait(MS).expect_warning("overwrite").read(HERE, expect=0xE)


# ---- 33h ----


@on_m29ew(MEDIUM)
def test_the_enhanced_buffer(flash):
    values = pattern(flash, 256)
    flash.unlock().write(HERE + 0x777, 0x33).write_each(HERE, values).write(HERE, 0x29)
    flash.expect_busy_for(flash.family.buffer_times[256].typ).expect_contents(HERE, values)
    flash.command(0x20).write(HERE, 0x33).write_each(HERE + 256, values).write(HERE, 0x29).wait(MS)
    flash.leave().vid(True, "ACC").unlock().write(HERE, 0x33).write_each(HERE + 512, values)
    flash.write(HERE, 0x29).wait(MS).expect_contents(HERE + 256, values * 2)


@on_m29ew(MEDIUM)
def test_the_enhanced_buffer_takes_its_whole_page_in_order(flash):
    for load in (
        lambda: flash.write(HERE + 1, 0),
        lambda: flash.write(HERE, 0).write(HERE + 2, 0),
        lambda: flash.write(HERE, 0).write(HERE, 0x29),
        lambda: flash.write(ELSEWHERE, 0),
        lambda: flash.write_each(HERE, [0] * 257),
    ):
        flash.unlock().write(HERE, 0x33)
        load().expect_warning("buffer-abort").command(0xF0).read(HERE, expect=flash.erased)
    said = texts(flash.play())
    assert "must go to 40001h" in said[1] and "33h named sector 4" in said[3]


@on_m29ew(in_both_widths(MEDIUM))
def test_where_the_enhanced_buffer_is_refused(flash):
    if not flash.byte_mode:
        flash.command(0x88).unlock().write(0, 0x33).expect_warning("wrong-mode")
        flash.vid(True, "ACC").expect_warning("wrong-mode")
        flash.write(0, 0x33).expect_warning("wrong-mode").write(0, 0x25).expect_warning(
            "wrong-mode"
        )
        flash.vid(False, "ACC").command(0x90).write(0, 0).suspend_erase(20)
    flash.unlock().write(HERE, 0x33).expect_warning("wrong-mode")
    flash.command(0x20).write(HERE, 0x33).expect_warning("wrong-mode")


@on_m29ew(MEDIUM)
def test_bypass_takes_the_enhanced_buffer_only_if_it_takes_the_usual_one(flash, tmp_path):
    vary(flash, tmp_path, "unlock_bypass_buffer = no")
    flash.command(0x20).write(HERE, 0x33).expect_warning("wrong-mode")


# ---- Multi-word programs ----


@on_m29ew(in_both_widths(SMALL), simulated=SMALL)
def test_multi_word_programs(flash):
    time = flash.family.multi_word_program
    for code, count, busy in (0x50, 2, "typ"), (0x56, 4, "max"), (0x8B, 8, "typ"):
        flash.case(f"{code:02X}h")
        flash.set(f"busy={busy}").wait(US).write(flash.unlock_addresses[0], code)
        if count == 8 and not flash.byte_mode:
            flash.expect_warning("wrong-mode")
            continue
        first, values = HERE + 16 * count, pattern(flash, count)
        flash.write_each(first + 1, values[1:]).write(first, values[0])
        end_ps = flash.last_write_ps + getattr(time, busy)
        flash.expect_status(first, "program", values[0]).expect_busy_until(end_ps)
        flash.expect_contents(first - 1, [flash.erased, *values, flash.erased])


@on_m29ew(in_both_widths(SMALL))
def test_a_multi_word_program_needs_one_aligned_group(flash):
    for offsets in (1, 2, 3, 4), (0, 1, 2, 4), (0, 3, 3, 1), (0, 0, 0, 0):
        flash.write(flash.unlock_addresses[0], 0x56)
        for offset in offsets:
            flash.write(HERE + offset, 0xF0)
        flash.expect_warning("bad-sequence").expect_contents(HERE, [flash.erased] * 5)
    flash.write(0, 0x50).expect_warning("unknown-command")


@on_m29ew(SMALL, "protect=15")
def test_where_a_multi_word_program_is_refused(flash):
    flash.write(0x555, 0x50).write_each(HERE, [0, 0]).expect_warning("protected-sector")
    flash.expect_contents(HERE, [flash.erased] * 2)
    for enter in lambda: flash.vid(True, "ACC"), lambda: flash.vid(False, "ACC").suspend_erase(20):
        enter()
        for code in 0x50, 0x56, 0x8B:
            flash.write(0x555, code).expect_warning("wrong-mode")


@on_m29ew(SMALL)
def test_a_multi_word_program_needs_wp_high_and_one_width(flash):
    flash.pins(wp_n=0).write(0x555, 0x50).write_each(HERE, [1, 2]).expect_warning("wrong-mode")
    flash.wait(MS).expect_contents(HERE, [1, 2]).pins(wp_n=1).write(0x555, 0x50).write(ELSEWHERE, 0)
    flash.pins(byte_n=0).wait(2 * US).write(ELSEWHERE + 1, 0).expect_warning("bad-sequence")
    flash.pins(byte_n=1).wait(MS).expect_contents(ELSEWHERE, [flash.erased] * 2)


@on_m29ew(SMALL)
def test_a_run_that_ends_inside_a_multi_word_program(flash):
    flash.write(0x555, 0x56).write(HERE, 0)
    assert "after 'multi-word load'" in texts(flash.play(), "unfinished")[0]


# ---- The blank check ----


@on_m29ew(EACH_SHEET_AND_WIDTH, simulated=SMALL)
def test_a_blank_check_looks_at_its_whole_block_and_no_other(flash):
    first, end = flash.sector(20), flash.sector(21)
    flash.fill(first - 1, 0).fill(end, 0).check_blank(first + 77)
    flash.expect_busy_for(flash.family.blank_check_ps).expect_array()
    for address in first, first + 0x1001, end - 1:
        flash.fill(address, flash.erased - 1).check_blank(first)
        flash.expect_busy_for(flash.family.blank_check_ps).read(0, expect=DQ5, mask=DQ5)
        flash.command(0x90).expect_warning("wrong-mode")
        flash.reset_command().fill(address, flash.erased).expect_array()


@on_m29ew(SMALL, "damage=partial")
def test_an_interrupted_erase_and_a_stuck_bit_are_not_blank(flash):
    flash.erase_sector(HERE).wait(499 * MS).pulse_reset().expect_warning("interrupted")
    flash.inject(f"stuck address={2 * ELSEWHERE + 0x803:#x} bit=1 value=0")
    for address in HERE, ELSEWHERE:
        flash.check_blank(address).wait(4 * MS).read(0, expect=DQ5, mask=DQ5).reset_command()
    flash.read(ELSEWHERE + 0x401, expect=0xFDFF)


@on_m29ew(SMALL)
def test_every_cycle_of_a_blank_check_names_the_same_block(flash):
    codes = [0xEB, 0x76, 0x00, 0x00, 0x29]
    for stray in range(1, 5):
        flash.unlock().write_each(HERE, codes[:stray]).write(ELSEWHERE, codes[stray])
        flash.expect_warning("bad-sequence").expect_array()
    assert "named sector 15, but this write is in another" in texts(flash.play())[0]


@on_m29ew(SMALL)
def test_nothing_else_runs_beside_a_blank_check(flash):
    end_ps = flash.check_blank(HERE).last_write_ps + flash.family.blank_check_ps
    for code in 0xB0, 0xF0:
        flash.write(0, code).expect_warning("write-while-busy")
    flash.expect_busy_until(end_ps).check_blank(HERE).pins(reset_n=0)
    end_ps = flash.now + flash.ac["tREADY"]
    flash.wait(US).pins(reset_n=1).expect_busy_until(end_ps).expect_array()
    flash.command(0x88).check_blank(HERE).expect_warning("wrong-mode").pulse_reset()
    flash.suspend_erase(20)
    flash.check_blank(HERE).expect_warning("wrong-mode")


@on_m29ew(SMALL)
def test_a_failed_blank_check_needs_a_reset_and_takes_no_fault(flash):
    flash.inject("erase-hang").check_blank(HERE).wait(4 * MS).expect_array()
    flash.fill(HERE, 0).check_blank(HERE).wait(4 * MS).pulse_reset().expect_array()
    flash.inject("clear").check_blank(HERE).wait(4 * MS)
    assert "the blank check failed" in texts(flash.play(), "ignored-failure")[0]


@on_m29ew(EACH_SHEET)
def test_an_erase_only_checks_a_block_that_is_blank(flash):
    family = flash.family

    def erase_two():
        flash.command(0x80).unlock().write(HERE, 0x30).write(ELSEWHERE, 0x30)
        return flash.last_write_ps + family.erase_window_ps

    flash.fill(HERE, 0)
    flash.expect_busy_until(erase_two() + family.sector_erase.typ + family.blank_check_ps)
    flash.expect_busy_until(erase_two() + 2 * family.blank_check_ps)
    flash.set("busy=max").wait(US).expect_busy_until(erase_two() + 2 * family.sector_erase.max)


@on_m29ew(EACH_SHEET)
def test_cancelling_an_erase_takes_time_only_on_the_smaller_parts(flash):
    flash.fill(HERE, 0).erase_sector(HERE).reset_command()
    if flash.family.cancel_ps:
        flash.expect_busy_for(flash.family.cancel_ps)
    flash.read(HERE, expect=0).expect_warning("erase-cancelled")


# ---- VPPH, the lock register and the extended memory block ----


@on_m29ew(EACH_SHEET)
def test_vpph_speeds_up_only_the_longer_buffers(flash):
    family, full = flash.family, [0] * flash.buffer_locations
    flash.vid(True, "ACC")
    for busy in "typ", "max":
        flash.set(f"busy={busy}").wait(US).write(0, 0xA0).write(HERE, 0)
        flash.expect_busy_for(flash.program_ps(busy)).load_in_bypass(HERE, [0]).write(HERE, 0x29)
        flash.expect_busy_for(getattr(min(family.buffer_times.values()), busy))
        flash.load_in_bypass(HERE, full).write(HERE, 0x29)
        flash.expect_busy_for(getattr(family.accelerated_buffer, busy))


@on_m29ew(EACH_SHEET)
def test_vpph_lifts_no_protection_bit_and_allows_an_erase(flash):
    guarded = flash.sector(flash.sheet.wp_sectors[0])
    flash.change_in("DYB", HERE).change_in("PPB", ELSEWHERE).pins(wp_n=0, acc=0).programs(
        HERE - 1, 0
    )
    flash.vid(True, "ACC")
    for address in HERE, ELSEWHERE, guarded:
        flash.write(0, 0xA0).write(address, 0).wait(MS)
    flash.expect_warning("protected-sector protected-sector").read(guarded, expect=0)
    flash.write(0, 0x80).write(guarded, 0x30).wait(1000 * MS).read(guarded, expect=flash.erased)


@on_m29ew(EACH_SHEET)
def test_vpph_comes_on_only_in_read_mode(flash):
    for enter, warning in (
        (lambda: flash.command(0x20), "wrong-mode"),
        (lambda: flash.command(0x88), "wrong-mode"),
        (lambda: flash.pins(reset_n=0).wait(US), ""),
        (lambda: flash.power(0).wait(US), ""),
        (lambda: flash.power(1).wait(MS).pins(reset_n=1).wait(US), ""),
        (lambda: flash.command(0x90), "wrong-mode"),
        (lambda: flash.erase_sector(HERE), "wrong-mode"),
    ):
        enter().vid(True, "ACC").vid(False, "ACC").expect_warning(warning)


@on_m29ew(EACH_SHEET_AND_WIDTH, "undefined=x")
def test_the_lock_register_shows_at_any_address(flash):
    flash.change_in("lock register", data=0xFFFE).enter("lock register")
    flash.read(0, expect=0xFFFE).read(0x123, expect=0xFFFE).leave()


@on_m29ew(EACH_SHEET)
def test_a_buffer_must_end_with_the_128_words_of_the_extended_block(flash):
    flash.command(0x88)
    for offsets in (126, 127, 128), (126, 128, 127):
        flash.load_buffer(126, [], count=2)
        for offset in offsets:
            flash.write(offset, 0)
        flash.write(0, 0x29).wait(MS).expect_warning("bad-sequence")
    flash.read(0, expect=flash.erased).expect_contents(126, [flash.erased] * 2)
    flash.program_buffer(126, [1, 2]).wait(MS).expect_contents(126, [1, 2])
    flash.command(0x90).write(0, 0).expect_contents(126, [flash.erased] * 3)


@on_m29ew(EACH_SHEET)
def test_the_extended_block_has_no_pages(flash):
    def second_word(t):
        flash.address(0).pins(ce_n=0, oe_n=0).wait(US).address(1).wait(t).idle()

    flash.command(0x88).programs(1, 0x1234)
    try_limit(flash, "tACC", second_word)
    flash.command(0x90).write(0, 0).read(1, expect=flash.erased)
    try_limit(flash, "tPACC", second_word)


@on_m29ew(EACH_SHEET, "undefined=x")
def test_other_blocks_can_be_read_in_a_program_suspend(flash):
    flash.fill(ELSEWHERE, 0x1234).program_buffer(HERE, THREE).write(0, 0xB0).wait(40 * US)
    flash.expect_ready(Z).read(ELSEWHERE, expect=0x1234).read(HERE + 9, X)
    flash.expect_warning("suspended-sector").write(0, 0x30).wait(MS).expect_contents(HERE, THREE)


# ---- Coverage ----


def reached(flash):
    points = report_of(flash.wait(10 * NS).expect_no_errors())["coverage"]
    return {(point["group"], point["name"]): point["count"] > 0 for point in points}


@on_m29ew([Wiring(SMALL[0].part, True)])
def test_the_coverage_points_of_blank_checks_and_multi_word_programs(flash):
    for code, count in (0x50, 2), (0x56, 4), (0x8B, 8):
        flash.write(0xAAA, code).write_each(HERE, [0] * count).wait(MS)
    points = reached(flash.check_blank(HERE).read(0).wait(4 * MS).read(0).reset_command())
    for group, names in {
        "command": ["double program", "quadruple program", "octuple program", "blank check"],
        "state": ["multi-word load", "blank check", "not blank"],
        "status": ["blank check", "DQ5 in blank check"],
    }.items():
        assert all(points[group, name] for name in names)
    assert not points["command", "bypass write to buffer"]
    assert ("command", "enhanced buffer") not in points
