"""The first three questions, asked of a C driver with one habit after another."""

import re
import xml.etree.ElementTree as ET

import pytest

from harness import build_bench, run
from harness.sweeps import sweep

ALL_WELL = ["ok", "ok", "ok", "not asked"]


@pytest.mark.parametrize(
    "habits",
    [
        "",
        "wall-time simulated-time",
        "own-format",
        "logger",
        "scoreboard +norsim.strict=yes",
        "two-chips",
        "prints-polls",
        "exits-with-0",
        "+norsim.message_limit=0",
    ],
)
def test_a_right_driver_comes_out_clean(driver, habits):
    swept = sweep(driver, *habits.split(), flags=["--strict"])
    assert (swept.returncode, swept.verdicts, swept.stderr) == (0, ALL_WELL, ""), swept.output


def test_a_question_that_does_not_arise_is_not_asked(driver):
    swept = sweep(driver, "reads-only", flags=["--strict"]).check()
    assert swept.verdicts == ["ok", "not asked", "not asked", "not asked"]


@pytest.mark.parametrize(
    ("option", "question"), [("busy=max", "legal chips"), ("-fail", "failures")]
)
def test_a_run_that_exits_with_0_and_leaves_no_report_is_no_pass(driver, option, question):
    skipping = f'case $NORSIM_OPTIONS in *{option}*) exit 0; esac; exec "$@"'
    sweep("sh", "-c", skipping, "sh", driver).expect(question, "unknown", "it leaves no report")


# ---- Legal chips ----


def test_a_finding_comes_with_a_command_that_repeats_it(driver):
    awkward = ["it's $HOME; *", "", "a\nb\x1b[2J\\"]
    swept = sweep(driver, "impatient", *awkward, flags=["--set", "seed=7"])
    pattern = r"With busy=max: \[interrupted\] power loss ended the erase of sector 8"
    (command,) = swept.expect("legal chips", "FINDING", pattern).commands[:1]
    repeated = run("bash", "-c", command)
    assert repeated.returncode == 1 and "[interrupted]" in repeated.stdout
    assert "gives this instance seed=7 busy=max" in repeated.stdout
    shown = run("bash", "-c", command.replace(str(driver), "printf '<%s>'", 1))
    assert shown.stdout == "".join(f"<{word}>" for word in ["impatient", *awkward])
    assert "\x1b" not in swept.stdout and len(swept.stdout.splitlines()) < 24


@pytest.mark.parametrize(
    ("line", "verdict"), [("ERROR: too slow", "FINDING"), ("that took a while", "unknown")]
)
def test_a_line_that_only_a_slow_chip_brings(driver, line, verdict):
    sweep(driver, f"deadline{line}").expect(
        "legal chips", verdict, f'busy=max: it prints ".*{line}"'
    )


@pytest.mark.parametrize(
    ("corner", "usual", "line", "verdict"),
    [
        ("races", "3 of 3 words are right", "2 of 3 words are right", "unknown"),
        ("busy=min", "read 4660", "read 128", "unknown"),
        ("busy=", "polled 12 times", "polled 345 times", "ok"),
        ("busy=", "0 errors after 00c polls", "0 errors after 1f3 polls", "unknown"),
        ("busy=", "no failure; polls: 7", "no failure; polls: 0", "unknown"),
        ("busy=", "0 errors 7 polls", "2 errors 0 polls", "FINDING"),
        ("busy=", "PASS=1 SKIP=0 FAIL=0", "PASS=0 SKIP=0 FAIL=1", "FINDING"),
        ("busy=", "done", "sector 0 failed", "FINDING"),
        ("busy=", "*** TEST FAILED ***", "*** TEST FAILED ***", "unknown"),
        ("busy=", "ERROR: tb.v:3: bad word", "ERROR: tb.v:3: bad word", "unknown"),
        ("busy=", "ERROR :    0", "ERROR :    0", "ok"),
    ],
)
def test_what_a_changed_line_means(driver, corner, usual, line, verdict):
    script = f'"$0"; case $NORSIM_OPTIONS in *{corner}*) echo "{line}";; *) echo "{usual}";; esac'
    swept = sweep("sh", "-ec", script, driver)
    swept.expect("legal chips", verdict, "" if verdict == "ok" else f'prints "{re.escape(line)}"')


