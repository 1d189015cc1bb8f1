"""Every value of every M29EW name, on the C player. Each test is one script for a name."""

import pytest

from bus import test_reset
from bus.write import test_limits
from chip.amd import test_command_table, test_commands, test_erase, test_macronix
from harness import MS, NS, US, X, Z, norsim, play
from harness.datasheets.sheet import DQ7
from harness.flash import texts
from harness.m29ew import (
    EACH_SHEET,
    EACH_SHEET_AND_WIDTH,
    EVERY_M29EW,
    LARGE,
    SMALL,
    on_m29ew,
)
from harness.trials import try_limit
from parts import test_s29gl
from parts.test_identity import expect_cfi, query
from parts.test_s29gl import check_polling, check_reads

HERE = 0x40000


def check_identity(flash):
    sheet = flash.sheet
    flash.case("identity")
    flash.command(0x90).expect_ids().read(flash.on_pins(3), expect=sheet.indicator)
    for address, word in zip((0x0E, 0x0F), sheet.further_ids, strict=True):
        flash.read(flash.on_pins(address) + flash.byte_mode, expect=word)
    expect_cfi(flash.reset_command(), sheet.cfi)


def check_sectors(flash):
    """Those of the first die."""
    test_s29gl.check_sectors(flash, min(flash.sectors[-1], 1023))


def check_times(flash):
    for busy in "typ", "max":
        flash.case(f"{busy} times")
        flash.set(f"busy={busy}").wait(US).program(HERE, 0).expect_busy_for(flash.program_ps(busy))
        flash.erase_sector(HERE)
        flash.expect_busy_for(
            flash.family.erase_window_ps + getattr(flash.family.sector_erase, busy)
        )
        flash.erase_chip().expect_busy_for(getattr(flash.sheet.chip_erase, busy))
    flash.set("busy=typ").wait(US)


def check_own_commands(flash):
    """Multi-word programs and 33h depend on the density."""
    family = flash.family
    flash.case("50h")
    flash.write(flash.unlock_addresses[0], 0x50)
    if family.multi_word_program:
        flash.write_each(HERE, [0, 0]).expect_busy_for(family.multi_word_program.typ)
    flash.expect_warning("" if family.multi_word_program else "unknown-command")
    flash.case("33h")
    flash.unlock().write(HERE, 0x33).expect_warning(
        "" if family.enhanced_buffer else "bad-sequence"
    )
    flash.pulse_reset()


@on_m29ew(EVERY_M29EW, "undefined=x")
def test_every_name(flash):
    for check in check_identity, check_sectors, check_times, check_own_commands, check_reads:
        check(flash)
    check_polling(flash)
    test_limits.test_writes_timed_by_we.__wrapped__(flash)


@on_m29ew(EVERY_M29EW)
def test_writes_timed_by_ce(flash):
    test_limits.test_writes_timed_by_ce.__wrapped__(flash)


@on_m29ew([wiring for wiring in EACH_SHEET_AND_WIDTH if wiring.byte_mode], "undefined=x")
def test_byte_mode(flash):
    for check in check_identity, check_sectors, check_times, check_reads:
        check(flash)


@on_m29ew(LARGE, four_state=True, simulated=LARGE)
def test_reads_and_polling_in_a_simulator(flash):
    check_reads(flash)
    check_polling(flash)


