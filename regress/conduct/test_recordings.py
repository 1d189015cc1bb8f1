"""`norsim check` judges a host as a simulation does, as far as the recording proves it."""

import pytest

from harness import MS, NS, US
from replay.waves import Wave, check, texts, verdict

DQ7, DQ5 = 0x80, 0x20


def copies_ids(wave):
    wave.command(0x90)
    for address in range(0x8010, 0x8020):
        wave.read(address, (0x04, 0x22D2, 0, 0)[address % 4])
    return wave.write(0, 0xF0)


DURING_THE_RUN = {
    "ignored-failure": lambda wave: wave.program(1, 2).poll(1, DQ7 | DQ5, 70).write(0, 0xF0),
    "wrong-mode-read": copies_ids,
}
AT_THE_END = [
    ("unfinished", lambda wave: wave.unlock()),
    ("unfinished", lambda wave: wave.program(1, 2).poll(1, DQ7, 3)),
    ("unfinished", lambda wave: wave.erase(0x8000).wait(MS).write(0, 0xB0).wait(MS)),
    ("ignored-failure", lambda wave: wave.program(1, 2).poll(1, DQ7 | DQ5, 4)),
    ("left-in-mode", lambda wave: wave.command(0x90)),
]


def begun():
    return Wave().write(0, 0xF0).read(9, 9)


def check_capture(folder, wave, *arguments):
    return check(folder, wave.csv(10 * NS), *arguments, name="run.csv")


@pytest.mark.parametrize("finding", DURING_THE_RUN)
def test_what_happens_during_the_run_shows_in_any_recording(tmp_path, finding):
    wave = DURING_THE_RUN[finding](begun()).wait(US)
    ids = ["chip-failure", finding] if finding == "ignored-failure" else [finding]
    assert verdict(check(tmp_path, wave)) == (0, ids)
    assert verdict(check_capture(tmp_path, wave)) == (0, ids)


@pytest.mark.parametrize(("finding", "host"), AT_THE_END)
def test_only_a_whole_dump_shows_how_the_run_ends(tmp_path, finding, host):
    wave = host(begun())
    strict = "--set", "strict=yes", "--set", "waive=unsampled,cut-off,chip-failure"
    assert verdict(check(tmp_path, wave, *strict)) == (1, [finding])
    cut = check(tmp_path, wave.vcd() + "b01", *strict)
    for checked in cut, check_capture(tmp_path, wave, *strict):
        assert verdict(checked) == (0, [])
        assert any(text.startswith(f"{finding}? ") for text in texts(checked, "uncertain"))


def test_an_operation_that_nobody_watched_may_have_ended(tmp_path):
    checked = check(tmp_path, begun().program(1, 2).wait(50 * US))
    assert verdict(checked) == (0, [])
    assert texts(checked, "uncertain")[0].endswith("nothing shows whether it had ended")
    assert texts(check(tmp_path, begun().program(1, 2).wait(MS)), "uncertain") == []


@pytest.mark.parametrize(
    ("waited_ps", "ids"), [(50 * US, ["early-timeout", "interrupted"]), (MS, ["overtime"])]
)
def test_a_time_out(tmp_path, waited_ps, ids):
    wave = Wave(RESET_n=1).program(1, 2).wait(waited_ps).poll(1, DQ7, 4)
    wave.set(RESET_n=0).wait(30 * US).set(RESET_n=1).wait(US)
    assert verdict(check(tmp_path, wave)) == (0, ids)


@pytest.mark.parametrize(("pause_ps", "ids"), [(0, ["wrong-mode-read"]), (US, [])])
def test_outputs_are_known_to_settle_only_soon_after_a_busy_poll(tmp_path, pause_ps, ids):
    wave = Wave(A=19, DQ=8)
    wave.unlock_addresses = 0x5555, 0x2AAA
    wave.program(1, 2)
    for status in DQ7 | 0x40, DQ7, DQ7 | 0x40:
        wave.read(1, status, 100 * NS)
    wave.wait(pause_ps).read(1, 2, 100 * NS).read(9, 9, 100 * NS).wait(2 * US)
    assert verdict(check(tmp_path, wave, part="SST39SF040-70")) == (0, ids)
