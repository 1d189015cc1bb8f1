"""The controllers as hardware."""

import pytest

from harness import run
from testbenches.support import CONTROLLERS


@pytest.mark.parametrize(
    ("top", "setup"),
    [
        ("wb_nor", ""),
        ("wb_nor", "chparam -set PAGE_WORDS 8 -set BUFFER_WORDS 16 wb_nor; "),
        ("wb_nor_burst", ""),
        ("nor_wait_reader", ""),
    ],
)
def test_synthesizes_without_latches_or_warnings(top, setup):
    script = (
        setup + f"synth -flatten -noabc -top {top}; check -assert; select -assert-none t:*LATCH*"
    )
    assert run("yosys", "-q", "-p", script, *CONTROLLERS).check().output == ""


@pytest.mark.parametrize(
    ("top", "parameters"),
    [
        ("wb_nor", []),
        ("wb_nor", ["-GADDRESS_BITS=21", "-GDATA_BITS=8"]),
        ("wb_nor", ["-GADDRESS_BITS=22", "-GPAGE_WORDS=8", "-GBUFFER_WORDS=16"]),
        ("nor_wait_reader", ["-GMULTIPLEXED=1"]),
        ("wb_nor_burst", []),
        ("wb_nor_burst", ["-GLINE_WORDS=32"]),
    ],
)
def test_is_lint_clean(top, parameters):
    run("verilator", "--lint-only", "-Wall", "--top-module", top, *parameters, *CONTROLLERS).check()


@pytest.mark.parametrize(
    ("top", "parameter", "complaint"),
    [
        ("wb_nor", "IDLE_CYCLES=1", "IDLE_CYCLES_must_be_at_least_2"),
        ("wb_nor", "READ_CYCLES=0", "other_CYCLES_at_least_1"),
        ("wb_nor", "POLL_CYCLES=0", "POLL_CYCLES_and_CYCLES_PER_US_must_be_at_least_1"),
        ("wb_nor", "PAGE_WORDS=6", "PAGE_WORDS_must_be_a_power_of_2"),
        ("wb_nor", "BUFFER_WORDS=12", "BUFFER_WORDS_must_be_a_power_of_2"),
        ("wb_nor_burst", "LINE_WORDS=4", "LINE_WORDS_must_be_8_16_or_32"),
    ],
)
def test_an_impossible_parameter_is_named(top, parameter, complaint):
    built = run("iverilog", "-tnull", "-s", top, f"-P{top}.{parameter}", *CONTROLLERS)
    assert built.returncode != 0
    assert complaint in built.output
