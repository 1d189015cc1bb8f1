"""SST39SF: its commands, its two status bits, and what it lacks."""

from itertools import product

import pytest

from harness import MS, NS, US, X, Z, play
from harness.datasheets.sst39sf import SAMPLES, SETTLE_PS, SST
from harness.flash import Flash, flash_of, on, texts
from harness.outputs import report_of, trace_of
from harness.trials import try_limit
from harness.wirings import EVERY_PART, only, wired

EVERY_SST = only(EVERY_PART, SST)
ONE = wired(SAMPLES[0].name)
HERE, DATA = 0x12345, 0x5A
DQ7, DQ6, THE_REST = 0x80, 0x40, 0x3F
UNLOCK = [(0x5555, 0xAA), (0x2AAA, 0x55)]
ERASE = [*UNLOCK, (0x5555, 0x80), *UNLOCK]


def send(flash, writes):
    for write in writes:
        flash.write(*write)
    return flash


def operations(flash):
    """Starts each in turn, and yields its status row, what HERE will hold, and its time."""
    flash.program(HERE, DATA)
    yield "program", DATA, flash.program_ps()
    flash.erase_sector(HERE)
    yield "erase", 0xFF, SST.sector_erase.typ
    flash.fill(HERE, 0).erase_chip()
    yield "erase", 0xFF, SST.chip_erase.typ


@on(ONE, "undefined=x", simulated=ONE)
def test_only_dq7_and_dq6_show_status_at_any_address(flash):
    for row, result, duration_ps in operations(flash):
        end_ps = flash.last_write_ps + duration_ps
        flash.expect_status(HERE, row, result).expect_status(0, row, result, elsewhere=True)
        flash.expect_busy_until(end_ps).read(HERE, result)


@on(ONE)
def test_the_toggle_bit_is_high_first(flash):
    for reads in (1, 2):
        for _, _, duration_ps in operations(flash):
            for level in (DQ6, 0)[:reads]:
                flash.read(HERE, level, DQ6)
            flash.wait(duration_ps + SETTLE_PS)


@on(ONE)
def test_oe_alone_moves_the_toggle_bit(flash):
    flash.erase_chip().pins(ce_n=0, oe_n=0).wait(US).expect_dq(DQ6, DQ6)
    flash.pins(oe_n=1).wait(US).pins(oe_n=0).wait(US).expect_dq(0, DQ6)


@on(EVERY_SST, simulated=ONE)
def test_the_other_bits_turn_valid_after_dq7(flash):
    for _, result, duration_ps in operations(flash):
        end_ps = flash.last_write_ps + duration_ps
        flash.address(HERE).pins(ce_n=0, oe_n=0)
        for time_ps in end_ps, end_ps + SETTLE_PS - 1:
            flash.at(time_ps).expect_dq(result, DQ7 | DQ6).expect_invalid(result, THE_REST)
        flash.wait(1).expect_dq(result, 0xFF).wait(NS).idle().wait(US)


@pytest.mark.parametrize(("polls", "reads", "notes"), [(1, 1, 0), (1, 2, 1), (0, 1, 1)])
@on(ONE, simulated=ONE)
def test_a_read_while_it_settles_is_noted_unless_it_is_the_poll(flash, polls, reads, notes):
    end_ps = flash.program(HERE, DATA).last_write_ps + flash.program_ps()
    for _ in range(polls):
        flash.read(HERE)
    flash.at(end_ps)
    for _ in range(reads):
        flash.read(HERE, X, THE_REST)
    flash.wait(US).read(HERE, DATA).expect_count("settling", notes)
    for text in texts(flash.play(), "settling"):
        assert "SST39SF040-70 needs 1000.000 ns" in text


@on(ONE)
def test_commands_need_not_wait_for_the_data(flash):
    flash.program(HERE, DATA).at(flash.last_write_ps + flash.program_ps())
    flash.program(HERE + 1, 0x80).read(HERE + 1, 0, DQ7).expect_busy_for(flash.program_ps())
    flash.read(HERE, DATA).read(HERE + 1, 0x80)


