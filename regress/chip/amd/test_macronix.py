"""What Macronix's parts do unlike the other families."""

from chip.amd.test_protection import (
    A1,
    A6,
    expect_program_refused,
    expect_protected,
    pulse_by_command,
    verify_address,
)
from chip.amd.test_secured_silicon import leave_secured
from harness import MS, NS, US, S, X, Z, play
from harness.datasheets.macronix import (
    GROUP_STARTS,
    PROGRAM_RESUME_TO_SUSPEND_PS,
    SECURITY_SECTOR,
)
from harness.datasheets.sheet import DQ2, DQ5, DQ6, DQ7
from harness.flash import texts
from harness.mirrorbit import MirrorBitFlash, on_s29gl
from harness.outputs import report_of
from harness.trials import try_limit
from harness.wirings import in_both_widths, wired

GL = wired("MX29GL256FH-90")
LV = wired("MX29LV640ET-70", "MX29LV640EB-70")
EACH_SHEET = GL + LV[:1]
HERE = 0x40000


def write_now(flash, data):
    return flash.write(0, data, ce_fall=0, we_fall=0)


def reads_as_array(flash):
    return flash.fill(HERE, 0x42).read(HERE, expect=0x42)


# ---- Modes ----


@on_s29gl(EACH_SHEET)
def test_autoselect_may_follow_the_query(flash):
    flash.write(0x55, 0x98).command(0x90).expect_ids().reset_command().expect_array()


@on_s29gl(EACH_SHEET, simulated=EACH_SHEET)
def test_an_overwrite_ends_like_any_program(flash):
    flash.fill(HERE, 0x0F0F).program(HERE, 0x3333).expect_busy_for(flash.program_ps())
    flash.read(HERE, expect=0x0303).expect_warning("overwrite")


@on_s29gl(EACH_SHEET)
def test_an_erase_should_run_between_two_suspends(flash):
    flash.suspend_erase(5)
    for time_ps in flash.each_side("early-suspend", flash.family.resume_to_suspend_ps, warns=True):
        flash.write(0, 0x30).at(flash.last_write_ps + time_ps - 160 * NS).write(0, 0xB0).wait(MS)


