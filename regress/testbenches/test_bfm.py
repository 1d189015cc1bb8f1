"""The bus-functional model, and the first bench that uses it."""

import pytest

from testbenches.support import build, printed


@pytest.fixture
def bench(simulator):
    return build(simulator, "regress/testbenches/bfm_tb.v")


@pytest.mark.parametrize(
    ("part", "codes"),
    [
        ("MBM29F160BE90", "0004 22d8"),
        ("M29F160BT70", "0020 22cc"),
        ("uPD29F160L-C15T", "0010 22e4"),
    ],
)
def test_default_timing_suits_the_slowest_grades(bench, part, codes):
    ran = bench.run("+case=commands", f"+norsim.bfm_tb.flash.part={part}").check()
    assert (printed(ran), ran.ids()) == ([codes, "1 ffff 5678", "1 ffff"], [])


@pytest.mark.parametrize(
    ("pulse_ns", "read_ns", "ids"),
    [(35, 70, []), (34.9, 70, ["tWP"]), (35, 69.9, ["tACC"])],
)
def test_timing_can_be_set(bench, pulse_ns, read_ns, ids):
    ran = bench.run("+case=one-each", f"+pulse_ns={pulse_ns}", f"+read_ns={read_ns}")
    assert ran.ids() == ids


@pytest.mark.parametrize("part", ["MBM29F160TE70", "M29F160BT70"])
@pytest.mark.parametrize("fault", ["program-fail", "stuck,address=0x200,bit=2,value=0"])
def test_a_failed_program_clears_ok_and_the_next_one_works(bench, part, fault):
    options = [f"+norsim.bfm_tb.flash.{option}" for option in (f"part={part}", f"inject={fault}")]
    ran = bench.run("+case=two-programs", *options).check()
    assert (printed(ran), ran.ids()) == (["0", "1"], [])


def test_polling_gives_up_at_the_limit(bench):
    ran = bench.run("+case=two-programs", "+limit_ns=1e6", "+norsim.inject=program-hang")
    assert printed(ran) == ["0", "0"]


def test_byte_mode(bench):
    ran = bench.run("+case=bytes").check()
    assert (printed(ran), ran.ids()) == (["20 4b 1 abff"], [])


@pytest.mark.parametrize(("fault", "programmed"), [("clear", "1 80"), ("program-fail", "0 90")])
def test_intel_commands(bench, fault, programmed):
    ran = bench.run("+case=intel", f"+norsim.j3.inject={fault}").check()
    assert printed(ran) == ["0089 0017", programmed, "0 a2", "1 ffff 9abc"]
    assert ran.ids() == ["protected-sector"]


def test_intel_polling_gives_up_at_the_limit(bench):
    assert printed(bench.run("+case=intel", "+norsim.inject=program-hang"))[1:] == ["0 00"]


def test_first_bench(simulator):
    ran = build(simulator, "testbenches/first/first_tb.v").run().check()
    assert (printed(ran), ran.ids()) == (["read beef"], [])


def test_long_pauses_last_as_long_on_both_simulators():
    def end_ps(simulator):
        ran = build(simulator, "regress/testbenches/bfm_tb.v").run("+case=commands").check()
        return ran.messages[-1].time_ps

    assert end_ps("verilator") == end_ps("icarus")