@on_m29ew(EACH_SHEET)
def test_reset_power_and_ready(flash):
    def write_now():
        flash.write(0, 0xF0, ce_fall=0, we_fall=0)

    def reset_for(t):
        flash.pins(reset_n=0).wait(t).pins(reset_n=1)

    def pulse(t):
        reset_for(t)
        flash.wait(US)

    def select_after_reset(t):
        reset_for(US)
        flash.wait(t).pins(ce_n=0).wait(US).idle()

    def write_after_reset(t):
        reset_for(US)
        flash.wait(t)
        write_now()

    def read_after_abort(t):
        flash.program(HERE, 0)
        reset_for(US)
        flash.wait(t - US).read(0, look=None)

    def power_up(t):
        flash.pins(reset_n=0).wait(US).power(0).wait(US).power(1).wait(t).pins(reset_n=1).wait(MS)

    try_limit(flash, "tRP", pulse)
    try_limit(flash, "tRH", select_after_reset)
    try_limit(flash, "tPHWL", write_after_reset)
    try_limit(flash, "tREADY", read_after_abort, warnings="interrupted")
    try_limit(flash, "tVCCPH", power_up)
    test_reset.test_ready_pin.__wrapped__(flash)
    played = flash.play()
    assert "after RESET# rose" in texts(played, "tPHWL")[0]
    assert "(its tVCHPH)" in texts(played, "tVCCPH")[0]


@on_m29ew(EACH_SHEET)
def test_power_up_without_a_reset(flash):
    """Only the larger parts' datasheet wants RST# low while VCC switches."""
    warnings = "tPS tPS" if "tPS" in flash.ac else ""

    def write(t):
        flash.power(0).wait(US).power(1).wait(t).write(0, 0xF0, ce_fall=0, we_fall=0)

    def read(t):
        flash.power(0).wait(US).power(1).wait(t - 200 * NS).read(0, look=None)

    try_limit(flash, "tVCS", write, warnings=warnings)
    try_limit(flash, "tPU", read, warnings=warnings)
    flash.case("RST# may fall just as VCC does")
    flash.pins(reset_n=0).wait(1).power(0).wait(US).power(1).wait(MS).pins(reset_n=1).expect_quiet()


@on_m29ew(EACH_SHEET)
def test_byte_pin_and_outputs(flash):
    ac = flash.ac
    flash.fill(0, 0x1234).pins(dq15=Z)
    for level, late, settle in (0, "tELFL", "tFLQV"), (1, "tELFH", "tFHQV"):

        def other_width(level=level):
            return flash.pins(byte_n=1 - level, dq15=0 if level else Z).wait(2 * US)

        def switch(level=level):
            return flash.pins(byte_n=level, dq15=Z if level else 0)

        def after_ce(t, other_width=other_width, switch=switch):
            other_width().pins(ce_n=0).wait(t)
            switch().wait(2 * US).idle()

        def before_data(t, other_width=other_width, switch=switch):
            other_width()
            switch().wait(t - 200 * NS).read(0, look=None)

        try_limit(flash, late, after_ce, past_ps=1)
        try_limit(flash, settle, before_data)
    for pin, other, driven, floating in (
        ("ce_n", "oe_n", "tLZ", "tHZ"),
        ("oe_n", "ce_n", "tOLZ", "tDF"),
    ):
        flash.pins(**{other: 0}).wait(US).pins(**{pin: 0}).wait(ac[driven] + 1).expect_invalid()
        flash.wait(US).pins(**{pin: 1}).expect_floating_from(flash.now + ac[floating])
        flash.wait(US).idle().wait(US)


@on_m29ew(SMALL)
def test_vpph_before_the_end_of_a_write(flash):
    def write(t):
        rise_ps = flash.write(0, 0xA0, we_fall=None, we_rise=None, end=0).now + 160 * NS
        flash.at(rise_ps - 100 * NS).pins(we_n=0).at(rise_ps - t).high_voltage("ACC", True)
        flash.at(rise_ps).pins(we_n=1).wait(US).vid(False, "ACC")

    try_limit(flash, "tVHHWH", write)


@on_m29ew(LARGE)
@pytest.mark.parametrize(
    "test",
    [
        test_command_table.test_no_other_code_is_a_command,
        test_command_table.test_the_modes_that_take_each_command,
        test_command_table.test_bypass_takes_only_its_own_commands,
        test_commands.test_the_toggle_bit_has_no_first_level_to_rely_on,
        test_erase.test_the_edge_of_the_window,
    ],
)
def test_the_commands_of_the_larger_parts(flash, test):
    test.__wrapped__(flash)