@pytest.mark.parametrize(
    ("habit", "key"),
    [("+norsim.busy=typ", "busy"), ("set:RACES=no", "races"), ("+norsim.seed=3", "seed")],
)
def test_an_option_that_the_bench_overrides_leaves_the_question_open(driver, habit, key):
    swept = sweep(driver, habit, flags=["--seeds", "2"])
    swept.expect("legal chips", "unknown", f"of the bench overrides {key}")
    assert sweep(driver, habit, flags=["--seeds", "2", "--strict"]).returncode == 1


@pytest.mark.parametrize(("habit", "path"), [("", "flash"), ("two-chips", "chip1")])
def test_an_option_with_a_path_overrides_too(driver, habit, path):
    swept = sweep(driver, habit, flags=["--seeds", "0", "--set", f"{path}.busy=typ"])
    swept.expect("legal chips", "unknown", "overrides busy")


def test_two_chips_take_different_times(driver):
    swept = sweep(driver, "two-chips", "polls-one", flags=["--seeds", "12"])
    answer = swept.expect("legal chips", "FINDING", "busy=random .*seed_scope=instance")
    assert "[write-while-busy]" in run("sh", "-c", answer.commands[0]).stdout


def test_a_time_limit_of_the_bench_is_not_taken_for_a_hang(driver):
    swept = sweep(driver, "+norsim.time_limit=2s")
    swept.expect("legal chips", "unknown", "own time_limit ends the run at 2 s")
    swept.expect("time-outs", "unknown", "hung sector erase: it was seen to wait only")


def test_an_overridden_setting_and_a_warning_of_the_plain_run_are_mentioned(driver):
    habits = "+norsim.erase_speedup=2", "+norsim.inject=wear-out,erases=9"
    swept = sweep(driver, *habits, flags=["--set", "erase_speedup=5"]).check()
    assert "sets erase_speedup itself" in swept.stdout and "[unstruck-fault]" in swept.stdout


# ---- Failures ----


@pytest.mark.parametrize(
    ("habits", "how"),
    [
        ("", 'it exits with status 1, and prints "working... FAIL"'),
        ("asserts", "it aborts"),
        ("retries", "it tries again"),
        ("exits-with-0", 'it prints "working... FAIL"'),
        ("aborts", 'it exits with status 1, and prints "working... "'),
    ],
)
def test_each_way_of_noticing_a_failure(driver, habits, how):
    pattern = f"A failed program: {how}. A failed sector erase: {how}"
    sweep(driver, *habits.split()).expect("failures", "ok", pattern)


@pytest.mark.parametrize(
    "habits",
    [
        "",
        "reads-back",
        "wall-time simulated-time",
        "scoreboard +norsim.strict=yes",
        "scoreboard +norsim.waive=tWP",
        "own-format",
    ],
)
def test_a_failure_that_is_cleared_unseen_is_found(driver, habits):
    answer = sweep(driver, "blind", *habits.split()).expect("failures", "FINDING", "saw no retry")
    repeated = run("sh", "-c", answer.commands[0]).check()
    assert "program-fail applies" in repeated.stdout and "PASS" in repeated.stdout


@pytest.mark.parametrize(
    ("habits", "why"),
    [
        ("prints-polls", "a chip that is only slow may do that too"),
        ("set:inject=clear", "the fault was never triggered"),
    ],
)
def test_a_change_that_may_have_another_cause_is_no_pass(driver, habits, why):
    sweep(driver, "blind", *habits.split()).expect("failures", "unknown", why)


@pytest.mark.parametrize("habit", ["", "retries", "exits-with-0"])
def test_one_simulation_that_notices_does_not_answer_for_another(driver, habit):
    swept = sweep("sh", "-c", f'"$0" blind && "$0" {habit}', driver)
    swept.expect("failures", "unknown", "only one of 2 simulations")
    swept = sweep("sh", "-c", f'"$0" reads-only && "$0" {habit}', driver)
    swept.expect("failures", "ok")


@pytest.mark.parametrize("habits", ["", "wall-time simulated-time", "scoreboard"])
def test_a_time_out_that_is_taken_for_success_is_found(driver, habits):
    swept = sweep(driver, "hides-time-out", *habits.split())
    answer = swept.expect("failures", "FINDING", "A hung program: .* hides the time-out")
    swept.expect("time-outs", "ok")
    repeated = run("sh", "-c", answer.commands[0]).check()
    assert "program-hang applies" in repeated.stdout and "PASS" in repeated.stdout