@on(EVERY_SST, simulated=ONE)
def test_id_entry_and_exit_times(flash):
    """Figures 7-8 and 7-9 end tIDA where the next cycle begins."""

    def write_briefly(address, data):
        flash.write(address, data, data_end=160 * NS, end=160 * NS)

    def enter():
        flash.unlock()
        write_briefly(0x5555, 0x90)

    def leave():
        flash.command(0x90).wait(US)
        write_briefly(HERE, 0xF0)

    def leave_by_long_command():
        flash.command(0x90).wait(US).unlock()
        write_briefly(0x5555, 0xF0)

    def read(time_ps):
        flash.address(0).at(flash.last_write_ps + 50 * NS).pins(ce_n=0, oe_n=0)
        flash.at(flash.last_write_ps + time_ps + flash.ac["tACC"]).idle()

    def write(time_ps):
        flash.at(flash.last_write_ps + time_ps).write(0, 0xF0, ce_fall=0, we_fall=0)

    for switch, cycle in product((enter, leave, leave_by_long_command), (read, write)):
        for time_ps in flash.each_side("tIDA"):
            switch()
            cycle(time_ps)
            flash.wait(US).reset_command()
    flash.case("other writes need no such wait")
    for cycle in read, write:
        write_briefly(0, 0xF0)
        cycle(50 * NS)
        flash.expect_quiet()
    flash.case("nor does the first write after the power has ended the ID mode")
    flash.command(0x90).cycle_power()
    write_briefly(0, 0xF0)
    write(50 * NS)


@on(ONE)
def test_a_read_straight_after_the_id_command(flash):
    flash.unlock().write(0x5555, 0x90, data_end=160 * NS, end=180 * NS)
    flash.read(0, look=None, oe_rise=40 * NS).expect_error("tIDA").reset_command()
    (text,) = texts(flash.play(), "tIDA")
    assert "10.000 ns before the ID entry or exit command" in text
    assert "reset" not in text


def test_the_margin_of_tida_counts_the_first_read_and_the_first_write():
    flash = flash_of("SST39SF040-70").command(0x90).read(0, 0xBF)
    flash.wait(US).reset_command().wait(US).reset_command().reset_command()
    [margin] = [each for each in report_of(flash)["margins"] if each["name"] == "tIDA"]
    # One read and one write follow the entry, and one write follows the exit. The read ends 340 ns
    # after the entry, and its last 70 ns are tAA.
    assert (margin["count"], margin["tightest_ps"]) == (3, 270 * NS)


@on(EVERY_SST, simulated=ONE)
def test_power_up_times(flash):
    def power_up():
        return flash.command(0x90).power(False).wait(US).power(True)

    def read(time_ps):
        power_up().wait(time_ps - 200 * NS).read(0, look=None).read(0, 0xFF)

    def write(time_ps):
        power_up().wait(time_ps).write(0, 0xF0, ce_fall=0, we_fall=0)

    try_limit(flash, "tPU", read)
    try_limit(flash, "tVCS", write)
    playback = flash.play()
    assert "TPU-READ" in texts(playback, "tPU")[0]
    assert "TPU-WRITE" in texts(playback, "tVCS")[0]


@on(ONE)
def test_a_message_gives_the_sheets_symbol_beside_ours(flash):
    flash.pins(ce_n=0, oe_n=0).wait(US).address(1).wait(flash.ac["tACC"] - NS).idle()
    assert "TAA" in texts(flash.expect_error("tACC").play(), "tACC")[0]


@on(EVERY_SST, "undefined=x")
def test_the_codes_need_every_higher_pin_low(flash):
    flash.command(0x90).expect_ids()
    for bit in range(1, flash.address_pins):
        flash.read(1 << bit, X).read(1 << bit | 1, X)
    flash.expect_warning("wrong-mode-read")


@on(ONE)
def test_a14_and_below_are_decoded(flash):
    for bit in range(flash.address_pins):
        flash.case(f"A{bit}")
        flash.write(0x5555, 0xAA).write(0x2AAA ^ 1 << bit, 0x55)
        if bit < SST.unlock_address_bits:
            flash.expect_warning("bad-sequence")
        else:
            flash.write(0x5555, 0x90).expect_ids().reset_command()


@on(ONE)
def test_amds_addresses_are_explained(flash):
    flash.write(0x555, 0xAA).write(0x2AA, 0x55).write(0x555, 0xA0).expect_no_errors()
    warning = next(m for m in flash.play().messages if m.severity == "warning")
    assert "AAh is a command only at address 5555h" in warning.text


