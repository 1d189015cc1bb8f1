"""`unfinished` and `left-in-mode`, and what `strict=yes` makes of a run."""

import pytest

from conduct.hosts import (
    BOTH_SETS,
    EVERY_KIND,
    each_operation,
    flash_for,
    is_intel,
    problems,
    said,
    start,
)
from harness import MS, NS, US, play
from harness.flash import on
from harness.intel import ONE_J3, TWO_DIES
from harness.mirrorbit import ONE_S29GL, SETS
from harness.wirings import ONE_PART


def closing(playback):
    ids = "unfinished", "left-in-mode"
    return [(m.severity, m.id, m.text) for m in playback.messages if m.id in ids]


@on(EVERY_KIND, kind=flash_for)
@each_operation
def test_an_operation_that_is_still_running(flash, operation):
    start(flash, operation)
    [(severity, message_id, text)] = closing(flash.play())
    assert (severity, message_id) == ("warning", "unfinished")
    assert text.startswith(f"the run ended during the {operation} ")


@on(EVERY_KIND, kind=flash_for)
@each_operation
def test_a_host_may_wait_the_maximum_time_and_never_poll(flash, operation):
    _, longest_ps = start(flash.set("busy=max"), operation)
    playback = flash.at(flash.last_write_ps + longest_ps).play()
    assert problems(playback) == closing(playback) == []


@on(BOTH_SETS, kind=flash_for)
def test_an_erase_that_is_never_resumed(flash):
    start(flash, "erase")
    [(_, _, text)] = closing(flash.wait(MS).write(0, 0xB0).wait(MS).program(0, 0).wait(MS).play())
    assert " 5 suspended" in text


def unfinished_commands(flash):
    if is_intel(flash):
        return [[(0, 0x40)], [(0, 0x20)], [(0, 0xE8)], [(0, 0xE8), (0, 0), (0, 1)]]
    unlock = [(0x555, 0xAA), (0x2AA, 0x55)]
    return [
        unlock[:1],
        [*unlock, (0x555, 0xA0)],
        [*unlock, (0, 0x25)],
        [*unlock, (0, 0x25), (0, 0)],
    ]


@on(ONE_J3 + ONE_S29GL, kind=flash_for)
@pytest.mark.parametrize("index", range(4))
def test_a_command_that_is_not_complete(flash, index):
    for write in unfinished_commands(flash)[index]:
        flash.write(*write)
    [(severity, _, text)] = closing(flash.play())
    assert severity == "warning" and text.startswith("the run ended inside a command")


AMD_MODES = {"autoselect": 0x90, "bypass": 0x20, "secured silicon": 0x88} | SETS


@on(ONE_S29GL, kind=flash_for)
@pytest.mark.parametrize("mode", AMD_MODES)
def test_a_mode_of_an_amd_part(flash, mode):
    [(severity, message_id, text)] = closing(flash.command(AMD_MODES[mode]).play())
    assert (severity, message_id) == ("note", "left-in-mode") and f"'{mode}" in text


@on(TWO_DIES, kind=flash_for)
@pytest.mark.parametrize(("code", "mode"), [(0x90, "read identifier"), (0x98, "CFI query")])
def test_a_mode_of_either_intel_die(flash, code, mode):
    flash.send(code, at=flash.sector(len(flash.sectors) - 1)).send(0xFF)
    [(_, message_id, text)] = closing(flash.play())
    assert message_id == "left-in-mode" and f"'{mode}'" in text


@on(BOTH_SETS, kind=flash_for)
def test_a_reset_ends_a_mode_and_a_command(flash):
    flash.write(0x55, 0x98).write(0x555, 0x40 if is_intel(flash) else 0xAA)
    assert closing(flash.pulse_reset().play()) == []


@pytest.mark.parametrize("wiring", BOTH_SETS, ids=str)
def test_a_run_that_an_error_stops_is_not_blamed_for_more(wiring, player):
    flash = flash_for(wiring, "on_error=stop inject=program-fail")
    start(flash, "erase")
    assert problems(play(flash.sample().wait(US), player, must_end=False)) == ["bad-sample"]


# ---- strict=yes ----


def sampled_read(flash):
    return flash.expect_at(flash.now + 190 * NS, flash.sample).read(0)


STRICT_FINDINGS = {
    "idle": lambda flash: flash,
    "unsampled": lambda flash: flash.read(0),
    "left-in-mode": lambda flash: sampled_read(flash.command(0x90)),
    "unfinished": lambda flash: sampled_read(flash).program(0, 0),
}


@pytest.mark.parametrize("finding", STRICT_FINDINGS)
def test_strict_fails_the_run_unless_the_id_is_waived(finding, player):
    def verdict(options):
        playback = play(STRICT_FINDINGS[finding](flash_for(ONE_PART[0], options)), player)
        errors = [message.id for message in playback.messages if message.severity == "error"]
        return playback.run.returncode, errors

    assert verdict("") == (0, [])
    assert verdict("strict=yes") == (1, [finding])
    assert verdict(f"strict=yes waive={finding}") == (0, [])


def test_strict_leaves_other_notes_alone(player):
    flash = sampled_read(flash_for(ONE_PART[0], "strict=yes").write(0, 0xFF))
    playback = play(flash, player)
    assert playback.run.returncode == 0 and said(playback, "foreign-reset")[0][0] == "note"


def test_strict_allows_no_mistyped_argument(player):
    flash = sampled_read(flash_for(ONE_PART[0], "strict=yes"))
    assert play(flash, player, "+norsim_waive=tWP").run.returncode == 1


@pytest.mark.parametrize(
    ("options", "severity"), [("strict=yes", "note"), ("promote=interrupted", "error")]
)
def test_only_promote_overrules_a_warning_that_is_excused(options, severity):
    flash = sampled_read(flash_for(ONE_PART[0], f"{options} inject=program-hang"))
    playback = play(flash.program(0, 0).wait(MS).pulse_reset(), "c")
    assert [found for found, _ in said(playback, "interrupted")] == [severity]
