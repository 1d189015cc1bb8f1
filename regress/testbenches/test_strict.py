"""The example hosts pass under strict=yes on each part that they can drive, healthy or faulty."""

import pytest

from harness.datasheets import ALL_PARTS
from testbenches.support import assert_clean_pass, build, printed

ASYNCHRONOUS = {
    part.name: part.family for part in ALL_PARTS if not (part.family.bursts or part.family.has_wait)
}
FAULTS = "program-fail", "program-hang", "erase-fail", "erase-hang"


def faults_for(part):
    """The parts of a family take the faults in turn, apart from the first, which gets them all."""
    index = [name for name in ASYNCHRONOUS if ASYNCHRONOUS[name] is ASYNCHRONOUS[part]].index(part)
    return [FAULTS[index % len(FAULTS)]] if index else FAULTS


def bfm_for(family):
    if family.command_set == "intel":
        return "intel bfm"
    return "sst bfm" if family.settle_ps else "bfm"


def run_host(host, part, *plusargs):
    data_bits = 16 if ASYNCHRONOUS[part].word_program else 8
    bench = build(
        "icarus", "regress/testbenches/strict_tb.v", HOST=f'"{host}"', DATA_BITS=data_bits
    )
    ran = bench.run(f"+norsim.part={part}", *plusargs)
    assert_clean_pass(ran)
    return printed(ran)


@pytest.mark.parametrize("part", ASYNCHRONOUS)
def test_the_bus_functional_model(part):
    host = bfm_for(ASYNCHRONOUS[part])
    assert run_host(host, part, "+norsim.busy=max", "+whole_chip") == ["PASS"]
    for fault in faults_for(part):
        restart = ["+restart"] * fault.endswith("hang")
        assert run_host(host, part, f"+norsim.inject={fault}", *restart) == ["retry", "PASS"]


@pytest.mark.parametrize("part", [name for name, f in ASYNCHRONOUS.items() if bfm_for(f) == "bfm"])
def test_the_wishbone_controller(part):
    assert run_host("wb_nor", part, "+norsim.busy=max") == ["PASS"]
    for fault in faults_for(part):
        if ASYNCHRONOUS[part].reset_pin or fault.endswith("fail"):
            assert run_host("wb_nor", part, f"+norsim.inject={fault}") == ["retry", "PASS"]


@pytest.mark.parametrize("bench", ["first/first_tb.v", "wishbone/faults_tb.v", "burst/burst_tb.v"])
def test_an_example_bench(bench):
    ran = build("icarus", f"testbenches/{bench}").run("+norsim.strict=yes", "+norsim.busy=max")
    assert (ran.returncode, ran.ids()) == (0, []), ran.output