@on(ONE)
def test_no_other_code_is_a_command(flash):
    for before, known, warning in (
        ([], [0xAA, 0xFF], "unknown-command"),
        (UNLOCK, [0x90, 0xA0, 0x80], "bad-sequence"),
        (ERASE, [0x10, 0x30], "bad-sequence"),
    ):
        for code in sorted(set(range(0x100)) - {0xF0, *known}):
            flash.case(f"{code:02X}h after {len(before)} writes")
            send(flash, before).write(0x5555, code).expect_messages(warnings=warning)
    flash.write(0x55, 0x98).expect_warning("unknown-command").expect_array()


@on(ONE)
def test_id_mode_must_be_left_before_a_program(flash):
    flash.command(0x90).program(HERE, DATA).expect_warning("wrong-mode")
    flash.reset_command().wait(MS).read(HERE, 0xFF)


@on(ONE, simulated=ONE)
def test_an_erase_takes_no_second_sector_suspend_or_reset(flash):
    flash.fill(flash.sector(6), DATA).erase_sector(flash.sector(5))
    end_ps = flash.last_write_ps + SST.sector_erase.typ
    flash.write(flash.sector(6), 0x30).write(0, 0xB0).reset_command()
    flash.expect_warning("write-while-busy " * 3).expect_busy_until(end_ps)
    flash.read(flash.sector(6), DATA)


@on(ONE, simulated=ONE)
def test_a_zero_stays_and_nothing_on_the_bus_says_so(flash):
    flash.fill(HERE, 0x8F).program(HERE, 0xB3).expect_busy_for(flash.program_ps())
    flash.expect_warning("overwrite").read(HERE, 0x83).programs(0, DATA)
    assert "those bits stay 0" in texts(flash.play(), "overwrite")[0]


@on(ONE)
def test_a_fault_ends_at_the_maximum_time_with_bad_data(flash):
    for fault, start, longest_ps in (
        ("program-fail", lambda: flash.program(HERE, 0), flash.program_ps("max")),
        ("erase-fail", lambda: flash.erase_sector(HERE), SST.sector_erase.max),
    ):
        flash.case(fault)
        flash.inject(fault).wait(US)
        end_ps = start().last_write_ps + longest_ps
        flash.at(end_ps - 600 * NS).read(HERE).read(HERE).expect_toggled(DQ6)
        flash.wait(SETTLE_PS).read(0, 0xFF).read(HERE).expect_note("undefined-data")
    flash.erases(HERE // 0x1000).read(HERE, 0xFF)


@on(ONE)
def test_power_loss_leaves_one_small_sector_undefined(flash):
    flash.erase_sector(0x5000).wait(MS).cycle_power().expect_warning("interrupted")
    flash.read(0x4FFF, 0xFF).read(0x6000, 0xFF).expect_quiet()
    flash.read(0x5000).read(0x5FFF).expect_warning("undefined-data undefined-data")


@on(ONE)
def test_glitch_filter(flash):
    flash.unlock().write(0x5555, 0x90, we_fall=160 * NS - SST.glitch_ps + 1)
    flash.expect_warning("glitch").expect_array()
    flash.write(0x5555, 0x90, we_fall=160 * NS - SST.glitch_ps).expect_error("tWP").expect_ids()


@on(ONE)
def test_it_has_no_reset_pin(flash):
    flash.pins(reset_n=0).wait(US).programs(HERE, DATA)


@on(ONE)
def test_it_has_no_ready_pin(flash):
    flash.program(HERE, DATA).wait(US).expect_ready(Z)


def test_it_has_no_protection_and_takes_no_high_voltage():
    for flash, complaint in (
        (Flash(ONE[0], "protect=1"), "has no sector protection"),
        (Flash(ONE[0]).high_voltage("A9", True), "takes no high voltage"),
    ):
        assert complaint in play(flash, "c", must_end=False).run.output


def test_every_coverage_point_can_be_reached_and_the_trace_names_a_settling_read():
    flash = Flash(ONE[0])
    flash.command(0x90).write(0, 0xF0, we_fall=20 * NS, ce_fall=40 * NS, ce_rise=150 * NS)
    for _, _, duration_ps in operations(flash):
        late_ps = duration_ps + 100 * NS - flash.read(HERE).now + flash.last_write_ps
        flash.read(HERE, look=None, oe_rise=late_ps, ce_rise=late_ps, end=late_ps + 2 * US)
    flash.fill(HERE, 0).program(HERE, 1).power(False).wait(US).expect_no_errors()
    points = [point for point in report_of(flash)["coverage"] if point["group"] != "pins"]
    assert [point["name"] for point in points if not point["count"]] == []
    assert "read settling 12345" in str(trace_of(flash))
