"""GHDL shows every other driver on DQ, with no help from the bench."""

import pytest

from harness import build_vhdl, run
from sim.test_others import CONTENTION, EXPECTED, QUIET, TURNAROUND, verdicts_in

ON_GHDL = EXPECTED | {
    "only behind the X": CONTENTION,
    "the same data": CONTENTION,
    "the same data as the read ends": TURNAROUND,
    "uninitialised": CONTENTION,
    "one bit": CONTENTION,
    "weak levels": QUIET,
    "released bit by bit": TURNAROUND,
}


def bench(backend):
    return build_vhdl(backend, "regress/sim/ghdl/others_tb.vhd")


def run_bench(backend, wiring, *plusargs):
    return bench(backend).run(f"-gWIRING={wiring}", *plusargs)


@pytest.mark.parametrize("wiring", ["plain", "pulled", "kept", "sliced", "clocked"])
def test_each_case(backend, wiring):
    assert verdicts_in(run_bench(backend, wiring)) == ON_GHDL


def test_an_overlap_behind_the_parts_x_has_its_true_time():
    output = run_bench("ghdl-mcode", "plain", "+norsim.promote=turnaround").stdout
    assert "on DQ for 3.000 ns" in output and "on DQ for 4.000 ns" in output
    assert "on DQ 10.000 ns after the outputs were disabled" in output


def test_valgrind_finds_no_fault_in_the_adapter():
    ran = run("valgrind", "-q", *bench("ghdl-llvm").command, "-gWIRING=kept")
    assert "declared zeros" in ran.stdout and ran.stderr == "", ran.stderr


@pytest.mark.parametrize(
    ("oe_ps", "hold_ps", "ids"),
    [(2000, 5000, []), (4999, 5000, []), (5000, 5000, []), (4999, 4999, ["tAAH"] * 3)],
)
def test_the_address_hold_of_a_multiplexed_bus(oe_ps, hold_ps, ids):
    """The G18's tVHGL is 2 ns, and its tVHAX 5 ns."""
    held = build_vhdl("ghdl-mcode", "regress/sim/ghdl/address_hold_tb.vhd", top="address_hold_tb")
    ran = held.run(f"-gOE_PS={oe_ps}", f"-gHOLD_PS={hold_ps}")
    assert ran.ids() == ids and "3 reads" in ran.stdout
