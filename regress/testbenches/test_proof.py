"""The formal proof of wb_nor. regress/docs/ runs the proof itself, and the early capture."""

import pytest

from harness.shell import copy_examples


@pytest.fixture
def make(tmp_path):
    shell = copy_examples(tmp_path)
    return lambda *arguments: shell.attempt('make -s -C testbenches/proof "$@"', *arguments)


@pytest.mark.parametrize(
    ("variable", "wire", "message"),
    [
        ("PULSE_CYCLES=1", "tWP", "tWP"),
        ("BOARD=--set tDF=70ns", "tDF", "turnaround"),
        ("BOARD=--set tAH=200ns", "tAH", "tAH"),
    ],
)
def test_a_counterexample_is_explained(make, variable, wire, message):
    ended = make(variable)
    assert ended.returncode != 0 and "Property proved" not in ended.output
    assert f"monitor.{wire}_holds" in ended.output
    assert ended.ids("error")[0] == message


def test_a_proof_of_nothing_fails(make, tmp_path):
    harness = tmp_path / "testbenches/proof/proof.v"
    harness.write_text(harness.read_text().replace(".wb_cyc_i(cyc)", ".wb_cyc_i(1'b0)"))
    ended = make()
    assert ended.returncode != 0 and "Property proved" not in ended.output
    assert "The cover monitor.tACC_checked is not reached." in ended.stdout
    assert "tRP_checked" not in ended.stdout