@on_s29gl(GL)
def test_a_program_should_run_between_two_suspends(flash):
    flash.set("busy=max").wait(US).program_buffer(HERE, [0]).write(0, 0xB0)
    flash.expect_busy_for(flash.family.program_suspend.max)
    for time_ps in flash.each_side("early-suspend", PROGRAM_RESUME_TO_SUSPEND_PS, warns=True):
        flash.write(0, 0x30).at(flash.last_write_ps + time_ps - 160 * NS).write(0, 0xB0).wait(MS)
    flash.case("a speed-up divides the interval")
    flash.set("program_speedup=2").wait(US)
    for time_ps in flash.each_side("early-suspend", PROGRAM_RESUME_TO_SUSPEND_PS // 2, warns=True):
        flash.write(0, 0x30).at(flash.last_write_ps + time_ps - 160 * NS).write(0, 0xB0).wait(MS)
    flash.case("a new program has not been resumed")
    flash.write(0, 0x30).wait(MS).program(0, 0).write(0, 0xB0).wait(MS).expect_quiet()
    assert texts(flash.play(), "early-suspend")[0].startswith("the program has run for")


@on_s29gl(LV[:1])
def test_dq2_stops_in_each_sector_as_it_is_finished(flash):
    def expect_toggling(*toggling):
        for sector in 3, 4, 5, 9:
            address = flash.sector(sector)
            steady = 0 if sector in toggling else DQ2
            flash.read(address).read(address).expect_toggled(DQ6 | DQ2 ^ steady, steady)

    each_ps = flash.family.sector_erase.typ
    for _ in range(2):
        flash.erase_sector(flash.sector(9)).write(flash.sector(3), 0x30).write(
            flash.sector(4), 0x30
        )
        start_ps = flash.last_write_ps + flash.family.erase_window_ps
        flash.at(start_ps + each_ps - 3 * US)
        expect_toggling(3, 4, 9)
        flash.at(start_ps + each_ps)
        expect_toggling(4, 9)
        flash.case("a suspend stops the clock")
        flash.write(0, 0xB0)
        start_ps -= flash.last_write_ps + flash.family.suspend_ps
        start_ps += flash.wait(S).write(0, 0x30).last_write_ps
        flash.at(start_ps + 2 * each_ps - 3 * US)
        expect_toggling(4, 9)
        flash.at(start_ps + 2 * each_ps)
        expect_toggling(9)
        flash.expect_busy_until(start_ps + 3 * each_ps)
    flash.case("a chip erase toggles it everywhere")
    flash.erase_chip().wait(40 * S)
    expect_toggling(3, 4, 5, 9)


@on_s29gl(GL)
def test_dq2_toggles_to_the_end_where_the_datasheet_does_not_stop_it(flash):
    flash.erase_sector(0).write(flash.sector(1), 0x30).wait(flash.erase_ps(0, 1) - MS)
    flash.expect_status(0, "erase")


@on_s29gl(EACH_SHEET, "undefined=x")
def test_the_status_of_a_failed_program(flash):
    flash.inject("program-fail").program(HERE, 0x5A).wait(MS)
    flash.expect_status(HERE, "program failed", 0x5A).reset_command()


@on_s29gl(EACH_SHEET, "races=yes busy=min")
def test_dq7_may_turn_to_data_before_or_after_the_other_bits(flash):
    """The data has DQ7 and DQ5 high, and the status has both low."""
    for address in range(6):
        flash.program(address, DQ7 | DQ5).wait(2 * US)
        for _ in range(5):
            flash.read(address)
    assert {capture.dq & (DQ7 | DQ5) for capture in flash.play().captures} >= {DQ7, DQ5}


@on_s29gl(GL)
def test_a_buffer_takes_its_words_in_any_order(flash):
    flash.unlock().write(HERE, 0x25).write(HERE, 1).write(HERE + 31, 0x12).write(HERE, 0x34)
    flash.write(HERE, 0x29).wait(MS).read(HERE + 31, expect=0x12).read(HERE, expect=0x34)


# ---- WP#/ACC ----


@on_s29gl(EACH_SHEET)
def test_a_chip_erase_spares_only_the_sectors_under_wp(flash):
    guarded = flash.sector(flash.sheet.wp_sectors[0])
    flash.fill(guarded, 0).fill(HERE, 0).pins(wp_n=0).erase_chip().wait(500 * S)
    flash.expect_warning("protected-sector").read(guarded, expect=0).read(HERE, expect=flash.erased)


@on_s29gl(EACH_SHEET)
def test_vhv_may_come_in_any_mode_but_is_not_for_erases(flash):
    flash.command(0x90).vid(True, "ACC").expect_ids().reset_command().expect_quiet()
    flash.erase_sector(HERE).wait(S).expect_warning("wrong-mode").vid(False, "ACC")
    flash.suspend_erase(20)
    flash.vid(True, "ACC").expect_warning("wrong-mode")
    if flash.family.buffer_program:
        flash.write(0, 0xA0).write(HERE, 0x42).wait(MS).read(HERE, expect=0x42)


@on_s29gl(in_both_widths(LV[:1]), "protect=5")
def test_vhv_speeds_up_the_usual_program_and_lifts_all_protection(flash):
    guarded = flash.sector(flash.sheet.wp_sectors[0])
    flash.pins(acc=0).programs(0, 0x42).pins(wp_n=0).vid(True, "ACC")
    for busy, address in ("typ", flash.sector(5)), ("max", guarded):
        flash.set(f"busy={busy}").wait(US).program(address, 0x42)
        flash.expect_busy_for(getattr(flash.family.accelerated_program, busy))
        flash.read(address, expect=0x42)
    flash.write(0, 0xA0).expect_warning("unknown-command").vid(False, "ACC")
    expect_program_refused(flash, flash.sector(5))


@on_s29gl(in_both_widths(GL), "protect=5")
def test_vhv_makes_the_unlock_of_a_program_optional_and_keeps_protection(flash):
    flash.pins(acc=0).programs(0, 0x42).write(0, 0xA0).expect_warning("unknown-command")
    flash.vid(True, "ACC").programs(HERE, 0x42)
    flash.write(0x123, 0xA0).write(HERE + 1, 0x43).expect_busy_for(flash.program_ps())
    flash.program_buffer(HERE + 2, [0x44]).expect_busy_for(flash.family.accelerated_buffer_ps)
    flash.expect_contents(HERE, [0x42, 0x43, 0x44]).expect_refused_program(flash.sector(5))
    flash.write(HERE, 0x25).expect_warning("unknown-command")
    flash.case("WP# is the same pin, and so is no longer low")
    flash.pins(wp_n=0).programs(flash.sector(255), 0x42)
    flash.case("not in the security sector")
    flash.command(0x88).write(0, 0xA0).write(1, 0).expect_warning("wrong-mode")


# ---- Deep power-down ----


def power_down(flash):
    return flash.unlock().write(0x123, 0xB9)


@on_s29gl(in_both_widths(GL), simulated=GL)
def test_deep_power_down_takes_nothing_but_its_release(flash):
    power_down(reads_as_array(flash)).wait(flash.ac["tDP"]).expect_ready(Z)
    flash.read(HERE, X).expect_warning("wrong-mode").reset_command().expect_warning("wrong-mode")
    flash.program(HERE, 0).expect_warning("wrong-mode " * 4).vid(True, "ACC", "A9")
    flash.read(0, X).expect_warning("wrong-mode").vid(False, "ACC", "A9")
    flash.write(0x321, 0xAB).wait(flash.ac["tRDP"]).read(HERE, expect=0x42).programs(0, 0x12)
    assert all(
        "deep power-down; leave that mode with ABh" in text
        for text in texts(flash.play(), "wrong-mode")
    )


@on_s29gl(GL)
def test_on_a_part_with_bypass_vhv_ends_autoselect_but_not_deep_power_down(flash, tmp_path):
    (path := tmp_path / "bypass.part").write_text(f"like = {flash.part}\nunlock_bypass = yes\n")
    flash.part = str(path)
    reads_as_array(flash.command(0x90).vid(True, "ACC")).vid(False, "ACC")
    power_down(flash).wait(MS).vid(True, "ACC").read(HERE, X).expect_warning("wrong-mode")


@on_s29gl(GL)
def test_only_an_idle_part_powers_down(flash):
    flash.write(0, 0xAB).expect_warning("wrong-mode")
    power_down(flash.command(0x88)).expect_warning("wrong-mode")
    leave_secured(flash).suspend_erase(20)
    reads_as_array(power_down(flash).expect_warning("wrong-mode"))


@on_s29gl(GL, simulated=GL)
def test_a_cycle_too_soon_around_deep_power_down_is_lost(flash):
    power_down(reads_as_array(flash)).write(0, 0xAB).write(0, 0xAB).expect_error("tDP tDP")
    flash.wait(MS).read(HERE, X).expect_warning("wrong-mode").write(0, 0xAB)
    flash.read(HERE, X).read(HERE, X).expect_error("tRDP tRDP")
    flash.program(HERE, 0).expect_error("tRDP " * 4).wait(MS).read(HERE, expect=0x42)


@on_s29gl(GL)
def test_reset_ends_deep_power_down_as_slowly_and_a_power_cycle_at_once(flash):
    def read_after_reset(t):
        power_down(flash).wait(MS).pins(reset_n=0).wait(US).pins(reset_n=1).wait(t - US)
        flash.read(HERE, flash.erased if t == flash.ac["tRDP"] else None).wait(MS)

    try_limit(flash, "tRDP", read_after_reset)
    power_down(flash).wait(MS).pulse_reset().read(HERE, X).expect_error("tRDP").wait(MS)
    with flash.overridden(tRDP=MS):
        reads_as_array(power_down(flash).cycle_power())


# ---- The MX29GL256F's protection ----


@on_s29gl(in_both_widths(GL), "undefined=x")
def test_protection_bits_read_as_whole_bytes(flash):
    for name in "PPB", "DYB", "PPB lock":
        flash.enter(name).read(HERE, expect=0x01, mask=0xFF).set_bit(HERE).wait(MS)
        flash.read(HERE, expect=0x00, mask=0xFF).leave()


@on_s29gl(in_both_widths(GL), "undefined=x")
def test_the_lock_register_flow_chart(flash):
    anywhere = HERE + 0x35
    flash.enter("lock register").read(anywhere, expect=0xFFFF).set_bit(anywhere, 0xFFFE)
    flash.read(anywhere, expect=0, mask=DQ7).wait(MS).read(anywhere, expect=0xFFFE)
    flash.case("the bits above Q2 do not matter")
    flash.set_bit(0, 0x0005).wait(MS).read(0, expect=0xFFFC).leave().expect_quiet()
    flash.command(0x88).expect_refused_program(5, "locked")
    flash.case("an SPB has only the toggle bit")
    leave_secured(flash).enter("PPB").set_bit(HERE).read(HERE, X, DQ7)


@on_s29gl(in_both_widths(GL), "undefined=x")
def test_the_password_ignores_the_high_address_pins(flash):
    def unlock():
        flash.enter("password").write(0, 0x25).write(0, 0x03)
        for offset, value in enumerate(password):
            flash.write(base + offset, value)
        return flash.write(0, 0x29).expect_busy_for(flash.family.password_check_ps).leave()

    base, password = flash.on_pins(0x12300), [0x11 * n for n in range(8 // flash.location_bytes)]
    flash.enter("password")
    for offset, value in enumerate(password):
        flash.set_bit(base + offset, value).wait(MS)
    flash.expect_contents(2 * base, password).read(flash.on_pins(0x80), X).leave()
    flash.change_in("lock register", data=0xFFFB).pulse_reset()
    flash.enter("PPB lock").expect_bit(0, True).leave()
    unlock().enter("PPB lock").expect_bit(0, False)


@on_s29gl(GL)
def test_f0h_does_not_leave_a_command_set(flash):
    flash.fill(HERE, 0).enter("DYB").reset_command().expect_warning("wrong-mode")
    flash.expect_bit(HERE, False)


@on_s29gl(GL)
def test_reset_takes_no_high_voltage(flash):
    refused = play(flash.high_voltage("RESET", True), "c", must_end=False)
    assert 'not "RESET"' in refused.run.output


@on_s29gl(GL)
def test_the_security_sector_has_pages_and_its_lock_does_not_show_in_the_indicator(flash):
    flash.command(0x88).programs(1, 0x12).address(0).pins(ce_n=0, oe_n=0).wait(US).address(1)
    flash.expect_valid_from(flash.now + flash.ac["tPACC"], 0x12).wait(US).idle().wait(US)
    flash.change_in("lock register", data=0xFFFE).command(0x90)
    flash.read(3, expect=flash.sheet.indicator, mask=0xFF)


@on_s29gl(EACH_SHEET, "undefined=x")
def test_the_indicator_is_a_byte_and_a_suspend_allows_a_program_of_the_security_sector(flash):
    flash.command(0x90).read(3, X, 0xFF00).reset_command().suspend_erase(20)
    flash.command(0x88).programs(SECURITY_SECTOR.get(flash.part, 0) // 2, 0x12)


# ---- The MX29LV640E's protection and security sector ----


@on_s29gl(LV)
def test_each_sector_group(flash):
    starts = [*GROUP_STARTS[flash.part], len(flash.sectors)]
    flash.vid(True, "RESET").write(0, 0x60)
    for group in range(len(starts) - 1):
        last = starts[group + 1] - 1
        pulse_by_command(flash, verify_address(flash, last), flash.family.protect_command_ps)
        flash.read(verify_address(flash, starts[group]), expect=1)
        if last + 1 in flash.sectors:
            flash.read(verify_address(flash, last + 1), expect=0)
    flash.case("chip unprotect")
    pulse_by_command(flash, A1 | A6, flash.family.unprotect_command_ps)
    expect_protected(flash.vid(False, "RESET").reset_command())


def security_sector(flash):
    """Its first address, and the sector under it."""
    start = SECURITY_SECTOR[flash.part]
    return start // flash.location_bytes, flash.sectors[-1] if start else 0


@on_s29gl(in_both_widths(LV))
def test_the_security_sector_lies_over_the_boot_end(flash):
    first, sector = security_sector(flash)
    last = first + 256 // flash.location_bytes - 1
    beside = first - 1 if first else last + 1
    for address in first, last, beside:
        flash.fill(address, 0x77)
    flash.command(0x88).programs(first, 0x12).programs(last, 0x34).read(beside, expect=0x77)
    flash.erase_sector(flash.sector(sector)).wait(MS).expect_warning("locked")
    leave_secured(flash).read(first, expect=0x77).read(last, expect=0x77)
    flash.command(0x88).read(first, expect=0x12).read(last, expect=0x34).expect_quiet()
    flash.read(flash.sector(flash.sectors[-1] - sector)).expect_warning("wrong-mode")


@on_s29gl(in_both_widths(LV))
def test_the_protect_algorithm_locks_the_security_sector_without_vhv(flash):
    first, sector = security_sector(flash)
    address, needed_ps = first + flash.on_pins(A1), flash.family.protect_command_ps
    flash.command(0x88).programs(first, 0x12).write(0, 0x60)
    pulse_by_command(flash, address, needed_ps - 1)
    flash.read(address, expect=0).expect_warning("protect-failed")
    pulse_by_command(flash, address, needed_ps)
    flash.read(address, expect=1).reset_command().read(first, expect=0x12)
    flash.expect_refused_program(first + 1, "locked")
    flash.case("autoselect shows the lock there, and the indicator stays")
    flash.command(0x90).read(address, expect=1).read(flash.on_pins(3), expect=0x08, mask=0xFF)
    flash.write(0, 0x00)
    flash.case("the sector under it stays open")
    expect_protected(flash)
    flash.programs(flash.sector(sector), 0)


@on_s29gl(LV)
def test_in_the_security_sector_no_other_bit_changes(flash):
    first, _ = security_sector(flash)
    flash.options += " protect=20"
    flash.command(0x88).vid(True, "RESET").write(0, 0x60)
    for address in verify_address(flash, 40), first + (A1 | A6):
        pulse_by_command(flash, address, 20 * MS)
        flash.expect_warning("protect-failed")
    flash.case("the exit may follow the verify at once")
    leave_secured(flash).vid(False, "RESET").command(0x90)
    flash.read(verify_address(flash, 20), expect=1).read(verify_address(flash, 40), expect=0)
    flash.reset_command().command(0x88).programs(first, 0x12)


@on_s29gl(LV[:1])
def test_60h_without_vhv_needs_the_security_sector_in_read_mode(flash):
    first, _ = security_sector(flash)
    flash.write(0, 0x60).expect_warning("wrong-mode")
    flash.command(0x88).command(0x90).write(0, 0x60).expect_warning("wrong-mode").reset_command()
    flash.case("nor does the exit follow a failure without F0h")
    flash.inject("program-fail").program(first, 0).wait(MS).command(0x90)
    flash.expect_warning("wrong-mode")


@on_s29gl(LV)
def test_a_state_file_keeps_the_security_sector_and_its_lock(flash, tmp_path):
    first, _ = security_sector(flash)
    flash.options += f" state={tmp_path / 'chip.state'}"
    later = MirrorBitFlash(wired(flash.part)[0], flash.options, simulated=False)
    flash.command(0x88).programs(first + 127, 0x1234).write(0, 0x60)
    pulse_by_command(flash, first + A1, flash.family.protect_command_ps)
    flash.play()
    later.command(0x88).read(first + 127, expect=0x1234).expect_refused_program(first, "locked")
    later.play()


@on_s29gl(LV[:1])
def test_a_part_that_the_factory_has_locked(flash, tmp_path):
    first, _ = security_sector(flash)
    (path := tmp_path / "locked.part").write_text(f"like = {flash.part}\nfactory_locked = yes\n")
    flash.part = str(path)
    flash.command(0x90).read(3, expect=0x88, mask=0xFF).reset_command().command(0x88)
    for offset in range(8):
        flash.read(first + offset)
    flash.expect_refused_program(first + 8, "locked")
    assert len(set(flash.play().captures)) == 8


# ---- Coverage ----


@on_s29gl(GL)
def test_the_added_coverage_points(flash):
    flash.vid(True, "ACC").write(0, 0xA0).write(HERE, 0).wait(MS).vid(False, "ACC")
    power_down(flash).wait(MS).write(0, 0xAB)
    counts = {(p["group"], p["name"]): p["count"] for p in report_of(flash)["coverage"]}
    for name in "accelerated program", "deep power-down", "release from power-down":
        assert counts["command", name] == 1
    assert counts["state", "deep power-down"] == 1
    assert not [name for _, name in counts if "bypass" in name or name == "accelerated buffer"]
