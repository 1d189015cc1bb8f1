"""The ways to write a fault, and what is said of a bad one."""

import pytest

from harness import MS, play
from harness.datasheets.sheet import DQ5
from harness.faults import NEW
from harness.flash import flash_of

MOST_FAULTS = 64
# Each text, and what the message must say of it.
BAD_TEXTS = {
    "": "must begin with one of program-fail, program-hang, erase-fail, erase-hang, wear-out",
    "program": "must begin with one of",
    "sector=3 erase-fail": "must begin with one of",
    "program-fail sector": "takes address=, sector=, nth=, intact=, not 'sector'",
    "program-hang intact=1": "not 'intact'",
    "erase-fail intact=2": "from 0 to 1",
    "erase-hang block=3": "not 'block'",
    "erase-fail erases=3": "not 'erases'",
    "wear-out erases=1 nth=2": "takes address=, sector=, erases=, not 'nth'",
    "stuck sector=1 bit=0 value=0": "not 'sector'",
    "clear sector=1": "takes nothing more",
    "erase-fail sector=1 sector=2": "sector is given twice",
    "erase-fail sector=1 address=0": "not both",
    "erase-fail sector=35": "from 0 to 34",
    "erase-fail sector=-1": "from 0 to 34",
    "erase-fail sector=": "from 0 to 34",
    "erase-fail sector=3x": "from 0 to 34",
    "program-fail address=0x200000": "byte address from 0 to 0x1FFFFF",
    "program-fail nth=0": "nth must be a number from 1",
    "program-fail nth=99999999999999999999999": "nth must be a number from 1",
    "wear-out sector=1": "needs erases=",
    "stuck address=0": "needs bit=, value=",
    "stuck address=0 bit=8 value=0": "from 0 to 7",
    "stuck address=0 bit=0 value=2": "from 0 to 1",
    "power-cut progress=101": "progress must be a number from 0 to 100",
    "power-cut progress=%": "progress must be a number from 0 to 100",
    "power-cut-after progress=5": "not 'progress'",
    "program-fail at=1ms": "not 'at'",
    "power-cut at=5": "at= must be a time",
    "power-cut at=1ns": "at= must be in the future, and the time is now 1000",
    "power-cut at=+0ns": "at= must be in the future",
    "power-cut at=1ms nth=2": "takes no other selector",
    "power-cut progress=5 at=1ms": "takes no other selector",
    "erase-fail %s%n=1": "not '%s%n'",
}


def fatal_of(flash, player):
    """The run must stop there, and fail."""
    playback = play(flash.wait(MS), player, must_end=False)
    (fatal,) = (message for message in playback.messages if message.severity == "fatal")
    assert playback.run.returncode == 1
    assert "player: done" not in playback.run.stdout
    assert fatal.id == "bad-fault"
    return fatal.text


def failures(flash, addresses):
    """Programs each address, and says for each whether DQ5 rose."""
    for address in addresses:
        flash.program(address, NEW).wait(MS).read(address).reset_command()
    return [bool(capture.dq & DQ5) for capture in flash.play().captures]


@pytest.mark.parametrize("text", BAD_TEXTS)
def test_a_bad_text_is_named_with_its_cause(text):
    said = fatal_of(flash_of().inject(text), "c")
    assert f"'{text}'" in said
    assert BAD_TEXTS[text] in said


def test_a_text_that_is_too_long():
    assert "longer than 255" in fatal_of(flash_of(options="inject=clear" + "," * 251), "c")


def test_a_bad_text_stops_the_run_as_a_task_or_an_option(player):
    assert "from 0 to 34" in fatal_of(flash_of().inject("erase-fail sector=35"), player)
    assert "from 0 to 34" in fatal_of(flash_of(options="inject=erase-fail,sector=35"), player)


def test_the_option_may_be_repeated_and_set_later():
    flash = flash_of(options="inject=program-fail,address=2 inject=program-fail,address=0x6")
    flash.set("inject=program-fail,nth=5")
    assert failures(flash, range(6)) == [False, True, False, True, True, False]


def test_case_spacing_and_the_last_address():
    flash = flash_of().inject("  Program-FAIL ,, ADDRESS=0X1fffff  ")
    assert failures(flash, [0xFFFFE, 0xFFFFF]) == [False, True]


def test_the_most_faults_that_can_be_armed():
    def armed():
        flash = flash_of()
        for number in range(1, MOST_FAULTS + 1):
            flash.inject(f"program-fail nth={number}")
        return flash

    assert f"{MOST_FAULTS} faults" in fatal_of(armed().inject("erase-fail"), "c")
    flash = armed()
    flash.case("one that has struck makes room, and `clear` needs none")
    flash.program(0, NEW).wait(MS).reset_command().inject("erase-fail").inject("clear")
    assert failures(flash, [1]) == [False]


def test_a_strike_is_a_note_that_names_the_fault():
    flash = flash_of().inject("program-fail").program(0x123, NEW).wait(MS).reset_command()
    playback = flash.inject("wear-out erases=0").erase_sector(flash.sector(9)).wait(MS).play()
    program, erase = (message for message in playback.messages if message.id == "fault")
    assert program.severity == erase.severity == "note"
    assert "program-fail" in program.text and "00123" in program.text
    assert "wear-out" in erase.text and "sector 9" in erase.text
    assert playback.run.returncode == 0
