"""The burst controller with both parts in both columns."""

import pytest

from testbenches.support import assert_clean_pass, build, printed

BS, FS = "MBM29BS12DH15", "MBM29FS12DH15"
PERIODS_PS = {"66MHz": 15000, "54MHz": 18500}


@pytest.fixture
def run_bench(simulator):
    bench = build(simulator, "testbenches/burst/burst_tb.v")

    def run(part, column, initial_cycles, follow_rdy):
        return bench.run(
            f"+norsim.part={part}",
            f"+norsim.max_clock={column}",
            f"+period_ps={PERIODS_PS[column]}",
            f"+initial_cycles={initial_cycles}",
            f"+follow_rdy={int(follow_rdy)}",
        )

    return run


@pytest.mark.parametrize("column", PERIODS_PS)
@pytest.mark.parametrize(
    ("part", "initial_cycles", "follow_rdy"), [(BS, 5, False), (BS, 5, True), (FS, 4, True)]
)
def test_passes_at_the_datasheets_wait_states(run_bench, column, part, initial_cycles, follow_rdy):
    assert_clean_pass(run_bench(part, column, initial_cycles, follow_rdy))


@pytest.mark.parametrize(("part", "initial_cycles"), [(BS, 4), (FS, 3)])
def test_a_wait_state_too_few_is_tiacc(run_bench, part, initial_cycles):
    ran = run_bench(part, "66MHz", initial_cycles, follow_rdy=True)
    assert ran.returncode != 0
    assert set(ran.ids("error")) == {"tIACC"}


def test_counting_misses_the_odd_address_clock(run_bench):
    ran = run_bench(FS, "66MHz", 4, follow_rdy=False)
    assert ran.returncode != 0
    assert ran.ids("error")


@pytest.mark.parametrize(
    ("line_words", "period_ps", "initial_cycles", "follow_rdy"),
    [(16, 15000, 7, 0), (32, 15000, 7, 1), (8, 60000, 2, 0), (8, 60000, 2, 1)],
)
def test_other_lines_and_latencies(line_words, period_ps, initial_cycles, follow_rdy):
    bench = build("icarus", "testbenches/burst/burst_tb.v", LINE_WORDS=line_words)
    straps = [f"+initial_cycles={initial_cycles}", f"+follow_rdy={follow_rdy}"]
    assert_clean_pass(bench.run(f"+period_ps={period_ps}", "+norsim.erase_speedup=5000", *straps))


def run_case(name, *plusargs):
    bench = build("icarus", "regress/testbenches/burst_cases_tb.v")
    return bench.run(f"+case={name}", *plusargs).check()


@pytest.mark.parametrize(
    ("erased", "filled", "outcome"),
    [
        ("000000", "0fffff", "waited"),
        ("0f8000", "100000", "at once"),
        ("100000", "3fffff", "waited"),
        ("3f8000", "400000", "at once"),
        ("400000", "6fffff", "waited"),
        ("6f8000", "700000", "at once"),
        ("700000", "7fffff", "waited"),
        ("7ff000", "000000", "at once"),
    ],
)
def test_only_a_fill_from_the_erasing_bank_waits(erased, filled, outcome):
    ran = run_case("sector", f"+erased={erased}", f"+filled={filled}")
    assert (printed(ran), ran.ids()) == ([f"{outcome} 1234"], [])


def test_every_fill_waits_for_a_chip_erase():
    assert printed(run_case("chip", "+norsim.erase_speedup=1000000")) == ["waited ffff"]


def test_configures_the_flash_again_after_a_time_out():
    ran = run_case("hang", "+norsim.strict=yes")
    assert (printed(ran), ran.ids()) == (["timed out", "at once 1234"], [])


@pytest.mark.parametrize(("part", "initial_cycles"), [(BS, 5), (FS, 4)])
@pytest.mark.parametrize("operation", ["program", "erase"])
@pytest.mark.parametrize(("fault", "result"), [("fail", "failed"), ("hang", "timed out")])
def test_handles_each_fault_under_strict(part, initial_cycles, operation, fault, result):
    options = [f"part={part}", "strict=yes", f"inject={operation}-{fault}"]
    plusargs = [f"+initial_cycles={initial_cycles}", *(f"+norsim.{option}" for option in options)]
    ran = run_case("retry", *plusargs)
    assert (printed(ran), ran.ids()) == ([result, "ok"], [])


def test_reset_waits_for_a_running_fill():
    ran = run_case("reset")
    assert (printed(ran), ran.ids()) == (["at once 1234", "waited 1234"], [])


def test_neither_port_starves_the_other():
    assert printed(run_case("both-ports")) == ["at once 1234", "read ffff"] * 3
