"""The sweep as a command: its arguments, its files and its processes."""

import contextlib
import json
import os
import pty
import re
import signal
import subprocess
import time
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

from harness import NORSIM, norsim, run
from harness.sweeps import QUESTIONS, sweep


def in_shell(script, driver):
    return "sh", "-ec", script, driver


def files_here():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


# ---- What cannot be swept ----


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("vvp -n sim", "put the bench's command after --"),
        ("--jobs 2 --", "put the bench's command after --"),
        ("sim -- true", "unexpected argument 'sim'"),
        ("--jobs 0 -- true", "--jobs needs a number from 1"),
        ("--seeds many -- true", "--seeds needs a number from 0"),
        ("--set busy -- true", "--set needs one KEY=VALUE"),
        ("--format json -- true", "unknown format 'json'; use table or junit"),
        ("--out /dev/null/x -- true", "cannot make the folder for --out"),
        ('--out a"b -- true', "double quote"),
        ("-- ./missing", "cannot run ./missing: No such file"),
        ("-- SIM=icarus make", "a line for a shell goes after `-- sh -c`"),
        ("-- true", "leaves no report: it has no flash,"),
        ("-- false", "the plain run fails: it exits with status 1"),
        ("--timeout 1 -- sleep 60", "does not end within the time of --timeout"),
        ("--set busy=slow -- DRIVER", "'busy=slow' in NORSIM_OPTIONS: busy takes"),
        ("-- DRIVER idle", "makes no bus cycle"),
        ("-- DRIVER random", "differs from one run to the next: it makes other bus cycles"),
    ],
)
def test_a_refusal_says_why(driver, arguments, complaint):
    ended = norsim("sweep", *arguments.replace("DRIVER", str(driver)).split())
    assert (ended.returncode, ended.stdout, os.listdir("tmp")) == (2, "", [])
    assert complaint in ended.stderr


@pytest.mark.parametrize(
    ("script", "complaint"),
    [
        ('"$0" +norsim.guard=0-0xFFFFF || true', "exits with 0, but norsim has reported an error"),
        ('"$0"; echo FAIL: no', "exits with 0, but prints FAIL"),
        ('"$0"; echo again >>runs; cat runs', "differs from one run to the next"),
        ('"$0"; mkdir once', "although it passed the first time"),
    ],
)
def test_a_bench_that_only_seems_to_pass(driver, script, complaint):
    swept = sweep(*in_shell(script, driver))
    assert swept.returncode == 2 and complaint in swept.stderr, swept.output


def test_a_first_run_that_builds_the_bench_is_allowed_for(driver):
    script = '[ -e built ] || { echo building; touch built; }; "$0"; mktemp -u; date'
    sweep(*in_shell(script, driver), flags=["--strict"]).check()


# ---- Files ----


def test_the_files_of_the_user_are_never_written(driver):
    plusargs = [f"+norsim.{key}=own.{key}" for key in ("state", "trace", "report")]
    command = driver, "marker", "blind", "dump:task.bin", "+norsim.dump=own.hex", *plusargs
    run(*command).check()
    before = files_here()
    times = [path.stat().st_mtime_ns for path in before]
    swept = sweep(*command, flags=["--seeds", "0", "--out", "tmp/out"])
    assert "dumps went to the sweep's own folders" in swept.stdout
    assert "it starts with 1200" in Path("tmp/out/run-05/stdout.log").read_text()
    run("sh", "-c", swept.expect("failures", "FINDING").commands[0]).check()
    assert {path: path.read_bytes() for path in before} == before
    assert [path.stat().st_mtime_ns for path in before] == times
    assert [path for path in files_here() if path.parts[0] != "tmp"] == list(before)


@pytest.mark.parametrize(
    ("saves", "loads"),
    [("state=s", "state=./s"), ("state=s", "state_in=s"), ("dump=a.hex", "image=a.hex")],
)
def test_a_later_process_of_a_run_finds_what_an_earlier_one_saved(driver, saves, loads):
    script = f'"$0" +norsim.{saves}; "$0" marker +norsim.{loads} | grep "starts with 1200"'
    swept = sweep(*in_shell(script, driver))
    swept.expect("legal chips", "ok")
    swept.expect("failures", "unknown", "exits with status 1.* one of 2 simulations")
    assert files_here() == {}


