"""`ignored-failure` and `unstruck-fault`: whether a failure came, and the host acted on it."""

import pytest

from conduct.hosts import (
    BOTH_SETS,
    SST,
    WITH_ERROR_BITS,
    clear_failure,
    each_operation,
    flash_for,
    problems,
    said,
    start,
)
from harness import MS, NS, US, play
from harness.flash import on
from harness.intel import ONE_J3, PROGRAM_ERROR, TWO_DIES
from harness.mirrorbit import ONE_S29GL
from harness.wirings import ONE_PART, wired


def fail(flash, operation):
    address, longest_ps = start(flash.inject(f"{operation}-fail"), operation)
    flash.wait(longest_ps + 2 * US)
    return address


def poll(flash, address, times):
    for _ in range(times):
        flash.read(address)
    return flash


@on(WITH_ERROR_BITS, kind=flash_for)
@each_operation
def test_a_failure_that_stands_at_the_end(flash, operation):
    poll(flash, fail(flash, operation), 2)
    playback = flash.play()
    [(severity, text)] = said(playback, "ignored-failure")
    assert (severity, problems(playback)) == ("warning", ["ignored-failure"])
    assert text.startswith(f"the {operation} ") and text.endswith("command has come since")


@on(BOTH_SETS, kind=flash_for)
def test_a_failure_that_was_never_read(flash):
    fail(flash, "erase")
    assert problems(flash.play()) == ["ignored-failure"]


@on(WITH_ERROR_BITS, kind=flash_for)
@pytest.mark.parametrize("way", ["command", "pin", "supply"])
def test_any_reset_acts_on_a_failure(flash, way):
    poll(flash, fail(flash, "program"), 3)
    ways = {"command": clear_failure, "pin": type(flash).pulse_reset}
    ways.get(way, type(flash).cycle_power)(flash)
    assert problems(flash.play()) == []


@on(ONE_PART, kind=flash_for)
@each_operation
def test_polling_on_after_dq5_warns_once_for_each_failure(flash, operation):
    for _ in range(2):
        address = fail(flash, operation)
        poll(flash, address, 63).expect_quiet().read(address).expect_warning("ignored-failure")
        clear_failure(poll(flash, address, 100)).expect_quiet().fill(address, flash.erased)
    assert "polled 64 times since with DQ5 high" in said(flash.play(), "ignored-failure")[0][1]


@on(ONE_PART, "seed_scope=instance", kind=flash_for)
@pytest.mark.parametrize("habit", ["holds one read open", "samples each read", "alternates"])
def test_other_ways_of_polling_on(flash, habit):
    address = fail(flash, "program")
    if habit == "alternates":
        flash.read(0)
    for count in range(1, 65):
        if habit == "holds one read open":
            flash.address(address).pins(ce_n=0, oe_n=0).wait(US).sample()
        elif habit == "samples each read":
            flash.expect_at(flash.now + 190 * NS, flash.sample).read(address)
        else:
            flash.read(address * (count % 2))
        flash.expect_warning("ignored-failure" * (count == 64))
    clear_failure(flash.idle().wait(US))


@on(ONE_S29GL, kind=flash_for)
def test_polling_on_after_a_buffer_abort(flash):
    flash.load_buffer(0, [1, 2], count=0).expect_warning("buffer-abort")
    poll(flash, 0, 64).expect_warning("ignored-failure")
    assert "with DQ1 high" in said(flash.play(), "ignored-failure")[0][1]


@on(ONE_S29GL, kind=flash_for)
def test_a_run_that_ends_with_an_unseen_buffer_abort(flash):
    flash.load_buffer(0, [1, 2], count=0).expect_warning("buffer-abort")
    assert "no reset or clear-status command" in said(flash.play(), "ignored-failure")[0][1]


@on(wired("M29F160BB55"), kind=flash_for)
def test_a_search_for_the_failed_sector_is_no_polling(flash):
    fail(flash, "erase")
    for sector in flash.sectors:
        poll(flash, flash.sector(sector), 2)
    assert problems(clear_failure(flash).play()) == []


@on(ONE_PART, "image_lane=0/2", kind=flash_for)
def test_a_chip_beside_another_may_be_polled_for_the_sake_of_that_one(flash):
    poll(flash, fail(flash, "program"), 100)
    assert problems(clear_failure(flash).play()) == []


@pytest.mark.parametrize(("polls", "ids"), [(3, []), (100, ["ignored-failure"])])
def test_a_stopped_run_is_blamed_only_if_it_had_polled_on(polls, ids):
    flash = flash_for(ONE_J3[0], "on_error=stop")
    address = fail(flash, "program")
    playback = play(poll(flash.send(0x70), address, polls).sample().wait(US), "c", must_end=False)
    assert problems(playback) == ["bad-sample", *ids]


@on(ONE_PART, "capture=sample waive=unsampled", kind=flash_for)
def test_reads_that_are_not_captured_are_no_polls(flash):
    poll(flash, fail(flash, "program"), 100)
    assert problems(clear_failure(flash).play()) == []


