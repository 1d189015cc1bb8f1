"""A run that a signal ends does not pass and saves nothing. A run that goes on is not affected."""

import json
import os
import signal
import subprocess
import time
from contextlib import contextmanager
from signal import SIGHUP, SIGINT, SIGTERM

import pytest

from harness import Run, build_bench, norsim

FILES = "+norsim.report=r.json", "+norsim.state=s.state", "+norsim.dump=d.bin"
SIGNALS = [SIGHUP, SIGINT, SIGTERM]


def bench_command(simulator, interactive=False):
    command = build_bench(simulator, "regress/sim/signals_tb.v").command
    return [word for word in command if word != "-n" or not interactive]


def read_until(process, text):
    assert any(text in line for line in process.stdout)


@contextmanager
def running(command, folder, *plusargs, ignored=None):
    def set_dispositions():
        for number in SIGNALS:
            signal.signal(number, signal.SIG_IGN if number == ignored else signal.SIG_DFL)

    with subprocess.Popen(
        [*command, *FILES, *plusargs],
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=set_dispositions,
    ) as process:
        try:
            read_until(process, "running")
            yield process
        finally:
            process.kill()


def ended(process, typed=""):
    output, _ = process.communicate(typed, timeout=60)
    return Run(process.returncode, output, "")


def assert_cut_short(run, folder):
    assert run.returncode != 0 and run.ids() == ["cut-short"], run.output
    assert os.listdir(folder) == ["r.json"]
    assert norsim("report", "r.json", cwd=folder).returncode != 0


def assert_saved(folder):
    assert set(os.listdir(folder)) - {"go"} == {"r.json", "s.state", "d.bin"}
    norsim("report", "r.json", cwd=folder).check()


@pytest.mark.parametrize("activity", ["+read", "+idle"])
@pytest.mark.parametrize("number", SIGNALS)
def test_a_hung_bench_is_cut_short(simulator, number, activity, tmp_path):
    lenient = "+norsim.on_error=warn", "+norsim.waive=cut-short"
    with running(bench_command(simulator), tmp_path, activity, *lenient) as process:
        process.send_signal(number)
        run = ended(process)
    assert_cut_short(run, tmp_path)
    assert run.returncode == {"icarus": 1, "verilator": -number}[simulator]
    assert f"[cut-short] {number.name} ended" in run.stdout
    assert json.loads((tmp_path / "r.json").read_text())["failed"]


def test_a_zero_delay_loop_is_cut_short(simulator, tmp_path):
    with running(bench_command(simulator), tmp_path, "+spin") as process:
        process.terminate()
        assert_cut_short(ended(process), tmp_path)


def test_nohup_keeps_a_run_alive(simulator, tmp_path):
    with running(bench_command(simulator), tmp_path, "+read", ignored=SIGHUP) as process:
        process.send_signal(SIGHUP)
        (tmp_path / "go").touch()
        assert ended(process).check().ids() == []
    assert_saved(tmp_path)


def test_a_signal_waits_for_the_files_of_a_finished_run(simulator, tmp_path):
    os.mkfifo(tmp_path / "d.bin")
    (tmp_path / "go").touch()
    with running(bench_command(simulator), tmp_path) as process:
        with (tmp_path / "d.bin").open("rb") as dump:  # far larger than a pipe holds
            process.terminate()
            assert dump.read() == b"\x12".ljust(512 * 1024, b"\xff")
        assert ended(process).returncode == -SIGTERM
    assert_saved(tmp_path)


@pytest.mark.parametrize("simulator", ["icarus"])
class TestIcarusWithItsPrompt:
    @pytest.mark.parametrize("number", [SIGHUP, SIGTERM])
    def test_other_signals_bring_no_prompt(self, simulator, number, tmp_path):
        with running(bench_command(simulator, interactive=True), tmp_path) as process:
            process.send_signal(number)
            assert_cut_short(ended(process), tmp_path)

    def test_finish_after_ctrl_c_is_cut_short(self, simulator, tmp_path):
        with running(bench_command(simulator, interactive=True), tmp_path) as process:
            process.send_signal(SIGINT)
            assert_cut_short(ended(process, "finish\n"), tmp_path)

    def test_ctrl_c_between_two_time_steps_is_cut_short_too(self, simulator, tmp_path):
        """A few signals in a hundred arrive just before vvp moves time on."""
        command = bench_command(simulator, interactive=True)
        for _ in range(60):
            with running(command, tmp_path, "+tick") as process:
                time.sleep(0.002)
                process.send_signal(SIGINT)
                assert ended(process, "finish\n").ids() == ["cut-short"]

    def test_cont_after_ctrl_c_is_not(self, simulator, tmp_path):
        with running(bench_command(simulator, interactive=True), tmp_path) as process:
            process.send_signal(SIGINT)
            (tmp_path / "go").touch()
            run = ended(process, "cont\n").check()
        assert "VVP Stop" in run.stdout and run.ids() == []
        assert_saved(tmp_path)