@on_m29ew(EACH_SHEET)
@pytest.mark.parametrize(
    "test",
    [
        test_macronix.test_f0h_does_not_leave_a_command_set,
        test_macronix.test_a_chip_erase_spares_only_the_sectors_under_wp,
    ],
)
def test_what_the_macronix_parts_do_too(flash, test):
    test.__wrapped__(flash)


@on_m29ew(EACH_SHEET, "races=yes busy=min")
def test_dq7_races_the_other_bits(flash):
    test_macronix.test_dq7_may_turn_to_data_before_or_after_the_other_bits.__wrapped__(flash)


@on_m29ew(EACH_SHEET, "busy=max")
def test_dq2_toggles_in_every_block_until_the_erase_ends(flash):
    flash.erase_sector(flash.sector(20)).write(flash.sector(21), 0x30)
    flash.wait(2 * flash.family.sector_erase.max - MS).expect_status(flash.sector(20), "erase")


@on_m29ew(EACH_SHEET)
def test_the_query_shows_in_any_block_and_returns_to_autoselect(flash):
    query(flash.command(0x90)).read(HERE + 0x10, expect=ord("Q")).reset_command().expect_ids()


@on_m29ew(EACH_SHEET, "undefined=x")
def test_the_command_sets_promise_only_what_their_table_has(flash):
    flash.enter("DYB").read(HERE, X, 0xFE).leave()
    flash.enter("password").set_bit(0x100).expect_warning("bad-sequence").leave()
    flash.enter("lock register").set_bit(0, 0xFFFE).read(0, X, DQ7).wait(MS)
    flash.set_bit(0, 0x0006).wait(MS).expect_warning("bad-sequence").leave()
    flash.command(0x90).read(3, expect=flash.sheet.indicator)


@on_m29ew(EACH_SHEET)
def test_the_extended_block_can_be_programmed_in_an_erase_suspend(flash):
    flash.suspend_erase(20)
    flash.command(0x88).programs(0, 0x12)


@on_m29ew(EACH_SHEET)
def test_only_vpp_takes_a_high_voltage(flash):
    refused = play(flash.high_voltage("A9", True), "c", must_end=False)
    assert 'takes "ACC", not "A9"' in refused.run.output


@on_m29ew(EACH_SHEET_AND_WIDTH, "undefined=x")
def test_the_address_pins_that_are_decoded(flash):
    first, second = flash.unlock_addresses
    is_large = flash.family.query_address_bits == 8
    flash.programs(HERE, 0)  # until then, a wrong address could be a probe's
    if flash.byte_mode:
        flash.write(first, 0xAA).write(second ^ 1, 0x55).expect_warning("bad-sequence")
    for pin in range(18):
        flash.case(f"A{pin}")
        flash.write(first ^ flash.on_pins(1 << pin), 0xAA)
        if pin >= flash.family.unlock_address_bits:
            flash.write(second, 0x55).write(first, 0x90).expect_ids()
        else:
            flash.expect_warning("unknown-command")
        flash.reset_command().write(flash.on_pins(0x55 ^ 1 << pin), 0x98)
        is_free = pin >= 16 or (is_large and 0x555 - 0x55 >> pin & 1)
        flash.expect_warning("" if is_free else "unknown-command")
        flash.reset_command().command(0x90)
        if pin > 1:
            is_decoded = pin in flash.family.id_address_bits
            flash.read(flash.on_pins(1 << pin | 1), X if is_decoded else flash.sheet.device_id)
        flash.reset_command()