def test_a_repeat_keeps_a_dump_that_only_its_corner_writes_from_the_user(driver, monkeypatch):
    Path("tmp/it's here").mkdir()
    monkeypatch.setenv("TMPDIR", str(Path("tmp/it's here").absolute()))
    script = 'case $NORSIM_OPTIONS in *busy=max*) "$0" dump:own.bin; exit 3;; esac; "$0"'
    answer = sweep(*in_shell(script, driver)).expect("legal chips", "FINDING")
    assert run("sh", "-c", answer.commands[0]).returncode == 3
    assert not Path("own.bin").exists() and list(Path("tmp").rglob("*-own.bin"))


def test_the_files_of_the_bench_are_left_as_a_plain_run_writes_them(driver):
    sweep(*in_shell('echo "$NORSIM_OPTIONS" >waves.vcd; "$0"', driver)).check()
    options = Path("waves.vcd").read_text().split()
    assert [option.partition("=")[0] for option in options] == ["diagrams", "sandbox"]


def test_out_keeps_every_run_and_merges_the_reports(driver):
    out = Path("deep/my runs")
    sweep(driver, flags=["--seeds", "30", "--out", out]).check()
    (out / "run-notes").mkdir()
    (out / "run-40").rename(out / "run-40-bug")
    swept = sweep(driver, flags=["--seeds", "1", "--out", out]).check()
    runs = int(re.search(r"^(\d+) runs in", swept.stdout, re.M)[1])
    folders = sorted(out.glob("run-[0-9][0-9]"))
    assert len(folders) == runs == 2 + 5 + 1 + 4 + 1 and (out / "run-notes").exists()
    assert (out / "run-40-bug/stdout.log").exists()
    assert all("working" in (folder / "stdout.log").read_text() for folder in folders)
    assert "busy=max" in (folders[2] / "norsim-command.sh").read_text()
    norsim("report", "--require", "command:sector erase", out / "report.json").check()
    assert len(json.loads((out / "report.json").read_text())["runs"]) == 1 + 5 + 1 + 2

    assert sweep("false", flags=["--out", out]).returncode == 2
    assert not (out / "report.json").exists()


def test_out_does_not_replace_a_report_of_the_user(driver):
    run(driver, "+norsim.report=report.json").check()
    before = files_here()
    swept = sweep(driver, flags=["--out", "."])
    assert (swept.returncode, files_here()) == (2, before) and "not from a sweep" in swept.stderr


def test_the_report_marks_the_run_of_a_finding_and_claims_no_pass(driver):
    swept = sweep(
        *in_shell('echo cocotb; "$0" impatient', driver), flags=["--seeds", "0", "--out", "out"]
    )
    merged = json.loads(Path("out/report.json").read_text())
    [command] = swept.expect("legal chips", "FINDING").commands
    marked = [one["command"] for one in merged["runs"] if one.get("has_finding")]
    assert command in marked and merged["runs"][0]["command"] not in marked
    assert not any("It passes" in answer["text"] for answer in merged["questions"][0]["answers"])
    assert command.startswith("COCOTB_RANDOM_SEED=1 "), "a bench on cocotb needs its seed again"


def test_junit(driver):
    command = driver, "impatient", "<&>", "+norsim.undefined=zero"
    swept = sweep(*command, flags=["--format", "junit"])
    (suite,) = ET.fromstring(swept.stdout)
    assert [case.get("name") for case in suite] == list(QUESTIONS.values())
    assert [case[0].tag for case in suite] == ["failure", "system-out", "failure", "skipped"]
    assert (swept.returncode, suite.get("failures"), suite.get("skipped")) == (1, "2", "1")
    assert "[interrupted]" in suite[0][0].get("message") and "impatient '<&>'" in suite[0][0].text

    for flags, tag in ([], "skipped"), (["--strict"], "failure"):
        swept = sweep(driver, "+norsim.busy=typ", flags=["--format", "junit", *flags])
        assert ET.fromstring(swept.stdout)[0][0][0].tag == tag


