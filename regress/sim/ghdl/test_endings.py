"""However a run ends, it has its summary, its files, its true time and the right exit status."""

import json
import os
import signal
import subprocess

import pytest

from harness import NORSIM, NS, US, Run, build_vhdl, norsim

FILES = "+norsim.report=r.json", "+norsim.state=s.state", "+norsim.dump=d.bin"
# The arguments, the bench's own exit status, and the time of the end.
ENDINGS = {
    "finish": (["-gENDING=finish"], 0, US),
    "stop": (["-gENDING=stop"], 0, US),
    "no events": (["-gENDING=wait"], 0, US),
    "no events before --stop-time": (["-gENDING=wait", "--stop-time=5us"], 0, US),
    "finish before --stop-time": (["-gENDING=finish", "--stop-time=5us"], 0, US),
    "--stop-time between events": (["-gENDING=never", "--stop-time=5500ns"], 0, 5500 * NS),
    "--stop-time at an event": (["-gENDING=never", "--stop-time=4us"], 0, 4 * US),
    "a status that wraps to 0": (["-gENDING=status-256"], 0, US),
    "a status": (["-gENDING=status-3"], 3, US),
    "a failed assertion": (["-gENDING=failure"], 1, US),
    "an expected failure": (["-gENDING=failure", "--expect-failure"], 0, US),
}


def bench(backend):
    return build_vhdl(backend, "regress/sim/ghdl/endings_tb.vhd")


def end_of(run):
    (summary,) = [message for message in run.messages if message.id == "summary"]
    return summary.time_ps


def assert_saved(folder):
    assert set(os.listdir(folder)) == {"r.json", "s.state", "d.bin"}
    assert (folder / "d.bin").read_bytes()[:2] == b"\x12\xff"


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize(("activity", "ids"), [("read", []), ("short-pulse", ["tWP"])])
def test_each_ending(backend, ending, activity, ids, tmp_path):
    arguments, status, end_ps = ENDINGS[ending]
    run = bench(backend).run(f"-gACTIVITY={activity}", *arguments, *FILES, cwd=tmp_path)
    assert (run.returncode, run.ids(), end_of(run)) == (status or len(ids), ids, end_ps), run.output
    assert_saved(tmp_path)
    assert json.loads((tmp_path / "r.json").read_text())["failed"] == bool(ids)


@pytest.mark.parametrize(
    ("arguments", "end_ps"),
    [
        ([], 400 * NS),
        (["--stop-time=1us"], 400 * NS),
        (["--stop-time=1us", "-gENDING=output"], 400 * NS),
        (["--stop-time=1us", "-gENDING=postponed"], 400 * NS),
        (["--stop-time=1us", "-gENDING=never"], US),
        (["--stop-time=1003ns", "-gENDING=never"], 1003 * NS),
    ],
)
@pytest.mark.parametrize(("clocks", "ids"), [(4, []), (3, ["tDS", "tWP"])])
def test_no_task_and_no_stop_time_moves_a_running_clock(backend, arguments, end_ps, clocks, ids):
    clocked = build_vhdl(backend, "regress/sim/ghdl/clock_tb.vhd")
    run = clocked.run(f"-gPULSE_CLOCKS={clocks}", *arguments)
    assert (run.returncode, sorted(run.ids()), end_of(run)) == (bool(ids), ids, end_ps), run.output


def test_a_design_that_crashes_ghdl_still_has_its_report(tmp_path):
    run = bench("ghdl-mcode").run("-gACTIVITY=short-pulse", "-gENDING=crash", *FILES, cwd=tmp_path)
    assert run.returncode != 0 and (run.ids(), end_of(run)) == (["tWP"], US), run.output
    assert_saved(tmp_path)


@pytest.mark.parametrize("waveform", [[], ["--vcd=w.vcd"]], ids=["plain", "dumped"])
def test_an_edge_in_the_delta_cycle_of_finish_is_checked(backend, waveform, tmp_path):
    run = bench(backend).run("-gACTIVITY=last-pulse", *waveform, cwd=tmp_path)
    assert (run.returncode, run.ids()) == (1, ["tWP"]), run.output


def test_a_bench_that_ends_before_the_chip_has_run_is_told_so(backend):
    run = bench(backend).run("-gENDING=at-once", "+norsim.strict=yes")
    assert (run.returncode, run.ids(), end_of(run)) == (1, ["idle"], 0), run.output


def test_a_design_that_is_only_elaborated_saves_nothing_and_passes_for_no_run(backend, tmp_path):
    assert bench(backend).run("--no-run", *FILES, cwd=tmp_path).check().messages == []
    assert os.listdir(tmp_path) == ["r.json"]
    assert norsim("report", "r.json", cwd=tmp_path).returncode != 0


