"""What a C++ harness can do to a Verilator model: drop, replace, interrupt, save and restore it."""

import json
import re
from signal import SIGTERM

import pytest

from harness import build_bench

pytestmark = pytest.mark.parametrize("simulator", ["verilator"])

STOPPED = "+norsim.on_error=stop context model read break"


@pytest.fixture
def harness(simulator, tmp_path):
    sources = "regress/sim/life_cycle.v", "regress/sim/life_cycle.cpp"
    bench = build_bench(simulator, *sources, top="life_cycle", flags=["--savable"], timing=False)
    return lambda words: bench.run(*words.split(), cwd=tmp_path)


def reads(run):
    return re.findall(r"^read (\w+)$", run.stdout, re.MULTILINE)


def instances_in(report):
    return [instance["name"] for instance in json.loads(report.read_text())["instances"]]


@pytest.mark.parametrize("ending", ["final delete", "delete", ""], ids=["final", "delete", "leak"])
def test_a_context_does_not_inherit_the_run_at_its_address(harness, ending, tmp_path):
    run = harness(f"{STOPPED} {ending} +norsim.report=second.json context model read final")
    assert reads(run) == ["beef", "beef"]
    assert len(instances_in(tmp_path / "second.json")) == 1
    assert run.ids("note").count("summary") == 2
    assert run.returncode == 1, "the first run's errors still count"


def test_a_dropped_model_writes_its_files_before_the_next_one(harness, tmp_path):
    words = "+norsim.report=r.json context model read delete context model read final"
    harness(words).check()
    assert instances_in(tmp_path / "r.json") == ["model7.life_cycle.flash"]


def test_models_of_one_context_share_a_run(harness, tmp_path):
    harness("+norsim.report=r.json context model read model read").check()
    assert instances_in(tmp_path / "r.json") == [
        "model3.life_cycle.flash",
        "model5.life_cycle.flash",
    ]


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("context model read signal read read", -SIGTERM),
        ("context model read signal final context model read", -SIGTERM),
        ("handler context model read signal final", 1),
        ("handler context model read signal", 1),
        ("context model read handler read signal read final", 1),
    ],
)
def test_a_signal_cuts_a_harness_short(harness, words, status, tmp_path):
    run = harness(f"+norsim.state=s.state {words}")
    assert (run.returncode, run.ids()) == (status, ["cut-short"])
    assert run.stdout.count("handled") == words.count("handler")
    assert len(reads(run)) == 1 or status == 1, "the signal did not end the program"
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("rest", ["signal run-on final", "final signal"])
def test_a_signal_that_ends_no_run_is_left_to_the_harness(harness, rest, tmp_path):
    run = harness(f"+norsim.state=s.state handler context model read {rest}").check()
    assert "handled" in run.stdout and (tmp_path / "s.state").exists()


def test_a_signal_after_the_run_kills_as_usual(harness):
    run = harness("context model read final signal")
    assert (run.returncode, run.ids()) == (-SIGTERM, [])


def assert_refused(run):
    assert (run.returncode, run.ids()) == (1, ["checkpoint"]), run.output


@pytest.mark.parametrize("before", ["", "read"], ids=["at once", "after a start"])
def test_a_checkpoint_of_another_process_is_refused(harness, before):
    assert reads(harness("context model read save read final").check()) == ["beef", "beef"]
    assert_refused(harness(f"context model {before} restore read final"))


def test_a_checkpoint_of_the_same_run_is_refused(harness):
    assert_refused(harness("context model read save read restore read final"))


def test_a_checkpoint_of_a_closed_run_is_refused(harness):
    assert_refused(harness("context model read save final delete context model read restore read"))
