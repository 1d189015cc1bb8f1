"""The examples come out of `norsim sweep` with no finding, however they are simulated."""

import pytest

from harness.shell import copy_examples
from harness.sweeps import sweep, sweep_in
from testbenches.support import assert_clean_pass, build

QUICK = ["--seeds", "2"]
# With a speed-up, a sweep cannot tell whether the time-out of an erase suits a real chip.
SPED_UP = ["ok", "ok", "unknown", "ok"]


def assert_clean(swept, verdicts, slack):
    assert (swept.returncode, swept.verdicts) == (0, verdicts), swept.output
    assert f"a slack of {slack} " in swept["capture"].text


def test_the_bus_functional_model(simulator):
    swept = sweep(*build(simulator, "testbenches/first/first_tb.v").command, flags=[])
    assert_clean(swept, ["ok"] * 4, "80 ns")  # 150 ns for a tACC of 70


def test_the_burst_controller(simulator):
    swept = sweep(*build(simulator, "testbenches/burst/burst_tb.v").command, flags=QUICK)
    assert_clean(swept, SPED_UP, "4 ns")  # 15 ns for a tBACC of 11


def test_the_wait_controller():
    swept = sweep(*build("icarus", "testbenches/g18/g18_tb.v").command, flags=QUICK)
    assert_clean(swept, ["ok", "not asked", "not asked", "ok"], "4.5 ns")  # 10 for a tCHQV of 5.5


@pytest.mark.parametrize("bench", ["demo_tb", "faults_tb"])
def test_a_bench_that_is_too_long_to_sweep_here_takes_the_fastest_chip(bench):
    options = "+norsim.busy=min", "+norsim.races=yes", "+norsim.undefined=random"
    assert_clean_pass(build("icarus", f"testbenches/wishbone/{bench}.v").run(*options))


def test_the_impatient_controller_is_mended_by_a_longer_time_out():
    bench = build("icarus", "testbenches/wishbone/impatient_tb.v", PROGRAM_LIMIT_US=200)
    assert_clean(sweep(*bench.command, flags=QUICK), ["ok"] * 4, "10 ns")


def test_the_firmware(tmp_path):
    shell = copy_examples(tmp_path)
    shell("make -C testbenches/firmware build/firmware")
    amd_style = "MBM29F160TE70", "S29GL064N90-04 --chips=2", "SST39SF040-70"
    for part in *amd_style, "28F128J3D-75", "PC28F256P30TF", "MT28GU256AAA2":
        swept = sweep_in(
            shell, f"-- testbenches/firmware/build/firmware --bytes=256 +norsim.part={part}"
        )
        assert (swept.returncode, swept.verdicts) == (0, ["ok", "ok", "ok", "not asked"]), (
            swept.output
        )