# ---- Processes ----


def test_options_of_the_caller_reach_every_run(driver, monkeypatch):
    monkeypatch.setenv("NORSIM_OPTIONS", "seed=9")
    answer = sweep(driver, "impatient").expect("legal chips", "FINDING")
    assert answer.commands[0].startswith("NORSIM_OPTIONS='seed=9 busy=max' ")


def test_runs_go_side_by_side(driver):
    """The fastest chip waits until the slowest has started."""
    script = """case $NORSIM_OPTIONS in
        *busy=min*) while [ ! -e .started ]; do sleep 0.01; done;;
        *busy=max*) touch .started;;
    esac; exec "$0" """
    sweep(*in_shell(script, driver), flags=["--seeds", "0", "--jobs", "2", "--strict"]).check()


def test_runs_that_share_a_file_do_not_spoil_each_other(driver):
    script = 'echo $$ >results.xml; "$0"; sleep 0.02; [ "$(cat results.xml)" = $$ ]'
    for flags in [], ["--out", "."]:
        swept = sweep(*in_shell(script, driver), flags=["--seeds", "0", *flags]).check()
        assert "one at a time, since each writes results.xml" in swept.stdout
    sweep(*in_shell(script, driver), flags=["--seeds", "0", "--jobs", "4", "--strict"]).check()


def test_a_run_that_floods_its_log_is_stopped(driver):
    script = 'case $NORSIM_OPTIONS in *busy=max*) exec yes "$(seq -s. 300)";; esac; exec "$0"'
    swept = sweep(
        *in_shell(script, driver), flags=["--seeds", "0", "--timeout", "500"], timeout=100
    )
    swept.expect("legal chips", "FINDING", "busy=max: it hangs")


def is_alive(pid):
    with contextlib.suppress(FileNotFoundError):
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    return False


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_children_and_grandchildren(driver, number):
    """`timeout` moves to a process group of its own."""
    script = """case $NORSIM_OPTIONS in *busy=*)
        timeout 100 sh -c 'echo $$ >>.pids; exec sleep 100' & echo $! >>.pids
        sleep 100 & echo $! $$ >>.pids; wait
    esac; exec "$0" """
    pids = Path(".pids")
    pids.touch()
    with subprocess.Popen(
        [NORSIM, "sweep", "--jobs", "2", "--", *in_shell(script, driver)],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while len(pids.read_text().split()) < 8 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(number)
        assert process.wait(30) == -number
    assert [pid for pid in pids.read_text().split() if is_alive(pid)] == []
    assert os.listdir("tmp") == []


def test_a_terminal_shows_progress(driver, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = pty.openpty()
    command = [NORSIM, "sweep", "--seeds", "0", "--", driver]
    shown = b""
    with subprocess.Popen(command, stdout=terminal, stderr=terminal):
        os.close(terminal)
        with contextlib.suppress(OSError):
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert re.search(rb"\rnorsim sweep: \d+ of about \d+ runs, \d+ s: busy=", shown)
    assert b"\r\x1b[KDoes it work" in shown


def test_a_long_slowest_chip_is_announced_with_its_speed_up(driver):
    """The plain run is a fast chip, and its bench needs half a second for one pause of 165 ms."""
    script = 'echo >>.runs; [ "$(wc -l <.runs)" != 2 ] || sleep 0.5; "$0"'
    flags = ["--seeds", "0", "--set", "busy=min"]
    swept = sweep(*in_shell(script, driver), flags=flags).check()
    advice = re.search(r"one run may take \d+ s; .* with (--set erase_speedup=\d+)", swept.stderr)
    os.remove(".runs")
    assert sweep(*in_shell(script, driver), flags=[*flags, *advice[1].split()]).stderr == ""