def test_a_bench_that_goes_on_long_after_its_time_out_is_run_to_its_end(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bench = build_bench("icarus", "regress/cli/sweep/time_out_tb.v", top="time_out_tb").command
    sweep(*bench, "+hides").expect("failures", "FINDING", "A hung program: .* hides the time-out")
    sweep(*bench).expect("failures", "ok")


def test_a_part_without_dq5_fails_by_its_data(driver):
    """The driver never checks that an erased sector is blank."""
    habits = "sst", "+norsim.part=SST39SF040-70", "+norsim.undefined=zero"
    swept = sweep(driver, *habits, "reads-back")
    swept.expect("failures", "FINDING", "erase: .* saw no retry.* program: it exits with status 1")
    swept = sweep(driver, *habits, "scoreboard", "+norsim.waive=tWP")
    swept.expect("failures", "FINDING", r"program: norsim's own \[data-mismatch\] may be all")


def test_each_chip_fails_by_itself(driver):
    swept = sweep(driver, "two-chips", "one-lane")
    answer = swept.expect("failures", "FINDING", "A failed program of flash.chip1")
    assert "chip0" not in answer.text and "flash.chip1.inject=program-fail" in answer.commands[0]


def test_the_fault_passes_over_an_operation_that_the_bench_makes_fail(driver):
    swept = sweep(driver, "retries", "+norsim.inject=program-fail")
    swept.expect("failures", "ok", "A failed program: it exits with status 1")


def test_a_crash_or_a_hang_is_no_way_to_notice(driver):
    sweep(driver, "crashes").expect("failures", "FINDING", "dies of a signal")
    flags = ["--seeds", "0", "--timeout", "1", "--jobs", "2", "--set", "busy=max"]
    swept = sweep(driver, "spins", flags=flags)
    swept.expect("failures", "FINDING", r"it hangs: it was stopped after 1\.")


def test_a_timeout_that_is_too_short_for_the_slowest_chip_is_no_hang(driver):
    script = 'sleep 0.05; case $NORSIM_OPTIONS in *busy=max*) sleep 3;; esac; "$0"'
    swept = sweep("sh", "-c", script, driver, flags=["--seeds", "0", "--timeout", "1"])
    swept.expect("legal chips", "unknown", "busy=max: it was stopped after 1 s, but may need")


# ---- Time-outs ----


@pytest.mark.parametrize(
    ("habits", "verdict", "pattern"),
    [
        ("", "ok", r"program: it gives up after 1\.1\d* ms, and the chip may take 1\.024 ms"),
        ("endless", "ok", "sector erase: it is still waiting after .* no time-out"),
        ("walks-away", "ok", r"sector erase: it gives up after 16\.\d+ s"),
        ("aborts", "unknown", "exits without calling the functions that finish"),
        ("impatient", "FINDING", r"hung program: \[early-timeout\]"),
        ("impatient walks-away", "FINDING", r"the run ends 1\d\d\.\d+ us into the operation"),
        ("impatient +norsim.waive=early-timeout", "unknown", "which the bench waives"),
    ],
)
def test_how_long_it_waits(driver, habits, verdict, pattern):
    sweep(driver, *habits.split()).expect("time-outs", verdict, pattern)


def test_two_programs_that_give_one_name_to_different_parts(driver):
    script = '"$0" +norsim.part=MBM29F160TE70 || failed=1; "$0" && [ -z "$failed" ]'
    swept = sweep("sh", "-c", script, driver, flags=["--seeds", "0", "--format", "junit"]).check()
    (waits,) = ET.fromstring(swept.stdout)[0][2]
    assert waits.tag == "system-out"
    assert "may take 200 us" in waits.text and "may take 1.024 ms" in waits.text


def test_a_long_wait_for_one_part_does_not_excuse_a_short_wait_for_another(driver):
    script = '"$0" walks-away impatient +norsim.part=MBM29F160TE70; "$0" walks-away'
    swept = sweep("sh", "-c", script, driver, flags=["--seeds", "0"])
    swept.expect("time-outs", "FINDING", r"the run ends 1\d\d\.\d+ us into .* may take 200 us")


def test_a_speed_up_does_not_make_a_pass_of_a_short_time_out(driver):
    flags = ["--seeds", "0", "--set", "erase_speedup=100", "--set", "program_speedup=100"]
    swept = sweep(driver, "impatient", flags=flags)
    swept.expect("time-outs", "unknown", "enough with the speed-up, but a real chip may take")