@on(ONE_J3, kind=flash_for)
def test_a_ready_status_register_may_be_read_while_another_chip_is_awaited(flash):
    address = fail(flash, "program")
    poll(flash.send(0x70), address, 100)
    assert problems(clear_failure(flash).play()) == []


@on(ONE_J3, "protect=5", kind=flash_for)
def test_a_refusal_is_a_failure(flash):
    start(flash, "erase")
    flash.expect_warning("protected-sector")
    assert said(flash.play(), "ignored-failure")[0][1].startswith("the erase of block 5 failed")


@on(ONE_PART, "protect=5", kind=flash_for)
def test_a_refusal_that_no_status_bit_shows_needs_no_reset(flash):
    start(flash, "program")
    assert problems(flash.wait(MS).expect_warning("protected-sector").play()) == [
        "protected-sector"
    ]


@on(ONE_J3, kind=flash_for)
def test_one_status_check_may_follow_a_series_of_programs(flash):
    """Figure 23 of the J3's datasheet."""
    fail(flash, "program")
    flash.program(0, 0).wait(MS).expect_note("uncleared-status").expect_status(PROGRAM_ERROR)
    flash.send(0xFF).program(1, 0).wait(MS).expect_warning("uncleared-status")
    clear_failure(flash)


@on(TWO_DIES, kind=flash_for)
def test_each_die_needs_its_own_clear_status(flash):
    fail(flash, "program")
    clear_failure(flash, flash.sector(len(flash.sectors) - 1))
    assert problems(flash.play()) == ["ignored-failure"]


@on(SST, kind=flash_for)
@each_operation
@pytest.mark.parametrize("then", ["reads back", "erases", "only polls"])
def test_without_an_error_bit_only_the_data_shows_a_failure(flash, operation, then):
    address, longest_ps = start(flash.inject(f"{operation}-fail"), operation)
    poll(flash.at(flash.last_write_ps + longest_ps), address, 2)
    flash.expect_note("undefined-data undefined-data").wait(US)
    if then == "reads back":
        flash.program(0, 0).wait(MS).read(address).expect_note("undefined-data")
    elif then == "erases":
        flash.erases(5)
    else:
        flash.reset_command().read(0)
    warnings = [text.partition("; ")[2] for _, text in said(flash.play(), "ignored-failure")]
    never_read = "the part has no error bit, and the host never read the data back"
    assert warnings == [never_read] * (then == "only polls")


@on(SST, kind=flash_for)
def test_what_a_power_loss_leaves_is_not_a_failure_to_read_back(flash):
    flash.read(fail(flash, "program")).expect_note("undefined-data")
    flash.program(0, 0).cycle_power().read(0).expect_warning("interrupted undefined-data")


@on(BOTH_SETS, kind=flash_for)
@pytest.mark.parametrize("fault", ["fail", "hang"])
def test_a_program_may_be_repeated_and_verified(flash, fault):
    address, longest_ps = start(flash.inject(f"program-{fault}"), "program")
    flash.wait(longest_ps + US).pulse_reset().expect_note("interrupted" * (fault == "hang"))
    flash.read(address).expect_warning("undefined-data")
    start(flash, "program")
    clear_failure(flash.wait(MS)).read(address, 0x12).expect_note("undefined-data")


# ---- Faults that never strike ----


@on(BOTH_SETS, kind=flash_for)
def test_each_fault_that_never_struck_is_named_with_the_reason(flash):
    reasons = {
        "program-fail sector=1": "no program began there after it was armed",
        "erase-hang": "no erase began after it was armed",
        "power-cut nth=3": "the last program or erase was number 1",
        "program-hang address=0x4": "no program began there after it was armed",
        "wear-out erases=9": "no erase went beyond that number of erases",
        "stuck address=0x8 bit=3 value=0": (
            "that byte was never read while the cell held a 1 in this bit"
        ),
    }
    for fault in reasons:
        flash.inject(fault)
    start(flash, "program")
    assert said(flash.wait(MS).play(), "unstruck-fault") == [
        ("warning", f"the fault '{fault}' was never triggered: {reason}")
        for fault, reason in reasons.items()
    ]


@on(BOTH_SETS, kind=flash_for)
@pytest.mark.parametrize("fault", ["erase-fail", "erase-fail sector=5", "wear-out erases=0"])
def test_a_fault_that_has_struck_is_not_named(flash, fault):
    _, longest_ps = start(flash.inject(fault), "erase")
    assert problems(clear_failure(flash.wait(longest_ps + US)).play()) == []


@on(ONE_PART, kind=flash_for)
def test_clear_withdraws_a_fault(flash):
    assert problems(flash.inject("erase-fail").wait(US).inject("clear").play()) == []


@on(BOTH_SETS, kind=flash_for)
@pytest.mark.parametrize("is_left_open", [False, True])
def test_a_stuck_bit_strikes_when_it_changes_a_read(flash, is_left_open):
    flash.inject("stuck address=0x21 bit=0 value=0").inject("stuck address=0x21 bit=1 value=1")
    edges = {"oe_rise": None, "ce_rise": None} if is_left_open else {}
    [(_, text)] = said(flash.read(0).read(0x10, 0xFEFF, **edges).play(), "unstruck-fault")
    assert "bit=1 value=1" in text