@on_m29ew(EACH_SHEET, "undefined=x")
@pytest.mark.parametrize("data", [0x5A, 0xA5])
def test_every_row_of_the_status_table(flash, data):
    erasing, other = flash.sector(20), flash.sector(30)
    flash.program(other, data).expect_status(erasing, "program", data).wait(MS)
    flash.program_buffer(other + 1, [data]).expect_status(erasing, "buffer", data).wait(MS)
    flash.load_buffer(other, [data]).write(other, 0).expect_warning("buffer-abort")
    flash.expect_status(erasing, "buffer abort", data).expect_ready(Z).command(0xF0)
    flash.check_blank(other).expect_status(erasing, "blank check").wait(4 * MS)
    flash.expect_status(erasing, "not blank").expect_ready(Z).reset_command()
    flash.inject("program-fail").program(other + 2, data).wait(MS)
    flash.expect_status(erasing, "program failed", data).expect_ready(Z).reset_command()
    flash.inject("erase-fail sector=20").erase_sector(erasing)
    for row in "erase window", "erase":
        flash.expect_status(erasing, row).expect_status(other, f"{row}, other sector").wait(MS)
    flash.write(0, 0xB0).wait(MS).expect_status(erasing, "suspended").expect_ready(Z)
    flash.program(other + 3, data).expect_status(other, "program in suspend", data)
    flash.expect_status(erasing, "program in suspend, suspended sector", data).wait(MS)
    flash.inject("program-fail").program(other + 4, data).wait(MS)
    flash.expect_status(other, "program in suspend failed", data).expect_ready(Z)
    flash.reset_command().write(0, 0x30).wait(5000 * MS).expect_ready(Z)
    flash.expect_status(erasing, "erase failed").expect_status(other, "erase failed, good sector")
    flash.reset_command()


@on_m29ew(EACH_SHEET)
def test_the_times_of_suspends_and_protection(flash):
    family = flash.family
    for busy in "typ", "max":
        flash.set(f"busy={busy}").wait(US).erase_sector(flash.sector(20)).wait(MS).write(0, 0xB0)
        flash.expect_busy_for(getattr(family.erase_suspend, busy))
        flash.program_buffer(HERE, [0]).write(0, 0xB0)
        flash.expect_busy_for(getattr(family.program_suspend, busy)).pulse_reset()
        flash.expect_warning("interrupted interrupted")
    flash.enter("PPB").set_bit(HERE).expect_busy_for(family.word_program.max)
    flash.write(0, 0x80).write(0, 0x30).expect_busy_for(family.sector_erase.max).leave()
    flash.change_in("DYB", HERE).erase_sector(HERE).expect_busy_for(family.erase_window_ps)
    flash.expect_warning("protected-sector").set("busy=typ").wait(US)
    flash.change_in("lock register", data=0xFFFB).enter("password").write(0, 0x25).write(0, 3)
    flash.write_each(0, [0xFFFF] * 4).write(0, 0x29).expect_busy_for(family.password_check_ps)
    flash.leave()
    for width_ps, errors, warnings in (
        (family.glitch_ps - 1, "", "glitch"),
        (family.glitch_ps, "tWP", ""),
    ):
        flash.write(0, 0xF0, data=0, we_rise=40 * NS + width_ps).expect_error(errors, warnings)


@on_m29ew(EACH_SHEET)
def test_an_erase_must_run_between_two_suspends_only_on_the_larger_parts(flash):
    needed_ps = flash.family.resume_to_suspend_ps
    flash.suspend_erase(20)
    for ran_ps in (needed_ps, needed_ps - 1) if needed_ps else (US,):
        resumed_ps = flash.write(0, 0x30).last_write_ps
        flash.at(resumed_ps + ran_ps - 160 * NS).write(0, 0xB0).wait(MS)
        flash.expect_warning("early-suspend" * (ran_ps < needed_ps))


@pytest.mark.parametrize("wiring", EVERY_M29EW, ids=str)
def test_ordering_codes(wiring):
    for code in wiring.part.ordering_codes[1:]:
        assert f"name = {wiring.part.name}\n" in norsim("describe", code).check().stdout


@pytest.mark.parametrize("wiring", EVERY_M29EW, ids=str)
def test_the_package_and_the_name_in_state_files(wiring):
    name = wiring.part.name
    package = {"JS": "TSOP56", "PC": "BGA64", "JR": "TSOP48", "PZ": "FBGA48_X16"}[name[:2]]
    printed = norsim("describe", name).check().stdout
    assert f"\npackages = {package} " in printed
    assert f"\nchip = {name[2:14]} " in printed