def test_on_error_stop_ends_the_run_and_the_waveform_shows_why(backend, tmp_path):
    arguments = "-gACTIVITY=short-pulse", "--vcd=w.vcd", "+norsim.on_error=stop"
    run = bench(backend).run(*arguments, cwd=tmp_path)
    assert (run.returncode, run.ids()) == (1, ["tWP"]) and "ending" not in run.stdout
    assert end_of(run) < 200 * NS
    assert "".join(f"{byte:08b}" for byte in b"tWP #1") in (tmp_path / "w.vcd").read_text()


def test_turning_assertions_off_takes_nothing_from_the_model(backend):
    run = bench(backend).run("-gACTIVITY=short-pulse", "--asserts=disable", "--assert-level=none")
    assert (run.returncode, run.ids()) == (1, ["tWP"]) and "(write of F0 to" in run.stdout


def test_on_error_warn_passes(backend):
    run = bench(backend).run("-gACTIVITY=short-pulse", "+norsim.on_error=warn")
    assert (run.returncode, run.ids()) == (0, ["tWP"])


@pytest.mark.parametrize(
    ("option", "message_id"),
    [
        ("part=MBM29F160TE70", "bad-part"),
        ("image=missing.bin", "bad-image"),
        ("bussy=max", "bad-option"),
        ("rom.busy=max", "bad-option"),
    ],
)
def test_a_bad_set_up_stops_the_bench_at_once(backend, option, message_id):
    run = bench(backend).run(f"+norsim.{option}")
    assert (run.returncode, run.ids()) == (1, [message_id]) and "ending" not in run.stdout


def test_a_bad_set_up_fails_a_design_that_is_only_elaborated(backend):
    assert bench(backend).run("--no-run", "+norsim.part=none").returncode == 1


def test_the_time_limit_stops_a_bench_whose_pins_stand_still(backend):
    run = bench(backend).run("-gENDING=never", "+norsim.time_limit=9us")
    assert (run.returncode, run.ids(), end_of(run)) == (1, ["time-limit"], 10 * US)


@pytest.mark.parametrize("stop", [[], ["--stop-time=20us"]], ids=["plain", "--stop-time"])
def test_the_time_limit_keeps_no_finished_bench_alive(backend, stop):
    run = bench(backend).run("-gENDING=wait", *stop, "+norsim.time_limit=9us").check()
    assert end_of(run) == US


def test_the_time_limit_fails_a_hung_bench_that_reaches_it_with_the_stop_time(backend):
    run = bench(backend).run("-gENDING=never", "--stop-time=9us", "+norsim.time_limit=8us")
    assert (run.returncode, run.ids()) == (1, ["time-limit"]), run.output


def test_a_bench_that_waits_for_the_chip_is_woken_by_it(backend):
    run = bench(backend).run("-gACTIVITY=erase", "-gENDING=ready").check()
    assert "ready" in run.stdout.splitlines() and run.ids() == []


def test_an_operation_that_outlasts_ghdls_time_fails_the_run(backend, tmp_path):
    part = tmp_path / "slow.part"
    part.write_text(
        "name = SLOW\nlike = MBM29LV017-80\nsectors = 512 x 4 KiB\n"
        "sector_erase_time = 30 s typical, 40 s maximum"
    )
    run = bench(backend).run("-gACTIVITY=erase", "-gENDING=ready", f"+norsim.part={part}")
    assert run.returncode == 1 and "end-of-time" in run.ids(), run.output
    assert "9223 s" in run.stdout


def test_norsim_run_passes_on_the_options_the_arguments_and_the_status(backend):
    command = *bench(backend).command, "-gACTIVITY=short-pulse", "-gENDING=status-3"
    run = norsim("run", *command, env={**os.environ, "NORSIM_OPTIONS": "flash.waive=tWP"})
    assert (run.returncode, run.ids()) == (3, [])
    assert norsim("run", "printf", "%s", "--help").check().stdout == "--help"
    missing = norsim("run", "no-such-simulator")
    assert missing.returncode == 2 and "cannot run no-such-simulator" in missing.stderr


def interrupted(command, number, folder):
    with subprocess.Popen(
        [NORSIM, "run", *command, *FILES],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        try:
            assert "ending\n" in process.stdout
            process.send_signal(number)
            output, _ = process.communicate(timeout=60)
        finally:
            process.kill()
    return Run(process.returncode, output, "")


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGINT, signal.SIGTERM])
def test_a_signal_cuts_a_hung_bench_short(backend, number, tmp_path):
    run = interrupted([*bench(backend).command, "-gENDING=never"], number, tmp_path)
    assert (run.returncode, run.ids()) == (-number, ["cut-short"]), run.output
    assert os.listdir(tmp_path) == ["r.json"]


def test_a_signal_ends_a_loop_without_a_wait(tmp_path):
    run = interrupted([*bench("ghdl-mcode").command, "-gENDING=spin"], signal.SIGTERM, tmp_path)
    assert (run.returncode, run.ids()) == (-signal.SIGTERM, ["cut-short"]), run.output
