"""When does it really capture DQ? The S29GL064N90 has a tACC of 90 ns and a tPACC of 25 ns."""

import pytest

from harness import build_bench, run
from harness.shell import copy_examples
from harness.sweeps import sweep, sweep_in
from testbenches.support import build


@pytest.fixture
def bench(simulator, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return build_bench(simulator, "regress/cli/sweep/capture_tb.v", top="capture_tb").command


@pytest.mark.parametrize(
    ("plusargs", "slack"),
    [
        ("+tests_errors", "60 ns"),
        ("+careless", "60 ns"),
        ("+norsim.time_limit=1ms", "60 ns"),
        ("+rom=90000", "0 ns"),
        ("+disk=93217", "3.217 ns"),
        ("+page=32000", "7 ns"),
        ("+rom=1200000", "1.11 us"),
    ],
)
def test_the_slack_is_exact(bench, plusargs, slack):
    sweep(*bench, *plusargs.split()).expect("capture", "ok", f"a slack of {slack} ")


@pytest.mark.parametrize(
    ("plusargs", "finding"),
    [
        ("+rom=80000", "rom 10 ns"),
        ("+disk=89999", "disk 0.001 ns"),
        ("+page=20500 +rom=88000", "rom 4.5 ns"),
        ("+rom=95000 +norsim.round_trip=12ns", "rom 7 ns"),
    ],
)
def test_an_early_capture_that_a_plain_run_passes(bench, plusargs, finding):
    swept = sweep(*bench, *plusargs.split())
    answer = swept.expect("capture", "FINDING", f"of capture_tb.{finding} before the data is valid")

    def reads(ended):
        return [line for line in ended.check().stdout.splitlines() if line.startswith("read")]

    assert reads(run("sh", "-c", answer.commands[0])) == reads(run(*bench))
    assert reads(run(*bench, *plusargs.split())) != reads(run(*bench))


@pytest.mark.parametrize(
    ("plusargs", "why"),
    [
        ("+blind +rom=80000", "Nothing changes if the data of capture_tb.rom is never valid"),
        ("+one_eyed", "capture_tb.disk is never valid.* a slack of 60 ns"),
        ("+monitor", "follows every change of DQ"),
        ("+norsim.data_shift=0ns", "overrides data_shift"),
    ],
)
def test_a_capture_that_cannot_be_seen_is_unknown(bench, plusargs, why):
    sweep(*bench, *plusargs.split()).expect("capture", "unknown", why)


@pytest.mark.parametrize("simulator", ["icarus"])
def test_an_x_that_the_bench_lets_pass(bench):
    swept = sweep(*bench, "+careless", "+rom=80000")
    answer = swept.expect("capture", "FINDING", "rom 10 ns before .* not notice the X.*wrong data")
    assert run("sh", "-c", answer.commands[0]).returncode == 1
    sweep(*bench, "+too_late").expect("capture", "unknown", "after the read has ended")


@pytest.mark.parametrize(("shift", "is_right"), [("-2ns", True), ("-1.999ns", False)])
def test_a_shift_moves_the_words_of_a_burst_but_not_their_checks(shift, is_right):
    """The clock takes 15 ns, and tBACC is 11 ns."""
    options = "on_error=warn", "round_trip=6ns", f"data_shift={shift}"
    bench = build("icarus", "testbenches/burst/burst_tb.v")
    ran = bench.run(
        "+follow_rdy=0", *(f"+norsim.{option}" for option in (*options, "time_limit=2ms"))
    )
    assert "tBACC" in ran.ids() and ("filled 16 lines" in ran.stdout) == is_right, ran.output


def test_a_clock_of_whole_seconds_is_not_taken_for_data(bench):
    """This clock ticks once, in the third run, so the two plain runs cannot show it."""
    script = 'echo >>runs; echo "time $(($(wc -l <runs) < 3 ? 1000 : 1001))"; exec "$@"'
    sweep("sh", "-c", script, "sh", *bench).expect("capture", "ok", "a slack of 60 ns")


@pytest.mark.parametrize("simulator", ["icarus"])
def test_a_bench_that_shows_wrong_data_only_in_its_exit_status(bench):
    script = '"$@" | grep ^read >now; [ -e right ] || cp now right; cmp -s now right'
    sweep("sh", "-c", script, "sh", *bench).expect("capture", "ok", "a slack of 60 ns")


@pytest.mark.parametrize("sim", ["icarus"])
def test_cocotb_through_make(tmp_path, sim):
    command = f"make -C testbenches/cocotb SIM={sim} COCOTB_TEST_FILTER=reads_the_image"
    swept = sweep_in(copy_examples(tmp_path), f"--seeds 0 -- {command}")
    assert swept.verdicts == ["ok", "not asked", "not asked", "ok"], swept.output
    swept.expect("capture", "ok", "a slack of 10 ns")  # 80 ns for a tACC of 70
    assert "one at a time" in swept.stdout
