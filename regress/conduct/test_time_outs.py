"""`early-timeout` and its margins: how long a host waits for a chip that hangs."""

import pytest

from conduct.hosts import (
    BOTH_SETS,
    EVERY_KIND,
    clear_failure,
    each_operation,
    flash_for,
    is_intel,
    problems,
    said,
    start,
)
from harness import MS, US, S
from harness.flash import on
from harness.intel import ONE_J3, TWO_DIES
from harness.outputs import report_of
from harness.wirings import ONE_PART, wired


def margins_of(flash):
    found = {m["name"]: m for m in report_of(flash)["margins"] if m["name"].endswith("time-out")}
    return {
        name.split()[0]: (m["count"], m["tightest_ps"], m["limit_ps"])
        for name, m in found.items()
        if m["count"]
    }


def write_ending_at(flash, time_ps, address, data):
    return flash.at(time_ps - flash.write_edges["we_rise"]).write(address, data)


def reset_at(flash, time_ps):
    """By RESET#, or by the supply of a part that has no such pin."""
    flash.at(time_ps)
    if flash.family.reset_pin:
        return flash.pins(reset_n=0).wait(100 * US).pins(reset_n=1).wait(MS)
    return flash.power(False).wait(US).power(True).wait(MS)


@on(EVERY_KIND, kind=flash_for)
@each_operation
def test_a_reset_is_early_until_the_maximum_time_has_passed(flash, operation):
    for early_ps in 0, 1:
        address, longest_ps = start(flash.inject(f"{operation}-hang"), operation)
        reset_at(flash.read(address), flash.last_write_ps + longest_ps - early_ps)
        if early_ps:
            flash.expect_warning("early-timeout interrupted")
        else:
            flash.expect_note("interrupted")
        flash.fill(address, flash.erased)
    flash.play()
    assert margins_of(flash) == {operation: (2, longest_ps - 1, longest_ps)}


@on(BOTH_SETS, kind=flash_for)
@each_operation
def test_a_host_that_waits_on_the_ready_pin_is_timed_too(flash, operation):
    _, longest_ps = start(flash.inject(f"{operation}-hang"), operation)
    reset_at(flash, flash.last_write_ps + longest_ps // 2)
    flash.expect_warning("early-timeout interrupted")


@on(BOTH_SETS, kind=flash_for)
def test_a_reset_that_nobody_was_waiting_for_is_no_time_out(flash):
    start(flash, "erase")
    reset_at(flash, flash.now + MS).expect_warning("interrupted")
    address, _ = start(flash, "erase")
    flash.read(address).wait(MS).power(False).expect_warning("interrupted").play()
    assert margins_of(flash) == {}


@on(BOTH_SETS, "waive=interrupted", kind=flash_for)
def test_a_bench_that_waives_interruptions_is_timed_only_in_a_hang(flash):
    address, _ = start(flash, "erase")
    reset_at(flash.read(address), flash.now + MS).expect_messages(waived="interrupted")
    start(flash.inject("erase-hang"), "erase")
    reset_at(flash.read(address), flash.now + MS)
    flash.expect_messages(warnings="early-timeout", waived="interrupted")


@on(BOTH_SETS, "busy=max", kind=flash_for)
@each_operation
def test_a_slow_chip_shows_a_short_time_out_with_no_fault(flash, operation):
    address, longest_ps = start(flash, operation)
    write_ending_at(flash.read(address), flash.last_write_ps + longest_ps - US, 0, 0x50)
    flash.expect_warning("write-while-busy early-timeout").wait(10 * US)


@on(EVERY_KIND, kind=flash_for)
def test_a_host_without_a_reset_line_may_give_up_by_command(flash):
    flash.set("strict=yes waive=unsampled")
    address, longest_ps = start(flash.inject("program-hang"), "program")
    clear_failure(flash.read(address).wait(longest_ps).read(address))
    playback = flash.expect_note("write-while-busy").play()
    assert [severity for severity, _ in said(playback, "unfinished")] == ["note"]
    assert playback.run.returncode == 0


@on(ONE_PART, kind=flash_for)
def test_a_host_that_gives_up_early_by_command_has_not_finished(flash):
    address, longest_ps = start(flash.wait(S).inject("program-hang"), "program")
    clear_failure(flash.read(address).wait(longest_ps // 2).read(address))
    playback = flash.expect_warning("write-while-busy early-timeout").play()
    assert [severity for severity, _ in said(playback, "unfinished")] == ["warning"]
    assert "speed-up" not in said(playback, "early-timeout")[0][1]


@on(ONE_PART, kind=flash_for)
def test_a_host_gives_up_on_an_operation_only_once(flash):
    address, _ = start(flash.inject("program-hang"), "program")
    clear_failure(flash.read(address)).expect_warning("write-while-busy early-timeout")
    reset_at(flash, flash.now + US).expect_warning("interrupted")


@on(BOTH_SETS, "capture=sample", kind=flash_for)
def test_a_read_that_is_not_sampled_is_no_poll(flash):
    address, _ = start(flash, "erase")
    reset_at(flash.read(address), flash.now + MS).expect_warning("interrupted")


@on(BOTH_SETS, kind=flash_for)
def test_going_on_with_a_hung_chip_is_never_right(flash):
    address, longest_ps = start(flash.inject("program-hang"), "program")
    flash.wait(longest_ps).write(address, 0x40 if is_intel(flash) else 0xA0)
    flash.expect_warning("write-while-busy")


@on(ONE_PART, "erase_speedup=1000 program_speedup=4", kind=flash_for)
def test_the_speed_up_divides_the_limit_but_not_the_erase_window(flash):
    window_ps = flash.family.erase_window_ps
    start(flash.inject("program-hang"), "program")
    reset_at(flash, flash.last_write_ps + 10 * US)
    flash.inject("erase-hang").erase_sector(flash.sector(6))
    reset_at(flash, flash.last_write_ps + MS).expect_warning("early-timeout interrupted " * 2)
    assert said(flash.play(), "early-timeout")[0] == (
        "warning",
        "the host gave up on the program at byte address 0x50000 after 10 us, but MBM29F160TE70 "
        "may take 50 us at a speed-up of 4",
    )
    assert margins_of(flash) == {
        "program": (1, 10 * US, flash.program_ps("max") // 4),
        "erase": (1, MS, window_ps + flash.erase_ps(6, busy="max") // 1000),
    }


@on(BOTH_SETS, kind=flash_for)
def test_time_in_a_suspend_is_not_time_waited(flash):
    address, longest_ps = start(flash.inject("erase-hang"), "erase")
    flash.wait(MS).write(0, 0xB0).wait(longest_ps)
    flash.write(0, 0xD0 if is_intel(flash) else 0x30).read(address)
    reset_at(flash, flash.now + MS).expect_warning("early-timeout interrupted").play()
    assert 2 * MS < margins_of(flash)["erase"][1] < 2 * MS + 100 * US


@on(ONE_PART, kind=flash_for)
def test_each_sector_of_an_erase_adds_its_time(flash):
    flash.inject("erase-hang").erase_sector(flash.sector(5)).write(flash.sector(6), 0x30)
    reset_at(flash, flash.now + flash.erase_ps(5, busy="max") + S)
    flash.expect_warning("early-timeout interrupted").play()
    longest_ps = flash.family.erase_window_ps + flash.erase_ps(5, 6, busy="max")
    assert margins_of(flash)["erase"][2] == longest_ps


@on(BOTH_SETS, kind=flash_for)
def test_a_program_that_hangs_in_a_suspend_excuses_the_loss_of_the_erase(flash):
    start(flash, "erase")
    flash.wait(MS).write(0, 0xB0).wait(MS).inject("program-hang").program(0, 0).read(0)
    reset_at(flash, flash.now + flash.program_ps("max")).expect_note("interrupted interrupted")


@on(ONE_PART, kind=flash_for)
def test_a_suspend_or_a_late_sector_is_no_time_out(flash):
    address, _ = start(flash, "erase")
    flash.read(address).wait(MS).write(flash.sector(6), 0x30).expect_warning("write-while-busy")
    flash.write(0, 0xB0).wait(MS).write(0, 0x30).wait(20 * S).expect_quiet().play()
    assert margins_of(flash) == {}


@on(wired("M29F160BB55"), kind=flash_for)
def test_a_reset_command_that_aborts_the_erase(flash):
    address, _ = start(flash, "erase")
    clear_failure(flash.wait(MS).read(address)).expect_warning("interrupted early-timeout")


@on(ONE_J3, kind=flash_for)
def test_an_intel_host_may_return_to_the_array_between_polls(flash):
    address, longest_ps = start(flash, "erase")
    for _ in range(3):
        flash.send(0x70).read(address).send(0xFF).wait(MS)
    flash.wait(longest_ps).send(0x70).expect_status().send(0xFF)
    start(flash, "program")
    assert problems(flash.send(0xFF).wait(MS).play()) == []


@on(ONE_J3, "busy=max", kind=flash_for)
@pytest.mark.parametrize("then", ["ends the run", "programs"])
def test_an_intel_host_that_never_polls_again_has_given_up(flash, then):
    address, longest_ps = start(flash, "program")
    given_up_ps = flash.last_write_ps + 20 * US
    write_ending_at(flash.read(address), given_up_ps, 0, 0xFF).wait(longest_ps).expect_quiet()
    if then == "programs":
        flash.program(0, 0).expect_warning("early-timeout").wait(MS)
    [(_, text)] = said(flash.play(), "early-timeout")
    assert text.startswith(f"at {given_up_ps // 1000}.000 ns the host gave up on the program")
    assert margins_of(flash) == {"program": (1, 20 * US, longest_ps)}


@on(TWO_DIES, kind=flash_for)
def test_commands_to_the_other_die_are_no_time_out(flash):
    other = flash.sector(len(flash.sectors) - 1)
    address, longest_ps = start(flash, "erase")
    flash.read(address).program(other, 0).wait(MS).send(0x50, 0xFF, at=other).read(other, 0)
    assert problems(flash.wait(longest_ps).play()) == []
